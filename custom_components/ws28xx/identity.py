"""Tells which entry a board belongs to, also where two boards report the same id."""

from itertools import chain, count
from typing import Final

from homeassistant.config_entries import SOURCE_IGNORE, ConfigEntry
from homeassistant.const import CONF_DEVICE
from homeassistant.core import HomeAssistant, callback

from .const import CONF_INFO, DOMAIN
from .driver.link.session import BridgeInfo

# The entry of the second board with the id `abc` has the unique id `abc#2`.
_TWIN_MARK: Final = "#"


def may_be_board_of(entry: ConfigEntry, board_id: str | None, long_id: str | None = None) -> bool:
    """Tell whether the ids suit an entry. Only newer firmware reports a long one."""
    if entry.unique_id is None or entry.unique_id.partition(_TWIN_MARK)[0] != board_id:
        return False
    stored = entry.data.get(CONF_INFO, {}).get("long_id")
    return None in (stored, long_id) or stored == long_id


def is_expected(hass: HomeAssistant, entry: ConfigEntry, info: BridgeInfo) -> bool:
    """Tell whether a board may get an entry's frames."""
    entries = hass.config_entries.async_entries(DOMAIN, include_ignore=False)
    # Only twins need the long id, and on a flash chip that has none it might be noise.
    has_twin = sum(may_be_board_of(one, info.unique_id) for one in entries) > 1
    long_id = info.long_id if has_twin else None
    return entry.unique_id is None or may_be_board_of(entry, info.unique_id, long_id)


def is_connected(entry: ConfigEntry) -> bool:
    """Tell whether an entry has its board."""
    return hasattr(entry, "runtime_data") and bool(entry.runtime_data.link.connected)


@callback
def async_missing_entries(
    hass: HomeAssistant, board_id: str | None, long_id: str | None = None
) -> list[ConfigEntry]:
    """Return the entries whose board this may be. One that is connected has another."""
    return [
        entry
        for entry in hass.config_entries.async_entries(DOMAIN, include_ignore=False)
        if may_be_board_of(entry, board_id, long_id) and not is_connected(entry)
    ]


@callback
def async_unique_id_for(hass: HomeAssistant, board_id: str, long_id: str | None = None) -> str:
    """Return the unique id of the entry that misses this board, or else a free one."""
    missing = [entry.unique_id for entry in async_missing_entries(hass, board_id, long_id)]
    entries = hass.config_entries.async_entries(DOMAIN)
    taken = {entry.unique_id for entry in entries if entry.source != SOURCE_IGNORE}
    names = chain([board_id], (f"{board_id}{_TWIN_MARK}{number}" for number in count(2)))
    return next(chain(filter(None, missing), (name for name in names if name not in taken)))


@callback
def async_trade_ports(hass: HomeAssistant, entry: ConfigEntry, stranger: BridgeInfo) -> None:
    """Follow swapped cables: give this port to the bridge that is on it, and try that one's."""
    match async_missing_entries(hass, stranger.unique_id, stranger.long_id):
        case [other]:
            ours, theirs = entry.data[CONF_DEVICE], other.data[CONF_DEVICE]
            hass.config_entries.async_update_entry(other, data={**other.data, CONF_DEVICE: ours})
            hass.config_entries.async_update_entry(entry, data={**entry.data, CONF_DEVICE: theirs})
