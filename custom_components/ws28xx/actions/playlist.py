"""The action that starts a playlist."""

from collections.abc import Sequence
from random import getrandbits
import re
from typing import Any, Final

from homeassistant.helpers import config_validation as cv
import voluptuous as vol

from ..driver.errors import InputError
from ..driver.parsing import LONGEST_NAME, tidy
from ..driver.render import commands
from ..driver.render.light import Light
from ..driver.render.names import find_effect, name_to_save
from ..driver.render.pictures.playlist import LONGEST_TURN, MOST_MEMBERS, SHORTEST_TURN, Playlist
from .base import Action, any_of, seconds

_USUAL_TURN, _USUAL_FADE = 60.0, 2.0


def _names(value: Any) -> list[str]:
    if not isinstance(value, list | tuple):
        value = re.split(r"[,;\n]", tidy("" if value is None else value))
    names = [str(name)[: 4 * LONGEST_NAME].strip() for name in value if name is not None]
    # A template that chose nothing must not mean every effect.
    if not 0 < len(names := list(filter(None, names))) <= MOST_MEMBERS:
        raise InputError("playlist_length", "List 1 to {most} effects", most=MOST_MEMBERS)
    return names


def _start_playlist(
    light: Light,
    *,
    effects: Sequence[str] = (),
    duration: float = _USUAL_TURN,
    shuffle: bool = False,
    transition: float | None = None,
    save_as: str | None = None,
) -> None:
    state = light.state
    names = tuple(find_effect(state, typed) for typed in effects)
    own_name = None if save_as is None else name_to_save(state, save_as)
    for name in names:
        if name == own_name or isinstance(state.picture_named(name), Playlist):
            raise InputError(
                "playlist_in_playlist", "{name} would be a playlist in a playlist", name=name
            )
    fade = min(_USUAL_FADE, duration / 4) if transition is None else min(transition, duration)
    playlist = Playlist(names, duration, fade, getrandbits(32) if shuffle else None)
    goes_on = state.on and playlist.plays_like(state.picture)
    commands.show(
        light, state.picture if goes_on else playlist, transition=transition, save_as=save_as
    )


ACTIONS: Final = {
    "start_playlist": Action(
        _start_playlist,
        {
            **any_of("effects", "duration", "transition"),
            vol.Optional("shuffle"): cv.boolean,
            vol.Optional("save_as"): cv.string,
        },
        {"effects": _names, "duration": seconds("duration", SHORTEST_TURN, LONGEST_TURN)},
    ),
}
