"""Rounds pixels to a chip's steps: where each rounds up, and which of the dimmest steps to use."""

from functools import lru_cache, reduce
from typing import Final

import numpy as np

from ..layout import PATTERN_PIXELS
from ..render.color import Pixels

# Bit-reversed, so that the pixels that have stepped up are always spread evenly.
_TURNS: Final = np.array([int(f"{pixel:05b}"[::-1], 2) for pixel in range(PATTERN_PIXELS)])
# Behind a diffuser the pattern stays in sight, and a third as fine is worth its bytes on the link.
_FINE_TURNS: Final = np.concatenate([3 * _TURNS + turn for turn in (0, 2, 1)])

# Up to this step of its strongest channel, a pixel's other channels follow that one.
DIM_STEPS: Final = 6
# The eye sees the first step of a weak channel as a larger change than later ones. In CIE u'v',
# lighting it is the nearer choice from about this share of a step.
_FIRST_STEP: Final = 0.35
# At this share of the strongest channel, one step of each is near enough. Below it, one step of
# red and of green would make a warm white look green.
_NEARLY_EQUAL: Final = 0.7
# From here on, plain rounding already lights every such first step.
_UNTOUCHED: Final = DIM_STEPS / _FIRST_STEP + 1
_NOISE: Final = 1e-4


@lru_cache(maxsize=16)
def round_up_offsets(pixels: int, channels: int, *, fine: bool) -> Pixels:
    """Return how much earlier or later than at the half, -0.5 to 0.5, each pixel rounds up."""
    turns = _FINE_TURNS if fine else _TURNS
    pattern = ((turns + 0.5) / len(turns) - 0.5).astype(np.float32)
    # A pixel's channels share one, which keeps its hue.
    return np.repeat(np.resize(pattern, pixels)[:, None], channels, axis=1)


def strongest(steps: Pixels) -> Pixels:
    """Return a column of each pixel's strongest channel."""
    # A column at a time: numpy is slow to reduce over rows this short.
    peaks: Pixels = reduce(np.maximum, steps.T)
    return peaks[:, None]


def has_dim_pixels(steps: Pixels) -> bool:
    """Tell whether `dimmest_by_color` could change anything."""
    steps = steps.reshape(-1, steps.shape[-1])
    if len(steps) == 1:
        return bool(0 < max(steps.tolist()[0]) < _UNTOUCHED)
    peaks = strongest(steps)
    return bool(np.count_nonzero((peaks < _UNTOUCHED) & (peaks > 0)))


def dimmest_by_color(steps: Pixels, shifted: Pixels) -> Pixels:
    """Return values whose whole parts are the steps nearest in colour, given the dithered values.

    Rounded one by one, the channels of a dim pixel step at different brightnesses, and its hue
    jumps about. Here they step together, so no channel falls as the brightness rises, and each
    stays within a step of its ideal.
    """
    # One row a channel: numpy is slow on rows as short as a pixel.
    shape = steps.shape
    steps, shifted = (values.reshape(-1, shape[-1]).T.copy() for values in (steps, shifted))
    shares = steps / np.maximum(steps.max(axis=0), _NOISE)
    lead = (shifted * (shares >= 1)).max(axis=0) - 0.5
    # Such a colour cannot be shown with one step, so it starts at two.
    is_mixed = (shares * (shares < _NEARLY_EQUAL)).max(axis=0) >= _FIRST_STEP / 2
    top = np.floor(lead + 0.5)
    top += is_mixed & ((top == 1) | ((top == 2) & (lead > 2 + _NOISE)))
    ideal = shares * np.minimum(top, DIM_STEPS)
    nearest = np.maximum(np.floor(ideal + 0.5), ideal >= _FIRST_STEP)
    np.minimum(nearest, shares * np.maximum(lead, 1) + 1, out=nearest)
    chosen: Pixels = np.maximum(nearest, shifted * (lead > DIM_STEPS))
    return chosen.T.reshape(shape)
