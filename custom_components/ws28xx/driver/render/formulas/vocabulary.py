"""All that a formula can name.

Every value is float64, as one number or one for each pixel, since `t` grows large. With numpy's
warnings off, nothing here raises or runs long, whatever the numbers are.
"""

import ast
from collections.abc import Callable, Sequence
from functools import reduce
import math
import operator
from typing import Any, Final, NamedTuple

import numpy as np

from ..effects import noise
from ..effects.plane import polar
from ..shape import Shape

# np.float64 or an array of them. numpy's types cannot say that a result follows its arguments.
Value = Any
Operation = Callable[..., Value]

OF_THE_MOMENT: Final = ("t", "intensity")
OF_THE_SHAPE: Final[dict[str, Callable[[Shape], Value]]] = {
    "x": lambda shape: shape.x,
    "y": lambda shape: shape.y,
    "i": lambda shape: shape.index,
    "n": lambda shape: shape.size,
    "width": lambda shape: shape.width,
    "height": lambda shape: shape.height,
    "radius": lambda shape: polar(shape)[0],
    "angle": lambda shape: polar(shape)[1],
    "pi": lambda _shape: math.pi,
}


def _frac(value: Value) -> Value:
    return value - np.floor(value)


def _modulo(value: Value, divisor: Value) -> Value:
    # numpy's own takes the longer the larger the quotient is.
    return value - np.floor(value / divisor) * divisor


def _within_a_turn(turns: Value) -> Value:
    """Return radians as float32, whose sine is several times faster."""
    return np.float32(turns - np.rint(turns)) * np.float32(math.tau)


def _clamp(value: Value, lowest: Value = 0.0, highest: Value = 1.0) -> Value:
    return np.minimum(np.maximum(value, lowest), highest)


def _ease(value: Value) -> Value:
    share = _clamp(value)
    return share * share * (3 - 2 * share)


def _mix(start: Value, end: Value, share: Value) -> Value:
    return start + (end - start) * share


def _noise(first: Value, second: Value = None, third: Value = None) -> Value:
    across = None if second is None else noise.lanes(second)
    if third is None:
        return np.float64(noise.drift(first, 0.0, across))
    layer = np.floor(third)
    near, far = (noise.drift(first + (layer + step) * 37.37, 0.0, across) for step in (0, 1))
    return np.float64(_mix(near, far, _ease(third - layer)))


def _random(*values: Value) -> Value:
    chance = np.float64(0)
    for value in values:
        chance = np.float64(noise.luck(np.floor(value + chance * 2**24).astype(np.intp)))
    return chance


def _truth(test: Operation) -> Operation:
    return lambda *values: np.float64(test(*values))


def choose(condition: Value, if_true: Value, if_false: Value) -> Value:
    """Pick for each pixel."""
    return np.where(condition, if_true, if_false)[()]


class Function(NamedTuple):
    """What to do, its values as an error shows them, and how many it takes."""

    run: Operation
    values: str = "a"
    counts: Sequence[int] = (1,)


_SEVERAL: Final = range(2, 250)
FUNCTIONS: Final[dict[str, Function]] = {
    "abs": Function(np.abs),
    "atan2": Function(np.arctan2, "y, x", (2,)),
    "bump": Function(lambda value: np.square(_clamp(1 - value * value))),
    "clamp": Function(_clamp, "a[, lowest, highest]", (1, 3)),
    "cos": Function(lambda value: np.float64(np.cos(_within_a_turn(value / math.tau)))),
    "ease": Function(_ease),
    "exp": Function(np.exp),
    "floor": Function(np.floor),
    "frac": Function(_frac),
    "hypot": Function(lambda one, other: np.sqrt(one * one + other * other), "a, b", (2,)),
    "max": Function(lambda *values: reduce(np.maximum, values), "a, b, …", _SEVERAL),
    "min": Function(lambda *values: reduce(np.minimum, values), "a, b, …", _SEVERAL),
    "mix": Function(_mix, "a, b, share", (3,)),
    "noise": Function(_noise, "a[, b[, c]]", (1, 2, 3)),
    "random": Function(_random, "a[, b[, c]]", (1, 2, 3)),
    "round": Function(lambda value: np.floor(value + 0.5)),
    "sin": Function(lambda value: np.float64(np.sin(_within_a_turn(value / math.tau)))),
    "sqrt": Function(np.sqrt),
    "triangle": Function(lambda turns: 2 * np.abs(turns - np.rint(turns))),
    "wave": Function(lambda turns: np.float64(0.5 - 0.5 * np.cos(_within_a_turn(turns)))),
}

OPERATORS: Final[dict[type[ast.AST], Operation]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.FloorDiv: lambda value, divisor: np.floor(value / divisor),
    ast.Mod: _modulo,
    ast.Pow: operator.pow,
    ast.UAdd: operator.pos,
    ast.USub: operator.neg,
    ast.Lt: _truth(operator.lt),
    ast.LtE: _truth(operator.le),
    ast.Gt: _truth(operator.gt),
    ast.GtE: _truth(operator.ge),
    ast.Eq: _truth(operator.eq),
    ast.NotEq: _truth(operator.ne),
    ast.Not: _truth(np.logical_not),
    ast.And: _truth(lambda *values: reduce(np.logical_and, values, True)),
    ast.Or: _truth(lambda *values: reduce(np.logical_or, values, False)),
}
