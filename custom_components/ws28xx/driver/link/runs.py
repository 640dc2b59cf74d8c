"""Says a frame in the fewest bytes: raw, as repeating patterns, or as what changed."""

from collections.abc import Iterator
from math import inf
import struct
from typing import Final

import numpy as np

from ..bridge import wire
from ..layout import PATTERN_PIXELS, Frame, Output

# Where to write, how many bytes, and the data to repeat until there are that many.
Run = tuple[int, int, bytes]

_RUN: Final = struct.Struct(wire.RUN_FORMAT)
_WORD: Final = 8
_SAMPLE_SIZE: Final = 24
# Unchanged bytes are cheaper to resend than to skip until there are more than a header's worth.
_BYTES_WORTH_SKIPPING: Final = b"\x01" * (wire.RUN_SIZE + 1)
# Where time counts for more than bytes.
_WORDS_WORTH_SKIPPING: Final = b"\x01" * 32
# A sample is compared with those a fifth of the range away, in whole periods.
_SAMPLE_PARTS: Final = 5


def _equal(
    first: bytes | memoryview,
    second: bytes | memoryview,
    unit: type[np.unsignedinteger] = np.uint8,
    count: int = -1,
) -> bytes:
    """Return 1 for each unit that matches and 0 elsewhere, in a form that `find` scans fast."""
    matches = np.frombuffer(first, unit, count) == np.frombuffer(second, unit, count)
    marks: bytes = matches.tobytes()
    return marks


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
    marks: bytes, start: int, end: int, gap: bytes, budget: float = inf
) -> list[tuple[int, int]] | None:
    """Return the ranges that changed, `gap` or more apart, or None if they cost `budget` bytes."""
    ranges = []
    while (start := marks.find(0, start, end)) >= 0:
        stop = marks.find(gap, start, end)
        if stop < 0:
            stop = marks.rfind(0, start, end) + 1
        budget -= wire.RUN_SIZE + stop - start
        if budget <= 0:
            return None
        ranges.append((start, stop))
        start = stop
    return ranges


def _smallest(offset: int, data: bytes, before: bytes, size: int) -> Iterator[Run]:
    unchanged = _equal(data, before) if before else None
    periods = (size, size * PATTERN_PIXELS)
    # Looking only for long repeats bounds the work, whatever the picture.
    shortest = max(2 * wire.RUN_SIZE, len(data) // 16)
    for start, end, period in _stretches(memoryview(data), 0, len(data), periods, shortest):
        cost = wire.RUN_SIZE + period
        ranges = _changes(unchanged, start, end, _BYTES_WORTH_SKIPPING, cost) if unchanged else None
        if ranges is None:
            yield offset + start, end - start, data[start : start + period]
        else:
            yield from ((offset + at, stop - at, data[at:stop]) for at, stop in ranges)


def _thrifty_plan(outputs: tuple[Output, ...], frame: Frame, draft: Frame | None) -> list[Run]:
    runs: list[Run] = []
    offset = 0
    for index, data in enumerate(frame):
        if data != (before := b"" if draft is None else draft[index]):
            runs += _smallest(offset, data, before, outputs[index].pixel_size)
        offset += len(data)
    return runs


def _may_repeat(data: bytes, start: int, end: int, period: int) -> bool:
    """Tell whether the middle of a range comes again, as it does in a repeat over half of it."""
    if not (distance := (end - start) // _SAMPLE_PARTS // period * period):
        return False
    middle = (start + end) // 2
    sample = data[middle : middle + _SAMPLE_SIZE]
    return data.startswith(sample, middle + distance) or data.startswith(sample, middle - distance)


def _quick_plan(outputs: tuple[Output, ...], frame: Frame, draft: Frame | None) -> list[Run]:
    whole = b"".join(frame)
    # By words, and all outputs at once. The last few bytes, which make no word, count as changed.
    words = len(whole) // _WORD
    marks = _equal(whole, b"".join(draft), np.uint64, words) if draft else bytes(words)
    marks += b"\0"
    runs: list[Run] = []
    end = 0
    for index, data in enumerate(frame):
        offset, end = end, end + len(data)
        if draft and data == draft[index]:
            continue
        size = outputs[index].pixel_size
        periods = size, size * PATTERN_PIXELS
        changes = _changes(marks, offset // _WORD, -(-end // _WORD), _WORDS_WORTH_SKIPPING)
        for first, last in changes or ():
            start, stop = max(first * _WORD, offset), min(last * _WORD, end)
            if _may_repeat(whole, start, stop, periods[1]):
                parts = _stretches(memoryview(whole), start, stop, periods, (stop - start) // 3)
                runs += [(at, to - at, whole[at : at + period]) for at, to, period in parts]
            else:
                runs.append((start, stop - start, whole[start:stop]))
    return runs


def plan(
    outputs: tuple[Output, ...], frame: Frame, draft: Frame | None, *, thrifty: bool = True
) -> list[Run]:
    """Return runs that turn the bridge's draft, if that is known, into the frame.

    The search costs more than rendering, so unless `thrifty` it looks only for large savings.
    """
    return (_thrifty_plan if thrifty else _quick_plan)(outputs, frame, draft)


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
