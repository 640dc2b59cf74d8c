"""The lights on one strip, from the bottom up."""

from collections.abc import Mapping
from typing import Final, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .color import Pixels
from .dither import DIM
from .fade import blend
from .layer import Drawing, Layer, Selection, Tone
from .light import Light
from .paint import Paint

Reels = Mapping[Light, Paint | None]

_NO_REELS: Final[Reels] = {}


class Placement(NamedTuple):
    """Where on a strip a light's layer lies."""

    light: Light
    layer: Layer
    pixels: Selection


def lights_under(stacks: list[tuple[int, list[Placement]]]) -> dict[Light, list[Light]]:
    """Return what each segment lies on, given each strip's size and stack."""
    under: dict[Light, list[Light]] = {}
    for size, stack in stacks:
        pixels = np.arange(size)
        # First to last pixel is near enough, and cheap to compare.
        spans = [(int(pixels[p.pixels].min()), int(pixels[p.pixels].max())) for p in stack]
        for height, (first, last) in enumerate(spans[1:], 1):
            under.setdefault(stack[height].light, []).extend(
                place.light
                for place, (start, end) in zip(stack[:height], spans, strict=False)
                if start <= last and first <= end
            )
    return under


def _showing_through(top: Pixels, under: Pixels, cover: Pixels | float, tone: Tone) -> Pixels:
    # The top light dims by its own fade. What is under it fades the opposite way.
    return tone.levels(tone.brightnesses(top) + tone.brightnesses(under) * (1 - cover))


def compose(size: int, stack: list[Placement], now: float, reels: Reels = _NO_REELS) -> Drawing:
    """Draw the strip's own light, then the segments that are on, then the overlays."""
    own = stack[0]
    base = own.light.draw(own.layer, now, reels.get(own.light))
    is_whole = isinstance(own.pixels, slice) and own.pixels.indices(size) == (0, size, 1)
    if is_whole and len(stack) == 1 and not own.light.overlays:
        return base
    segments = [
        (place, cover)
        for place in stack[1:]
        if isinstance(cover := place.light.cover(now), np.ndarray) or cover
    ]
    overlays = [
        (overlay, place)
        for place in stack
        if place.light.overlays
        for overlay in place.light.overlays.visible(now)
    ]
    if is_whole and not segments and not overlays:
        return base
    above = [(p, p.light.draw(p.layer, now, reels.get(p.light)), cover) for p, cover in segments]
    frames = max([base.steps.shape[:-2], *(top.steps.shape[:-2] for _, top, _ in above)])
    # An LED that has no place in its strip's shape stays dark.
    dither = np.zeros((size, base.steps.shape[-1]), np.float32)
    steps = np.zeros(frames + dither.shape, np.float32)
    steps[..., own.pixels, :], dither[own.pixels] = base.steps, base.dither
    for (_, layer, pixels), (top, top_dither, _), cover in above:
        if isinstance(cover, np.ndarray) or cover < 1:
            top = _showing_through(top, steps[pixels], layer.cover(cover), layer.tone)
        steps[..., pixels, :], dither[pixels] = top, top_dither
    choices = [(own.pixels, base.by_color), *((p.pixels, top.by_color) for p, top, _ in above)]
    for overlay, (_, layer, pixels) in sorted(overlays, key=lambda pair: pair[0].start):
        top = layer.lit(overlay.showing.paint(now), now, overlay.brightness)
        if (share := overlay.cover(now)) < 1:
            top = blend(steps[pixels], top, share, layer.tone.gamma)
        steps[pixels], dither[pixels] = top, 0.0
        choices.append((pixels, overlay.brightness <= DIM))
    return Drawing(steps, dither, _by_color(size, choices))


def _by_color(
    size: int, choices: list[tuple[Selection, NDArray[np.bool_] | bool]]
) -> NDArray[np.bool_] | bool:
    """Return the uppermost choice for each pixel, or one for all where they agree."""
    chosen = np.empty((size, 1), np.bool_)
    chosen[:] = choices[-1][1]
    for pixels, choice in choices:
        chosen[pixels] = choice
    count = np.count_nonzero(chosen)
    return chosen if 0 < count < size else bool(count)
