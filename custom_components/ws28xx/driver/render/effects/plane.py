"""Coordinates that follow from a shape, worked out once for each."""

from collections.abc import Callable
from functools import wraps
import math
from typing import Any, Concatenate, Final, NamedTuple, ParamSpec, TypeVar, cast
import weakref

import numpy as np
from numpy.typing import NDArray

from ..shape import Shape, Values

_Settings = ParamSpec("_Settings")
_Result = TypeVar("_Result")
_PerShape = Callable[Concatenate[Shape, _Settings], _Result]
# For one function and one shape. Two effects that fade into each other need fewer.
_MOST_KEPT: Final = 8


def per_shape(compute: _PerShape[_Settings, _Result]) -> _PerShape[_Settings, _Result]:
    """Keep a function's results for as long as the shape lives, with arrays made read-only.

    Its other arguments should seldom change, and its result must not hold the shape.
    """
    # By id, as a WeakKeyDictionary takes as long to look in as some effects take to draw.
    kept: dict[int, dict[object, _Result]] = {}

    @wraps(compute)
    def cached(shape: Shape, *settings: Any) -> _Result:
        try:
            return kept[id(shape)][settings]
        except KeyError:
            pass
        result = cast("Callable[..., _Result]", compute)(shape, *settings)
        for part in result if isinstance(result, tuple) else (result,):
            if isinstance(part, np.ndarray):
                part.flags.writeable = False
        if id(shape) not in kept:
            weakref.finalize(shape, kept.pop, id(shape))
        results = kept.setdefault(id(shape), {})
        if len(results) >= _MOST_KEPT:
            results.clear()
        results[settings] = result
        return result

    return cast("_PerShape[_Settings, _Result]", cached)


class Plane(NamedTuple):
    """A shape as a picture, in units of its shorter side. A line is a wide picture's middle row."""

    # Rightward and downward from the middle, and how far each goes.
    u: Values
    v: Values
    half_width: float
    half_height: float
    # The size of a pixel, and the side of a square as large as the picture.
    pixel: float
    spread: float
    # 0 to 1 from the floor, over `tall` pixels. A line stands on its start.
    up: Values
    tall: int

    def squared(self, u: float, v: float) -> Values:
        """Return the square of the distance from a point."""
        return (self.u - u) ** 2 + ((self.v - v) ** 2 if self.half_height else v * v)

    def roaming(self, time: float, which: int) -> tuple[float, float]:
        """Return one of many points that swing all over the picture, each on its own path."""
        return (
            self.half_width * math.sin(time * (0.7 + which * 0.618 % 0.6) + which * 2.4),
            self.half_height * math.sin(time * (0.8 + which * 0.271 % 0.7) + which * 4.1 + 1),
        )


@per_shape
def plane(shape: Shape) -> Plane:
    """Return a shape's coordinates as a picture."""
    if shape.is_line:
        # Three units on 60 pixels. A longer line gets both more units and larger ones.
        unit = min(math.sqrt(shape.size * 60) / 3, shape.size)
        up, tall, half_height = shape.x, shape.width, 0.0
    else:
        unit = min(shape.width, shape.height)
        up, tall, half_height = 1 - shape.y, shape.height, shape.height / unit / 2
    half_width = shape.width / unit / 2
    u, v = (2 * shape.x - 1) * half_width, (2 * shape.y - 1) * half_height
    spread = math.sqrt(2 * max(half_width, half_height))
    return Plane(u, v, half_width, half_height, 1 / unit, spread, up, tall)


@per_shape
def polar(shape: Shape) -> tuple[Values, Values]:
    """Return the radius, which is 1 at the ends, and the angle in turns clockwise from the top.

    A line goes once round, or whatever turns would only blink on it.
    """
    flat = plane(shape)
    radius = np.hypot(flat.u, flat.v) / max(flat.half_width, flat.half_height)
    return radius, shape.x if shape.is_line else np.arctan2(flat.u, -flat.v) / math.tau % 1


@per_shape
def toward(shape: Shape, turns: float) -> Values:
    """Return 0 to 1 in a direction, clockwise from that of the longer side. A line has only one."""
    if shape.is_line:
        return shape.x
    ahead, aside = lengthwise(shape)
    cos, sin = math.cos(turns * math.tau), math.sin(turns * math.tau)
    return (ahead * cos + aside * sin) / (plane(shape).spread ** 2 * abs(cos) + abs(sin)) + 0.5


def lengthwise(shape: Shape) -> tuple[Values, Values]:
    """Return the plane's coordinates along the longer side and across it."""
    flat = plane(shape)
    return (flat.u, flat.v) if shape.width >= shape.height else (flat.v, flat.u)


class Cells(NamedTuple):
    """A shape cut into equal parts."""

    # Each pixel's cell, and 0 to 1 from that cell's left and from its top.
    number: NDArray[np.intp]
    x: Values
    y: Values
    # The numbers of all cells: work a value out for each, and `take` it for the pixels.
    every: Values


@per_shape
def cells(shape: Shape, columns: int, rows: int) -> Cells:
    """Cut a shape into columns and rows."""
    x, y = shape.x * columns, shape.y * rows
    column, row = np.minimum(np.floor(x), columns - 1), np.minimum(np.floor(y), rows - 1)
    number = (row * columns + column).astype(np.intp)
    return Cells(number, x - column, y - row, np.arange(columns * rows, dtype=np.float32))


def squares(shape: Shape, count: int) -> Cells:
    """Cut a shape into cells that are about square, with so many along the longer side."""
    side = max(shape.width, shape.height) / count
    rows = 1 if shape.is_line else max(round(shape.height / side), 1)
    return cells(shape, max(round(shape.width / side), 1), rows)


def uprights(shape: Shape, pixels: int, on_line: float) -> tuple[Cells, Values, float]:
    """Cut a shape into columns so many pixels wide, or a line into pieces that stand for them.

    Also return 0 to 1 from the floor, and a column's height in pixels.
    """
    if shape.is_line:
        pieces = max(round(on_line * math.sqrt(shape.size / 60)), 1)
        cut = cells(shape, pieces, 1)
        return cut, cut.x, shape.size / pieces
    return cells(shape, max(shape.width // pixels, 1), 1), plane(shape).up, shape.height
