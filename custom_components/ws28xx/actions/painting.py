"""Actions that paint pixels."""

from typing import Any, Final

from homeassistant.core import ServiceCall
from homeassistant.helpers import config_validation as cv
import voluptuous as vol

from ..colors import parse_colors
from ..driver.parsing import parse_chosen_pixels
from ..driver.render import commands
from ..driver.render.color import ColorList
from ..driver.render.light import Light
from .base import Action, Fields, any_of, percent

# A longer list or text of pixels is read in a thread.
_QUICKLY_READ: Final = 1000


def _empty_if_none(value: Any) -> Any:
    # A template that chose nothing must not mean every pixel.
    return [] if value is None else value


def _colors_if_any(value: Any) -> Any:
    # A template that chose no pixels has no colours for them either.
    return () if value in ([], "") else ColorList(parse_colors(value))


async def _read_many_pixels(call: ServiceCall, light: Light, fields: Fields) -> Fields:
    pixels = fields.get("pixels")
    if isinstance(pixels, str | list | tuple) and len(pixels) > _QUICKLY_READ:
        pixels = await call.hass.async_add_executor_job(parse_chosen_pixels, pixels, light.size)
        return fields | {"pixels": pixels}
    return fields


ACTIONS: Final = {
    "set_pixels": Action(
        commands.set_pixels,
        {
            **any_of("pixels", "area", "color", "colors", "transition"),
            vol.Optional("clear"): cv.boolean,
            vol.Optional("save_as"): cv.string,
        },
        {"pixels": _empty_if_none, "area": _empty_if_none, "colors": _colors_if_any},
        _read_many_pixels,
    ),
    "delete_pattern": Action(commands.delete_pattern, {vol.Required("name"): cv.string}),
    "show_level": Action(
        commands.show_level,
        {vol.Required("level"): cv.match_all, **any_of("color", "colors", "transition")},
        {"level": percent("level")},
    ),
}
