"""What an effect is, and the list that effects add themselves to."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps

import numpy as np

from ..shape import Shape, Values
from .stand_ins import stand_in

__all__ = ["EFFECTS", "Draw", "Effect", "Line", "Shading", "Values", "effect"]

# For each pixel, or as one number for all: a place in the palette, and a level.
# The place is 0 to 1 from end to end. It may be any number: the palette repeats every 2.
# The level is 0 to 1 as the eye sees it.
Shading = tuple[Values | float, Values | float]


class Line(Shape):
    """A shape one pixel high."""

    def __init__(self, size: int) -> None:
        """Take the length."""
        super().__init__(size)


# Takes the shape, the seconds since the start at normal speed, and the intensity (0 to 1).
Draw = Callable[[Shape, float, float], Shading]


@dataclass(frozen=True, slots=True)
class Effect:
    """A function of position and time."""

    draw: Draw
    # The palette when the user has chosen none. None is the light's own colour.
    palette: str | None
    # The time from which it stands still, for an effect that runs once.
    duration: float
    # Whether, on a line, it also takes a column of times and gives a row for each.
    takes_times: bool = False


EFFECTS: dict[str, Effect] = {}


def effect(
    palette: str | None = None,
    duration: float = float("inf"),
    *,
    around: bool = False,
    takes_times: bool = False,
) -> Callable[[Draw], Draw]:
    """List a function as an effect, under its own name. With `around`, it runs round a ring."""

    def register(draw: Draw) -> Draw:
        EFFECTS[draw.__name__] = Effect(_on_any_shape(draw, around), palette, duration, takes_times)
        return draw

    return register


def _on_any_shape(draw: Draw, around: bool) -> Draw:
    """Spare an effect the odd shapes: it sees a line, or at least two pixels each way."""

    @wraps(draw)
    def fitted(shape: Shape, time: float, intensity: float) -> Shading:
        if shape.is_line or (other := stand_in(shape, around)) is None:
            return draw(shape, time, intensity)
        place, level = draw(other.shape, time, intensity)
        if other.order is None:
            return place, level
        return (
            place.take(other.order) if isinstance(place, np.ndarray) else place,
            level.take(other.order) if isinstance(level, np.ndarray) else level,
        )

    return fitted
