"""Reads colours in the forms that people type them."""

from collections.abc import Sequence
import re
from typing import Final

from homeassistant.util.color import COLORS

from .driver.errors import InputError
from .driver.parsing import MOST_PIXELS, as_key, parse_number, quoted, tidy
from .driver.render.color import HIGHEST_KELVIN, LOWEST_KELVIN, RGB, RGBWW, Color

_NAMES: Final = {
    **{name: Color(tuple(rgb)) for name, rgb in COLORS.items()},
    "off": Color((0, 0, 0)),
    "warmwhite": Color.temperature(2700),
    "softwhite": Color.temperature(3000),
    "neutralwhite": Color.temperature(4000),
    "coolwhite": Color.temperature(5500),
    "coldwhite": Color.temperature(6500),
    "daylight": Color.temperature(6500),
}
_LONGEST_COLOR: Final = 100
# Three bare digits are more likely a level than a colour.
_HEX: Final = re.compile(r"(?:#|0x|(?!\d{3}$))([0-9a-f]{3}|[0-9a-f]{6})", re.I)
_HEX_OF_FOUR: Final = re.compile(r"#[0-9a-f]{4}|(?:#|0x)?[0-9a-f]{8}|rgba ?\(.*", re.I)
_KELVIN: Final = re.compile(r"(\d+) ?k", re.I)
_NUMBERS: Final = re.compile(r"(?:rgbw?w?)? ?[(\[]?([-\d.]+[,; ][-\d.,; ]+)[)\]]?", re.I)
_ITEM: Final = re.compile(r"(?:\([^()]*\)|\[[^\[\]]*\]|[^,;\n])+")
_WHOLE_LIST: Final = re.compile(r"[(\[]((?:[^()\[\]]|\([^()]*\)|\[[^\[\]]*\])*+)[)\]]")


def _not_a_color(value: object) -> InputError:
    return InputError(
        "bad_color",
        "{value} is not a colour; use a name, hex such as #ff8800, or 3 to 5 numbers",
        value=quoted(value),
    )


def _channel(value: object) -> int:
    # The common case is quick, since a picture has thousands.
    if type(value) is int and 0 <= value <= 255:
        return value
    return round(parse_number(value, "A colour channel", 0, 255))


def _from_text(typed: str) -> Color | None:
    text = tidy(typed).strip("'\",").strip()
    if match := _HEX.fullmatch(text):
        digits = match[1] if len(match[1]) > 3 else "".join(2 * digit for digit in match[1])
        return Color(tuple(bytes.fromhex(digits)))
    if _HEX_OF_FOUR.fullmatch(text):
        raise InputError(
            "alpha_or_white",
            "The fourth part of {value} could be alpha or white; leave it out, or list 4 numbers",
            value=quoted(text),
        )
    if match := _KELVIN.fullmatch(text):
        kelvin = parse_number(match[1], "A colour temperature", LOWEST_KELVIN, HIGHEST_KELVIN)
        return Color.temperature(kelvin)
    if match := _NUMBERS.fullmatch(text):
        numbers = re.findall(r"[-\d.]+", match[1])
        return parse_color(numbers) if RGB <= len(numbers) <= RGBWW else None
    return _NAMES.get(as_key(text))


def parse_color(value: object) -> Color:
    """Return the colour in a list of channels, hex, a name, or a temperature such as 2700K."""
    if isinstance(value, list | tuple) and RGB <= len(value) <= RGBWW:
        return Color(tuple(map(_channel, value)))
    if isinstance(value, str) and len(value) <= _LONGEST_COLOR and (color := _from_text(value)):
        return color
    if value is False:
        # What YAML makes of an unquoted off.
        return _NAMES["off"]
    if isinstance(value, int | float) and not isinstance(value, bool):
        # YAML and templates have already lost the zeros and the base.
        raise InputError(
            "number_as_color",
            "{value} arrived as a number; write hex with # and in quotes, or a temperature with K",
            value=quoted(value),
        )
    raise _not_a_color(value)


def _is_channel(value: object) -> bool:
    return isinstance(value, int | float) or (
        isinstance(value, str) and re.fullmatch(r" *\d{1,3}(\.\d*)? *", value) is not None
    )


def _split(text: str) -> list[str]:
    """Return the colours in one text, each still as text."""
    text = tidy(text)
    # Brackets round the whole list, as a template or one row of the editor leaves them.
    if (whole := _WHOLE_LIST.fullmatch(text)) is not None:
        text = whole[1]
    lines = [line for line in re.split(r"[;\n]", text) if line.strip()]
    # Commas part the channels where something else parts the colours.
    if len(lines) > 1 and any(_is_one_color(_ITEM.findall(line)) for line in lines):
        return lines
    return [item for item in _ITEM.findall(text) if item.strip()]


def _is_one_color(items: Sequence[object]) -> bool:
    return RGB <= len(items) <= RGBWW and all(map(_is_channel, items))


def _is_blank(item: object) -> bool:
    return item is None or (isinstance(item, str) and not item.strip())


def parse_colors(value: object) -> list[Color]:
    """Return the colours in a list, or in text such as "red, #00f, (0, 255, 0)"."""
    if isinstance(value, list | tuple) and len(value) == 1 and isinstance(value[0], str):
        value = value[0]
    if isinstance(value, str):
        value = _split(value)
    if not isinstance(value, list | tuple):
        raise _not_a_color(value)
    if len(value) > MOST_PIXELS:
        raise InputError("too_many_colors", "Give at most {most} colours", most=MOST_PIXELS)
    # The editor leaves empty rows at the end, and people leave trailing commas.
    items = list(value)
    while items and _is_blank(items[-1]):
        items.pop()
    if not items:
        raise InputError("color_needed", "Give a colour for the pixels")
    if blank := [place for place, item in enumerate(items, 1) if _is_blank(item)]:
        # Leaving it out would move every later colour to another pixel.
        raise InputError("color_missing", "Colour {number} in the list is empty", number=blank[0])
    return [parse_color(items)] if _is_one_color(items) else [parse_color(item) for item in items]
