"""What each command does to a light. One that raises has changed nothing."""

from binascii import crc32
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Final

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError
from ..parsing import parse_area, parse_chosen_pixels
from .alert import STYLES
from .color import RGB, Color
from .light import EFFECT_CROSSFADE, Light
from .names import (
    MOST_PATTERNS as MOST_PATTERNS,
    effect_names as effect_names,
    find_effect,
    find_palette,
    match,
    name_to_save,
    palette_names as palette_names,
)
from .palettes import Palette
from .pictures.base import FOR_EVER, Picture
from .pictures.painting import Painting
from .state import NO_EFFECT, LightState
from .transition import FADE, STYLES as TRANSITION_STYLES, Transition

MOST_PALETTE_COLORS: Final = 64
MOST_OWN_PALETTES: Final = 20
# For a wipe that is given no time, on a light with no default transition.
WIPE_SECONDS: Final = 2.0
_COLORS_IN_A_NAME: Final = 4


def _transition(
    light: Light, seconds: float | None, style: str = FADE, steps: int | None = None
) -> Transition:
    if seconds is None:
        seconds = light.default_transition or WIPE_SECONDS * (style != FADE)
    return Transition(seconds, style, steps)


def apply(
    light: Light,
    changes: dict[str, Any],
    transition: float | None,
    style: str = FADE,
    steps: int | None = None,
) -> None:
    """Change fields of the state, as a command: it ends the overlays that are not kept."""
    old, new = light.state.picture, replace(light.state, **changes).picture
    way = _transition(light, transition, style, steps)
    if transition is None and light.state.on and old.melts and new.melts and old is not new:
        way = replace(way, seconds=max(way.seconds, EFFECT_CROSSFADE))
    light.end_alerts(by_command=True)
    light.move(way, **changes)


def _given(**fields: object) -> dict[str, Any]:
    return {name: value for name, value in fields.items() if value is not None}


def _giving_light(light: Light) -> dict[str, Any]:
    """Return what must change for a plain turn-on to give light."""
    state = light.state
    changes = state.picture.ending(state) if state.picture.duration < FOR_EVER else {}
    # A formula or a playlist can run into darkness without saying so.
    if not (changes or state.on or state.running_effect) and light.stays_dark():
        changes["effect"] = NO_EFFECT
    if (state := replace(state, **changes)).picture.is_dark(state):
        if not state.shows_color:
            changes["effect"] = NO_EFFECT
        if not any(state.color.values):
            changes["color"] = Color.white(light.kind)
    return changes


def turn_on(
    light: Light,
    *,
    brightness: int | None = None,
    color: Color | None = None,
    effect: str | None = None,
    transition: float | None = None,
) -> None:
    """Switch on, changing only what is given."""
    state, changes = light.state, _given(brightness=brightness or None, color=color)
    if effect is not None:
        # A scene that names the running effect does not start it again.
        if (effect := find_effect(state, effect)) != state.effect or not state.on:
            changes["effect"] = effect
    elif color is not None:
        if not state.picture.shows_color(state):
            changes["effect"] = NO_EFFECT
    elif not (state.on and brightness):
        changes |= _giving_light(light)
    only_dims = state.on and changes.keys() == {"brightness"}
    apply(light, changes | {"on": True}, transition, FADE if only_dims else state.transition_style)


def _switching_off(state: LightState) -> dict[str, Any]:
    runs_once = state.on and state.picture.duration < FOR_EVER
    return (state.picture.ending(state) if runs_once else {}) | {"on": False}


def turn_off(light: Light, transition: float | None = None) -> None:
    """Switch off, keeping the rest for the next time. What runs once is over."""
    apply(light, _switching_off(light.state), transition, light.state.transition_style)


def adapt(
    light: Light,
    *,
    brightness: int | None = None,
    color: Color | None = None,
    transition: float | None = None,
) -> None:
    """Change the colour and the brightness underneath, ending nothing."""
    way = replace(_transition(light, transition), yields=True)
    light.move(way, **_given(brightness=brightness or None, color=color))


def _style(typed: str, styles: Sequence[str]) -> str:
    if (style := match(typed, styles)) is None:
        raise InputError(
            "unknown_style",
            "There is no style {name}; use {styles}",
            name=typed[:80],
            styles=", ".join(styles),
        )
    return style


def _wipe_style(state: LightState, typed: str | None) -> str:
    if typed is None:
        return "wipe" if state.transition_style == FADE else state.transition_style
    return _style(typed, TRANSITION_STYLES)


def wipe_on(
    light: Light,
    *,
    style: str | None = None,
    steps: int | None = None,
    brightness: int | None = None,
    transition: float | None = None,
) -> None:
    """Switch on in a style. A light that is lit stays as it is, but for a given brightness."""
    state = light.state
    changes = {} if state.on and not state.picture.is_dark(state) else _giving_light(light)
    changes |= _given(on=True, brightness=brightness)
    apply(light, changes, transition, _wipe_style(state, style), steps)


def wipe_off(
    light: Light,
    *,
    style: str | None = None,
    steps: int | None = None,
    transition: float | None = None,
) -> None:
    """Switch off in a style."""
    apply(light, _switching_off(light.state), transition, _wipe_style(light.state, style), steps)


def set_transition_style(light: Light, style: str) -> None:
    """Choose how turning on and off looks."""
    light.move(Transition(), transition_style=_style(style, TRANSITION_STYLES))


def _tuning(
    state: LightState, speed: int | None, intensity: int | None, palette: str | None
) -> dict[str, Any]:
    name = None if palette is None else find_palette(state, palette)
    return _given(speed=speed, intensity=intensity, palette=name)


def tune(
    light: Light,
    *,
    speed: int | None = None,
    intensity: int | None = None,
    palette: str | None = None,
) -> None:
    """Change how effects look, without switching anything."""
    # A scene sets these with no transition, which must not cut the light's own short.
    seconds = max(light.picture_fade_left, light.default_transition, EFFECT_CROSSFADE)
    light.move(Transition(seconds), **_tuning(light.state, speed, intensity, palette))


def _own_palette(state: LightState, colors: Sequence[Color]) -> dict[str, Any]:
    """Name colours after themselves, so that a scene that stores the name gets them back."""
    if len(colors) > MOST_PALETTE_COLORS:
        raise InputError("too_many_colors", "Give at most {most} colours", most=MOST_PALETTE_COLORS)
    palette = Palette(tuple(color.as_kind(RGB).values for color in colors))
    hexes = [f"#{bytes(color).hex()}" for color in palette.colors]
    name = " ".join(hexes)
    if len(hexes) > _COLORS_IN_A_NAME:
        name = f"{' '.join(hexes[:2])} … {crc32(name.encode()):08x}"
    others = [item for item in state.own_palettes.items() if item[0] != name]
    return {"palette": name, "own_palettes": dict([*others, (name, palette)][-MOST_OWN_PALETTES:])}


def start_effect(
    light: Light,
    effect: str,
    *,
    speed: int | None = None,
    intensity: int | None = None,
    palette: str | None = None,
    colors: Sequence[Color] = (),
    brightness: int | None = None,
    transition: float | None = None,
) -> None:
    """Switch on with an effect and its settings in one step."""
    state = light.state
    changes = _tuning(state, speed, intensity, palette)
    changes |= _own_palette(state, colors) if colors else {}
    changes |= _given(on=True, effect=find_effect(state, effect), brightness=brightness or None)
    apply(light, changes, transition)


def saving(state: LightState, picture: Picture, save_as: str | None) -> dict[str, Any]:
    """Return the fields that show a picture as the latest of its kind, and may save it too."""
    changes = state.showing(picture)
    if save_as is not None:
        name = name_to_save(state, save_as)
        changes |= {"effect": name, "patterns": {**state.patterns, name: picture}}
    return changes


def show(
    light: Light,
    picture: Picture,
    *,
    duration: float | None = None,
    transition: float | None = None,
    save_as: str | None = None,
) -> None:
    """Switch on with a picture. With a duration, lay it on top for that long instead."""
    changes = saving(light.state, picture, save_as)
    if duration is None:
        apply(light, changes | {"on": True}, transition)
        return
    if save_as is not None:
        light.move(Transition(), patterns=changes["patterns"])
    light.overlay(picture, duration, fade=_transition(light, transition).seconds)


def _canvas(light: Light) -> Painting:
    """Return what the light shows when on, as something to paint on."""
    state = light.state
    if painting := state.shown_painting:
        return painting.resized(light.size)
    if state.effect == NO_EFFECT:
        return Painting.filled(light.size, state.color)
    blank = Painting.blank(light.size, state.running_effect)
    return blank if blank.effect else replace(blank, ground=state.picture)


def _chosen(light: Light, pixels: object, area: object) -> NDArray[np.intp] | None:
    if area is None:
        return parse_chosen_pixels(pixels, light.size)
    if pixels is not None:
        raise InputError("pixels_twice", "Give pixels or area, not both")
    shape = light.shape
    left, top, width, height = parse_area(area, shape.width, shape.height)
    across, down = shape.column - left, shape.row - top
    return np.flatnonzero((across >= 0) & (across < width) & (down >= 0) & (down < height))


def set_pixels(
    light: Light,
    *,
    pixels: object = None,
    area: object = None,
    colors: Sequence[Color] = (),
    clear: bool = False,
    save_as: str | None = None,
    transition: float | None = None,
) -> None:
    """Paint some pixels, and leave the others as they are unless `clear` darkens them."""
    state, chosen = light.state, _chosen(light, pixels, area)
    is_empty = chosen is not None and not len(chosen)
    if not (colors or clear or is_empty) and (save_as is None or chosen is not None):
        raise InputError("color_needed", "Give a colour for the pixels")
    # With no colour, `clear` darkens the chosen pixels alone.
    clears_all = clear and (bool(colors) or chosen is None)
    paints = not is_empty and (bool(colors) or chosen is not None)
    if not (paints or clears_all):
        if save_as is not None:
            is_painted = state.effect == NO_EFFECT or state.running_effect
            apply(light, saving(state, _canvas(light) if is_painted else state.picture, save_as), 0)
        return
    painting = Painting.blank(light.size) if clears_all or not state.on else _canvas(light)
    if paints:
        painting = painting.painted(np.arange(light.size) if chosen is None else chosen, colors)
    show(light, painting, transition=transition, save_as=save_as)


def delete_pattern(light: Light, name: str) -> None:
    """Forget a saved picture. If it is showing, it stays as the latest of its kind."""
    state = light.state
    if (known := match(name, state.patterns)) is None:
        raise InputError("unknown_pattern", "There is no pattern {name}", name=name[:80])
    kept = {other: picture for other, picture in state.patterns.items() if other != known}
    changes = replace(state, patterns=kept).showing(state.picture) if state.effect == known else {}
    light.move(Transition(), patterns=kept, **changes)


def alert(
    light: Light,
    colors: Sequence[Color] = (Color((255, 0, 0)),),
    duration: float = 3.0,
    style: str = "flash",
    brightness: int = 255,
    *,
    keep: bool = False,
) -> None:
    """Signal in the first colour, on top of what the light shows."""
    light.alert(colors[0], brightness, _style(style, list(STYLES)), duration, keep=keep)


def show_level(
    light: Light, level: float, colors: Sequence[Color] = (), transition: float | None = None
) -> None:
    """Light a share of the length, 0 to 100, in the given colours or the light's own."""
    shape, colors = light.shape, colors or [light.state.color]
    if shape.is_grid and shape.width > 1:
        rows = Painting.bar(shape.width, level / 100, colors).rows[shape.column]
    else:
        # An upright line fills from the bottom, and anything else along its wire.
        rows = Painting.bar(shape.size, level / 100, colors).rows[:: -1 if shape.is_grid else 1]
    show(light, Painting(rows), transition=transition)
