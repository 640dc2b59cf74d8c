"""WLED over serial: Adalight frames, with commands between them."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import cycle
import json
from typing import Final

from ..errors import LinkError
from ..layout import Frame, Layout
from .adalight import BYTE_SECONDS, MOST_PIXELS, AdalightSession, stream_info
from .port import PortSettings
from .session import BridgeInfo, OutOfTouchError, now, printable

HANDSHAKE_SECONDS = 9.0
REPLY_SECONDS = 0.2
INFO_SECONDS = 2.0
# Between checks that nobody has switched it on. Each holds the frames up for a moment.
STATUS_SECONDS = 10.0

# The commands B0 to B7 choose these, in order.
RATES: Final = (115200, 230400, 460800, 500000, 576000, 921600, 1000000, 1500000)
# Faster rates only on request: at one that the adapter garbles, WLED is out of reach.
_USUAL_CEILING: Final = 921600
_FALLBACKS: Final = (460800, 230400)
_SHORTEST_FILLER: Final = 1024
# Only a picture at rest is sent a second time.
_AT_REST: Final = 2
_FULL_BRIGHTNESS, _BOOT_BRIGHTNESS = 255, 128


def _rate_command(rate: int) -> bytes:
    return bytes((0xB0 + RATES.index(rate),))


def _switch_off_command(brightness: int, *, replies: bool = False) -> bytes:
    """Switch off at once, with a brightness for next time, and keep that from synced WLEDs."""
    reply = b',"v":true' * replies
    return b'{"bri":%d,"on":false,"live":false,"tt":0,"udpn":{"nn":true}%s}\n' % (brightness, reply)


@dataclass(frozen=True, slots=True)
class _Status:
    info: BridgeInfo
    # The bytes that WLED writes to its strip for every frame, however short that is.
    strip_bytes: int
    is_on: bool
    is_live: bool
    brightness: int

    @property
    def is_before_16(self) -> bool:
        """Tell whether any JSON command, even a question, darkens a WLED that is switched off."""
        return (self.info.firmware or "").startswith("0.")

    @property
    def is_taken_over(self) -> bool:
        return self.is_live and not self.is_on and self.brightness == _FULL_BRIGHTNESS


def _read_status(line: bytes) -> _Status | None:
    try:
        reply = json.loads(line)
        state, info = reply["state"], reply["info"]
        pixels = max(1, min(int(info["leds"]["count"]), MOST_PIXELS))
        return _Status(
            stream_info(
                "WLED",
                pixels,
                firmware=printable(str(info["ver"])),
                unique_id=printable(str(info["mac"])).lower() or None,
            ),
            strip_bytes=pixels * (4 if info["leds"].get("rgbw") else 3),
            is_on=bool(state["on"]),
            is_live=bool(info["live"]),
            brightness=max(1, min(int(state["bri"]), _FULL_BRIGHTNESS)),
        )
    except (ValueError, TypeError, LookupError, OverflowError, RecursionError):
        return None


class WledSession(AdalightSession):
    """Finds WLED at whatever rate it is at, and keeps it in live mode."""

    title = "WLED"
    # Should something else end live mode, the frame that begins it again is lost.
    pause = 2.0

    def __init__(self, settings: PortSettings) -> None:
        """Start at the rate that WLED boots at."""
        super().__init__(settings)
        self._ceiling = (settings.baudrate or _USUAL_CEILING) if settings.has_baudrate else 0
        self._rate = self.opening_baudrate
        self._failed_rate: int | None = None
        self._restarted = False
        self._dark_frames = 0
        self._lost_touch = False
        self._status: _Status | None = None
        self._own_brightness = _BOOT_BRIGHTNESS
        self._status_due = 0.0
        self._has_taken_over = False

    @property
    def opening_baudrate(self) -> int:
        """Return the rate that WLED boots at, or the one that a TCP server is set to."""
        return RATES[0] if self.settings.has_baudrate else super().opening_baudrate

    def _search_order(self) -> Iterator[int]:
        """Try the likely rates most often. Stray pixel bytes may have chosen any other."""
        likely = list(dict.fromkeys((self._rate, self.opening_baudrate)))
        others = [rate for rate in reversed(RATES) if rate not in likely]
        for other in cycle(others):
            yield from likely
            if self.settings.has_baudrate:
                yield other

    async def _is_listening(self) -> bool:
        self._send(b"v")
        return await self.port.expect(rb"WLED \d+\r\n", REPLY_SECONDS) is not None

    async def _ask_status(self, command: bytes = b'{"v":true}\n') -> _Status | None:
        self._send(command)
        line = await self.port.expect(rb"(?m)^[^{\n]*(\{.*)\n", INFO_SECONDS)
        return _read_status(line[1]) if line else None

    async def identify(self) -> BridgeInfo:
        """Find the rate, then ask for the address, the version and the length."""
        deadline = now() + HANDSHAKE_SECONDS
        filler = b""
        for rate in self._search_order():
            if now() >= deadline:
                break
            if not await self.port.set_baudrate(rate):
                continue
            # WLED waits for ever inside a frame. Zeros end it, and are no command.
            await self._send_paced(filler)
            filler = bytes(max(len(self._reach), _SHORTEST_FILLER))
            if await self._is_listening() and (status := await self._ask_status()):
                self._found(status, rate)
                return status.info
        if self._failed_rate:
            raise LinkError(
                "baudrate_lost",
                "WLED has not answered since it went to {rate} baud; restart it",
                rate=self._failed_rate,
            )
        raise self._no_answer()

    def _found(self, status: _Status, rate: int) -> None:
        if self._lost_touch and status.is_live:
            # It has not restarted, so it lost sync, and at the same rate it would again.
            slower = next((one for one in _FALLBACKS if one < self._rate), self._rate)
            self._ceiling = min(self._ceiling, slower)
        if status.is_on or status.brightness != _FULL_BRIGHTNESS:
            self._own_brightness = status.brightness
        self._status, self._rate, self._failed_rate = status, rate, None
        self._restarted = self._lost_touch = self._has_taken_over = False

    async def speed_up(self) -> None:
        """Go to the fastest rate that works."""
        fastest = max((rate for rate in RATES if rate <= self._ceiling), default=0)
        for rate in (fastest, *_FALLBACKS, RATES[0]):
            if rate == self._rate <= self._ceiling:
                break
            if 0 < rate <= self._ceiling:
                if await self._try_rate(rate):
                    break
                self._ceiling = max(rate - 1, RATES[0])
        self._checked, self._last_sent, self._restarted = now(), float("-inf"), False

    async def _try_rate(self, rate: int) -> bool:
        # Ask the adapter first, since WLED never falls back by itself.
        if not await self.port.set_baudrate(rate):
            return False
        await self.port.set_baudrate(self._rate)
        self._send(_rate_command(rate))
        await self.port.expect(rb"Baud is now \d+\r\n", REPLY_SECONDS)
        await self.port.set_baudrate(rate)
        if sum([await self._is_listening() for _ in range(4)]) >= 3:
            self._rate = rate
            return True
        self._ceiling, self._failed_rate = max(rate - 1, RATES[0]), rate
        # A poor line still lets some bytes through.
        await self._send_paced(_rate_command(self._rate) * 16, REPLY_SECONDS)
        await self.identify()
        return False

    def overhear(self, data: bytes) -> None:
        """Check before the next frame: WLED speaks unasked only when it boots or loses sync."""
        self._restarted = self._restarted or b"Ada" in data
        self._checked = 0.0
        self.next_check = min(self.next_check, self._last_sent + REPLY_SECONDS)

    async def show(self, frame: Frame) -> bool:
        """Send a frame, unless WLED has restarted and needs its settings again."""
        if self._restarted:
            raise OutOfTouchError
        self._dark_frames = 0 if any(data.strip(b"\0") for data in frame) else self._dark_frames + 1
        if frame and not self._has_taken_over:
            await self._take_over(afresh=not (self._status and self._status.is_taken_over))
        elif frame and (self._dark_frames == _AT_REST or await self._has_slipped()):
            # Its own button, pressed twice, leaves the strip dark with nothing in the status.
            await self._take_over(afresh=True)
        try:
            return await super().show(frame)
        except OutOfTouchError:
            self._lost_touch = True
            raise

    @property
    def _is_before_16(self) -> bool:
        return self._status is not None and self._status.is_before_16

    async def _has_slipped(self, *, ask_now: bool = False) -> bool:
        """Tell, now and then, whether something else has switched WLED on."""
        if self._is_before_16 or not (ask_now or now() >= self._status_due):
            return False
        self._status_due = now() + STATUS_SECONDS
        status = await self._ask_status()
        return status is not None and not status.is_taken_over

    async def _take_over(self, *, afresh: bool) -> None:
        """Leave WLED switched off, in a live mode that has no timeout where it can have one.

        Frames then show at the brightness that it last had, and the last one stays if the host
        dies. Should live mode end all the same, the strip goes dark: switched on, WLED would
        resume its own effect at full brightness, past every limit that is set here.
        """
        if self._is_before_16:
            # The frames themselves begin live mode.
            status = await self._ask_status(_switch_off_command(_FULL_BRIGHTNESS, replies=True))
            is_done = status is not None and not status.is_on
            await self._send_paced(b"", self.line_time())
            self._last_sent = float("-inf")
        else:
            if afresh:
                await self._send_paced(_switch_off_command(_FULL_BRIGHTNESS), self.line_time())
            status = await self._ask_status(b'{"live":true,"v":true}\n')
            is_done = status is not None and status.is_taken_over
        if not is_done:
            self.counters.errors += 1
            raise OutOfTouchError
        self._has_taken_over, self._status_due = True, now() + STATUS_SECONDS

    def _write_time(self, layout: Layout) -> float:
        if self._status is None:
            return super()._write_time(layout)
        size = self._status.strip_bytes
        times = (output.timing.line_time(size) for output in layout.outputs)
        return max(size * BYTE_SECONDS, super()._write_time(layout), *times)

    async def leave(self) -> None:
        """Give back the usual rate, and the strip too unless it can safely keep its last frame."""
        await super().leave()
        if self._has_taken_over and (
            self._dark_frames or self._is_before_16 or await self._has_slipped(ask_now=True)
        ):
            await self._send_paced(_switch_off_command(self._own_brightness), self.line_time())
        if self.port.baudrate != self.opening_baudrate:
            self._send(_rate_command(self.opening_baudrate))
            await self.port.expect(rb"Baud is now", REPLY_SECONDS)
