"""Works formulas out for a shape and a moment."""

from collections.abc import Callable
import math
from operator import itemgetter

import numpy as np

from ..effects.base import Effect, Shading
from ..effects.plane import per_shape
from ..shape import Shape
from .reader import Term
from .vocabulary import OF_THE_MOMENT, OF_THE_SHAPE, Operation, Value

# Takes the values of OF_THE_MOMENT.
_Ready = Callable[[tuple[Value, ...]], Value]
_HALF, _ZERO, _ONE = np.array(0.5), np.array(0, np.float32), np.array(1, np.float32)


def formula_effect(place: Term, level: Term, palette: str | None) -> Effect:
    """Return an effect. Where a formula has no answer, such as 0 / 0, it gives 0."""

    def draw(shape: Shape, time: float, intensity: float) -> Shading:
        moment = np.float64(time), np.float64(intensity)
        with np.errstate(all="ignore"):
            place_at, level_at = _ready(shape, place, level)
            return place_at(moment), level_at(moment)

    return Effect(draw, palette, math.inf)


def _as_place(place: Value) -> Value:
    laps = place * _HALF
    share = np.fmax((laps - np.floor(laps)).astype(np.float32), _ZERO)
    return share + share


def _as_level(level: Value) -> Value:
    return np.fmin(np.fmax(level.astype(np.float32), _ZERO), _ONE)


@per_shape
def _ready(shape: Shape, place: Term, level: Term) -> tuple[_Ready, _Ready]:
    return _bound(Term(_as_place, (place,)), shape), _bound(Term(_as_level, (level,)), shape)


def _bound(term: Term, shape: Shape) -> _Ready:
    """Return a function of the moment, with all that depends only on the shape worked out."""
    what = term.what
    if isinstance(what, str) and what in OF_THE_MOMENT:
        return itemgetter(OF_THE_MOMENT.index(what))
    if isinstance(what, str | np.float64):
        given = OF_THE_SHAPE[what](shape) if isinstance(what, str) else what
        # The brackets turn what is only one number into a scalar.
        value = np.asarray(given, np.float64)[()]
    else:
        parts = [_bound(part, shape) for part in term.parts]
        if term.uses(*OF_THE_MOMENT):
            return _applied(what, parts)
        value = what(*[part(()) for part in parts])
    return lambda _moment: value


def _applied(operation: Operation, parts: list[_Ready]) -> _Ready:
    # Most take one or two values, and building a list costs as much as an operation.
    match parts:
        case [only]:
            return lambda moment: operation(only(moment))
        case [left, right]:
            return lambda moment: operation(left(moment), right(moment))
    return lambda moment: operation(*[part(moment) for part in parts])
