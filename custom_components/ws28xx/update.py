"""The firmware of our own bridges."""

from typing import Any, Final

from homeassistant.components.update import (
    UpdateDeviceClass,
    UpdateEntity,
    UpdateEntityDescription,
    UpdateEntityFeature,
)
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import DOMAIN
from .driver.errors import LinkError
from .driver.link.open_serialx import open_serialx
from .driver.link.update import SHIPPED_VERSION, update_firmware
from .entity import BridgeEntity
from .hub import FIRST_CONTACT_SECONDS, Hub, Ws28xxConfigEntry
from .settings import is_native, read_info
from .web import FIRMWARE_FILES, FIRMWARE_FOLDER, async_firmware_links

PARALLEL_UPDATES = 1

DESCRIPTION: Final = UpdateEntityDescription(
    key="firmware",
    device_class=UpdateDeviceClass.FIRMWARE,
    entity_category=EntityCategory.CONFIG,
)

_OVER_THE_LINK: Final = """\
The lights stand still for some seconds, and a relay on the bridge opens for a moment. \
If the power fails meanwhile, the bridge starts its old firmware or the new one."""
_BY_HAND: Final = """\
This bridge cannot be updated from here. It keeps working as it is, or you can update it by hand:

1. Download {link}.
2. {steps}
3. Connect the bridge as before. Its strips and settings stay."""
_UF2_STEPS: Final = """\
Hold the board's BOOTSEL button while you plug it into a computer, and copy the file to the drive \
that appears."""
_ESP32_STEPS: Final = """\
Plug the board into a computer, and run `pip install mpremote` and \
`mpremote cp ws28xx-esp32.py :main.py + reset`."""


async def async_setup_entry(
    hass: HomeAssistant,
    entry: Ws28xxConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the entity, if a firmware file for the board ships."""
    if is_native(entry) and (info := read_info(entry)):
        # One file serves the ESP32-S3 and its kin.
        board = info.model.lower().partition("-")[0]
        if board in FIRMWARE_FILES:
            async_add_entities([FirmwareUpdate(entry.runtime_data, board)])


class FirmwareUpdate(BridgeEntity, UpdateEntity):
    """Offers the firmware that ships with the integration."""

    _attr_latest_version = SHIPPED_VERSION

    def __init__(self, hub: Hub, board: str) -> None:
        """Take the key of the board's firmware file."""
        super().__init__(hub, hub.entry.entry_id, DESCRIPTION)
        self._board = board

    @property
    def installed_version(self) -> str | None:
        """Return what the bridge last said."""
        info = read_info(self.hub.entry)
        return info.firmware if info else None

    @property
    def supported_features(self) -> UpdateEntityFeature:
        """Offer to install only where the firmware can."""
        features = UpdateEntityFeature.RELEASE_NOTES
        if (info := read_info(self.hub.entry)) and info.can_install:
            features |= UpdateEntityFeature.INSTALL | UpdateEntityFeature.PROGRESS
        return features

    async def async_release_notes(self) -> str:
        """Say what installing does, or how to do it by hand."""
        if UpdateEntityFeature.INSTALL in self.supported_features:
            return _OVER_THE_LINK
        link = (await async_firmware_links(self.hass))[self._board]
        steps = _ESP32_STEPS if self._board == "esp32" else _UF2_STEPS
        return _BY_HAND.format(link=link, steps=steps)

    async def async_install(self, version: str | None, backup: bool, **kwargs: Any) -> None:
        """Borrow the port, send the file, and wait for the lights to be back."""
        link, path = self.hub.link, FIRMWARE_FOLDER / FIRMWARE_FILES[self._board]
        self._attr_update_percentage = None
        self._show_progress(0)
        try:
            async with self.hub.port_released():
                await update_firmware(
                    open_serialx, link.session.settings, path, link.is_expected, self._show_progress
                )
        except LinkError as error:
            raise HomeAssistantError(
                translation_domain=DOMAIN,
                translation_key=error.key,
                translation_placeholders=error.details,
            ) from error
        await link.flush(FIRST_CONTACT_SECONDS)

    def _show_progress(self, share: float) -> None:
        # In steps, since each is a change of state. The rest is the restart.
        if (percentage := int(share * 18) * 5) != self._attr_update_percentage:
            self._attr_in_progress, self._attr_update_percentage = True, percentage
            self.async_write_ha_state()
