"""Actions that signal on top of a light."""

from typing import Final

from homeassistant.helpers import config_validation as cv
import voluptuous as vol

from ..driver.render import commands
from ..driver.render.light import Light
from .base import Action, any_of

ACTIONS: Final = {
    "alert": Action(
        commands.alert,
        {
            vol.Optional("style"): cv.string,
            vol.Optional("keep"): cv.boolean,
            **any_of("color", "duration", "brightness"),
        },
    ),
    "end_alert": Action(Light.end_alerts, {}),
}
