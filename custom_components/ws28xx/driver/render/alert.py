"""Signals that are shown on top of a light for a while, and change no state."""

from collections.abc import Callable
from dataclasses import dataclass
import math
from typing import Final

import numpy as np

from .color import Color, as_rows
from .paint import Colored, Dimmed
from .pictures.base import Painter, Picture
from .shape import Shape, Values


def _chase(shape: Shape, seconds: float) -> Values:
    along = shape.index % shape.width if shape.is_grid and shape.width > 1 else shape.index
    wave: Values = np.cos((along / 12 - seconds * 2 % 1) * math.tau)
    return np.clip(wave + 0.5, 0, 1)


# Each gives a level for the seconds since the start. None goes above two flashes a second.
STYLES: Final[dict[str, Callable[[Shape, float], Values | float]]] = {
    "flash": lambda _shape, seconds: float(seconds % 0.5 < 0.25),
    "pulse": lambda _shape, seconds: (1 + math.cos(seconds * math.tau)) / 2,
    "chase": _chase,
    "solid": lambda _shape, _seconds: 1.0,
}


@dataclass(frozen=True, slots=True)
class Alert(Picture):
    """A colour in a style, from one time to another. It is never stored."""

    name = "alert"

    color: Color
    brightness: int
    style: str
    start: float
    end: float

    def painter(self, shape: Shape) -> Painter:
        """Dim the colour in the style's rhythm."""
        color, level = Colored(as_rows([self.color])), STYLES[self.style]
        lasts = self.end - self.start if self.style == "solid" else 0.0
        return lambda time, _state: (Dimmed(color, level(shape, time)), lasts)
