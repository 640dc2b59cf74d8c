"""Reads WLED's ledmap.json, and Pixelblaze's lists of coordinates."""

import json
import re
from typing import Any, Final

import numpy as np

from ..errors import InputError
from ..parsing import MOST_PIXELS
from .drawn import Cells, Places, bad_entry, cells_by_led, no_leds, read_side, too_many_leds

# Pixelblaze reads a map as JavaScript, and WLED scans for numbers, so both take more than JSON.
# Every branch that scans ahead also matches at the end of the text, which keeps this linear.
_COMMENT: Final = re.compile(r'("(?:[^"\\\n]|\\.)*+"?)|//[^\n]*+|/\*(?s:.*?)(?:\*/|\Z)')
_MENDS: Final = (
    # A comma after the last entry, a number in quotes, 007 and .5.
    (re.compile(r",(?=\s*+[\]}])"), " "),
    (re.compile(r'"(-?\d++(?:\.\d++)?)"(?!\s*+:)'), r"\1"),
    (re.compile(r"0(?<![\d.]0)0*(?=\d)"), ""),
    (re.compile(r"\.(?<!\d\.)(?=\d)"), "0."),
)
_LARGEST: Final = 1e12
# WLED keeps -1 in 16 bits, so this is a gap too.
_UNSIGNED_GAP: Final = 0xFFFF


def read_json_map(text: str) -> Cells | Places:
    """Return a ledmap's cells or a list's places."""
    match _decode(text):
        case {"map": list(entries)} as ledmap:
            return _read_ledmap(entries, ledmap)
        case [list(), *_] | [] as points:
            return _read_points(points)
        case _:
            raise _unknown()


def _decode(text: str) -> Any:
    # Comments leave their line breaks, so that an error names the right line.
    text = _COMMENT.sub(lambda found: found[1] or "\n" * found[0].count("\n"), text)
    if not text.lstrip().startswith(("[", "{")):
        if "function" in text or "=>" in text:
            raise InputError("map_is_code", "The map is a JavaScript function, which cannot be run")
        raise _unknown()
    # A list for each LED, and some to spare. Decoding far more would hold up other threads.
    if (lists := text.count("[") + text.count("{")) > 2 * MOST_PIXELS:
        raise too_many_leds(lists - 2)
    for pattern, mended in _MENDS:
        text = pattern.sub(mended, text)
    text = text.rstrip().removesuffix(";")
    try:
        return json.loads(text, strict=False)
    except json.JSONDecodeError as error:
        if error.pos >= len(text.rstrip()):
            raise InputError("map_cut_short", "The map ends too early") from None
        near = " ".join(text[max(error.pos - 15, 0) : error.pos + 15].split())
        raise InputError(
            "map_bad_json",
            "The map has a mistake in line {line}, near {value}",
            line=error.lineno,
            value=near,
        ) from None
    except (RecursionError, ValueError):
        raise _unknown() from None


def _is_number(value: object) -> bool:
    return (type(value) is int or type(value) is float) and abs(value) < _LARGEST


def _read_ledmap(entries: list[Any], ledmap: dict[str, Any]) -> Cells:
    width, height = (read_side(ledmap.get(name), name) for name in ("width", "height"))
    for position, entry in enumerate(entries):
        if not _is_number(entry) or entry % 1:
            raise bad_entry(entry, position)
    leds = np.array(entries, np.intp)
    # WLED draws the cells in order, so the last one that names an LED is what it shows.
    cells = np.flatnonzero((leds >= 0) & (leds != _UNSIGNED_GAP))[::-1]
    if width and height and len(cells) and cells[0] >= width * height:
        raise InputError(
            "map_overfull",
            "The map lists {entries} cells, but its size is {size}",
            entries=len(entries),
            size=f"{width} × {height}",
        )
    return Cells(cells_by_led(leds[cells], cells, 0), width, height, unlisted=len(entries))


def _read_points(points: list[Any]) -> Places:
    if not points:
        raise no_leds()
    if len(points) > MOST_PIXELS:
        raise too_many_leds(len(points) - 1)
    for position, point in enumerate(points):
        if not (isinstance(point, list) and 1 <= len(point) <= 3 and all(map(_is_number, point))):
            raise bad_entry(point, position)
    x, y, z = np.array([[*point, 0, 0][:3] for point in points], np.float64).T
    # A solid is seen from the front. A flat thing is seen from where it is widest.
    axes = (z if np.ptp(y) and not np.ptp(x) and np.ptp(z) else x, y if np.ptp(y) else z)
    return Places(np.stack(axes, axis=1))


def _unknown() -> InputError:
    return InputError("map_unknown", "This is not a map from WLED, Pixelblaze or xLights")
