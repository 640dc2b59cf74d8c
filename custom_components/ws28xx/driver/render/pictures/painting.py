"""Pictures made pixel by pixel."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Final, Self

import numpy as np
from numpy.typing import NDArray

from ...parsing import MOST_PIXELS
from ..color import (
    BLACK,
    KELVIN,
    KIND,
    LEVEL,
    RGB,
    RGBW,
    RGBWW,
    ROW_SIZE,
    UNPAINTED,
    VALUES,
    Color,
    Rows,
    as_rows,
    spread,
)
from ..effects import EFFECTS
from ..paint import Colored, Masked, Paint
from ..shape import Shape
from .base import FOR_EVER, PAINTED, Painter, Picture, dump_picture, load_picture, pack, unpack
from .effect import EffectPicture, built_in

if TYPE_CHECKING:
    from ..state import LightState

_ROW_TYPE: Final = np.dtype("<u2")
# A segment may join many strips of the greatest length.
_MOST_BYTES: Final = 64 * MOST_PIXELS * ROW_SIZE * _ROW_TYPE.itemsize


@dataclass(frozen=True, eq=False)
class Painting(Picture):
    """A colour for each pixel. Unpainted pixels show what is under it, or else stay dark."""

    kind = "painting"
    name = PAINTED

    rows: Rows
    # What is under it: a built-in effect, or else any other picture.
    effect: str | None = None
    ground: Picture | None = None

    @classmethod
    def blank(cls, size: int, effect: str | None = None) -> "Painting":
        """Return a painting with no pixel painted."""
        return cls(np.zeros((size, ROW_SIZE), np.uint16), effect)

    @classmethod
    def filled(cls, size: int, color: Color) -> "Painting":
        """Return a painting of one colour."""
        return cls(np.repeat(as_rows([color]), size, axis=0))

    @classmethod
    def bar(cls, size: int, fraction: float, colors: Sequence[Color]) -> "Painting":
        """Return a bar over part of the length. Its last pixel is lit in part."""
        rows = spread(colors, size)
        rows[:, LEVEL] = np.rint(255 * np.clip(fraction * size - np.arange(size), 0, 1))
        return cls(rows)

    def resized(self, size: int) -> "Painting":
        """Return the painting cut or padded for a light whose length has changed."""
        if size == len(self.rows):
            return self
        resized = replace(self, rows=Painting.blank(size).rows)
        resized.rows[: len(self.rows)] = self.rows[:size]
        return resized

    def painted(self, pixels: NDArray[np.intp], colors: Sequence[Color]) -> "Painting":
        """Return a copy with these pixels in these colours, or dark if there are none."""
        rows = self.rows.copy()
        rows[pixels] = spread(colors or [BLACK], len(pixels))
        return replace(self, rows=rows)

    @property
    def _under(self) -> Picture | None:
        return built_in(self.effect) if self.effect else self.ground

    @property
    def is_paced(self) -> bool:
        """Keep the time of what is under it."""
        return self._under is not None and self._under.is_paced

    def painter(self, shape: Shape) -> Painter:
        """Lay the painted pixels over the effect."""
        rows = self.resized(shape.size).rows
        top = Colored(rows)
        if self._under is None:
            return lambda _time, _state: (top, FOR_EVER)
        under, is_painted = self._under.painter(shape), rows[:, KIND] != UNPAINTED

        def paint(time: float, state: "LightState") -> tuple[Paint, float]:
            below, lasts = under(time, state)
            return Masked(below, top, is_painted), lasts

        return paint

    @property
    def duration(self) -> float:
        """Return the effect's."""
        return self._under.duration if self._under else FOR_EVER

    def ending(self, state: "LightState") -> dict[str, Any]:
        """Keep the painted pixels, on the colour that the effect ends on."""
        assert isinstance(self._under, EffectPicture)
        bare = np.flatnonzero(self.rows[:, KIND] == UNPAINTED)
        if len(bare) == len(self.rows):
            return self._under.ending(state)
        last = self._under.last_color(state) or BLACK
        return state.showing(Painting(self.rows).painted(bare, [last]))

    @property
    def timekeeper(self) -> Picture:
        """Return what is under it, which goes on running when pixels are painted."""
        return self._under.timekeeper if self._under else self

    def look(self, state: "LightState") -> object:
        """Return the effect's."""
        return self._under and self._under.look(state)

    @cached_property
    def _is_black(self) -> bool:
        return not self.rows[self.rows[:, LEVEL] > 0, VALUES].any()

    def is_dark(self, state: "LightState") -> bool:
        """Tell whether all is black, with no effect under it."""
        return self._is_black and (self._under is None or bool(self.rows[:, KIND].all()))

    def dump(self) -> dict[str, Any]:
        """Return the rows as base64 of zlib."""
        packed = pack(self.rows.astype(_ROW_TYPE).tobytes())
        ground = {"ground": dump_picture(self.ground)} if self.ground else {}
        return {"rows": packed, "effect": self.effect, **ground}

    @classmethod
    def load(cls, data: Mapping[str, Any]) -> Self:
        """Read what `dump` gave."""
        rows = np.frombuffer(unpack(data["rows"], _MOST_BYTES), _ROW_TYPE).reshape(-1, ROW_SIZE)
        if not (
            np.isin(rows[:, KIND], (UNPAINTED, KELVIN, RGB, RGBW, RGBWW)).all()
            and rows[:, LEVEL].max() <= 255
            and data["effect"] in (None, *EFFECTS)
        ):
            raise ValueError
        ground = load_picture(data["ground"]) if "ground" in data else None
        return cls(rows.astype(np.uint16), data["effect"], ground)
