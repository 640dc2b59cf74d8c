"""Randomness without state: the same place and time always give the same value.

Times stay in float64 or integers until they are small. After a year, float32 counts in
steps of two seconds.
"""

from typing import Final, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..shape import Shape
from .base import Values
from .plane import per_shape
from .shapes import along, ease, upward
from .times import Time

Seeds = NDArray[np.intp]

# Table sizes are powers of two, so that a mask wraps an index.
_LUCK: Final = np.random.default_rng(2812).random(1 << 16, dtype=np.float32)
# The noise repeats after this many units.
PERIOD: Final = 256
# Fine enough that a slow drift shows no steps, with no interpolation.
_STEPS_PER_UNIT: Final = 2048
# Cuts the noise at the golden ratio, so that no near neighbours read close together.
_STRIDE: Final = 200_257
_KNOTS_A_LANE: Final = 89


def _smooth_loop() -> Values:
    """Return a curve through random values that joins up with its own start."""
    spectrum = np.fft.rfft(_LUCK[:PERIOD].astype(np.float64) - 0.5)
    # Without the slowest waves, no stretch stays dark or bright for long.
    spectrum[: PERIOD // 24] = 0
    curve = np.fft.irfft(spectrum, PERIOD * _STEPS_PER_UNIT)
    squashed: Values = 0.5 + 0.5 * np.tanh(0.7 * curve / curve.std())
    return squashed.astype(np.float32)


_NOISE: Final = _smooth_loop()
_NEXT_LANE: Final = np.roll(_NOISE, -_STRIDE)
# As arrays, which numpy need not convert on every call.
_LUCK_MASK: Final[Seeds] = np.array(len(_LUCK) - 1, np.intp)
_NOISE_MASK: Final[Seeds] = np.array(len(_NOISE) - 1, np.intp)


def luck(seeds: Seeds) -> Values:
    """Return an unrelated number, 0 to 1, for each whole number."""
    found: Values = _LUCK[seeds & _LUCK_MASK]
    return found


def roll(seed: int) -> float:
    """Return `luck` for one whole number."""
    return float(_LUCK[seed % len(_LUCK)])


def wander(time: float) -> float:
    """Return one smooth random value, 0 to 1, that turns about once a unit."""
    return float(_NOISE[int(time % PERIOD * _STEPS_PER_UNIT) % len(_NOISE)])


def _shifted(steps: Seeds, shift: Time) -> Seeds:
    by = shift % PERIOD * _STEPS_PER_UNIT
    return (steps + (by.astype(np.intp) if isinstance(by, np.ndarray) else int(by))) & _NOISE_MASK


def _noise_at(steps: Seeds, shift: Time) -> Values:
    found: Values = _NOISE.take(_shifted(steps, shift))
    return found


class Lanes(NamedTuple):
    """Gives noise a second dimension: each lane reads its own stretch, and blends into the next."""

    start: Seeds
    blend: Values


def lanes(position: Values) -> Lanes:
    """Return lanes that are one unit wide."""
    knot = np.floor(position)
    return Lanes(knot.astype(np.intp) * _STRIDE, ease(position - knot))


@per_shape
def rows(shape: Shape, features: float) -> Lanes | None:
    """Return lanes for noise that slides sideways. A line needs none."""
    return None if shape.is_line else lanes(upward(shape, features))


@per_shape
def columns(shape: Shape, features: float) -> Lanes | None:
    """Return lanes for noise that rises or sinks. A line needs none."""
    return None if shape.is_line else lanes(along(shape, features))


def _blended(steps: Seeds, shift: Time, blend: Values) -> Values:
    at = _shifted(steps, shift)
    near, far = _NOISE.take(at), _NEXT_LANE.take(at)
    mixed: Values = near + (far - near) * blend
    return mixed


def drift(position: Values, time: Time, across: Lanes | None = None) -> Values:
    """Return smooth random values, 0 to 1, that slide up the line by one unit a unit of time."""
    steps = (position * _STEPS_PER_UNIT).astype(np.intp)
    if across is None:
        return _noise_at(steps, -time)
    return _blended(steps + across.start, -time, across.blend)


def shimmer(position: Values, time: Time, across: Lanes | None = None) -> Values:
    """Return smooth random values, 0 to 1, that change where they are. Positions are 0 or more."""
    steps, blend = lanes(position)
    if across is None:
        return _blended(steps, time, blend)
    steps += across.start * _KNOTS_A_LANE
    near, far = _blended(steps, time, blend), _blended(steps + _KNOTS_A_LANE * _STRIDE, time, blend)
    mixed: Values = near + (far - near) * across.blend
    return mixed


@per_shape
def _own_stretches(shape: Shape, apart: float) -> Seeds:
    return (shape.index * apart * _STEPS_PER_UNIT).astype(np.intp)


def flicker(shape: Shape, apart: float, time: Time) -> Values:
    """Return `drift` with the pixels so many units apart that each goes its own way."""
    return _noise_at(_own_stretches(shape, apart), -time)


def lives(position: Values, time: float) -> tuple[Values, Seeds]:
    """Give each whole position a clock of its own, with one life in about a unit of time.

    Return the age of the present life, 0 to 1, and its seed. Add 1 to 7 for more seeds.
    """
    seeds = position.astype(np.intp) * 8
    # The head start spreads the clocks out from the first frame on.
    clock = (luck(seeds) + 1.5).astype(np.float64) * (time / 2 + 100)
    life = np.floor(clock)
    return (clock - life).astype(np.float32), seeds + life.astype(np.intp) * (8 * _STRIDE)
