"""The paints of several frames as one, so that numpy does each step once for all of them.

Its images have one axis more, in front: the frame.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .color import Pixels
from .fade import Image
from .paint import Brush, Paint, Shaded
from .shape import Values


def reel_of(paints: Sequence[Paint]) -> Paint:
    """Return one paint for all the frames."""
    shaded = [paint for paint in paints if isinstance(paint, Shaded)]
    if len(shaded) == len(paints) and all(one.palette is shaded[0].palette for one in shaded):
        place = _joined([one.place for one in shaded])
        level = _joined([one.level for one in shaded])
        if place is not None and level is not None:
            return Shaded(place, level, shaded[0].palette)
    return _OneByOne(paints)


def _joined(values: list[Values | float]) -> Values | float | None:
    """Return a row for each frame, or the one number that they all are, or else None."""
    arrays = [value for value in values if isinstance(value, np.ndarray)]
    if len(arrays) == len(values):
        return np.array(arrays)
    return values[0] if not arrays and len(set(values)) == 1 else None


@dataclass(slots=True)
class _OneByOne:
    paints: Sequence[Paint]

    def on(self, brush: Brush, color: Image) -> Image:
        images = [paint.on(brush, color) for paint in self.paints]
        light = _stacked([image.light for image in images])
        if all(image.glow is None for image in images):
            return Image(light)
        return Image(light, _stacked([image.full_glow for image in images]))


def _stacked(frames: list[Pixels]) -> Pixels:
    return np.array(np.broadcast_arrays(*frames))
