"""A shape, and which of its pixels each LED shows."""

from collections.abc import Hashable
from functools import lru_cache
import math
from typing import Final, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from ..blame import blame
from ..parsing import MOST_PIXELS
from ..render.shape import Shape

Indices = NDArray[np.intp]
Points = NDArray[np.float64]

# For an LED that shows no pixel.
NOWHERE: Final = -1


class Plan(NamedTuple):
    """`pixels` has one number for each LED along the wire."""

    shape: Shape
    pixels: Indices


class Arrangement(Hashable, Protocol):
    """What a user says about where the LEDs are."""

    def plan(self, leds: int, *, mirror: bool = False) -> Plan:
        """Lay out so many LEDs, or raise if they do not suit."""


@lru_cache(maxsize=128)
def plan_for(arrangement: Arrangement, leds: int, *, mirror: bool) -> Plan:
    """Return the same plan for the same settings, which are read again at every edit."""
    with blame("shape"):
        return arrangement.plan(leds, mirror=mirror)


def on_grid(width: int, height: int, cells: Indices, *, mirror: bool) -> Plan:
    """Return the plan for LEDs in cells that count in reading order."""
    rows, columns = np.divmod(cells, width)
    if width * height > MOST_PIXELS:
        # Rendering would be spent on the gaps.
        points = np.where(cells[:, None] == NOWHERE, np.nan, np.stack([columns, rows], axis=1))
        return at_points(points, mirror=mirror)
    if mirror:
        columns, width = np.minimum(columns, width - 1 - columns), (width + 1) // 2
    return Plan(Shape(width, height), np.where(cells == NOWHERE, NOWHERE, rows * width + columns))


def at_points(points: Points, *, mirror: bool) -> Plan:
    """Return the plan for LEDs at x and y in any unit. An LED at NaN is nowhere."""
    is_placed = ~np.isnan(points[:, 0])
    known = points[is_placed] - points[is_placed].min(axis=0)
    known /= known.max() or 1.0
    pitch = _pitch(known)
    if mirror:
        known[:, 0] = np.minimum(known[:, 0], known[:, 0].max() - known[:, 0])
    span = known.max(axis=0)
    steps = np.rint(span / pitch)
    # An LED that is nowhere still counts, so that pixel numbers stay those of the LEDs.
    places = np.full(points.shape, 0.5)
    places[is_placed] = (known / np.maximum(span, 1e-12) * steps + 0.5) / (steps + 1)
    shape = Shape(int(steps[0]) + 1, int(steps[1]) + 1, places)
    return Plan(shape, np.where(is_placed, np.arange(len(points)), NOWHERE))


def _pitch(points: Points) -> float:
    """Return the usual distance between neighbours, which text and images take as one pixel."""
    across, down = points.max(axis=0)

    def filling(cells: int) -> float:
        # Solves (across / pitch + 1) * (down / pitch + 1) = cells.
        half = (across + down) / (2 * (cells - 1))
        return float(half + math.sqrt(half**2 + across * down / (cells - 1)))

    hops = np.hypot(*np.diff(points, axis=0).T)
    if not hops.any():
        return 1.0
    along_wire = float(np.median(hops[hops > 0]))
    return max(min(along_wire, filling(len(points))), filling(MOST_PIXELS))
