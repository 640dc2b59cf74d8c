"""An effect as a picture, with the light's speed, intensity and palette."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, Any, Final

import numpy as np

from ..color import Color
from ..effects import EFFECTS, Effect
from ..paint import Shaded
from ..palettes import PALETTES, STEPS, Palette
from ..shape import Shape, Values
from .base import FOR_EVER, NO_EFFECT, Painter, Picture

if TYPE_CHECKING:
    from ..state import LightState

_FLOAT: Final = np.dtype(np.float32)
# numpy would convert plain numbers on every call.
_ZERO, _ONE = np.zeros((), _FLOAT), np.ones((), _FLOAT)


@dataclass(frozen=True, eq=False)
class EffectPicture(Picture):
    """A built-in effect. A subclass can bring an effect of its own."""

    is_paced = melts = True

    key: str

    @property
    def effect(self) -> Effect:
        """Return what draws it."""
        return EFFECTS[self.key]

    @property
    def name(self) -> str:
        """Return the effect's key."""
        return self.key

    @property
    def duration(self) -> float:
        """Return the effect's."""
        return self.effect.duration

    def palette(self, state: "LightState") -> Palette | None:
        """Return the chosen palette, or else the effect's own. None is the light's colour."""
        chosen = state.own_palettes.get(state.palette) or PALETTES.get(state.palette)
        return chosen or PALETTES.get(self.effect.palette or "")

    def painter(self, shape: Shape) -> Painter:
        """Draw the effect, and check what it gives."""
        draw, duration = self.effect.draw, self.duration
        seen, palette = None, None

        def paint(time: float, state: "LightState") -> tuple[Shaded, float]:
            nonlocal seen, palette
            if state is not seen:
                seen, palette = state, self.palette(state)
            is_over = time >= duration
            place, level = draw(shape, duration if is_over else time, state.intensity / 100)
            shaded = Shaded(_checked(place, shape), _within_range(_checked(level, shape)), palette)
            return shaded, FOR_EVER if is_over else 0.0

        return paint

    def reel(self, shape: Shape, times: Sequence[float], state: "LightState") -> Shaded | None:
        """Give the times to an effect that takes them all."""
        if not (shape.is_line and self.effect.takes_times):
            return None
        column: Any = np.array(times)[:, None]
        place, level = self.effect.draw(shape, column, state.intensity / 100)
        return Shaded(place, _within_range(level), self.palette(state))

    def look(self, state: "LightState") -> object:
        """Return the intensity and the palette."""
        return state.intensity, self.palette(state)

    def shows_color(self, state: "LightState") -> bool:
        """Tell whether it has no palette."""
        return self.palette(state) is None

    def is_dark(self, state: "LightState") -> bool:
        """Tell whether it draws in the light's colour, and that is black."""
        return self.shows_color(state) and not any(state.color.values)

    def last_color(self, state: "LightState") -> Color | None:
        """Return the colour that an effect that runs once ends on, or None for darkness."""
        place, level = map(np.mean, self.effect.draw(Shape(1), self.duration, 0.0))
        if not level:
            return None
        if (palette := self.palette(state)) is None:
            return state.color
        rgb = palette.table()[int(place * STEPS) % (2 * STEPS)]
        return Color(tuple(round(255 * float(value * level)) for value in rgb))

    def ending(self, state: "LightState") -> dict[str, Any]:
        """Stay on the last colour, or switch off."""
        color = self.last_color(state)
        return {"effect": NO_EFFECT} | ({"color": color} if color else {"on": False})


@cache
def built_in(key: str) -> EffectPicture:
    """Return the one picture of an effect."""
    return EffectPicture(key)


def _checked(values: Values | float, shape: Shape) -> Values | float:
    if not isinstance(values, np.ndarray) or not values.ndim:
        int(values)  # Raises for what is not a finite number.
        return float(values)
    if values.dtype is _FLOAT and values.shape == shape.x.shape:
        return values
    return values.astype(_FLOAT).reshape(shape.size)


def _within_range(level: Values | float) -> Values | float:
    # Above 1 the bytes would wrap round. fmax also turns NaN into 0.
    if isinstance(level, np.ndarray):
        limited: Values = np.fmin(np.fmax(level, _ZERO), _ONE)
        return limited
    return 0.0 if level < 0 else 1.0 if level > 1 else level
