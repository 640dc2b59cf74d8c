"""Says smooth pictures in fewer bytes, as differences. See Deltas in docs/protocol.md."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
import struct
from typing import Final

import numpy as np
from numpy.typing import NDArray

from ..bridge import wire
from ..layout import Frame, Output
from .runs import Run, size_of

Bytes = NDArray[np.uint8]
# A place in the draft, the bytes to write there, and the bytes that are there if they are known.
Piece = tuple[int, bytes, bytes]

_HEADER: Final = struct.Struct("<IHHBB")
# An output whose runs are smaller than this share of it has little to gain.
_WORTH_CODING: Final = 1 / 4
# For each way of taking differences: whether from the pixel before, and whether from the draft.
_WAYS: Final = ((True, False), (False, True), (True, True))
_ALONG, _BOTH = 0, 2
# With no more than this share of the bytes marked, it is not worth trying the other ways.
_FEW_MARKS: Final = 1 / 5
# numpy would convert plain numbers on every call.
_ZERO, _EIGHT, _FIFTEEN, _SIXTEEN = (np.array(n, np.uint8) for n in (0, 8, 15, 16))


def _rows(parts: list[bytes]) -> Bytes:
    return np.frombuffer(b"".join(parts), np.uint8).reshape(len(parts), -1)


def _along_the_strip(values: Bytes, distance: int) -> Bytes:
    differences = values.copy()
    differences[:, distance:] -= values[:, :-distance]
    return differences


def _needs_a_byte(differences: Bytes) -> NDArray[np.bool_]:
    return differences + _EIGHT > _FIFTEEN


def _half_bytes(differences: Bytes) -> NDArray[np.uint32]:
    """Return the size of each row's codes and whole bytes."""
    whole = _needs_a_byte(differences).view(np.uint8)
    sizes = (differences != _ZERO).view(np.uint8) + whole + whole
    return np.asarray(np.add.reduce(sizes, -1, np.uint32))


def _differences(pieces: Sequence[Piece], pixel_size: int) -> tuple[Bytes, list[int]]:
    """Return a row for each piece, and the way in which each is taken."""
    values = _rows([data for _, data, _ in pieces])
    if not pieces[0][2]:
        return _along_the_strip(values, pixel_size), [_ALONG] * len(pieces)
    change = values - _rows([before for _, _, before in pieces])
    both = _along_the_strip(change, pixel_size)
    # This way suits most effects.
    if np.count_nonzero(both) <= _FEW_MARKS * both.size:
        return both, [_BOTH] * len(pieces)
    ways = np.array([_along_the_strip(values, pixel_size), change, both])
    best = _half_bytes(ways).argmin(axis=0)
    return ways[best, np.arange(len(pieces))], best.tolist()


def encode(pieces: Sequence[Piece], pixel_size: int) -> list[bytes]:
    """Return a payload for each of some pieces of one length."""
    differences, ways = _differences(pieces, pixel_size)
    marks = differences != _ZERO
    marked = differences.take(marked_at := marks.ravel().nonzero()[0])
    codes = np.zeros(len(marked) + 1, np.uint8)
    np.bitwise_and(marked, _FIFTEEN, out=codes[:-1])
    codes[whole_at := _needs_a_byte(marked).nonzero()[0]] = 0
    # Each code with the next, since a piece may start at either half. No bridge reads a spare one.
    pairs = codes[:-1] | codes[1:] * _SIXTEEN
    wholes = marked.take(whole_at).tobytes()
    bits = np.packbits(marks, axis=1, bitorder="little")
    first_codes = marked_at.searchsorted(np.arange(0, marks.size + 1, marks.shape[1]))
    code_ranges = pairwise(first_codes.tolist())
    whole_ranges = pairwise(whole_at.searchsorted(first_codes).tolist())
    payloads = []
    for (start, data, _), way, row, (code, codes_end), (whole, wholes_end) in zip(
        pieces, ways, bits, code_ranges, whole_ranges, strict=True
    ):
        is_along, is_added = _WAYS[way]
        packed = pairs[code:codes_end:2].tobytes()
        header = _HEADER.pack(start, len(data), len(packed), is_along * pixel_size, is_added)
        payloads.append(b"".join((header, row.tobytes(), packed, wholes[whole:wholes_end])))
    return payloads


def shrink(
    outputs: tuple[Output, ...], frame: Frame, draft: Frame | None, plan: list[Run], limit: int
) -> tuple[list[Run], list[bytes]]:
    """Return the runs that remain of a plan, and Deltas of at most `limit` bytes for the rest."""
    # Pieces of one length and one size of pixel are coded together.
    alike: defaultdict[tuple[int, int], list[Piece]] = defaultdict(list)
    candidates: list[tuple[list[Run], int, list[Piece]]] = []
    kept: list[Run] = []
    end, step = 0, limit - wire.RUN_SIZE
    for index, data in enumerate(frame):
        offset, end = end, end + len(data)
        runs = plan[bisect_left(plan, (offset,)) : bisect_left(plan, (end,))]
        if (size := size_of(runs)) <= _WORTH_CODING * len(data):
            kept += runs
            continue
        before, pieces = b"" if draft is None else draft[index], []
        for at in range(0, len(data), step):
            pieces.append(piece := (offset + at, data[at : at + step], before[at : at + step]))
            alike[len(piece[1]), outputs[index].pixel_size].append(piece)
        candidates.append((runs, size, pieces))
    coded: dict[int, bytes] = {}
    for (_, pixel_size), group in alike.items():
        coded.update(zip([piece[0] for piece in group], encode(group, pixel_size), strict=True))
    payloads: list[bytes] = []
    for runs, size, pieces in candidates:
        raw, short, saved = [], [], size
        for start, data, _ in pieces:
            if len(payload := coded[start]) < len(data):
                short.append(payload)
                saved -= wire.OVERHEAD + len(payload)
            else:
                raw.append((start, len(data), data))
                saved -= wire.RUN_SIZE + len(data)
        kept += raw if saved > 0 else runs
        payloads += short if saved > 0 else []
    return kept, payloads
