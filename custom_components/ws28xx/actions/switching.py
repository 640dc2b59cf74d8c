"""Actions that switch a light on or off in their own way."""

from typing import Final

from homeassistant.helpers import config_validation as cv
import voluptuous as vol

from ..driver.parsing import parse_count
from ..driver.render import commands
from .base import Action, any_of

MOST_STEPS: Final = 1000
_WIPE: Final = {vol.Optional("style"): cv.string, **any_of("steps", "transition")}
_STEPS: Final = {"steps": lambda value: parse_count(value, "steps", 1, MOST_STEPS)}

ACTIONS: Final = {
    "start_effect": Action(
        commands.start_effect,
        {
            vol.Required("effect"): cv.string,
            vol.Optional("palette"): cv.string,
            **any_of("speed", "intensity", "colors", "brightness", "transition"),
        },
    ),
    "wipe_on": Action(commands.wipe_on, {**_WIPE, **any_of("brightness")}, _STEPS),
    "wipe_off": Action(commands.wipe_off, {**_WIPE}, _STEPS),
}
