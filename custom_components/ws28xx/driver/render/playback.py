"""Where 1.0.0 played effects. `Showing` now plays every picture."""

from dataclasses import replace

from .effects.base import Shading
from .paint import Shaded
from .pictures.effect import built_in
from .shape import Shape
from .showing import Showing, Stopwatch
from .state import LightState


class Playback(Showing):
    """A built-in effect being shown."""

    def __init__(self, key: str, line: Shape, now: float, pace: float, time: float = 0.0) -> None:
        """Start at an effect time."""
        super().__init__(built_in(key), line, LightState(), Stopwatch(now, time, pace))
        self.key = key

    def time(self, now: float) -> float:
        """Return the effect's own time."""
        return min(self.watch.at(now), self.picture.duration)

    def set_pace(self, pace: float, now: float) -> None:
        """Go on from here at another speed."""
        self.watch.set_pace(pace, now)

    def shade(self, now: float, intensity: float) -> Shading:
        """Return the places and the levels."""
        self.state = replace(self.state, intensity=round(100 * intensity))
        self.forget()
        paint = self.paint(now)
        return (paint.place, paint.level) if isinstance(paint, Shaded) else (0.0, 1.0)
