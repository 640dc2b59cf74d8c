"""Rounds one strip's pixels, within its current limit, into the bytes on the wire."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Final, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..config import StripConfig
from ..layout import PATTERN_PIXELS
from ..render.color import Pixels
from ..render.dither import Drawing
from .packing import Packer
from .rounding import dimmest_by_color, has_dim_pixels, round_up_offsets, strongest

Steps = NDArray[np.unsignedinteger]

NO_LIMIT: Final = float("inf")
_SEARCH_ROUNDS: Final = 9
# A picture of many colours that is this many times below its limit is not worth the search.
_FAR: Final = 3
# A product with these is the quickest sum. For longer ones the maths library would start threads.
_ONES: Final = np.ones(10_000, np.float32)


class _Rounding(NamedTuple):
    """How a frame is rounded."""

    thresholds: Pixels | float
    # The pixels whose dimmest steps are chosen by their colour.
    by_color: NDArray[np.bool_] | bool
    # The steps that no dimming takes away.
    floor: NDArray[np.bool_] | None = None


@dataclass(slots=True)
class Encoded:
    """One strip's frame."""

    data: bytes
    # Before inversion: one row for each pixel, or one for all.
    steps: Steps
    milliamps: float
    is_limiting: bool


class Encoder:
    """Holds the last frame's bytes and the current that they draw."""

    def __init__(self, config: StripConfig) -> None:
        """Start dark."""
        self._config = config
        self._type = np.dtype(np.uint8 if config.chip.bits == 8 else ">u2")
        self._packer = Packer(config)
        self._full_scale = (1 << config.chip.bits) - 1
        self._step_milliamps = config.chip.channel_milliamps / self._full_scale
        self._dark_current = config.dark_current
        self._shape = (config.pixels, len(config.order))
        # The milliamps of one step on every channel.
        self.one_step = config.pixels * len(config.order) * self._step_milliamps
        self._offsets = round_up_offsets(*self._shape, fine=config.diffused)
        self._scattered = _Rounding(self._offsets + 0.5, by_color=False)
        # The last picture at the limit, and its steps.
        self._ceiling: tuple[Pixels, Steps] | None = None
        self.last = self._packed(np.zeros((1, self._shape[1]), self._type), 0.0, False)

    @property
    def data(self) -> bytes:
        """Return the bytes."""
        return self.last.data

    @property
    def milliamps(self) -> float:
        """Return their current, with the dark current."""
        return self.last.milliamps

    @property
    def is_limiting(self) -> bool:
        """Tell whether the limit has dimmed them."""
        return self.last.is_limiting

    @property
    def steps(self) -> Steps:
        """Return each pixel's channel values, before inversion."""
        return np.broadcast_to(self.last.steps, self._shape)

    def _totals(self, steps: Pixels | Steps, shape: tuple[int, ...]) -> Any:
        """Return the sums of the steps that draw current, once they are in rows of a shape."""
        if self._config.chip.series_colors:
            steps = np.maximum(np.maximum(steps[..., 0], steps[..., 1]), steps[..., 2])
        rows = steps.reshape(shape)
        if rows.dtype.kind == "f" and (size := rows.shape[-1]) <= len(_ONES):
            return rows.dot(_ONES[:size])
        # Rounded steps are summed exactly, since the limit is held against them.
        return np.add.reduce(rows, -1, np.uint32 if rows.itemsize == 1 else None)

    def current(self, steps: Pixels | Steps) -> float:
        """Return the milliamps that pixels draw, above the dark current."""
        total = float(self._totals(steps, (-1,)))
        return total * self._step_milliamps * (self._shape[0] // len(steps))

    def currents(self, reel: Pixels | Steps) -> list[float]:
        """Return `current` for each frame."""
        # With a third axis, a product takes the rows one by one: the same sums, and no threads.
        totals = self._totals(reel, (len(reel), 1, -1)).ravel().tolist()
        step, repeats = self._step_milliamps, self._shape[0] // reel.shape[1]
        return [total * step * repeats for total in totals]

    def encode(self, drawing: Drawing, wanted: float, allowed: float) -> None:
        """Make the bytes. `wanted` is the drawing's current and `allowed` the most it may draw."""
        self.last = self._encoded(drawing, wanted, allowed)

    def encode_reel(
        self, drawing: Drawing, wanted: Sequence[float], allowed: Sequence[float]
    ) -> list[Encoded]:
        """Return what `encode` would make of each frame."""
        steps, dither, by_color = drawing
        if steps.ndim == 2:
            made = {most: self._encoded(drawing, wanted[0], most) for most in set(allowed)}
            return [made[most] for most in allowed]

        def alone(frame: int) -> Encoded:
            one = Drawing(steps[frame], dither, by_color)
            return self._encoded(one, wanted[frame], allowed[frame])

        if isinstance(dither, np.ndarray) and not self._config.diffused:
            # How these are rounded depends on whether the limit is cutting in.
            return [alone(frame) for frame in range(len(steps))]
        scales = [
            self._dithered_scale(asked, most) if asked > most else 1.0
            for asked, most in zip(wanted, allowed, strict=True)
        ]
        dimmed = steps * np.array(scales, np.float32)[:, None, None] if min(scales) < 1 else steps
        rounded = self._round(dimmed, 1.0, self._rounding(drawing, is_limited=False))
        return [
            self._packed(rounded[frame], drawn, scales[frame] < 1)
            if drawn <= allowed[frame]
            else alone(frame)
            for frame, drawn in enumerate(self.currents(rounded))
        ]

    def _encoded(self, drawing: Drawing, wanted: float, allowed: float) -> Encoded:
        steps, dither, by_color = drawing
        rounding = self._rounding(drawing, is_limited=wanted > allowed)
        rounded, drawn, is_limiting = self._within(steps, rounding, wanted, allowed)
        is_fading = by_color is True and isinstance(dither, np.ndarray)
        if is_fading and (ceiling := self._steps_at_the_limit(steps, wanted, allowed)) is not None:
            # This keeps a fade's pixels from passing a step that they would have to go back to.
            unlimited = self._round(steps, 1.0, rounding) if is_limiting else rounded
            rounded = np.minimum(unlimited, ceiling).astype(self._type)
            drawn = self.current(rounded)
        return self._packed(rounded, drawn, is_limiting)

    def _packed(self, rounded: Steps, drawn: float, is_limiting: bool) -> Encoded:
        wire = (~rounded).astype(self._type) if self._config.invert else rounded
        data = self._packer.pack(wire.tobytes() * (self._shape[0] // len(rounded)))
        return Encoded(data, rounded, self._dark_current + drawn, is_limiting)

    def _dithered_scale(self, wanted: float, allowed: float) -> float:
        # Leaving room for the dithering's error makes a second try rare.
        return max(allowed - self.one_step / PATTERN_PIXELS, 0.0) / wanted

    def _rounding(self, drawing: Drawing, *, is_limited: bool) -> _Rounding:
        _, dither, by_color = drawing
        if self._config.diffused:
            return self._scattered
        if isinstance(dither, np.ndarray):
            # Under the limit a fade stands still, and a colour at rest must be even.
            offsets = self._offsets[:PATTERN_PIXELS] if len(dither) == 1 else self._offsets
            return _Rounding(0.5 if is_limited else 0.5 + dither * offsets, by_color)
        if dither and by_color is False:
            return self._scattered
        return _Rounding(self._scattered.thresholds if dither else 0.5, by_color)

    def _within(
        self, steps: Pixels, rounding: _Rounding, wanted: float, allowed: float, scale: float = 1.0
    ) -> tuple[Steps, float, bool]:
        """Return the rounded steps, their current, and whether the limit has dimmed them."""
        if wanted * scale > allowed:
            if isinstance(rounding.thresholds, float):
                rounding = rounding._replace(floor=self._affordable_floor(steps, allowed))
                scale = allowed / wanted
            else:
                scale = self._dithered_scale(wanted, allowed)
        rounded = self._round(steps, scale, rounding)
        if (drawn := self.current(rounded)) <= allowed:
            return rounded, drawn, scale < 1
        # Scaling all channels alike is what keeps the hue. Rounding adds less than two steps to
        # each, so the lower end surely fits.
        low, high = max(allowed - 2.01 * self.one_step, 0.0) * 0.9999 / wanted, scale
        for _ in range(_SEARCH_ROUNDS):
            middle = (low + high) / 2
            if self.current(self._round(steps, middle, rounding)) <= allowed:
                low = middle
            else:
                high = middle
        rounded = self._round(steps, low, rounding)
        return rounded, self.current(rounded), True

    def _steps_at_the_limit(self, steps: Pixels, wanted: float, allowed: float) -> Steps | None:
        """Return where a picture that grows brighter would come to rest, if that is near."""
        if self._config.diffused or not 0 < wanted <= allowed < NO_LIMIT:
            return None
        scale = allowed / wanted
        is_far = len(steps) > 1 and scale > _FAR
        if is_far or float(steps.max()) * scale > self._full_scale:
            return None
        # While only the brightness fades, the picture at the limit stays the same.
        if self._ceiling is None or not _is_alike(self._ceiling[0], steps * scale):
            even = _Rounding(0.5, by_color=True)
            self._ceiling = steps * scale, self._within(steps, even, wanted, allowed, NO_LIMIT)[0]
        return self._ceiling[1]

    def _affordable_floor(self, steps: Pixels, allowed: float) -> NDArray[np.bool_] | None:
        """Return a step for each lit pixel's strongest channel, so that the limit puts none out."""
        floor: NDArray[np.bool_] = steps >= np.maximum(strongest(steps), 0.5)
        return floor if self.current(floor.view(np.uint8)) <= allowed else None

    def _round(self, steps: Pixels, scale: float, rounding: _Rounding) -> Steps:
        thresholds, by_color, floor = rounding
        if scale != 1:
            steps = steps * scale
        by_color = by_color if by_color is not False and has_dim_pixels(steps) else False
        if steps.shape[-2] == 1 and isinstance(thresholds, np.ndarray):
            steps = steps.repeat(len(thresholds), -2)
        shifted = steps + thresholds
        if by_color is not False:
            chosen = dimmest_by_color(steps, shifted)
            shifted = chosen if by_color is True else np.where(by_color, chosen, shifted)
        if floor is not None:
            np.maximum(shifted, floor, out=shifted)
        rounded: Steps = shifted.astype(self._type, "C")
        if (rows := rounded.shape[-2]) not in (1, pixels := self._shape[0]):
            # One colour on the move is worked out for one pattern only.
            rounded = np.tile(rounded, (pixels // rows + 1, 1))[:pixels]
        return rounded


def _is_alike(one: Pixels, other: Pixels) -> bool:
    return one.shape == other.shape and float(abs(one - other).max()) < 1e-3
