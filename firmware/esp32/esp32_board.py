"""The bridge's board on an ESP32: limits, pins and machine.bitstream."""

import time

from bridge import wire
from bridge.board import Board, Output
from console import Console
from countdown import Countdown
from families import FAMILIES, safe_pins
import machine
from new_file import NewFile
from ticker import Ticker

# Time for the host to fetch a reply, before a native USB port vanishes.
LAST_REPLY_MS = 50


def release(pin: int) -> None:
    """Leave a pin to its weak pull-down."""
    machine.Pin(pin, machine.Pin.IN, machine.Pin.PULL_DOWN)


class Line:
    """A pin that is driven, and the reset gap that its strip is still owed."""

    def __init__(self, output: Output) -> None:
        """Drive the pin low."""
        self.pin = machine.Pin(output.pin, machine.Pin.OUT, value=0)
        self.gap = Countdown()
        self.use(output)

    def use(self, output: Output) -> None:
        """Take an output's timing. The gap also clears what a floating pin left in the strip."""
        t0h, t1h, period, self.reset_us = output.timing
        self.pulses = (t0h, period - t0h, t1h, period - t1h)
        self.gap.start(self.reset_us)


class Esp32Board(Board):
    """Sends the outputs one after another, each in one blocking call."""

    outputs = 8
    # MicroPython's input ring holds 259 bytes and drops the rest.
    window = 256
    max_payload = 244
    max_baud = 2_000_000
    flags = wire.FLAG_UPDATE | wire.FLAG_INSTALL

    def __init__(self, family: str) -> None:
        """Describe the chip, without touching a pin."""
        self.name = family
        self.unique_id = machine.unique_id()
        self.pins = safe_pins(family)
        self.tick_ns = FAMILIES[family][1]
        self.wants_prompt = False
        self._console = Console()
        self._lines: dict[int, Line] = {}
        self._relay_pin: int | None = None
        self._new_file: NewFile | None = None
        self.ticker = Ticker()

    def write(self, data: bytes) -> None:
        """Send bytes to the host."""
        self._console.write(data)

    def use_outputs(self, outputs: "list[Output]") -> None:
        """Drive these outputs' pins low, and release every other pin."""
        wanted = [output.pin for output in outputs]
        for number, line in list(self._lines.items()):
            line.gap.wait()
            if number not in wanted:
                release(number)
                del self._lines[number]
        for output in outputs:
            if output.pin in self._lines:
                self._lines[output.pin].use(output)
            else:
                self._lines[output.pin] = Line(output)

    def emit(self, outputs: "list[Output]", frame: memoryview) -> None:
        """Clock out each output's part of the frame, keeping the reset gap."""
        # The RMT must be refilled within 30 to 40 µs, by an interrupt no higher than the timer's.
        self.ticker.stop()
        try:
            for output in outputs:
                line = self._lines[output.pin]
                data = frame[output.start : output.start + output.length]
                line.gap.wait()
                machine.bitstream(line.pin, 0, line.pulses, data)
                line.gap.start(line.reset_us)
        finally:
            self.ticker.start()

    def set_relay(self, relay: "tuple[int, int] | None") -> None:
        """Drive a pin to a level, and release the pin that was driven so before."""
        pin = relay[0] if relay else None
        if self._relay_pin is not None and self._relay_pin != pin:
            release(self._relay_pin)
        self._relay_pin = pin
        if relay:
            # MicroPython sets the level before the direction, so the relay does not twitch.
            machine.Pin(relay[0], machine.Pin.OUT, value=relay[1])

    def set_baud(self, rate: int) -> None:
        """Finish sending, then change the rate."""
        self._console.set_baud(rate)

    def enter_update(self) -> None:
        """Ask the main loop to end."""
        self.wants_prompt = True

    def load(self, data: memoryview, is_first: bool) -> None:
        """Add to the new firmware, or start it afresh."""
        if is_first or not self._new_file:
            abandoned, self._new_file = self._new_file, None
            if abandoned:
                abandoned.file.close()
            self._new_file = NewFile()
        self._new_file.file.write(data)

    def install(self) -> bool:
        """Put the new firmware in place if it is whole and for this board, and say whether."""
        new_file, self._new_file = self._new_file, None
        return new_file is not None and new_file.put_in_place()

    def restart(self) -> None:
        """Finish sending, then start as after power-on."""
        time.sleep_ms(LAST_REPLY_MS)
        machine.reset()
