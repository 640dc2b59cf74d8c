"""One light's end of a stream: which packets are for it, and which sender has it."""

import asyncio
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
import math
from typing import Final

from .assembly import Assembly, Frame
from .config import StreamConfig
from .packet import SILENCE_SECONDS, Packet, Run

# E1.31 takes a packet that is less than this far behind as late, and any other as a new start.
_LATE_PACKETS: Final = 20

# An address, and E1.31's id. Not the port, since one program may send from several.
_SenderId = tuple[str, bytes]


@dataclass(slots=True)
class _Holder:
    """The sender that has the light."""

    id: _SenderId
    assembly: Assembly
    heard: float = 0.0
    expires: float = 0.0
    priority: int = 0
    sync_universe: int = 0
    sequences: dict[int | None, int] = field(default_factory=dict)

    def is_late(self, packet: Packet) -> bool:
        if packet.sequence is None:
            return False
        last = self.sequences.get(packet.universe, packet.sequence)
        if 0 < (last - packet.sequence) % 256 < _LATE_PACKETS:
            return True
        self.sequences[packet.universe] = packet.sequence
        return False


class Receiver:
    """The first sender has the light until it stops, or one of a higher priority comes."""

    def __init__(self, config: StreamConfig, pixels: int, clock: Callable[[], float]) -> None:
        """Start with no sender."""
        self.config, self.pixels = config, pixels
        # Called with each frame, and when `is_receiving` changes.
        self.on_frame: Callable[[Frame], None] = lambda frame: None
        self.on_change: Callable[[], None] = lambda: None
        self.is_receiving = False
        self.packets = self.frames = 0
        # The packets that were not used, by reason, and the last reason since a stream ended.
        self.dropped = Counter[str]()
        self.last_dropped: str | None = None
        # The universe or the pixel at which the last packet that missed the light began.
        self.last_missed: int | None = None
        self._clock = clock
        self._holder: _Holder | None = None
        # The last sender that was kept waiting, and when its packet runs out.
        self._rival: _SenderId | None = None
        self._rival_expires = -math.inf
        self._timer: asyncio.TimerHandle | None = None
        self._timer_due = math.inf

    def drop(self, reason: str) -> None:
        """Count a packet that is not used."""
        self.dropped[reason] += 1
        self.last_dropped = reason

    def miss(self, packet: Packet) -> None:
        """Count a packet whose pixels lie outside the light, unless others reach it."""
        if self.is_receiving:
            return
        if packet.universe is None:
            self.last_missed = packet.runs[0][0] // (packet.channels or self.config.channels)
            self.drop("other_pixels")
        else:
            self.last_missed = packet.universe
            self.drop("other_universe")

    def receive(self, host: str, packet: Packet) -> None:
        """Take a packet from an allowed sender."""
        sender = (host, packet.source)
        if packet.runs:
            if runs := self.own_runs(packet):
                self._take(sender, packet, runs)
            else:
                self.miss(packet)
        elif packet.timeout == 0:
            if packet.universe is None or packet.universe in self.config.universes(self.pixels):
                self._end(sender)
        elif not packet.is_sync:
            self.drop("no_pixels")
        if (
            packet.is_sync
            and (holder := self._holder)
            and (holder.id, holder.sync_universe) == (sender, packet.sync_universe)
        ):
            holder.assembly.sync(self._clock())

    def let_go(self) -> None:
        """End a stream that asked to be held for ever, if its sender has fallen silent."""
        holder = self._holder
        if holder and holder.expires == math.inf and self._is_silent(holder, self._clock()):
            self._end(holder.id)

    def close(self) -> None:
        """End the stream."""
        self._holder, self._rival_expires = None, -math.inf
        self._review()

    def own_runs(self, packet: Packet) -> list[Run]:
        """Return the light's part of a packet, with offsets from its own first channel."""
        config = self.config
        channels = packet.channels or config.channels
        size = self.pixels * channels
        if packet.universe is None:
            shift, stop = -config.start * channels, size
        else:
            shift = (packet.universe - config.start) * config.universe_size
            stop = min(size, shift + config.universe_size)
        runs = []
        for offset, data in packet.runs:
            start = offset + shift
            if start < stop and stop > 0 and start + len(data) > 0:
                runs.append((max(start, 0), data[max(-start, 0) : stop - start]))
        return runs

    @staticmethod
    def _is_silent(holder: _Holder, now: float) -> bool:
        return now >= min(holder.expires, holder.heard + SILENCE_SECONDS)

    def _take(self, sender: _SenderId, packet: Packet, runs: list[Run]) -> None:
        now, holder = self._clock(), self._holder
        channels = packet.channels or self.config.channels
        if holder and holder.id != sender:
            if packet.priority <= holder.priority and not self._is_silent(holder, now):
                self._keep_waiting(sender, now + packet.timeout, now)
                self.drop("second_sender")
                return
            self._keep_waiting(holder.id, holder.expires, holder.heard)
            holder = None
        if holder is None or holder.assembly.channels != channels:
            assembly = Assembly(self.pixels, channels, self.config.protocol.pause, self._show)
            holder = self._holder = _Holder(sender, assembly)
        if holder.is_late(packet):
            self.drop("late")
            return
        self.packets += 1
        holder.heard, holder.expires = now, now + packet.timeout
        holder.priority, holder.sync_universe = packet.priority, packet.sync_universe
        self._set_receiving(True)
        holder.assembly.write(runs, now)
        if packet.is_whole:
            holder.assembly.finish()
        self._review_by(min(holder.expires, holder.assembly.due), now)

    def _keep_waiting(self, sender: _SenderId, expires: float, heard: float) -> None:
        self._rival, self._rival_expires = sender, min(expires, heard + SILENCE_SECONDS)

    def _show(self, frame: Frame) -> None:
        self.frames += 1
        self.on_frame(frame)

    def _end(self, sender: _SenderId) -> None:
        if self._holder and self._holder.id == sender:
            self._holder = None
        if self._rival == sender:
            self._rival_expires = -math.inf
        self._review()

    def _set_receiving(self, is_receiving: bool) -> None:
        if is_receiving != self.is_receiving:
            self.is_receiving, self.last_dropped = is_receiving, None
            self.on_change()

    def _review_by(self, due: float, now: float) -> None:
        # A timer that is early sets the next, so that a packet seldom has to.
        if due < self._timer_due:
            if self._timer:
                self._timer.cancel()
            self._timer_due = due
            self._timer = asyncio.get_running_loop().call_later(due - now, self._review)

    def _review(self) -> None:
        if self._timer:
            self._timer.cancel()
        self._timer, self._timer_due = None, math.inf
        now, holder = self._clock(), self._holder
        if holder and now < holder.expires:
            if now >= holder.assembly.due:
                holder.assembly.finish()
            self._review_by(min(holder.expires, holder.assembly.due), now)
            return
        self._holder = None
        if now < self._rival_expires:
            # The last frame stays until the next packet of the sender that has been waiting.
            self._review_by(self._rival_expires, now)
        else:
            self._set_receiving(False)
