"""Adds and edits segments."""

from collections.abc import Mapping
from dataclasses import replace
import re
from typing import Any, Final

from homeassistant.config_entries import SubentryFlowResult
from homeassistant.const import CONF_NAME
from homeassistant.helpers import selector
import voluptuous as vol

from ..const import CONF_MIRROR, CONF_PIXELS, CONF_STRIPS
from ..driver.blame import blame
from ..driver.config import StripConfig
from ..driver.errors import InputError
from ..driver.geometry import Placed, place_segment
from ..driver.parsing import LONGEST_NAME, as_key, refuse_grouped_digits, tidy
from ..driver.shapes.regular import LINE
from ..settings import read_segment
from .forms import Choice
from .guided_shape import ShapeTestFlow
from .light import spelling
from .sections import SHARED_SECTIONS, Form, clean_shared
from .shape_form import SHAPE_TEST

FORM: Final = Form((CONF_NAME, CONF_STRIPS, CONF_PIXELS, CONF_MIRROR), SHARED_SECTIONS)


def _loose_key(name: object) -> tuple[str, list[str]]:
    # The numbers must match one by one, or "Shelf 12" would find "Shelf 1-2".
    return as_key(str(name)), re.findall(r"-?\d+", spelling(name))


class SegmentFlow(ShapeTestFlow):
    """One form."""

    form = FORM

    def show_form(self, error: InputError | None = None) -> SubentryFlowResult:
        """Ask for the strips and the pixels."""
        if not (strips := self.setup.strips):
            return self.async_abort(reason="no_strips")
        options = [
            selector.SelectOptionDict(value=key, label=f"{self.setup.names[key]} ({strip.pixels})")
            for key, strip in strips.items()
        ]
        # A dropdown keeps the order in which strips are chosen. Tick boxes would hide it.
        dropdown = selector.SelectSelectorMode.DROPDOWN
        main: dict[vol.Marker, Any] = {
            vol.Required(CONF_NAME): selector.TextSelector(),
            vol.Required(CONF_STRIPS): Choice(
                {"options": options, "multiple": True, "mode": dropdown}
            ),
            vol.Optional(CONF_PIXELS): selector.TextSelector(),
            vol.Optional(CONF_MIRROR): selector.BooleanSelector(),
        }
        values = self.values | {CONF_STRIPS: [key for key in self._chosen() if key in strips]}
        places = FORM.places_of(error.field) if error else []
        return self.async_show_form(
            step_id=self.form_step,
            data_schema=FORM.schema(main, values, places),
            errors=dict.fromkeys(places, error.key) if error else {},
            description_placeholders=error.details if error else None,
        )

    def proceed(self) -> SubentryFlowResult:
        """Check the settings and save them."""
        self.async_remove()
        if self.values.get(SHAPE_TEST):
            return self.start_shape_test()
        data, placed = self._check()
        return self.save(data, pixels=str(placed.shape.size))

    def along_wire(self) -> tuple[Placed, Mapping[str, StripConfig]]:
        """Check the settings, and return the segment as a plain line."""
        line = replace(read_segment(self._check()[0]), mirror=False, arrangement=LINE)
        return place_segment(line, self.setup.strips), self.setup.strips

    def _check(self) -> tuple[dict[str, Any], Placed]:
        self.read_name(self.values)
        chosen, strips = self._chosen(), self.setup.strips
        with blame(CONF_PIXELS):
            pixels = tidy(self.values.get(CONF_PIXELS, ""))
            refuse_grouped_digits(
                pixels, sum(strips[key].pixels for key in chosen if key in strips)
            )
        tidied = {CONF_STRIPS: chosen, CONF_PIXELS: pixels}
        data = clean_shared({CONF_MIRROR: False, **self.values, **tidied})
        return data, place_segment(read_segment(data), strips)

    def _chosen(self) -> list[str]:
        chosen = self.values.get(CONF_STRIPS, [])
        listed = chosen if isinstance(chosen, list) else [chosen]
        return list(dict.fromkeys(self._find_strip(str(one)) for one in listed))

    def _find_strip(self, typed: str) -> str:
        """Return a strip's key. Callers other than the frontend may give its name."""
        if len(typed) <= 4 * LONGEST_NAME:
            for key_of in (spelling, _loose_key):
                found = [
                    k for k in self.setup.strips if key_of(self.setup.names[k]) == key_of(typed)
                ]
                if len(found) == 1:
                    return found[0]
        return typed
