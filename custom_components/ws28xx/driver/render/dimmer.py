"""A light's brightness over time, and how far a segment hides what lies under it."""

from collections.abc import Sequence
from typing import Final

import numpy as np

from .fade import Fade
from .shape import Shape
from .transition import FADE, Ramp, Transition, Wipe, held, peak, redirected

# A brightness of about one step. A scene's calls come a moment apart.
_NEARLY_DARK: Final = 3
# The same for a wipe, whose first pixel is soon bright.
_A_MOMENT: Final = 0.1


class Dimmer:
    """Three ramps that set out together."""

    def __init__(self, brightness: int = 0) -> None:
        """Start at rest. Off is a brightness of 0."""
        self.planned: Ramp = Fade(0.0, brightness)
        # That of the picture in sight. It leaves the plan while a picture comes in at its own
        # brightness, in place of one that keeps its own.
        self.shown: Ramp = self.planned
        self.cover: Ramp = Fade(0.0, float(brightness > 0))
        self._own_cover: Ramp = self.cover
        # The end of the last fade that a yielding transition must keep to.
        self._promised_end = float("-inf")

    def is_wiping(self, now: float) -> bool:
        """Tell whether the pixels differ in brightness."""
        return isinstance(self.planned, Wipe) and now < self.planned.end

    def finish_wipes(self) -> None:
        """Skip to the end of what has a value for each pixel, since the pixels have changed."""
        self.planned, self.cover = (
            Fade(ramp.target, ramp.target) if isinstance(ramp, Wipe) else ramp
            for ramp in (self.planned, self.cover)
        )
        self._own_cover = self.cover

    def let_go(self, now: float) -> Ramp:
        """Return the brightness of a picture that is on its way out: it rises no further."""
        leaving, self.shown = self.shown, self.planned
        return held(leaving, now) if leaving.target >= peak(leaving, now) else leaving

    def lead(self, target: int, transition: Transition, shape: Shape, now: float) -> None:
        """Set out for a brightness."""
        # A new brightness leaves a wipe that brings light on its way.
        rides = self.is_wiping(now) and transition.style == FADE and target * self.planned.target
        if (transition.yields or rides) and now < (end := self._promised_end):
            self.planned = redirected(self.planned, target, now, end)
            self.shown = redirected(self.shown, target, now, end)
            return
        self.planned = transition.lead(self.planned, target, shape, now)
        self.shown = transition.lead(self.shown, target, shape, now)
        self.cover = self._own_cover = transition.lead(self.cover, float(target > 0), shape, now)
        if not transition.yields:
            self._promised_end = self.planned.end

    def adapt_cover(self, under: Sequence["Dimmer"], now: float) -> None:
        """Keep lights that fade in or out along with this one from showing through it."""
        cover = self.cover
        if now >= cover.end:
            return
        fades, end = [dimmer.planned for dimmer in under], cover.end
        if not cover.target:
            if all(not fade.target and peak(fade, end) <= _NEARLY_DARK for fade in fades):
                self.cover = held(cover, now, end)
            elif isinstance(self._own_cover, Wipe):
                self.cover = self._own_cover
            else:
                self.cover = Fade(peak(cover, now), 0.0, now, end)
        elif all(not peak(fade, now) or _has_just_begun(fade, now) for fade in fades):
            self.cover = Fade(1.0, 1.0)


def _has_just_begun(fade: Ramp, now: float) -> bool:
    if np.any(fade.origin) or now >= fade.end:
        return False
    if isinstance(fade, Wipe):
        return now - fade.fronts[0].time.start < _A_MOMENT
    return fade.at(now) <= _NEARLY_DARK
