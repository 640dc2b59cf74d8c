"""Says smooth pictures in fewer bytes, as differences. See Deltas in docs/protocol.md."""

import struct
from typing import Final

import numpy as np
from numpy.typing import NDArray

from ..bridge import wire
from ..layout import Frame, Output
from .runs import Run, size_of

Bytes = NDArray[np.uint8]

_HEADER: Final = struct.Struct("<IHHBB")
# An output whose runs are smaller than this share of it has little to gain.
_WORTH_CODING: Final = 1 / 4


def _needs_a_byte(differences: Bytes) -> NDArray[np.bool_]:
    return differences + np.uint8(8) > 15


def _half_bytes(differences: Bytes) -> int:
    return int(np.count_nonzero(differences) + 2 * np.count_nonzero(_needs_a_byte(differences)))


def _along_the_strip(values: Bytes, distance: int) -> Bytes:
    differences = values.copy()
    differences[distance:] -= values[:-distance]
    return differences


def encode(start: int, data: bytes, before: bytes, pixel_size: int) -> bytes:
    """Return a payload that writes `data`, over `before` if that is known."""
    values = np.frombuffer(data, np.uint8)
    ways = [(_along_the_strip(values, pixel_size), pixel_size, False)]
    if before:
        change = values - np.frombuffer(before, np.uint8)
        ways += (change, 0, True), (_along_the_strip(change, pixel_size), pixel_size, True)
    differences, distance, is_added = min(ways, key=lambda way: _half_bytes(way[0]))
    marks = differences != 0
    marked = differences.compress(marks)
    is_whole = _needs_a_byte(marked)
    codes = np.zeros(len(marked) + len(marked) % 2, np.uint8)
    np.multiply(marked & 15, ~is_whole, out=codes[: len(marked)])
    parts = (
        np.packbits(marks, bitorder="little"),
        codes[::2] | codes[1::2] << 4,
        marked.compress(is_whole),
    )
    header = _HEADER.pack(start, len(data), len(parts[1]), distance, is_added)
    return b"".join([header, *(part.tobytes() for part in parts)])


def _encode_output(
    offset: int, data: bytes, before: bytes, pixel_size: int, limit: int
) -> tuple[list[Run], list[bytes]]:
    runs, payloads = [], []
    step = limit - wire.RUN_SIZE
    for at in range(0, len(data), step):
        piece = data[at : at + step]
        payload = encode(offset + at, piece, before[at : at + step], pixel_size)
        if len(payload) < len(piece):
            payloads.append(payload)
        else:
            runs.append((offset + at, len(piece), piece))
    return runs, payloads


def shrink(
    outputs: tuple[Output, ...], frame: Frame, draft: Frame | None, plan: list[Run], limit: int
) -> tuple[list[Run], list[bytes]]:
    """Return the runs that remain of a plan, and Deltas of at most `limit` bytes for the rest."""
    kept: list[Run] = []
    payloads: list[bytes] = []
    offset = 0
    for index, data in enumerate(frame):
        runs = [run for run in plan if offset <= run[0] < offset + len(data)]
        if (size := size_of(runs)) > _WORTH_CODING * len(data):
            before = b"" if draft is None else draft[index]
            raw, coded = _encode_output(offset, data, before, outputs[index].pixel_size, limit)
            if size_of(raw) + sum(len(payload) + wire.OVERHEAD for payload in coded) < size:
                runs = raw
                payloads += coded
        kept += runs
        offset += len(data)
    return kept, payloads
