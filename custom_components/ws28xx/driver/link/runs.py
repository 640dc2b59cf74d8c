"""Says a frame in the fewest bytes: raw, as repeating patterns, or as what changed."""

from collections.abc import Iterator
import struct
from typing import Final, NamedTuple

import numpy as np

from ..bridge import wire
from ..layout import PATTERN_PIXELS, Frame, Output

# Where to write, how many bytes, and the data to repeat until there are that many.
Run = tuple[int, int, bytes]

_RUN: Final = struct.Struct(wire.RUN_FORMAT)
_SAMPLES, _SAMPLE_SIZE = 8, 24


class _Effort(NamedTuple):
    """How hard to look for savings."""

    # A stretch of unchanged bytes that is worth a new run, as `_equal` marks it.
    worth_skipping: bytes
    # Looking only for repeats of at least this share bounds the work, whatever the picture.
    shortest_share: float


# Unchanged bytes are cheaper to resend than to skip until there are more than a header's worth.
_THRIFTY: Final = _Effort(b"\x01" * (wire.RUN_SIZE + 1), 1 / 16)
_QUICK: Final = _Effort(b"\x01" * 256, 1 / 3)


def _equal(first: bytes | memoryview, second: bytes | memoryview) -> bytes:
    """Return 1 where the bytes match and 0 elsewhere, in a form that `find` scans fast."""
    matches: bytes = (np.frombuffer(first, np.uint8) == np.frombuffer(second, np.uint8)).tobytes()
    return matches


def _stretches(
    data: memoryview, start: int, end: int, periods: tuple[int, ...], shortest: int
) -> Iterator[tuple[int, int, int]]:
    """Split a range into (start, end, period). What does not repeat has its length as period."""
    if start == end:
        return
    if not periods or end - start < periods[0] + shortest:
        yield start, end, end - start
        return
    period, origin = periods[0], start
    repeats = _equal(data[start + period : end], data[start : end - period])
    long_enough = b"\x01" * shortest
    while (first := repeats.find(long_enough, start - origin)) >= 0:
        last = repeats.find(0, first)
        stop = end if last < 0 else origin + last + period
        yield from _stretches(data, start, origin + first, periods[1:], shortest)
        yield origin + first, stop, period
        start = stop
    yield from _stretches(data, start, end, periods[1:], shortest)


def _changes(
    unchanged: bytes, start: int, end: int, budget: int, effort: _Effort
) -> list[tuple[int, int]] | None:
    """Return the ranges that changed, or None if sending them costs `budget` bytes or more."""
    ranges = []
    while (start := unchanged.find(0, start, end)) >= 0:
        stop = unchanged.find(effort.worth_skipping, start, end)
        if stop < 0:
            stop = unchanged.rfind(0, start, end) + 1
        budget -= wire.RUN_SIZE + stop - start
        if budget <= 0:
            return None
        ranges.append((start, stop))
        start = stop
    return ranges


def _looks_dense(data: bytes, before: bytes, period: int) -> bool:
    """Tell whether a sample finds under a third of the bytes unchanged or repeating."""
    step = len(data) // _SAMPLES
    if step < _SAMPLE_SIZE:
        return False
    distance = period * max(step // period // 2, 1)
    hits = 0
    for at in range(0, step * _SAMPLES, step):
        sample = data[at : at + _SAMPLE_SIZE]
        hits += before.startswith(sample, at) or data.startswith(sample, at + distance)
    return 3 * hits < _SAMPLES


def _smallest(offset: int, data: bytes, before: bytes, size: int, effort: _Effort) -> Iterator[Run]:
    unchanged = _equal(data, before) if before else None
    periods = (size, size * PATTERN_PIXELS)
    shortest = max(2 * wire.RUN_SIZE, int(len(data) * effort.shortest_share))
    for start, end, period in _stretches(memoryview(data), 0, len(data), periods, shortest):
        cost = wire.RUN_SIZE + period
        ranges = None if unchanged is None else _changes(unchanged, start, end, cost, effort)
        if ranges is None:
            yield offset + start, end - start, data[start : start + period]
        else:
            yield from ((offset + at, stop - at, data[at:stop]) for at, stop in ranges)


def plan(
    outputs: tuple[Output, ...], frame: Frame, draft: Frame | None, *, thrifty: bool = True
) -> list[Run]:
    """Return runs that turn the bridge's draft, if that is known, into the frame.

    The search costs more than rendering, so unless `thrifty` it looks only for large savings.
    """
    runs: list[Run] = []
    offset = 0
    for index, data in enumerate(frame):
        before = b"" if draft is None else draft[index]
        if data != before:
            size = outputs[index].pixel_size
            if not thrifty and _looks_dense(data, before, size * PATTERN_PIXELS):
                runs.append((offset, len(data), data))
            else:
                runs += _smallest(offset, data, before, size, _THRIFTY if thrifty else _QUICK)
        offset += len(data)
    return runs


def size_of(runs: list[Run]) -> int:
    """Return the bytes that runs take in a payload."""
    return sum([wire.RUN_SIZE + len(run[2]) for run in runs])


def pack(runs: list[Run], limit: int) -> list[bytes]:
    """Fill payloads of `limit` bytes. A pattern is never split, so it may pass the limit alone."""
    payloads: list[bytes] = []
    parts: list[bytes] = []
    room = limit
    for start, total, data in runs:
        size = len(data)
        if size + wire.RUN_SIZE > room:
            # Raw data fills what is left of this payload, then whole ones.
            done = 0
            while size == total and size - done + wire.RUN_SIZE > room:
                if (count := room - wire.RUN_SIZE) > 0:
                    parts += _RUN.pack(start + done, count, count), data[done : done + count]
                    done += count
                payloads.append(b"".join(parts))
                parts, room = [], limit
            if size < total and parts:
                payloads.append(b"".join(parts))
                parts, room = [], limit
            start, total, size, data = start + done, total - done, size - done, data[done:]
        parts += _RUN.pack(start, total, size), data
        room -= wire.RUN_SIZE + size
    if parts:
        payloads.append(b"".join(parts))
    return payloads
