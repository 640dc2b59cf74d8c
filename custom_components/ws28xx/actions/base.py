"""What an action is, and how the fields that actions share are read."""

from collections.abc import Awaitable, Callable, Mapping
from dataclasses import dataclass, field
from datetime import timedelta
import re
from typing import Any, Final

from homeassistant.core import ServiceCall
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.typing import VolDictType
import voluptuous as vol

from ..colors import parse_color, parse_colors
from ..driver.config import LONGEST_TRANSITION
from ..driver.errors import InputError
from ..driver.parsing import parse_number, tidy
from ..driver.render.color import ColorList
from ..driver.render.light import Light

type Reader = Callable[[Any], Any]
type Fields = dict[str, Any]

LONGEST_ALERT: Final = 3600
_UNITS: Final = {"ms": 0.001, "s": 1, "sec": 1, "second": 1, "min": 60, "minute": 60, "h": 3600}
_WITH_UNIT: Final = re.compile(rf"([\d.]+) ?({'|'.join(_UNITS)})s?", re.I)


def _as_seconds(value: Any) -> Any:
    if isinstance(value, timedelta):
        return value.total_seconds()
    if isinstance(value, Mapping):
        return cv.time_period_dict(dict(value)).total_seconds()
    if isinstance(value, str) and (match := _WITH_UNIT.fullmatch(tidy(value))):
        return float(match[1]) * _UNITS[match[2].lower()]
    # With one colon, Home Assistant reads hours and minutes, and many people mean seconds.
    if isinstance(value, str) and value.count(":") == 2:
        return cv.time_period_str(tidy(value)).total_seconds()
    return value


def seconds(name: str, lowest: float, highest: float) -> Reader:
    """Return a reader of a time such as 5, "5 s", "00:00:05" or {"seconds": 5}."""

    def read(value: Any) -> float:
        try:
            number = _as_seconds(value)
        except vol.Invalid, ValueError, OverflowError:
            number = value
        if isinstance(number, str) and ":" in number:
            raise InputError(
                "bad_time", "Give {name} in seconds, or as hours:minutes:seconds", name=name
            )
        return parse_number(number, name, lowest, highest)

    return read


def percent(name: str) -> Reader:
    """Return a reader of 0 to 100, with or without the sign."""
    return lambda value: parse_number(
        tidy(value).removesuffix("%") if isinstance(value, str) else value, name, 0, 100
    )


def _brightness(value: Any) -> int:
    if isinstance(value, str) and tidy(value).endswith("%"):
        return max(round(parse_number(tidy(value)[:-1], "brightness in %", 0.1, 100) * 2.55), 1)
    return round(parse_number(value, "brightness", 1, 255))


_SHARED_READERS: Final[dict[str, Reader]] = {
    "brightness": _brightness,
    "color": parse_color,
    "colors": lambda value: ColorList(parse_colors(value)),
    "duration": seconds("duration", 0.1, LONGEST_ALERT),
    "intensity": lambda value: round(percent("intensity")(value)),
    "speed": lambda value: round(percent("speed")(value)),
    "transition": seconds("transition", 0, LONGEST_TRANSITION),
}


def any_of(*names: str) -> VolDictType:
    """Return optional fields that a reader checks, so that the error names the cause."""
    return {vol.Optional(name): cv.match_all for name in names}


@dataclass(frozen=True, slots=True)
class Action:
    """A command of the driver, and the fields that become its arguments."""

    # Takes the light and the fields. `color` arrives as `colors`, a list of one.
    run: Callable[..., None]
    schema: VolDictType
    readers: Mapping[str, Reader] = field(default_factory=dict)
    # Does what takes time, such as reading a file, and returns the fields for `run`.
    prepare: Callable[[ServiceCall, Light, Fields], Awaitable[Fields]] | None = None

    def read(self, data: Mapping[str, Any]) -> Fields:
        """Return a call's fields, checked."""
        readers = {**_SHARED_READERS, **self.readers}
        values = {
            name: readers[name](value) if name in readers else value
            for name, value in data.items()
            if name not in cv.ENTITY_SERVICE_FIELDS
        }
        for single in ("color", "palette"):
            if single in values and "colors" in values:
                raise InputError("colors_twice", "Give {other} or colors, not both", other=single)
        if "color" in values:
            values["colors"] = [values.pop("color")]
        return values
