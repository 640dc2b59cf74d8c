"""Art-Net."""

from typing import Final

from .packet import UNIVERSE_CHANNELS, Packet

UNIVERSES: Final = range(1 << 15)

_NAME: Final = b"Art-Net\x00"
_DMX, _SYNC = 0x5000, 0x5200
_SHORTEST, _DMX_HEADER = 12, 18


def parse(datagram: bytes) -> Packet | None:
    """Read one datagram."""
    if len(datagram) < _SHORTEST or not datagram.startswith(_NAME):
        return None
    opcode = int.from_bytes(datagram[8:10], "little")
    if opcode != _DMX:
        return Packet(is_sync=opcode == _SYNC)
    universe = int.from_bytes(datagram[14:16], "little")
    length = int.from_bytes(datagram[16:18], "big")
    data = datagram[_DMX_HEADER : _DMX_HEADER + length]
    # Hyperion rounds an odd length up, and does not add the byte.
    if not data or len(data) < length - 1 or length > UNIVERSE_CHANNELS:
        return None
    return Packet([(0, data)], universe=universe) if universe in UNIVERSES else None
