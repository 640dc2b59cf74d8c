"""What a chip's outputs can be wired to."""

from collections.abc import Mapping
from typing import Any, Final, NamedTuple

from .blame import blame
from .chips import Chip
from .errors import InputError
from .parsing import parse_order, quoted

COLOR: Final = "color"
# In an order: an output with nothing on it.
UNUSED: Final = "_"
# The LEDs of one pixel, each on an output of its own. With `color` they are the chip's.
LED_TYPES: Final = {COLOR: "", "white": "W", "tunable_white": "WC", "rgbcct": "RGBCW"}


class Orders(NamedTuple):
    """The fields of `StripConfig` of these names."""

    order: str
    zones: str


def plain_order(order: str) -> str:
    """Return an order's LEDs in the order that colours list them."""
    return "".join(letter for letter in "RGBCW" if letter in order)


def read_orders(data: Mapping[str, Any], chip: Chip, *, native: bool) -> Orders:
    """Return what the LED type and the colour order in a strip's settings come to."""
    with blame("led_type"):
        leds = _read_leds(data.get("led_type") or COLOR, chip, native=native)
    typed, plain = data.get("color_order"), plain_order(chip.order)
    with blame("color_order"):
        if len(leds) > 1:
            # A pixel takes whole chips.
            whole = leds + UNUSED * (-len(leds) % len(plain))
            return Orders(parse_order(typed or whole, whole, leds).ljust(len(whole), UNUSED), plain)
        # Stock firmware reorders by itself, so it gets the plain order.
        valid = [chip.order] if native else [plain, "RGB"]
        order = parse_order(typed or valid[0], *valid)
    order += plain[len(order) :]
    return Orders(leds, order) if leds else Orders(order, "")


def _read_leds(led_type: object, chip: Chip, *, native: bool) -> str:
    if (leds := LED_TYPES.get(str(led_type))) is None:
        raise InputError("unknown_led_type", "There is no LED type {value}", value=quoted(led_type))
    if leds and chip.series_colors:
        raise InputError("color_only", "The {chip} has color LEDs built in", chip=chip.name)
    if leds and not native and len(chip.order) > 3:
        raise InputError(
            "three_outputs_only", "Stock firmware cannot reach all of a {chip}", chip=chip.name
        )
    return leds
