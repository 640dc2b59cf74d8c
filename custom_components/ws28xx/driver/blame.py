"""Says which setting an error is about, so that a form can show it there."""

from collections.abc import Iterator
from contextlib import contextmanager

from .errors import InputError


@contextmanager
def blame(name: str) -> Iterator[None]:
    """Mark an input error as belonging to a field."""
    try:
        yield
    except InputError as error:
        error.field = error.field or name
        raise
