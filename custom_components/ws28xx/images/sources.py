"""Gets an image's bytes from a file or an entity. It never fetches a URL."""

from collections.abc import Mapping
from pathlib import Path
import re
from typing import Any, Final

from homeassistant.auth.permissions.const import POLICY_READ
from homeassistant.components import image, media_player, media_source
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, ServiceCall, split_entity_id
from homeassistant.exceptions import HomeAssistantError, Unauthorized, UnknownUser

from ..driver.errors import InputError
from ..driver.parsing import quoted

MOST_MEGABYTES: Final = 50
_MOST_BYTES: Final = MOST_MEGABYTES * 1_000_000
_DOMAINS: Final = (Platform.CAMERA, Platform.IMAGE, Platform.MEDIA_PLAYER)
_ENTITY_AS_MEDIA: Final = re.compile(r"media-source://(camera|image)/(\1\.\w+)")


def _within_limit(data: bytes) -> bytes:
    if len(data) > _MOST_BYTES:
        raise InputError("too_many_bytes", "The image is over {most} MB", most=MOST_MEGABYTES)
    return data


def _not_local(value: object) -> InputError:
    return InputError(
        "not_local", "{value} is not a local file, an image or a camera", value=quoted(value)
    )


def _read_file(path: Path) -> bytes:
    try:
        # Opening a pipe or a device could hang.
        if path.is_file():
            with path.open("rb") as file:
                return _within_limit(file.read(_MOST_BYTES + 1))
    except OSError:
        pass
    raise InputError("no_file", "There is no file {path} that can be read", path=str(path)[-200:])


def _read_if_allowed(hass: HomeAssistant, path: str) -> bytes:
    try:
        is_allowed = hass.config.is_allowed_path(path)
    except OSError, ValueError:
        is_allowed = False
    if not is_allowed:
        raise InputError("path_not_allowed", "{path} is not in an allowed folder", path=path[-200:])
    return _read_file(Path(path))


async def _async_from_path(call: ServiceCall, path: str) -> bytes:
    if "://" in path:
        raise _not_local(path)
    hass = call.hass
    return await hass.async_add_executor_job(_read_if_allowed, hass, hass.config.path(path.strip()))


async def _async_check_access(call: ServiceCall, entity_id: str) -> None:
    if call.context.user_id is None:
        return
    if (user := await call.hass.auth.async_get_user(call.context.user_id)) is None:
        raise UnknownUser(context=call.context)
    if not user.permissions.check_entity(entity_id, POLICY_READ):
        raise Unauthorized(context=call.context, entity_id=entity_id, permission=POLICY_READ)


async def _async_ask_entity(hass: HomeAssistant, entity_id: str) -> bytes | None:
    if (domain := split_entity_id(entity_id)[0]) == Platform.CAMERA:
        # Its requirements are installed only where a camera is set up, and then it is loaded.
        from homeassistant.components import camera

        return (await camera.async_get_image(hass, entity_id)).content
    if domain == Platform.IMAGE:
        return (await image.async_get_image(hass, entity_id)).content
    player = hass.data[media_player.DATA_COMPONENT].get_entity(entity_id)
    return (await player.async_get_media_image())[0] if player else None


async def _async_from_entity(call: ServiceCall, entity_id: str) -> bytes:
    await _async_check_access(call, entity_id)
    hass, domain = call.hass, entity_id.partition(".")[0]
    if (
        domain not in _DOMAINS
        or domain not in hass.config.components
        or not hass.states.get(entity_id)
    ):
        raise InputError(
            "bad_source", "{entity} is not an image, a camera or a media player", entity=entity_id
        )
    missing = InputError("no_image", "{entity} has no image now", entity=entity_id)
    try:
        data = await _async_ask_entity(hass, entity_id)
    except HomeAssistantError as error:
        raise missing from error
    if not data:
        raise missing
    return _within_limit(data)


async def _async_from_media(call: ServiceCall, media: Any) -> bytes:
    name = str(media.get("media_content_id") if isinstance(media, Mapping) else media).strip()
    if entity := _ENTITY_AS_MEDIA.fullmatch(name):
        return await _async_from_entity(call, entity[2])
    try:
        path = (await media_source.async_resolve_media(call.hass, name, None)).path
    except media_source.Unresolvable as error:
        raise _not_local(name) from error
    if path is None:
        raise _not_local(name)
    return await call.hass.async_add_executor_job(_read_file, path)


SOURCES: Final = {
    "media": _async_from_media,
    "path": _async_from_path,
    "source": _async_from_entity,
}
