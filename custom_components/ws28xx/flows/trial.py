"""Lights strips for a guided test, and puts them back afterwards."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, Final

from homeassistant.config_entries import SubentryFlowResult
from homeassistant.core import HassJob, callback
from homeassistant.helpers.event import async_call_later
import voluptuous as vol

from ..driver.config import StripConfig
from ..driver.errors import InputError
from ..driver.render import commands
from ..driver.render.color import Color
from ..driver.render.state import LightState
from ..driver.shapes.regular import LINE
from ..hub import Hub, running_hub
from .forms import one_of
from .light import Answers, LightFlow, Step, step

# A closed browser tab never ends its flow, so a test also ends by itself.
TEST_SECONDS: Final = 600
_WHITE: Final = Color((255, 255, 255))
# Where outputs are unused and the order is not yet known, one LED alone might be on one of those.
_EVERY_LED: Final = Color((255,) * 5)
# Dim, since a new strip may have a small supply and no limit yet.
_BRIGHTNESS: Final = 48

# For each strip's key: how to drive it, and which pixels to light, counted from its data input.
type Lit = Mapping[str, tuple[StripConfig, Sequence[int]]]


class TrialFlow(LightFlow):
    """A dialog that can show something on strips before they are saved."""

    def __init__(self) -> None:
        """Start with no test running."""
        super().__init__()
        self._clean_up: list[Callable[[], None]] = []
        self._lit_by: Hub | None = None
        self._lit_beside: dict[str, StripConfig] = {}

    @property
    def connected_hub(self) -> Hub | None:
        """Return the hub, if frames reach the bridge."""
        hub = running_hub(self._get_entry())
        return hub if hub and hub.link.connected else None

    @callback
    def async_remove(self, *_: object) -> None:
        """Put the strips back as they were."""
        while self._clean_up:
            self._clean_up.pop()()

    def light(self, strips: Lit, color: Color | None = None) -> None:
        """Show a step of a test."""
        if (hub := self.connected_hub) is None:
            raise InputError("test_offline", "The bridge is not connected")
        self.async_remove()
        self._lit_by, self._lit_beside = hub, self.setup.strips
        for key, (strip, pixels) in strips.items():
            plain = replace(strip, gamma=1.0, reverse=False, arrangement=LINE)
            light = hub.engine.start_trial(key, plain)
            self._clean_up.append(partial(hub.engine.end_trial, light))
            light.restore(LightState(brightness=_BRIGHTNESS))
            if pixels:
                dot = color or (_EVERY_LED if strip.zones else _WHITE)
                commands.set_pixels(light, pixels=list(pixels), colors=[dot], transition=0)
        timeout = HassJob(self.async_remove, cancel_on_shutdown=True)
        self._clean_up.append(async_call_later(self.hass, TEST_SECONDS, timeout))

    def check_undisturbed(self) -> None:
        """Refuse an answer if the test went dark meanwhile, since it may be about that."""
        if running_hub(self._get_entry()) is not self._lit_by:
            raise InputError("test_unloaded", "The bridge was disabled or reloaded")
        if self.setup.strips != self._lit_beside:
            raise InputError("test_overtaken", "A strip was added, changed or deleted")

    def ask(self, step_id: str, options: list[str], **placeholders: Any) -> SubentryFlowResult:
        """Ask what the user sees."""
        answers = one_of(options, "seen", listed=True)
        return self.async_show_form(
            step_id=step_id,
            data_schema=question("seen", answers),
            description_placeholders={name: str(value) for name, value in placeholders.items()},
            last_step=False,
        )


def answer_step[Flow: TrialFlow](
    handle: Callable[[Flow, Mapping[str, Any]], SubentryFlowResult],
) -> Step[Flow]:
    """Make a step that takes the answer to a test's question."""

    def take(flow: Flow, user_input: Answers) -> SubentryFlowResult:
        flow.check_undisturbed()
        if user_input is None:
            # The frontend asks for the current step when a dialog is opened again.
            assert flow.cur_step is not None
            return flow.cur_step
        if user_input.get("seen") == "dark":
            raise stayed_dark()
        return handle(flow, user_input)

    return step(take)


def question(name: str, field: object) -> vol.Schema:
    """Return a form of one field that starts empty, where the frontend would guess an answer."""
    return vol.Schema({vol.Required(name, description={"suggested_value": ""}): field})


def stayed_dark() -> InputError:
    """Return the error for a test that lit nothing."""
    return InputError("test_dark", "The strip stayed dark")
