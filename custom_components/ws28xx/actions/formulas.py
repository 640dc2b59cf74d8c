"""The action that saves an effect of the user's own."""

from typing import Final

from homeassistant.helpers import config_validation as cv
import voluptuous as vol

from ..driver.render.light import EFFECT_CROSSFADE, Light
from ..driver.render.names import match, name_to_save
from ..driver.render.palettes import PALETTES
from ..driver.render.pictures.formula import Formula
from ..driver.render.state import AUTO
from ..driver.render.transition import Transition
from .base import Action


def _save_effect(
    light: Light, name: str, level: str = "", place: str = "", palette: str = AUTO
) -> None:
    """Switch nothing. If the light is showing an effect of that name, it fades to the new one."""
    palette = match(palette, [AUTO, *PALETTES]) or palette
    formula = Formula.read(level, place, None if palette == AUTO else palette)
    patterns = {**light.state.patterns, name_to_save(light.state, name): formula}
    light.move(Transition(EFFECT_CROSSFADE), patterns=patterns)


ACTIONS: Final = {
    "save_effect": Action(
        _save_effect,
        {
            vol.Required("name"): cv.string,
            vol.Optional("level"): cv.string,
            vol.Optional("place"): cv.string,
            vol.Optional("palette"): cv.string,
        },
    ),
}
