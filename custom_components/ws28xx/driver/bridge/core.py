"""The bridge's side of the native protocol. See docs/protocol.md."""

from binascii import crc32
import struct

from . import wire
from .board import Board, Output

FIRMWARE_VERSION = (1, 1, 0)

REPAINT_MS = 1000
STALLED_MESSAGE_MS = 100
BAUD_TRIAL_MS = 500
BAUD_SILENCE_MS = 3000
# Above the longest blanking time, and small enough never to need a long integer.
LONGEST_COUNT_MS = 100_000_000


class RefusedError(Exception):
    """Raised with an error code and the index of the output or run at fault."""


def repeat(buffer: memoryview, start: int, size: int, total: int) -> None:
    """Repeat the `size` bytes at `start` up to `total`, doubling to avoid a byte loop."""
    while size < total:
        count = min(size, total - size)
        buffer[start + size : start + size + count] = buffer[start : start + count]
        size += count


def darken(buffer: memoryview, outputs: "list[Output]") -> None:
    """Fill each output's part of a frame with its dark byte."""
    for output in outputs:
        buffer[output.start] = output.dark
        repeat(buffer, output.start, 1, output.length)


def every_empty_message(kind: int) -> "list[bytes]":
    """Frame a message with no payload for each sequence number."""
    # By way of one block: framing's leftovers between them would fragment MicroPython's heap.
    block = bytearray(256 * wire.OVERHEAD)
    for sequence in range(256):
        start = sequence * wire.OVERHEAD
        block[start : start + wire.OVERHEAD] = wire.encode(kind, sequence)
    joined = bytes(block)
    return [joined[at : at + wire.OVERHEAD] for at in range(0, len(joined), wire.OVERHEAD)]


class Bridge:
    """Turns messages into frames. The caller supplies bytes and the passing of time."""

    def __init__(self, board: Board) -> None:
        """Allocate both frames now, so that memory cannot run out later."""
        self.board = board
        self.parser = wire.Parser(board.max_payload)
        self.outputs: list[Output] = []
        self.state = wire.STATE_UNCONFIGURED
        self.frames = 0
        self.refused = 0
        self.supply_on = True
        self._relay_pin = wire.NO_PIN
        self._relay_active = 1
        self._draft_memory = memoryview(bytearray(board.memory))
        self._shown_memory = memoryview(bytearray(board.memory))
        self._resize(0)
        # With a small window a frame takes many of these, and framing one is slow on MicroPython.
        self._pixels_replies = every_empty_message(wire.PIXELS | wire.REPLY)
        self._layout = b""
        self._loaded = 0
        self._blank_after_ms = 0
        self._baud_patience_ms = 0
        self._uptime_s = 0
        self._uptime_ms = 0
        self._since_byte_ms = 0
        self._since_message_ms = 0
        self._since_paint_ms = 0

    def announce(self) -> None:
        """Tell a host that is already listening that the bridge has started."""
        self.board.write(wire.encode(wire.HELLO | wire.REPLY, 0, self._identity()))

    def feed(self, data: bytes) -> None:
        """Take any number of bytes from the host."""
        rest = memoryview(data)
        while rest:
            rest = rest[self.parser.take(rest) :]
            self.process()

    def process(self) -> None:
        """Act on the bytes that were just put into the parser."""
        self._since_byte_ms = 0
        parser = self.parser
        while (payload := parser.next_payload()) is not None:
            if parser.kind & wire.REPLY:
                continue
            self._since_message_ms = 0
            if self._baud_patience_ms:
                self._baud_patience_ms = BAUD_SILENCE_MS
            try:
                self._handle(parser.kind & ~wire.QUIET, payload)
            except RefusedError as refusal:
                self.refused += 1
                detail = bytes((refusal.args[0], parser.kind, min(refusal.args[1], 255)))
                self.board.write(wire.encode(wire.ERROR, parser.sequence, detail))

    def expire_message(self) -> None:
        """Drop a message whose end never came. Not while a read into the gap is waiting."""
        if self._since_byte_ms >= STALLED_MESSAGE_MS:
            while self.parser.is_partway():
                self.parser.abandon()
                self.process()

    def tick(self, elapsed_ms: int) -> None:
        """Let time pass: repaint, blank and fall back to the base rate when due."""
        self._uptime_ms += elapsed_ms
        self._uptime_s += self._uptime_ms // 1000
        self._uptime_ms %= 1000
        self._since_byte_ms = min(self._since_byte_ms + elapsed_ms, LONGEST_COUNT_MS)
        self._since_message_ms = min(self._since_message_ms + elapsed_ms, LONGEST_COUNT_MS)
        if 0 < self._baud_patience_ms <= self._since_message_ms:
            self._baud_patience_ms = 0
            self.board.set_baud(wire.BASE_BAUD)
        if 0 < self._blank_after_ms <= self._since_message_ms and self.state != wire.STATE_BLANKED:
            self.state = wire.STATE_BLANKED
            self._paint_dark()
            if self._relay_pin != wire.NO_PIN:
                self._set_supply(self._relay_pin, self._relay_active, False)
        elif self.state >= wire.STATE_SHOWING:
            self._since_paint_ms += elapsed_ms
            if self._since_paint_ms >= REPAINT_MS:
                self._paint()

    def _resize(self, size: int) -> None:
        self._draft = self._draft_memory[:size]
        self._shown = self._shown_memory[:size]

    def _handle(self, kind: int, payload: memoryview) -> None:
        if kind == wire.PIXELS:
            self._pixels(payload)
        elif kind == wire.SHOW:
            self._show(payload)
        elif kind == wire.STATUS:
            counts = (self._uptime_s, self.frames, self.parser.damaged, self.refused)
            wrapped = [count & 0xFFFFFFFF for count in counts]
            self._reply(struct.pack("<IIII", *wrapped) + bytes((self.state,)))
        elif kind == wire.HELLO:
            self._reply(self._identity())
        elif kind == wire.CONFIGURE:
            self._configure(payload)
        elif kind == wire.SUPPLY:
            self._supply(payload)
        elif kind == wire.BAUD:
            self._baud(payload)
        elif kind == wire.UPDATE:
            self._update(payload)
        elif kind in (wire.LOAD, wire.INSTALL) and self.board.flags & wire.FLAG_INSTALL:
            self._take_firmware(kind, payload)
        else:
            raise RefusedError(wire.UNKNOWN_TYPE, 0)

    def _reply(self, payload: bytes = b"") -> None:
        parser = self.parser
        if parser.kind == wire.PIXELS:
            self.board.write(self._pixels_replies[parser.sequence])
        elif not parser.kind & wire.QUIET:
            self.board.write(wire.encode(parser.kind | wire.REPLY, parser.sequence, payload))

    def _identity(self) -> bytes:
        board = self.board
        major, minor, patch = FIRMWARE_VERSION
        fixed = struct.pack(
            wire.HELLO_FORMAT,
            wire.PROTOCOL_MAJOR,
            wire.PROTOCOL_MINOR,
            major,
            minor,
            patch,
            board.outputs,
            board.flags,
            sum(1 << pin for pin in board.pins),
            board.memory,
            board.output_memory,
            board.window,
            board.max_payload,
            board.max_baud,
            self._uptime_s,
        )
        texts = (board.unique_id, board.name.encode(), board.id_rest)
        return fixed + b"".join([bytes((len(text),)) + text for text in texts])

    def _read_outputs(self, layout: bytes) -> "list[Output]":
        board = self.board
        tick = board.tick_ns
        if len(layout) // wire.OUTPUT_SIZE > board.outputs:
            raise RefusedError(wire.TOO_LARGE, board.outputs)
        outputs: list[Output] = []
        start = 0
        for index in range(len(layout) // wire.OUTPUT_SIZE):
            pin, dark, t0h, t1h, period, reset, length = struct.unpack_from(
                wire.OUTPUT_FORMAT, layout, index * wire.OUTPUT_SIZE
            )
            if pin not in board.pins or pin in [output.pin for output in outputs]:
                raise RefusedError(wire.BAD_PIN, index)
            if not wire.timing_is_valid(t0h, t1h, period, reset):
                raise RefusedError(wire.BAD_TIMING, index)
            if not length:
                raise RefusedError(wire.MALFORMED, index)
            if length > board.output_memory or start + length > board.memory:
                raise RefusedError(wire.TOO_LARGE, index)
            timing = (
                (t0h + tick // 2) // tick * tick,
                (t1h + tick // 2) // tick * tick,
                (period + tick - 1) // tick * tick,
                reset,
            )
            outputs.append(Output(pin, dark, timing, start, length))
            start += length
        return outputs

    def _configure(self, payload: memoryview) -> None:
        if len(payload) % wire.OUTPUT_SIZE != 2:
            raise RefusedError(wire.MALFORMED, 0)
        layout = bytes(payload[2:])
        outputs = self._read_outputs(layout)
        if layout != self._layout or self.state == wire.STATE_UNCONFIGURED:
            kept = [(output.pin, output.length, output.dark) for output in outputs]
            gone = [old for old in self.outputs if (old.pin, old.length, old.dark) not in kept]
            if gone and self.supply_on:
                darken(self._shown, gone)
                self.board.emit(gone, self._shown)
            if self._relay_pin in [output.pin for output in outputs]:
                self._set_supply(wire.NO_PIN, 1, True)
            self.board.use_outputs(outputs)
            self._resize(sum(output.length for output in outputs))
            darken(self._draft, outputs)
            self.outputs = outputs
            self.state = wire.STATE_WAITING
            self._layout = layout
        self._blank_after_ms = 1000 * (payload[0] | payload[1] << 8)
        self._reply(b"".join([struct.pack(wire.TIMING_FORMAT, *out.timing) for out in outputs]))

    def _pixels(self, payload: memoryview) -> None:
        if self.state == wire.STATE_UNCONFIGURED:
            raise RefusedError(wire.NOT_CONFIGURED, 0)
        position = 0
        index = 0
        while position < len(payload):
            if position + wire.RUN_SIZE > len(payload):
                raise RefusedError(wire.MALFORMED, index)
            start, total, size = struct.unpack_from(wire.RUN_FORMAT, payload, position)
            position += wire.RUN_SIZE
            if not 0 < size <= total or position + size > len(payload):
                raise RefusedError(wire.MALFORMED, index)
            if start + total > len(self._draft):
                raise RefusedError(wire.OUT_OF_RANGE, index)
            # Cut out first: in a slice assignment MicroPython also moves all that follows.
            run = self._draft[start : start + total]
            run[:size] = payload[position : position + size]
            repeat(run, 0, size, total)
            position += size
            index += 1
        self._reply()

    def _show(self, payload: memoryview) -> None:
        if self.state == wire.STATE_UNCONFIGURED:
            raise RefusedError(wire.NOT_CONFIGURED, 0)
        if len(payload) != 4:
            raise RefusedError(wire.MALFORMED, 0)
        if not self.supply_on and self._relay_pin != wire.NO_PIN:
            raise RefusedError(wire.SUPPLY_OFF, 0)
        if crc32(self._draft) != struct.unpack("<I", payload)[0]:
            raise RefusedError(wire.BAD_FRAME, 0)
        self._shown[:] = self._draft
        self.state = wire.STATE_SHOWING
        self.frames += 1
        self.supply_on = True
        # Before the reply: the next frame's bytes would interrupt a board that is sending.
        self._paint()
        self._reply()

    def _paint(self) -> None:
        self._since_paint_ms = 0
        # Without their supply, the chips would be fed through their data pin.
        if self.supply_on:
            self.board.emit(self.outputs, self._shown)

    def _paint_dark(self) -> None:
        darken(self._shown, self.outputs)
        self._paint()

    def _set_supply(self, pin: int, active: int, on: bool) -> None:
        if pin != wire.NO_PIN:
            self.board.set_relay((pin, active if on else 1 - active))
        elif self._relay_pin != wire.NO_PIN:
            self.board.set_relay(None)
        self._relay_pin, self._relay_active, self.supply_on = pin, active, on

    def _supply(self, payload: memoryview) -> None:
        if self.state == wire.STATE_UNCONFIGURED:
            raise RefusedError(wire.NOT_CONFIGURED, 0)
        if len(payload) != 3 or payload[1] > 1 or payload[2] > 1:
            raise RefusedError(wire.MALFORMED, 0)
        pin, active, on = payload[0], payload[1], payload[2] == 1
        is_free = pin in self.board.pins and pin not in [output.pin for output in self.outputs]
        if pin != wire.NO_PIN and not is_free:
            raise RefusedError(wire.BAD_PIN, 0)
        is_same = pin == self._relay_pin and (pin == wire.NO_PIN or active == self._relay_active)
        stays_on = self.supply_on and on and is_same
        if not stays_on:
            # In case the supply stays on after all.
            if self.state == wire.STATE_SHOWING and not on:
                self._paint_dark()
            self._set_supply(pin, active, on)
            self.state = wire.STATE_WAITING
        self._reply(bytes((stays_on,)))

    def _baud(self, payload: memoryview) -> None:
        if len(payload) != 4:
            raise RefusedError(wire.MALFORMED, 0)
        rate = struct.unpack("<I", payload)[0]
        if not wire.BASE_BAUD <= rate <= self.board.max_baud:
            raise RefusedError(wire.UNSUPPORTED, 0)
        self._reply()
        self.board.set_baud(rate)
        self._baud_patience_ms = 0 if rate == wire.BASE_BAUD else BAUD_TRIAL_MS

    def _update(self, payload: memoryview) -> None:
        if bytes(payload) != wire.UPDATE_KEY:
            raise RefusedError(wire.MALFORMED, 0)
        if not self.board.flags & wire.FLAG_UPDATE:
            raise RefusedError(wire.UNSUPPORTED, 0)
        self._reply()
        self.board.enter_update()

    def _take_firmware(self, kind: int, payload: memoryview) -> None:
        try:
            (self._load if kind == wire.LOAD else self._install)(payload)
        except OSError:
            self._loaded = 0
            raise RefusedError(wire.CANNOT_STORE, 0)  # noqa: B904 - MicroPython warns of `from`

    def _load(self, payload: memoryview) -> None:
        if len(payload) <= 4:
            raise RefusedError(wire.MALFORMED, 0)
        offset = struct.unpack_from("<I", payload)[0]
        end = offset + len(payload) - 4
        if offset > self._loaded:
            raise RefusedError(wire.OUT_OF_RANGE, 0)
        if end > wire.LARGEST_IMAGE:
            raise RefusedError(wire.TOO_LARGE, 0)
        if not offset:
            self._loaded = 0
        # What comes again after a lost reply is there already.
        if end > self._loaded:
            self.board.load(payload[4 + self._loaded - offset :], not offset)
            self._loaded = end
        self._reply()

    def _install(self, payload: memoryview) -> None:
        if len(payload) != 4:
            raise RefusedError(wire.MALFORMED, 0)
        size, self._loaded = self._loaded, 0
        if not size or struct.unpack("<I", payload)[0] != size or not self.board.install():
            raise RefusedError(wire.BAD_IMAGE, 0)
        self._reply()
        self.board.restart()
