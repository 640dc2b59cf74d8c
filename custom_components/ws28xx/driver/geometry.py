"""Which pixels of which strips a light covers, and in what shape."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .blame import blame
from .config import SegmentConfig, StripConfig
from .errors import InputError
from .parsing import parse_pixels
from .render.layer import Selection
from .render.shape import Shape
from .shapes.plan import NOWHERE, plan_for


class Piece(NamedTuple):
    """A light's pixels on one strip: where each lands, counted from the data input."""

    strip: str
    own_pixels: Selection
    strip_pixels: Selection


class Placed(NamedTuple):
    """A light's shape and its pieces. A gap is in no piece, and neither is an LED with no place."""

    shape: Shape
    pieces: list[Piece]
    # For each LED in the order that the light counts them: its pixel, or NOWHERE.
    wiring: NDArray[np.intp]


def _compact(pixels: NDArray[np.intp]) -> Selection:
    # numpy handles a slice many times faster than a list of the same pixels.
    first, last = int(pixels[0]), int(pixels[-1])
    step = 1 if first <= last else -1
    if not np.array_equal(pixels, np.arange(first, last + step, step)):
        return pixels
    return slice(first, None if last + step < 0 else last + step, step)


def place_strip(key: str, strip: StripConfig) -> Placed:
    """Return a strip's own light. Its one piece runs in the order of the wire."""
    shape, wiring = plan_for(strip.arrangement, strip.pixels, mirror=False)
    pixels = wiring[::-1] if strip.reverse else wiring
    (lit,) = np.nonzero(pixels != NOWHERE)
    return Placed(shape, [Piece(key, _compact(pixels[lit]), _compact(lit))], wiring)


def place_segment(segment: SegmentConfig, strips: Mapping[str, StripConfig]) -> Placed:
    """Return a segment's light, or raise if it does not fit its strips."""
    joined = segment_leds(segment, strips)
    shape, own = plan_for(segment.arrangement, len(joined), mirror=segment.mirror)
    pieces, start = [], 0
    for key in segment.strips:
        strip = strips[key]
        here = (joined >= start) & (joined < start + strip.pixels) & (own != NOWHERE)
        if here.any():
            places = joined[here] - start
            places = strip.pixels - 1 - places if strip.reverse else places
            pieces.append(Piece(key, _compact(own[here]), _compact(places)))
        start += strip.pixels
    return Placed(shape, pieces, own)


def segment_leds(segment: SegmentConfig, strips: Mapping[str, StripConfig]) -> NDArray[np.intp]:
    """Return a segment's pixels, counted along its joined strips whatever their shapes."""
    with blame("strips"):
        if not segment.strips:
            raise InputError("no_strip_chosen", "Choose at least one strip")
        if any(key not in strips for key in segment.strips):
            raise InputError("strip_missing", "One of the segment's strips is gone")
    total = sum(strips[key].pixels for key in segment.strips)
    with blame("pixels"):
        chosen = parse_pixels(segment.pixels, total)
    return np.arange(total) if chosen is None else chosen


def whole_strip(key: str, strip: StripConfig) -> Piece:
    """Return the piece of a strip's own light, taken as a line."""
    return Piece(key, slice(None, None, -1 if strip.reverse else 1), slice(None))


def locate(segment: SegmentConfig, strips: Mapping[str, StripConfig]) -> tuple[int, list[Piece]]:
    """Return a segment's length and pieces, or raise if it does not fit its strips."""
    shape, pieces, _ = place_segment(segment, strips)
    return shape.size, pieces
