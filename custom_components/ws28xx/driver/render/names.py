"""The names of a light's effects, pictures and palettes, and how typed ones are matched."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Final

from ..errors import InputError
from ..parsing import name_key, parse_name
from .effects import EFFECTS
from .palettes import PALETTES
from .state import AUTO, NO_EFFECT, PAINTED, LightState

MOST_PATTERNS: Final = 100
_MEANS_NO_EFFECT: Final = (NO_EFFECT, "none", "solid")
# What YAML makes of an unquoted off.
_YAML_OFF: Final = "False"
# The list is made at every change of state.
_known_key: Final = lru_cache(maxsize=1024)(name_key)


def effect_names(state: LightState) -> list[str]:
    """Return all that a light's effect can be set to. A pattern hides an effect of its name."""
    latest = [*([PAINTED] if state.painting else []), *sorted(state.latest)]
    taken = set(map(_known_key, state.patterns))
    built_in = sorted(key for key in EFFECTS if _known_key(key) not in taken)
    return [NO_EFFECT, *built_in, *latest, *sorted(state.patterns)]


def palette_names(state: LightState) -> list[str]:
    """Return all that a light's palette can be set to."""
    return [AUTO, *sorted(PALETTES), *sorted(state.own_palettes)]


def match(typed: str, names: Iterable[str]) -> str | None:
    """Return the name that is meant: the same text, else the one that is nearest to it."""
    names = list(names)
    if typed in names:
        return typed
    for simplify in (str.lower, name_key):
        wanted = simplify(typed)
        found = [name for name in names if simplify(name) == wanted]
        if len(found) > 1:
            raise InputError(
                "ambiguous_name",
                "{name} could be {names}; give the exact name",
                name=typed[:80],
                names=" or ".join(found[:5]),
            )
        if found:
            return found[0]
    return None


def find_effect(state: LightState, typed: str) -> str:
    """Return an effect's or a picture's name."""
    if typed not in state.patterns and match(typed, (*_MEANS_NO_EFFECT, _YAML_OFF)):
        return match(typed, state.patterns) or NO_EFFECT
    name = match(typed, effect_names(state))
    if name is None:
        raise InputError("unknown_effect", "There is no effect or pattern {name}", name=typed[:80])
    return name


def find_palette(state: LightState, typed: str) -> str:
    """Return a palette's name."""
    if (name := match(typed, palette_names(state))) is None:
        raise InputError("unknown_palette", "There is no palette {name}", name=typed[:80])
    return name


def name_to_save(state: LightState, typed: str) -> str:
    """Return the name to save a picture under. Only the same name, in any case, replaces one."""
    name = parse_name(typed)
    if name in state.patterns:
        return name
    if known := next((old for old in state.patterns if old.lower() == name.lower()), None):
        return known
    if name in state.latest or match(name, [*_MEANS_NO_EFFECT, PAINTED, *EFFECTS]):
        raise InputError("name_is_effect", "{name} is the name of a built-in effect", name=name)
    if len(state.patterns) >= MOST_PATTERNS:
        raise InputError("too_many_patterns", "A light holds {most} patterns", most=MOST_PATTERNS)
    return name
