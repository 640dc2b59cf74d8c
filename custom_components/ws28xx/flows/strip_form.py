"""The strip's form. It has sections, and what is stored is flat."""

from collections.abc import Mapping, Sequence
from typing import Any, Final

from homeassistant.const import CONF_NAME
from homeassistant.helpers import selector
import voluptuous as vol

from ..const import CONF_ON_START
from ..driver.chips import CHIPS
from ..driver.config import COUNTS, NUMBERS
from ..driver.led_types import COLOR, LED_TYPES
from .forms import Choice, Number, one_of
from .sections import SHARED_SECTIONS, Form

MAIN_FIELDS: Final = (CONF_NAME, "chip", "leds", "pin")
COLOR_TEST, LENGTH_TEST = "color_test", "length_test"
# Defaults that do not depend on the chip, shown in a new form.
DEFAULTS: Final = {
    "led_type": COLOR,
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
        "led_type": one_of(list(LED_TYPES), "led_type"),
        **_numbers("", "leds_per_pixel"),
        "color_order": selector.TextSelector(),
        "reverse": selector.BooleanSelector(),
        **_numbers("", "skip_pixels"),
        "data_input": one_of(["din", "bin"], "data_input"),
        "invert": selector.BooleanSelector(),
    },
    "shape": SHARED_SECTIONS["shape"],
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
    **SHARED_SECTIONS,
    "timing": {**_numbers("ns", "t0h", "t1h", "period"), **_numbers("µs", "reset")},
}
FORM: Final = Form(MAIN_FIELDS, SECTIONS)


def strip_schema(
    free_pins: Sequence[int] | None, values: Mapping[str, Any], opened: Sequence[str]
) -> vol.Schema:
    """Return the form, filled in. Stock firmware owns the pins and the timing."""
    dropdown = selector.SelectSelectorMode.DROPDOWN
    # The frontend fills a required field with its first option or its lowest number, and such a
    # guess is easily saved unnoticed. So the flow itself insists on the chip and the length.
    main: dict[vol.Marker, Any] = {
        vol.Required(CONF_NAME): selector.TextSelector(),
        vol.Optional("chip"): Choice(
            {"options": list(CHIPS), "translation_key": "chip", "mode": dropdown}
        ),
        vol.Optional("leds"): Number(*COUNTS["leds"]),
    }
    if free_pins is None:
        return FORM.schema(main, values, opened, without="timing")
    pins = [selector.SelectOptionDict(value=str(pin), label=f"GPIO {pin}") for pin in free_pins]
    main[vol.Required("pin")] = Choice({"options": pins, "mode": dropdown})
    pin = values.get("pin")
    return FORM.schema(main, {**values, "pin": None if pin is None else str(pin)}, opened)
