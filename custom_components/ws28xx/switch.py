"""Whether a light shows its stream."""

from typing import Any, Final

from homeassistant.components.switch import SwitchEntity, SwitchEntityDescription
from homeassistant.const import STATE_OFF
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.helpers.restore_state import RestoreEntity

from .hub import Ws28xxConfigEntry
from .stream_entity import StreamEntity, async_add_for_streams
from .streams import SWITCH_KEY

PARALLEL_UPDATES = 0

DESCRIPTION: Final = SwitchEntityDescription(key=SWITCH_KEY, translation_key=SWITCH_KEY)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: Ws28xxConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the switches."""
    async_add_for_streams(
        entry, async_add_entities, lambda hub, key: StreamSwitch(hub, key, DESCRIPTION)
    )


class StreamSwitch(StreamEntity, SwitchEntity, RestoreEntity):
    """On unless the user has turned it off."""

    @property
    def available(self) -> bool:
        """Return True: the choice needs no bridge, and must be stored while that is away."""
        return True

    @property
    def is_on(self) -> bool | None:
        """Return whether the stream may be shown."""
        return self.stream.is_allowed

    async def async_added_to_hass(self) -> None:
        """Restore the choice."""
        await super().async_added_to_hass()
        if self.stream.is_allowed is None:
            last = await self.async_get_last_state()
            self.stream.allow(last is None or last.state != STATE_OFF)

    async def async_will_remove_from_hass(self) -> None:
        """Leave no stream blocked by a switch that nobody can reach."""
        if self.registry_entry and self.registry_entry.disabled:
            self.stream.allow(True)

    async def async_turn_on(self, **kwargs: Any) -> None:
        """Show the stream."""
        self.stream.allow(True)
        self.async_write_ha_state()

    async def async_turn_off(self, **kwargs: Any) -> None:
        """Show the light's own picture."""
        self.stream.allow(False)
        self.async_write_ha_state()
