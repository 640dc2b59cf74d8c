"""Reads values in the forms that people type them."""

from collections.abc import Mapping
import math
import re
from typing import Final
import unicodedata

import numpy as np
from numpy.typing import NDArray

from .errors import InputError

MOST_PIXELS: Final = 32768
LONGEST_NAME: Final = 64
# Enough to list every pixel one by one.
LONGEST_TEXT: Final = 8 * MOST_PIXELS

_DASHES: Final = "[-\u2010-\u2015\u2212]"
_INDEX: Final = r"(\d{1,9})(?:\.0{1,9})?"
_RANGE: Final = re.compile(rf"{_INDEX}(?:\s*(?:{_DASHES}|\.\.|to)\s*{_INDEX})?", re.ASCII)
_GROUPING: Final = re.compile(r"(?:(?<=\b[1-9])|(?<=\b[1-9]\d))[,.](?=\d{3}(?!\d))")
_AREA: Final = ("x", "y", "width", "height")
_INVISIBLE: Final = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060"))


def quoted(value: object) -> str:
    """Return a value short enough for a message."""
    text = str(value)
    return text if len(text) <= 40 else f"{text[:40]}…"


def tidy(value: object) -> str:
    """Return text without the invisible marks and odd spaces that pasting brings along."""
    text = str(value)
    if len(text) > LONGEST_TEXT:
        raise InputError("too_long", "The text is longer than {most} characters", most=LONGEST_TEXT)
    return unicodedata.normalize("NFKC", text).translate(_INVISIBLE).strip()


def as_key(name: str) -> str:
    """Return a name in a form that ignores case, spaces, dashes and underscores."""
    return re.sub(r"[\s_-]+", "", tidy(name)).casefold()


def name_key(name: str) -> str:
    """Return `as_key` for users' own names, in which "1-2" is not "12"."""
    return re.sub(r"(?<!\d) | (?!\d)", "", re.sub(r"[\s_-]+", " ", tidy(name))).casefold()


def parse_name(value: object) -> str:
    """Return a name with its spacing tidied."""
    name = " ".join(str(value)[: 4 * LONGEST_NAME].translate(_INVISIBLE).split())
    if not 0 < len(name) <= LONGEST_NAME or len(str(value)) > 4 * LONGEST_NAME:
        raise InputError("bad_name", "A name has 1 to {most} characters", most=LONGEST_NAME)
    return name


def parse_number(value: object, name: str, lowest: float, highest: float) -> float:
    """Return a number within limits, also from text such as a template gives."""
    try:
        number = math.nan if isinstance(value, bool) else float(tidy(value))
    except ValueError:
        number = math.nan
    if not lowest <= number <= highest:
        raise InputError(
            "bad_number",
            "{name} must be a number from {lowest} to {highest}, not {value}",
            name=name,
            lowest=f"{lowest:.10g}",
            highest=f"{highest:.10g}",
            value=quoted(value),
        )
    return number


def parse_count(value: object, name: str, lowest: int, highest: int) -> int:
    """Return a whole number within limits."""
    number = parse_number(value, name, lowest, highest)
    if not number.is_integer():
        raise InputError(
            "not_whole", "{name} must be a whole number, not {value}", name=name, value=number
        )
    return int(number)


def parse_pin(value: object) -> int:
    """Return the number in 2, GP2, GPIO 2 or IO2. D2 is not one: it differs between boards."""
    match = re.fullmatch(r"(?:gpio|gp|io)?[\s_-]?(\d{1,2})(?:\.0)?", tidy(value), re.I | re.ASCII)
    if match is None or tidy(value).startswith("-"):
        raise InputError(
            "bad_pin", "{value} is not a GPIO number such as 2 or GP2", value=quoted(value)
        )
    return int(match[1])


def parse_order(value: object, *valid: str) -> str:
    """Return a colour order that has the same letters as one of the valid ones."""
    order = re.sub(r"[\s,>/-]+", "", tidy(value)).upper()
    if sorted(order) not in [sorted(example) for example in valid]:
        raise InputError(
            "bad_order",
            "{value} is not a colour order for this chip; use each letter of {example} once",
            value=quoted(value),
            example=valid[0],
        )
    return order


def parse_pixels(value: object, size: int) -> NDArray[np.intp] | None:
    """Return the pixels in ranges such as "0-9, 20, 39-30", or None if there are none."""
    if isinstance(value, list | tuple):
        value = ",".join(map(str, value[: MOST_PIXELS + 1]))
    items = [item.strip() for item in re.split(r"[,;\n]", tidy("" if value is None else value))]
    ranges = [_parse_range(item, size) for item in items[: 2 * MOST_PIXELS] if item]
    if len(items) > 2 * MOST_PIXELS or sum(map(len, ranges)) > MOST_PIXELS:
        raise InputError("too_many_listed", "List at most {most} pixels", most=MOST_PIXELS)
    return np.array([pixel for run in ranges for pixel in run], np.intp) if ranges else None


def refuse_grouped_digits(value: object, size: int) -> None:
    """Refuse pixels such as "1,000", which could be one number or two."""
    # Home Assistant makes a tuple of a template's 1,000, and keeps the text beside it.
    text = getattr(value, "render_result", value)
    if not isinstance(text, str) or len(text) > LONGEST_NAME:
        return
    text = tidy(text)
    one_range = _RANGE.fullmatch(joined := _GROUPING.sub("", text))
    fits = one_range and max(int(end or 0) for end in one_range.groups()) < size
    if joined != text and (fits or re.search(r"\d(,0\d\d|\.000)(?!\d)", text)):
        raise InputError(
            "grouped_digits",
            "{value} could be one number or two; write 1500 or 1, 500",
            value=quoted(text),
        )


def parse_chosen_pixels(value: object, size: int) -> NDArray[np.intp] | None:
    """Return the pixels that an action names, which may be none, or None if it names nothing."""
    if value is None:
        return None
    if isinstance(value, np.ndarray):
        # Read beforehand, in a thread.
        _parse_range(str(value.max(initial=0)), size)
        return value
    refuse_grouped_digits(value, size)
    chosen = parse_pixels(value, size)
    return np.empty(0, np.intp) if chosen is None else chosen


def parse_area(value: object, width: int, height: int) -> tuple[int, int, int, int]:
    """Return x, y, width and height, from a list, a mapping or text. Nothing is an empty area."""
    if isinstance(value, str):
        value = re.findall(r"[^\s,;()\[\]]+", tidy(value))
    if isinstance(value, Mapping) and value.keys() == set(_AREA):
        value = [value[name] for name in _AREA]
    if isinstance(value, list | tuple | Mapping) and not value:
        return 0, 0, 0, 0
    if not isinstance(value, list | tuple) or len(value) != len(_AREA):
        raise InputError(
            "bad_area", "{value} is not an area; give x, y, width and height", value=quoted(value)
        )
    x, y = parse_count(value[0], "x", 0, width - 1), parse_count(value[1], "y", 0, height - 1)
    across = parse_count(value[2], "width", 0, width - x)
    return x, y, across, parse_count(value[3], "height", 0, height - y)


def _parse_range(item: str, size: int) -> range:
    if (match := _RANGE.fullmatch(item)) is None:
        raise InputError(
            "bad_range", "{value} is not a pixel or a range such as 10-19", value=quoted(item)
        )
    first, last = int(match[1]), int(match[2] or match[1])
    if max(first, last) >= size:
        raise InputError(
            "pixel_out_of_range",
            "There is no pixel {pixel}; the pixels are 0 to {last}",
            pixel=max(first, last),
            last=size - 1,
        )
    return range(first, last + 1) if first <= last else range(first, last - 1, -1)
