"""An image or an animation, already scaled to the light that shows it."""

from bisect import bisect
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import Any, Final, Self

import numpy as np
from numpy.typing import NDArray

from ..paint import Channels, Paint
from ..shape import Shape
from ..state import LightState
from .base import FOR_EVER, Painter, Picture, pack, unpack

MOST_FRAMES: Final = 2000
# In all frames together. That is all 2,000 on 64 × 64.
MOST_CELLS: Final = 2**23
LONGEST_DELAY: Final = 3_600_000
# In milliseconds. Keeps a frame that is due from rounding to just before its time.
_NUDGE: Final = 1e-3


@dataclass(frozen=True, eq=False)
class Frames(Picture):
    """It plays round and round, in its own time."""

    kind = "image"

    # Frames of rows of RGB, as on a screen.
    cells: NDArray[np.uint8]
    # The milliseconds for which each frame is shown.
    delays: tuple[int, ...]

    def after(self, old: Picture) -> "Frames":
        """Return what to show in place of another picture: that one itself, if it is the same."""
        if isinstance(old, Frames) and old.delays == self.delays:
            return old if np.array_equal(old.cells, self.cells) else self
        return self

    def painter(self, shape: Shape) -> Painter:
        """Give each pixel the cell that it lies in. On another shape that stretches the image."""
        count, height, width, _ = self.cells.shape
        rows = np.minimum(shape.y * height, height - 1).astype(np.intp)
        places = rows * width + np.minimum(shape.x * width, width - 1).astype(np.intp)
        frames, ends = self.cells.reshape(count, -1, 3), list(accumulate(self.delays))

        def paint(time: float, _state: LightState) -> tuple[Paint, float]:
            moment = (1000 * time + _NUDGE) % ends[-1]
            number = bisect(ends, moment)
            lasts = (ends[number] - moment + _NUDGE) / 1000 if count > 1 else FOR_EVER
            return Channels(frames[number].take(places, axis=0), gamma=True), lasts

        return paint

    @cached_property
    def _is_black(self) -> bool:
        return not self.cells.any()

    def is_dark(self, state: LightState) -> bool:
        """Tell whether every frame is black."""
        return self._is_black

    def dump(self) -> dict[str, Any]:
        """Return the cells as base64 of zlib."""
        packed = pack(self.cells.tobytes())
        return {"cells": packed, "width": self.cells.shape[2], "delays": self.delays}

    @classmethod
    def load(cls, data: Mapping[str, Any]) -> Self:
        """Read what `dump` gave."""
        raw, delays = unpack(data["cells"], 3 * MOST_CELLS + 1), tuple(data["delays"])
        cells = np.frombuffer(raw, np.uint8).reshape(len(delays), -1, data["width"], 3)
        are_times = all(type(delay) is int and 0 < delay <= LONGEST_DELAY for delay in delays)
        if not (cells.size and are_times):
            raise ValueError
        return cls(cells, delays)
