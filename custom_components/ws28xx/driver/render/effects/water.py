"""Waves and drops."""

import math

import numpy as np

from ..shape import Shape
from .base import Shading, Values, effect
from .noise import columns, drift, lives, luck, roll, rows, wander
from .plane import plane, uprights
from .shapes import bump, clamp, ease, flare, fraction, rightward, stretch, upward, wave
from .times import Time, lap


@effect("ocean", takes_times=True)
def ocean(line: Shape, time: Time, intensity: float) -> Shading:
    """Swells roll through deep blue, with pale crests. Intensity sets how rough it is."""
    position = rightward(line, 1.6)
    swell = wave(position + 0.8 * drift(position, time * -0.11, rows(line, 1.3)) - lap(time, 5.5))
    chop = drift(position * 5, time * -0.7, rows(line, 6))
    height = swell * (0.55 + 0.45 * chop) * (0.55 + 0.6 * intensity) + 0.12 * chop
    return clamp(0.08 + height * (0.4 + 0.5 * height)), clamp(0.5 + 0.6 * height)


@effect("ocean")
def surf(line: Shape, time: float, intensity: float) -> Shading:
    """Waves run up the strip with an edge of foam, and sink back. Intensity sets how far."""
    turn, age = divmod(time / 8, 1)
    reach = (0.6 + 0.4 * intensity) * (0.75 + 0.25 * roll(int(turn)))
    # Quick on the way up and slow on the way back.
    shore = 0.12 + (reach - 0.12) * wave(age * (1.7 - 0.7 * age))
    flat = plane(line)
    depth = shore - flat.up
    if not line.is_line:
        depth += 0.25 * drift(rightward(line, 2.5), time * 0.3) - 0.1
    edge = max(0.03, (0.4 if line.is_line else 1) / flat.tall)
    wet = ease(depth / edge + 1)
    bubbles = drift(upward(line, 14), time * 1.3, columns(line, 9))
    foam = clamp(1 - depth * 4) * (0.65 + 0.35 * bubbles) * (1 - 0.7 * wave(age**2))
    return clamp(0.42 - 0.45 * depth + 0.62 * foam) * wet, 0.14 + wet * (0.56 + 0.3 * foam)


@effect("sky")
def rain(line: Shape, time: float, intensity: float) -> Shading:
    """Drops fall, or on a strip land on dark water and ripple. Intensity sets how hard it rains."""
    position, distance, blur = _pools(line, time)
    age, seeds = lives(position, time / (2.2 if line.is_line else 1.3))
    falls = luck(seeds) < 0.3 + 0.7 * intensity
    strength = np.minimum(np.minimum(age * 16, 1 - age), 4 - 8 * distance)
    ripple = bump((distance - 0.6 * age) / blur) * strength * falls
    return ripple, 0.2 + 0.8 * ripple


def _pools(shape: Shape, time: float) -> tuple[Values, Values, float]:
    """Return each pixel's pool, how far a drop has to go to it, 0 to 1/2, and a drop's size.

    A line is seen from above. On a matrix, seen from the side, each column is a pool.
    """
    if not shape.is_line:
        return shape.column.astype(np.float32), 0.05 + 0.36 * shape.y, max(0.04, 0.7 / shape.height)
    pools = max(round(3 * stretch(shape)), 1)
    position = shape.x * pools
    # The pools slide to and fro, so that their borders do not show. One pixel stays in its pool.
    if shape.size > 1:
        position += wander(time * 0.09)
    return position, abs(fraction(position) - 0.5), max(0.1, 1.2 * pools / shape.size)


@effect("ocean")
def ripples(shape: Shape, time: float, intensity: float) -> Shading:
    """Rings spread over a pond and run through each other. Intensity sets how many to a drop."""
    flat = plane(shape)
    spacing = max(0.17 * flat.spread, 4 * flat.pixel)
    height = np.zeros_like(shape.x)
    for drop in range(3):
        turn, age = divmod(time / 4.5 + drop / 3, 1)
        seed = int(turn) * 6 + drop * 2
        u, v = 1.6 * roll(seed) - 0.8, 1.6 * roll(seed + 1) - 0.8
        distance = np.sqrt(flat.squared(u * flat.half_width, v * flat.half_height))
        behind = (age * 5.5 - 0.25) - distance / spacing
        strength = flare(behind, 0.25, 1.5 + 3 * intensity) * (1 - age * age)
        height += np.cos(behind * math.tau) * strength
    return clamp(0.2 + 0.75 * height), clamp(0.55 + 0.5 * height)


@effect("ocean", around=True)
def bubbles(shape: Shape, time: float, intensity: float) -> Shading:
    """Bubbles wobble up through deep water. Intensity sets how many."""
    flat = plane(shape)
    streams, up, tall = uprights(shape, max(round(0.22 / flat.pixel), 7), 0)
    # A stream is a ladder of square cells, with at most one bubble in each.
    cell = max(0.6 / flat.pixel if shape.is_line else shape.width / len(streams.every), 5)
    # The streams rise at their own speeds, and each repeats after 1,024 cells.
    speeds = 0.35 + 0.5 * luck(streams.every.astype(np.intp)).astype(np.float64)
    risen = (1024 - speeds * time % 1024).astype(np.float32).take(streams.number)
    position = up * (tall / cell) + risen
    seeds = (position.astype(np.intp) & 1023) + streams.number * 1024
    size = luck(seeds)
    radius = 0.13 + 0.23 * fraction(size * 64)
    above = fraction(position) - 0.5
    aside = 0 * above
    if not shape.is_line:
        aside = streams.x - 0.5 + (0.4 - radius) * np.sin(up * 9 + size * 99)
    skin = bump((np.sqrt(aside * aside + above * above) - radius) * (cell / 1.1))
    light = skin * (0.75 + 0.7 * (above - aside)) * clamp(5 - 10 * abs(above))
    light = clamp(light * (size < 0.3 + 0.7 * intensity))
    return 0.15 * up + 0.85 * light, 0.25 + 0.15 * up + 0.6 * light
