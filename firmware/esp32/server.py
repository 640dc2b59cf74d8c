"""Feeds the bridge with the console's bytes and with time."""

import sys
import time

from bridge import wire
from bridge.core import Bridge
from esp32_board import Esp32Board
import machine
from prompt_keys import SILENCE_BEFORE_KEYS_MS, PromptKeys

TICK_MS = 20


class Server:
    """A read waits until it is full, so a timer keeps the bridge's time while it does."""

    def __init__(self, board: Esp32Board, bridge: Bridge) -> None:
        """Prepare to serve."""
        self._board = board
        self._bridge = bridge
        self._readinto = sys.stdin.buffer.readinto
        self._last_tick = time.ticks_ms()
        self.has_read = False
        self._silence_ms = SILENCE_BEFORE_KEYS_MS
        self._reading = False
        self._fault: Exception | None = None

    def run(self) -> None:
        """Serve until the host or a person asks for the prompt."""
        ticker = self._board.ticker
        ticker.on_tick = self._on_timer
        ticker.start()
        try:
            self._serve()
        finally:
            self._reading = False
            ticker.stop()
            # Or the board would keep this bridge's frames from being collected.
            ticker.on_tick = lambda _timer: None

    def _serve(self) -> None:
        parser = self._bridge.parser
        first = parser.gap()[:1]
        rest_of_header = parser.gap()[1:]
        keys = PromptKeys()
        self._bridge.announce()
        while not self._board.wants_prompt:
            if parser.is_partway():
                self._read(parser.gap())
            else:
                # One byte only: a read of a whole header would swallow mpremote's keys.
                silence_ms = self._read(first, skip_filler=True)
                if keys.completed_by(first[0], silence_ms):
                    return
                if first[0] == wire.MAGIC[0]:
                    self._read(rest_of_header)
            self._bridge.process()

    def _read(self, gap: memoryview, skip_filler: bool = False) -> int:
        """Fill part of the parser's buffer, and return how long the line was silent."""
        self._reading = True
        self._readinto(gap)
        while skip_filler and not gap[0]:
            self._readinto(gap)
        self._reading = False
        self.has_read = True
        if self._fault:
            raise self._fault
        self._bridge.parser.filled(len(gap))
        # Before the message is handled, or the wait for it would count as silence after it.
        self._pass_time()
        silence_ms = self._silence_ms
        self._silence_ms = 0
        return silence_ms

    def _on_timer(self, _timer: machine.Timer) -> None:
        # This runs between any two lines of the main loop; only in a read is the bridge at rest.
        if self._reading:
            try:
                self._pass_time()
            except Exception as fault:  # noqa: BLE001
                # MicroPython would print it and carry on.
                self._fault = fault

    def _pass_time(self) -> None:
        now = time.ticks_ms()
        elapsed_ms = time.ticks_diff(now, self._last_tick)
        if elapsed_ms >= TICK_MS:
            self._last_tick = now
            self._silence_ms = min(self._silence_ms + elapsed_ms, SILENCE_BEFORE_KEYS_MS)
            self._bridge.tick(elapsed_ms)
