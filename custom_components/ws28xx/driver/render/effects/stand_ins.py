"""Shapes that effects draw on in place of those that make a poor picture."""

import math
from typing import Final, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..shape import Shape
from .plane import per_shape

# A ring or a frame has no pixel nearer its middle than this share of the farthest.
_HOLLOW: Final = 0.6
# On a map with more cells than this to a pixel, details would fall between the pixels.
_MOST_CELLS_A_PIXEL: Final = 3


class Loop(Shape):
    """A line whose ends meet."""


class StandIn(NamedTuple):
    """A shape to draw on, and which of its pixels each real one shows, unless they are the same."""

    shape: Shape
    order: NDArray[np.intp] | None


@per_shape
def stand_in(shape: Shape, around: bool) -> StandIn | None:
    """Return what to draw on, if not the shape itself. `around` opens a ring into a line."""
    if shape.height == 1:
        return StandIn(Shape(shape.width), shape.column)
    if shape.width == 1:
        return StandIn(Shape(shape.height), shape.height - 1 - shape.row)
    if shape.is_grid:
        return None
    right, down = shape.x - 0.5, shape.y - 0.5
    radius = np.hypot(right, down)
    if around and radius.min() > _HOLLOW * radius.max():
        clockwise_from_bottom = np.arctan2(-right, down) % math.tau
        return StandIn(Loop(shape.size), clockwise_from_bottom.argsort().argsort())
    scale = math.sqrt(_MOST_CELLS_A_PIXEL * shape.size / (shape.width * shape.height))
    if scale >= 1:
        return None
    width, height = (max(round(side * scale), 2) for side in (shape.width, shape.height))
    return StandIn(Shape(width, height, np.stack([shape.x, shape.y], 1)), None)
