"""Text that stands in the middle, or scrolls."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial
import re
from typing import Any, Final, Self

import numpy as np
from numpy.typing import NDArray

from ..color import BLACK, Color, Rows, as_rows, spread
from ..fade import Image
from ..lettering.fonts import FONTS
from ..lettering.layout import Layout, lay_out
from ..paint import Brush, Paint
from ..shape import Shape
from ..state import LightState
from .base import FOR_EVER, Painter, Picture

LONGEST_TEXT: Final = 1000
# At normal speed: about three letters, and a whole number of frames at 30 and 60 a second.
DOTS_A_SECOND: Final = 15
# Keeps a frame that is due at a step from rounding to just before it.
_NUDGE: Final = 1e-6
_without_digits: Final = partial(re.compile("[0-9]").sub, "0")


@dataclass(slots=True)
class _Inked:
    """A number for each pixel, which chooses an ink. One past the last is the light's colour."""

    numbers: NDArray[np.intp]
    rows: Rows
    # The inks on each strip, which are kept from frame to frame.
    converted: dict[Brush, Image]

    def on(self, brush: Brush, color: Image) -> Image:
        if brush not in self.converted:
            self.converted[brush] = Image.still(brush.tone.colors(self.rows))
        inks, numbers = self.converted[brush], self.numbers[brush.pixels]
        light = np.concatenate([inks.light, color.light])
        glow = np.concatenate([inks.full_glow, color.full_glow])
        return Image(light.take(numbers, axis=0), glow.take(numbers, axis=0))


@dataclass(frozen=True, eq=False)
class Text(Picture):
    """What is None or empty follows the light: its size, its colour and its speed."""

    kind = "text"

    text: str
    colors: tuple[Color, ...] = ()
    background: Color = BLACK
    font: str | None = None
    speed: int | None = None
    # An earlier text whose scroll this one carries on.
    _first: "Text | None" = field(default=None, repr=False)

    def after(self, old: Picture) -> "Text":
        """Return what to show in place of another picture: that one itself, if it is the same.

        A text in which only digits change is as wide as before, and so it can scroll on.
        """
        if not isinstance(old, Text):
            return self
        if old.dump() == self.dump():
            return old
        one, other = ((_without_digits(t.text), t.font, t.speed) for t in (self, old))
        return replace(self, _first=old.timekeeper) if one == other else self

    @property
    def timekeeper(self) -> "Text":
        """Return the text that began the scroll."""
        return self._first or self

    @property
    def is_paced(self) -> bool:
        """Tell whether it has no speed of its own."""
        return self.speed is None

    def _cells_a_second(self, layout: Layout) -> float:
        pace = 1.0 if self.speed is None else LightState(speed=self.speed).pace
        return DOTS_A_SECOND * layout.scale * pace

    def seconds_to_pass(self, shape: Shape, state: LightState) -> float:
        """Return how long it takes to come in and go out again, or 0 if it stands."""
        layout = lay_out(self.text, self.font, shape.width, shape.height)
        cells = shape.width + len(layout.dots.T) * layout.scale if layout.scrolls else 0
        return cells / self._cells_a_second(layout) / (state.pace if self.is_paced else 1)

    def painter(self, shape: Shape) -> Painter:
        """Look at the dots through a window, which moves by whole cells and so stays sharp."""
        layout = lay_out(self.text, self.font, shape.width, shape.height)
        rows, dots = as_rows([self.background]), np.minimum(layout.dots, 1)
        if self.colors and layout.letters:
            rows, dots = np.concatenate([rows, spread(self.colors, layout.letters)]), layout.dots
        converted: dict[Brush, Image] = {}
        scale, (high, wide) = layout.scale, dots.shape
        # Whatever lies outside the text lands on a border of background.
        bordered = np.pad(dots, 1)
        top = max((shape.height - high * scale) // 2, 0)
        starts = np.clip((shape.row - top) // scale + 1, 0, high + 1) * (wide + 2)

        def from_column(left: int) -> Paint:
            columns = np.clip((np.arange(shape.width) - left) // scale + 1, 0, wide + 1)
            return _Inked(bordered.take(starts + columns.take(shape.column)), rows, converted)

        if not layout.scrolls:
            still = from_column((shape.width - wide * scale) // 2)
            return lambda _time, _state: (still, FOR_EVER)
        rate, steps = self._cells_a_second(layout), shape.width + wide * scale

        def paint(time: float, _state: LightState) -> tuple[Paint, float]:
            step = int(time * rate + _NUDGE)
            return from_column(shape.width - 1 - step % steps), (step + 1) / rate - time

        return paint

    def shows_color(self, state: LightState) -> bool:
        """Tell whether there are letters with no colour of their own."""
        return bool(self.text) and not self.colors

    def is_dark(self, state: LightState) -> bool:
        """Tell whether the letters, if there are any, and the background are black."""
        inks = (self.colors or [state.color]) if self.text else []
        return not any(any(color.values) for color in (self.background, *inks))

    def dump(self) -> dict[str, Any]:
        """Return the settings. The dots are made anew for whichever shape shows them."""
        return {
            "text": self.text,
            "colors": [color.values for color in self.colors],
            "background": self.background.values,
            "font": self.font,
            "speed": self.speed,
        }

    @classmethod
    def load(cls, data: Mapping[str, Any]) -> Self:
        """Read what `dump` gave."""
        text, font, speed = data["text"], data["font"], data["speed"]
        if not (
            isinstance(text, str)
            and len(text) <= LONGEST_TEXT
            and font in (None, *FONTS)
            and speed in (None, *range(101))
        ):
            raise ValueError
        colors = tuple(map(Color.load, data["colors"]))
        return cls(text, colors, Color.load(data["background"]), font, speed)
