"""Works formulas out for a shape and a moment."""

from collections.abc import Callable
import math
from operator import itemgetter

import numpy as np

from ..effects.base import Effect, Shading
from ..effects.plane import per_shape
from ..shape import Shape
from .reader import Term
from .vocabulary import OF_THE_MOMENT, OF_THE_SHAPE, Value

# Takes the values of OF_THE_MOMENT.
_Ready = Callable[[tuple[Value, ...]], Value]


def formula_effect(place: Term, level: Term, palette: str | None) -> Effect:
    """Return an effect. Where a formula has no answer, such as 0 / 0, it gives 0."""

    def draw(shape: Shape, time: float, intensity: float) -> Shading:
        moment = np.float64(time), np.float64(intensity)
        with np.errstate(all="ignore"):
            place_at, level_at = _ready(shape, place, level)
            return place_at(moment), level_at(moment)

    return Effect(draw, palette, math.inf)


def _as_place(place: Value) -> Value:
    laps = place * 0.5
    return np.fmax(np.float32(laps - np.floor(laps)), 0) * 2


def _as_level(level: Value) -> Value:
    return np.fmin(np.fmax(np.float32(level), 0), 1)


@per_shape
def _ready(shape: Shape, place: Term, level: Term) -> tuple[_Ready, _Ready]:
    return _bound(Term(_as_place, (place,)), shape), _bound(Term(_as_level, (level,)), shape)


def _bound(term: Term, shape: Shape) -> _Ready:
    """Return a function of the moment, with all that depends only on the shape worked out."""
    what = term.what
    if isinstance(what, str) and what in OF_THE_MOMENT:
        return itemgetter(OF_THE_MOMENT.index(what))
    if isinstance(what, str | np.float64):
        value = np.float64(OF_THE_SHAPE[what](shape)) if isinstance(what, str) else what
    else:
        parts = [_bound(part, shape) for part in term.parts]
        if term.uses(*OF_THE_MOMENT):
            return lambda moment: what(*[part(moment) for part in parts])
        value = what(*[part(()) for part in parts])
    return lambda _moment: value
