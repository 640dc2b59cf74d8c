"""The action that shows an image."""

import asyncio
from typing import Any, Final

from homeassistant.core import ServiceCall
from homeassistant.helpers import config_validation as cv
from homeassistant.util.hass_dict import HassKey
import voluptuous as vol

from ..const import DOMAIN
from ..driver.errors import InputError
from ..driver.render.light import Light
from ..driver.render.pictures.image import Frames
from ..images.decoding import decode
from ..images.scaling import CONTAIN, FITS
from ..images.sources import SOURCES
from .base import Action, Fields, any_of
from .choices import one_of
from .updating import show_or_update

# Images are decoded one at a time, since a large one takes much memory.
_DECODING: Final = HassKey[asyncio.Lock](f"{DOMAIN}_decoding")


async def _async_load(call: ServiceCall, light: Light, fields: Fields) -> Fields:
    # The editor leaves a field behind that was ticked and not filled in.
    given = [(name, value) for name in SOURCES if (value := fields.pop(name, None))]
    if len(given) != 1:
        raise InputError("one_source", "Give one of media, path and source")
    hass, (name, value) = call.hass, given[0]
    data = await SOURCES[name](call, value)
    async with hass.data.setdefault(_DECODING, asyncio.Lock()):
        fit = fields.pop("fit", CONTAIN)
        return fields | {"image": await hass.async_add_executor_job(decode, data, light.shape, fit)}


def _show_image(light: Light, image: Frames, **how: Any) -> None:
    show_or_update(light, image.after, **how)


ACTIONS: Final = {
    "show_image": Action(
        _show_image,
        {
            **any_of("media", "fit", "duration", "transition"),
            vol.Optional("path"): vol.Any(None, cv.string),
            vol.Optional("source"): vol.Any("", None, cv.entity_id),
            vol.Optional("save_as"): cv.string,
        },
        {"fit": one_of("fit", FITS)},
        _async_load,
    ),
}
