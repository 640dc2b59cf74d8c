"""Requests and replies of the native protocol, under flow control."""

from collections.abc import Callable, Iterator, Sequence
from math import inf
from typing import Final, NamedTuple

from ..bridge import wire
from .port import Port
from .session import now

# How long a reply may take beyond the time on the wire. It grows on a slow link.
SHORTEST_PATIENCE = 0.15
LONGEST_PATIENCE = 1.0

_LARGEST_REPLY: Final = 1024
# Sequence numbers must not come round while a message is unanswered.
_MOST_UNANSWERED: Final = 100
_MEASURABLE_SIZE: Final = 512

Request = tuple[int, bytes]


class Reply(NamedTuple):
    """A message from the bridge."""

    kind: int
    sequence: int
    payload: bytes


class Batch(NamedTuple):
    """Requests that are ready to go."""

    # The requests if they do not fit the window together, and else their number and their bytes.
    in_turns: Sequence[Request] = ()
    sequence: int = 0
    data: bytes = b""
    # Whether nothing but an error will come back.
    is_quiet: bool = False


def size_of(requests: Sequence[Request]) -> int:
    """Return the bytes that requests take on the line."""
    return sum([len(payload) + wire.OVERHEAD for _, payload in requests])


def encode_batch(requests: Sequence[Request], sequence: int, *, is_quiet: bool = False) -> bytes:
    """Frame requests so that only the last is answered, or none."""
    *others, (last, payload) = requests
    messages = [wire.encode(kind | wire.QUIET, sequence, body) for kind, body in others]
    return b"".join([*messages, wire.encode(last | wire.QUIET * is_quiet, sequence, payload)])


class Exchange:
    """Sends requests within the bridge's window, and learns how long replies take."""

    def __init__(self, port: Port, send: Callable[[bytes], None]) -> None:
        """Assume the slowest link until it has been measured."""
        self.window = 0
        # The bridge may be busy with its strips for this long before it replies.
        self.busy_time = 0.0
        self._port = port
        self._send = send
        self._parser = wire.Parser(_LARGEST_REPLY)
        self._sequence = 0
        self._patience = SHORTEST_PATIENCE
        self._byte_time = 10 / wire.BASE_BAUD
        self._is_measured = False
        # The bytes and the seconds of the latest requests, if they were answered.
        self._latest = 0, inf

    def replies(self, data: bytes) -> Iterator[Reply]:
        """Return the messages that `data` completes."""
        parser = self._parser
        found = []
        rest = memoryview(data)
        while True:
            while (payload := parser.next_payload()) is not None:
                if parser.kind & wire.REPLY:
                    found.append(Reply(parser.kind, parser.sequence, bytes(payload)))
            if not rest:
                return iter(found)
            rest = rest[parser.take(rest) :]

    def forget_input(self) -> None:
        """Drop half a reply, which would otherwise swallow the ones after it."""
        self._parser = wire.Parser(_LARGEST_REPLY)

    def carries(self, seconds: float) -> float:
        """Return the bytes that would surely be answered in a time, going by the latest."""
        size, took = self._latest
        return size * seconds / took if 0 < took <= seconds else 0.0

    def batch(self, requests: Sequence[Request], *, is_quiet: bool = False) -> Batch:
        """Do what can be done before it is time to send."""
        if size_of(requests) > self.window:
            return Batch(requests)
        sequence = self._next_sequence()
        return Batch((), sequence, encode_batch(requests, sequence, is_quiet=is_quiet), is_quiet)

    async def ask(self, *requests: Request) -> Reply | None:
        """Return the reply to the last request, or the first error, or None after a wait."""
        return await self.ask_batch(self.batch(requests))

    async def ask_batch(self, batch: Batch) -> Reply | None:
        """Do as `ask` does."""
        started, size = now(), len(batch.data) or size_of(batch.in_turns)
        if batch.data:
            self._send(batch.data)
            reply = await self._acknowledged({batch.sequence: size}, 0, 0)
        else:
            reply = await self._ask_in_turns(batch.in_turns)
        if reply is None:
            self._latest = 0, inf
            self._patience = min(2 * self._patience, LONGEST_PATIENCE)
            self._byte_time = min(2 * self._byte_time, 10 / wire.BASE_BAUD)
            self.forget_input()
            return None
        elapsed = now() - started
        self._latest = size, elapsed
        if size >= _MEASURABLE_SIZE:
            before = self._byte_time if self._is_measured else elapsed / size
            self._byte_time, self._is_measured = (before + elapsed / size) / 2, True
        lately = min(2 * elapsed, LONGEST_PATIENCE)
        self._patience = max(SHORTEST_PATIENCE, self._patience / 2, lately)
        return reply

    def _next_sequence(self) -> int:
        # 0 belongs to hello.
        self._sequence = self._sequence % 255 + 1
        return self._sequence

    async def _ask_in_turns(self, requests: Sequence[Request]) -> Reply | None:
        unanswered: dict[int, int] = {}
        for kind, payload in requests:
            size = len(payload) + wire.OVERHEAD
            if sum(unanswered.values()) + size > self.window or len(unanswered) > _MOST_UNANSWERED:
                reply = await self._acknowledged(unanswered, self.window - size, _MOST_UNANSWERED)
                if reply is None or reply.kind == wire.ERROR:
                    return reply
            sequence = self._next_sequence()
            unanswered[sequence] = size
            self._send(wire.encode(kind, sequence, payload))
        return await self._acknowledged(unanswered, 0, 0)

    async def _acknowledged(
        self, unanswered: dict[int, int], size: int, count: int
    ) -> Reply | None:
        """Wait until at most `size` bytes in `count` messages are unanswered, or an error."""
        wire_time = 2 * (sum(unanswered.values()) * self._byte_time + self.busy_time)
        deadline = now() + wire_time + self._patience
        while data := await self._port.read(deadline):
            last = None
            for reply in self.replies(data):
                if reply.sequence not in unanswered:
                    continue
                if reply.kind == wire.ERROR:
                    return reply
                last = reply
                while reply.sequence in unanswered:
                    del unanswered[next(iter(unanswered))]
            if last and sum(unanswered.values()) <= size and len(unanswered) <= count:
                return last
        return None
