"""The protocols that a stream can have."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Final

from . import artnet, ddp, e131, wled
from .packet import Packet


@dataclass(frozen=True, slots=True)
class StreamProtocol:
    """One protocol."""

    name: str
    port: int
    parse: Callable[[bytes], Packet | None]
    # Where a light can start: at one of these pixels, or universes.
    starts: range
    has_universes: bool = False
    group_of: Callable[[int], str] | None = None
    # The seconds of silence that end a frame which has no mark.
    pause: float = 0.05


STREAM_PROTOCOLS: Final = {
    # Nearly every sender of DDP marks its frames, so the first mark is worth a longer wait.
    "ddp": StreamProtocol("DDP", 4048, ddp.parse, range(10_000_001), pause=0.5),
    "e131": StreamProtocol("E1.31", 5568, e131.parse, e131.UNIVERSES, True, e131.group_of),
    "artnet": StreamProtocol("Art-Net", 6454, artnet.parse, artnet.UNIVERSES, True),
    "wled": StreamProtocol("WLED realtime", 21324, wled.parse, range(1 << 16)),
}
