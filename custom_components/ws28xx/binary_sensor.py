"""Whether a current limit is dimming a strip, and whether a stream is coming in."""

from typing import Final

from homeassistant.components.binary_sensor import (
    BinarySensorEntity,
    BinarySensorEntityDescription,
)
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import STRIP
from .entity import BridgeEntity, async_add_for_subentries
from .hub import Ws28xxConfigEntry
from .stream_entity import StreamEntity, async_add_for_streams
from .streams import SENSOR_KEY

PARALLEL_UPDATES = 0

LIMITING: Final = BinarySensorEntityDescription(
    key="limiting", translation_key="limiting", entity_category=EntityCategory.DIAGNOSTIC
)
RECEIVING: Final = BinarySensorEntityDescription(key=SENSOR_KEY, translation_key=SENSOR_KEY)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: Ws28xxConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the binary sensors."""
    async_add_for_subentries(
        entry,
        async_add_entities,
        lambda hub, key: [LimitingSensor(hub, key, LIMITING)],
        (STRIP,),
    )
    async_add_for_streams(
        entry, async_add_entities, lambda hub, key: ReceivingSensor(hub, key, RECEIVING)
    )


class LimitingSensor(BridgeEntity, BinarySensorEntity):
    """On under the strip's own limit, and under the bridge's."""

    @property
    def is_on(self) -> bool | None:
        """Return whether the limit is cutting in."""
        reading = self.hub.monitor.readings.get(self.key)
        return reading.is_limiting if reading else None


class ReceivingSensor(StreamEntity, BinarySensorEntity):
    """On while an allowed sender sends pixels for the light, whether or not they are shown."""

    @property
    def available(self) -> bool:
        """Return whether the port is open."""
        return self.stream.receiver is not None

    @property
    def is_on(self) -> bool:
        """Return whether a stream is coming in."""
        return self.stream.receiver is not None and self.stream.receiver.is_receiving
