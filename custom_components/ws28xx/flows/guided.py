"""The strip's guided tests for its colour order and its length."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Final

from homeassistant.config_entries import SubentryFlowResult

from ..driver.chips import DARK_MILLIAMPS
from ..driver.config import StripConfig, room_for
from ..driver.errors import InputError
from ..driver.parsing import parse_count
from ..driver.render.color import Color
from .forms import Number, form_errors
from .shape_form import SHAPE_FIELDS
from .strip import StripFormFlow
from .strip_form import COLOR_TEST, LENGTH_TEST
from .trial import answer_step, question, stayed_dark

LONGEST_STRIP: Final = 4096
_SEEN: Final = {"red": "R", "green": "G", "blue": "B", "cold_white": "C", "white": "W"}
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
            return self._ask_length()
        if values.get(COLOR_TEST):
            self._strip = self.check(values)
            return self._ask_color()
        return super().proceed()

    @answer_step
    def async_step_color_test(self, user_input: Mapping[str, Any]) -> SubentryFlowResult:
        """Take the colour of one place in the wire order."""
        if user_input["seen"] not in _SEEN:
            raise InputError("test_mixed", "The strip did not show one new colour")
        self._order += _SEEN[user_input["seen"]]
        return self._ask_color()

    def _ask_color(self) -> SubentryFlowResult:
        strip, place = self._strip, len(self._order)
        plain = "".join(letter for letter in _SEEN.values() if letter in strip.order)
        # Stock firmware places the white by itself.
        letters = plain if strip.pin is not None else "RGB"
        if place == len(letters):
            self.values |= {"color_order": self._order, COLOR_TEST: False}
            return self.proceed()
        color = Color(tuple(255 * (channel == place) for channel in range(len(plain))))
        unordered = replace(strip, order=plain, balance=(1, 1, 1))
        self.light({self.trial_key: (unordered, range(strip.pixels))}, color)
        left = [name for name, letter in _SEEN.items() if letter in set(letters) - {*self._order}]
        return self.ask(COLOR_TEST, [*left, "mixed"], step=place + 1, steps=len(letters))

    def _longest_strip(self) -> StripConfig:
        """Return as many pixels as the bridge holds and the limits can keep dark."""
        strip, others = self._strip, [other for _, other in self.others]
        supply = self.setup.bridge.max_current
        spare = supply and supply - sum(other.dark_current for other in others)
        # A twentieth of each limit is left for the dots.
        affordable = [
            0.95 * limit / DARK_MILLIAMPS for limit in (strip.max_current, spare) if limit
        ]
        most = min([LONGEST_STRIP, room_for(strip, others, self.info), *affordable])
        return replace(strip, pixels=max(int(most) - strip.skip_pixels, 1))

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
