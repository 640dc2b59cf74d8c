"""A picture that is being shown, and the time that it has reached."""

from collections.abc import Sequence
from dataclasses import dataclass
import logging

from .paint import OWN_COLOR, Dimmed, Paint
from .pictures.base import FOR_EVER, Picture
from .reel import reel_of
from .shape import Shape
from .state import LightState

_LOGGER = logging.getLogger(__name__)


@dataclass(slots=True)
class Stopwatch:
    """A picture's own clock, so that a change of speed makes no jump."""

    since: float
    time: float = 0.0
    pace: float = 1.0

    def at(self, now: float) -> float:
        """Return the picture's time."""
        return self.time + (now - self.since) * self.pace

    def reaches(self, time: float) -> float:
        """Return when the picture's time will be this."""
        return self.since + (time - self.time) / self.pace

    def set_pace(self, pace: float, now: float) -> None:
        """Go on from here at another speed."""
        if pace != self.pace:
            self.since, self.time, self.pace = now, self.at(now), pace


class Showing:
    """Draws once a frame, however many strips the light spans. A fault harms no other light."""

    def __init__(self, picture: Picture, shape: Shape, state: LightState, watch: Stopwatch) -> None:
        """Draw nothing yet."""
        self.picture, self.shape, self.watch = picture, shape, watch
        self.state = state
        self._painter = picture.painter(shape)
        self._paint: Paint = Dimmed(OWN_COLOR, 0.0)
        self._drawn_at = -FOR_EVER
        self._lasts = 0.0

    @property
    def is_still(self) -> bool:
        """Tell whether the pixels that were drawn last will never change."""
        return self._lasts == FOR_EVER

    @property
    def end(self) -> float:
        """Return when a picture that runs once is over."""
        return self.watch.reaches(self.picture.duration)

    def on(self, shape: Shape) -> "Showing":
        """Return the same picture, at the same time, on another shape."""
        return Showing(self.picture, shape, self.state, self.watch)

    def follow(self, state: LightState, now: float) -> None:
        """Take a state that leaves the picture's look as it is."""
        self.state = state
        if self.picture.is_paced:
            self.watch.set_pace(state.pace, now)
        if not self.is_still:
            self.forget()

    def forget(self) -> None:
        """Draw again, also if the last pixels were meant to last."""
        self._drawn_at, self._lasts = -FOR_EVER, 0.0

    def paint(self, now: float) -> Paint:
        """Return the pixels at a time."""
        # A playlist's member goes back in time when a reel is dropped.
        if now != self._drawn_at and not 0 < now - self._drawn_at < self._lasts:
            self._drawn_at = now
            try:
                self._paint, lasts = self._painter(self.watch.at(now), self.state)
                self._lasts = lasts / self.watch.pace
            except Exception:
                _LOGGER.exception("The effect %s failed, and now stands still", self.picture.name)
                self._lasts = FOR_EVER
        return self._paint

    def moves_or_holds(self, until: float) -> bool:
        """Tell whether the pixels that were drawn last change in every frame, or not at all."""
        return not 0 < self._lasts <= until - self._drawn_at

    def reel(self, times: Sequence[float]) -> Paint | None:
        """Return the pixels of coming frames, or None if the picture stops moving in them."""
        if self._lasts:
            return self._paint
        own = [self.watch.at(now) for now in times]
        try:
            return self.picture.reel(self.shape, own, self.state) or self._one_by_one(own)
        except Exception:  # noqa: BLE001 - `paint` reports it when its time has come
            return None

    def _one_by_one(self, times: list[float]) -> Paint | None:
        paints = []
        for time in times:
            paint, lasts = self._painter(time, self.state)
            if lasts:
                return None
            paints.append(paint)
        return reel_of(paints)

    def lasts(self, now: float) -> float:
        """Return the seconds for which the pixels at a time will do."""
        if now != self._drawn_at:
            self.paint(now)
        return self._lasts - (now - self._drawn_at)
