"""Finds a port's lasting name, and who else uses it."""

import os
from pathlib import Path
from typing import Final
from urllib.parse import parse_qsl

from homeassistant.components import usb
from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_DEVICE
from homeassistant.core import HomeAssistant
import serialx

from .const import DOMAIN
from .identity import is_connected

LINKS = Path("/dev/serial")
# For serialx 1.11, which has no list of its own: CP210x's default, and FT232R clones.
_COMMONEST_SHARED_SERIALS: Final = (None, "", "0001", "A50285BI", "A5XK3RJT", "00000000")


def is_same_port(one: str, other: str) -> bool:
    """Tell whether two names may lead to one port."""
    if "://" not in one or "://" not in other:
        return os.path.realpath(one) == os.path.realpath(other)
    (server, _, query), (other_server, _, other_query) = one.partition("?"), other.partition("?")
    # An ESPHome proxy has several ports, and several ways to name each, such as `port_name`.
    names = dict(parse_qsl(query))
    return server.rstrip("/") == other_server.rstrip("/") and all(
        names.get(key, name) == name
        for key, name in parse_qsl(other_query)
        if key.startswith("port_")
    )


def _has_lookalikes(device: str) -> bool:
    """Tell whether a port's by-id name may come to lead to another adapter."""
    adapters = [port for port in usb.scan_serial_ports() if isinstance(port, usb.USBDevice)]
    if not (adapter := next((one for one in adapters if is_same_port(one.device, device)), None)):
        return False
    is_shared = getattr(serialx, "is_non_unique_serial", _COMMONEST_SHARED_SERIALS.__contains__)
    looks = [(one.vid, one.pid, one.serial_number, one.interface_num) for one in adapters]
    return is_shared(adapter.serial_number) or looks.count(looks[adapters.index(adapter)]) > 1


def lasting_name(device: str) -> str:
    """Return a name that survives renumbering. A link that the user made is one already."""
    if "://" in device or (Path(device).is_symlink() and Path(device).parent != LINKS / "by-id"):
        return device
    for folder in ("by-path", "by-id") if _has_lookalikes(device) else ("by-id", "by-path"):
        for link in sorted((LINKS / folder).glob("*")):
            if is_same_port(str(link), device):
                return str(link)
    return device


def _entries(hass: HomeAssistant) -> list[ConfigEntry]:
    return hass.config_entries.async_entries(DOMAIN, include_ignore=False)


async def async_leave_shared_names(hass: HomeAssistant) -> None:
    """Move running bridges off a by-id name that a lookalike can take, or has just taken."""
    for entry in _entries(hass):
        if Path(entry.data[CONF_DEVICE]).parent != LINKS / "by-id" or not is_connected(entry):
            continue
        if node := entry.runtime_data.link.session.port.node:
            name = await hass.async_add_executor_job(lasting_name, node)
            if Path(name).parent == LINKS / "by-path":
                data = {**entry.data, CONF_DEVICE: name}
                hass.config_entries.async_update_entry(entry, data=data)
                # Until it is connected again, its twin would be taken for it.
                await hass.config_entries.async_reload(entry.entry_id)


async def async_entry_on_port(hass: HomeAssistant, device: str) -> ConfigEntry | None:
    """Return our own bridge that is set up on a port."""
    entries = _entries(hass)
    return await hass.async_add_executor_job(
        lambda: next((e for e in entries if is_same_port(e.data[CONF_DEVICE], device)), None)
    )


def _urls(value: object) -> list[str]:
    if isinstance(value, dict):
        return [url for inner in value.values() for url in _urls(inner)]
    return [value] if isinstance(value, str) and "://" in value else []


def _uses_another_port(hass: HomeAssistant, entry_id: str | None, device: str) -> bool:
    """Tell apart the ports of one esphome:// proxy, which Home Assistant takes for one."""
    entry = hass.config_entries.async_get_entry(entry_id) if entry_id else None
    if entry is None or not device.startswith("esphome://"):
        return False
    urls = _urls(dict(entry.data)) + _urls(dict(entry.options))
    return not any(is_same_port(url, device) for url in urls)


async def async_other_user(hass: HomeAssistant, device: str) -> str | None:
    """Return the name of another integration or app that is set up on a port."""
    # Home Assistant keeps the query only in the addresses of its own ESPHome proxies.
    name = device if device.startswith("esphome-hass://") else device.partition("?")[0]
    wanted = usb.SerialDevice(device=name, serial_number=None, manufacturer=None, description=None)
    consumers = await usb.async_get_serial_port_consumers(hass, [wanted])
    for user in consumers.get(name, []):
        if user.domain != DOMAIN and not _uses_another_port(hass, user.config_entry_id, device):
            return user.title
    return None
