"""Pictures of things."""

import math
from typing import Final

import numpy as np

from ..shape import Shape
from .base import Shading, Values, effect
from .noise import drift, roll
from .plane import cells, lengthwise, per_shape, plane, uprights
from .shapes import bump, clamp, ease, fraction, length, stretch, wave

_ROOM_FOR_TWO_EYES: Final = 10


@effect("neon", around=True)
def helix(shape: Shape, time: float, intensity: float) -> Shading:
    """Two strands with rungs between them twist round each other. Intensity sets how tightly."""
    flat = plane(shape)
    ahead, aside = lengthwise(shape)
    turn = ahead * ((2.5 + 4 * intensity) / flat.spread) - time * 1.8 % math.tau
    swing, near = 0.37 * np.sin(turn), 0.3 * np.cos(turn)
    if shape.is_line:
        # Only the strand that is in front shows.
        first, second = ease(near / 0.3), ease(near / -0.3)
        return 0.3 + 0.3 * (second - first), np.maximum(first + second, _rungs(shape))
    girth = max(0.08, 1.5 * flat.pixel)
    first = bump((aside - swing) / girth) * (0.7 + near)
    second = bump((aside + swing) / girth) * (0.7 - near)
    rungs = _rungs(shape) * clamp((abs(swing) - abs(aside)) / girth)
    level = np.maximum(np.maximum(first, second), rungs)
    return (0.6 * second + 0.3 * rungs) / (first + second + rungs + 0.01), level


@per_shape
def _rungs(shape: Shape) -> Values:
    pixel = plane(shape).pixel
    apart = max(round(0.12 / pixel), 3)
    return 0.55 * ease(4 * wave((lengthwise(shape)[0] / pixel + 0.5) / apart + 0.5) - 2.6)


@effect("rose", around=True)
def heartbeat(shape: Shape, time: float, intensity: float) -> Shading:
    """A heart beats, and sends out echoes of itself. Intensity sets how hard."""
    distance = _heart(shape)
    age = time / 1.4 % 1
    beat = bump((age - 0.14) / 0.14) + 0.6 * bump((age - 0.4) / 0.14)
    size = 0.33 + (0.03 + 0.09 * intensity) * beat
    heart = ease((size - distance) / max(plane(shape).pixel, 0.03) + 0.5)
    outside = distance - 0.33
    echo = bump(fraction(outside * 1.6 - age) * 5 - 1) * clamp(0.6 - 0.22 * outside)
    blush = 0.25 * heart * (1 + beat) * clamp(1.4 - 2.5 * distance)
    return blush, np.maximum(heart * (0.8 + 0.2 * beat), echo)


@per_shape
def _heart(shape: Shape) -> Values:
    """Return the size of the heart whose outline passes through each pixel."""
    flat = plane(shape)
    if shape.is_line:
        return abs(flat.u)
    across = abs(flat.u)
    lobes = 0.8 * across * (1 - 0.3 * clamp(across))
    size: Values = np.hypot(0.9 * across, 1.1 * (flat.v - 0.09) + lobes)
    return size


@effect("rainbow")
def equalizer(shape: Shape, time: float, intensity: float) -> Shading:
    """Bars dance as if to music, under falling peaks. Intensity sets how loud."""
    wide = 2 + shape.width // 24
    bars, up, tall = uprights(shape, wide, 3)
    # Now, and the last few ticks of a steady clock, from which the peaks fall.
    ago = np.arange(-1, 10, dtype=np.float32)[:, None] / 6 + time % (1 / 6)
    ago[0] = 0
    beat = 0.6 + 0.4 * wave((time % 0.6 - ago) / 0.6)
    loud = drift(bars.every * 5.3 + ago * 2.6, time * 2.6) * beat
    loud = clamp(loud * (0.7 + 0.8 * intensity)) * (1 - 1 / max(tall, 4))
    peak = (loud - 0.5 * ago * ago).max(axis=0)
    bar = clamp((loud[0].take(bars.number) - up) * tall + 0.5)
    level = np.maximum(bar, 0.8 * bump((peak.take(bars.number) - up) * tall + 0.5))
    if wide > 2 and not shape.is_line:
        level *= bars.x < 1 - 1 / wide
    return 0.36 * clamp(1 - 1.15 * up), level


@effect("ice", around=True)
def eyes(shape: Shape, time: float, intensity: float) -> Shading:
    """A pair of eyes looks about, and blinks. Intensity sets how far they look."""
    u, v, pixel = _sockets(shape)
    turn, age = divmod(time / 1.7, 1)
    seed, moved = int(turn) * 2, ease(age * 6)
    right, down = (
        (roll(seed + n) + (roll(seed + n + 2) - roll(seed + n)) * moved - 0.5)
        * (0.75 + 0.5 * intensity)
        for n in (0, 1)
    )
    lids = 1 - bump((time + math.sin(time / 2)) % 4.5 * 4 - 5)
    white = ease((1 - np.sqrt(u * u + v * v)) / pixel + 0.5)
    white *= ease((lids * (1 + pixel) - abs(v)) / pixel) if not shape.is_line else lids
    from_pupil = np.sqrt((u - right) ** 2 + (v - (0 if shape.is_line else 0.7 * down)) ** 2)
    return ease((from_pupil - 0.55) / pixel + 0.5), white * ease((from_pupil - 0.27) / pixel + 0.5)


@per_shape
def _sockets(shape: Shape) -> tuple[Values, Values, float]:
    """Return coordinates from the middle of the nearer eye, and a pixel, in radii of an eye."""
    flat = plane(shape)
    apart = flat.half_width / 2 if shape.is_line else min(flat.half_width / 2, 0.85)
    wide = 0.85 * apart
    if shape.size < _ROOM_FOR_TWO_EYES:
        apart, wide = 0.0, 2 * apart
    u = (flat.u - np.copysign(apart, flat.u)) / wide
    return u, flat.v / min(1.4 * wide, 0.5), min(flat.pixel / wide, 0.5 if apart else 0.2)


@effect("festive")
def searchlights(shape: Shape, time: float, intensity: float) -> Shading:
    """Coloured beams swing up from the floor and cross. Intensity sets their width."""
    flat = plane(shape)
    # A line lies half-way up the beams.
    height = flat.half_height - flat.v + (0.6 if shape.is_line else 0.1)
    breadth = 1.3 * flat.pixel + height * ((0.1 + 0.25 * intensity) * flat.spread)
    light = colors = np.zeros_like(shape.x)
    for beam in range(3):
        lean = math.sin(time * (0.7 + 0.19 * beam) + 2 * beam) * 0.75 * flat.spread
        foot = (beam - 1) * 0.6 * flat.half_width
        glow = bump((flat.u - foot - height * lean / max(2 * flat.half_height, 1)) / breadth)
        light, colors = light + glow, colors + glow * (0.2 * beam)
    return colors / (light + 0.01) + time / 30 % 2, clamp(light * (1.15 - 0.35 * clamp(height)))


@effect("sunset")
def hills(shape: Shape, time: float, intensity: float) -> Shading:
    """Ridges pass an evening sky, as from a train. Intensity sets how steep they are."""
    strips = cells(shape, shape.width, 1)
    position = strips.every * (2.5 * stretch(shape) / length(shape))
    # A line runs through all three ridges.
    up, sharp = (0.36, 14) if shape.is_line else (plane(shape).up, shape.height)
    place = _evening(shape)
    for ridge, pace in enumerate((0.15, 0.4, 0.9)):
        slope = drift(position * (1.3 - 0.2 * ridge) + 70 * ridge, -time * pace) - 0.5
        middle = 0.4 - 0.09 * ridge if shape.is_line else 0.52 - 0.16 * ridge
        crest = slope * ((0.2 + 0.5 * intensity) * sharp) + (middle * sharp + 0.5)
        place = place + (0.42 - 0.21 * ridge - place) * clamp(crest[strips.number] - up * sharp)
    return place, clamp(0.45 + 0.7 * place)


@per_shape
def _evening(shape: Shape) -> Values:
    """Return the colours of the sky, with a low sun."""
    flat = plane(shape)
    distance: Values = np.sqrt(flat.squared(0.35 * flat.half_width, -0.45 * flat.half_height))
    sun = ease((0.17 - distance) / flat.pixel + 0.5)
    sky: Values = 0.6 + 0.2 * clamp(1 - distance) + 0.2 * sun
    return sky
