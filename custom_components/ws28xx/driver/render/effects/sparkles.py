"""Points of light."""

from functools import lru_cache
import math
from typing import Final

import numpy as np

from ..shape import Shape
from .base import Shading, Values, effect
from .dots import dots
from .noise import drift, flicker, lives, luck, roll
from .plane import per_shape, plane, squares
from .shapes import bump, clamp, ease, fraction, length, stretch, wave, width
from .times import Time, at_each, lap

_SPARK_RANGE: Final = np.array(0.25, np.float32), np.array(1.75, np.float32)


@effect()
def twinkle(line: Shape, time: float, intensity: float) -> Shading:
    """Single pixels brighten and fade over a faint glow. Intensity sets how many at once."""
    age, seeds = lives(line.index, time / 7)
    lit = 0.1 * 9**intensity
    spark = bump((2 * age - 1 + (1 - lit) * (2 * luck(seeds) - 1)) / lit)
    return luck(seeds + 1) * clamp(spark * 50), 0.12 + 0.88 * spark


@effect("festive", takes_times=True)
def fairy_lights(line: Shape, time: Time, intensity: float) -> Shading:
    """Spaced bulbs in five colours take turns to glow. Intensity sets how close they are."""
    color, is_bulb = _bulbs(line, 6 - round(4 * intensity))
    glow = 0.35 + 0.65 * wave(2 * color + (0.5 - lap(time, 5)))
    return color, glow * is_bulb


@per_shape
def _bulbs(shape: Shape, spacing: int) -> tuple[Values, Values]:
    """Return each pixel's colour, and 1 for a bulb. On a matrix they stand in staggered rows."""
    position, in_row = shape.index, np.ones(shape.size, np.float32)
    if shape.is_grid and not shape.is_line:
        string, below = np.divmod(shape.row, (spacing + 2) // 2)
        position = (shape.column + string * (2 * spacing + spacing // 2)).astype(np.float32)
        in_row *= below == 0
    bulb = np.floor(position / spacing)
    return fraction(bulb / 5), in_row * (position == bulb * spacing)


@effect("forest", around=True)
def fireflies(line: Shape, time: float, intensity: float) -> Shading:
    """Small lights wake, wander and go out in the dark. Intensity sets how many."""
    count = (2 + 5 * intensity) * stretch(line)
    across = max(round(count if line.is_line else 0.65 * count), 1)
    zones = squares(line, across)
    age, seeds = lives(zones.every, time / 5)
    radius = max(0.07, 1.6 * across / length(line))
    # Each keeps to its zone, glow and all.
    room = max(1 - 2 * radius, 0.0)
    glow = wave(age).take(zones.number)
    for axis, position in enumerate((zones.x,) if line.is_line else (zones.x, zones.y)):
        spot = drift(luck(seeds + axis) * 200 + 1.6 * age, 0.0) * room + (1 - room) / 2
        glow *= bump((position - spot.take(zones.number)) / radius)
    return 0.6 + 0.4 * glow, glow


@effect("festive", around=True, takes_times=True)
def fireworks(line: Shape, time: Time, intensity: float) -> Shading:
    """Shells burst in colour and crumble into sparks. Intensity sets their size."""
    size = (0.15 + 0.3 * intensity) / max(stretch(line), 1.0) ** 0.4
    first, first_color = _shell(line, time / 3.1, size)
    second, second_color = _shell(line, time / 4.3 + 500.5, size)
    light = first + second
    tint = (second_color - first_color) * second / (light + 0.01)
    if line.is_line:
        # The dimmer a shell, the fewer of its sparks are left. On a few pixels they flicker slowly.
        sparks = flicker(line, 37.37, time * min(0.5 + line.size / 15, 2.5))
        light *= (4.5 * (sparks + light) - 3.8).clip(*_SPARK_RANGE)
    return tint + (first_color + lap(time, 15, 2)), clamp(light)


def _burst(clock: float, size: float) -> tuple[int, float, float, float, float]:
    """Return a shell's seed, its age, how far it has spread, its power and its colour."""
    turn, age = divmod(clock, 1)
    seed = int(turn) * 2
    # Near each other in the palette, or overlapping shells would race through it.
    color = 0.3 * roll(seed + 1)
    return seed, age, size * (1 - (1 - age) ** 4), ease(age * 25) * (1 - age), color


def _shell(line: Shape, clock: Time, size: float) -> tuple[Values, Values | float]:
    """Return the light and the colour of a burst: a ball at first, it hollows out as it ages."""
    if not line.is_line:
        seed, age, spread, power, tint = _burst(float(clock), size)
        return _rays(line, seed, age, spread, min(2.2 * power, 1.0)), tint

    def ball(at: float) -> tuple[float, ...]:
        seed, age, spread, power, tint = _burst(at, size)
        core = 2 * power * (1 - age) ** 3
        return 0.1 + 0.8 * roll(seed), width(line, spread, 1), 5 * power, core, tint

    middle, radius, rim, core, color = at_each(clock, ball)
    square = np.square((line.x - middle) / radius)
    return clamp((1 - square) * (rim * square + core)), color


def _rays(shape: Shape, seed: int, age: float, spread: float, power: float) -> Values:
    """Return a burst as it is seen whole: streaks that fly apart, sink and glitter."""
    flat = plane(shape)
    right, down, behind, phase = _embers(length(shape), seed % 16)
    streak = 1 - behind * (0.75 - 0.6 * age)
    reach = 0.95 * spread * flat.spread
    x = streak * right * (reach / flat.half_width) + (0.2 + 0.6 * roll(seed))
    y = streak * down * (reach / flat.half_height)
    y += 0.25 + 0.3 * roll(seed + 99) + 0.1 * age**2 / flat.half_height
    glitter = np.sin(phase + 40 * age) * (0.7 * age * power) + 0.8 * power
    return dots(shape, x, y, glitter * (streak * streak * streak))


@lru_cache(maxsize=64)
def _embers(pixels: int, seed: int) -> tuple[Values, Values, Values, Values]:
    """Return each ember's flight right and down, 0 to 1 from the head of its ray, and a phase."""
    rays, points = min(7 + pixels // 4, 30), 2 + min(pixels // 8, 8)
    point, ray = np.divmod(np.arange(rays * points), rays)
    heading = (ray + roll(seed + 7)) * (math.tau / rays)
    chance = luck(ray + seed * rays)
    speed = 0.75 + 0.25 * chance
    parts = speed * np.sin(heading), speed * np.cos(heading), point / (points - 1), chance * 99
    right, down, behind, phase = np.array(parts, np.float32)
    return right, down, behind, phase
