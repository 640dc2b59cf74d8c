"""A light for each strip and segment."""

from typing import Any, Final

from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_COLOR_TEMP_KELVIN,
    ATTR_EFFECT,
    ATTR_EFFECT_LIST,
    ATTR_FLASH,
    ATTR_RGB_COLOR,
    ATTR_RGBW_COLOR,
    ATTR_RGBWW_COLOR,
    ATTR_TRANSITION,
    FLASH_LONG,
    FLASH_SHORT,
    ColorMode,
    LightEntity,
    LightEntityDescription,
    LightEntityFeature,
)
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .driver.render import commands
from .driver.render.color import KELVIN, RGB, RGBW, RGBWW, Color
from .driver.render.state import LightState
from .entity import ControlEntity, async_add_for_subentries
from .hub import Ws28xxConfigEntry
from .whites import kelvin_of, kelvin_range, white_mode

PARALLEL_UPDATES = 0

DESCRIPTION: Final = LightEntityDescription(key="light", translation_key="pixels", name=None)
_MODES: Final = {
    KELVIN: ColorMode.COLOR_TEMP,
    RGB: ColorMode.RGB,
    RGBW: ColorMode.RGBW,
    RGBWW: ColorMode.RGBWW,
}
_FLASH_SECONDS: Final = {FLASH_SHORT: 1.0, FLASH_LONG: 5.0}
_BUILT_IN_EFFECTS: Final = commands.effect_names(LightState())
# Adaptive Lighting marks the context ids of its calls with this.
_ADAPTIVE_LIGHTING: Final = ":al:"


async def async_setup_entry(
    hass: HomeAssistant,
    entry: Ws28xxConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the lights."""
    async_add_for_subentries(
        entry, async_add_entities, lambda hub, key: [PixelLight(hub, key, DESCRIPTION)]
    )


def _color_in(call: dict[str, Any]) -> Color | None:
    if ATTR_COLOR_TEMP_KELVIN in call:
        return Color.temperature(call[ATTR_COLOR_TEMP_KELVIN])
    for name in (ATTR_RGB_COLOR, ATTR_RGBW_COLOR, ATTR_RGBWW_COLOR):
        if name in call:
            return Color(tuple(min(max(round(value), 0), 255) for value in call[name]))
    return None


class PixelLight(ControlEntity, LightEntity):
    """Reports what was asked at once, while the pixels fade towards it."""

    _attr_supported_features = (
        LightEntityFeature.EFFECT | LightEntityFeature.FLASH | LightEntityFeature.TRANSITION
    )

    @property
    def supported_color_modes(self) -> set[ColorMode]:
        """Return the chip's own channels, colour temperature and RGB.

        Without RGB, Home Assistant would choose the share of white itself, and take too much.
        """
        if mode := white_mode(self.light):
            return {mode}
        return {_MODES[self.light.kind], ColorMode.COLOR_TEMP, ColorMode.RGB}

    @property
    def min_color_temp_kelvin(self) -> int:
        """Return the warmest white."""
        return kelvin_range(self.light)[0]

    @property
    def max_color_temp_kelvin(self) -> int:
        """Return the coldest white."""
        return kelvin_range(self.light)[1]

    @property
    def is_on(self) -> bool:
        """Return whether the light is on."""
        return self.light.state.on

    @property
    def brightness(self) -> int:
        """Return the brightness."""
        return self.light.state.brightness

    @property
    def color_mode(self) -> ColorMode:
        """Return the mode of the last colour, during an effect too, so that scenes keep it."""
        return white_mode(self.light) or _MODES[self.light.state.color.kind]

    @property
    def color_temp_kelvin(self) -> int:
        """Return the temperature. It is read only in that mode."""
        return kelvin_of(self.light)

    @property
    def rgb_color(self) -> Any:
        """Return the channels. Only the property of the present mode is read."""
        return self.light.state.color.values

    rgbw_color = rgbww_color = rgb_color

    @property
    def effect(self) -> str:
        """Return the effect. A solid colour is "off", which a scene can restore."""
        return self.light.state.effect

    @property
    def effect_list(self) -> list[str]:
        """Return the effects and the saved pictures."""
        return commands.effect_names(self.light.state)

    @property
    def capability_attributes(self) -> dict[str, Any]:
        """Leave out what the user saves: the registry is for what seldom changes."""
        return super().capability_attributes | {ATTR_EFFECT_LIST: _BUILT_IN_EFFECTS}

    @property
    def extra_state_attributes(self) -> dict[str, Any]:
        """Put the whole list in the state, where pickers and scenes look."""
        return {ATTR_EFFECT_LIST: self.effect_list}

    async def async_turn_on(self, **kwargs: Any) -> None:
        """Switch on. A flash only signals, and changes no state."""
        settings: dict[str, Any] = {
            "brightness": kwargs.get(ATTR_BRIGHTNESS),
            "color": _color_in(kwargs),
            "transition": kwargs.get(ATTR_TRANSITION),
        }
        is_adapting = self._context is not None and _ADAPTIVE_LIGHTING in self._context.id
        with self.command() as light:
            if ATTR_FLASH in kwargs:
                self._flash(kwargs)
            elif is_adapting and light.state.on and ATTR_EFFECT not in kwargs:
                commands.adapt(light, **settings)
            else:
                commands.turn_on(light, effect=kwargs.get(ATTR_EFFECT), **settings)
                if settings["color"] or ATTR_EFFECT in kwargs:
                    self.last_switched = next(self.turns)

    async def async_turn_off(self, **kwargs: Any) -> None:
        """Switch off."""
        self.last_switched = next(self.turns)
        with self.command() as light:
            commands.turn_off(light, kwargs.get(ATTR_TRANSITION))
            if ATTR_FLASH in kwargs:
                self._flash(kwargs)

    def _flash(self, call: dict[str, Any]) -> None:
        state = self.light.state
        color = _color_in(call) or state.color
        self.light.alert(
            color if any(color.values) else Color.white(self.light.kind),
            call.get(ATTR_BRIGHTNESS, state.brightness),
            "flash",
            _FLASH_SECONDS[call[ATTR_FLASH]],
        )
