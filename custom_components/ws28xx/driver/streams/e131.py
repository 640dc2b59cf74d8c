"""ANSI E1.31, also called sACN."""

import struct
from typing import Final

from .packet import UNIVERSE_CHANNELS, Packet

UNIVERSES: Final = range(1, 64000)

_PREAMBLE: Final = b"\x00\x10\x00\x00ASC-E1.17\x00\x00\x00"
# The root layer's vector, the source's id, and the framing layer's vector.
_ROOT: Final = struct.Struct(">18xI16s2xI")
_DATA_VECTORS, _SYNC_VECTORS, _DISCOVERY_VECTORS = (4, 2), (8, 1), (8, 2)
_SYNC: Final = struct.Struct(">45xH2x")
_DATA: Final = struct.Struct(">108xBHBBH2x6sHB")
_SET_PROPERTY: Final = b"\x02\xa1\x00\x00\x00\x01"
_PREVIEW, _ENDED = 0x80, 0x40


def parse(datagram: bytes) -> Packet | None:
    """Read one datagram."""
    if len(datagram) < _SYNC.size or not datagram.startswith(_PREAMBLE):
        return None
    root, source, framing = _ROOT.unpack_from(datagram)
    if (root, framing) == _DATA_VECTORS and len(datagram) >= _DATA.size:
        return _parse_data(datagram, source)
    if (root, framing) == _SYNC_VECTORS:
        return Packet(is_sync=True, source=source, sync_universe=_SYNC.unpack_from(datagram)[0])
    return Packet() if (root, framing) == _DISCOVERY_VECTORS else None


def _parse_data(datagram: bytes, source: bytes) -> Packet | None:
    priority, sync, sequence, options, universe, dmp, count, code = _DATA.unpack_from(datagram)
    # The count includes the start code.
    data = datagram[_DATA.size : _DATA.size + count - 1]
    if dmp != _SET_PROPERTY or universe not in UNIVERSES:
        return None
    if len(data) != count - 1 or len(data) > UNIVERSE_CHANNELS:
        return None
    if options & _ENDED and not options & _PREVIEW:
        return Packet(universe=universe, timeout=0, source=source)
    if options & _PREVIEW or code or not data:
        return Packet()
    return Packet(
        [(0, data)],
        universe=universe,
        source=source,
        priority=priority,
        sequence=sequence,
        sync_universe=sync,
    )


def group_of(universe: int) -> str:
    """Return the multicast group that carries a universe."""
    return f"239.255.{universe >> 8}.{universe & 0xFF}"
