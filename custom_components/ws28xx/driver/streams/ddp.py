"""The Distributed Display Protocol."""

import struct
from typing import Final

from .packet import Packet

_HEADER: Final = struct.Struct(">BxBBIH")
_VERSION_BITS, _VERSION = 0xC0, 0x40
_TIMECODE, _STORAGE, _REPLY, _QUERY, _PUSH = 0x10, 0x08, 0x04, 0x02, 0x01
_TIMECODE_SIZE: Final = 4
_JSON_DESTINATIONS: Final = (246, 250, 251)
# By bits 5 to 3 of the type. Senders fill in its other bits in too many ways to go by them.
_CHANNELS: Final = {1: 3, 3: 4}


def parse(datagram: bytes) -> Packet | None:
    """Read one datagram."""
    if len(datagram) < _HEADER.size:
        return None
    flags, kind, destination, offset, length = _HEADER.unpack_from(datagram)
    if flags & _VERSION_BITS != _VERSION:
        return None
    if flags & (_STORAGE | _REPLY | _QUERY) or destination in _JSON_DESTINATIONS:
        return Packet()
    start = _HEADER.size + (_TIMECODE_SIZE if flags & _TIMECODE else 0)
    if len(datagram) < start + length:
        return None
    runs = [(offset, datagram[start : start + length])] if length else []
    return Packet(runs, _CHANNELS.get(kind >> 3 & 7), is_sync=bool(flags & _PUSH))
