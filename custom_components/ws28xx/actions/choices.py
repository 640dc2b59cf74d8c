"""Reads a field that is one of a few words."""

from collections.abc import Sequence

from ..driver.errors import InputError
from ..driver.parsing import quoted
from ..driver.render.names import match
from .base import Reader


def one_of(name: str, choices: Sequence[str]) -> Reader:
    """Return a reader that ignores case and spacing."""

    def read(value: object) -> str:
        if (choice := match(str(value), choices)) is None:
            raise InputError(
                "unknown_choice",
                "There is no {name} {value}; use {choices}",
                name=name,
                value=quoted(value),
                choices=", ".join(choices),
            )
        return choice

    return read
