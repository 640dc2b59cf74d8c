"""A supply that is switched, by a relay on the bridge or by something else."""

import pytest

from . import codec
from .codec import Code, Output, State

NO_PIN = 0xFF


def lit(host, active=1, *, has_relay=True, **options):
    """Light a strip, and return its pin and the relay's."""
    pin, relay = host.pins[0], host.pins[1] if has_relay else NO_PIN
    host.configure(Output(pin, 3), **options)
    assert host.supply(relay, active, on=True) is not has_relay
    host.paint(b"abc")
    return pin, relay


@pytest.mark.parametrize("active", [0, 1])
def test_the_relay_follows_the_host(host, active):
    relay = host.pins[1]
    host.configure(Output(host.pins[0], 3))
    for on in (False, True, False):
        assert not host.supply(relay, active, on=on)
        assert host.target.level(relay) == (active if on else 1 - active)
    host.supply(on=True)
    assert host.target.driven_pins() == {host.pins[0]}


@pytest.mark.parametrize("has_relay", [True, False])
def test_after_one_dark_frame_nothing_is_sent_while_the_supply_is_off(host, has_relay):
    pin, relay = lit(host, has_relay=has_relay, blank_after=1)
    host.supply(relay, on=False)
    assert host.changes(pin, bytes(3)) == [b"abc", bytes(3)]
    sent = host.target.bursts(pin)
    # No dark frame for the old length, no blanking and no repaint.
    host.configure(Output(pin, 2), blank_after=1)
    host.target.advance(2.2)
    host.supply(relay, on=True)
    assert host.status().state == State.WAITING
    assert host.target.bursts(pin) == sent
    assert pin in host.target.driven_pins()
    host.paint(b"de")
    assert host.changes(pin, b"de") == [b"abc", bytes(3), b"de"]


def test_a_bridge_that_starts_without_a_supply_sends_nothing(host):
    host.configure(Output(host.pins[0], 3))
    host.supply(on=False)
    host.target.advance(0.02)
    assert not host.target.bursts(host.pins[0])


def test_show_is_refused_while_the_relay_is_open(host):
    _, relay = lit(host)
    host.supply(relay, on=False)
    assert host.refusal(codec.SHOW, codec.frame_check(b"abc")) == (Code.SUPPLY_OFF, 0)


def test_without_a_relay_show_means_that_the_supply_is_on(host):
    pin, _ = lit(host, has_relay=False)
    host.supply(on=False)
    host.show(b"abc")
    assert host.changes(pin, b"abc") == [b"abc", bytes(3), b"abc"]


def test_a_host_that_starts_again_changes_nothing(host):
    pin, relay = lit(host)
    host.ask(codec.HELLO)
    host.configure(Output(pin, 3))
    assert host.supply(relay, on=True)
    assert host.status().state == State.SHOWING
    # Nor does another strip.
    host.configure(Output(pin, 3), Output(host.pins[2], 3))
    assert host.target.level(relay) == 1
    assert host.changes(pin, b"abc") == [b"abc"]


def test_silence_blanks_the_strip_and_then_opens_the_relay(host):
    pin, relay = lit(host, active=0, blank_after=1)
    host.wait_for(lambda: host.target.level(relay) == 1, 1.1)
    sent = host.target.bursts(pin)
    assert sent[-1].decode() == bytes(3)
    host.target.advance(1.2)
    assert host.target.bursts(pin) == sent
    assert host.status().state == State.BLANKED
    assert not host.supply(relay, 0, on=True)
    host.target.advance(0.05)
    assert host.target.level(relay) == 0


def test_the_relay_moves_to_another_pin_and_a_strip_may_take_its_pin(host):
    pin, _ = lit(host)
    assert not host.supply(other := host.pins[2], on=True)
    assert host.target.driven_pins() == {pin, other}
    host.supply(relay := host.pins[3], on=False)
    host.configure(Output(relay, 3))
    host.paint(b"def")
    assert host.changes(relay, b"def") == [b"def"]


def test_a_refused_request_changes_nothing(host):
    assert host.refusal(codec.SUPPLY, codec.supply(on=True)) == (Code.NOT_CONFIGURED, 0)
    pin, relay = lit(host)
    for payload in (b"", b"\xff\1", b"\xff\1\0\0", b"\xff\2\0", b"\xff\1\2"):
        assert host.refusal(codec.SUPPLY, payload) == (Code.MALFORMED, 0)
    for taken in (pin, 64, 0xFE):
        assert host.refusal(codec.SUPPLY, codec.supply(taken, on=False)) == (Code.BAD_PIN, 0)
    assert (host.target.level(relay), host.status().state) == (1, State.SHOWING)
