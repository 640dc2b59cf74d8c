"""Many small things on the move."""

import math

import numpy as np

from ..shape import Shape
from .base import Shading, Values, effect
from .dots import dots
from .noise import PERIOD, drift, flicker, lives, luck
from .plane import per_shape, plane, uprights
from .shapes import clamp, ease, flare, length, rightward, stretch


def _crowd(most: float, intensity: float) -> tuple[Values, Values]:
    """Return the numbers of some particles, and how far each is present at this intensity."""
    count = max(most * (0.2 + 0.8 * intensity), 1.0)
    numbers = np.arange(math.ceil(count), dtype=np.float32)
    return numbers, clamp(count - numbers)


@effect("ice", around=True)
def snow(shape: Shape, time: float, intensity: float) -> Shading:
    """Flakes sway down, the near ones brighter and faster. Intensity sets how thick it falls."""
    flat = plane(shape)
    flakes, present = _crowd(shape.size / 4 if shape.is_line else shape.size**0.75 / 2, intensity)
    # From just above the top to just below the floor.
    way = 1 + 2 / flat.tall
    age, seeds = lives(flakes, time / (1.4 * math.sqrt(flat.tall + 2)))
    fallen = age * way - (way - 1) / 2
    light = present * (0.6 + 0.4 * luck(flakes.astype(np.intp) * 8))
    if shape.is_line:
        level = dots(shape, 1 - fallen, np.full_like(age, 0.5), light)
    else:
        sway = np.sin(age * 9 + luck(seeds + 1) * 7) * (0.06 / flat.half_width / 2)
        level = dots(shape, luck(seeds) + sway, fallen, light)
        level = np.maximum(level, _snowdrift(shape))
    return level, 0.13 + 0.87 * level


@per_shape
def _snowdrift(shape: Shape) -> Values:
    depth = 0.03 + 0.12 * drift(rightward(shape, 3), 0.0)
    return 0.7 * clamp((depth - plane(shape).up) * shape.height + 0.5)


@effect("ice", around=True)
def star_field(shape: Shape, time: float, intensity: float) -> Shading:
    """Stars streak out of the middle, as if flown through. Intensity sets how many."""
    most = 5 * stretch(shape) if shape.is_line else shape.size**0.55 * 1.3
    stars, present = _crowd(most, intensity)
    age, seeds = lives(stars, time / 2.6)
    heading, light = luck(seeds) * math.tau, present * ease(age * 1.25) * clamp(12 - 12 * age)
    # A streak is the star at some earlier moments, which part as it gains speed.
    steps = min(2 + length(shape) // 16, 6)
    earlier = np.arange(steps, dtype=np.float32)[:, None]
    depth = 2.15 - 1.5 * age + earlier * (1.7 / length(shape))
    distance = (0.4 + 0.5 * luck(seeds + 1)) / (depth * depth)
    across, down = np.sin(heading), np.cos(heading)
    if shape.is_line:
        across, down = np.copysign(0.55 + 0.2 * abs(across), across), 0 * down
    x, y = 0.5 + distance * across, 0.5 + distance * down
    level = dots(shape, x.ravel(), y.ravel(), (light * (0.8 - earlier * (0.7 / steps))).ravel())
    return level, level


@effect("forest")
def falling_code(shape: Shape, time: float, intensity: float) -> Shading:
    """Green characters trickle down behind bright heads. Intensity sets the trails' length."""
    streams, up, tall = uprights(shape, 1 + shape.width // 48, 2)
    age, _ = lives(streams.every, time / (0.9 * math.sqrt(tall + 4)))
    trail = (0.25 + 0.9 * intensity) * tall + 1
    head = age * (1.5 * tall + trail + 1) - 1
    behind = head.take(streams.number) - (1 - up) * tall
    tip = flare(behind, 1, 2)
    # Every 101st pixel reads the same noise, which then stays in the processor's cache.
    characters = 0.5 + 0.5 * clamp(3 * flicker(shape, PERIOD * 3 / 101, time * 0.8) - 0.7)
    return 0.25 + 0.75 * tip, np.maximum(tip, flare(behind, 1, trail) * characters)


@effect("rainbow", around=True)
def spirograph(shape: Shape, time: float, intensity: float) -> Shading:
    """A pen draws looping curves that fade behind it. Intensity sets how long they last."""
    seconds = (0.25 if shape.is_line else 1.6) * (1 + 3 * intensity)
    # The points stay where the pen put them, so the curve does not crawl.
    rate = 4 * min(length(shape), 64) + 20
    newest, since = divmod(time * rate, 1)
    back = np.arange(int(seconds * rate) + 1, dtype=np.float32)
    light = flare((back + since - 1) / rate, 1 / rate, seconds - 2 / rate)
    slow, fast = ((newest / rate * pace % math.tau) - back * (pace / rate) for pace in (1.25, -3.4))
    x = 0.5 + 0.25 * np.cos(slow) + 0.22 * np.cos(fast)
    if shape.is_line:
        y, room = np.full_like(x, 0.5), 4 * shape.size + 20
    else:
        y, room = 0.5 + 0.25 * np.sin(slow) + 0.22 * np.sin(fast), shape.size
    # The farther apart the points lie, the more ink each needs.
    level = dots(shape, x, y, light * (0.7 * math.sqrt(room) / rate + 0.04))
    return 0.5 * (shape.x + shape.y) + time / 7 % 2, level
