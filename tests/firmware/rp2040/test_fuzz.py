"""Seeded random and damaged input for the portable part, under the sanitizers."""

import contextlib
import random
import struct

import pytest

from custom_components.ws28xx.driver.bridge.core import RefusedError
from tests.firmware.conformance import codec
from tests.firmware.conformance.codec import Code, Message, Output, Timing
from tests.firmware.conformance.host import Host
from tests.firmware.conformance.targets.virtual import Virtual

from .sanitized import Sanitized

# Small, so that the ends of the buffers are often reached.
MEMORY = 601
PINS = (0, 1, 2, 3, 15, 22, 26, 27, 28)
SUPPLY_FIELDS = ((*PINS, 0xFF, 0xFF, 0xFF), (0, 1), (0, 1, 1))


class Small(Sanitized):
    memory = MEMORY
    can_install = False


class Twin(Virtual):
    """The Python bridge, with the same limits, and with Deltas as the tests' codec reads them."""

    unique_id = b"portable"
    limits = (
        ("name", "A name of thirty-two characters!"),
        ("memory", MEMORY),
        ("output_memory", MEMORY),
        ("max_payload", 4096),
        ("flags", 0b1011),
    )

    def _make_bridge(self):
        bridge = super()._make_bridge()
        handle = bridge._handle

        def handle_deltas_too(kind, payload):
            if kind != codec.DELTAS:
                return handle(kind, payload)
            if not bridge.state:
                raise RefusedError(Code.NOT_CONFIGURED, 0)
            if code := codec.apply_deltas(bridge._draft, bytes(payload)):
                raise RefusedError(code, 0)
            return bridge._reply()

        bridge._handle = handle_deltas_too
        return bridge


@pytest.fixture
def bridge():
    with contextlib.closing(Small()) as target:
        yield target


def damage(rng, data):
    data = bytearray(data)
    for _ in range(rng.choice((1, 1, 2, 5))):
        at, size = rng.randrange(len(data) + 1), rng.choice((1, 2, 12, 70))
        data[at : at + size] = rng.choice(
            (
                b"",
                bytes(byte ^ 1 << rng.randrange(8) for byte in data[at : at + size]),
                data[at : at + size] * 2,
                rng.randbytes(size),
                codec.MAGIC * size,
                codec.header(codec.PIXELS, 1, rng.choice((0, 40, 4096, 4097))),
            )
        )
    return bytes(data)


def pieces(rng, data):
    while data:
        size = rng.choice((1, 7, 64, 64, 500, 9000))
        yield data[:size]
        data = data[size:]


def random_outputs(rng):
    pins = rng.sample(PINS, rng.randint(1, 8))
    size = rng.choice((MEMORY, rng.randint(8, MEMORY)))
    ends = [*sorted(rng.sample(range(1, size), len(pins) - 1)), size]
    return [
        Output(pin, end - start, rng.choice((0, 0xFF)))
        for pin, start, end in zip(pins, [0, *ends], ends, strict=False)
    ]


def random_change(rng, frame):
    """Change part of a frame, and return the run that says so."""
    start = rng.randrange(len(frame))
    total = rng.choice((len(frame) - start, rng.randint(1, len(frame) - start)))
    data = rng.randbytes(rng.choice((total, rng.randint(1, total))))
    frame[start : start + total] = (data * total)[:total]
    return codec.run(start, data, total)


@pytest.mark.parametrize("seed", range(4))
def test_damage_never_lights_a_wrong_frame(bridge, seed):
    rng = random.Random(seed)
    host = Host(bridge)
    outcomes = set()
    for _ in range(10):
        outputs = random_outputs(rng)
        host.configure(*outputs)
        frame = bytearray(rng.randbytes(sum(output.length for output in outputs)))

        def lit(outputs=outputs):
            return b"".join(bridge.bursts(output.pin)[-1].decode() for output in outputs)

        for _ in range(25):
            host.paint(before := bytes(frame))
            assert lit() == before
            changes = [random_change(rng, frame) for _ in range(rng.randint(1, 4))]
            stream = b"".join(bytes(Message(codec.PIXELS, 1, change)) for change in changes)
            stream += bytes(Message(codec.SHOW, 2, codec.frame_check(frame)))
            for piece in pieces(rng, damage(rng, stream)):
                bridge.write(piece)
                assert lit() in (before, frame)
            bridge.advance(0.11)
            shown = Message(0x94, 2) in codec.split(bridge.read())[0]
            assert lit() == (frame if shown else before)
            outcomes.add(shown)
    assert outcomes == {True, False}


def edge(rng, usual, bits):
    """Return the usual value, or at times one that tends to break a check."""
    top = 2**bits - 1
    edges = (0, 1, usual - 1, usual + 1, 32, 100, 5000, MEMORY, top // 2 + 1, top - usual + 1, top)
    return (usual if rng.random() < 0.96 else rng.choice(edges)) & top


def hostile_configuration(rng):
    outputs = [
        Output(
            edge(rng, output.pin, 8),
            edge(rng, output.length, 32),
            output.dark,
            Timing(*(edge(rng, time + rng.randrange(9), 16) for time in output.timing)),
        )
        for output in random_outputs(rng) * rng.choice((1, 1, 1, 1, 40))
    ]
    return codec.configuration(outputs, rng.randrange(3))


def hostile_runs(rng, draft):
    runs = b""
    for _ in range(rng.randrange(5)):
        run = random_change(rng, draft)
        start, total, size = struct.unpack_from("<IIH", run)
        runs += struct.pack("<IIH", edge(rng, start, 32), edge(rng, total, 32), edge(rng, size, 16))
        runs += run[codec.RUN_HEADER :]
    return runs


def hostile_deltas(rng, size):
    start = rng.randrange(size)
    differences = rng.choices((0, 0, 1, -8, 7, 8, 200), k=rng.randint(1, size - start))
    payload = codec.deltas(start, differences, rng.choice((0, 1, 3, 255)), added=rng.randrange(2))
    fields = zip(struct.unpack_from("<IHHBB", payload), (32, 16, 16, 8, 8), strict=True)
    return struct.pack("<IHHBB", *(edge(rng, *field) for field in fields)) + payload[10:]


def hostile_input(rng, size):
    kind, payload = rng.choice(
        (
            (codec.CONFIGURE, hostile_configuration(rng)),
            (codec.PIXELS, hostile_runs(rng, bytearray(size))),
            (codec.DELTAS, hostile_deltas(rng, size)),
            (codec.SUPPLY, bytes(edge(rng, rng.choice(of), 8) for of in SUPPLY_FIELDS)),
            (rng.randint(codec.HELLO, codec.UPDATE), rng.randbytes(rng.choice((0, 4, 16, 4096)))),
            (rng.randrange(256), rng.randbytes(rng.randrange(30))),
        )
    )
    if rng.random() < 0.1:
        payload = damage(rng, payload)
    message = bytes(Message(kind | rng.choice((0, codec.QUIET)), rng.randrange(256), payload))
    return damage(rng, message) if rng.random() < 0.15 else message


def hostile_session(rng):
    """Yield hostile input, with enough good requests in it to reach every state."""
    yield bytes(Message(codec.PIXELS, 0))
    for _ in range(300):
        outputs = random_outputs(rng)
        frame = rng.randbytes(sum(output.length for output in outputs))
        for kind, payload in (
            (codec.CONFIGURE, codec.configuration(outputs, rng.randrange(3))),
            (codec.PIXELS, codec.run(0, frame)),
            (codec.SHOW, codec.frame_check(frame)),
        ):
            yield bytes(Message(kind, 0, payload))
            for _ in range(rng.randrange(6)):
                yield hostile_input(rng, len(frame))


def replies(target):
    return codec.split(target.read())[0]


@pytest.mark.parametrize("seed", range(4))
def test_hostile_input_gets_the_same_replies_and_frames_as_from_the_python_bridge(bridge, seed):
    rng = random.Random(seed)
    twin = Twin()
    codes = set()
    for data in hostile_session(rng):
        stream = list(pieces(rng, data))
        pause = rng.choices((0, 0.099, 0.1, 1.2), (90, 3, 6, 1))[0]
        for target in (bridge, twin):
            for piece in stream:
                target.write(piece)
            target.advance(pause)
        said = replies(bridge)
        assert said == replies(twin)
        assert bridge.driven_pins() == twin.driven_pins()
        assert list(map(bridge.level, PINS)) == list(map(twin.level, PINS))
        codes |= {reply.payload[0] for reply in said if reply.kind == codec.ERROR}
    for pin in PINS:
        assert bridge.bursts(pin) == twin.bursts(pin) != []
    assert codes == codec.EVERYDAY_CODES


def test_endless_noise_lights_nothing(bridge):
    rng = random.Random(0)
    host = Host(bridge)
    host.configure(Output(0, MEMORY))
    longest = codec.header(codec.PIXELS, 1, 4096)
    for noise in (rng.randbytes(2_000_000), b"\xd7" * 20000, codec.MAGIC * 10000, longest * 2000):
        bridge.write(noise)
    bridge.advance(0.1)
    assert host.status()[1:4] == (0, 1, 0)
    assert not bridge.bursts(0)
