"""Opens ports with serialx, as Home Assistant requires."""

import asyncio
from typing import Any

import serialx
from serialx.platforms.serial_rfc2217 import RFC2217SerialTransport

from .open_errors import bad_baudrate
from .open_socket import open_socket
from .port import PortSettings, SetBaudrate


class _Rfc2217Transport(RFC2217SerialTransport):
    async def _connect(self, **settings: Any) -> None:
        await super()._connect(**settings)
        if settings["rts_on_open"] is serialx.PinState.LOW:
            # The library leaves the lines alone. RTS first: DTR low with RTS high resets an ESP.
            await self.set_modem_pins(rts=False)
            await self.set_modem_pins(dtr=False)

    async def _send_and_wait(self, cmd: Any) -> Any:
        # A server refuses a rate by answering with another, which the library does not look at.
        answer = await super()._send_and_wait(cmd)
        if getattr(answer, "baudrate", None) != getattr(cmd, "baudrate", None):
            raise bad_baudrate(cmd.baudrate)
        return answer


async def open_serialx(
    settings: PortSettings, baudrate: int, protocol: asyncio.Protocol
) -> tuple[asyncio.Transport, SetBaudrate]:
    """Open a device or a URL."""
    if not settings.has_baudrate:
        return await open_socket(settings, protocol)
    lines = serialx.PinState.LOW if settings.release_lines else serialx.PinState.HIGH
    transport, _ = await serialx.create_serial_connection(
        asyncio.get_running_loop(),
        lambda: protocol,
        settings.device,
        baudrate,
        transport_cls=_Rfc2217Transport if settings.device.startswith("rfc2217://") else None,
        dtr_on_open=lines,
        rts_on_open=lines,
    )
    return transport, lambda rate: transport.reconfigure_port(baudrate=rate)
