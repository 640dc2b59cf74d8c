"""Reads a native bridge's hello, trusting none of it."""

from dataclasses import dataclass
import struct
from typing import Final

from ..bridge import wire
from ..errors import LinkError
from .session import BridgeInfo, printable

SMALLEST_PAYLOAD: Final = 244
_LONGEST_TEXT: Final = 32


@dataclass(frozen=True, slots=True)
class Hello:
    """The bridge, and how to talk to it."""

    info: BridgeInfo
    window: int
    max_payload: int
    max_baud: int
    flags: int

    @property
    def chunk(self) -> int:
        """Return a payload size at which one message can travel while another is handled."""
        return min(self.max_payload, self.window // 2 - wire.OVERHEAD)


def _incompatible(payload: bytes) -> LinkError:
    return LinkError(
        "incompatible",
        "The bridge's firmware (protocol {found}) does not keep to protocol {wanted}",
        found=".".join(map(str, payload[:2])) or "?",
        wanted=wire.PROTOCOL_MAJOR,
    )


def _counted(data: bytes) -> tuple[bytes, bytes]:
    """Split off a field that starts with its length."""
    return data[1 : 1 + data[0]], data[1 + data[0] :]


def parse_hello(payload: bytes) -> Hello:
    """Check a hello reply against the protocol's limits."""
    if len(payload) <= wire.HELLO_SIZE or payload[0] != wire.PROTOCOL_MAJOR:
        raise _incompatible(payload)
    fields = struct.unpack_from(wire.HELLO_FORMAT, payload)
    outputs, flags, pins, memory, output_memory, window, max_payload, max_baud = fields[5:13]
    id_size, rest = payload[wire.HELLO_SIZE], payload[wire.HELLO_SIZE + 1 :]
    if (
        not 0 < id_size <= _LONGEST_TEXT
        or len(rest) <= id_size
        or not (outputs and pins and memory and output_memory)
        or not SMALLEST_PAYLOAD <= max_payload <= window - wire.OVERHEAD
    ):
        raise _incompatible(payload)
    unique_id = rest[:id_size]
    name, rest = _counted(rest[id_size:])
    is_1_1 = payload[1] >= 1
    id_rest = _counted(rest)[0][:_LONGEST_TEXT] if is_1_1 and rest else b""
    info = BridgeInfo(
        model=printable(name.decode("latin-1")) or "Unknown",
        firmware=".".join(map(str, fields[2:5])),
        unique_id=unique_id.hex(),
        long_id=(unique_id + id_rest).hex() if id_rest else None,
        pins=tuple(pin for pin in range(64) if pins >> pin & 1),
        # Configure must fit in one message.
        outputs=min(outputs, (max_payload - 2) // wire.OUTPUT_SIZE, 64),
        parallel=bool(flags & wire.FLAG_PARALLEL),
        can_update=bool(flags & wire.FLAG_UPDATE),
        can_switch=is_1_1,
        can_install=bool(flags & wire.FLAG_INSTALL),
        memory=memory,
        output_memory=min(output_memory, memory),
    )
    return Hello(info, window, max_payload, max_baud, flags)
