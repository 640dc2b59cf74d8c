"""An open serial port, on any asyncio transport."""

import asyncio
from collections.abc import Awaitable, Callable
import contextlib
from dataclasses import dataclass
import os
import re
import sys
from typing import Final
from urllib.parse import urlsplit

from ..errors import InputError, LinkError
from ..parsing import tidy
from .open_errors import bad_baudrate, explain

if sys.platform != "win32":
    import fcntl
    import termios

LONGEST_DEVICE: Final = 1024
OPEN_SECONDS = 5.0
CLOSE_SECONDS: Final = 2.0
# No bridge has this much to say in a second. Past it, reading rests.
INPUT_LIMIT: Final = 65536
# More than this much of the line's time, unacknowledged in a socket, is a backlog.
_SOCKET_BACKLOG_SECONDS: Final = 0.25
_HOST_WITHOUT_SCHEME: Final = re.compile(r"([\w.-]+|\[[\da-fA-F:]+\]):\d+")


def redact(device: str) -> str:
    """Remove a path's serial number, and a URL's user, password and options."""
    if "://" not in device:
        return re.sub(r"(/by-id/.*_)[^_]+(-if\d+)", r"\1…\2", device)
    address, *rest = re.split(r"[?#]", device, maxsplit=1)
    # With an @ after a ?, there is no telling which part is the secret.
    return re.sub(r"://.*" if "@" in "".join(rest) else r"://.*@", "://", address)


def _has_host_and_port(url: str) -> bool:
    try:
        parts = urlsplit(url)
        return bool(parts.hostname and parts.hostname.encode("idna") and parts.port)
    except ValueError:
        return False


def parse_device(value: object) -> str:
    """Return a path or a URL without what pasting brings along."""
    device = tidy(value).strip("'\"")
    if not 0 < len(device) <= LONGEST_DEVICE or not device.isprintable():
        raise InputError(
            "bad_device",
            "A port is a path or a URL of at most {most} characters",
            most=LONGEST_DEVICE,
        )
    if _HOST_WITHOUT_SCHEME.fullmatch(device):
        raise InputError("no_scheme", "For a serial server, use socket://{device}", device=device)
    if device.startswith(("socket://", "tcp://", "rfc2217://")) and not _has_host_and_port(device):
        raise InputError(
            "bad_address", "An address needs a host and a port, as in socket://192.168.1.5:3333"
        )
    return device


@dataclass(frozen=True, slots=True)
class PortSettings:
    """Where a bridge is."""

    device: str
    # The rate for protocols that have one, and the ceiling for those that negotiate.
    baudrate: int | None = None
    # By default DTR and RTS are both high: a Pico needs DTR, and an ESP resets if they differ.
    release_lines: bool = False

    @property
    def has_baudrate(self) -> bool:
        """Tell whether the rate can be set from here. Over plain TCP the server owns it."""
        return not self.device.startswith(("socket://", "tcp://"))


# Work that is done at a deadline without waking a task. Returns the next deadline, or None.
Chore = Callable[[], float | None]
SetBaudrate = Callable[[int], Awaitable[None]]
# Opens the port at a rate for a protocol. Returns the transport and a way to change the rate.
Opener = Callable[
    [PortSettings, int, asyncio.Protocol], Awaitable[tuple[asyncio.Transport, SetBaudrate]]
]


def unacknowledged(transport: asyncio.BaseTransport) -> int:
    """Return the bytes that wait in a socket. Only Linux tells.

    The kernel holds megabytes, which are minutes of frames, before a transport backs up.
    """
    if sys.platform == "linux" and (socket := transport.get_extra_info("socket")):
        return int.from_bytes(fcntl.ioctl(socket, termios.TIOCOUTQ, bytes(4)), sys.byteorder)
    return 0


class Port(asyncio.Protocol):
    """Collects what arrives, and lets one task wait for it."""

    _transport: asyncio.Transport
    _set_baudrate: SetBaudrate
    _timer: asyncio.TimerHandle

    def __init__(self, settings: PortSettings, baudrate: int) -> None:
        """Use `Port.open` instead."""
        self.settings = settings
        self.baudrate = baudrate
        self._loop = asyncio.get_running_loop()
        self._input = bytearray()
        self._waiter: asyncio.Future[None] | None = None
        self._closed = asyncio.Event()
        self._budget = 0
        self._budget_ends = 0.0
        self._resume: asyncio.TimerHandle | None = None

    @classmethod
    async def open(cls, opener: Opener, settings: PortSettings, baudrate: int) -> "Port":
        """Open the port, or raise a LinkError that says why not."""
        port = cls(settings, baudrate)
        try:
            # After the first limit the library closes what it has opened, which can hang too.
            async with asyncio.timeout(OPEN_SECONDS + CLOSE_SECONDS), asyncio.timeout(OPEN_SECONDS):
                port._transport, port._set_baudrate = await opener(settings, baudrate, port)
        except Exception as error:  # noqa: BLE001 - each backend raises types of its own
            raise explain(error, settings.device, redact(settings.device), baudrate) from None
        if not port._took_baudrate():
            await port.close()
            raise bad_baudrate(baudrate)
        return port

    def data_received(self, data: bytes) -> None:
        """Keep the newest input, and rest when flooded."""
        self._input += data
        del self._input[:-INPUT_LIMIT]
        if (now := self._loop.time()) >= self._budget_ends:
            self._budget, self._budget_ends = INPUT_LIMIT, now + 1
        self._budget -= len(data)
        if self._budget < 0 and self._resume is None and hasattr(self, "_transport"):
            # An ESPHome proxy cannot pause.
            with contextlib.suppress(NotImplementedError):
                self._transport.pause_reading()
                self._resume = self._loop.call_at(self._budget_ends, self._resume_reading)
        self.interrupt()

    def _resume_reading(self) -> None:
        self._resume = None
        if not self._transport.is_closing():
            self._transport.resume_reading()

    def connection_lost(self, exc: Exception | None) -> None:
        """Make the waiting task fail."""
        self._closed.set()
        self.interrupt()

    def interrupt(self) -> None:
        """End the current `wait` early."""
        if self._waiter is not None and not self._waiter.done():
            self._waiter.set_result(None)

    def _lost(self) -> LinkError:
        return LinkError("port_lost", "{device} went away", device=redact(self.settings.device))

    async def wait(self, deadline: float, chore: Chore | None = None) -> None:
        """Sleep until there is input, an interrupt, or a deadline (in loop time) with no next."""
        if not self._input and not self._closed.is_set():
            waiter = self._waiter = self._loop.create_future()
            self._timer = self._loop.call_at(deadline, self._at_deadline, waiter, chore)
            try:
                await waiter
            finally:
                self._timer.cancel()
        if self._closed.is_set():
            raise self._lost()

    def _at_deadline(self, waiter: asyncio.Future[None], chore: Chore | None) -> None:
        if waiter.done():
            return
        try:
            deadline = chore() if chore else None
        except Exception as error:  # noqa: BLE001 - it is passed on to the task
            waiter.set_exception(error)
            return
        if deadline is None:
            self.interrupt()
        else:
            self._timer = self._loop.call_at(deadline, self._at_deadline, waiter, chore)

    def take(self) -> bytes:
        """Return what has arrived since the last call."""
        data = bytes(self._input)
        self._input.clear()
        return data

    async def read(self, deadline: float) -> bytes:
        """Return some input, or nothing once the deadline has passed."""
        while self._loop.time() < deadline:
            await self.wait(deadline)
            if self._input:
                return self.take()
        return b""

    async def expect(self, pattern: bytes, seconds: float) -> re.Match[bytes] | None:
        """Read until the input matches a regular expression, or the time is up."""
        deadline = self._loop.time() + seconds
        heard = b""
        while data := await self.read(deadline):
            heard = (heard + data)[-INPUT_LIMIT:]
            if match := re.search(pattern, heard):
                return match
        return None

    @property
    def is_backed_up(self) -> bool:
        """Tell whether some of what was written has not left, though it should have."""
        return not self._transport.is_closing() and (
            self._transport.get_write_buffer_size() > 0
            or self.transfer_time(unacknowledged(self._transport)) > _SOCKET_BACKLOG_SECONDS
        )

    def write(self, data: bytes) -> None:
        """Send without blocking."""
        if self._transport.is_closing():
            raise self._lost()
        if not data:
            # pyserial-asyncio fails an assertion on this.
            return
        try:
            self._transport.write(data)
        except OSError:
            raise self._lost() from None

    def transfer_time(self, size: int) -> float:
        """Return the seconds that `size` bytes take, with their start and stop bits."""
        return size * 10 / self.baudrate

    def _descriptor(self) -> int | None:
        if "://" in self.settings.device:
            return None
        serial = self._transport.get_extra_info("serial")
        return None if serial is None else int(serial.fileno())

    @property
    def node(self) -> str | None:
        """Return the device that is open, wherever the link to it has come to lead since."""
        if sys.platform != "win32" and not self._transport.is_closing():
            with contextlib.suppress(OSError):
                if (descriptor := self._descriptor()) is not None:
                    return os.ttyname(descriptor)
        return None

    def _took_baudrate(self) -> bool:
        # A driver that cannot do a rate picks another without an error, but it does report it.
        if sys.platform != "win32" and hasattr(termios, name := f"B{self.baudrate}"):
            with contextlib.suppress(termios.error):
                if (descriptor := self._descriptor()) is not None:
                    return bool(termios.tcgetattr(descriptor)[5] == getattr(termios, name))
        return True

    async def set_baudrate(self, rate: int) -> bool:
        """Change the rate. If the adapter cannot do it, keep the old one and return False."""
        before = self.baudrate
        if rate == before:
            return True
        for attempt in (rate, before):
            if self._transport.is_closing():
                break
            self.baudrate = attempt
            try:
                # A serial server has to answer, and may be frozen.
                async with asyncio.timeout(CLOSE_SECONDS):
                    await self._set_baudrate(attempt)
            except TimeoutError:
                break
            except Exception:  # noqa: BLE001 - each backend raises types of its own
                continue
            if self._took_baudrate():
                return attempt == rate
        raise self._lost()

    async def close(self) -> None:
        """Release the port, even if it has stopped taking data."""
        if self._resume is not None:
            self._resume.cancel()
        if sys.platform != "win32" and self.is_backed_up:
            # Otherwise the system waits half a minute for the data to leave.
            with contextlib.suppress(termios.error):
                if (descriptor := self._descriptor()) is not None:
                    termios.tcflush(descriptor, termios.TCOFLUSH)
        if not self._transport.is_closing():
            self._transport.abort()
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(CLOSE_SECONDS):
                await self._closed.wait()
