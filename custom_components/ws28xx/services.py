"""Registers the actions, and runs them on our lights, also inside groups."""

from functools import partial
from typing import Any, Final

from homeassistant.const import ATTR_ENTITY_ID, ENTITY_MATCH_ALL, Platform
from homeassistant.core import HomeAssistant, ServiceCall, callback
from homeassistant.helpers import config_validation as cv, entity_registry as er, service, target
import voluptuous as vol

from .actions import alerts, formulas, image, painting, playlist, switching, text
from .actions.base import Action
from .const import DOMAIN
from .entity import ControlEntity, translated_errors

ACTIONS: Final = {
    name: action
    for group in (alerts, formulas, image, painting, playlist, switching, text)
    for name, action in group.ACTIONS.items()
}
# A call with a longer list or text is read in a thread.
_QUICKLY_READ: Final = 500


def _members(hass: HomeAssistant, entity_id: str) -> list[str]:
    state = hass.states.get(entity_id)
    is_group = state is not None and state.domain in (Platform.LIGHT, "group")
    members = state.attributes.get(ATTR_ENTITY_ID) if state and is_group else None
    return list(members) if isinstance(members, list | tuple | set) else []


def _with_groups_opened(hass: HomeAssistant, data: dict[str, Any]) -> dict[str, Any]:
    """Put our lights in place of the groups that hold them, and pass over other members."""
    if data.get(ATTR_ENTITY_ID) == ENTITY_MATCH_ALL:
        return data
    chosen = target.async_extract_referenced_entity_ids(hass, target.TargetSelection(data), False)
    groups = {
        one for one in chosen.referenced | chosen.indirectly_referenced if _members(hass, one)
    }
    if not groups:
        return data
    found, waiting = set[str](), list(groups)
    while waiting:
        new = set(_members(hass, waiting.pop())) - found
        found |= new
        waiting += new
    entries = filter(None, map(er.async_get(hass).async_get, found))
    ours = {one.entity_id for one in entries if (one.platform, one.domain) == (DOMAIN, "light")}
    return data | {ATTR_ENTITY_ID: sorted(chosen.referenced - groups | ours)}


async def _async_run(action: Action, entity: ControlEntity, call: ServiceCall) -> None:
    turn = next(entity.turns)
    sized = (value for value in call.data.values() if isinstance(value, str | list | tuple))
    with translated_errors():
        if max(map(len, sized), default=0) > _QUICKLY_READ:
            fields = await call.hass.async_add_executor_job(action.read, call.data)
        else:
            fields = action.read(call.data)
        if action.prepare:
            fields = await action.prepare(call, entity.light, fields)
    # What only lies on top for a while undoes nothing, and what is to be saved must not be lost.
    is_overtaken = entity.last_switched > turn and not {"duration", "save_as"} & fields.keys()
    if is_overtaken or not entity.enabled:
        return
    with entity.command(call.context) as light:
        before = light.state
        action.run(light, **fields)
        if (before.on, before.picture) != (light.state.on, light.state.picture):
            entity.last_switched = max(turn, entity.last_switched)


@callback
def async_setup_services(hass: HomeAssistant) -> None:
    """Register the actions."""
    for name, action in ACTIONS.items():
        schema = cv.make_entity_service_schema(action.schema)
        service.async_register_platform_entity_service(
            hass,
            DOMAIN,
            name,
            entity_domain=Platform.LIGHT,
            schema=vol.All(schema, partial(_with_groups_opened, hass)),
            func=partial(_async_run, action),
        )
