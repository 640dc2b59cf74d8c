"""The shipped UF2 on an emulated RP2040, with a USB host and a probe on every pin.

rp2040py supplies the chip. Its own loop runs at most one PIO instruction for each of the CPU's,
which moves edges by tens of nanoseconds. This loop runs each at its true cycle.
"""

from functools import cache
from pathlib import Path
import sys

from rp2040py.device.bootrom import BOOTROM_B1
from rp2040py.gpio_pin import GPIOPinState
from rp2040py.simulator import Simulator

from tests.firmware.conformance.targets import Target

from .flash import FLASH_ID, SIZE, Flash, copied_by_hand
from .probe import Probe
from .usb_host import UsbHost

IMAGE = Path(__file__).parents[3] / "custom_components/ws28xx/firmware/ws28xx-rp2040.uf2"
RELEASED_IMAGE = Path(__file__).parents[2] / "released/1.0.0-rp2040.uf2"
FLASH_START = 0x10000000
FIRST_SLOT = 0x2000

CYCLE_NS = 8
# The CPU runs this far ahead of the clock and the PIO. Only the start of a frame feels it.
SLICE_CYCLES = 64
# `jmp x--` with its target and the delay in the two fields left out.
JMP_X_DECREMENT = 0x0040
# The boot ROM asks for its bootloader by leaving this, and its address, in the watchdog.
BOOT_TO_ADDRESS = 0xB007C0D3
ROM_SIZE = 0x4000
# rp2040py's native code leaks references to False. Python breaks when that count wraps, which is
# after some five minutes of emulation in one process.
MOST_REFERENCES = 2**32 - 2**26


class Complaints:
    """rp2040py's logger. A bad access is a warning to it, and a fault on the chip."""

    def debug(self, _part, _message):
        pass

    info = debug

    def warning(self, part, message):
        assert part != "RP2040", message

    def error(self, part, message):
        raise AssertionError(f"{part}: {message}")


@cache
def contents_with(image):
    """Return what a new board's flash holds once a UF2 has been copied to it."""
    return copied_by_hand(image.read_bytes())


def image_of(uf2):
    """Return the part of a UF2 that goes over the link."""
    return contents_with(uf2)[FIRST_SLOT : uf2.stat().st_size // 2]


def load_chip(contents=None):
    """Return a simulator whose chip is about to start from its flash."""
    simulator = Simulator()
    mcu = simulator.rp2040
    mcu.logger = Complaints()
    mcu.load_bootrom(BOOTROM_B1)
    mcu.flash[:SIZE] = contents or contents_with(IMAGE)
    # RAM is not zero at power-on.
    mcu.sram[:] = b"\xa5" * len(mcu.sram)
    mcu.core.pc = FLASH_START
    return simulator


class Pico(Target):
    name = "rp2040"
    tick_ns = CYCLE_NS
    can_update = True
    step = 0.0002
    takes_deltas = True
    can_install = True

    def __init__(self, contents=None, *, flash_id=FLASH_ID, busy_hub=False):
        """Start from the flash's contents, or else from the shipped image."""
        self._flash_id, self._busy_hub = flash_id, busy_hub
        self._power_on(contents)

    def reboot(self):
        self._power_on(self.flash.contents)

    def _power_on(self, contents):
        self.mcu = mcu = load_chip(contents).rp2040
        self.flash = Flash(mcu, self._flash_id)
        mcu.on_break = self._on_break
        mcu.watchdog.on_watchdog_trigger = self._on_watchdog
        self.watchdog_fired = False
        self._cycle = self._edge_cycle = 0
        self._machines = [(pio, machine) for pio in mcu.pio for machine in pio.machines]
        self.probes = [Probe(pin, lambda: self._edge_cycle * CYCLE_NS) for pin in mcu.gpio]
        self.usb = UsbHost(mcu, self.run_until, self.advance, busy_hub=self._busy_hub)
        self._open_port()

    def follow_restart(self):
        self.run_until(lambda: self.watchdog_fired)
        self.mcu.enter_reset(from_watchdog=True)
        self.mcu.leave_reset()
        self.watchdog_fired = False
        self._open_port()

    def firmware(self):
        return image_of(IMAGE)

    def _open_port(self):
        self.usb.enumerate()
        self.usb.set_line(115200, dtr=True)
        self.usb.set_reading(True)

    def _on_break(self, _code):
        raise AssertionError(f"the firmware panicked at {self.mcu.core.pc:#x}")

    def _on_watchdog(self):
        self.watchdog_fired = True
        self.usb.detach()

    def _run_machines(self):
        """Bring the PIO up to the present, and return whether it has more to do."""
        now = self._cycle << 8
        running = False
        for pio, machine in self._machines:
            while machine.enabled and not machine.waiting:
                if machine.next_due_fp > now:
                    running = True
                    break
                pc = machine.pc
                opcode = pio.instructions[pc]
                if opcode & 0xF0FF == JMP_X_DECREMENT | pc and machine.x:
                    # A loop on itself that sets no pin: all its turns but the last at once.
                    machine.next_due_fp += machine.x * (1 + (opcode >> 8 & 7)) * machine.div_fp
                    machine.x = 0
                    continue
                self._edge_cycle = machine.next_due_fp >> 8
                machine.step()
                pio.check_changed_pins()
        self._edge_cycle = self._cycle
        return running

    def advance(self, seconds):
        assert sys.getrefcount(False) < MOST_REFERENCES, "too much emulation for one process"
        core, clock, flash = self.mcu.core, self.mcu.clock, self.flash
        execute = core.execute_instruction
        first, second = self.mcu.pio
        end = self._cycle + round(seconds * 1e9 / CYCLE_NS)
        running = True
        while self._cycle < end:
            cycles = 0
            if self.watchdog_fired:
                cycles = end - self._cycle
            elif flash.busy_seconds > 0:
                cycles = min(int(clock.nanos_to_next_alarm / CYCLE_NS) + 1, end - self._cycle)
                flash.busy_seconds -= cycles * CYCLE_NS / 1e9
            while cycles < SLICE_CYCLES and not (core.waiting or self.watchdog_fired):
                cycles += execute()
            if not cycles:
                asleep = min(int(clock.nanos_to_next_alarm / CYCLE_NS) + 1, end - self._cycle)
                cycles = min(asleep, SLICE_CYCLES) if running else asleep
            self._cycle += cycles
            first.cycle_fp = second.cycle_fp = self._cycle << 8
            clock.tick(cycles * CYCLE_NS)
            running = self._run_machines()

    def run_until(self, condition, seconds=1):
        deadline = self.now() + seconds
        while not condition():
            assert self.now() < deadline, f"nothing within {seconds} s"
            self.advance(20e-6)

    def skip_timer_to(self, microseconds):
        """Set the chip's own timer, to reach a time that would take too long to emulate."""
        self.mcu.timer._epoch_nanos = self.mcu.clock.nanos - microseconds * 1000

    def now(self):
        return self._cycle * CYCLE_NS / 1e9

    def write(self, data):
        self.usb.to_device.data += data
        self.usb.to_device.poll()

    def read(self):
        data = bytes(self.usb.from_device.data)
        self.usb.from_device.data.clear()
        return data

    def bursts(self, pin):
        return self.probes[pin].bursts()

    def driven_pins(self):
        levels = (GPIOPinState.LOW, GPIOPinState.HIGH)
        return {number for number, pin in enumerate(self.mcu.gpio) if pin.value in levels}

    def level(self, pin):
        return {GPIOPinState.LOW: 0, GPIOPinState.HIGH: 1}.get(self.mcu.gpio[pin].value)

    def awaits_update(self):
        magic, _, _, address = self.mcu.watchdog.scratch_data[4:]
        return self.watchdog_fired and magic == BOOT_TO_ADDRESS and address < ROM_SIZE

    def close(self):
        assert not self.watchdog_fired or self.awaits_update(), "the watchdog fired"
