"""A stream for the demo: a level meter that follows a made-up beat, sent as DDP on loopback."""

import asyncio
import itertools
import socket
import struct
from typing import Any

_HOME = "127.0.0.1"
_FPS, _FRAMES_PER_BEAT = 30, 15
_BEATS = (1.0, 0.5, 0.8, 0.6)
# Version 1 with the push flag, no sequence, 8-bit RGB, to the display, from offset 0.
_HEADER = struct.pack(">BBBBI", 0x41, 0, 0x0B, 1, 0)


def stream_section() -> dict[str, Any]:
    """Return a form's Stream section, on a port that is free."""
    with socket.socket(type=socket.SOCK_DGRAM) as probe:
        probe.bind((_HOME, 0))
        return {"stream": "ddp", "stream_sender": _HOME, "stream_port": probe.getsockname()[1]}


async def send_meter(section: dict[str, Any], pixels: int) -> None:
    """Send to a light of at most 480 pixels, until cancelled."""
    # No numpy: the demo starts before Home Assistant has installed it.
    places = [pixel / pixels for pixel in range(pixels)]
    colors = b"".join(bytes((int(255 * at), int(255 * (1 - at) ** 2), 0)) for at in places)
    with socket.socket(type=socket.SOCK_DGRAM) as udp:
        for frame in itertools.count():
            beat, age = divmod(frame, _FRAMES_PER_BEAT)
            level = _BEATS[beat % len(_BEATS)] * 0.92**age
            data = colors[: 3 * round(level * pixels)].ljust(len(colors), b"\0")
            packet = _HEADER + struct.pack(">H", len(data)) + data
            udp.sendto(packet, (_HOME, section["stream_port"]))
            await asyncio.sleep(1 / _FPS)
