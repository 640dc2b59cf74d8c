"""Puts the real firmware at the far end of a cable."""

from tests.cable import Receiver


class TargetReceiver(Receiver):
    """Runs a conformance target on the cable's thread. `pins` has each pin's last `Burst`."""

    def __init__(self, target, most_ms=2):
        """Let at most so much of its time pass in a turn: the emulator cannot keep up."""
        super().__init__()
        self.target = target
        self._most_ms = most_ms

    def boot(self):
        self.tick(1, True)

    def feed(self, data):
        self.target.write(data)

    def tick(self, milliseconds, is_idle):
        target = self.target
        target.advance(min(milliseconds, self._most_ms) / 1000)
        self.send(target.read())
        self.emit({pin: bursts[-1] for pin in range(30) if (bursts := target.bursts(pin))})
