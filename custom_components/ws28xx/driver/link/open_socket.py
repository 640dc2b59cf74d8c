"""Opens socket:// with asyncio, since the serial libraries hide how far a socket has backed up."""

import asyncio
from urllib.parse import urlsplit

from .port import PortSettings, SetBaudrate


async def _keep_baudrate(_rate: int) -> None:
    """Do nothing: the server owns the rate."""


async def open_socket(
    settings: PortSettings, protocol: asyncio.Protocol
) -> tuple[asyncio.Transport, SetBaudrate]:
    """Connect to a serial server."""
    url = urlsplit(settings.device)
    transport, _ = await asyncio.get_running_loop().create_connection(
        lambda: protocol, url.hostname or "", url.port or 0
    )
    return transport, _keep_baudrate
