"""A light's state as JSON data. Reading trusts none of it, and saves what it can."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from importlib import import_module
import pkgutil
from typing import Any, Final, NamedTuple
import zlib

from ..errors import InputError
from . import pictures
from .color import RGB, Color
from .names import effect_names, palette_names
from .palettes import Palette
from .pictures.base import Picture, dump_picture, load_picture
from .pictures.painting import Painting
from .state import LightState
from .transition import FADE, STYLES

# Importing a kind of picture is what lets it be loaded.
for _module in pkgutil.iter_modules(pictures.__path__):
    import_module(f"{pictures.__name__}.{_module.name}")

_DAMAGE: Final = (
    ArithmeticError,
    AttributeError,
    InputError,
    LookupError,
    OSError,
    RecursionError,
    TypeError,
    ValueError,
    zlib.error,
)
# What version 1 of the store did not have.
_ADDED: Final[dict[str, Any]] = {"latest": {}, "transition_style": FADE}


class Stored(NamedTuple):
    """What was read, and the names of the parts that could not be."""

    state: LightState
    effect_time: float
    damaged: list[str]


def dump_state(
    state: LightState, effect_time: float, dump: Callable[[Picture], Any] = dump_picture
) -> dict[str, Any]:
    """Return all of a state. `dump` may put a picture elsewhere, and return where."""
    return {
        "on": state.on,
        "brightness": state.brightness,
        "color": state.color.values,
        "effect": state.effect,
        "effect_time": effect_time,
        "speed": state.speed,
        "intensity": state.intensity,
        "palette": state.palette,
        "transition_style": state.transition_style,
        "own_palettes": {name: palette.colors for name, palette in state.own_palettes.items()},
        "painting": state.painting and dump(state.painting),
        "latest": {name: dump(picture) for name, picture in state.latest.items()},
        "patterns": {name: dump(picture) for name, picture in state.patterns.items()},
    }


def _checked(value: Any, is_valid: bool) -> Any:
    if not is_valid:
        raise ValueError
    return value


def _whole(value: Any, lowest: int, highest: int) -> int:
    return int(_checked(value, type(value) is int and lowest <= value <= highest))


def _palette(colors: Any) -> Palette:
    rgb = tuple(Color.load(color).as_kind(RGB).values for color in colors)
    return Palette(_checked(rgb, bool(rgb)))


_READERS: Final[dict[str, Callable[[Any, LightState], object]]] = {
    "on": lambda value, _: _checked(value, isinstance(value, bool)),
    "brightness": lambda value, _: _whole(value, 1, 255),
    "color": lambda value, _: Color.load(value),
    "speed": lambda value, _: _whole(value, 0, 100),
    "intensity": lambda value, _: _whole(value, 0, 100),
    "transition_style": lambda value, _: _checked(value, value in STYLES),
    "own_palettes": lambda value, _: {name: _palette(colors) for name, colors in value.items()},
    # These name some of the above, so they come last.
    "effect": lambda value, state: _checked(value, value in effect_names(state)),
    "palette": lambda value, state: _checked(value, value in palette_names(state)),
}


def _load_pictures(
    data: Mapping[str, Any], load: Callable[[Any], Picture], damaged: list[str]
) -> LightState:
    groups: dict[str, Any] = {"patterns": {}, "latest": {}}
    for group, found in groups.items():
        if not isinstance(saved := data.get(group), Mapping):
            damaged.append(group)
            continue
        for name, picture in saved.items():
            try:
                found[name] = load(picture)
            except _DAMAGE:
                damaged.append(f"pattern {name}")
    try:
        painting = None if data["painting"] is None else load(data["painting"])
        groups["painting"] = _checked(painting, isinstance(painting, Painting | None))
    except _DAMAGE:
        damaged.append("painting")
    return LightState(**groups)


def load_state(data: Any, load: Callable[[Any], Picture] = load_picture) -> Stored:
    """Read a state. A part that cannot be read gets its default."""
    if not isinstance(data, Mapping):
        return Stored(LightState(), 0.0, ["state"])
    data, damaged = {**_ADDED, **data}, list[str]()
    state = _load_pictures(data, load, damaged)
    for name, read in _READERS.items():
        try:
            value: Any = read(data[name], state)
        except _DAMAGE:
            damaged.append(name)
        else:
            state = replace(state, **{name: value})
    time = data.get("effect_time")
    return Stored(state, time if isinstance(time, float) and 0 <= time < 1e12 else 0.0, damaged)
