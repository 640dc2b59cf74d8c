"""Lets the pixels of a fade cross each step at different moments, and each of them once."""

from typing import Final, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .color import Pixels

# Up to this brightness, a moving picture too has its dimmest steps chosen by their colour.
DIM: Final = 64


class Drawing(NamedTuple):
    """Pixels in the chip's steps, not yet rounded: one row for each, or one for all.

    In a reel, steps that move have an axis for the frame in front.
    """

    steps: Pixels
    # How far, 0 to 1, pixels may differ in where they round up. 0 rounds all alike.
    dither: Pixels | float = 0.0
    # Whether the dimmest steps are chosen by their colour. In the trails of a bright effect
    # nobody would see it, and a stream's bytes must pass unchanged.
    by_color: NDArray[np.bool_] | bool = False


def opening(steps: Pixels, origin: Drawing | None, goal: Pixels | None) -> Pixels:
    """Return the dither between two still pictures, or between one and None for one that moves.

    It opens over the first half step and closes over the last. It can then never outrun the
    fade, so no pixel steps back, and both ends are even.
    """
    limits = []
    if origin is not None:
        limits.append(origin.dither + 2 * abs(steps - origin.steps))
    if goal is not None:
        slope: Pixels | float = 2.0
        if origin is not None and isinstance(origin.dither, np.ndarray):
            # A goal that a new command puts near must not close the dither with a jump.
            slope = np.maximum(origin.dither / np.maximum(abs(goal - origin.steps), 1e-3), 2.0)
        limits.append(slope * abs(steps - goal))
    dither: Pixels = np.minimum(np.minimum(limits[0], limits[-1]), 1.0)
    return dither
