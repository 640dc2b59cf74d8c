"""Opens ports with pyserial-asyncio, outside Home Assistant."""

import asyncio
import contextlib

import serial
import serial_asyncio

from .open_socket import open_socket
from .port import PortSettings, SetBaudrate


class _Transport(serial_asyncio.SerialTransport):  # type: ignore[misc]
    def _fatal_error(self, exc: Exception, message: str = "") -> None:
        # An unplugged bridge is no programming error, so it earns no traceback.
        self._abort(exc)

    def _close(self, exc: Exception | None = None) -> None:
        # The library waits for unsent data even after an error, when it can never leave.
        self._abort(exc)


def _open(settings: PortSettings, baudrate: int) -> serial.SerialBase:
    port = serial.serial_for_url(settings.device, baudrate, exclusive=True)
    if settings.release_lines:
        # RTS first: DTR low with RTS high resets an ESP. Some ports have no such lines.
        with contextlib.suppress(OSError):
            port.rts = False
            port.dtr = False
    return port


async def open_pyserial(
    settings: PortSettings, baudrate: int, protocol: asyncio.Protocol
) -> tuple[asyncio.Transport, SetBaudrate]:
    """Open a device or a socket:// URL."""
    if not settings.has_baudrate:
        return await open_socket(settings, protocol)
    port = await asyncio.to_thread(_open, settings, baudrate)
    transport = _Transport(asyncio.get_running_loop(), protocol, port)
    return transport, lambda rate: asyncio.to_thread(setattr, port, "baudrate", rate)
