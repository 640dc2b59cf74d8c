"""Adalight, and what the other stock protocols share with it: one stream, never acknowledged."""

import asyncio
from typing import ClassVar, Final

from ..errors import LinkError
from ..layout import Frame, Layout
from .port import PortSettings, redact
from .session import BridgeInfo, OutOfTouchError, Session, now

# Resending is the only repair, and it keeps a receiver from timing out.
RESEND_INTERVAL = 0.9
# Opening the port resets most Arduino boards, and bytes sent now would reach the bootloader.
START_UP_SECONDS = 2.0
STALL_SECONDS = 2.0

MOST_PIXELS: Final = 65536
# On the data line, at the 800 kHz that these receivers default to.
BYTE_SECONDS: Final = 8 * 1.25e-6
# Allows for a slow clock and for USB's 1 ms frames, so that nothing piles up.
_PACE_MARGIN, _PACE_EXTRA = 1.02, 0.001
_LONGEST_FAREWELL: Final = 10.0


def header(magic: bytes, pixels: int) -> bytes:
    """Return the magic, the pixel count less one, and its check byte."""
    high, low = divmod(pixels - 1, 256)
    return magic + bytes((high, low, high ^ low ^ 0x55))


def stream_info(model: str, pixels: int, channels: int = 3, **known: str | None) -> BridgeInfo:
    """Describe a receiver of so many pixels."""
    return BridgeInfo(
        model=model,
        firmware=known.get("firmware"),
        unique_id=known.get("unique_id"),
        memory=pixels * channels,
        output_memory=pixels * channels,
        stream_channels=channels,
    )


class AdalightSession(Session):
    """Paces frames by the baud rate and the strip's own time."""

    title = "Adalight"
    default_baudrate: ClassVar[int] = 115200
    # How often to ask whether the receiver is still there.
    check_interval: ClassVar[float] = RESEND_INTERVAL
    # Some receivers lose or misread the first frame after a pause this long.
    pause: ClassVar[float] = float("inf")

    def __init__(self, settings: PortSettings) -> None:
        """Start with nothing sent."""
        super().__init__(settings)
        self._free_at = 0.0
        self._checked = 0.0
        self._last_sent = float("-inf")
        # Dark bytes for every pixel that may be lit.
        self._reach = b""

    @property
    def opening_baudrate(self) -> int:
        """Return the rate that the receiver was built for."""
        return self.settings.baudrate or self.default_baudrate

    async def identify(self) -> BridgeInfo:
        """Wait out a start-up. Silence is no error, since many receivers never speak."""
        greeted = await self.port.expect(rb"Ada", 0.0 if self._reach else START_UP_SECONDS)
        return stream_info("Adalight" if greeted else "Adalight (silent)", MOST_PIXELS)

    async def speed_up(self) -> None:
        """Keep the rate: it is built into the receiver."""

    async def configure(self, layout: Layout) -> None:
        """Note the layout. The next frame blanks the pixels beyond it."""
        self.layout = layout

    def packet(self, pixels: bytes) -> bytes:
        """Frame the stream."""
        return header(b"Ada", len(pixels) // 3) + pixels

    async def _is_listening(self) -> bool:
        return True

    async def show(self, frame: Frame) -> bool:
        """Send a whole frame, and wait until the receiver has written it to the strip."""
        await self._check()
        pixels = b"".join(frame)
        pixels += self._reach[len(pixels) :]
        self.next_check = now() + RESEND_INTERVAL
        if pixels:
            packet = self.packet(pixels)
            line_time = max(self.line_time(), len(pixels) * BYTE_SECONDS)
            for _ in range(2 if now() - self._last_sent >= self.pause else 1):
                self.next_check = now() + RESEND_INTERVAL
                await self._send_paced(packet, line_time)
            self._last_sent = now()
        self._reach = b"".join(bytes((out.dark,)) * out.length for out in self.layout.outputs)
        return True

    async def _check(self) -> None:
        if now() - self._checked >= self.check_interval:
            for _ in range(2):
                self.port.take()
                self._checked = now()
                if await self._is_listening():
                    return
                self.counters.errors += 1
            raise OutOfTouchError

    async def _send_paced(self, data: bytes, line_time: float = 0.0) -> None:
        transfer = self.port.transfer_time(len(data))
        self._free_at = now() + (transfer + line_time) * _PACE_MARGIN + _PACE_EXTRA
        self._send(data)
        await self._until_free()

    async def _until_free(self) -> None:
        while data := await self.port.read(self._free_at):
            self.overhear(data)
        stalled_at = now() + STALL_SECONDS
        while self.port.is_backed_up:
            if now() >= stalled_at:
                device = redact(self.settings.device)
                raise LinkError("port_stalled", "{device} has stopped taking data", device=device)
            await asyncio.sleep(0.01)

    async def keep_alive(self) -> bool:
        """Ask for the frame again: resending is the only repair there is."""
        return False

    def overhear(self, data: bytes) -> None:
        """Ignore the greetings."""

    async def leave(self) -> None:
        """Let the last frame finish: a receiver would take later bytes for its end."""
        await asyncio.sleep(min(self._free_at - now(), _LONGEST_FAREWELL))
        await self._until_free()

    def _write_time(self, layout: Layout) -> float:
        return layout.line_time(parallel=False)

    def line_time(self) -> float:
        """Return the seconds for which the receiver writes its strip."""
        return self._write_time(self.layout)

    def frame_time(self, layout: Layout) -> float:
        """Return the seconds that a frame takes: these receivers are deaf while they write."""
        size = 6 + sum(output.length for output in layout.outputs)
        seconds = self.port.transfer_time(size) + self._write_time(layout)
        return seconds * _PACE_MARGIN + _PACE_EXTRA
