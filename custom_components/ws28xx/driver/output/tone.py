"""Turns colours into the light of one strip's channels, in wire order."""

from dataclasses import replace
from functools import lru_cache
from typing import Final

import numpy as np
from numpy.typing import NDArray

from ..config import StripConfig
from ..render.color import (
    KELVIN,
    KIND,
    LEVEL,
    LUMINANCE,
    RGB,
    RGBW,
    SCREEN_GAMMA,
    VALUES,
    Color,
    Pixels,
    Rows,
    as_rows,
    black_body,
)
from ..render.palettes import Palette
from ..render.shape import Values
from ..shapes.regular import LINE

Linear = NDArray[np.float64]

# Gamma alone leaves the lowest tenth of the slider on one step. This is the slope of the
# straight part that CIE lightness has for the same reason.
_TOE_SLOPE: Final = 0.11
# A warm target has next to no blue. Holding the white LED to that would all but put it out.
_BLUE_TOLERANCE: Final = np.array([0.0, 0.0, 0.08])
# Where each letter of an order is in a working row. "_" is a byte that stays dark.
_COLUMNS: Final = "RGBCW_"
_COLD, _WARM = 3, 4
_STRAIGHT: Final = np.linspace(0, 1, 256, dtype=np.float32)


class StripTone:
    """One strip's gamma, white LEDs, balance and order."""

    def __init__(self, config: StripConfig) -> None:
        """Work out what does not change."""
        self.gamma = config.gamma
        self.full_scale = (1 << config.chip.bits) - 1
        self._columns = [_COLUMNS.index(letter) for letter in config.order]
        self._whites = [column for column in (_COLD, _WARM) if column in self._columns]
        self._balance = np.array([*config.balance, 1, 1, 0])
        # The light of one step of a stream's red, green, blue and white.
        feeds = np.eye(RGBW, len(_COLUMNS))
        feeds[:, _WARM] = feeds[:, _COLD]
        self._per_byte = self._in_wire_order(feeds) / np.float32(255)
        self._kelvins = {_COLD: config.cold_white_kelvin, _WARM: config.white_kelvin}
        self._curve = _STRAIGHT**self.gamma
        self._palette = lru_cache(maxsize=8)(self._convert_palette)

    def level(self, brightness: float) -> float:
        """Return the steps that full light gets at a brightness of 0 to 255."""
        toe = min(brightness, 1 + (brightness - 1) * _TOE_SLOPE) / 255
        return float(max((brightness / 255) ** self.gamma, toe) * self.full_scale)

    def levels(self, brightnesses: Pixels) -> Pixels:
        """Return `level` for each of an array, up to full scale."""
        toe = np.minimum(brightnesses, 1 + (brightnesses - 1) * _TOE_SLOPE) / 255
        shares = np.maximum((brightnesses / 255) ** self.gamma, toe)
        return np.asarray(np.minimum(shares, 1) * self.full_scale, np.float32)

    def brightnesses(self, steps: Pixels) -> Pixels:
        """Return the reverse of `levels`."""
        shares = steps / self.full_scale
        toe = np.maximum(255 * shares, 1 + (255 * shares - 1) / _TOE_SLOPE)
        return np.asarray(np.minimum(255 * shares ** (1 / self.gamma), toe), np.float32)

    def colors(self, rows: Rows) -> Pixels:
        """Return linear light, 0 to 1, for each row."""
        kinds = rows[:, KIND]
        light = np.zeros((len(rows), len(_COLUMNS)))
        light[:, :5] = np.minimum(rows[:, VALUES], 255) / 255
        if not self._whites:
            # Before gamma, since that is where Home Assistant took the white out.
            light[:, :3] += light[:, _COLD : _WARM + 1].max(axis=1, keepdims=True)
            light[:, :3] /= np.maximum(light[:, :3].max(axis=1, keepdims=True), 1)
        light **= self.gamma
        # RGBW has one white, which goes to every white LED.
        light[kinds == RGBW, _WARM] = light[kinds == RGBW, _COLD]
        if self._whites:
            grey = np.where(kinds == RGB, light[:, :3].min(axis=1), 0)[:, None]
            light[:, :3] -= grey
            light[:, _COLD : _WARM + 1] += grey
            if _COLD not in self._whites:
                light[:, _WARM] = light[:, _COLD : _WARM + 1].max(axis=1)
        if (is_kelvin := kinds == KELVIN).any():
            light[is_kelvin] = self._temperatures(rows[is_kelvin, VALUES.start].astype(np.float64))
        return self._in_wire_order(light * (rows[:, LEVEL, None] / 255) ** self.gamma)

    def channels(self, values: NDArray[np.uint8], *, gamma: bool) -> Pixels:
        """Return linear light for rows of RGB or RGBW bytes. With gamma, as `colors` would."""
        if not gamma and (self._whites or values.shape[1] == RGB):
            # Nothing but order and balance, which one product does in half the time.
            return np.asarray(values.astype(np.float32).dot(self._per_byte[: values.shape[1]]))
        # One row a channel: numpy is slow on rows as short as a pixel.
        light = np.zeros((len(_COLUMNS), len(values)), np.float32)
        light[: values.shape[1]] = (self._curve if gamma else _STRAIGHT).take(values.T)
        if self._whites and gamma and values.shape[1] == RGB:
            light[_COLD] = light[:3].min(axis=0)
            light[:3] -= light[_COLD]
        elif not self._whites and values.shape[1] == RGBW:
            np.minimum(light[:3] + light[_COLD], 1, out=light[:3])
        light[_WARM] = light[_COLD]
        ordered = np.empty((len(values), len(self._columns)), np.float32)
        for place, column in enumerate(self._columns):
            np.multiply(light[column], float(self._balance[column]), out=ordered[:, place])
        return ordered

    def _black_body(self, kelvin: Linear | list[float]) -> Linear:
        return np.asarray(black_body(kelvin) ** (self.gamma / SCREEN_GAMMA))

    def _temperatures(self, kelvin: Linear) -> Linear:
        light = np.zeros((len(kelvin), len(_COLUMNS)))
        light[:, :3] = target = self._black_body(kelvin)
        if not self._whites:
            return light
        # The white LEDs get as near as they can, and red, green and blue make up the rest.
        warm, cold = self._kelvins[_WARM], self._kelvins[self._whites[0]]
        nearest = np.clip(kelvin, warm, cold)
        white = self._black_body(nearest)
        share = ((target + _BLUE_TOLERANCE) / (white + _BLUE_TOLERANCE)).min(axis=1)
        light[:, :3] = np.maximum(target - share[:, None] * white, 0)
        # Whites mix evenly in mireds, not in kelvin.
        coldness = (1 / warm - 1 / nearest) / (1 / warm - 1 / cold) if cold > warm else 0.0
        light[:, _COLD], light[:, _WARM] = share * coldness, share * (1 - coldness)
        return np.asarray(light / np.maximum(light[:, :3].max(axis=1), share)[:, None])

    def palette(self, palette: Palette) -> Pixels:
        """Return linear light for each row of a palette's table."""
        return self._palette(palette)

    def _convert_palette(self, palette: Palette) -> Pixels:
        table = palette.table()
        light = np.zeros((len(table), len(_COLUMNS)))
        light[:, :3] = table**self.gamma
        if self._whites:
            # Allowing for the white LED's tint keeps ice blue and candle light amber.
            white = np.maximum(self._black_body([self._kelvins[self._whites[0]]]), 1e-3)
            light[:, self._whites[0]] = share = (light[:, :3] / white).min(axis=1)
            light[:, :3] -= share[:, None] * white
        return self._in_wire_order(light)

    def _in_wire_order(self, light: Linear) -> Pixels:
        balanced = np.clip(light * self._balance, 0, 1)[:, self._columns]
        return np.ascontiguousarray(balanced, np.float32)

    def screen_colors(self, steps: NDArray[np.integer]) -> NDArray[np.uint8]:
        """Return the RGB in which a screen shows what these channel values emit."""
        emitted = np.zeros((len(_COLUMNS), 3))
        emitted[:3] = np.diag(1 / self._balance[:3])
        emitted[[_COLD, _WARM]] = black_body([self._kelvins[_COLD], self._kelvins[_WARM]])
        return to_screen(steps @ emitted[self._columns] / self.full_scale)


class WhiteTone(StripTone):
    """A strip with only one white or two. A colour keeps its level, and how warm it is."""

    def __init__(self, config: StripConfig) -> None:
        """Work out the tint of each mix of the two whites."""
        self.is_tunable = "C" in config.order
        super().__init__(config)
        self.warmest, self.coldest = config.white_kelvin, config.cold_white_kelvin
        # Whites mix evenly in mireds, not in kelvin.
        self._mixes = np.linspace(0, 1, 32)
        self._mireds = np.linspace(1e6 / self.warmest, 1e6 / self.coldest, len(self._mixes))
        self._tints = _tint(self._black_body(1e6 / self._mireds))

    def kelvin_of(self, color: Color) -> int:
        """Return the temperature at which a tunable strip shows a colour."""
        shown = dict(zip(self._columns, self.colors(as_rows([color]))[0].tolist(), strict=True))
        coldness = shown[_COLD] / (shown[_COLD] + shown[_WARM] or 1)
        return round(1e6 / float(np.interp(coldness, self._mixes, self._mireds)))

    def colors(self, rows: Rows) -> Pixels:
        """Return linear light, 0 to 1, for each row."""
        kinds = rows[:, KIND]
        values = (np.minimum(rows[:, VALUES], 255) / 255) ** self.gamma
        values[kinds == RGBW, _WARM] = values[kinds == RGBW, _COLD]
        light = self._from_colors(values[:, :3], _peak(values[:, :3]))
        light[:, _COLD : _WARM + 1] += values[:, _COLD:]
        if (is_kelvin := kinds == KELVIN).any():
            mireds = 1e6 / rows[is_kelvin, VALUES.start]
            light[is_kelvin] = self._mixed(np.interp(-mireds, -self._mireds, self._mixes), 1.0)
        return self._in_wire_order(light * (rows[:, LEVEL, None] / 255) ** self.gamma)

    def channels(self, values: NDArray[np.uint8], *, gamma: bool) -> Pixels:
        """Return linear light for rows of RGB or RGBW bytes."""
        linear = (self._curve if gamma else _STRAIGHT).take(values)
        light = self._from_colors(linear[:, :3], _peak(linear[:, :3]))
        if values.shape[1] == RGBW:
            light[:, _COLD : _WARM + 1] += linear[:, _COLD:]
        return self._in_wire_order(light)

    def _convert_palette(self, palette: Palette) -> Pixels:
        # A rainbow's hues all have one peak. How light they look is what keeps it moving.
        table = palette.table() ** self.gamma
        lightness = table @ LUMINANCE
        level = lightness * table.max() / (lightness.max() or 1)
        return self._in_wire_order(self._from_colors(table, level))

    def _from_colors(self, rgb: Values, level: Values) -> Linear:
        coldness = np.interp(_tint(rgb), self._tints, self._mixes) if self.is_tunable else 0.0
        return self._mixed(np.broadcast_to(coldness, len(rgb)), level)

    def _mixed(self, coldness: Values, level: Values | float) -> Linear:
        light = np.zeros((len(coldness), len(_COLUMNS)))
        light[:, _COLD] = cold = coldness * level * self.is_tunable
        light[:, _WARM] = level - cold
        return light

    def _in_wire_order(self, light: Linear) -> Pixels:
        if not self.is_tunable:
            light[:, _WARM] = np.maximum(light[:, _WARM], light[:, _COLD])
        return np.ascontiguousarray(np.minimum(light[:, self._columns], 1), np.float32)


def _peak(rgb: Values) -> Values:
    return np.asarray(np.maximum(np.maximum(rgb[:, 0], rgb[:, 1]), rgb[:, 2]))


def _tint(rgb: Values) -> Values:
    """Return how far a colour is from red, 0, towards blue, 1."""
    red, green, blue = rgb.T
    return np.asarray((green / 2 + blue) / np.maximum(red + green + blue, 1e-9))


@lru_cache(maxsize=16)
def _shared_tone(config: StripConfig) -> StripTone:
    return (StripTone if config.leds >= RGB else WhiteTone)(config)


def tone_for(config: StripConfig) -> StripTone:
    """Return one tone for all strips that are alike, so that their tables stay in the cache."""
    return _shared_tone(
        replace(config, pixels=0, pin=None, max_current=None, reverse=False, arrangement=LINE)
    )


def to_screen(light: Linear) -> NDArray[np.uint8]:
    """Return 8-bit RGB for linear light, keeping the hue of what is too bright to show."""
    light = light / np.maximum(light.max(axis=1, keepdims=True), 1)
    return np.asarray(np.rint(255 * light ** (1 / SCREEN_GAMMA)), np.uint8)
