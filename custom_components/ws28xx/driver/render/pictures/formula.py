"""An effect of the user's own, made of formulas."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Self

from ...errors import InputError
from ..effects import Effect
from ..formulas import formula_effect, read_formula
from ..paint import Shaded
from ..palettes import PALETTES
from ..shape import Shape
from .base import FOR_EVER, Painter
from .effect import EffectPicture

if TYPE_CHECKING:
    from ..state import LightState


@dataclass(frozen=True, eq=False)
class Formula(EffectPicture):
    """It is stored as its texts, which are read anew on loading."""

    kind = "formula"

    level: str
    place: str
    moves: bool
    compiled: Effect = field(repr=False)

    @classmethod
    def read(cls, level: str = "", place: str = "", palette: str | None = None) -> Self:
        """Compile the formulas, or raise. With no palette it has the light's colour, or a rainbow.

        A place would mean nothing in one colour.
        """
        level, place = level.strip(), place.strip()
        if not level and not place:
            raise InputError("formula_needed", "Give a formula for level or for place")
        if palette is not None and palette not in PALETTES:
            raise InputError("unknown_palette", "There is no palette {name}", name=palette[:80])
        terms = read_formula(place or "x", "place"), read_formula(level or "1", "level")
        effect = formula_effect(*terms, palette or ("rainbow" if place else None))
        return cls(cls.kind, level, place, any(term.uses("t") for term in terms), effect)

    @property
    def effect(self) -> Effect:
        """Return what draws it."""
        return self.compiled

    def painter(self, shape: Shape) -> Painter:
        """Draw it, with no need to check. With no time in it, it stands still."""
        draw, lasts = self.compiled.draw, 0.0 if self.moves else FOR_EVER

        def paint(time: float, state: "LightState") -> tuple[Shaded, float]:
            return Shaded(*draw(shape, time, state.intensity / 100), self.palette(state)), lasts

        return paint

    def dump(self) -> dict[str, Any]:
        """Return the texts."""
        return {"level": self.level, "place": self.place, "palette": self.compiled.palette}

    @classmethod
    def load(cls, data: Mapping[str, Any]) -> Self:
        """Read what `dump` gave."""
        return cls.read(data["level"], data["place"], data["palette"])
