"""The bridges under test.

To add one, put a module here that lists its `Target` subclasses in `TARGETS`. Every test gets a
new instance, which has just been powered on.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
import importlib
import pkgutil


@dataclass(frozen=True)
class Burst:
    """One frame on one pin."""

    # The width of each high pulse, and each different time from one rise to the next, in ns.
    highs: tuple
    periods: frozenset
    # On the target's clock. The end is that of the last bit, or None if sending takes no time.
    started: float
    ended: float | None

    @classmethod
    def of_bytes(cls, data, t0h, t1h, period, started, ended):
        """For a target that is told bytes and times, and does not see edges."""
        highs = tuple(t1h if byte << bit & 0x80 else t0h for byte in data for bit in range(8))
        return cls(highs, frozenset({period}), started, ended)

    def decode(self, threshold=600):
        """Read it as a chip does: a pulse longer than the threshold is a one."""
        assert len(self.highs) % 8 == 0, f"{len(self.highs)} pulses are not whole bytes"
        bits = "".join("1" if high > threshold else "0" for high in self.highs)
        return int(bits, 2).to_bytes(len(bits) // 8)


class Target(ABC):
    """A bridge with its line, its clock and its pins. Times are in seconds."""

    # What is known of the board without asking it.
    name: str
    tick_ns: int
    has_baudrate = False
    can_update = False
    is_simulator = False
    takes_deltas = False
    can_install = False
    # How late it may do something that is due. A target on the wall clock needs some seconds.
    lateness = 0.05
    # How long to let pass between two looks at it.
    step = 0.002

    @abstractmethod
    def write(self, data):
        """Send bytes to the bridge. They may be handled now, or while time passes."""

    @abstractmethod
    def read(self):
        """Return what the bridge has sent since the last call, without waiting."""

    @abstractmethod
    def now(self):
        """Return the time."""

    @abstractmethod
    def advance(self, seconds):
        """Let time pass."""

    @abstractmethod
    def bursts(self, pin):
        """Return every finished `Burst` on a pin since the last power-on."""

    @abstractmethod
    def driven_pins(self):
        """Return the set of pins that are outputs."""

    @abstractmethod
    def level(self, pin):
        """Return what a pin without a strip is driven to: 0, 1 or None."""

    @abstractmethod
    def reboot(self):
        """Cut the power and restore it, with the host listening at 115200 baud."""

    @abstractmethod
    def close(self):
        """Free what the target holds."""

    def baudrate(self):
        """Return the bridge's rate. Needed with `has_baudrate`."""
        raise NotImplementedError

    def set_host_rate(self, rate):
        """Change the rate of the host's end. Needed with `has_baudrate`."""
        raise NotImplementedError

    def firmware(self):
        """Return an image that it accepts. Needed with `can_install`."""
        raise NotImplementedError

    def follow_restart(self):
        """Wait for it to start again by itself, and listen. Needed with `can_install`."""
        raise NotImplementedError

    def awaits_update(self):
        """Tell whether it is in its bootloader or at its prompt. Needed with `can_update`."""
        raise NotImplementedError


def find_targets():
    return [
        target
        for module in pkgutil.iter_modules(__path__)
        for target in importlib.import_module(f"{__name__}.{module.name}").TARGETS
    ]
