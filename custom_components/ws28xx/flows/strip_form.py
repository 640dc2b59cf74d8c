"""The strip's form. It has sections, and what is stored is flat."""

from collections.abc import Mapping, Sequence
from typing import Any, Final

from homeassistant.const import CONF_NAME
from homeassistant.data_entry_flow import section
from homeassistant.helpers import selector
import voluptuous as vol

from ..const import CONF_ON_START
from ..driver.chips import CHIPS
from ..driver.config import COUNTS, NUMBERS
from .forms import Choice, Number, one_of

MAIN_FIELDS: Final = (CONF_NAME, "chip", "leds", "pin")
COLOR_TEST, LENGTH_TEST = "color_test", "length_test"
# Defaults that do not depend on the chip, shown in a new form.
DEFAULTS: Final = {
    "leds_per_pixel": 1,
    "skip_pixels": 0,
    "data_input": "din",
    "gamma": 2.2,
    "balance_red": 100,
    "balance_green": 100,
    "balance_blue": 100,
    "default_transition": 0,
    CONF_ON_START: "restore",
}


def _numbers(unit: str, *names: str) -> dict[str, Any]:
    limits: dict[str, tuple[float, float]] = {**COUNTS, **NUMBERS}
    return {name: Number(*limits[name], unit, whole=name in COUNTS) for name in names}


SECTIONS: Final[dict[str, dict[str, Any]]] = {
    "tests": dict.fromkeys((COLOR_TEST, LENGTH_TEST), selector.BooleanSelector()),
    "wiring": {
        **_numbers("", "leds_per_pixel"),
        "color_order": selector.TextSelector(),
        "reverse": selector.BooleanSelector(),
        **_numbers("", "skip_pixels"),
        "data_input": one_of(["din", "bin"], "data_input"),
        "invert": selector.BooleanSelector(),
    },
    "color": {
        **_numbers("", "gamma"),
        **_numbers("K", "white_kelvin", "cold_white_kelvin"),
        **_numbers("%", "balance_red", "balance_green", "balance_blue"),
        "diffused": selector.BooleanSelector(),
    },
    "power": {**_numbers("mA", "max_current", "channel_current"), **_numbers("V", "voltage")},
    "behavior": {
        **_numbers("s", "default_transition"),
        CONF_ON_START: one_of(["restore", "off", "on"], CONF_ON_START),
    },
    "timing": {**_numbers("ns", "t0h", "t1h", "period"), **_numbers("µs", "reset")},
}


def places_of(field: str | None) -> list[str]:
    """Return where a field's error is shown. A section may be out of sight, so also at the top."""
    if field in MAIN_FIELDS:
        return [field]
    return ["base", *(title for title, fields in SECTIONS.items() if field in fields)]


def _sections(*, native: bool) -> dict[str, dict[str, Any]]:
    # Stock firmware owns the timing.
    return {name: fields for name, fields in SECTIONS.items() if native or name != "timing"}


def strip_schema(
    free_pins: Sequence[int] | None, values: Mapping[str, Any], opened: Sequence[str]
) -> vol.Schema:
    """Return the form, filled in. Stock firmware has no pins to choose from."""

    def suggest(name: str) -> dict[str, Any] | None:
        value = values.get(name)
        return (
            None if value is None else {"suggested_value": str(value) if name == "pin" else value}
        )

    dropdown = selector.SelectSelectorMode.DROPDOWN
    main: dict[str, Any] = {
        CONF_NAME: selector.TextSelector(),
        "chip": Choice({"options": list(CHIPS), "translation_key": "chip", "mode": dropdown}),
        **_numbers("", "leds"),
    }
    if free_pins is not None:
        pins = [selector.SelectOptionDict(value=str(pin), label=f"GPIO {pin}") for pin in free_pins]
        main["pin"] = Choice({"options": pins, "mode": dropdown})
    schema: dict[Any, Any] = {
        vol.Required(name, description=suggest(name)): field for name, field in main.items()
    }
    for title, fields in _sections(native=free_pins is not None).items():
        inner = {vol.Optional(name, description=suggest(name)): fields[name] for name in fields}
        schema[vol.Optional(title)] = section(vol.Schema(inner), {"collapsed": title not in opened})
    return vol.Schema(schema)


def flatten(form: Mapping[str, Any], before: Mapping[str, Any]) -> dict[str, Any]:
    """Return the settings. A section that was not sent keeps what it had."""
    values = {name: form[name] for name in MAIN_FIELDS if name in form}
    for title, fields in SECTIONS.items():
        source = form.get(title, before)
        values |= {name: source[name] for name in fields if str(source.get(name, "")).strip()}
    return {name: value for name, value in values.items() if value is not None}
