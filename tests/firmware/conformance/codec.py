"""The wire format, written from docs/protocol.md. It shares no code with the driver."""

from enum import IntEnum
import struct
from typing import NamedTuple
from zlib import crc32

MAGIC = b"\xd7\x28"
FRAMING = 12
RUN_HEADER = 10

HELLO, STATUS, CONFIGURE, PIXELS, SHOW, BAUD, UPDATE, DESCRIBE = range(0x10, 0x18)
DELTAS, SUPPLY, LOAD, INSTALL = range(0x18, 0x1C)
QUIET = 0x40
REPLY = 0x80
ERROR = 0xFF


class Code(IntEnum):
    UNKNOWN_TYPE = 1
    MALFORMED = 2
    NOT_CONFIGURED = 3
    BAD_PIN = 4
    BAD_TIMING = 5
    TOO_LARGE = 6
    OUT_OF_RANGE = 7
    BAD_FRAME = 8
    UNSUPPORTED = 9
    SUPPLY_OFF = 10
    BAD_IMAGE = 11
    CANNOT_STORE = 12


# What a bridge can answer without Load and Install.
EVERYDAY_CODES = set(Code) - {Code.BAD_IMAGE, Code.CANNOT_STORE}


class State(IntEnum):
    UNCONFIGURED = 0
    WAITING = 1
    SHOWING = 2
    BLANKED = 3


class Message(NamedTuple):
    kind: int
    sequence: int
    payload: bytes = b""

    def __bytes__(self):
        body = header(self.kind, self.sequence, len(self.payload)) + self.payload
        return body + struct.pack("<I", crc32(body))


def header(kind, sequence, length):
    start = MAGIC + struct.pack("<BBH", kind, sequence, length)
    return start + struct.pack("<H", crc32(start) & 0xFFFF)


def split(stream):
    """Return the whole messages in a bridge's output, and the rest. Anything else is a fault."""
    messages = []
    while len(stream) >= 8:
        kind, sequence, length = struct.unpack_from("<BBH", stream, 2)
        assert stream[:8] == header(kind, sequence, length), f"not a header: {stream[:40]}"
        assert kind >= REPLY
        assert length <= 1024
        if len(stream) < length + FRAMING:
            break
        messages.append(Message(kind, sequence, stream[8 : 8 + length]))
        assert stream.startswith(bytes(messages[-1])), f"bad CRC on {messages[-1]}"
        stream = stream[length + FRAMING :]
    return messages, stream


class Hello(NamedTuple):
    protocol: tuple
    firmware: tuple
    outputs: int
    flags: int
    pins: list
    memory: int
    output_memory: int
    window: int
    max_payload: int
    max_baud: int
    seconds: int
    unique_id: bytes
    name: str
    id_rest: bytes

    @classmethod
    def parse(cls, payload):
        outputs, flags, mask, *numbers = struct.unpack_from("<BHQIIIHII", payload, 5)
        name_at = 39 + payload[38]
        rest_at = name_at + 1 + payload[name_at]
        assert len(payload) == rest_at + (1 + payload[rest_at] if payload[1] else 0)
        return cls(
            tuple(payload[:2]),
            tuple(payload[2:5]),
            outputs,
            flags,
            [pin for pin in range(64) if mask >> pin & 1],
            *numbers,
            payload[39:name_at],
            payload[name_at + 1 : rest_at].decode("ascii"),
            payload[rest_at + 1 :],
        )


class Status(NamedTuple):
    seconds: int
    frames: int
    damaged: int
    errors: int
    state: int

    @classmethod
    def parse(cls, payload):
        return cls(*struct.unpack("<IIIIB", payload))


class Timing(NamedTuple):
    t0h: int = 400
    t1h: int = 800
    period: int = 1200
    reset_us: int = 300


class Output(NamedTuple):
    pin: int
    length: int
    dark: int = 0
    timing: Timing = Timing()


def configuration(outputs, blank_after=0):
    return struct.pack("<H", blank_after) + b"".join(
        struct.pack("<BBHHHHI", out.pin, out.dark, *out.timing, out.length) for out in outputs
    )


def timings(payload):
    return [Timing(*times) for times in struct.iter_unpack("<HHHH", payload)]


def run(start, data, total=None):
    return struct.pack("<IIH", start, len(data) if total is None else total, len(data)) + data


def deltas(start, differences, distance=0, *, added=False):
    """Write a Deltas payload, from one difference for each byte."""
    differences = [difference % 256 for difference in differences]
    marks = sum(1 << n for n, difference in enumerate(differences) if difference)
    is_small = [(d, not 8 <= d < 248) for d in differences if d]
    codes = [d & 15 if small else 0 for d, small in is_small]
    size = (len(codes) + 1) // 2
    return (
        struct.pack("<IHHBB", start, len(differences), size, distance, added)
        + marks.to_bytes((len(differences) + 7) // 8, "little")
        + sum(code << 4 * n for n, code in enumerate(codes)).to_bytes(size, "little")
        + bytes(d for d, small in is_small if not small)
    )


def apply_deltas(draft, payload):
    """Change a draft as a Deltas payload says, or return the code that refuses it."""
    if len(payload) < 10:
        return Code.MALFORMED
    start, total, size, distance, added = struct.unpack_from("<IHHBB", payload)
    codes_at = 10 + (total + 7) // 8
    if not total or added > 1 or codes_at + size > len(payload):
        return Code.MALFORMED
    if start + total > len(draft):
        return Code.OUT_OF_RANGE
    codes = (byte >> shift & 15 for byte in payload[codes_at:][:size] for shift in (0, 4))
    wholes, values = iter(payload[codes_at + size :]), []
    try:
        for n in range(total):
            value = 0
            if payload[10 + n // 8] >> n % 8 & 1:
                value = (next(codes) ^ 8) - 8 or next(wholes)
            values.append(value + (values[n - distance] if 0 < distance <= n else 0))
            draft[start + n] = (values[n] + added * draft[start + n]) % 256
    except StopIteration:
        return Code.MALFORMED
    return None


def piece(offset, data):
    return struct.pack("<I", offset) + data


def supply(pin=0xFF, active=1, *, on):
    return bytes((pin, active, on))


def frame_check(frame):
    return struct.pack("<I", crc32(frame))
