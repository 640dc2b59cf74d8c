"""The base of the entities that a light has only while it has a stream."""

from collections.abc import Callable

from homeassistant.core import callback
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.entity import EntityDescription
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .entity import BridgeEntity
from .hub import Hub, Ws28xxConfigEntry


class StreamEntity(BridgeEntity):
    """An entity of a light's stream."""

    def __init__(self, hub: Hub, key: str, description: EntityDescription) -> None:
        """Take hold of the stream."""
        super().__init__(hub, key, description)
        self.stream = hub.streams.of_light[key]

    @property
    def own_signal(self) -> str:
        """Return the signal that announces a stream's start or end."""
        return self.hub.streams.signal


@callback
def async_add_for_streams(
    entry: Ws28xxConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
    make_entity: Callable[[Hub, str], StreamEntity],
) -> None:
    """Add an entity for each stream, now and whenever one is set up."""
    hub = entry.runtime_data
    added: set[str] = set()

    @callback
    def add_new() -> None:
        added.intersection_update(hub.streams.of_light)
        for key in hub.streams.of_light.keys() - added:
            added.add(key)
            async_add_entities([make_entity(hub, key)], config_subentry_id=key)

    add_new()
    entry.async_on_unload(async_dispatcher_connect(hub.hass, hub.signal, add_new))
