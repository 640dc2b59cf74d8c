"""The strip's guided tests for its colour order and its length."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Final

from homeassistant.config_entries import SubentryFlowResult

from ..driver.chips import DARK_MILLIAMPS
from ..driver.config import StripConfig, room_for
from ..driver.errors import InputError
from ..driver.led_types import UNUSED, plain_order
from ..driver.parsing import parse_count
from ..driver.render.color import Color
from .forms import Number, form_errors
from .shape_form import SHAPE_FIELDS
from .strip import StripFormFlow
from .strip_form import COLOR_TEST, LENGTH_TEST
from .trial import answer_step, question, stayed_dark

LONGEST_STRIP: Final = 4096
_SEEN: Final = {
    "red": "R",
    "green": "G",
    "blue": "B",
    "cold_white": "C",
    "white": "W",
    "unused": UNUSED,
}
_ORDINALS: Final = ("first", "second", "third", "fourth", "fifth")
_SPACINGS: Final = (100, 10, 1)


class StripFlow(StripFormFlow):
    """Runs the tests that were ticked, then saves their results with the rest."""

    _strip: StripConfig
    _order: str
    _counts: list[int]

    def proceed(self) -> SubentryFlowResult:
        """Start the next test, or save."""
        values = self.values
        self._order, self._counts = "", []
        if values.get(LENGTH_TEST):
            # Whether the shape fits is known only with the length.
            line = {name: value for name, value in values.items() if name not in SHAPE_FIELDS}
            self._strip = self.check(line | {"leds": values.get("leds_per_pixel", 1)})
            # Zones can be counted only once they are in order.
            if not (values.get(COLOR_TEST) and self._strip.leds == 1):
                return self._ask_length()
            self._strip = replace(self._strip, pixels=self._strip.outputs_per_chip)
            return self._ask_order()
        if values.get(COLOR_TEST):
            self._strip = self.check(values)
            return self._ask_order()
        return super().proceed()

    @property
    def _letters(self) -> dict[str, str]:
        """Return the letter of the order that each answer stands for."""
        if self._strip.leds == 1:
            return dict(zip(_ORDINALS, plain_order(self._strip.zones), strict=False))
        return _SEEN

    @answer_step
    def async_step_color_test(self, user_input: Mapping[str, Any]) -> SubentryFlowResult:
        """Take what is on one place in the wire order."""
        if user_input["seen"] == "mixed":
            raise InputError("test_mixed", "The strip did not show one new colour")
        self._order += self._letters[user_input["seen"]]
        return self._ask_order()

    async_step_output_test = async_step_zone_test = async_step_color_test

    def _ask_order(self) -> SubentryFlowResult:
        strip, place = self._strip, len(self._order)
        # Stock firmware places the white of a colour chip by itself.
        wanted = strip.color_order if strip.zones or strip.pin is not None else "RGB"
        if place == len(wanted):
            self.values |= {"color_order": self._order, COLOR_TEST: False}
            return self.proceed()
        if strip.zones:
            self._light_output(place)
        else:
            self._light_channel(place)
        left = Counter(wanted) - Counter(self._order)
        options = [name for name, letter in self._letters.items() if left[letter]]
        return self.ask(
            "zone_test" if strip.leds == 1 else "output_test" if strip.zones else COLOR_TEST,
            [*options, "mixed", *([] if left[UNUSED] else ["dark"])],
            step=place + 1,
            steps=len(wanted),
        )

    def _light_channel(self, place: int) -> None:
        strip, plain = self._strip, plain_order(self._strip.order)
        color = Color(tuple(255 * (channel == place) for channel in range(len(plain))))
        unordered = replace(strip, order=plain, balance=(1, 1, 1))
        self.light({self.trial_key: (unordered, range(strip.pixels))}, color)

    def _light_output(self, place: int) -> None:
        """Light one place in the order all along, by driving each output as a white pixel."""
        strip, period = self._strip, len(self._strip.color_order)
        skipped = strip.skip_pixels * len(strip.order) // period * period
        outputs = strip.chips * strip.outputs_per_chip - skipped
        bare = replace(
            strip, order="W", zones=plain_order(strip.zones), pixels=outputs, skip_pixels=skipped
        )
        self.light({self.trial_key: (bare, range(place, outputs, period))})

    def _longest_strip(self) -> StripConfig:
        """Return as many pixels as the bridge holds and the limits can keep dark."""
        strip, others = self._strip, [other for _, other in self.others]
        supply = self.setup.bridge.max_current
        spare = supply and supply - sum(other.dark_current for other in others)
        # A twentieth of each limit is left for the dots.
        affordable = [
            strip.pixels_on(int(0.95 * limit / DARK_MILLIAMPS))
            for limit in (strip.max_current, spare)
            if limit
        ]
        most = min([LONGEST_STRIP, room_for(strip, others, self.info), *affordable])
        return replace(strip, pixels=max(most, 1))

    @answer_step
    def async_step_length_test(self, user_input: Mapping[str, Any]) -> SubentryFlowResult:
        """Find the last pixel digit by digit: the user counts dots that are ever closer."""
        try:
            count = parse_count(
                user_input["dots"], "dots", 0, len(self._dots(self._longest_strip()))
            )
        except InputError as bad_count:
            return self._ask_length(bad_count)
        if not count:
            raise stayed_dark()
        self._counts.append(count)
        if len(self._counts) < len(_SPACINGS):
            return self._ask_length()
        leds = (self._last_dot + 1) * int(float(self.values.get("leds_per_pixel", 1)))
        self.values |= {"leds": leds, LENGTH_TEST: False}
        return self.proceed()

    def _ask_length(self, error: InputError | None = None) -> SubentryFlowResult:
        strip = self._longest_strip()
        dots = self._dots(strip)
        self.light({self.trial_key: (strip, dots)})
        place = {
            "step": str(len(self._counts) + 1),
            "steps": str(len(_SPACINGS)),
            "gap": str(dots.step),
            "most": str(strip.pixels),
        }
        return self.async_show_form(
            step_id=LENGTH_TEST,
            data_schema=question("dots", Number(0, len(dots))),
            errors=form_errors(error),
            description_placeholders=place | (error.details if error else {}),
            last_step=False,
        )

    @property
    def _last_dot(self) -> int:
        return sum((n - 1) * gap for n, gap in zip(self._counts, _SPACINGS, strict=False))

    def _dots(self, strip: StripConfig) -> range:
        dots = range(self._last_dot, strip.pixels, _SPACINGS[len(self._counts)])
        return dots[:10] if self._counts else dots
