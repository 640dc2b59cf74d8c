"""Patterns that fill the whole picture."""

import math

import numpy as np

from ..shape import Shape
from .base import Shading, Values, effect
from .noise import drift, rows
from .plane import per_shape, plane, squares
from .shapes import bump, clamp, ease, length, rightward, wave


@effect("neon")
def metaballs(shape: Shape, time: float, intensity: float) -> Shading:
    """Glowing drops circle, reach for each other and melt together. Intensity sets their size."""
    flat = plane(shape)
    size = ((0.09 + 0.1 * intensity) * flat.spread) ** 2
    pull = colors = np.zeros_like(shape.x)
    for ball in range(5):
        u, v = flat.roaming(time * 0.6, ball)
        near = size / (flat.squared(0.85 * u, 0.8 * v) + 0.3 * size)
        pull, colors = pull + near, colors + near * (0.15 * ball)
    return colors / pull + 0.12 * pull + time / 23 % 2, 0.3 * clamp(pull) + 0.7 * ease(
        3 * pull - 2.5
    )


@effect("rainbow")
def contours(shape: Shape, time: float, intensity: float) -> Shading:
    """The height lines of a shifting landscape. Intensity sets how close they are."""
    flat = plane(shape)
    # The slope is even, so the lines are too.
    hilltops = [flat.squared(*flat.roaming(time * 0.3, hill)) + 0.002 for hill in range(3)]
    depth = 1 / np.sqrt(1 / hilltops[0] + 1 / hilltops[1] + 1 / hilltops[2])
    apart = max(0.08 * flat.spread, 2.6 * flat.pixel) * (1.3 - 0.6 * intensity)
    lines = depth / apart - time / 2.5 % 16
    return np.floor(lines) / 8, ease(1.7 * wave(lines) - 0.6)


@effect("festive")
def stained_glass(shape: Shape, time: float, intensity: float) -> Shading:
    """Panes of colour push each other about between dark leads. Intensity sets how many."""
    flat = plane(shape)
    nearest = second = np.full_like(shape.x, 1e6)
    place = np.zeros_like(shape.x)
    for pane in range(4 + round(6 * intensity)):
        square = flat.squared(*flat.roaming(time * 0.17, pane))
        np.putmask(place, square < nearest, pane * 0.3)
        second = np.minimum(second, np.maximum(square, nearest))
        nearest = np.minimum(nearest, square)
    inside = np.sqrt(second) - np.sqrt(nearest)
    lead = ease(inside / min(max(0.05, 1.6 * flat.pixel), 0.2))
    return place + time / 40 % 2, lead * clamp(0.7 + inside)


@effect("sunset")
def checkers(shape: Shape, time: float, intensity: float) -> Shading:
    """A chequered floor turns, slides and zooms. Intensity sets how small the squares are."""
    flat = plane(shape)
    side = max(0.3 * flat.spread, 4 * flat.pixel) * (1.3 - 0.7 * intensity)
    side *= 1 + 0.3 * math.sin(time / 2.3)
    turn = 0.6 * math.sin(time / 5) if shape.is_line else time / 5
    cos, sin = math.cos(turn) * math.pi / side, math.sin(turn) * math.pi / side
    first = np.sin(flat.u * cos + flat.v * sin + time * 1.1 % math.tau)
    second = np.cos(flat.v * cos - flat.u * sin)
    # Edges are a pixel wide, whatever the zoom.
    sharp = 0.7 * side / flat.pixel
    board = (first * sharp).clip(-1, 1) * (second * sharp).clip(-1, 1)
    return 0.5 * (shape.x + shape.y) + time / 11 % 2, 0.5 + 0.5 * board


@effect("aurora", around=True)
def maze(shape: Shape, time: float, intensity: float) -> Shading:
    """The slanting walls of a maze swing into new paths. Intensity sets how restless they are."""
    count = max(length(shape) // (4 + length(shape) // 20 if length(shape) < 80 else 12), 1)
    tiles = squares(shape, count)
    falling, rising = _walls(shape, count)
    mood = drift(tiles.every * 13.13, time * 0.3) - 0.5
    bias = np.cos(tiles.every * tiles.every * 2.4) * (0.5 - 0.5 * intensity)
    turned = ease((mood + bias) * 7 + 0.5).take(tiles.number)
    place = drift(rightward(shape, 1.5), time * 0.3, rows(shape, 1.5))
    return place, falling + (rising - falling) * turned


@per_shape
def _walls(shape: Shape, count: int) -> tuple[Values, Values]:
    """Return the picture with every wall slanting one way, and the other."""
    tiles = squares(shape, count)
    pixels = length(shape) / count
    y = 0.25 if shape.is_line else tiles.y
    thickness = max(0.25, 1.2 / pixels)
    return bump((tiles.x - y) / thickness), bump((tiles.x + y - 1) / thickness)
