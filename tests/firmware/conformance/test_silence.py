"""What a bridge does by itself: repainting, holding and blanking."""

import itertools

from . import codec
from .codec import Message, Output, State


def test_the_frame_is_held_and_repainted_once_a_second(host):
    pin = host.pins[0]
    host.configure(Output(pin, 3))
    host.target.advance(0.5)
    host.paint(b"abc")
    bursts = host.bursts(pin, 4, 3.1)
    assert {burst.decode() for burst in bursts} == {b"abc"}
    for earlier, later in itertools.pairwise(bursts):
        assert 0.95 <= later.started - earlier.started <= 1 + host.target.lateness
    assert host.status()[1:] == (1, 0, 0, State.SHOWING)


def test_silence_blanks_each_output_with_its_dark_byte(host):
    plain, inverted = host.pins[:2]
    host.configure(Output(plain, 3), Output(inverted, 2, dark=0xFF), blank_after=2)
    host.draw(codec.run(0, b"abcde"))
    last_request = host.target.now()
    host.show(b"abcde")
    host.target.advance(1.5)
    assert host.changes(plain, bytes(3)) == [b"abc", bytes(3)]
    assert host.changes(inverted, b"\xff\xff") == [b"de", b"\xff\xff"]
    dark = next(burst for burst in host.target.bursts(plain) if burst.decode() == bytes(3))
    assert 1.95 <= dark.started - last_request <= 2 + host.target.lateness


def test_a_blanked_bridge_repaints_dark_and_keeps_its_draft_for_the_next_show(host):
    pin = host.pins[0]
    host.configure(Output(pin, 3), blank_after=1)
    host.paint(b"abc")
    host.target.advance(0.5)
    host.changes(pin, bytes(3))
    count = len(host.target.bursts(pin))
    assert host.status().state == State.BLANKED
    assert host.bursts(pin, count + 1, 1.1)[-1].decode() == bytes(3)
    assert host.status()[1:] == (1, 0, 0, State.BLANKED)
    host.show(b"abc")
    assert host.changes(pin, b"abc") == [b"abc", bytes(3), b"abc"]


def test_a_bridge_that_waits_for_its_first_frame_blanks_too(host):
    pin = host.pins[0]
    host.configure(Output(pin, 3, dark=0xFF), blank_after=1)
    assert host.bursts(pin, 1, 1.1)[0].decode() == b"\xff" * 3
    assert host.status().state == State.BLANKED


def test_any_good_request_holds_off_blanking(host):
    host.configure(Output(host.pins[0], 3), blank_after=2)
    host.paint(b"abc")
    for _ in range(5):
        host.target.advance(0.5)
        host.send(host.message(codec.HELLO | codec.QUIET))
    assert host.status().state == State.SHOWING


def test_noise_and_echoes_do_not_hold_off_blanking(host):
    pin = host.pins[0]
    host.configure(Output(pin, 3), blank_after=1)
    host.paint(b"abc")

    def blanks_under_noise():
        host.send(b"noise\0", Message(codec.STATUS | codec.REPLY, 1))
        host.target.advance(0.1)
        return any(burst.decode() == bytes(3) for burst in host.target.bursts(pin))

    host.wait_for(blanks_under_noise, 1.1)
    assert host.status().state == State.BLANKED
