"""A light's stream settings, checked and with every default filled in."""

from collections.abc import Mapping
from dataclasses import dataclass
from ipaddress import IPv4Network
from typing import Any, Final

from ..blame import blame
from ..errors import InputError
from ..parsing import parse_count, quoted, tidy
from .packet import UNIVERSE_CHANNELS
from .protocols import STREAM_PROTOCOLS, StreamProtocol

NO_STREAM: Final = "off"
PORTS: Final = range(1, 1 << 16)
# 510 and 512 are the defaults of senders, most of which take any other size too.
UNIVERSE_SIZES: Final = range(3, UNIVERSE_CHANNELS + 1)
DEFAULT_UNIVERSE_SIZE: Final = 510


@dataclass(frozen=True, slots=True, kw_only=True)
class StreamConfig:
    """Who may send what to one light."""

    protocol: StreamProtocol
    sender: IPv4Network
    port: int
    # The light's first pixel in the stream, or its first universe.
    start: int
    universe_size: int
    # Channels a pixel, for packets that do not say.
    channels: int
    gamma: bool
    # Whether the sender counts the LEDs along the wire, and not the pixels of the shape.
    by_wire: bool = False

    def universes(self, pixels: int) -> range:
        """Return the universes that so many pixels take."""
        count = -(-pixels * self.channels // self.universe_size)
        return range(self.start, min(self.start + count, self.protocol.starts.stop))


def has_stream(data: Mapping[str, Any]) -> bool:
    """Tell whether a light's settings choose a stream."""
    return (data.get("stream") or NO_STREAM) != NO_STREAM


def read_stream(data: Mapping[str, Any]) -> StreamConfig | None:
    """Return the stream in a light's settings, if one is chosen."""
    if not has_stream(data):
        return None

    def count(field: str, name: str, valid: range, default: int) -> int:
        value = default if data.get(field) is None else data[field]
        with blame(field):
            return parse_count(value, name, valid[0], valid[-1])

    with blame("stream"):
        protocol = _parse_protocol(data["stream"])
    with blame("stream_sender"):
        sender = _parse_sender(data.get("stream_sender") or "")
    start = "first universe" if protocol.has_universes else "first pixel"
    return StreamConfig(
        protocol=protocol,
        sender=sender,
        port=count("stream_port", "port", PORTS, protocol.port),
        start=count("stream_start", start, protocol.starts, protocol.starts[0]),
        universe_size=count(
            "universe_size", "universe size", UNIVERSE_SIZES, DEFAULT_UNIVERSE_SIZE
        ),
        channels=4 if data.get("stream_rgbw") else 3,
        gamma=bool(data.get("stream_gamma")),
        by_wire=bool(data.get("stream_by_wire")),
    )


def clean_stream(data: Mapping[str, Any]) -> dict[str, Any]:
    """Check the stream in a light's settings, and return them all as they are stored."""
    if (stream := read_stream(data)) is None:
        return dict(data)
    tidied = {
        "stream_sender": str(stream.sender).removesuffix("/32"),
        "stream_port": stream.port,
        "stream_start": stream.start,
        "universe_size": stream.universe_size,
    }
    # What was left empty stays so, and follows a later change of protocol.
    return {**data, **{name: value for name, value in tidied.items() if data.get(name) is not None}}


def _parse_protocol(value: object) -> StreamProtocol:
    if (protocol := STREAM_PROTOCOLS.get(str(value))) is None:
        raise InputError("unknown_stream", "There is no protocol {value}", value=quoted(value))
    return protocol


def _parse_sender(value: object) -> IPv4Network:
    if not (text := tidy(value)):
        raise InputError("no_sender", "A stream needs the address of its sender")
    try:
        network = IPv4Network("127.0.0.1" if text.lower() == "localhost" else text, strict=False)
    except ValueError:
        raise InputError(
            "bad_sender", "The sender is not an IPv4 address or network", value=quoted(text)
        ) from None
    if network.is_multicast or network.is_reserved or network.is_unspecified:
        raise InputError("not_a_sender", "No computer has that address", value=quoted(text))
    return network
