"""Rounds one strip's pixels, within its current limit, into the bytes on the wire."""

from typing import Final, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..config import StripConfig
from ..layout import PATTERN_PIXELS
from ..render.color import Pixels
from ..render.dither import Drawing
from .packing import Packer
from .rounding import dimmest_by_color, offsets, strongest

Steps = NDArray[np.unsignedinteger]

NO_LIMIT: Final = float("inf")
_SEARCH_ROUNDS: Final = 9


class _Rounding(NamedTuple):
    """How a frame is rounded."""

    thresholds: Pixels | float
    # The pixels whose dimmest steps are chosen by their colour.
    by_color: NDArray[np.bool_] | bool
    # The steps that no dimming takes away.
    floor: NDArray[np.bool_] | None = None


class Encoder:
    """Holds the last frame's bytes and the current that they draw."""

    def __init__(self, config: StripConfig) -> None:
        """Start dark."""
        output = config.output
        self.milliamps = config.dark_current
        self.is_limiting = False
        self.data = bytes((output.dark,)) * output.length
        self._config = config
        self._type = np.dtype(np.uint8 if config.chip.bits == 8 else ">u2")
        self._packer = Packer(config)
        self._full_scale = (1 << config.chip.bits) - 1
        self._step_milliamps = config.chip.channel_milliamps / self._full_scale
        self._shape = (config.pixels, len(config.order))
        # The milliamps of one step on every channel.
        self.one_step = config.pixels * len(config.order) * self._step_milliamps
        self._offsets = offsets(*self._shape, fine=config.diffused)
        self._scattered = _Rounding(self._offsets + 0.5, by_color=False)
        self._rounded: Steps = np.zeros((1, self._shape[1]), self._type)

    @property
    def steps(self) -> Steps:
        """Return each pixel's channel values, before inversion."""
        return np.broadcast_to(self._rounded, self._shape)

    def current(self, steps: Pixels | Steps) -> float:
        """Return the milliamps that pixels draw, above the dark current."""
        rows = len(steps)
        if self._config.chip.series_colors:
            steps = np.maximum(np.maximum(steps[:, 0], steps[:, 1]), steps[:, 2])
        # Rounded steps are summed exactly, since the limit is held against them.
        total = np.add.reduce(steps, None, np.uint32 if steps.dtype.itemsize == 1 else None)
        return float(total) * self._step_milliamps * (self._shape[0] // rows)

    def encode(self, drawing: Drawing, wanted: float, allowed: float) -> None:
        """Make the bytes. `wanted` is the drawing's current and `allowed` the most it may draw."""
        steps, dither, by_color = drawing
        if self._config.diffused:
            rounding = self._scattered
        elif not isinstance(dither, np.ndarray):
            rounding = _Rounding(self._scattered.thresholds if dither else 0.5, by_color)
        elif wanted > allowed:
            # Under the limit a fade stands still, and a colour at rest must be even.
            rounding = _Rounding(0.5, by_color)
        else:
            rounding = _Rounding(0.5 + dither * self._offsets, by_color)
        rounded, drawn, self.is_limiting = self._within(steps, rounding, wanted, allowed)
        is_fading = isinstance(dither, np.ndarray) and by_color is True
        if is_fading and not self._config.diffused and 0 < wanted <= allowed < NO_LIMIT:
            rounded = self._short_of_the_limit(steps, rounding, wanted, allowed, rounded)
            drawn = self.current(rounded)
        self._rounded = rounded
        self.milliamps = self._config.dark_current + drawn
        data = (~rounded).astype(self._type) if self._config.invert else rounded
        self.data = self._packer.pack(data.tobytes() * (self._shape[0] // len(rounded)))

    def _within(
        self, steps: Pixels, rounding: _Rounding, wanted: float, allowed: float, scale: float = 1.0
    ) -> tuple[Steps, float, bool]:
        """Return the rounded steps, their current, and whether the limit has dimmed them."""
        if wanted * scale > allowed:
            if isinstance(rounding.thresholds, float):
                rounding = rounding._replace(floor=self._affordable_floor(steps, allowed))
                scale = allowed / wanted
            else:
                # Leaving room for the dithering's error makes a second try rare.
                scale = max(allowed - self.one_step / PATTERN_PIXELS, 0.0) / wanted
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

    def _short_of_the_limit(
        self, steps: Pixels, rounding: _Rounding, wanted: float, allowed: float, rounded: Steps
    ) -> Steps:
        """Keep a fade's pixels from passing the step that they would have to go back to."""
        if float(steps.max()) * allowed / wanted > self._full_scale:
            return rounded
        ceiling = self._within(steps, _Rounding(0.5, by_color=True), wanted, allowed, NO_LIMIT)[0]
        return np.minimum(self._round(steps, 1.0, rounding), ceiling).astype(self._type)

    def _affordable_floor(self, steps: Pixels, allowed: float) -> NDArray[np.bool_] | None:
        """Return a step for each lit pixel's strongest channel, so that the limit puts none out."""
        floor: NDArray[np.bool_] = steps >= np.maximum(strongest(steps), 0.5)
        return floor if self.current(floor.view(np.uint8)) <= allowed else None

    def _round(self, steps: Pixels, scale: float, rounding: _Rounding) -> Steps:
        thresholds, by_color, floor = rounding
        if len(steps) == 1 and isinstance(thresholds, np.ndarray):
            steps = np.repeat(steps, self._shape[0], axis=0)
        if scale != 1:
            steps = steps * scale
        shifted = steps + thresholds
        if by_color is True:
            shifted = dimmest_by_color(steps, shifted)
        elif by_color is not False:
            shifted = np.where(by_color, dimmest_by_color(steps, shifted), shifted)
        if floor is not None:
            np.maximum(shifted, floor, out=shifted)
        return shifted.astype(self._type)
