"""Calm light for a whole room."""

import math

import numpy as np

from ..shape import Shape
from .base import Shading, effect
from .noise import drift, lives, luck, roll, rows, wander
from .plane import plane, squares
from .shapes import ease, rightward, stretch, upward, wave
from .times import Time


@effect()
def breathe(line: Shape, time: float, intensity: float) -> Shading:
    """The strip swells and fades like slow breathing. Intensity sets how deep it fades."""
    age = time / 6 % 1
    # Starts full, and breathes out for longer than it breathes in.
    exhaled = wave(age * (0.75 + 0.25 * age))
    return time / 60 % 2, 1 - (0.3 + 0.7 * intensity) * exhaled


@effect("rainbow")
def color_cycle(line: Shape, time: float, intensity: float) -> Shading:
    """The whole strip glides through the palette. Intensity makes it rest on each colour."""
    step, age = divmod(time / 5 % 12, 1)
    return (step + age + intensity * (ease(2 * age - 0.5) - age)) / 6, 1.0


@effect("neon")
def plasma(line: Shape, time: float, intensity: float) -> Shading:
    """Bands of colour well up and fold into each other. Intensity sets how many."""
    position, height = rightward(line, 1), upward(line, 1)
    field = wave(position * 0.9 - time / 13 % 1) + wave(height * 0.55 + time / 17 % 1)
    field += drift(position * 1.5, time * 0.07, rows(line, 2))
    if not line.is_line:
        flat = plane(line)
        field += wave(np.sqrt(flat.squared(*flat.roaming(time / 4, 0))) * (1.1 / flat.spread))
    return field * (0.2 + 0.7 * intensity) + time / 19 % 2, 1.0


@effect("pastel")
def patchwork(line: Shape, time: float, intensity: float) -> Shading:
    """Blocks of colour change, each in its own time. Intensity sets how many there are."""
    count = (3 + 9 * intensity) * stretch(line)
    blocks = squares(line, max(round(count if line.is_line else count / 2), 1))
    age, seeds = lives(blocks.every, time / 9)
    # A block dips through black to change, as a blend would race through the palette.
    level = ease((0.5 - abs(age - 0.5)) * 10)
    return luck(seeds).take(blocks.number), level.take(blocks.number)


@effect("forest", takes_times=True)
def leaves(line: Shape, time: Time, intensity: float) -> Shading:
    """Patches of sun sway under a tree. Intensity sets the wind."""
    position = rightward(line, 9)
    sway = (0.4 + 1.6 * intensity) * drift(position * 0.1, time * 0.6, rows(line, 1))
    # Two layers of leaves move against each other, and the sun needs a gap in both.
    gaps = drift(position + sway, time * 0.04, rows(line, 6))
    gaps *= drift(position * 0.7 - sway + 99, time * -0.07, rows(line, 4.3))
    sun = ease(2 * gaps)
    return 0.1 + 0.85 * sun, 0.45 + 0.55 * sun


@effect("sky")
def television(line: Shape, time: float, intensity: float) -> Shading:
    """The shifting glow of a TV, to make a room look lived in. Intensity sets the action."""
    # Bending the clock gives scenes of uneven length.
    clock = time / 3 + 0.4 * math.sin(time * 0.53) + 0.25 * math.sin(time * 0.31)
    scene, age = divmod(clock, 1)
    seed, cut = int(scene) * 2, ease(age * 20)
    tint, glow = (roll(seed + n) + (roll(seed + n + 2) - roll(seed + n)) * cut for n in (0, 1))
    action = drift(rightward(line, 1) + 2 * wander(time * 0.6), time * 0.4, rows(line, 2))
    action *= 0.1 + 0.5 * intensity
    return tint * (1 - 0.5 * action), (0.45 + 0.55 * glow) * (1 - action)
