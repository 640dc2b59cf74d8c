"""Puts one sender's packets together into one light's frames."""

from collections.abc import Callable, Sequence
import math

import numpy as np
from numpy.typing import NDArray

from .packet import SILENCE_SECONDS, Run

# One row of RGB or RGBW for each pixel.
Frame = NDArray[np.uint8]


class Assembly:
    """Starts from black. Pixels that a frame leaves out keep their colour.

    Once the sender has marked the end of a frame, only its marks count. Until then, and if they
    stop, a frame ends with the furthest pixel that the sender is known to send; or, failing
    that, when it starts over or pauses.
    """

    def __init__(
        self, pixels: int, channels: int, pause: float, on_frame: Callable[[Frame], None]
    ) -> None:
        """Call `on_frame` with each finished frame."""
        self.channels = channels
        # When to call `finish`, unless more comes.
        self.due = math.inf
        self._pause, self._on_frame = pause, on_frame
        self._values = bytearray(pixels * channels)
        self._is_unfinished = self._knows_reach = False
        self._last_offset = self._reach = 0
        self._synced_until = -math.inf

    def write(self, runs: Sequence[Run], now: float) -> None:
        """Take one packet's runs, which lie within the light."""
        is_synced = now < self._synced_until
        if not is_synced and runs[0][0] <= self._last_offset:
            self.finish()
        for offset, data in runs:
            end = offset + len(data)
            self._values[offset:end] = data
        self._last_offset, self._reach = offset, max(self._reach, end)
        self._is_unfinished = True
        if is_synced:
            return
        self.due = now + self._pause
        if end == (self._reach if self._knows_reach else len(self._values)):
            self.finish()

    def sync(self, now: float) -> None:
        """Take the sender's mark."""
        self._synced_until = now + SILENCE_SECONDS
        self.finish()

    def finish(self) -> None:
        """Hand over what has come since the last frame, if anything has."""
        if self._is_unfinished:
            self._is_unfinished, self._knows_reach, self.due = False, True, math.inf
            self._on_frame(np.frombuffer(bytes(self._values), np.uint8).reshape(-1, self.channels))
