"""Makes one bridge's frames."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from .ahead import Ahead
from .config import Setup, StripConfig
from .errors import InputError
from .installation import Installation
from .layout import Frame, Layout, Supply
from .link.session import BridgeInfo
from .output.encoder import NO_LIMIT as NO_LIMIT
from .output.power import Reading
from .render.light import FOR_EVER, Light
from .strip import Outputs


class Engine:
    """Draws the strips, and shares the supply's current between them."""

    def __init__(self, clock: Callable[[], float]) -> None:
        """Start with no strips."""
        self.clock = clock
        self.layout = Layout()
        # Called when there is something new to render, and when the picture comes to rest.
        self.on_change: Callable[[], None] = lambda: None
        self.on_rest: Callable[[], None] = lambda: None
        # Called when `wants_power` may have changed.
        self.on_power_change: Callable[[], None] = lambda: None
        # Called with the key of a light whose state has changed by itself.
        self.on_handover: Callable[[str], None] = lambda _key: None
        self._installation = Installation(self._lights_time, self._changed)
        self._outputs = Outputs([])
        self._ahead = Ahead(self._outputs)
        # The lights' time stands still without power, so that no fade runs unseen.
        self._stopped_at: float | None = None
        self._time_lost = 0.0
        # A frame rate that the host cannot afford to pass, and the frames made so far.
        self.fps_ceiling = NO_LIMIT
        self.renders = 0

    @property
    def max_fps(self) -> float:
        """Return the rate for the next frame. Under the ceiling, one falls on each fade's end."""
        chosen = self.setup.bridge.max_fps
        if self.fps_ceiling >= chosen:
            return chosen
        now, lights = self._lights_time(), self.lights.values()
        next_end = min([light.next_fade_end(now) for light in lights], default=FOR_EVER)
        return min(max(self.fps_ceiling, 1 / (next_end - now + 1e-6)), chosen)

    @max_fps.setter
    def max_fps(self, rate: float) -> None:
        self.fps_ceiling = rate

    @property
    def setup(self) -> Setup:
        """Return the settings."""
        return self._installation.setup

    @property
    def lights(self) -> dict[str, Light]:
        """Return the strips' and the segments' lights."""
        return self._installation.lights

    @property
    def broken(self) -> dict[str, InputError]:
        """Return why each light that has no pixels has none."""
        return self._installation.broken

    def configure(self, setup: Setup) -> None:
        """Take the strips and the segments. Lights that they do not touch carry on."""
        self._installation.configure(setup)
        self._lay_out()

    def fit(self, info: BridgeInfo) -> None:
        """Adapt to the channels that the bridge's firmware takes."""
        if info.stream_channels != self._installation.stream_channels:
            self._installation.stream_channels = info.stream_channels
            self.configure(self.setup)

    def start_trial(self, key: str, config: StripConfig) -> Light:
        """Drive a strip that is not saved yet, in place of the strip `key` if there is one."""
        trials = self._installation.trials
        for other, strip in list(trials.items()):
            # An earlier dialog may have the pin, or the one output that was free.
            shares_pin = config.pin is not None and strip.config.pin == config.pin
            if shares_pin or not {key, other} & self.setup.strips.keys():
                del trials[other]
        light = self._installation.start_trial(key, config)
        self._lay_out()
        return light

    def end_trial(self, light: Light) -> None:
        """Go back to the saved strip, unless a later trial has taken over."""
        trials = self._installation.trials
        for key in [key for key, strip in trials.items() if strip.stack[0].light is light]:
            del trials[key]
            self._lay_out()

    def end_trials(self) -> bool:
        """Go back to the saved strips, and tell whether there was a trial."""
        trials = list(self._installation.trials.values())
        for strip in trials:
            self.end_trial(strip.stack[0].light)
        return bool(trials)

    def _lay_out(self) -> None:
        bridge = self.setup.bridge
        strips = list((self._installation.strips | self._installation.trials).values())
        for strip in strips:
            strip.lasts = 0.0
        self._ahead.settle()
        self._outputs = Outputs(strips, bridge.max_current)
        self._ahead = Ahead(self._outputs)
        outputs = tuple(strip.wire.output for strip in strips)
        self.layout = replace(self.layout, outputs=outputs, blank_after=bridge.blank_after)
        self._changed()

    def _changed(self) -> None:
        self._ahead.forget()
        if self._stopped_at is not None:
            # It would otherwise be seen when the supply comes, however much later that is.
            for light in self.lights.values():
                light.finish_going_out()
        self.on_change()
        self.on_power_change()

    def _lights_time(self) -> float:
        return self.clock() - self._time_lost if self._stopped_at is None else self._stopped_at

    def wants_power(self) -> bool:
        """Tell whether any pixel has light, or is about to."""
        return any(place.light.is_lit for strip in self._outputs.strips for place in strip.stack)

    def set_supply(self, supply: Supply) -> None:
        """Tell the bridge of the strips' supply."""
        self.layout = replace(self.layout, supply=supply)
        self.on_change()

    def set_powered(self, is_powered: bool) -> None:
        """Note whether the strips have their supply. Without it, frames are dark."""
        if is_powered == (self._stopped_at is None):
            return
        now = self._lights_time()
        self._stopped_at, self._time_lost = None if is_powered else now, self.clock() - now
        self._changed()

    def render(self) -> tuple[Frame, float]:
        """Return the frame for now, and the seconds for which it will do."""
        now, outputs = self._lights_time(), self._outputs
        self.renders += 1
        if self._stopped_at is not None:
            return tuple(bytes((out.dark,)) * out.length for out in self.layout.outputs), FOR_EVER
        if (frame := self._ahead.take(now)) is not None:
            return frame, 0.0
        for key, light in self.lights.items():
            if now >= light.hands_over_at and light.catch_up():
                self.on_handover(key)
        strips, came_to_rest = outputs.strips, False
        for strip in strips:
            moving = strip.lasts < FOR_EVER
            strip.draw(now, limited=outputs.is_limited(strip))
            came_to_rest |= moving and strip.lasts == FOR_EVER
        allowances = outputs.allowances([strip.wanted for strip in strips])
        frame = tuple([s.encode(now, most) for s, most in zip(strips, allowances, strict=True)])
        if came_to_rest:
            self.on_rest()
            self.on_power_change()
        if lasts := min([strip.lasts for strip in strips], default=FOR_EVER):
            self._ahead.forget()
        return frame, lasts

    def render_ahead(self, prepare: Callable[[list[Frame]], None]) -> None:
        """Make the next few frames and pass them on, if they can be foreseen and none is ready.

        `render` gives them out if it is called at the pace that it has had.
        """
        self._ahead.refill(self.lights.values(), prepare)

    def take_ready(self, frame: Frame) -> bool:
        """Do as `render` does if that would give this one of them, and tell whether it would."""
        if is_next := self._ahead.is_next(frame, self._lights_time()):
            self.render()
        return is_next

    def read_meters(self) -> dict[str, Reading]:
        """Return each strip's estimated draw."""
        now, strips = self._lights_time(), self._installation.strips
        if self._stopped_at is not None:
            return dict.fromkeys(strips, Reading(0.0, 0.0, is_limiting=False))
        self._ahead.settle()
        return {key: s.meter.read(now, steady=s.lasts == FOR_EVER) for key, s in strips.items()}

    def preview(self, key: str) -> bytes:
        """Return RGB for a screen: what the last frame put on each of a light's pixels."""
        self._ahead.settle()
        colors = np.zeros((self.lights[key].size, 3), np.uint8)
        for piece in self._installation.pieces.get(key, ()) if self._stopped_at is None else ():
            strip = self._installation.strips[piece.strip]
            steps = strip.encoder.steps[piece.strip_pixels]
            colors[piece.own_pixels] = strip.tone.screen_colors(steps)
        return colors.tobytes()
