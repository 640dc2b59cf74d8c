"""The effects that every LED controller has."""

import math

import numpy as np

from ..shape import Shape
from .base import Shading, Values, effect
from .noise import luck, roll
from .plane import lengthwise, per_shape, plane, toward, uprights
from .shapes import bump, clamp, crossing, ease, flare, fraction, length, stretch, width
from .stand_ins import Loop
from .times import Time, lap


@effect("rainbow", around=True, takes_times=True)
def rainbow(line: Shape, time: Time, intensity: float) -> Shading:
    """The whole palette flows along the strip. Intensity sets how often it repeats."""
    return _bands(line, intensity) - lap(time, 8, 2), 1.0


@per_shape
def _bands(shape: Shape, intensity: float) -> Values:
    return toward(shape, 0.1) * math.pow(4, 2 * intensity - 1)


@effect(around=True, takes_times=True)
def chase(line: Shape, time: Time, intensity: float) -> Shading:
    """Evenly spaced dashes march along the strip. Intensity sets their length."""
    offset = fraction(_dashes(line) - lap(time, 1.2))
    reach = 0.15 + 0.32 * intensity
    return toward(line, 0) - lap(time, 20, 2), ease((reach - abs(offset - 0.5)) * 8)


@per_shape
def _dashes(shape: Shape) -> Values:
    """Return positions counted in dashes. On a matrix they bend into arrows."""
    spacing = 12 * math.pow(max(stretch(shape), 1.0), 0.7)
    if isinstance(shape, Loop) and 2 * shape.size > spacing:
        spacing = shape.size / round(shape.size / spacing)
    if shape.is_line:
        return shape.index / spacing
    ahead, aside = lengthwise(shape)
    return (ahead + abs(aside)) / (plane(shape).pixel * spacing * 0.75)


@effect(around=True)
def comet(line: Shape, time: float, intensity: float) -> Shading:
    """A bright head flies past with a fading tail. Intensity sets the tail's length."""
    nose = width(line, 0.015, 1) if line.is_line else width(line, 0.05, 2)
    tail = width(line, 0.1, 1) + 0.7 * intensity
    clock = time / crossing(line, 3.5)
    heat, level = _flight(line, clock, nose, tail)
    if line.is_line:
        return heat, level
    # A matrix has room for a second, and would be empty between flights without it.
    other_heat, other = _flight(line, clock + 500.5, nose, tail)
    return (heat * level + other_heat * other) / (level + other + 0.01), clamp(
        1.4 * (level + other)
    )


def _flight(shape: Shape, clock: float, nose: float, tail: float) -> tuple[Values, Values]:
    """Return a comet's heat and its light. On a matrix, each flight takes another arc."""
    flight, age = divmod(clock, 1)
    track = toward(shape, 0)
    behind = age * (1 + nose + tail) - nose - track
    heat, level = 1 - clamp(behind / tail), flare(behind, nose, tail)
    if not shape.is_line:
        start, end = (0.7 * roll(int(flight) * 2 + n) - 0.35 for n in (0, 1))
        path = start + track * (end - start + (track - 1) * (start + end))
        girth = max(0.12, 2 * plane(shape).pixel)
        level *= bump((lengthwise(shape)[1] - path) / (girth * (0.45 + 0.65 * heat)))
    return heat, level


@effect(around=True)
def scanner(line: Shape, time: float, intensity: float) -> Shading:
    """An eye sweeps from end to end and back. Intensity sets the length of its trail."""
    arrival = _arrival(line)
    trip = time / crossing(line, 3.5) % 1
    nose, trail = width(line, 0.012, 0.12), 0.05 + 0.25 * intensity
    if not line.is_line or isinstance(line, Loop):
        # On a few pixels, a shorter one would make each blink by itself.
        trail += 0.3 / length(line)
    out, back = fraction(trip + nose - arrival), fraction(trip + nose + arrival)
    level = np.maximum(flare(out - nose, nose, trail), flare(back - nose, nose, trail))
    return level, level


@per_shape
def _arrival(shape: Shape) -> Values:
    """Return when the eye passes, in round trips. It passes again as long before the end."""
    angle: Values = np.arccos(1 - 2 * clamp(toward(shape, 0)))
    return angle / math.tau


@effect(around=True)
def wipe(line: Shape, time: float, intensity: float) -> Shading:
    """Light fills the strip from one end, then darkness does. Intensity softens the edge."""
    edge = width(line, 0.01) + 0.6 * intensity**2
    sweep = time / crossing(line, 3) % 2
    # The front overshoots, so that the strip rests between sweeps.
    track = toward(line, 0.06)
    passed = ease((sweep % 1 * 1.15 * (1 + edge) - track) / edge)
    return track, passed if sweep < 1 else 1 - passed


@effect("festive", around=True)
def bounce(line: Shape, time: float, intensity: float) -> Shading:
    """Balls bounce lower and lower, and are thrown again. Intensity sets their size."""
    flat = plane(line)
    radius = min(max(0.025, 1.5 / flat.tall) * (1 + 3 * intensity), 0.3 + 0.2 * intensity)
    if line.is_line:
        above_floor = line.index / line.size
    else:
        radius = max(0.06, flat.pixel) * (1.3 + 1.6 * intensity) / (2 * flat.half_height)
        above_floor = (flat.up - radius / 2) / max(1 - radius, 0.5)
    light: Values = np.zeros(line.size, np.float32)
    colors = light
    # On a few pixels, more than one ball would only be a flicker.
    for ball, seconds in enumerate((9.0, 10.7, 12.9)[: 1 + line.size // 12]):
        height = _bounce_height((time / crossing(line, seconds) + ball / 3) % 1)
        glow = bump((above_floor - height) / radius)
        if not line.is_line:
            across = 0.85 * flat.roaming(time / 2, ball)[0]
            glow *= bump((flat.u - across) / (radius * 2 * flat.half_height))
        light, colors = light + glow, colors + glow * (0.2 * ball + 0.2)
    return colors / (light + 1e-4), clamp(light if line.is_line else 1.5 * light)


def _bounce_height(age: float) -> float:
    """Return the height, 0 to 1, over five hops that each last 3/4 of the one before."""
    hop = int(math.log(1 - age * (1 - 0.75**5), 0.75))
    flight = (age * (1 - 0.75**5) - 1 + 0.75**hop) / (0.25 * 0.75**hop)
    return 4 * flight * (1 - flight) * 0.75 ** (2 * hop)


@effect("neon")
def stack(line: Shape, time: float, intensity: float) -> Shading:
    """Blocks slide in and pile up until the strip is full. Intensity sets how many fit."""
    blocks, pixel, slot, place = _slots(line, 4 + round(12 * intensity))
    # One turn for each block, and two more for the full pile to fade.
    pile, turn = divmod(time / crossing(line, 1.5), blocks + 2)
    tint: Values | float = pile * 0.3 % 2
    landed, age = divmod(turn, 1)
    fall: Values | float = ease(age)
    if not line.is_line:
        # Piles stand side by side, and their blocks come down one after another.
        piles = uprights(line, max(round((1.5 - intensity) * (1 + length(line) / 8)), 2), 1)[0]
        seeds = piles.every.astype(np.intp)
        fall = ease(2 * age - luck(seeds + 64 * int(landed + pile * 16))).take(piles.number)
        tint = tint + 0.3 * luck(seeds).take(piles.number)
    if turn >= blocks:
        return tint + place, ease((blocks + 2 - turn) / 1.5)
    bottom = blocks + (landed - blocks) * fall
    falling = _covered(slot - bottom, pixel)
    level = np.where(slot < landed, np.float32(1), falling)
    return tint + np.minimum(place, landed / blocks), level


@per_shape
def _slots(shape: Shape, wanted: int) -> tuple[int, float, Values, Values]:
    """Return how many blocks fit, a pixel's size and heights in blocks, and the blocks' colours."""
    if shape.is_line:
        blocks = min(wanted, shape.size)
        pixel, slot = blocks / shape.size, shape.x * blocks
    else:
        rows_a_block = max(round(shape.height / wanted), 2)
        blocks, pixel = math.ceil(shape.height / rows_a_block), 1 / rows_a_block
        slot = (shape.height - 0.5 - shape.row.astype(np.float32)) * pixel
    return blocks, pixel, slot, np.floor(slot) / blocks


def _covered(centres: Values, pixel: float) -> Values:
    """Return how much of each pixel lies within 0 to 1."""
    return clamp((0.5 - abs(centres - 0.5)) / pixel + 0.5)
