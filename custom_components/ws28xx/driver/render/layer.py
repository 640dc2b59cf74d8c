"""The part of a light that lies on one strip."""

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, replace

import numpy as np

from .alert import Alert
from .color import BLACK, Color, Pixels, as_rows
from .dither import Drawing as Drawing, opening
from .fade import EFFECT_GLOW, Crossfade, Fade, Image, Source, blend
from .paint import Brush, Paint, Selection as Selection, Tone as Tone
from .pictures.solid import SOLID
from .shape import Shape, Values
from .showing import Showing, Stopwatch
from .state import LightState
from .transition import Ramp, Transition


@dataclass(frozen=True, slots=True)
class _Leaving:
    """The picture on its way out, in its own colour and at its own brightness."""

    steps: Callable[[float], Pixels]
    progress: Ramp
    # Later commands can dim it, but nothing makes it brighter.
    gain: Ramp = Fade(1.0, 1.0)  # noqa: RUF009


class Layer:
    """Keeps the colour and the picture, each fading on its own clock."""

    def __init__(self, tone: Tone, pixels: Selection, size: int) -> None:
        """Take which of the light's `size` pixels fall here, in the strip's order."""
        self.tone = tone
        self._brush = Brush(tone, pixels)
        self._size = size
        self._color = Crossfade(self._plain(BLACK), tone.gamma)
        self._showing = Showing(SOLID, Shape(1), LightState(), Stopwatch(0.0))
        # The steps of an effect's full light, kept for as long as the brightness stays.
        self._level_for, self._level = 0.0, np.zeros((), np.float32)
        self._leaving: _Leaving | None = None
        # When the picture before this one is out of sight.
        self.picture_end = float("-inf")
        # What was shown before the present fade, and what will be after it.
        self._origin: Drawing | None = None
        self._goal: Pixels | None = None

    @property
    def end(self) -> float:
        """Return when the fades are over."""
        return max(self._color.end, self.picture_end)

    def _plain(self, color: Color) -> Source:
        image = Image.still(self.tone.colors(as_rows([color])))
        return lambda _now: image

    def fade_color(
        self, color: Color, now: float, seconds: float, brightness: Fade | None = None
    ) -> None:
        """Move to another colour. If the brightness sets out too, each colour keeps its own."""
        share = self._share_along(brightness) if brightness else None
        self._color.towards(self._plain(color), now, seconds, share)

    def _share_along(self, brightness: Fade) -> Callable[[float], float] | None:
        """Return the mix that, once dimmed, is a plain crossfade between the two ends."""
        tone = self.tone

        def seen(value: float) -> float:
            return float(tone.level(value) ** (1 / tone.gamma))

        first, last = seen(brightness.origin), seen(brightness.target)

        def share(now: float) -> float:
            present = seen(brightness.at(now))
            return min((present - first) / (last - first) * last / present, 1.0)

        return share if first and last and abs(last - first) > 1e-6 else None

    def show(self, showing: Showing) -> None:
        """Change the picture at once. Call `let_go` first for it to take a while."""
        self._showing = showing

    def let_go(self, now: float, brightness: Ramp, progress: Ramp) -> None:
        """Send what is shown on its way out, at the brightness that it has."""
        if progress.end <= now:
            self._leaving = None
        elif now < self.picture_end:
            # Holding the mix still keeps the cost flat however many commands interrupt.
            held = self.steps(now, brightness.at(now))
            self._leaving = _Leaving(lambda _now: held, progress)
        else:
            showing, color = self._showing, copy(self._color)
            self._leaving = _Leaving(
                lambda at: self.lit(showing.paint(at), at, brightness.at(at), color), progress
            )
        self.picture_end = progress.end

    def dim_leaving(self, share: float, transition: Transition, shape: Shape, now: float) -> None:
        """Have the picture on its way out follow a command that dims the light to a share."""
        if (leaving := self._leaving) and now < self.picture_end:
            gain = transition.lead(leaving.gain, leaving.gain.target * share, shape, now)
            self._leaving = replace(leaving, gain=gain)

    def lit(
        self, paint: Paint, now: float, brightness: Values | float, color: Crossfade | None = None
    ) -> Pixels:
        """Return a paint's pixels at a brightness, which may differ from pixel to pixel."""
        image = paint.on(self._brush, (color or self._color).at(now))
        dimmed: Pixels
        if isinstance(brightness, np.ndarray):
            column = np.asarray(self._brush.column(brightness))
            level = self.tone.levels(column)
            dimmed = np.maximum(image.light * level, image.full_glow * np.minimum(column, 1))
        elif image.glow is None:
            if brightness != self._level_for:
                self._level_for = brightness
                self._level[()] = max(self.tone.level(brightness), EFFECT_GLOW * min(brightness, 1))
            dimmed = image.light * self._level
        else:
            glow = image.glow * min(brightness, 1.0)
            dimmed = np.maximum(image.light * self.tone.level(brightness), glow)
        return dimmed

    def steps(self, now: float, brightness: Values | float) -> Pixels:
        """Return the pixels at a time, with the present picture at a brightness."""
        new = self.lit(self._showing.paint(now), now, brightness)
        if now >= self.picture_end or (leaving := self._leaving) is None:
            return new
        gamma, column = self.tone.gamma, self._brush.column
        old = leaving.steps(now) * column(leaving.gain.at(now)) ** gamma
        return blend(old, new, column(leaving.progress.at(now)), gamma)

    def cover(self, share: Values | float) -> Pixels | float:
        """Return this strip's part of how far the light hides what lies under it."""
        return self._brush.column(share)

    def set_origin(self, steps: Pixels | None, dither: Pixels | float = 0.0) -> None:
        """Note the picture that a fade starts from, if that stands still."""
        self._origin = None if steps is None else Drawing(steps, dither)

    def set_goal(self, steps: Pixels | None) -> None:
        """Note the picture that a fade ends on, if that stands still."""
        self._goal = steps

    def dithered(self, steps: Pixels, *, by_color: bool = False) -> Drawing:
        """Return pixels that are on the move."""
        if self._origin is None and self._goal is None:
            return Drawing(steps, 1.0, by_color)
        return Drawing(steps, opening(steps, self._origin, self._goal), by_color)

    def fade_picture(
        self, state: LightState, playback: Showing | None, now: float, seconds: float
    ) -> None:
        """Move to the state's picture. Kept from 1.0.0; lights use `let_go` and `show`."""
        brightness = Fade(state.brightness, state.brightness)
        self.let_go(now, brightness, Fade(0.0, 1.0, now, now + seconds))
        watch = playback.watch if playback else Stopwatch(now)
        self.show(Showing(state.picture, Shape(self._size), state, watch))

    def alert(self, alert: Alert, line: Shape, now: float) -> Drawing:
        """Return an alert's pixels. Kept from 1.0.0; alerts are now overlays."""
        paint, _ = alert.painter(line)(now - alert.start, LightState())
        return Drawing(self.lit(paint, now, alert.brightness))
