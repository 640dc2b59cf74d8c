"""Pixels as differences, on the bridges that offer it."""

import struct

import pytest

from . import codec
from .codec import Code, Output

DRAFT = bytes((10, 20, 30, 40, 50, 60, 70, 80, 90, 250))
DIFFERENCES = (1, 0, -8, 7, 8, 0, 0, -9, 100)


@pytest.fixture
def host(deltas_host):
    deltas_host.configure(Output(deltas_host.pins[0], 4), Output(deltas_host.pins[1], 6))
    deltas_host.draw(codec.run(0, DRAFT))
    return deltas_host


@pytest.mark.parametrize(
    ("distance", "added", "expected"),
    [
        (0, False, (1, 0, 248, 7, 8, 0, 0, 247, 100)),
        (0, True, (21, 30, 32, 57, 68, 70, 80, 81, 94)),
        (3, False, (1, 0, 248, 8, 8, 248, 8, 255, 92)),
        (3, True, (21, 30, 32, 58, 68, 62, 88, 89, 86)),
        (1, False, (1, 1, 249, 0, 8, 8, 8, 255, 99)),
        (255, False, (1, 0, 248, 7, 8, 0, 0, 247, 100)),
    ],
)
def test_differences_add_up_along_the_strip_and_onto_the_draft(host, distance, added, expected):
    assert host.ask(codec.DELTAS, codec.deltas(1, DIFFERENCES, distance, added=added)) == b""
    host.show(bytes((10, *expected)))
    assert host.bursts(host.pins[1], 1)[0].decode() == bytes(expected[3:])


def test_a_bad_header_writes_nothing(host):
    good = codec.deltas(0, DIFFERENCES)
    for payload, code in (
        (good[:9], Code.MALFORMED),
        (good[:13], Code.MALFORMED),
        (codec.deltas(0, ()), Code.MALFORMED),
        (codec.deltas(0, DIFFERENCES, added=2), Code.MALFORMED),
        (codec.deltas(2, DIFFERENCES), Code.OUT_OF_RANGE),
        (codec.deltas(2**32 - 1, DIFFERENCES), Code.OUT_OF_RANGE),
    ):
        assert host.refusal(codec.DELTAS, payload) == (code, 0)
    host.show(DRAFT)


def test_codes_or_bytes_that_run_out_are_malformed(host):
    few_codes = struct.pack("<IHHBB", 0, 3, 1, 0, 0) + b"\x07\x11\x11"
    for payload in (codec.deltas(0, DIFFERENCES)[:-1], few_codes):
        assert host.refusal(codec.DELTAS, payload) == (Code.MALFORMED, 0)


def test_deltas_need_a_configuration(deltas_host):
    assert deltas_host.refusal(codec.DELTAS, codec.deltas(0, [1])) == (Code.NOT_CONFIGURED, 0)
