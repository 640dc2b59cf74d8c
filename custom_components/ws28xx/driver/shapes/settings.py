"""Reads the shape in a strip's or a segment's settings."""

from collections.abc import Mapping
from typing import Any, Final

from ..blame import blame
from ..errors import InputError
from ..parsing import MOST_PIXELS, parse_count
from .maps import PastedMap
from .plan import Arrangement
from .regular import CORNERS, LINE, Matrix, Ring

SIZES: Final = ("width", "panel_width", "panel_height")
WIRING_DEFAULTS: Final = {"start_corner": CORNERS[0], "vertical": False, "serpentine": True}


def read_arrangement(data: Mapping[str, Any]) -> Arrangement:
    """Return the map, else the ring or the matrix, else a line. A map is not read yet."""
    sizes = _read_sizes(data)
    if text := data.get("map"):
        return PastedMap(str(text), sizes.get("width"))
    with blame("width"):
        if data.get("ring") and sizes:
            raise InputError("ring_has_no_width", "A ring has no width")
        if sizes and "width" not in sizes:
            raise InputError("no_width", "Enter the width of the whole matrix")
    if not sizes:
        return Ring() if data.get("ring") else LINE
    wiring = WIRING_DEFAULTS | {name: data[name] for name in WIRING_DEFAULTS if name in data}
    return Matrix(
        start_corner=str(wiring["start_corner"]),
        vertical=bool(wiring["vertical"]),
        serpentine=bool(wiring["serpentine"]),
        **sizes,
    )


def clean_shape(data: Mapping[str, Any]) -> dict[str, Any]:
    """Return settings as they are stored. Only a matrix has wiring."""
    arrangement = read_arrangement(data)
    clean = {name: value for name, value in data.items() if name not in WIRING_DEFAULTS}
    if isinstance(arrangement, Matrix):
        clean |= {name: getattr(arrangement, name) for name in WIRING_DEFAULTS}
    return clean | _read_sizes(data)


def _read_sizes(data: Mapping[str, Any]) -> dict[str, int]:
    sizes = {}
    for name in SIZES:
        if data.get(name) is not None:
            with blame(name):
                sizes[name] = parse_count(data[name], name.replace("_", " "), 1, MOST_PIXELS)
    return sizes
