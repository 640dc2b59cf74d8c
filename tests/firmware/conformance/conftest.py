"""Runs each test on every target that the test can apply to."""

import contextlib

import pytest

from .host import Host
from .targets import find_targets

TARGETS = find_targets()


def host_fixture(applies):
    targets = list(filter(applies, TARGETS))

    @pytest.fixture(params=targets, ids=[target.name for target in targets])
    def fixture(request):
        with contextlib.closing(request.param()) as target:
            yield Host(target)

    return fixture


host = host_fixture(lambda _target: True)
uart_host = host_fixture(lambda target: target.has_baudrate)
updatable_host = host_fixture(lambda target: target.can_update)
simulator_host = host_fixture(lambda target: target.is_simulator)
fixed_host = host_fixture(lambda target: not target.can_update)
deltas_host = host_fixture(lambda target: target.takes_deltas)
installing_host = host_fixture(lambda target: target.can_install)
