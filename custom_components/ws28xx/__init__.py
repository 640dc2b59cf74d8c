"""Addressable LED strips, over a serial bridge."""

from time import monotonic
from typing import Final

from homeassistant.const import CONF_DEVICE, Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.typing import ConfigType

from .const import DOMAIN
from .driver.engine import Engine
from .hub import FIRST_CONTACT_SECONDS, Hub, Ws28xxConfigEntry, make_link
from .issues import async_clear_issues
from .ports import async_entry_on_port, async_other_user
from .services import async_setup_services
from .settings import async_read_maps, read_setup
from .storage import StateStore
from .web import async_setup_card
from .websocket import async_setup_websocket

CONFIG_SCHEMA = cv.config_entry_only_config_schema(DOMAIN)

PLATFORMS: Final = [
    Platform.BINARY_SENSOR,
    Platform.BUTTON,
    Platform.LIGHT,
    Platform.NUMBER,
    Platform.SELECT,
    Platform.SENSOR,
    Platform.SWITCH,
    Platform.UPDATE,
]


async def async_setup(hass: HomeAssistant, config: ConfigType) -> bool:
    """Register the actions and the card."""
    async_setup_services(hass)
    async_setup_websocket(hass)
    await async_setup_card(hass)
    return True


async def async_migrate_entry(hass: HomeAssistant, entry: Ws28xxConfigEntry) -> bool:
    """Take an entry of 1.1 as it is: 1.2 only adds keys, each with a default."""
    if (entry.version, entry.minor_version) == (1, 1):
        hass.config_entries.async_update_entry(entry, minor_version=2)
    return entry.version == 1


async def async_setup_entry(hass: HomeAssistant, entry: Ws28xxConfigEntry) -> bool:
    """Start a bridge."""
    entry.runtime_data = Hub(hass, entry)
    await entry.runtime_data.async_start()
    await hass.config_entries.async_forward_entry_setups(entry, PLATFORMS)
    return True


async def async_unload_entry(hass: HomeAssistant, entry: Ws28xxConfigEntry) -> bool:
    """Stop a bridge."""
    if unloaded := await hass.config_entries.async_unload_platforms(entry, PLATFORMS):
        await entry.runtime_data.async_stop()
    return unloaded


async def async_remove_entry(hass: HomeAssistant, entry: Ws28xxConfigEntry) -> None:
    """Leave nothing behind, and no strip lit that nobody can switch off."""
    async_clear_issues(hass, entry)
    engine = Engine(monotonic)
    await StateStore(hass, entry, engine).async_remove()
    # The port of a bridge that was disabled may have gone to something else since.
    device = entry.data[CONF_DEVICE]
    is_free = not await async_entry_on_port(hass, device) and not await async_other_user(
        hass, device
    )
    if entry.subentries and is_free:
        await async_read_maps(hass, entry)
        engine.configure(read_setup(entry))
        link = make_link(hass, entry, engine)
        async with link.running():
            await link.first_outcome(FIRST_CONTACT_SECONDS)
