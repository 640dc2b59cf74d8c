"""A light: a state, and the fades that lead to it."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import fields, replace
from typing import Any, Final

import numpy as np
from numpy.typing import NDArray

from .alert import Alert
from .color import KELVIN, RGB, Color
from .dimmer import Dimmer
from .dither import DIM, Drawing
from .fade import Fade
from .layer import Layer
from .overlay import Overlay, Overlays
from .paint import OWN_COLOR, Paint
from .pictures.base import FOR_EVER as FOR_EVER, Picture
from .shape import Shape, Values
from .showing import Showing, Stopwatch
from .state import LightState
from .transition import FADE, Transition, peak

# With no transition given, one effect still melts into the next.
EFFECT_CROSSFADE: Final = 0.5
# The colour that a sunrise ends on is not quite its last frame on every strip.
_HANDOVER: Final = Transition(2.0)
# A fade gets about this many frames at most, and a slow one at least ten a second.
_FRAMES_PER_FADE, _LONGEST_PAUSE = 16384, 0.1
# Uneven, so that they do not all fall into the pauses of a rhythm.
_SOON: Final = (0.0, 0.3, 0.75, 1.4, 2.2, 3.1)
_AT_ONCE: Final = Transition()


class Light:
    """A strip or a segment. What it shows is a function of its commands and the time."""

    def __init__(self, clock: Callable[[], float], on_change: Callable[[], None]) -> None:
        """Start off, with no pixels."""
        self.state = LightState()
        self.kind = RGB
        # A plain white strip has no colour to choose, so it must never be left with a dim one.
        self.has_color = True
        self.default_transition = 0.0
        self.shape = Shape(1)
        self.size = 0
        # For each LED along the wire: its pixel in the shape, or -1.
        self.wiring: NDArray[np.intp] = np.empty(0, np.intp)
        self.layers: list[Layer] = []
        self.overlays = Overlays()
        # Whether the present command is a person's own.
        self.is_in_hand = False
        # When a picture that runs once is over.
        self.hands_over_at = FOR_EVER
        self.clock = clock
        self._on_change = on_change
        self._dimmer = Dimmer()
        # The state's picture, and the one in sight. They differ during a stream.
        self._own = self._shown = self._start(self.state.picture, 0.0)
        self._fades_end = self._changed_at = float("-inf")

    @property
    def effect_time(self) -> float:
        """Return how far the picture has got."""
        own = self._own
        return 0.0 if own.is_still else min(own.watch.at(self.clock()), own.picture.duration)

    @property
    def picture_fade_left(self) -> float:
        """Return the seconds until the present picture has fully taken over."""
        return max([0.0, *(layer.picture_end - self.clock() for layer in self.layers)])

    @property
    def is_lit(self) -> bool:
        """Tell whether any pixel has light, or is about to."""
        now, state = self.clock(), self.state
        is_fading = now < self._fades_end and (state.on or peak(self._dimmer.planned, now) > 0)
        is_shining = state.on and not self._shown.picture.is_dark(state)
        return is_shining or is_fading or bool(self.overlays.visible(now))

    def stays_dark(self) -> bool:
        """Tell whether a picture that moves gives next to no light for a while."""
        trial, now = self._own.on(self.shape), self.clock()
        return trial.lasts(now) < FOR_EVER and not any(
            layer.lit(trial.paint(now + later), now, 255).max() > 0.01 * layer.tone.full_scale
            for later in _SOON
            for layer in self.layers
        )

    def attach(self, size: int, kind: int, layers: list[Layer], shape: Shape | None = None) -> None:
        """Put the light on its pixels. A fade of brightness and the picture's time carry on."""
        self.shape, self.size, self.kind, self.layers = shape or Shape(size), size, kind, layers
        self._dimmer.finish_wipes()
        self.overlays[:] = [replace(o, showing=o.showing.on(self.shape)) for o in self.overlays]
        self._rebuild(self.effect_time)

    def restore(self, state: LightState, effect_time: float = 0.0) -> None:
        """Take a stored state at once."""
        self.state, self._dimmer = state, Dimmer(state.brightness * state.on)
        self._rebuild(effect_time)

    def _start(self, picture: Picture, now: float, time: float = 0.0) -> Showing:
        watch = Stopwatch(now, time, self.state.pace if picture.is_paced else 1.0)
        return Showing(picture, self.shape, self.state, watch)

    def _rebuild(self, effect_time: float) -> None:
        now, color = self.clock(), self.state.color
        if color.kind not in (KELVIN, RGB, self.kind) and self.layers:
            is_white = color == Color.white(color.kind)
            color = Color.white(self.kind) if is_white else color.as_kind(self.kind)
        color = color if self.has_color else Color.white(RGB)
        self.state = replace(self.state, color=color) if color != self.state.color else self.state
        is_taken_over = self._shown is not self._own
        self._own = self._start(self.state.picture, now, effect_time)
        for layer in self.layers:
            layer.fade_color(color, now, 0)
        self._swap(self._shown.on(self.shape) if is_taken_over else self._own, _AT_ONCE, now)
        self._changed(now)

    def move(self, transition: Transition, **changes: Any) -> None:
        """Change fields of the state. Those that are given fade anew, even to the same value.

        A fade that the change does not touch keeps its schedule.
        """
        self._move(self.clock(), transition, replace(self.state, **changes), changes)

    def _move(
        self, now: float, transition: Transition, state: LightState, given: Collection[str]
    ) -> None:
        old, dimmer, was_dark = self.state, self._dimmer, self._set_out(now)
        state = state if self.has_color else replace(state, color=old.color)
        self.state = old if state == old else state
        is_taken_over = self._shown is not self._own
        self._own = self._next_showing(now, is_named="effect" in given, was_dark=was_dark)
        shown = self._shown if is_taken_over else self._own
        recolors = "color" in given or state.color != old.color
        dims = self._dims(now, transition, given)
        # A colour has one fade for all pixels. Where that will not do, the whole picture changes.
        is_uneven = transition.style != FADE or (
            dims and dimmer.is_wiping(now) and not transition.yields
        )
        swaps = shown is not self._shown or (state.color != old.color and is_uneven)
        if swaps or was_dark:
            # What cannot be seen changes at once, so that it never shows on the way in.
            self._swap(shown, _AT_ONCE if was_dark else transition, now)
        if dims:
            self._dim(transition, now, is_new_picture=swaps and not was_dark)
        if recolors or was_dark:
            is_seen = (old.shows_color or transition.yields) and not (was_dark or swaps)
            seconds = transition.seconds if is_seen else 0.0
            fade = dimmer.shown
            along = fade if dims and isinstance(fade, Fade) and fade.end == now + seconds else None
            for layer in self.layers:
                layer.fade_color(state.color, now, seconds, along)
        self._changed(now)

    def _set_out(self, now: float) -> bool:
        """Note what a change starts from, and tell whether that is darkness."""
        was_dark = not peak(self._dimmer.planned, now)
        if was_dark or self._shown.lasts(now) == FOR_EVER:
            for layer in self.layers:
                layer.set_origin(*self.draw(layer, now)[:2])
        return was_dark

    def _dims(self, now: float, transition: Transition, given: Collection[str]) -> bool:
        state, dimmer = self.state, self._dimmer
        if state.brightness * state.on != dimmer.planned.target:
            return True
        meets_a_wipe = transition.style != FADE and dimmer.is_wiping(now)
        return ("brightness" in given and state.on) or (
            "on" in given and (meets_a_wipe or not state.on)
        )

    def _next_showing(self, now: float, *, is_named: bool, was_dark: bool) -> Showing:
        own, state = self._own, self.state
        picture, old = state.picture, own.state
        plays_again = picture.duration < FOR_EVER and state.effect == old.effect
        starts = is_named and (was_dark or plays_again)
        if picture is own.picture and not starts and picture.look(state) == picture.look(old):
            own.follow(state, now)
            return own
        # Painting on an effect, or a change of its settings, leaves it running.
        goes_on = picture.timekeeper is own.picture.timekeeper
        if not goes_on or (starts and (was_dark or picture is own.picture)):
            return self._start(picture, now)
        own.watch.set_pace(state.pace if picture.is_paced else 1.0, now)
        return Showing(picture, self.shape, state, own.watch)

    def _swap(self, shown: Showing, transition: Transition, now: float) -> None:
        brightness = self._dimmer.let_go(now)
        progress = transition.lead(Fade(0.0, 0.0), 1.0, self.shape, now)
        for layer in self.layers:
            layer.let_go(now, brightness, progress)
            layer.show(shown)
        self._shown = shown

    def _dim(self, transition: Transition, now: float, *, is_new_picture: bool) -> None:
        dimmer, target = self._dimmer, self.state.brightness * self.state.on
        before = peak(dimmer.planned, now)
        dimmer.lead(target, transition, self.shape, now)
        if is_new_picture:
            dimmer.shown = Fade(target, target)
        elif target < before:
            for layer in self.layers:
                layer.dim_leaving(target / before, transition, self.shape, now)

    def _changed(self, now: float) -> None:
        self._changed_at = now
        brightness = self._dimmer.planned
        self._fades_end = end = max(brightness.end, *(layer.end for layer in self.layers), now)
        self.hands_over_at = self._own.end if self.state.on else FOR_EVER
        is_still = self._shown.lasts(now) == FOR_EVER
        for layer in self.layers:
            layer.set_goal(layer.steps(end, brightness.target) if is_still and end > now else None)
            if not is_still:
                layer.set_origin(None)
        self._on_change()

    def finish_going_out(self) -> None:
        """Skip what is left of a fade to off."""
        if not self.state.on and self.clock() < self._dimmer.planned.end:
            self.move(_AT_ONCE, on=False)

    def catch_up(self) -> bool:
        """Leave a picture that has run its once for an ordinary state. Tell whether it did."""
        if self.clock() < self.hands_over_at:
            return False
        changes = self._own.picture.ending(self.state)
        now = max(self.hands_over_at, self._changed_at)
        self._move(now, _HANDOVER, replace(self.state, **changes), changes)
        return True

    def take_over(self, picture: Picture | None, seconds: float) -> None:
        """Show a picture in place of the state's while the light is on, or go back with None."""
        now = self.clock()
        shown = self._start(picture, now) if picture else self._own
        if shown is not self._shown:
            self._swap(shown, _AT_ONCE if self._set_out(now) else Transition(seconds), now)
            self._changed(now)

    def refresh(self) -> None:
        """Draw again: the picture that has taken over has a new frame."""
        self._shown.forget()
        if self.state.on:
            self._on_change()

    def overlay(
        self,
        picture: Picture,
        seconds: float,
        *,
        brightness: int | None = None,
        fade: float = 0.0,
        keep: bool = False,
    ) -> None:
        """Show a picture on top for a while, whether the light is on or off."""
        now, level = self.clock(), brightness or self.state.brightness
        showing, fade = self._start(picture, now), min(fade, seconds / 2)
        self.overlays.add(Overlay(showing, level, now, now + seconds, fade, keep))
        self._on_change()

    def prolong_overlay(self, picture: Picture, seconds: float) -> None:
        """Go on with a picture in place of the top overlay's. It neither starts nor fades anew."""
        old = self.overlays.pop()
        showing = Showing(picture, self.shape, self.state, old.showing.watch)
        self.overlays.add(replace(old, showing=showing, end=self.clock() + seconds))
        self._on_change()

    def alert(
        self, color: Color, brightness: int, style: str, seconds: float, *, keep: bool = False
    ) -> None:
        """Show a signal on top."""
        now = self.clock()
        alert = Alert(color, brightness, style, now, now + seconds)
        self.overlay(alert, seconds, brightness=brightness, keep=keep)

    def end_alerts(self, *, by_command: bool = False) -> None:
        """Take the overlays away. A command leaves those that are kept, unless a person gave it."""
        if self.overlays:
            spares = by_command and not self.is_in_hand
            self.overlays[:] = [overlay for overlay in self.overlays if overlay.keep and spares]
            self._on_change()

    def cover(self, now: float) -> Values | float:
        """Return how far the light hides what lies under it, 0 to 1."""
        return self._dimmer.cover.at(now)

    def adapt_cover(self, under: "Sequence[Light]") -> None:
        """Keep lights that fade in or out along with this one from showing through it."""
        if (now := self.clock()) < self._dimmer.cover.end:
            self._dimmer.adapt_cover([light._dimmer for light in under], now)

    def is_steady(self, now: float, until: float) -> bool:
        """Tell whether nothing but the picture's own motion changes the pixels for a while."""
        if now < max(self._fades_end, self._dimmer.cover.end) or self.overlays:
            return False
        return not self.state.on or self._shown.moves_or_holds(until)

    @property
    def is_moving(self) -> bool:
        """Tell whether it is on, with a picture that will change."""
        return self.state.on and not self._shown.is_still

    def reel(self, times: Sequence[float]) -> Paint | None:
        """Return the paint of coming frames in which it is steady, if they can be made now."""
        return self._shown.reel(times) if self.state.on else OWN_COLOR

    def draw(self, layer: Layer, now: float, reel: Paint | None = None) -> Drawing:
        """Return one layer's pixels at a time, or those of a reel."""
        brightness = self._dimmer.shown.at(now)
        steps = layer.steps(now, brightness) if reel is None else layer.lit(reel, now, brightness)
        if not self._shown.is_still:
            return layer.dithered(steps, by_color=self.state.brightness <= DIM)
        if now < self._fades_end:
            return layer.dithered(steps, by_color=True)
        return Drawing(steps, by_color=True)

    def next_fade_end(self, now: float) -> float:
        """Return when the first of the fades under way is over."""
        ends = [self._dimmer.planned.end, *(layer.end for layer in self.layers)]
        return min([end for end in ends if end > now], default=FOR_EVER)

    def lasts(self, now: float) -> float:
        """Return the seconds for which the present pixels will do."""
        lasts = FOR_EVER
        if self.state.on or now < self._fades_end:
            lasts = self._shown.lasts(now)
            lasts = lasts and min(lasts, self.hands_over_at - now)
        if self.overlays:
            lasts = min([lasts, *(overlay.lasts(now) for overlay in self.overlays.visible(now))])
        if not lasts or now >= self._fades_end:
            return lasts
        next_end = self.next_fade_end(now)
        pause = (next_end - self._changed_at) / _FRAMES_PER_FADE
        return min(lasts, pause, _LONGEST_PAUSE, next_end - now)

    @property
    def line(self) -> Shape:
        """Return the shape, by its name in 1.0.0."""
        return self.shape

    def current_alert(self, now: float) -> Alert | None:
        """Return the alert that is on top. Kept from 1.0.0; alerts are now overlays."""
        pictures = [overlay.showing.picture for overlay in self.overlays.visible(now)]
        return pictures[-1] if pictures and isinstance(pictures[-1], Alert) else None

    def change(
        self,
        state: LightState,
        transition: float | None = None,
        *,
        refade_brightness: bool = False,
        refade_color: bool = False,
        restart_effect: bool = False,
    ) -> None:
        """Move to a whole state. Kept from 1.0.0; commands use `move`."""
        again = {"brightness": refade_brightness, "color": refade_color, "effect": restart_effect}
        changes = {
            name: getattr(state, name)
            for name in (field.name for field in fields(state))
            if again.get(name) or getattr(state, name) != getattr(self.state, name)
        }
        seconds = self.default_transition if transition is None else transition
        self.move(Transition(seconds), **changes)
