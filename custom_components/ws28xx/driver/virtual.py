"""The virtual bridge: the Python bridge behind a pseudo-terminal, with no LEDs."""

from collections.abc import Callable
import contextlib
import os
import select
import threading
import time
import tty

from .bridge import wire
from .bridge.board import Board, Output
from .bridge.core import Bridge

Shown = list[tuple[Output, bytes]]

_TICK_SECONDS = 0.02


class VirtualBoard(Board):
    """A board with the pins and clock of a Pico, whose outputs go to a function."""

    name = "Virtual"
    pins: tuple[int, ...] = (*range(23), 26, 27, 28)
    outputs = 8
    memory = output_memory = 98304
    window = 131072
    max_payload = 16384
    max_baud = 0
    flags = wire.FLAG_PARALLEL
    tick_ns = 8

    def __init__(self, unique_id: bytes, on_emit: Callable[[Shown], None]) -> None:
        """Call `on_emit` with what each pin sends."""
        self.unique_id = unique_id
        self.send: Callable[[bytes], None] = lambda _data: None
        # The pin of the supply's relay, and its level.
        self.relay: tuple[int, int] | None = None
        self._on_emit = on_emit

    def write(self, data: bytes) -> None:
        """Send bytes to the host."""
        self.send(data)

    def use_outputs(self, outputs: list[Output]) -> None:
        """Do nothing: there are no pins to set up."""

    def set_relay(self, relay: tuple[int, int] | None) -> None:
        """Note the pin and its level."""
        self.relay = relay

    def emit(self, outputs: list[Output], frame: memoryview) -> None:
        """Report each output's bytes."""
        self._on_emit([(out, bytes(frame[out.start : out.start + out.length])) for out in outputs])


class PseudoTerminal:
    """Serves a bridge from a thread, on a port that a host opens like any other."""

    def __init__(self, bridge: Bridge) -> None:
        """Create the port for a bridge on a virtual board; `path` is its name."""
        assert isinstance(bridge.board, VirtualBoard)
        self.bridge = bridge
        # Keeping the host's end open too lets hosts come and go without a hang-up.
        self._own_end, self._host_end = os.openpty()
        tty.setraw(self._host_end)
        os.set_blocking(self._own_end, False)
        self.path = os.ttyname(self._host_end)
        bridge.board.send = self._send
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._serve, name="virtual bridge")

    def __enter__(self) -> "PseudoTerminal":
        """Start serving."""
        self._thread.start()
        return self

    def __exit__(self, *_exception: object) -> None:
        """Stop, and remove the port."""
        self._stopping.set()
        self._thread.join()
        os.close(self._own_end)
        os.close(self._host_end)

    def _send(self, data: bytes) -> None:
        # Like a UART, drop what nobody reads.
        with contextlib.suppress(BlockingIOError):
            os.write(self._own_end, data)

    def _serve(self) -> None:
        self.bridge.announce()
        last_ms = time.monotonic_ns() // 1_000_000
        while not self._stopping.is_set():
            readable = select.select([self._own_end], [], [], _TICK_SECONDS)[0]
            now_ms = time.monotonic_ns() // 1_000_000
            self.bridge.tick(now_ms - last_ms)
            last_ms = now_ms
            if readable:
                self.bridge.feed(os.read(self._own_end, 65536))
            else:
                self.bridge.expire_message()
