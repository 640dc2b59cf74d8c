"""Things that burn and glow."""

import math

import numpy as np

from ..shape import Shape
from .base import Shading, Values, effect
from .noise import columns, drift, rows, shimmer, wander
from .plane import cells, per_shape, plane
from .shapes import clamp, ease, rightward, stretch, upward
from .times import Time


@effect("candle", around=True)
def candle(line: Shape, time: float, intensity: float) -> Shading:
    """Warm flames that gutter now and then. Intensity sets the draught."""
    draught = (0.2 + 0.8 * intensity) * (0.35 + 0.65 * ease(2 * wander(time * 0.31) - 0.5))
    if line.is_line:
        dip = draught * shimmer(rightward(line, 3), time * 4.3)
        return 0.85 - dip, 1 - 0.7 * dip
    flame = _flames(line, time, draught)
    return flame * flame, flame


def _flames(shape: Shape, time: float, draught: float) -> Values:
    """Return a row of pointed flames, each in its own glow."""
    wicks = cells(shape, max(round(0.7 * shape.width / shape.height), 1), 1)
    apart = wicks.every * 31.7
    tall = 1 - 0.5 * draught * drift(apart, time * 4.3)
    lean = (0.25 + draught) * (drift(apart + 9, time * 1.3) - 0.5)
    height = plane(shape).up / tall.take(wicks.number)
    aside = (wicks.x - 0.5) * (shape.width / len(apart) / min(shape.width, shape.height))
    aside -= lean.take(wicks.number) * height * height
    distance = (aside * (3 + 4.5 * height * height)) ** 2 + (2.1 * height - 0.95) ** 2
    return clamp(0.7 * ease(1.25 - 0.85 * distance) + 0.4 / (1.3 + 0.25 * distance))


@effect("fire", takes_times=True)
def fire(line: Shape, time: Time, intensity: float) -> Shading:
    """Flames leap from the start, or from several hearths. Intensity sets their height."""
    height, flow = _hearths(line)
    fuel = 0.42 * drift(flow, time * 2.3, columns(line, 6.5))
    fuel += 0.24 * drift(flow * 2.7, time * 3.7, columns(line, 11))
    heat = clamp(0.45 + fuel - height * (2.5 - 2.2 * intensity))
    if not line.is_line:
        # Tongues need an edge, and the dark above them.
        return heat * heat, ease(3.2 * heat - 0.55)
    return heat * heat, clamp(0.1 + 1.5 * heat)


@per_shape
def _hearths(shape: Shape) -> tuple[Values, Values]:
    """Return the height over the hearth, 0 to about 1/2, and positions in the rising air."""
    if not shape.is_line:
        up = plane(shape).up
        return 0.56 * up, (0.6 + 0.35 * math.sqrt(shape.height)) * up
    position = shape.index * (max(round(stretch(shape) * 1.6) - 1, 1) / shape.size / 2)
    # Runs 0 to 1/2 and back, so that flames rise to both sides of a hearth.
    height = abs(position - np.rint(position))
    # The position makes the two sides differ.
    return height, 5 * height + 1.6 * position


@effect("fire", takes_times=True)
def embers(line: Shape, time: Time, intensity: float) -> Shading:
    """A bed of coals that glow up as air passes over. Intensity sets the heat."""
    coals = shimmer(_coals(line), time * 0.5, rows(line, 7))
    air = drift(rightward(line, 1.5), time * 0.3, rows(line, 1.5))
    heat = coals * (0.35 + 0.65 * air) * (0.6 + 0.8 * intensity)
    return 0.6 * heat * heat, clamp(0.2 + heat)


@per_shape
def _coals(shape: Shape) -> Values:
    """Return positions counted in coals."""
    if shape.is_line:
        return shape.index / 2.7 / math.pow(max(stretch(shape), 1.0), 0.5)
    return rightward(shape, 7)


@effect("lava", takes_times=True)
def lava_lamp(line: Shape, time: Time, intensity: float) -> Shading:
    """Slow blobs swell, merge and part. Intensity sets how much of the strip they fill."""
    position = upward(line, 4)
    wax = drift(position, time * 0.19, columns(line, 3.4))
    wax += drift(position * 0.8 + 90, time * -0.14, columns(line, 2.5))
    blob = ease((wax - 1.3 + 0.45 * intensity) * 4)
    return wax * (0.12 + 0.38 * blob), 0.3 + 0.15 * wax + 0.4 * blob
