"""A real pseudo-terminal with a receiver at its far end, and all that can go wrong on the way."""

import contextlib
import os
from pathlib import Path
import select
import termios
import threading
import time
import tty

from custom_components.ws28xx.driver.bridge.core import Bridge
from custom_components.ws28xx.driver.virtual import VirtualBoard

RATES = {
    getattr(termios, name): int(name[1:])
    for name in dir(termios)
    if name[1:].isdigit() and name[0] == "B"
}


class Receiver:
    """A board. `baud` is None where the rate means nothing, as over native USB."""

    baud = None
    # The earliest time at which the bytes being fed can have begun to arrive. A busy machine
    # delays the cable's thread, which a model must not hold against the host.
    not_before = 0.0

    def __init__(self):
        # Each frame that reached the pins, as {pin: bytes}, and the last bytes of each pin.
        self.frames = []
        self.pins = {}
        self.send = lambda data: None

    def emit(self, frame):
        self.pins = self.pins | frame
        self.frames.append(frame)

    def boot(self):
        raise NotImplementedError

    def feed(self, data):
        raise NotImplementedError

    def tick(self, milliseconds, is_idle):
        pass


class NativeReceiver(Receiver):
    """The Python bridge. Keywords replace the board's limits."""

    def __init__(self, unique_id="c0ffee01", **limits):
        super().__init__()
        self.timings = {}
        self.board = VirtualBoard(bytes.fromhex(unique_id), self._emitted)
        self.board.send = lambda data: self.send(data)
        self.board.set_baud = lambda rate: setattr(self, "baud", rate)
        vars(self.board).update(limits)

    def _emitted(self, shown):
        self.timings |= {output.pin: output.timing for output, _ in shown}
        self.emit({output.pin: data for output, data in shown})

    def boot(self):
        self.baud = 115200 if self.board.max_baud else None
        self.bridge = Bridge(self.board)
        self.bridge.announce()

    def feed(self, data):
        self.bridge.feed(data)

    def tick(self, milliseconds, is_idle):
        self.bridge.tick(milliseconds)
        if is_idle:
            self.bridge.expire_message()


def uart_receiver(max_baud=115200, **limits):
    """A bridge behind a USB-UART chip, with the smallest window that the protocol allows."""
    return NativeReceiver(
        **{"window": 256, "max_payload": 244, "flags": 0} | limits, max_baud=max_baud
    )


class Cable:
    """Carries bytes at the receiver's baud rate. `path` lasts across unplugging."""

    def __init__(self, path, receiver):
        self.path = str(path)
        self.receiver = receiver
        # Functions from bytes to bytes, for damage.
        self.to_receiver = self.to_host = lambda data: data
        self.is_mute = self.is_stalled = False
        # The adapter garbles everything above this rate.
        self.fastest_clean_rate = 10**9
        self.bytes_carried = 0
        self.lock = threading.RLock()
        self._thread = None

    def plug(self):
        self._far_end, self._host_end = os.openpty()
        tty.setraw(self._host_end)
        os.set_blocking(self._far_end, False)
        self.receiver.send = self.say
        self.receiver.boot()
        self._is_plugged = True
        self._thread = threading.Thread(target=self._serve, name="cable")
        self._thread.start()
        Path(self.path).symlink_to(os.ttyname(self._host_end))
        return self

    def unplug(self):
        if self._thread is not None:
            Path(self.path).unlink()
            self._is_plugged = False
            self._thread.join()
            self._thread = None
            os.close(self._far_end)
            os.close(self._host_end)

    def reboot(self):
        with self.lock:
            self.receiver.boot()

    @property
    def host_rate(self):
        """The rate that the host has set. A pseudo-terminal stores it and ignores it."""
        return RATES.get(termios.tcgetattr(self._host_end)[5])

    @property
    def open_count(self):
        """How often this process has the port open, apart from the cable's own hold on it."""
        name = os.ttyname(self._host_end)
        return sum(os.path.realpath(link) == name for link in Path("/proc/self/fd").iterdir()) - 1

    def _garbled(self, data):
        baud = self.receiver.baud
        if baud is None or self.host_rate == baud <= self.fastest_clean_rate:
            return data
        return b"\xfe" * len(data)

    def say(self, data):
        if not self.is_mute:
            with contextlib.suppress(BlockingIOError):
                os.write(self._far_end, self.to_host(self._garbled(data)))

    def _serve(self):
        last_ms = time.monotonic_ns() // 1_000_000
        free_at = earliest = 0.0
        while self._is_plugged:
            ends = [] if self.is_stalled else [self._far_end]
            data, looked_at = b"", time.monotonic()
            if not select.select([self._far_end], [], [], 0)[0]:
                earliest = max(earliest, looked_at)
            self.receiver.not_before = earliest
            if select.select(ends, [], [], 0.01)[0]:
                baud = self.receiver.baud
                data = self._garbled(os.read(self._far_end, baud // 2000 if baud else 65536))
                self.bytes_carried += len(data)
                if baud:
                    earliest += len(data) * 10 / baud
                    # Counting from the plan keeps oversleeping from slowing the line down.
                    free_at = max(free_at, time.monotonic() - 0.02) + len(data) * 10 / baud
                    time.sleep(max(free_at - time.monotonic(), 0))
            now_ms = time.monotonic_ns() // 1_000_000
            with self.lock:
                self.receiver.tick(now_ms - last_ms, not data)
                if data and not self.is_mute:
                    self.receiver.feed(self.to_receiver(data))
            last_ms = now_ms
