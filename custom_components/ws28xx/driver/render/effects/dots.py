"""Draws points that lie between the pixels."""

import numpy as np

from ..shape import Shape, Values
from .shapes import clamp


def dots(shape: Shape, x: Values, y: Values, light: Values) -> Values:
    """Draw points, given 0 to 1 from the left and from the top, and shared among four cells."""
    # A margin takes whatever lies outside.
    wide, high = shape.width + 3, shape.height + 3
    across = (x * shape.width + 0.5).clip(0, wide - 2)
    down = (y * shape.height + 0.5).clip(0, high - 2)
    column, row = np.floor(across), np.floor(down)
    corner = (row * wide + column).astype(np.intp)
    right, lower = across - column, light * (down - row)
    upper = light - lower
    grid = np.bincount(
        np.concatenate((corner, corner + 1, corner + wide, corner + (wide + 1))),
        np.concatenate(
            (upper - upper * right, upper * right, lower - lower * right, lower * right)
        ),
        wide * high,
    )
    inside = grid.reshape(high, wide)[1:-2, 1:-2].astype(np.float32)
    lit: Values = clamp(inside.ravel() if shape.is_grid else inside[shape.row, shape.column])
    # Or a point between two pixels would look much dimmer than one on a pixel.
    return lit * (2 - lit)
