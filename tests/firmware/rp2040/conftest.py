import contextlib

import pytest

from tests.firmware.conformance.host import Host

from .emulator import Pico


@pytest.fixture
def pico():
    with contextlib.closing(Pico()) as board:
        yield board


@pytest.fixture
def host(pico):
    return Host(pico)
