"""The shipped file on the real MicroPython interpreter, behind a model of an ESP32's console."""

import contextlib
from dataclasses import dataclass
import fcntl
import json
import os
from pathlib import Path
import select
import shutil
import struct
import subprocess
import tempfile
import termios
import threading
import time
import tty

from . import uart
from .tools import RELEASED, SHIPPED, tool

ON_BOARD = Path(__file__).parent / "micropython"
# stdin_ringbuf has 260 bytes, and a ring keeps one free.
RING_CAPACITY = 259
PATIENCE = 20


@dataclass(frozen=True)
class Build:
    """A chip, the MicroPython build on it, and its way to the host."""

    description: str = "Generic ESP32 module with ESP32"
    # The version that the banner gives.
    micropython: str = "1.26.0"
    missing_pins: tuple = ()
    package: int = 1
    rmt_khz: int = 40_000
    # The heap that is left once main.py has been loaded, if not all of it.
    free_kib: int | None = None
    # Native USB has no baud rate, and holds bytes back where a UART drops them.
    native_usb: bool = False
    # Asked for more than this, the USB-UART chip runs a tenth too slowly.
    best_rate: int = 2_000_000
    wrapping_ticks: bool = False
    # Which call of machine.bitstream raises an error, counting from 1.
    failing_call: int = 0
    # Run the file of release 1.0.0, not today's.
    released: bool = False


def readable(descriptor):
    return bool(select.select([descriptor], [], [], 0)[0])


class Esp32:
    """A powered board. A host opens `path`; `events` has what `machine` was asked to do."""

    def __init__(self, build=None):
        self.build = build or Build()
        self.dropped = 0

    def __enter__(self):
        with contextlib.ExitStack() as stack:
            self.flash = Path(stack.enter_context(tempfile.TemporaryDirectory()))
            shutil.copy(RELEASED if self.build.released else SHIPPED, self.flash / "main.py")
            self._line, self.port = os.openpty()
            stack.callback(os.close, self._line)
            stack.callback(os.close, self.port)
            tty.setraw(self.port)
            uart.set_port_rate(self.port, 115200)
            os.set_blocking(self._line, False)
            self.path = os.ttyname(self.port)
            self._power = stack.enter_context(contextlib.ExitStack())
            self.power_cycle()
            self._cleanup = stack.pop_all()
        return self

    def __exit__(self, *_exception):
        self._cleanup.close()

    def power_cycle(self):
        """Start afresh, with the port staying open."""
        self._power.close()
        self.events = []
        self.rate = 115200
        self._for_ring = self._for_host = self._log = self._data = b""
        pipes = [os.pipe() for _ in range(4)]
        for descriptor in sum(pipes, ()):
            self._power.callback(os.close, descriptor)
        self._stdin, self._stdout, self._events, self._answers = pipes
        self._process = self._power.enter_context(self._start_interpreter())
        self._power.callback(self._process.kill)
        stopping = threading.Event()
        thread = threading.Thread(target=self._pump, args=[stopping], name="esp32 console")
        thread.start()
        self._power.callback(thread.join)
        self._power.callback(stopping.set)
        self.wait_for(lambda: self.of_kind("boot"))

    def of_kind(self, kind):
        return [event for event in self.events if event["kind"] == kind]

    def sent(self, pin):
        return [event for event in self.of_kind("sent") if event["pin"] == pin]

    def wait_for(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not (result := condition()):
            assert self._process.poll() is None, "MicroPython has exited"
            assert time.monotonic() < deadline, f"timed out after {self.events[-5:]}"
            time.sleep(0.005)
        return result

    def _start_interpreter(self):
        build = self.build
        log, answers = self._events[1], self._answers[0]
        settings = vars(build) | {"events": f"/dev/fd/{log}", "answers": f"/dev/fd/{answers}"}
        path = [self.flash, *([ON_BOARD / "wrapping"] if build.wrapping_ticks else [])]
        return subprocess.Popen(
            # This interpreter's objects are twice as large as an ESP32's.
            [tool("micropython"), "-X", "heapsize=256K", ON_BOARD / "power_on.py"],
            cwd=self.flash,
            env={"ESP32_SETTINGS": json.dumps(settings), "MICROPYPATH": ":".join(map(str, path))},
            stdin=self._stdin[0],
            stdout=self._stdout[1],
            pass_fds=(log, answers),
        )

    def _pump(self, stopping):
        while not stopping.is_set():
            sources = [self._stdout[0], self._events[0], self._line]
            select.select(sources, [], [], 0.001 if self._for_ring else 0.02)
            self._take_output()
            # Before the output is passed on, so that whoever has a reply sees what led to it.
            while readable(self._events[0]):
                self._take_events()
            # Like a UART, drop what nobody reads.
            with contextlib.suppress(BlockingIOError):
                os.write(self._line, self._for_host)
            self._for_host = b""
            if readable(self._line):
                data = os.read(self._line, 4096)
                self._for_ring += self._over_the_line(data, self._adapter_rate(), self.rate)
            self._fill_ring()

    def _adapter_rate(self):
        rate = uart.port_rate(self.port)
        return rate if rate <= self.build.best_rate else rate * 0.9

    def _over_the_line(self, data, sent_rate, rate):
        return data if self.build.native_usb else uart.receive(data, sent_rate, rate)

    def _fill_ring(self):
        # The worst case: bytes take no time on the line, so they all arrive during a bitstream.
        if not self._for_ring:
            return
        waiting = struct.unpack("i", fcntl.ioctl(self._stdin[0], termios.FIONREAD, bytes(4)))[0]
        count = os.write(self._stdin[1], self._for_ring[: RING_CAPACITY - waiting])
        self._for_ring = self._for_ring[count:]
        if not self.build.native_usb:
            self.dropped += len(self._for_ring)
            self._for_ring = b""

    def _take_output(self):
        while readable(self._stdout[0]):
            data = os.read(self._stdout[0], 4096)
            self._for_host += self._over_the_line(data, self.rate, self._adapter_rate())

    def _take_events(self):
        *lines, self._log = (self._log + os.read(self._events[0], 65536)).split(b"\n")
        for event in map(json.loads, lines):
            if event["kind"] == "data":
                self._data += bytes.fromhex(event["hex"])
                continue
            if event["kind"] == "sent":
                event["data"], self._data = self._data, b""
            elif event["kind"] == "baud":
                self._take_output()
                self.rate = event["rate"]
                os.write(self._answers[1], b".")
            self.events.append(event)
