"""WLED's realtime protocol over UDP."""

import math
from typing import Final

from .packet import Packet, Run

_STATE_SYNC, _WARLS, _DRGB, _DRGBW, _DNRGB, _DNRGBW = range(6)
_NO_TIMEOUT: Final = 255
_LONGEST: Final = 1472


def parse(datagram: bytes) -> Packet | None:
    """Read one datagram."""
    if len(datagram) < 2 or datagram[0] > _DNRGBW:
        return None
    mode, seconds, body = datagram[0], datagram[1], datagram[2:]
    if mode == _STATE_SYNC:
        return Packet()
    if seconds == 0:
        return Packet(timeout=0)
    channels = 4 if mode in (_DRGBW, _DNRGBW) else 3
    is_numbered = mode in (_DNRGB, _DNRGBW)
    if mode == _WARLS:
        # A longer one could only repeat itself, and each pixel here costs time.
        runs = _indexed_runs(body[:_LONGEST])
    else:
        first, body = (int.from_bytes(body[:2], "big"), body[2:]) if is_numbered else (0, body)
        data = body[: len(body) - len(body) % channels]
        runs = [(first * channels, data)] if data else []
    timeout = math.inf if seconds == _NO_TIMEOUT else seconds
    return Packet(runs, channels, is_whole=not is_numbered, timeout=timeout)


def _indexed_runs(body: bytes) -> list[Run]:
    runs: list[Run] = []
    for at in range(0, len(body) - 3, 4):
        offset, color = 3 * body[at], body[at + 1 : at + 4]
        if runs and runs[-1][0] + len(runs[-1][1]) == offset:
            runs[-1] = (runs[-1][0], runs[-1][1] + color)
        else:
            runs.append((offset, color))
    return runs
