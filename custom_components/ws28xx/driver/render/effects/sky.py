"""Daylight, night and weather."""

from typing import Final

import numpy as np

from ..shape import Shape
from .base import Shading, Values, effect
from .noise import drift, flicker, luck, roll, rows
from .plane import lengthwise, per_shape, plane, toward
from .shapes import bump, clamp, ease, flare, rightward, stretch, upward, wave, width

_TWILIGHT: Final = 600.0


@effect("sunrise", duration=_TWILIGHT)
def sunrise(line: Shape, time: float, intensity: float) -> Shading:
    """From black through red to warm white. Intensity sets how far the middle leads."""
    day = clamp(time / _TWILIGHT)
    # The lead closes at both ends, and is too small ever to turn a pixel back.
    local = day + _lead(line) * (0.9 * intensity * day * (1 - day))
    return local * local * (2 - local), local


@per_shape
def _lead(shape: Shape) -> Values:
    """Return 1 where the sun comes up, in the middle of the floor, and -1 far from there."""
    if shape.is_line:
        return 2 * wave(shape.x) - 1
    flat = plane(shape)
    distance: Values = np.sqrt(flat.squared(0, flat.half_height))
    return 1 - 2 * ease(distance / (1.1 * flat.spread))


@effect("sunset", duration=_TWILIGHT)
def sunset(line: Shape, time: float, intensity: float) -> Shading:
    """From gold through pink and blue to black. Intensity sets how long one end lingers."""
    day = 1 - clamp(time / _TWILIGHT)
    local = day + _lingering(line) * (intensity * day * (1 - day))
    return local, local * (1.6 - 0.6 * local)


@per_shape
def _lingering(shape: Shape) -> Values:
    return 1 - 1.6 * plane(shape).up


@effect("aurora")
def aurora(line: Shape, time: float, intensity: float) -> Shading:
    """Green curtains with violet fringes sway and ripple. Intensity sets how many show."""
    position = rightward(line, 2.6)
    sway = position + drift(position * 0.6 + 40, time * -0.25)
    curtain = clamp(1.4 * drift(sway, time * 0.13) - 0.45 + 0.45 * intensity)
    rays = drift(sway * 5, time * 0.9)
    if not line.is_line:
        # A curtain is brightest at its hem, and thins out upward.
        above = plane(line).up - 0.05 - 0.4 * drift(sway * 0.8 + 17, time * -0.2)
        hanging = flare(above, 0.14, 0.95) * (0.75 + 0.5 * curtain)
        return 0.85 * hanging, clamp(0.1 + 1.3 * hanging * (0.55 + 0.45 * rays))
    return curtain * (0.75 + 0.2 * rays) + 0.08, (0.3 + 0.7 * curtain) * (0.6 + 0.4 * rays)


@effect("sky")
def clouds(line: Shape, time: float, intensity: float) -> Shading:
    """White clouds sail across a blue sky. Intensity sets the cover."""
    position = rightward(line, 3.5)
    vapour = drift(position, time * 0.22, rows(line, 4.5))
    vapour += 0.3 * drift(position * 3 + 70, time * 0.35, rows(line, 10))
    cover = ease((vapour - 0.85 + 0.65 * intensity) * 1.8)
    return 0.05 + 0.95 * cover, 0.8 + 0.2 * cover


@effect("ice")
def storm(line: Shape, time: float, intensity: float) -> Shading:
    """Dark clouds, lit by soft, distant lightning. Intensity sets how often it strikes."""
    cloud = drift(rightward(line, 4), time * 0.35, rows(line, 5))
    turn, age = divmod(time, 3)
    seed = int(turn) * 4
    age -= 0.2 + roll(seed)
    # Two strokes in three seconds at most: real lightning flickers too fast to be safe.
    strokes = max(0.7 * flare(age, 0.12, 0.45), flare(age - 0.45, 0.12, 1.3))
    power = strokes * ease((0.3 + 0.9 * intensity - roll(seed + 1)) * 5)
    reach = width(line, 0.3 + 0.4 * roll(seed + 2))
    flash = bump((line.x - roll(seed + 3)) / reach) * (0.6 + 0.4 * cloud) * power
    if power and not line.is_line:
        flat = plane(line)
        jags = drift(flat.up * 4, seed) + 0.25 * drift(upward(line, 8), seed) - 0.6
        aside = flat.u - (2 * roll(seed + 3) - 1) * 0.8 * flat.half_width - 0.3 * jags
        bolt = bump(aside / max(0.03, 1.3 * flat.pixel))
        flash = np.maximum(flash * flat.up * 0.8, bolt * power)
    return 0.2 * cloud + 0.8 * flash, clamp(0.17 + 0.25 * cloud + 0.8 * flash)


@effect("ice")
def night_sky(line: Shape, time: float, intensity: float) -> Shading:
    """Stars on deep blue, and a shooting star now and then. Intensity sets how many stars."""
    stars = clamp(_star_ranks(line) - (15.1 - 3 * intensity))
    stars *= 0.3 + 0.4 * flicker(line, 11.11, time * 0.9)
    turn, age = divmod(time / 7, 1)
    seed = int(turn) * 2
    reach = width(line, 0.4 / max(stretch(line), 1.0) ** 0.5)
    path = (toward(line, 0) - (0.2 + 0.6 * roll(seed))) / (
        reach if roll(seed + 1) < 0.5 else -reach
    )
    behind = age * 9 - 2.25 - path
    streak = clamp(np.minimum(8 * behind, 1.1 - 0.75 * behind)) * (1 - path * path)
    if not line.is_line:
        aside = lengthwise(line)[1] - 0.25 * path + 0.3 * roll(seed + 2) - 0.1
        streak *= bump(aside / (1.3 * plane(line).pixel))
    light = np.maximum(stars, streak)
    return light, 0.2 + 0.8 * light


@per_shape
def _star_ranks(shape: Shape) -> Values:
    """Return 0 to 16 for each pixel. The highest are the first to be stars."""
    return luck(shape.index.astype(np.intp)) * (16 if shape.is_line else 15.1)
