"""Reads a config entry into what the driver takes."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass, fields
from typing import Any, Final

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_DEVICE, CONF_PROTOCOL
from homeassistant.core import HomeAssistant

from .const import (
    CONF_BAUDRATE,
    CONF_BLANK_AFTER,
    CONF_INFO,
    CONF_MAX_CURRENT,
    CONF_MAX_FPS,
    CONF_MIRROR,
    CONF_PIXELS,
    CONF_RELEASE_LINES,
    CONF_STRIPS,
    SEGMENT,
    STRIP,
)
from .driver.config import (
    DEFAULT_FPS,
    BridgeConfig,
    Neighbours,
    SegmentConfig,
    Setup,
    StripConfig,
    check_fit,
    read_strip,
)
from .driver.errors import InputError
from .driver.link.port import PortSettings
from .driver.link.protocols import NATIVE
from .driver.link.session import BridgeInfo
from .driver.shapes.maps import read_map
from .driver.shapes.settings import read_arrangement

# In a segment's data: what those of its strips that have been deleted were called.
CONF_DELETED_STRIPS: Final = "deleted_strips"


@dataclass(frozen=True, slots=True)
class Connection:
    """How a bridge is reached. A change to any of it needs a new link."""

    protocol: str
    port: PortSettings
    unique_id: str | None = None


def read_connection(data: Mapping[str, Any], unique_id: str | None = None) -> Connection:
    """Return the connection in an entry's data."""
    port = PortSettings(
        data[CONF_DEVICE], data.get(CONF_BAUDRATE), data.get(CONF_RELEASE_LINES, False)
    )
    return Connection(data.get(CONF_PROTOCOL, NATIVE), port, unique_id)


def is_native(entry: ConfigEntry) -> bool:
    """Tell whether the bridge runs our firmware."""
    return read_connection(entry.data).protocol == NATIVE


def dump_info(info: BridgeInfo) -> dict[str, Any]:
    """Return a bridge's description as an entry stores it."""
    return asdict(info) | {"pins": list(info.pins)}


def read_info(entry: ConfigEntry) -> BridgeInfo | None:
    """Return what the bridge last said about itself."""
    if not (stored := entry.data.get(CONF_INFO)):
        return None
    known = {field.name: stored[field.name] for field in fields(BridgeInfo) if field.name in stored}
    known["pins"] = tuple(stored["pins"])
    return BridgeInfo(**known)


def read_segment(data: Mapping[str, Any]) -> SegmentConfig:
    """Return the segment in a subentry's data."""
    return SegmentConfig(
        tuple(data[CONF_STRIPS]),
        data.get(CONF_PIXELS, ""),
        data.get(CONF_MIRROR, False),
        read_arrangement(data),
    )


def neighbours(
    entry: ConfigEntry, strips: Mapping[str, StripConfig], but: str | None = None
) -> Neighbours:
    """Return strips with their names, leaving one out."""
    return [(entry.subentries[key].title, strip) for key, strip in strips.items() if key != but]


async def async_read_maps(
    hass: HomeAssistant, entry: ConfigEntry, *unsaved: Mapping[str, Any]
) -> None:
    """Read pasted maps in a thread. `read_setup` then finds them read, and is quick."""
    for data in [*unsaved, *(subentry.data for subentry in entry.subentries.values())]:
        if text := data.get("map"):
            with suppress(InputError):
                await hass.async_add_executor_job(read_map, str(text))


def read_setup(entry: ConfigEntry) -> Setup:
    """Return the strips and segments. One that does not suit the bridge spoils no other."""
    options, info = entry.options, read_info(entry)
    setup = Setup(
        BridgeConfig(
            options.get(CONF_MAX_FPS, DEFAULT_FPS),
            options.get(CONF_MAX_CURRENT) or None,
            options.get(CONF_BLANK_AFTER, 0),
        ),
        names={key: subentry.title for key, subentry in entry.subentries.items()},
    )
    # Strips come first, since a segment may have been edited to use a later one.
    for key, subentry in sorted(
        entry.subentries.items(), key=lambda pair: pair[1].subentry_type != STRIP
    ):
        try:
            if subentry.subentry_type == STRIP:
                strip = read_strip(subentry.data, native=is_native(entry))
                if info:
                    check_fit(strip, neighbours(entry, setup.strips), info)
                setup.strips[key] = strip
            elif subentry.subentry_type == SEGMENT:
                _check_strips_of(subentry.data, setup)
                setup.segments[key] = read_segment(subentry.data)
        except InputError as error:
            setup.unusable[key] = error
    return setup


def _check_strips_of(segment: Mapping[str, Any], setup: Setup) -> None:
    known = segment.get(CONF_DELETED_STRIPS, {})
    if deleted := [known[key] for key in segment[CONF_STRIPS] if key in known]:
        raise InputError(
            "strip_deleted", "It uses {names}, which you deleted", names=" and ".join(deleted)
        )
    for key in segment[CONF_STRIPS]:
        if key in setup.unusable:
            raise InputError(
                "strip_unusable", "Its strip {name} cannot be shown", name=setup.names[key]
            )
