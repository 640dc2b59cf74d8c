"""The colour mode and the temperatures of a light, where it may have only white LEDs."""

from typing import Final

from homeassistant.components.light import ColorMode

from .driver.output.tone import WhiteTone
from .driver.render.color import KELVIN
from .driver.render.light import Light

_RANGE_OF_COLOR_LEDS: Final = (1800, 6500)


def _whites(light: Light) -> list[WhiteTone]:
    """Return the tones of a light's strips, unless one of them has colours."""
    tones = [layer.tone for layer in light.layers if isinstance(layer.tone, WhiteTone)]
    return tones if len(tones) == len(light.layers) else []


def _tunable(light: Light) -> list[WhiteTone]:
    return [tone for tone in _whites(light) if tone.is_tunable]


def white_mode(light: Light) -> ColorMode | None:
    """Return the one mode of a light that has no colours."""
    if _tunable(light):
        return ColorMode.COLOR_TEMP
    return ColorMode.BRIGHTNESS if _whites(light) else None


def kelvin_range(light: Light) -> tuple[int, int]:
    """Return the warmest and the coldest white that any of a light's strips has."""
    if tones := _tunable(light):
        return min(tone.warmest for tone in tones), max(tone.coldest for tone in tones)
    return _RANGE_OF_COLOR_LEDS


def kelvin_of(light: Light) -> int:
    """Return a light's temperature. Two whites alone show any colour as one."""
    color = light.state.color
    if not (tones := _tunable(light)):
        return color.values[0]
    if color.kind != KELVIN:
        return tones[0].kelvin_of(color)
    warmest, coldest = kelvin_range(light)
    return min(max(color.values[0], warmest), coldest)
