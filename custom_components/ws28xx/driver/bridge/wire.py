"""The native protocol's constants and framing, for both ends. See docs/protocol.md."""

from binascii import crc32
import struct

PROTOCOL_MAJOR = 1
PROTOCOL_MINOR = 1
BASE_BAUD = 115200

MAGIC = b"\xd7\x28"
HEADER_SIZE = 8
OVERHEAD = 12
# The CRC-32 of any bytes followed by their own CRC-32.
CRC_RESIDUE = 0x2144DF1C

HELLO = 0x10
STATUS = 0x11
CONFIGURE = 0x12
PIXELS = 0x13
SHOW = 0x14
BAUD = 0x15
UPDATE = 0x16
DELTAS = 0x18
SUPPLY = 0x19
LOAD = 0x1A
INSTALL = 0x1B
QUIET = 0x40
REPLY = 0x80
ERROR = 0xFF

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

FLAG_PARALLEL = 1
FLAG_UPDATE = 2
FLAG_DELTAS = 8
FLAG_INSTALL = 16

STATE_UNCONFIGURED = 0
STATE_WAITING = 1
STATE_SHOWING = 2
STATE_BLANKED = 3

HELLO_FORMAT = "<BBBBBBHQIIIHII"
HELLO_SIZE = 38
STATUS_FORMAT = "<IIIIB"
OUTPUT_FORMAT = "<BBHHHHI"
OUTPUT_SIZE = 14
TIMING_FORMAT = "<HHHH"
TIMING_SIZE = 8
RUN_FORMAT = "<IIH"
RUN_SIZE = 10
LARGEST_IMAGE = 98304
NO_PIN = 0xFF
UPDATE_KEY = b"BOOT"

SHORTEST_PULSE_NS = 100
LONGEST_PERIOD_NS = 5000
SHORTEST_RESET_US = 50
LONGEST_RESET_US = 5000


def timing_is_valid(t0h: int, t1h: int, period: int, reset: int) -> bool:
    """Tell whether every bridge must accept this waveform."""
    return (
        min(t0h, t1h - t0h, period - t1h) >= SHORTEST_PULSE_NS
        and period <= LONGEST_PERIOD_NS
        and SHORTEST_RESET_US <= reset <= LONGEST_RESET_US
    )


def encode(kind: int, sequence: int, payload: bytes = b"") -> bytes:
    """Frame one message."""
    start = struct.pack("<2sBBH", MAGIC, kind, sequence, len(payload))
    header = start + struct.pack("<H", crc32(start) & 0xFFFF)
    return header + payload + struct.pack("<I", crc32(payload, crc32(header)))


class Parser:
    """Finds whole messages in a damaged byte stream, in one fixed buffer."""

    def __init__(self, max_payload: int) -> None:
        """Make room for the largest message."""
        self._buffer = bytearray(max_payload + OVERHEAD)
        self._view = memoryview(self._buffer)
        self._start = self._view[:6]
        self._cut_views(OVERHEAD)
        self._filled = 0
        self._wanted = HEADER_SIZE
        self._delivered = 0
        self._in_sync = True
        self.damaged = 0
        self.kind = 0
        self.sequence = 0

    def _cut_views(self, size: int) -> None:
        # Kept for the next message of this size, because each one costs MicroPython heap.
        self._message = self._view[:size]
        self._body = self._view[HEADER_SIZE:size]
        self._payload = self._view[HEADER_SIZE : size - 4]

    def gap(self) -> memoryview:
        """Return the part of the buffer to read into next, to get one step further."""
        if self._filled == HEADER_SIZE < self._wanted:
            return self._body
        return self._view[self._filled : self._wanted]

    def filled(self, count: int) -> None:
        """Note that `count` bytes were read into the gap."""
        self._filled += count

    def take(self, data: memoryview) -> int:
        """Copy in as much of `data` as fits, and return how much that was."""
        count = min(len(data), len(self._buffer) - self._filled)
        self._view[self._filled : self._filled + count] = data[:count]
        self._filled += count
        return count

    def is_partway(self) -> bool:
        """Tell whether the start of a message is waiting for its end."""
        return self._filled > self._delivered

    def abandon(self) -> None:
        """Give up on the message that is waiting for its end."""
        self._skip()

    def next_payload(self) -> "memoryview | None":
        """Return the next good payload, valid until the next call; set kind and sequence."""
        if self._delivered:
            self._drop(self._delivered)
            self._delivered = 0
        buffer = self._buffer
        while True:
            if self._filled and buffer[0] != MAGIC[0]:
                self._skip()
                continue
            if self._filled < HEADER_SIZE:
                return None
            if self._wanted == HEADER_SIZE:
                size = OVERHEAD + (buffer[4] | buffer[5] << 8)
                if (
                    buffer[1] != MAGIC[1]
                    or size > len(buffer)
                    or crc32(self._start) & 0xFFFF != buffer[6] | buffer[7] << 8
                ):
                    self._skip()
                    continue
                self._wanted = size
                if size != len(self._message):
                    self._cut_views(size)
            if self._filled < self._wanted:
                return None
            if crc32(self._message) != CRC_RESIDUE:
                self._skip()
                continue
            self._delivered = self._wanted
            self._in_sync = True
            self.kind = buffer[2]
            self.sequence = buffer[3]
            return self._payload

    def _skip(self) -> None:
        # Only up to the next magic: a good message may lie inside a damaged one.
        found = self._buffer.find(b"\xd7", 1, self._filled)
        count = self._filled if found < 0 else found
        if self._in_sync and any(self._view[:count]):
            self._in_sync = False
            self.damaged += 1
        self._drop(count)

    def _drop(self, count: int) -> None:
        self._wanted = HEADER_SIZE
        self._filled -= count
        if self._filled:
            self._view[: self._filled] = self._view[count : count + self._filled]
