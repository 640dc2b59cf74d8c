"""Lets an effect draw the frames of a reel in one go, with the code that draws one."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..shape import Values

# Seconds, or a float64 column of them with a row for each frame.
Time = Values | float


def lap(time: Time, seconds: float, laps: int = 1) -> Values | float:
    """Return how far the time is into some laps, small enough to meet a float32 array."""
    done = time / seconds % laps
    return done.astype(np.float32) if isinstance(done, np.ndarray) else done


def at_each(time: Time, numbers: Callable[[float], tuple[float, ...]]) -> Any:
    """Return the numbers for a time, or a float32 column for each of them."""
    if not isinstance(time, np.ndarray):
        return numbers(time)
    return np.array([numbers(one) for one in time.ravel().tolist()], np.float32).T[..., None]
