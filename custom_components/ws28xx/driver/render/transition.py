"""How one thing gives way to the next: one function of a pixel's position and the progress."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Final, NamedTuple

import numpy as np

from .fade import Fade
from .shape import Shape, Values

FADE: Final = "fade"
# How much of the time each pixel takes, unless whole stairs light in turn.
_EDGE: Final = 0.12
_DISSOLVING_EDGE: Final = 0.3


def _scattered(places: Values) -> Values:
    distinct, which = np.unique(places, return_inverse=True)
    return np.random.default_rng(0).permutation(len(distinct))[which].astype(np.float32)


# Each orders the pixels by their places along the light. The lowest go first.
_ORDERS: Final[dict[str, Callable[[Values], Values]]] = {
    "wipe": lambda places: places,
    "wipe_back": lambda places: -places,
    "from_center": lambda places: abs(2 * places - places.max()),
    "from_ends": lambda places: -abs(2 * places - places.max()),
    "dissolve": _scattered,
}
STYLES: Final = (FADE, *_ORDERS)
# A stair has two ends, and each may be set off more than once.
_MOST_FRONTS: Final = 4


class _Front(NamedTuple):
    """The progress of every pixel, 0 to 1."""

    time: Fade
    # The share of the time at which each pixel sets out, and the share that it takes.
    delays: Values | float
    edge: float

    def at(self, now: float) -> Values | float:
        progress: Values = np.clip((self.time.at(now) - self.delays) / self.edge, 0, 1)
        return progress


@dataclass(frozen=True, slots=True)
class Wipe:
    """A `Fade` in which each pixel has its own schedule. It follows the fastest of its fronts."""

    origin: Values | float
    # Where the pixels are heading, which may itself be on the move.
    aim: Fade
    fronts: tuple[_Front, ...]

    @property
    def target(self) -> float:
        """Return where all pixels end."""
        return self.aim.target

    @property
    def end(self) -> float:
        """Return when the first front has passed every pixel."""
        return min(front.time.end for front in self.fronts)

    def at(self, now: float) -> Values | float:
        """Return the values at a time."""
        if now >= self.end:
            return self.target
        done = np.maximum.reduce(np.broadcast_arrays(*(front.at(now) for front in self.fronts)))
        return np.asarray(self.origin + (self.aim.at(now) - self.origin) * done, np.float32)


Ramp = Fade | Wipe


def peak(ramp: Ramp, now: float) -> float:
    """Return the highest of a ramp's values at a time."""
    value = ramp.at(now)
    return float(value.max()) if isinstance(value, np.ndarray) else value


def held(ramp: Ramp, now: float, until: float = float("inf")) -> Ramp:
    """Return a ramp that stays where another has got to, and then drops to 0."""
    value = ramp.at(now)
    if isinstance(value, np.ndarray):
        never = _Front(Fade(0.0, 0.0, now, until), 0.0, 1.0)
        return Wipe(value, Fade(0.0, 0.0), (never,))
    return Fade(value, value) if until == float("inf") else Fade(value, 0.0, until, until)


def redirected(ramp: Ramp, target: float, now: float, end: float) -> Ramp:
    """Return a ramp that reaches another target at `end`. A wipe keeps its fronts."""
    if isinstance(ramp, Wipe) and now < ramp.end:
        return Wipe(ramp.origin, ramp.aim.towards(target, now, end - now), ramp.fronts)
    return Fade(peak(ramp, now), target, now, end)


@dataclass(frozen=True, slots=True)
class Transition:
    """A time and a style. With `steps`, so many equal stairs change one after another."""

    seconds: float = 0.0
    style: str = FADE
    steps: int | None = None
    # Whether a fade of the brightness that is under way keeps its end time.
    yields: bool = False

    def _front(self, shape: Shape, now: float) -> _Front:
        time = Fade(0.0, 1.0, now, now + self.seconds)
        if self.style == FADE:
            return _Front(time, 0.0, 1.0)
        if self.steps:
            places = (np.arange(shape.size) * min(self.steps, shape.size)) // shape.size
        elif shape.is_grid and shape.width > 1 and self.style != "dissolve":
            places = shape.column
        else:
            places = np.arange(shape.size)
        turns, turn = np.unique(_ORDERS[self.style](places.astype(np.float32)), return_inverse=True)
        soft = 0.0 if self.steps else _DISSOLVING_EDGE if self.style == "dissolve" else _EDGE
        edge = max(1 / len(turns), soft)
        delays = turn * ((1 - edge) / max(len(turns) - 1, 1))
        return _Front(time, delays.astype(np.float32), edge)

    def lead(self, ramp: Ramp, target: float, shape: Shape, now: float) -> Ramp:
        """Return a ramp that goes on from the present values of another."""
        present = ramp.at(now)
        if not self.seconds:
            return Fade(target, target, now, now)
        if (self.style == FADE or shape.size < 2) and not isinstance(present, np.ndarray):
            return Fade(present, target, now, now + self.seconds)
        front = self._front(shape, now)
        is_met = ramp.target == target and now < ramp.end and self.style != FADE
        if is_met and isinstance(ramp, Wipe):
            return Wipe(ramp.origin, ramp.aim, (*ramp.fronts, front)[:_MOST_FRONTS])
        return Wipe(present, Fade(target, target), (front,))
