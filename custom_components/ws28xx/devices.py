"""One device for the bridge, and one for each strip and segment."""

from collections.abc import Mapping

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import device_registry as dr, entity_registry as er

from .const import CONF_STRIPS, DOMAIN, SEGMENT, unique_id_of
from .driver.config import Setup
from .settings import CONF_DELETED_STRIPS, read_info


@callback
def async_update_devices(hass: HomeAssistant, entry: ConfigEntry, setup: Setup) -> None:
    """Make the registry match the entry. Ids are the entry's, so a board can be replaced."""
    registry = dr.async_get(hass)
    info = read_info(entry)
    bridge = registry.async_get_or_create(
        config_entry_id=entry.entry_id,
        identifiers={(DOMAIN, entry.entry_id)},
        name=entry.title,
        model=info.model if info else None,
        sw_version=info.firmware if info else None,
        serial_number=entry.unique_id,
    )
    for key, subentry in entry.subentries.items():
        strip = setup.strips.get(key)
        kind = "Segment" if subentry.subentry_type == SEGMENT else "Strip"
        registry.async_get_or_create(
            config_entry_id=entry.entry_id,
            config_subentry_id=key,
            identifiers={(DOMAIN, key)},
            name=subentry.title,
            model=f"{strip.chip.name}, {strip.pixels} pixels" if strip else kind,
            via_device_id=bridge.id,
        )


@callback
def async_note_deleted_strips(
    hass: HomeAssistant, entry: ConfigEntry, names_before: Mapping[str, str]
) -> None:
    """Keep a deleted strip's name with its segments, for as long as they miss it."""
    for segment in list(entry.subentries.values()):
        known = segment.data.get(CONF_DELETED_STRIPS, {})
        deleted = {
            key: name
            for key in segment.data.get(CONF_STRIPS, ())
            if key not in entry.subentries
            and (name := known.get(key) or names_before.get(key) or _last_entity_id(hass, key))
        }
        if deleted != known:
            data = {**segment.data, CONF_DELETED_STRIPS: deleted}
            hass.config_entries.async_update_subentry(entry, segment, data=data)


def _last_entity_id(hass: HomeAssistant, key: str) -> str | None:
    """Return all that is left of a strip that was deleted while its bridge was not running."""
    light = er.async_get(hass).deleted_entities.get(
        (Platform.LIGHT, DOMAIN, unique_id_of(key, "light"))
    )
    return light.entity_id if light else None
