"""The newest frame of a stream."""

from typing import Final

import numpy as np
from numpy.typing import NDArray

from ..paint import Channels, Paint
from ..shape import Shape
from ..state import LightState
from .base import Painter, Picture

# Not for ever, so that a stream counts as moving. Each new frame is announced anyway.
_LASTS: Final = 1.0


class StreamPicture(Picture):
    """Unlike other pictures it changes, and is never stored. Refresh the light after `show`."""

    def __init__(self, frame: NDArray[np.uint8], *, gamma: bool) -> None:
        """Start with a row of RGB or RGBW for each pixel."""
        self._paint = Channels(frame, gamma)

    def show(self, frame: NDArray[np.uint8]) -> None:
        """Take the next frame."""
        self._paint = Channels(frame, self._paint.gamma)

    def painter(self, shape: Shape) -> Painter:
        """Draw the newest frame."""

        def paint(_time: float, _state: LightState) -> tuple[Paint, float]:
            frame = self._paint.values
            if len(frame) == shape.size:
                return self._paint, _LASTS
            # An edit has resized the light, and this frame is on its way out.
            fitted = np.resize(frame, (shape.size, frame.shape[1]))
            return Channels(fitted, self._paint.gamma), _LASTS

        return paint
