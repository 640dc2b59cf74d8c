"""The forms in which pictures give their pixels. Each becomes light on whichever strip shows it."""

from dataclasses import dataclass, field
from functools import lru_cache
from typing import Final, Protocol

import numpy as np
from numpy.typing import NDArray

from .color import Pixels, Rows
from .fade import Image, mix
from .palettes import STEPS, Palette
from .shape import Values

Selection = slice | NDArray[np.intp]

_LEVELS: Final = 8192
# numpy would convert plain numbers on every call.
_TO_LEVEL, _TO_PLACE = np.array(_LEVELS, np.float32), np.array(STEPS, np.float32)
_LAST_PLACE: Final = np.array(2 * STEPS - 1, np.intp)


class Tone(Protocol):
    """How a strip makes light. Its channels are its own business."""

    gamma: float
    full_scale: int

    def colors(self, rows: Rows) -> Pixels:
        """Return linear light, 0 to 1, for each row."""

    def channels(self, values: NDArray[np.uint8], *, gamma: bool) -> Pixels:
        """Return linear light for rows of RGB or RGBW bytes."""

    def palette(self, palette: Palette) -> Pixels:
        """Return linear light for each row of a palette's table."""

    def level(self, brightness: float) -> float:
        """Return the steps that full light gets at a brightness of 0 to 255."""

    def levels(self, brightnesses: Pixels) -> Pixels:
        """Return `level` for each of an array, up to full scale."""

    def brightnesses(self, steps: Pixels) -> Pixels:
        """Return the reverse of `levels`."""


class Brush:
    """One strip's tone, and which of a light's pixels lie on it, in the strip's order."""

    def __init__(self, tone: Tone, pixels: Selection) -> None:
        """Start with no palette."""
        self.tone, self.pixels = tone, pixels
        self._table: tuple[Palette, Pixels] | None = None

    def table(self, palette: Palette) -> Pixels:
        """Return a palette's light, without hashing its colours in every frame."""
        if self._table is None or self._table[0] is not palette:
            self._table = palette, self.tone.palette(palette)
        return self._table[1]

    def column(self, values: Values | float) -> Pixels | float:
        """Return this strip's part of one value for each pixel, ready to scale its pixels."""
        if isinstance(values, np.ndarray):
            return np.asarray(values[self.pixels, None], np.float32)
        return values


class Paint(Protocol):
    """All of a light's pixels at one moment."""

    def on(self, brush: Brush, color: Image) -> Image:
        """Return the pixels on one strip, given the light's own colour there."""


class _OwnColor:
    def on(self, brush: Brush, color: Image) -> Image:
        return color


OWN_COLOR: Final[Paint] = _OwnColor()


@lru_cache(maxsize=16)
def _gamma_table(gamma: float) -> Pixels:
    # Looking a level up is several times faster than raising it to a power.
    return np.linspace(0, 1, _LEVELS + 1, dtype=np.float32) ** gamma


def _dimmed(light: Pixels, level: Values | float, brush: Brush) -> Pixels:
    if not isinstance(level, np.ndarray):
        return light if level == 1 else light * float(level**brush.tone.gamma)
    index = (level[..., brush.pixels] * _TO_LEVEL).astype(np.intp)
    linear = _gamma_table(brush.tone.gamma).take(index)
    # A column at a time: numpy is slow to broadcast over rows this short.
    dimmed = np.empty((*linear.shape, light.shape[-1]), np.float32)
    for channel in range(light.shape[-1]):
        np.multiply(light[..., channel], linear, out=dimmed[..., channel])
    return dimmed


@dataclass(slots=True)
class Shaded:
    """Places in a palette, or else the light's colour, at levels of 0 to 1."""

    place: Values | float
    level: Values | float
    palette: Palette | None

    def on(self, brush: Brush, color: Image) -> Image:
        """Look the places up."""
        if self.palette is None:
            light = color.light
        elif isinstance(self.place, np.ndarray):
            index = (self.place[..., brush.pixels] * _TO_PLACE).astype(np.intp)
            index &= _LAST_PLACE
            light = brush.table(self.palette).take(index, 0)
        else:
            light = brush.table(self.palette)[None, int(self.place * STEPS) % (2 * STEPS)]
        return Image(_dimmed(light, self.level, brush))


@dataclass(slots=True)
class Colored:
    """Colours as users give them: a row for each pixel, or one for all. Keep it between frames."""

    rows: Rows
    _images: dict[Brush, Image] = field(default_factory=dict)

    def on(self, brush: Brush, color: Image) -> Image:
        """Convert once for each strip."""
        if brush not in self._images:
            rows = self.rows if len(self.rows) == 1 else self.rows[brush.pixels]
            self._images[brush] = Image.still(brush.tone.colors(rows))
        return self._images[brush]


@dataclass(slots=True)
class Channels:
    """RGB or RGBW bytes for each pixel. Without gamma, full brightness passes them unchanged."""

    values: NDArray[np.uint8]
    gamma: bool = False

    def on(self, brush: Brush, color: Image) -> Image:
        """Convert by table."""
        return Image(brush.tone.channels(self.values[brush.pixels], gamma=self.gamma))


@dataclass(slots=True)
class Dimmed:
    """Another paint at levels of 0 to 1, as the eye sees them."""

    paint: Paint
    level: Values | float

    def on(self, brush: Brush, color: Image) -> Image:
        """Dim the glow too, so that 0 is dark."""
        light, glow = self.paint.on(brush, color)
        glow = None if glow is None else _dimmed(glow, self.level, brush)
        return Image(_dimmed(light, self.level, brush), glow)


@dataclass(slots=True)
class Masked:
    """One paint where a mask is true, and another elsewhere."""

    under: Paint
    over: Paint
    mask: NDArray[np.bool_]

    def on(self, brush: Brush, color: Image) -> Image:
        """Choose for each pixel."""
        under, over = self.under.on(brush, color), self.over.on(brush, color)
        mask = self.mask[brush.pixels, None]
        return Image(
            np.where(mask, over.light, under.light), np.where(mask, over.full_glow, under.full_glow)
        )


@dataclass(slots=True)
class Mixed:
    """One paint giving way to another by a share of 0 to 1, evenly to the eye."""

    old: Paint
    new: Paint
    share: Values | float

    def on(self, brush: Brush, color: Image) -> Image:
        """Mix the light, and the glow."""
        old, new = self.old.on(brush, color), self.new.on(brush, color)
        return mix(old, new, brush.column(self.share), brush.tone.gamma)
