"""What a datagram says, in the same terms for every protocol."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Final

# E1.31's time for a lost source, which WLED uses for DDP and Art-Net too.
SILENCE_SECONDS: Final = 2.5
UNIVERSE_CHANNELS: Final = 512

# Channel values, after the offset in bytes of the first.
Run = tuple[int, bytes]


@dataclass(slots=True)
class Packet:
    """A parser returns one, or None for rubbish. One with no fields set is valid and idle."""

    runs: Sequence[Run] = ()
    # Channels a pixel, where the sender says.
    channels: int | None = None
    # Offsets count from the start of this universe, or else from the start of the stream.
    universe: int | None = None
    # The sender marks the end of each frame, and this is such a mark.
    is_sync: bool = False
    # The packet is a frame by itself.
    is_whole: bool = False
    # How long the pixels hold. 0 ends the stream.
    timeout: float = SILENCE_SECONDS
    # The rest is E1.31's alone.
    source: bytes = b""
    priority: int = 0
    sequence: int | None = None
    sync_universe: int = 0
