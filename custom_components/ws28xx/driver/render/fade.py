"""Changes over time. Each depends on the clock alone, so dropped frames change nothing."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .color import Pixels

# At the lowest brightness an effect's peaks get two steps, so that some shape is left.
EFFECT_GLOW = 2.0


@dataclass(frozen=True, slots=True)
class Fade:
    """A number on its way from one value to another."""

    origin: float
    target: float
    start: float = float("-inf")
    end: float = float("-inf")

    def at(self, now: float) -> float:
        """Return the value at a time."""
        if now >= self.end:
            return self.target
        if now <= self.start:
            return self.origin
        done = (now - self.start) / (self.end - self.start)
        return self.origin + (self.target - self.origin) * done

    def towards(self, target: float, now: float, seconds: float) -> "Fade":
        """Return a fade that goes on from the present value."""
        return Fade(self.at(now), target, now, now + seconds)


class Image(NamedTuple):
    """Pixels before dimming: one row for each, or a single row for all."""

    # Linear light, 0 to 1.
    light: Pixels
    # The least that dimming leaves, in the chip's steps. None is EFFECT_GLOW times the light.
    glow: Pixels | None = None

    @classmethod
    def still(cls, light: Pixels) -> "Image":
        """Return an image whose every pixel stays lit, however dim, unless it is black."""
        peak = light.max(axis=1, keepdims=True)
        return cls(light, light / np.where(peak > 0, peak, np.float32(1)))

    @property
    def full_glow(self) -> Pixels:
        """Return the glow as an array."""
        return self.light * EFFECT_GLOW if self.glow is None else self.glow


Source = Callable[[float], Image]


def blend(old: Pixels, new: Pixels, share: Pixels | float, gamma: float) -> Pixels:
    """Mix linear light evenly to the eye. No channel leaves the range between its two ends."""
    inverse = 1 / gamma
    seen: Pixels = old**inverse * (1 - share) + new**inverse * share
    return seen**gamma


def mix(old: Image, new: Image, share: Pixels | float, gamma: float) -> Image:
    """Blend the light, and the glow."""
    glow = old.full_glow * (1 - share) + new.full_glow * share
    return Image(blend(old.light, new.light, share, gamma), glow)


class Crossfade:
    """One source of images giving way to another, evenly to the eye."""

    def __init__(self, source: Source, gamma: float) -> None:
        """Start at rest on a source."""
        self._old = self._new = source
        self._gamma = gamma
        self._share: Callable[[float], float] = Fade(1.0, 1.0).at
        # When the change is complete.
        self.end = float("-inf")

    def at(self, now: float) -> Image:
        """Return the image at a time."""
        new = self._new(now)
        if now >= self.end:
            return new
        return mix(self._old(now), new, self._share(now), self._gamma)

    def towards(
        self,
        source: Source,
        now: float,
        seconds: float,
        share: Callable[[float], float] | None = None,
    ) -> None:
        """Go on from what is shown. `share` gives the progress at a time, if it is not even."""
        # Holding the mix still keeps the cost flat however many commands interrupt.
        held = self.at(now)
        self._old = (lambda _now: held) if now < self.end else self._new
        self._new, self.end = source, now + seconds
        self._share = share or Fade(0.0, 1.0, now, self.end).at
