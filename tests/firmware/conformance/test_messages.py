"""Framing, damage and flow control."""

import random

from . import codec
from .codec import Code, Message, Output, State

PROBE = bytes(232) + bytes(Message(codec.HELLO, 0))


def test_replies_come_in_order_with_the_sequence_numbers_sent(host):
    requests = [Message(codec.STATUS, sequence) for sequence in (255, 0, 7, 7, 0xD7)]
    host.send(*requests)
    assert [host.receive()[:2] for _ in requests] == [(0x91, sent.sequence) for sent in requests]


def test_a_message_may_come_a_byte_at_a_time(host):
    request = host.message(codec.STATUS, b"slow")
    for byte in bytes(request):
        assert not host.unread()
        host.send([byte])
        host.target.advance(0.03)
    assert codec.Status.parse(host.reply_to(request)).damaged == 0


def test_a_quiet_request_is_carried_out_with_no_reply(host):
    pin = host.pins[0]
    for kind, payload in [
        (codec.HELLO, b""),
        (codec.STATUS, b""),
        (codec.CONFIGURE, codec.configuration([Output(pin, 3)])),
        (codec.PIXELS, codec.run(0, b"abc")),
        (codec.SHOW, codec.frame_check(b"abc")),
    ]:
        host.send(host.message(kind | codec.QUIET, payload))
    assert host.status()[1:] == (1, 0, 0, State.SHOWING)
    assert host.changes(pin, b"abc") == [b"abc"]


def test_a_quiet_request_still_gets_its_error(host):
    assert host.refusal(codec.PIXELS | codec.QUIET) == (Code.NOT_CONFIGURED, 0)


def test_every_unknown_type_gets_an_error_and_does_no_harm(host):
    host.configure(Output(host.pins[0], 3))
    host.paint(b"abc")
    known = [*range(codec.HELLO, codec.DESCRIBE), codec.SUPPLY]
    known += [codec.DESCRIBE] * host.target.is_simulator + [codec.DELTAS] * host.target.takes_deltas
    known += [codec.LOAD, codec.INSTALL] * host.target.can_install
    unknown = [kind for kind in range(0x80) if kind & ~codec.QUIET not in known]
    for kind in unknown:
        assert host.refusal(kind, b"BOOT") == (Code.UNKNOWN_TYPE, 0)
    assert host.status()[1:] == (1, 0, len(unknown), State.SHOWING)
    host.show(b"abc")


def test_an_echo_does_nothing(host):
    host.send(host.announcement)
    for first in range(0x80, 0x100, 8):
        host.send(*(Message(kind, 1, b"BOOT") for kind in range(first, first + 8)))
        assert host.status()[1:] == (0, 0, 0, State.UNCONFIGURED)


def test_zero_bytes_between_messages_are_not_damage(host):
    for _ in range(2):
        host.send(PROBE)
        assert host.receive()[:2] == (0x90, 0)
    assert host.status().damaged == 0


def test_one_wrong_bit_anywhere_drops_the_message_and_no_other(host):
    message = bytes(Message(codec.HELLO, 9, b"xy"))
    for position in range(len(message)):
        damaged = bytearray(message)
        damaged[position] ^= 1 << position % 8
        host.send(damaged)
        assert host.status()[2:4] == (position + 1, 0)


def test_a_stretch_of_damage_counts_once(host):
    noise = random.Random(1).randbytes(100)
    host.send(noise, bytes(10), b"\xd7\xd7\x28", noise, b"\xd7")
    assert host.status().damaged == 1
    assert host.status().damaged == 1
    host.send(b"\x01")
    assert host.status().damaged == 2


def test_messages_inside_a_damaged_one_are_found(host):
    inner = [host.message(codec.STATUS), host.message(codec.HELLO)]
    host.send(codec.header(codec.PIXELS, 1, 30), b"abc", *inner, bytes(7))
    assert codec.Status.parse(host.reply_to(inner[0])).damaged == 1
    assert codec.Hello.parse(host.reply_to(inner[1])).unique_id == host.hello.unique_id


def test_a_message_that_starts_inside_a_damaged_one_is_found(host):
    request = host.message(codec.STATUS, bytes(range(40)))
    host.send(codec.header(codec.PIXELS, 1, 10), request)
    assert codec.Status.parse(host.reply_to(request)).damaged == 1


def test_a_message_inside_a_good_one_is_only_payload(host):
    host.ask(codec.STATUS, bytes(Message(codec.HELLO, 1)))
    assert host.status().damaged == 0


def test_the_maximum_payload_is_taken(host):
    padding = random.Random(2).randbytes(host.hello.max_payload)
    assert codec.Status.parse(host.ask(codec.STATUS, padding)).damaged == 0


def test_a_length_above_the_maximum_is_damage(host):
    for count, length in enumerate((host.hello.max_payload + 1, 0xFFFF), start=1):
        # Were the header believed, the filler would keep the request from being found.
        host.send(codec.header(codec.STATUS, 1, length), request := host.message(codec.STATUS))
        host.wait_for(lambda: host.send([0]) or host.unread(), 0.05)
        assert codec.Status.parse(host.reply_to(request)).damaged == count


def test_noise_that_follows_filler_is_counted(host):
    host.send(bytes(3), b"noise")
    assert host.status().damaged == 1


def test_a_message_that_stops_short_is_given_up(host):
    sent = host.target.now()
    # Two deep: giving up on the first must not leave the bridge waiting for the second.
    start = codec.header(codec.PIXELS, 1, 200)
    host.send(start, start, request := host.message(codec.STATUS))
    if host.hello.max_payload <= 244:
        host.send(bytes(220))
    else:
        host.wait_for(host.unread, 0.1)
        assert host.target.now() - sent > 0.095
    assert codec.Status.parse(host.reply_to(request)).damaged == 1


def test_the_probe_connects_to_a_bridge_left_in_mid_message(host):
    host.send(codec.header(codec.PIXELS, 1, host.hello.max_payload))
    for _ in range(2):
        host.target.advance(0.25)
        host.send(PROBE)
    assert [host.receive()[:2] for _ in range(2)] == [(0x90, 0)] * 2


def test_a_whole_window_is_taken_while_the_strips_are_busy(host):
    host.configure(Output(host.pins[0], 600))
    host.paint(b"\x0f" * 600)
    requests = [host.message(codec.SHOW | codec.QUIET, codec.frame_check(b"\x0f" * 600))]
    room = host.hello.window - len(bytes(requests[0])) - codec.FRAMING
    while room >= codec.FRAMING:
        size = min(room - codec.FRAMING, host.hello.max_payload)
        requests.append(host.message(codec.STATUS | codec.QUIET, b"\xd7" * size))
        room -= size + codec.FRAMING
    host.send(*requests, last := host.message(codec.STATUS))
    assert codec.Status.parse(host.reply_to(last))[1:4] == (2, 0, 0)
