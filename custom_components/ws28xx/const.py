"""Names that stored configuration depends on."""

import logging
from typing import Final

DOMAIN: Final = "ws28xx"
LOGGER: Final = logging.getLogger(__package__)

STRIP: Final = "strip"
SEGMENT: Final = "segment"

CONF_BAUDRATE: Final = "baudrate"
CONF_RELEASE_LINES: Final = "release_lines"
# What the bridge last said about itself, so that strips can be edited while it is unplugged.
CONF_INFO: Final = "info"

CONF_MAX_FPS: Final = "max_fps"
CONF_MAX_CURRENT: Final = "max_current"
CONF_BLANK_AFTER: Final = "blank_after"

CONF_ON_START: Final = "on_start"
CONF_STRIPS: Final = "strips"
CONF_PIXELS: Final = "pixels"
CONF_MIRROR: Final = "mirror"


def unique_id_of(key: str, name: str) -> str:
    """Return the unique id of one of the entities of a bridge, a strip or a segment."""
    return f"{key}_{name}"
