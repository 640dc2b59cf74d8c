"""The shipped ESP32 file on the real MicroPython interpreter, on the wall clock."""

import contextlib
import os
import time

from tests.firmware.esp32 import uart
from tests.firmware.esp32.simulator import Esp32, readable
from tests.firmware.esp32.tools import SHIPPED

from . import Burst, Target


class MicroPython(Target):
    name = "micropython"
    tick_ns = 25
    has_baudrate = True
    can_update = True
    can_install = True
    lateness = 5

    def __init__(self, build=None):
        self._cleanup = contextlib.ExitStack()
        self.board = self._cleanup.enter_context(Esp32(build))

    def write(self, data):
        while data:
            data = data[os.write(self.board.port, data) :]

    def read(self):
        return os.read(self.board.port, 65536) if readable(self.board.port) else b""

    def now(self):
        # The clock behind the interpreter's ticks.
        return time.clock_gettime(time.CLOCK_MONOTONIC)

    def advance(self, seconds):
        time.sleep(seconds)

    def bursts(self, pin):
        bursts = []
        for event in self.board.sent(pin):
            t0h, t0l, t1h, t1l = event["pulses"]
            assert t0h + t0l == t1h + t1l
            times = (event["at"] / 1e6, event["ended"] / 1e6)
            bursts.append(Burst.of_bytes(event["data"], t0h, t1h, t0h + t0l, *times))
        return bursts

    def driven_pins(self):
        latest = {event["pin"]: event["driven"] for event in self.board.of_kind("pin")}
        return {pin for pin, driven in latest.items() if driven}

    def level(self, pin):
        events = [event for event in self.board.of_kind("pin") if event["pin"] == pin]
        return events[-1]["value"] if events and events[-1]["driven"] else None

    def reboot(self):
        self.set_host_rate(115200)
        self.board.power_cycle()

    def close(self):
        self._cleanup.close()

    def baudrate(self):
        return self.board.rate

    def set_host_rate(self, rate):
        uart.set_port_rate(self.board.port, rate)

    def firmware(self):
        return SHIPPED.read_bytes()

    def follow_restart(self):
        self.board.wait_for(lambda: self.board.of_kind("boot")[1:])

    def awaits_update(self):
        return bool(self.board.of_kind("prompt"))


TARGETS = [MicroPython]
