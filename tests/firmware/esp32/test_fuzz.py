"""Seeded damage and hostile requests, against the Python bridge on CPython and on MicroPython."""

import random
import struct
import tracemalloc
from zlib import crc32

import pytest

from custom_components.ws28xx.driver.bridge.core import Bridge
from custom_components.ws28xx.driver.bridge.wire import Parser
from custom_components.ws28xx.driver.virtual import VirtualBoard
from tests.firmware.conformance import codec
from tests.firmware.conformance.codec import Message, Output, Timing

MAX_PAYLOAD = 244
# Completes whatever message a stream ends in.
FILLER = bytes(MAX_PAYLOAD + codec.FRAMING)
EDGES = (0, 1, 2, 49, 50, 99, 100, 244, 245, 255, 5000, 5001, 2**16 - 1, 2**30, 2**31, 2**32 - 1)
SEEDS = range(8)


def damaged(rng, message):
    at = rng.randrange(len(message))
    return rng.choice(
        [
            message[:at] + bytes([message[at] ^ 1 << rng.randrange(8)]) + message[at + 1 :],
            message[:at] + message[at + 1 :],
            message[:at] + rng.randbytes(rng.randint(1, 3)) + message[at:],
            message[:at],
            message[at:],
            rng.randbytes(rng.randrange(300)) + message,
            codec.MAGIC[: rng.randint(1, 2)] * rng.randint(1, 9) + message,
            codec.header(codec.PIXELS, 1, rng.choice(EDGES) & 0xFFFF) + message,
        ]
    )


def over_a_bad_line(rng, messages, chance=0.3):
    parts = [damaged(rng, part) if rng.random() < chance else part for part in map(bytes, messages)]
    return b"".join(parts) + FILLER


def messages_in(stream):
    """The protocol page's rule, word for word: on any damage, drop one byte and look again."""
    found = []
    at = stream.find(codec.MAGIC)
    while at >= 0:
        kind, sequence, length = struct.unpack_from("<BBH", stream, at + 2)
        message = Message(kind, sequence, stream[at + 8 : at + 8 + length])
        good = length <= MAX_PAYLOAD and stream.startswith(bytes(message), at)
        found += [message] * good
        at = stream.find(codec.MAGIC, at + (length + codec.FRAMING if good else 1))
    return found


def pieces(rng, stream):
    at = 0
    while at < len(stream):
        size = rng.choice((1, 2, 7, 64, 1000))
        yield stream[at : at + size]
        at += size


def hostile_request(rng):
    """Return a request that is framed well, and whose numbers are often at some limit."""

    def number(usual, mask=2**32 - 1):
        return rng.choice(EDGES) & mask if rng.random() < 0.08 else usual

    def output(pin):
        timing = Timing(*(number(time, 0xFFFF) for time in Timing()))
        return Output(number(pin, 0xFF), number(rng.randint(1, 40)), rng.randrange(256), timing)

    def run():
        data = rng.randbytes(number(rng.randint(1, 6), 0x1F))
        return codec.run(number(rng.randrange(40)), data, number(rng.randint(6, 30)))

    outputs = map(output, rng.sample([2, 4, 5, 13, 14, 15, 18, 19, 21], rng.choice((0, 1, 3, 9))))
    kind, payload = rng.choice(
        [
            (codec.CONFIGURE, codec.configuration(outputs)),
            *[(codec.PIXELS, b"".join(run() for _ in range(rng.randrange(5))))] * 2,
            (codec.SHOW, codec.frame_check(b"")),
            (codec.SUPPLY, bytes((number(22, 0xFF), rng.randrange(2), rng.randrange(3)))),
            (codec.BAUD, struct.pack("<I", rng.choice(EDGES))),
            (rng.randrange(0x10, 0x17), rng.randbytes(rng.randrange(20))),
            (rng.randrange(0x40), rng.randbytes(rng.randint(0, MAX_PAYLOAD))),
        ]
    )
    return Message(kind, rng.randrange(256), payload[: number(len(payload))])


def check_answers(requests, answers):
    """Each request has one answer, in order: its reply, or an error that names it."""
    assert len(answers) == len(requests)
    for request, answer in zip(requests, answers, strict=True):
        assert answer.sequence == request.sequence
        if answer.kind == codec.ERROR:
            assert answer.payload[1] == request.kind
        else:
            assert answer.kind == request.kind | codec.REPLY
    return {answer.payload[0] for answer in answers if answer.kind == codec.ERROR}


def small_bridge(on_emit, send):
    board = VirtualBoard(b"fuzz", on_emit)
    board.max_payload = MAX_PAYLOAD
    board.memory = board.output_memory = 4096
    board.send = send
    return Bridge(board)


def parse_in_pieces(rng, stream):
    parser = Parser(MAX_PAYLOAD)
    for rest in map(memoryview, pieces(rng, stream)):
        while rest:
            rest = rest[parser.take(rest) :]
            while (payload := parser.next_payload()) is not None:
                yield Message(parser.kind, parser.sequence, bytes(payload))


def parse_through_the_gap(_rng, stream):
    parser = Parser(MAX_PAYLOAD)
    rest = memoryview(stream)
    while len(gap := parser.gap()) <= len(rest):
        assert gap, "a read of nothing would never wait"
        gap[:], rest = rest[: len(gap)], rest[len(gap) :]
        parser.filled(len(gap))
        while (payload := parser.next_payload()) is not None:
            yield Message(parser.kind, parser.sequence, bytes(payload))


@pytest.mark.parametrize("parse", [parse_in_pieces, parse_through_the_gap])
def test_the_parser_finds_every_whole_message_and_no_other(parse):
    for rng in map(random.Random, SEEDS):
        sent = [hostile_request(rng) for _ in range(400)]
        # Some hold another, which counts only when the outer one is damaged.
        sent += [Message(codec.STATUS, 0, bytes(inner)[:MAX_PAYLOAD]) for inner in sent[:80]]
        rng.shuffle(sent)
        stream = over_a_bad_line(rng, sent)
        expected = messages_in(stream)
        assert len(sent) / 2 < len(expected) < len(sent)
        assert list(parse(rng, stream)) == expected


def test_every_hostile_request_is_answered_once():
    codes = set()
    for rng in map(random.Random, SEEDS):
        heard = bytearray()
        bridge = small_bridge(lambda _shown: None, heard.extend)
        stream = over_a_bad_line(rng, [hostile_request(rng) for _ in range(600)])
        for piece in pieces(rng, stream):
            bridge.feed(piece)
            bridge.tick(rng.choice((0, 1, 1500)))
        codes |= check_answers(messages_in(stream), codec.split(bytes(heard))[0])
    assert codes == codec.EVERYDAY_CODES


def session(rng, size, count):
    """Return frames, each a change to the one before or all new, and the requests for them."""
    frames, requests = [], []
    frame = bytearray(size)
    for _ in range(count):
        for start in rng.choice([range(0, size, 50), [rng.randrange(size - 50)]]):
            pattern = rng.randbytes(rng.choice((3, 50)))
            frame[start : start + 50] = (pattern * 17)[:50]
            requests.append(Message(codec.PIXELS, 1, codec.run(start, pattern, 50)))
        frames.append(bytes(frame))
        requests.append(Message(codec.SHOW, 2, codec.frame_check(frame)))
    return frames, requests


def frames_that_arrive(stream, size):
    """Apply the whole messages of a session to a draft, and return each frame that checks."""
    draft = bytearray(size)
    frames = []
    for kind, _, payload in messages_in(stream):
        if kind == codec.PIXELS:
            start, total = struct.unpack_from("<II", payload)
            draft[start : start + total] = (payload[10:] * total)[:total]
        elif struct.pack("<I", crc32(draft)) == payload:
            frames.append(bytes(draft))
    return frames


@pytest.mark.parametrize("seed", SEEDS)
def test_damage_never_lights_a_wrong_frame(seed):
    rng = random.Random(seed)
    shown = []
    bridge = small_bridge(lambda outputs: shown.append(outputs[0][1]), lambda _data: None)
    bridge.feed(bytes(Message(codec.CONFIGURE, 0, codec.configuration([Output(4, 200)]))))
    frames, requests = session(rng, 200, 300)
    stream = over_a_bad_line(rng, requests, 0.1)
    for piece in pieces(rng, stream):
        bridge.feed(piece)
    assert set(shown) < set(frames)
    assert len(shown) > 100
    assert shown == frames_that_arrive(stream, 200)


def test_endless_noise_takes_no_memory():
    rng = random.Random(0)
    bridge = small_bridge(lambda _shown: None, lambda _data: None)
    noise = over_a_bad_line(rng, [hostile_request(rng) for _ in range(500)], 1)
    tracemalloc.start()
    try:
        for _ in range(10):
            bridge.feed(noise)
        only_the_bridge = [tracemalloc.Filter(True, "*/driver/bridge/*")]
        held = tracemalloc.take_snapshot().filter_traces(only_the_bridge).traces
    finally:
        tracemalloc.stop()
    assert bridge.parser.damaged > 1000
    assert sum(trace.size for trace in held) < 8192


def feed_board(host, stream):
    """Send a stream as fast as the board takes it, and return the answers to it."""
    for start in range(0, len(stream), 1024):
        host.send(stream[start : start + 1024])
        host.unread()
    host.send(Message(0x3F, 0xEE), Message(0x3F, 0xEE))
    last = [Message(codec.ERROR, 0xEE, b"\x01\x3f\0")] * 2
    host.wait_for(lambda: host.unread()[-2:] == last, 30)
    return host.unread()[:-2]


def test_micropython_answers_every_hostile_request_in_little_memory(connect):
    rng = random.Random(100)
    host = connect(native_usb=True, free_kib=64)
    stream = over_a_bad_line(rng, [hostile_request(rng) for _ in range(2500)])
    assert check_answers(messages_in(stream), feed_board(host, stream)) >= codec.EVERYDAY_CODES
    assert {event["pin"] for event in host.target.board.of_kind("pin")} <= set(host.pins)


def test_micropython_never_lights_a_wrong_frame(connect):
    rng = random.Random(101)
    host = connect(native_usb=True)
    host.configure(Output(4, 200))
    frames, requests = session(rng, 200, 200)
    stream = over_a_bad_line(rng, requests, 0.1)
    feed_board(host, stream)
    # Without the repaints.
    shown = list(dict.fromkeys(event["data"] for event in host.target.board.sent(4)))
    assert set(shown) < set(frames)
    assert len(shown) > 60
    assert shown == frames_that_arrive(stream, 200)
