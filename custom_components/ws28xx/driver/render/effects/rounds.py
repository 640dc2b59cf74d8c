"""Things that turn about the middle, or flow out of it."""

import math

import numpy as np
from numpy.typing import NDArray

from ..shape import Shape
from .base import Shading, Values, effect
from .noise import drift, luck
from .plane import per_shape, plane, polar, squares
from .shapes import bump, clamp, ease, flare, fraction, length, stretch, wave


@effect("rainbow")
def spiral(shape: Shape, time: float, intensity: float) -> Shading:
    """Two arms of colour wind out of the middle. Intensity sets how tightly."""
    radius, angle = polar(shape)
    arms = 2 * angle + radius * ((0.4 + 2.4 * intensity) * stretch(shape)) - time / 2 % 1
    return 0.6 * radius - time / 9 % 2, ease(1.5 * wave(arms) - 0.15)


@effect("forest")
def radar(shape: Shape, time: float, intensity: float) -> Shading:
    """A beam sweeps round and leaves fading echoes. Intensity sets how many."""
    turn, age = divmod(time / 4, 1)
    passed = age - polar(shape)[1]
    behind = fraction(passed)
    beam = flare(behind - 0.02, 0.02, 0.3)
    # Each sweep finds other echoes.
    spots = squares(shape, min(length(shape), 32 if not shape.is_line else 120))
    seeds = spots.number + (passed >= 0) * 4099 + int(turn) % 65536 * 4099
    found = luck(seeds) < (0.005 + 0.04 * intensity) * (3 if shape.is_line else 1)
    echo = flare(behind - 0.02, 0.02, 0.95) * found
    level = np.maximum(np.maximum(beam * (0.5 + 0.5 * beam), echo), _range_rings(shape))
    return np.maximum(0.6 * beam * beam, clamp(3 * echo)), level


@per_shape
def _range_rings(shape: Shape) -> Values:
    rings = 2 + length(shape) // 32 if not shape.is_line else 2
    pixels_off = (fraction(polar(shape)[0] * rings + 0.56) - 0.5) * (length(shape) / 2 / rings)
    return 0.12 + 0.25 * bump(pixels_off)


@effect("neon")
def tunnel(shape: Shape, time: float, intensity: float) -> Shading:
    """A flight through turning square frames. Intensity sets how close they are."""
    flat = plane(shape)
    turn = 0.9 * math.sin(time / 3.3)
    cos, sin = math.cos(turn) / flat.spread, math.sin(turn) / flat.spread
    bend_u, bend_v = flat.roaming(time / 2.5, 1)
    u, v = flat.u - 0.3 * bend_u, flat.v - 0.3 * bend_v
    size = np.maximum(abs(u * cos + v * sin), abs(v * cos - u * sin))
    depth = np.log(size + 0.12) * (1.3 + 2 * intensity) - time * 0.8 % 10
    # A frame has one colour, which changes in the dark between two.
    return np.floor(depth) * 0.2, ease(1.7 * wave(depth) - 0.4) * clamp(0.25 + 3.5 * size)


@effect("festive")
def kaleidoscope(shape: Shape, time: float, intensity: float) -> Shading:
    """Mirrored shards of colour open and close. Intensity sets how fine they are."""
    far, near = _mirrored(shape)
    scale = (2 + 3.5 * intensity) * min(0.3 / math.sqrt(plane(shape).pixel), 1.8)
    first = drift((far + 0.4 * near) * scale, time * 0.45)
    second = drift((far - 1.3 * near) * scale + 60, time * -0.31)
    third = drift(near * (1.5 * scale) + 130, time * 0.23)
    return 0.7 * (first + third) + time / 17 % 2, ease(
        3.2 * abs(first + 0.5 * third - second - 0.25)
    )


@per_shape
def _mirrored(shape: Shape) -> tuple[Values, Values]:
    """Return coordinates that are the same in each eighth of a square, and in each square."""
    flat = plane(shape)
    u, v = (abs(fraction(axis / 2 + 0.5) - 0.5) * 2 for axis in (flat.u, flat.v))
    return np.maximum(u, v), np.minimum(u, v)


@effect("rose")
def bloom(shape: Shape, time: float, intensity: float) -> Shading:
    """A flower unfolds, ring after ring of petals. Intensity sets how deeply they are cut."""
    radius, angle = polar(shape)
    outward = radius * (1.3 * stretch(shape)) - time / 4 % 2
    lobes = np.cos((angle - time / 50 % 1) * (5 * math.tau)) * clamp(radius * 2.5)
    lobes *= 0.12 + 0.3 * intensity
    layer = fraction(outward + lobes)
    # A petal pales toward its edge, and shades the one beneath.
    level = clamp(0.1 + 1.6 * layer) * clamp((1 - layer) * 7 + 0.1)
    return layer * level, level


@effect("festive", around=True)
def orbits(shape: Shape, time: float, intensity: float) -> Shading:
    """Lights circle the middle, the inner ones faster. Intensity sets their trails' length."""
    ring, on_track, count = _tracks(shape)
    rings = np.arange(count)
    heads = (time / (2.2 + 1.1 * rings) + rings * 0.382) % 1
    angle = polar(shape)[1]
    trail = 0.15 + 0.6 * intensity
    if not shape.is_line:
        behind = fraction(heads.astype(np.float32).take(ring) - angle)
        return ring * np.float32(0.2), flare(behind - 0.04, 0.04, trail) * on_track
    # Seen from the edge, they share one track.
    light = colors = np.zeros_like(angle)
    for number, head in enumerate(heads.tolist()):
        glow = flare(fraction(head - angle) - 0.04, 0.04, trail / 2)
        light, colors = light + glow, colors + glow * (0.2 * number)
    return colors / (light + 1e-3), clamp(light)


@per_shape
def _tracks(shape: Shape) -> tuple[NDArray[np.intp], Values, int]:
    """Return each pixel's track, how near it is to the middle of that, and how many there are."""
    position = polar(shape)[0] * (length(shape) / 2 / max(length(shape) / 14, 2))
    ring = position.astype(np.intp)
    count = min(1 + shape.size // 8, 3) if shape.is_line else int(ring.max()) + 1
    return ring, clamp(1.6 * wave(position)), count
