"""The timer that wakes a waiting read."""

import machine

# The UART's interrupt does not wake a waiting read, which would sleep on for up to 10 ms of
# every window. The timer's interrupt does.
WAKE_MS = 1


class Ticker:
    """Calls `on_tick` every millisecond, between `start` and `stop`."""

    def __init__(self) -> None:
        """Start stopped."""
        self.on_tick = lambda _timer: None
        self._timer = machine.Timer(0)

    def start(self) -> None:
        """Count from now."""
        self._timer.init(mode=machine.Timer.PERIODIC, period=WAKE_MS, callback=self.on_tick)

    def stop(self) -> None:
        """Raise no more interrupts."""
        self._timer.deinit()
