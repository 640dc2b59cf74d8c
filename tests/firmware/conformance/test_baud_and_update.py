"""Changing the rate, and stopping for new firmware."""

import struct

from . import codec
from .codec import Code


def last_words(host, kind, payload):
    """Wait for an empty reply. A board's own text may follow it, such as a prompt."""
    host.send(request := host.message(kind, payload))
    heard = bytearray()
    host.wait_for(lambda: heard.extend(host.target.read()) or len(heard) >= codec.FRAMING)
    assert heard.startswith(bytes(codec.Message(kind | codec.REPLY, request.sequence)))


def follow(host, rate, seconds):
    """Wait for the bridge to be at a rate, go there too, and return when it got there."""
    host.wait_for(lambda: host.target.baudrate() == rate, seconds)
    changed = host.target.now()
    host.target.set_host_rate(rate)
    host.target.advance(0.05)
    host.target.read()
    return changed


def change_rate(host, rate):
    last_words(host, codec.BAUD, struct.pack("<I", rate))
    follow(host, rate, 0.1)


def test_baud_needs_four_bytes(host):
    for payload in (b"", bytes(3), struct.pack("<IB", 115200, 0)):
        assert host.refusal(codec.BAUD, payload) == (Code.MALFORMED, 0)


def test_a_rate_out_of_range_is_unsupported(host):
    for rate in (0, 115199, max(115200, host.hello.max_baud + 1), 2**32 - 1):
        assert host.refusal(codec.BAUD, struct.pack("<I", rate)) == (Code.UNSUPPORTED, 0)


def test_the_rate_goes_up_and_comes_down_on_request(uart_host):
    for rate in (uart_host.hello.max_baud, 115200):
        change_rate(uart_host, rate)
        assert uart_host.status().errors == 0
        assert uart_host.target.baudrate() == rate


def test_a_rate_that_carries_no_request_is_left_after_half_a_second(uart_host):
    asked = uart_host.target.now()
    change_rate(uart_host, 230400)
    assert follow(uart_host, 115200, 0.5) - asked >= 0.45
    assert uart_host.status().errors == 0


def test_a_rate_that_has_worked_is_left_after_three_seconds(uart_host):
    change_rate(uart_host, 230400)
    asked = uart_host.target.now()
    uart_host.status()
    assert follow(uart_host, 115200, 3) - asked >= 2.95
    assert uart_host.status().errors == 0


def test_update_needs_its_key(host):
    for payload in (b"", b"BOO", b"boot", b"BOOT\0"):
        assert host.refusal(codec.UPDATE, payload) == (Code.MALFORMED, 0)


def test_update_replies_and_then_stops(updatable_host):
    target = updatable_host.target
    assert not target.awaits_update()
    last_words(updatable_host, codec.UPDATE, b"BOOT")
    updatable_host.wait_for(target.awaits_update)


def test_update_is_unsupported_without_its_flag(fixed_host):
    assert fixed_host.refusal(codec.UPDATE, b"BOOT") == (Code.UNSUPPORTED, 0)
