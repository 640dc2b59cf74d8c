"""Curves and measures that effects are built from."""

import math
from typing import TypeVar, cast

import numpy as np

from ..shape import Shape
from .base import Values
from .plane import per_shape, plane

Numbers = TypeVar("Numbers", Values, float)
# numpy would convert plain numbers on every call.
_ZERO, _HALF, _ONE, _THREE, _TAU = (np.array(n, np.float32) for n in (0, 0.5, 1, 3, math.tau))


def clamp(values: Numbers) -> Numbers:
    """Limit to 0 to 1."""
    if isinstance(values, np.ndarray):
        return cast("Values", values.clip(_ZERO, _ONE))
    return min(max(values, 0.0), 1.0)


def ease(values: Numbers) -> Numbers:
    """Rise from 0 at 0 to 1 at 1 with no corner, and stay level outside."""
    share = clamp(values)
    if isinstance(share, np.ndarray):
        return cast("Values", share * share * (_THREE - (share + share)))
    return share * share * (3 - 2 * share)


def bump(values: Numbers) -> Numbers:
    """Give 1 at 0, falling to exactly 0 at -1 and 1 with no corner."""
    if isinstance(values, np.ndarray):
        return cast("Values", np.square(clamp(_ONE - values * values)))
    return clamp(1 - values * values) ** 2


def flare(age: Numbers, rise: float, fall: float) -> Numbers:
    """Come up over `rise`, ending at age 0, then die away to exactly 0 over `fall`."""
    if isinstance(age, np.ndarray):
        return cast("Values", clamp(_ONE + age / rise) * clamp(_ONE - age / fall))
    return clamp(1 + age / rise) * clamp(1 - age / fall)


def wave(turns: Numbers) -> Numbers:
    """Go from 0 up to 1 and back once a turn."""
    if isinstance(turns, np.ndarray):
        return cast("Values", _HALF - _HALF * np.cos(turns * _TAU))
    return 0.5 - 0.5 * math.cos(turns * math.tau)


def fraction(values: Values) -> Values:
    """Return `values % 1`, which numpy takes ten times as long over."""
    return cast("Values", values - np.floor(values))


def length(shape: Shape) -> int:
    """Return the pixels along the longer side."""
    return max(shape.width, shape.height)


def stretch(line: Shape) -> float:
    """Return 1 for a line of 60 pixels, and the square root of the ratio for other lengths.

    A longer strip then gets both more features and larger ones. A matrix has room for more.
    """
    return math.sqrt(line.size / 60 if line.is_line else length(line) / 20)


def along(line: Shape, features: float) -> Values:
    """Return positions from the left in features, given how many there are on 60 pixels."""
    return line.x * (features * stretch(line) * (line.width / length(line)))


@per_shape
def upward(shape: Shape, features: float) -> Values:
    """Return `along` from the floor."""
    flat = plane(shape)
    return flat.up * (features * stretch(shape) * (flat.tall / length(shape)))


# For a constant number of features, which then need not be worked out for each frame.
rightward = per_shape(along)


def crossing(line: Shape, seconds: float) -> float:
    """Return the time to cross the shape, given the time to cross 60 pixels or fewer."""
    return seconds * math.sqrt(max(length(line) / 60, 1.0))


def width(line: Shape, share: float, pixels: float = 1.5) -> float:
    """Return a share of the length, widened so that nothing falls between two pixels."""
    return max(share, pixels / length(line))
