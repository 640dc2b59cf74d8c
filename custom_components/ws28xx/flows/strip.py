"""Adds and edits strips."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from homeassistant.config_entries import SubentryFlowResult

from ..driver.blame import blame
from ..driver.chips import CUSTOM
from ..driver.config import (
    COUNTS,
    Neighbours,
    StripConfig,
    check_fit,
    check_limit,
    chip_key,
    clean_strip,
    read_strip,
)
from ..driver.errors import InputError
from ..driver.geometry import Placed, place_segment, place_strip
from ..driver.layout import Layout
from ..driver.link.session import BridgeInfo
from ..driver.parsing import refuse_grouped_digits
from ..driver.shapes.regular import LINE
from ..markdown import escape
from ..settings import is_native, neighbours, read_connection, read_info
from .guided_shape import ShapeTestFlow
from .sections import clean_shared
from .shape_form import SHAPE_TEST
from .strip_form import DEFAULTS, FORM, SECTIONS, strip_schema
from .supply_form import CONF_POWER_PIN


class StripFormFlow(ShapeTestFlow):
    """The form, its checks and saving. The tests for colour and length build on it."""

    form = FORM

    async_step_wled_strip = async_step_adalight_strip = ShapeTestFlow.async_step_user
    async_step_hyperserial_strip = ShapeTestFlow.async_step_user

    @property
    def info(self) -> BridgeInfo:
        """Return what the bridge last said about itself."""
        info = read_info(self._get_entry())
        assert info is not None
        return info

    @property
    def others(self) -> Neighbours:
        """Return the bridge's other strips."""
        return neighbours(self._get_entry(), self.setup.strips, but=self.edited_key)

    @property
    def trial_key(self) -> str:
        """Return the key under which a test drives this strip."""
        return self.edited_key or self.flow_id

    def show_form(self, error: InputError | None = None) -> SubentryFlowResult:
        """Show the form with all that has been entered so far."""
        entry = self._get_entry()
        if (info := read_info(entry)) is None:
            return self.async_abort(reason="bridge_unknown")
        if is_native(entry) and len(self.others) >= info.outputs and not (error or self.edited_key):
            placeholders = {"most": str(info.outputs)}
            return self.async_abort(reason="no_free_output", description_placeholders=placeholders)
        taken = [strip.pin for _, strip in self.others] + [entry.options.get(CONF_POWER_PIN)]
        free = [pin for pin in info.pins if pin not in taken] if is_native(entry) else None
        # GPIO 0 and 1 are the console on many boards.
        usual_pin = {"pin": next((pin for pin in free or () if pin >= 2), None)}
        step = self.form_step
        if free is None:
            # Each stock firmware has its own text about what is set on the receiver.
            step = f"{read_connection(entry.data).protocol}_strip"
        found = {
            "model": info.model,
            "firmware": info.firmware or "?",
            "capacity": str(info.memory // (info.stream_channels or 3)),
        }
        places = FORM.places_of(error.field) if error else []
        return self.async_show_form(
            step_id=step,
            data_schema=strip_schema(free, DEFAULTS | usual_pin | self.values, places),
            errors=dict.fromkeys(places, error.key) if error else {},
            description_placeholders=found | (error.details if error else {}),
        )

    def proceed(self) -> SubentryFlowResult:
        """Check the settings and save them."""
        self.async_remove()
        if self.values.get(SHAPE_TEST):
            return self.start_shape_test()
        strip = self.check(self.values)
        shifted = self._check_segments(strip)
        data = clean_strip(self.values, strip)
        if shifted:
            names = escape(", ".join(shifted))
            return self.save(data, "segments_shifted", segments=names, **self._summary(strip))
        return self.save(data, **self._summary(strip))

    def along_wire(self) -> tuple[Placed, Mapping[str, StripConfig]]:
        """Check the settings, and return the strip as a plain line."""
        strip = replace(self.check(self.values), arrangement=LINE)
        return place_strip(self.trial_key, strip), {self.trial_key: strip}

    def check(self, values: Mapping[str, Any]) -> StripConfig:
        """Return the strip, if it suits the bridge."""
        entry, others = self._get_entry(), self.others
        self.read_name(values)
        with blame("chip"):
            if not values.get("chip"):
                raise InputError("no_chip", "Choose the chip")
        with blame("leds"):
            if values.get("leds", "") == "":
                raise InputError("no_leds", "Enter the number of LEDs")
            refuse_grouped_digits(values["leds"], COUNTS["leds"][1])
        strip = read_strip(values, native=is_native(entry))
        clean_shared(values)
        saved = self.saved_values()
        for name in SECTIONS["timing"] if chip_key(values) != CUSTOM else ():
            if values.get(name) not in (None, saved.get(name)):
                with blame(name):
                    raise InputError("timing_needs_custom", "Own timing needs the chip Custom")
        check_fit(strip, others, self.info)
        with blame("pin"):
            if strip.pin is not None and strip.pin == entry.options.get(CONF_POWER_PIN):
                raise InputError("pin_has_relay", "GPIO {pin} works the relay", pin=strip.pin)
        strips = [strip, *(other for _, other in others)]
        check_limit(self.setup.bridge.max_current, strips, "supply_below_dark")
        return strip

    def _check_segments(self, strip: StripConfig) -> list[str]:
        """Refuse to cut a segment off, and return those whose ranges will fall elsewhere."""
        setup, key, shifted = self.setup, self.edited_key, []
        for segment_key, segment in setup.segments.items():
            if key not in segment.strips or any(k not in setup.strips for k in segment.strips):
                continue
            name = setup.names[segment_key]
            if (
                segment.pixels
                and key != segment.strips[-1]
                and strip.pixels != setup.strips[key].pixels
            ):
                shifted.append(name)
            try:
                place_segment(segment, setup.strips | {key: strip})
            except InputError as error:
                with blame("leds"):
                    if error.field == "shape":
                        raise InputError(
                            "segment_needs_length", "The shape of {name} would not fit", name=name
                        ) from None
                    raise InputError(
                        "segment_needs_pixels", "The segment {name} needs more pixels", name=name
                    ) from None
        return shifted

    def _summary(self, strip: StripConfig) -> dict[str, str]:
        info, setup = self.info, self.setup
        strips = [strip, *(other for _, other in self.others)]
        layout = Layout(tuple(one.on_stream(info.stream_channels).output for one in strips))
        hub = self.connected_hub
        seconds = layout.line_time(parallel=info.parallel)
        seconds = hub.link.session.frame_time(layout) if hub else seconds
        limits = (strip.peak_current, strip.max_current, setup.bridge.max_current)
        amps = min(limit for limit in limits if limit) / 1000
        return {
            "pixels": str(strip.pixels),
            "order": escape(strip.color_order),
            "fps": f"{min(1 / seconds, setup.bridge.max_fps):.3g}",
            "amps": f"{amps:.1f}",
            "watts": f"{amps * strip.chip.volts:.0f}",
            "volts": f"{strip.chip.volts:g}",
        }
