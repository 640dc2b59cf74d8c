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
from ..effects.shapes import fraction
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

# numpy would convert plain numbers on every call.
_PI, _TAU = np.array(math.pi, np.float32), np.array(math.tau, np.float32)
_ZERO, _ONE, _THREE = np.array(0.0), np.array(1.0), np.array(3.0)
_LAST_SEED: Final = np.array(0xFFFF, np.intp)
_SHUFFLED: Final = np.random.default_rng(2811).permutation(0x10000).astype(np.uint16)


def _modulo(value: Value, divisor: Value) -> Value:
    # numpy's own takes the longer the larger the quotient is.
    return value - np.floor(value / divisor) * divisor


def _within_a_turn(turns: Value) -> Value:
    """Return radians as float32, whose sine is several times faster."""
    return (turns - np.rint(turns)).astype(np.float32) * _TAU


def _wave(turns: Value) -> Value:
    return np.square(np.sin((turns - np.rint(turns)).astype(np.float32) * _PI), dtype=np.float64)


def _clamp(value: Value, lowest: Value = _ZERO, highest: Value = _ONE) -> Value:
    return value.clip(lowest, highest)


def _ease(value: Value) -> Value:
    share = _clamp(value)
    return share * share * (_THREE - (share + share))


def _mix(start: Value, end: Value, share: Value) -> Value:
    return start + (end - start) * share


def _noise(first: Value, across: noise.Lanes | None = None, third: Value = None) -> Value:
    if third is None:
        return np.float64(noise.drift(first, 0.0, across))
    layer = np.floor(third)
    near, far = (noise.drift(first + (layer + step) * 37.37, 0.0, across) for step in (0, 1))
    return np.float64(_mix(near, far, _ease(third - layer)))


def _random(first: Value, *others: Value) -> Value:
    seeds = np.floor(first).astype(np.intp)
    for value in others:
        seeds = _SHUFFLED[seeds & _LAST_SEED] + np.floor(value).astype(np.intp)
    return np.float64(noise.luck(seeds))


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
    # Work on the second value alone, which is done only once if that stands still.
    prepare_second: Operation | None = None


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
    "frac": Function(fraction),
    "hypot": Function(lambda one, other: np.sqrt(one * one + other * other), "a, b", (2,)),
    "max": Function(lambda *values: reduce(np.maximum, values), "a, b, …", _SEVERAL),
    "min": Function(lambda *values: reduce(np.minimum, values), "a, b, …", _SEVERAL),
    "mix": Function(_mix, "a, b, share", (3,)),
    "noise": Function(_noise, "a[, b[, c]]", (1, 2, 3), noise.lanes),
    "random": Function(_random, "a[, b[, c]]", (1, 2, 3)),
    "round": Function(lambda value: np.floor(value + 0.5)),
    "sin": Function(lambda value: np.float64(np.sin(_within_a_turn(value / math.tau)))),
    "sqrt": Function(np.sqrt),
    "triangle": Function(lambda turns: 2 * np.abs(turns - np.rint(turns))),
    "wave": Function(_wave),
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
