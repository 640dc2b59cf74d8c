"""The base entities, and how platforms follow strips and segments that come later."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import count

from homeassistant.core import Context, callback
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers.device_registry import DeviceInfo
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.entity import Entity, EntityDescription
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import DOMAIN, SEGMENT, STRIP, unique_id_of
from .driver.errors import InputError
from .driver.render.light import Light
from .hub import Hub, Ws28xxConfigEntry


@contextmanager
def translated_errors() -> Iterator[None]:
    """Turn the driver's errors about input into Home Assistant's."""
    try:
        yield
    except InputError as error:
        raise ServiceValidationError(
            translation_domain=DOMAIN,
            translation_key=error.key,
            translation_placeholders=error.details,
        ) from error


class BridgeEntity(Entity):
    """An entity of the bridge, or of the strip or segment `key`."""

    _attr_has_entity_name = True
    _attr_should_poll = False

    def __init__(self, hub: Hub, key: str, description: EntityDescription) -> None:
        """Attach the entity to its device."""
        self.hub, self.key = hub, key
        self.entity_description = description
        self._attr_unique_id = unique_id_of(key, description.key)
        self._attr_device_info = DeviceInfo(identifiers={(DOMAIN, key)})

    @property
    def available(self) -> bool:
        """Return whether frames reach the pixels."""
        return self.hub.link.connected and self.key not in self.hub.engine.broken

    @property
    def own_signal(self) -> str:
        """Return the signal that announces a new value."""
        return self.hub.measured_signal

    async def async_added_to_hass(self) -> None:
        """Follow the hub."""
        for signal in (self.hub.signal, self.own_signal):
            self.async_on_remove(
                async_dispatcher_connect(self.hass, signal, self.async_write_ha_state)
            )


class ControlEntity(BridgeEntity):
    """An entity that controls a strip or a segment."""

    def __init__(self, hub: Hub, key: str, description: EntityDescription) -> None:
        """Take hold of the light."""
        super().__init__(hub, key, description)
        self.light = hub.engine.lights[key]
        # Calls are numbered as they come, so that a slow one cannot undo a later one.
        self.turns, self.last_switched = count(), -1

    @property
    def own_signal(self) -> str:
        """Return the signal that announces a new state."""
        return f"{self.hub.signal}_{self.key}"

    @contextmanager
    def command(self, context: Context | None = None) -> Iterator[Light]:
        """Change the light for a caller, who by default is that of the present action."""
        light, context = self.light, context or self._context
        before = light.state
        light.catch_up()
        light.is_in_hand = context is not None and context.user_id is not None
        try:
            with translated_errors():
                yield light
        finally:
            light.is_in_hand = False
            if light.state is not before:
                self.hub.async_light_changed(self.key)


@callback
def async_add_for_subentries(
    entry: Ws28xxConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
    make_entities: Callable[[Hub, str], Iterable[Entity]],
    kinds: tuple[str, ...] = (STRIP, SEGMENT),
) -> None:
    """Add entities for each subentry, now and whenever one is added."""
    hub = entry.runtime_data
    added: set[str] = set()

    @callback
    def add_new() -> None:
        for key, subentry in entry.subentries.items():
            if subentry.subentry_type in kinds and key in hub.engine.lights and key not in added:
                added.add(key)
                async_add_entities(make_entities(hub, key), config_subentry_id=key)

    add_new()
    entry.async_on_unload(async_dispatcher_connect(hub.hass, hub.signal, add_new))
