"""Colours as users give them, one at a time or as rows of an array."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Final

import numpy as np
from numpy.typing import NDArray

Pixels = NDArray[np.float32]
# One colour a row: its kind, a level (0 to 255), then up to five values.
Rows = NDArray[np.uint16]

ROW_SIZE: Final = 7
KIND, LEVEL, VALUES = 0, 1, slice(2, 7)
# A kind is the number of values: a temperature has one, and RGB, RGBW and RGBWW have theirs.
UNPAINTED, KELVIN, RGB, RGBW, RGBWW = 0, 1, 3, 4, 5

# What red, green and blue each add to how light a colour looks.
LUMINANCE: Final = np.array([0.2126, 0.7152, 0.0722])
SCREEN_GAMMA: Final = 2.2
LOWEST_KELVIN, HIGHEST_KELVIN = 1000, 15000
_XYZ_TO_RGB: Final = np.array(
    [[3.2406, -1.5372, -0.4986], [-0.9689, 1.8758, 0.0415], [0.0557, -0.2040, 1.0570]]
)


def _planck(kelvin: NDArray[np.float64]) -> NDArray[np.float64]:
    # Krystek's fit (1985) of the black-body locus in CIE 1960 uv.
    u = np.polyval([1.28641212e-7, 1.54118254e-4, 0.860117757], kelvin)
    u /= np.polyval([7.08145163e-7, 8.42420235e-4, 1], kelvin)
    v = np.polyval([4.20481691e-8, 4.22806245e-5, 0.317398726], kelvin)
    v /= np.polyval([1.61456053e-7, -2.89741816e-5, 1], kelvin)
    xyz = np.stack([1.5 * u / v, np.ones_like(u), (2 - u / 2 - 5 * v) / v], axis=1)
    return np.asarray(xyz @ _XYZ_TO_RGB.T)


_DAYLIGHT: Final = _planck(np.array([6500.0]))


def black_body(kelvin: NDArray[np.number] | Sequence[float]) -> NDArray[np.float64]:
    """Return linear RGB, 0 to 1 with the largest at 1. 6500 K is (1, 1, 1)."""
    limited = np.clip(np.asarray(kelvin, np.float64), LOWEST_KELVIN, HIGHEST_KELVIN)
    rgb = np.maximum(_planck(limited) / _DAYLIGHT, 0)
    return np.asarray(rgb / rgb.max(axis=1, keepdims=True))


@dataclass(frozen=True, slots=True)
class Color:
    """A temperature in kelvin, or red, green, blue and up to two whites (cold first), 0 to 255."""

    values: tuple[int, ...]

    @property
    def kind(self) -> int:
        """Return KELVIN, RGB, RGBW or RGBWW."""
        return len(self.values)

    @classmethod
    def white(cls, kind: int) -> "Color":
        """Return plain white, from the white LEDs if there are any."""
        return cls((255, 255, 255) if kind == RGB else (0, 0, 0) + (255,) * (kind - RGB))

    @classmethod
    def temperature(cls, kelvin: float) -> "Color":
        """Return white of a temperature."""
        return cls((round(min(max(kelvin, LOWEST_KELVIN), HIGHEST_KELVIN)),))

    @classmethod
    def load(cls, values: Sequence[int]) -> "Color":
        """Return the colour of stored values, or raise if they are damaged."""
        lowest, highest = (LOWEST_KELVIN, HIGHEST_KELVIN) if len(values) == KELVIN else (0, 255)
        if len(values) not in (KELVIN, RGB, RGBW, RGBWW) or not all(
            type(value) is int and lowest <= value <= highest for value in values
        ):
            raise ValueError
        return cls(tuple(values))

    def as_kind(self, kind: int) -> "Color":
        """Return about the same colour as RGB, RGBW or RGBWW."""
        if self.kind == kind:
            return self
        if self.kind == KELVIN:
            screen = 255 * black_body(self.values)[0] ** (1 / SCREEN_GAMMA)
            return Color(tuple(round(value) for value in screen)).as_kind(kind)
        rgb, white = self.values[:RGB], max(self.values[RGB:], default=0)
        if kind > RGB:
            return Color(rgb + (white,) * (kind - RGB))
        fit = 255 / max(255, max(rgb) + white)
        return Color(tuple(round((value + white) * fit) for value in rgb))


BLACK: Final = Color((0, 0, 0))


def as_rows(colors: Sequence[Color]) -> Rows:
    """Return one row for each colour."""
    padding = (0,) * RGBWW
    return np.array([(c.kind, 255, *c.values, *padding)[:ROW_SIZE] for c in colors], np.uint16)


class ColorList(list[Color]):
    """Colours with their rows worked out at once, so that a thread can do that for thousands."""

    def __init__(self, colors: Sequence[Color]) -> None:
        """Take one colour or more."""
        super().__init__(colors)
        self.rows = as_rows(colors)
        # A gradient needs them all of one kind.
        kind = int(self.rows[:, KIND].max())
        alike = {color: color.as_kind(kind) for color in set(colors)}
        self.stops = as_rows([alike[color] for color in colors])


def spread(colors: Sequence[Color], count: int) -> Rows:
    """Return `count` rows: the colours themselves if there are that many, else a gradient."""
    ready = colors if isinstance(colors, ColorList) else ColorList(colors)
    if len(colors) == count:
        return ready.rows.copy()
    places = np.linspace(0, len(colors) - 1, count)
    columns = [np.interp(places, np.arange(len(colors)), column) for column in ready.stops.T]
    return np.asarray(np.rint(np.stack(columns, axis=1)), np.uint16)
