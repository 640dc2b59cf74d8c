"""A logic analyser on one emulated pin."""

from array import array
from itertools import pairwise

from rp2040py.gpio_pin import GPIOPinState

from tests.firmware.conformance.targets import Burst

# Above the longest bit period, and far below the shortest reset.
FRAME_GAP_NS = 6000


class Probe:
    def __init__(self, pin, nanos):
        """Watch a pin, reading the time from the function `nanos`."""
        # Each different way the pin has been held, with high and low both as LOW.
        self.modes = [GPIOPinState.INPUT_PULL_DOWN]
        self._nanos = nanos
        self._rises = array("q")
        self._falls = array("q")
        self._bursts = []
        pin.add_listener(self._on_change)

    def _on_change(self, state, old_state):
        if state == GPIOPinState.HIGH:
            self._rises.append(self._nanos())
        elif old_state == GPIOPinState.HIGH:
            self._falls.append(self._nanos())
        mode = GPIOPinState.LOW if state == GPIOPinState.HIGH else state
        if mode != self.modes[-1]:
            self.modes.append(mode)

    def is_sending(self):
        return bool(self._rises) and self._nanos() - self._rises[-1] <= FRAME_GAP_NS

    def bursts(self):
        """Return the finished frames. A stray pulse counts as one, which will not decode."""
        if self._rises and not self.is_sending():
            rises, falls = self._rises, self._falls
            assert len(rises) == len(falls), "the pin is stuck high"
            gaps = [n for n in range(1, len(rises)) if rises[n] - rises[n - 1] > FRAME_GAP_NS]
            for start, end in pairwise([0, *gaps, len(rises)]):
                self._bursts.append(_measure(rises[start:end], falls[start:end]))
            del rises[:], falls[:]
        return list(self._bursts)


def _measure(rises, falls):
    highs = tuple(fall - rise for rise, fall in zip(rises, falls, strict=True))
    periods = frozenset(later - earlier for earlier, later in pairwise(rises))
    return Burst(highs, periods, rises[0] / 1e9, (rises[-1] + max(periods, default=0)) / 1e9)
