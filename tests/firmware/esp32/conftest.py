"""Powers boards on for a test, and off after it."""

import contextlib

import pytest

from tests.firmware.conformance.host import Host
from tests.firmware.conformance.targets.micropython import MicroPython

from .simulator import Build


@pytest.fixture
def power_on():
    """Return a function that starts a board of some build, as a conformance target."""
    with contextlib.ExitStack() as stack:
        yield lambda **build: stack.enter_context(contextlib.closing(MicroPython(Build(**build))))


@pytest.fixture
def connect(power_on):
    """Return a function that starts a board, and gives a host that has heard its hello."""
    return lambda **build: Host(power_on(**build))
