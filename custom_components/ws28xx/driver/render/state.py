"""What a light is set to."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Final

from .color import RGB, Color
from .effects import EFFECTS
from .palettes import Palette
from .pictures.base import NO_EFFECT as NO_EFFECT, PAINTED as PAINTED, Picture
from .pictures.effect import built_in
from .pictures.painting import Painting
from .pictures.solid import SOLID
from .transition import FADE

# As a palette: each effect's own.
AUTO: Final = "auto"


@dataclass(frozen=True, slots=True, kw_only=True)
class LightState:
    """Everything but the time that decides what a light shows. Off keeps the rest."""

    on: bool = False
    brightness: int = 255
    color: Color = field(default_factory=lambda: Color.white(RGB))
    # The name of the picture: NO_EFFECT, a key of EFFECTS, or that of one of those below.
    effect: str = NO_EFFECT
    speed: int = 50
    intensity: int = 50
    palette: str = AUTO
    transition_style: str = FADE
    # The colours that the user has given lately, by name, with the latest last.
    own_palettes: Mapping[str, Palette] = field(default_factory=dict)
    # The latest picture of each kind, so that a scene can bring it back. The painting has a
    # field of its own, since that one is released.
    painting: Painting | None = None
    latest: Mapping[str, Picture] = field(default_factory=dict)
    # What the user has saved under a name.
    patterns: Mapping[str, Picture] = field(default_factory=dict)

    def picture_named(self, name: str) -> Picture | None:
        """Return a picture. A saved one wins over a built-in effect that came later."""
        if name == PAINTED:
            return self.painting
        if own := self.patterns.get(name) or self.latest.get(name):
            return own
        return built_in(name) if name in EFFECTS else SOLID if name == NO_EFFECT else None

    @property
    def picture(self) -> Picture:
        """Return what the light shows when it is on."""
        return self.picture_named(self.effect) or SOLID

    def showing(self, picture: Picture) -> dict[str, Any]:
        """Return the fields that make a picture the latest of its kind, and show it."""
        if isinstance(picture, Painting):
            return {"effect": PAINTED, "painting": picture}
        name = picture.name
        # An earlier release let users save a pattern under any such name.
        while name in self.patterns:
            name += "*"
        return {"effect": name, "latest": {**self.latest, name: picture}}

    @property
    def shown_painting(self) -> Painting | None:
        """Return the painting that `effect` names."""
        return picture if isinstance(picture := self.picture, Painting) else None

    @property
    def running_effect(self) -> str | None:
        """Return the built-in effect that is drawn, on its own or under a painting."""
        if painting := self.shown_painting:
            return painting.effect
        return self.effect if self.effect in EFFECTS and self.effect not in self.patterns else None

    @property
    def effect_palette(self) -> Palette | None:
        """Return the running effect's palette. None stands for the light's colour."""
        return built_in(key).palette(self) if (key := self.running_effect) else None

    @property
    def shows_color(self) -> bool:
        """Tell whether the light's colour is part of the picture."""
        key = self.running_effect
        return (built_in(key) if key else self.picture).shows_color(self)

    @property
    def pace(self) -> float:
        """Return how fast effect time runs: 1 at speed 50, a tenth at 0, tenfold at 100."""
        return float(10 ** ((self.speed - 50) / 50))
