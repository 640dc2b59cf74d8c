"""Strips, segments and bridge settings, checked and with every default filled in."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Final

from .blame import blame as blame
from .bridge.wire import timing_is_valid
from .chips import CHIPS, CUSTOM, DARK_MILLIAMPS, Chip, Timing
from .errors import InputError
from .layout import Output
from .led_types import UNUSED, plain_order, read_orders
from .link.session import BridgeInfo
from .parsing import (
    MOST_PIXELS,
    as_key,
    parse_count,
    parse_number,
    parse_order,
    parse_pin,
    quoted,
)
from .shapes.plan import Arrangement, plan_for
from .shapes.regular import LINE
from .shapes.settings import read_arrangement

LONGEST_TRANSITION: Final = 6553
MOST_MILLIAMPS: Final = 1_000_000
DEFAULT_FPS: Final = 60

# For each number in a strip's settings: its lowest and highest value.
COUNTS: Final = {
    "leds": (1, 6 * MOST_PIXELS),
    "leds_per_pixel": (1, 100),
    "skip_pixels": (0, 1000),
    "white_kelvin": (1800, 10000),
    "cold_white_kelvin": (1800, 10000),
    "t0h": (100, 4800),
    "t1h": (200, 4900),
    "period": (300, 5000),
    "reset": (50, 5000),
}
NUMBERS: Final = {
    "gamma": (1, 3),
    "balance_red": (1, 100),
    "balance_green": (1, 100),
    "balance_blue": (1, 100),
    "voltage": (1, 60),
    "channel_current": (0.1, 5000),
    "max_current": (0, MOST_MILLIAMPS),
    "default_transition": (0, LONGEST_TRANSITION),
}


@dataclass(frozen=True, slots=True, kw_only=True)
class StripConfig:
    """One strip on one data line."""

    chip: Chip
    pixels: int
    # The outputs of one pixel, as they go on the wire.
    order: str
    # Empty where a chip is a colour pixel. Otherwise the pixels' outputs fill chip after chip,
    # and this is the order in which a chip takes those that it gets, named like colours.
    zones: str = ""
    pin: int | None = None
    reverse: bool = False
    skip_pixels: int = 0
    backup_input: bool = False
    invert: bool = False
    gamma: float = 2.2
    white_kelvin: int = 4000
    cold_white_kelvin: int = 6500
    balance: tuple[float, float, float] = (1.0, 1.0, 1.0)
    max_current: float | None = None
    default_transition: float = 0.0
    diffused: bool = False
    arrangement: Arrangement = LINE

    @property
    def leds(self) -> int:
        """Return how many LEDs of different colours a pixel has."""
        return len(plain_order(self.order) if self.zones else self.chip.order)

    @property
    def channels(self) -> int:
        """Return how many values its own colours have. A strip of whites is given RGB."""
        return max(self.leds, 3)

    @property
    def color_order(self) -> str:
        """Return the order that the user sets: of a pixel's LEDs, or of zones that have one."""
        return self.order if len(self.order) > 1 else self.zones

    @property
    def outputs_per_chip(self) -> int:
        """Return how many of the pixels' outputs one chip has."""
        return len(self.zones.rstrip(UNUSED) or self.order)

    @property
    def chips(self) -> int:
        """Return the chips on the strip. The last may have outputs to spare."""
        return -(-(self.pixels + self.skip_pixels) * len(self.order) // self.outputs_per_chip)

    def pixels_on(self, chips: int) -> int:
        """Return the pixels that so many chips have, after those that are skipped."""
        return chips * self.outputs_per_chip // len(self.order) - self.skip_pixels

    @property
    def chip_size(self) -> int:
        """Return the bytes that one chip takes."""
        return len(self.zones or self.order) * self.chip.bits // 8

    @property
    def leading_pixels(self) -> int:
        """Return the dark pixels sent first. A chip fed through BIN discards one."""
        return self.skip_pixels + self.backup_input

    @property
    def dark_current(self) -> float:
        """Return the milliamps that the chips draw when dark."""
        return self.chips * DARK_MILLIAMPS

    @property
    def peak_current(self) -> float:
        """Return the milliamps with every channel at full, before any limit."""
        channels = 1 if self.chip.series_colors else self.leds
        return self.dark_current + self.pixels * channels * self.chip.channel_milliamps

    def on_stream(self, channels: int | None) -> "StripConfig":
        """Return the strip as stock firmware takes it: 8 bits, and so many channels."""
        if channels is None:
            return self
        chip = replace(self.chip, bits=8)
        if self.zones:
            return replace(self, zones=self.zones.ljust(channels, UNUSED), chip=chip)
        order = self.order.replace("C", "")
        # A receiver with a white channel wants the byte, even for a chip that has none.
        order = order.replace("W", "") if channels == 3 else order if "W" in order else f"{order}_"
        return replace(self, order=order, chip=chip)

    @property
    def output(self) -> Output:
        """Return the data line."""
        size, chips = self.chip_size, self.chips + self.backup_input
        # The link looks for repeats a pixel apart, also where a pixel is two chips.
        if len(self.order) > self.outputs_per_chip and chips % 2 == 0:
            size, chips = 2 * size, chips // 2
        dark, label = 0xFF if self.invert else 0, f"{self.order}{self.chip.bits}"
        return Output(self.pin, self.chip.timing, chips, size, dark, label)


# The other strips on a bridge, each with its name.
Neighbours = Sequence[tuple[str, StripConfig]]


@dataclass(frozen=True, slots=True)
class SegmentConfig:
    """Some pixels of some strips, joined end to end."""

    strips: tuple[str, ...]
    pixels: str = ""
    mirror: bool = False
    arrangement: Arrangement = LINE


@dataclass(frozen=True, slots=True)
class BridgeConfig:
    """Settings for all strips on a bridge."""

    max_fps: float = DEFAULT_FPS
    max_current: float | None = None
    blank_after: int = 0


@dataclass(frozen=True, slots=True)
class Setup:
    """All that is on one bridge. Strips and segments are in the order that they were added."""

    bridge: BridgeConfig = field(default_factory=BridgeConfig)
    strips: dict[str, StripConfig] = field(default_factory=dict)
    segments: dict[str, SegmentConfig] = field(default_factory=dict)
    # Lights whose settings cannot be used. They keep their state, and have no pixels.
    unusable: dict[str, InputError] = field(default_factory=dict)
    # What the user calls each light.
    names: dict[str, str] = field(default_factory=dict)


def chip_key(data: Mapping[str, Any]) -> str:
    """Return the key of the chip in a strip's settings, however it was typed."""
    typed = data.get("chip", "")
    key = next((key for key in CHIPS if as_key(key) == as_key(typed)), None)
    if key is None:
        with blame("chip"):
            raise InputError(
                "unknown_chip",
                "There is no chip {value}; choose from {chips}",
                value=quoted(typed),
                chips=", ".join(CHIPS),
            )
    return key


def _read_chip(data: Mapping[str, Any], numbers: Mapping[str, Any]) -> Chip:
    key = chip_key(data)
    chip = CHIPS[key]
    if key == CUSTOM:
        usual = chip.timing
        defaults = {
            "t0h": usual.t0h_ns,
            "t1h": usual.t1h_ns,
            "period": usual.period_ns,
            "reset": usual.reset_us,
        }
        times = [numbers.get(name, default) for name, default in defaults.items()]
        if not timing_is_valid(*times):
            with blame("t1h"):
                raise InputError(
                    "bad_timing", "T0H, T1H and the period must rise by 100 ns or more"
                )
        with blame("color_order"):
            order = parse_order(data.get("color_order") or chip.order, "GRB", "GRBW", "RGBCW")
        chip = replace(chip, timing=Timing(*times), order=order)
    return replace(
        chip,
        volts=numbers.get("voltage", chip.volts),
        channel_milliamps=numbers.get("channel_current", chip.channel_milliamps),
    )


def _read_numbers(data: Mapping[str, Any]) -> dict[str, Any]:
    numbers: dict[str, Any] = {}
    readers: tuple[tuple[Callable[..., float], Mapping[str, tuple[float, float]]], ...] = (
        (parse_count, COUNTS),
        (parse_number, NUMBERS),
    )
    for read, limits in readers:
        for name, (lowest, highest) in limits.items():
            if data.get(name) is not None or name == "leds":
                with blame(name):
                    numbers[name] = read(data.get(name), name.replace("_", " "), lowest, highest)
    return numbers


def _count_pixels(leds: int, group: int) -> int:
    if leds % group:
        raise InputError(
            "leds_do_not_divide",
            "{leds} LEDs do not divide into pixels of {group}",
            leds=leds,
            group=group,
        )
    if leds // group > MOST_PIXELS:
        raise _too_many_pixels(MOST_PIXELS)
    return leds // group


def _too_many_pixels(most: int) -> InputError:
    return InputError("too_many_pixels", "There is room for {most} pixels", most=max(most, 0))


def read_strip(data: Mapping[str, Any], *, native: bool) -> StripConfig:
    """Check a strip's settings on their own."""
    numbers = _read_numbers(data)
    chip = _read_chip(data, numbers)
    with blame("leds"):
        pixels = _count_pixels(numbers["leds"], numbers.get("leds_per_pixel", 1))
    order, zones = read_orders(data, chip, native=native)
    with blame("pin"):
        pin = parse_pin(data.get("pin", "")) if native else None
    if data.get("data_input") == "bin" and not chip.backup_input:
        with blame("data_input"):
            raise InputError("no_backup_input", "The {chip} has no backup input", chip=chip.name)
    warm = numbers.get("white_kelvin", 2700 if "C" in order else 4000)
    cold = numbers.get("cold_white_kelvin", 6500)
    if "C" in order and cold <= warm:
        with blame("cold_white_kelvin"):
            raise InputError("whites_swapped", "The cold white must be above {warm} K", warm=warm)
    red, green, blue = (numbers.get(f"balance_{c}", 100) / 100 for c in ("red", "green", "blue"))
    arrangement = read_arrangement(data)
    plan_for(arrangement, pixels, mirror=False)
    return StripConfig(
        chip=chip,
        pixels=pixels,
        order=order,
        zones=zones,
        pin=pin,
        reverse=bool(data.get("reverse")),
        skip_pixels=numbers.get("skip_pixels", 0),
        backup_input=data.get("data_input") == "bin",
        invert=bool(data.get("invert")),
        gamma=numbers.get("gamma", 2.2),
        white_kelvin=warm,
        cold_white_kelvin=cold,
        balance=(red, green, blue),
        max_current=numbers.get("max_current") or None,
        default_transition=numbers.get("default_transition", 0.0),
        diffused=bool(data.get("diffused")),
        arrangement=arrangement,
    )


def clean_strip(data: Mapping[str, Any], strip: StripConfig) -> dict[str, Any]:
    """Return settings as they are stored: however they were typed, in one form."""
    clean = {**data, **_read_numbers(data), "chip": chip_key(data)}
    if "pin" in data:
        clean["pin"] = strip.pin
    if "color_order" in data:
        clean["color_order"] = strip.color_order
    return clean


def room_for(strip: StripConfig, others: Sequence[StripConfig], info: BridgeInfo) -> int:
    """Return how many pixels a strip can have beside the others on its bridge."""
    used = sum(other.on_stream(info.stream_channels).output.length for other in others)
    wire = strip.on_stream(info.stream_channels)
    chips = min(info.output_memory, info.memory - used) // wire.chip_size
    return wire.pixels_on(chips - strip.backup_input)


def check_limit(limit: float | None, strips: Sequence[StripConfig], key: str) -> None:
    """Refuse a current limit that dark strips would already break."""
    dark = sum(strip.dark_current for strip in strips)
    if limit is not None and limit < dark:
        raise InputError(
            key,
            "The limit of {limit} mA is below the {dark} mA that the chips draw when dark",
            limit=f"{limit:.10g}",
            dark=f"{dark:.10g}",
        )


def check_fit(strip: StripConfig, others: Neighbours, info: BridgeInfo) -> None:
    """Check a strip against its bridge, and the other strips on it."""
    if strip.pin is not None:
        with blame("pin"):
            _check_pin(strip.pin, others, info)
    with blame("leds"):
        if strip.pixels > (room := room_for(strip, [other for _, other in others], info)):
            raise _too_many_pixels(room)
    with blame("max_current"):
        check_limit(strip.max_current, [strip], "limit_below_dark")


def _check_pin(pin: int, others: Neighbours, info: BridgeInfo) -> None:
    if pin not in info.pins:
        raise InputError(
            "pin_not_offered",
            "The bridge does not offer GPIO {pin}; it has {pins}",
            pin=pin,
            pins=", ".join(map(str, info.pins)),
        )
    for name, other in others:
        if other.pin == pin:
            raise InputError("pin_taken", "{name} already uses GPIO {pin}", name=name, pin=pin)
    if len(others) >= info.outputs:
        raise InputError("no_free_output", "All {most} outputs are in use", most=info.outputs)
