"""The host's side of the native protocol. See docs/protocol.md."""

import asyncio
from binascii import crc32
from collections import deque
from collections.abc import Callable, Sequence
from math import inf
import re
import struct
from typing import Final

from ..bridge import wire
from ..chips import Timing
from ..errors import LinkError
from ..layout import Frame, Layout, Supply
from . import deltas, labels, runs
from .exchange import Batch, Exchange, Reply, Request
from .hello import Hello, parse_hello
from .port import PortSettings
from .prepared import Prepared
from .session import BridgeInfo, OutOfTouchError, Session, now

# Longer than a board's start-up, and than a bridge takes to leave a raised rate.
HANDSHAKE_SECONDS = 5.0
HELLO_INTERVAL = 0.25
CHECK_INTERVAL = 1.0
MISSES_ALLOWED = 3

RATES: Final = (2_000_000, 1_500_000, 921_600, 460_800, 230_400)
# Every second packet meets a full buffer and is sent again. See docs/rp2040.md.
_USB_BYTES_PER_SECOND: Final = 576_000
# USB is idle for this long in each frame: for Show's check and reply, and the host's next frame.
_USB_PAUSE: Final = 0.006
# What Deltas leave of the harder built-in effects.
_CODED_SHARE: Final = 0.55
_PROBE: Final = bytes(232) + wire.encode(wire.HELLO, 0)
_MICROPYTHON_PROMPT: Final = re.compile(rb">>> |\n\.\.\. ")
_RESTART_MICROPYTHON: Final = b"\x03\x04"
_LEAVE_RAW_REPL: Final = b"\x02"
_LINE_TEST: Final = bytes(range(0, 256, 2))
_SPEED_TEST: Final = bytes(1024)
# A raised rate is given up when this many of the last so many requests failed.
_FAILURES_ALLOWED, _RECENT_REQUESTS = 8, 32
_REFUSALS: Final = {
    wire.BAD_PIN: "pin not offered",
    wire.BAD_TIMING: "timing out of range",
    wire.TOO_LARGE: "too many pixels or outputs",
}


def usb_room(interval: float) -> float:
    """Return the bytes that USB carries for each frame without holding the next one up."""
    return max(interval - _USB_PAUSE, interval / 2) * _USB_BYTES_PER_SECOND


def frame_requests(
    layout: Layout, frame: Frame, draft: Frame | None, chunk: int, room: float = inf
) -> list[Request]:
    """Return the requests that show a frame, with payloads of at most `chunk` bytes.

    Deltas cost time, so they are used only for a frame that takes more than `room` bytes.
    """
    # Only bridges on a UART have small payloads, and there every byte costs time.
    plan = runs.plan(layout.outputs, frame, draft, thrifty=chunk < len(_SPEED_TEST))
    coded: list[bytes] = []
    if runs.size_of(plan) > room:
        plan, coded = deltas.shrink(layout.outputs, frame, draft, plan, chunk)
    check = 0
    for data in frame:
        check = crc32(data, check)
    requests = [(wire.PIXELS, body) for body in runs.pack(plan, chunk)]
    requests += [(wire.DELTAS, body) for body in coded]
    return [*requests, (wire.SHOW, struct.pack("<I", check))]


class NativeSession(Session):
    """Our own bridges, which acknowledge every frame."""

    title = "WS28xx"
    _exchange: Exchange
    _hello: Hello

    def __init__(self, settings: PortSettings) -> None:
        """Start with nothing known."""
        super().__init__(settings)
        # What the bridge's clock makes of each output's timing.
        self.real_timings: list[Timing] = []
        self._ceiling = (settings.baudrate or RATES[0]) if settings.has_baudrate else 0
        self._raised_rate = wire.BASE_BAUD
        self._draft: Frame | None = None
        self._prepared = Prepared()
        self._misses = 0
        self._recent_failures: deque[bool] = deque(maxlen=_RECENT_REQUESTS)
        self._checked = 0.0
        # From when the strips have their supply.
        self._powered_at = 0.0

    @property
    def opening_baudrate(self) -> int:
        """Return the rate that every bridge starts at."""
        return wire.BASE_BAUD

    async def identify(self) -> BridgeInfo:
        """Say hello until the bridge answers, at the base rate and the last raised one."""
        self._exchange = Exchange(self.port, self._send)
        deadline = now() + HANDSHAKE_SECONDS
        while now() < deadline:
            for rate in dict.fromkeys((wire.BASE_BAUD, self._raised_rate)):
                await self.port.set_baudrate(rate)
                if (payload := await self._say_hello()) is not None:
                    self._hello = parse_hello(payload)
                    self._exchange.window = self._hello.window
                    self._misses = 0
                    return self._hello.info
        raise self._no_answer()

    async def _say_hello(self) -> bytes | None:
        if not self.port.is_backed_up:
            self._send(_PROBE)
        deadline = now() + HELLO_INTERVAL
        heard = b""
        while data := await self.port.read(deadline):
            for reply in self._exchange.replies(data):
                if reply.kind == wire.HELLO | wire.REPLY:
                    return reply.payload
            heard = (heard + data)[-64:]
        if not self.port.is_backed_up:
            # The raw REPL is silent. Once it is left, the next try hears the prompt.
            at_prompt = _MICROPYTHON_PROMPT.search(heard)
            self._send(_RESTART_MICROPYTHON if at_prompt else _LEAVE_RAW_REPL)
        return None

    async def speed_up(self) -> None:
        """Try the rates from the top. One that fails is not tried again."""
        for rate in RATES:
            if self.port.baudrate > wire.BASE_BAUD:
                break
            if rate <= min(self._ceiling, self._hello.max_baud) and not await self._try_rate(rate):
                self._ceiling = rate - 1
                await self._lower_rate()
                # The bridge may have missed that, and then takes a moment to come back.
                await self.identify()
        self._raised_rate = self.port.baudrate
        if self._hello.chunk >= len(_SPEED_TEST):
            # Knowing the speed, the link notices a lost frame in good time from the start.
            await self._exchange.ask((wire.STATUS, _SPEED_TEST))

    async def _try_rate(self, rate: int) -> bool:
        await self._ask((wire.BAUD, struct.pack("<I", rate)))
        if not await self.port.set_baudrate(rate):
            return False
        # The first try may come before the bridge has changed over.
        await self._exchange.ask((wire.STATUS, b""))
        for _ in range(4):
            if await self._exchange.ask((wire.STATUS, _LINE_TEST)) is None:
                return False
        return True

    async def _lower_rate(self) -> None:
        self._raised_rate = wire.BASE_BAUD
        self._recent_failures.clear()
        if self.port.baudrate != wire.BASE_BAUD:
            await self._exchange.ask((wire.BAUD, struct.pack("<I", wire.BASE_BAUD)))
            await self.port.set_baudrate(wire.BASE_BAUD)

    async def _ask_once(self, batch: Batch) -> Reply | None:
        """Ask, and keep track of how the link is doing."""
        reply = await self._exchange.ask_batch(batch)
        self.next_check = now() + CHECK_INTERVAL
        self._misses = self._misses + 1 if reply is None else 0
        refusal = reply.payload[:1] if reply and reply.kind == wire.ERROR else None
        if refusal and refusal[0] in (wire.NOT_CONFIGURED, wire.SUPPLY_OFF):
            raise OutOfTouchError
        failed = reply is None or refusal is not None
        self.counters.errors += failed
        self._recent_failures.append(failed)
        if self._misses >= MISSES_ALLOWED:
            self._recent_failures.clear()
            raise OutOfTouchError
        if failed and self._raised_rate > wire.BASE_BAUD:
            await self._give_up_unreliable_rate()
        return reply

    async def _give_up_unreliable_rate(self) -> None:
        if sum(self._recent_failures) >= _FAILURES_ALLOWED:
            self._ceiling = self._raised_rate - 1
            await self._lower_rate()
            raise OutOfTouchError

    async def _ask(self, request: Request) -> Reply:
        """Ask until there is an answer."""
        while (reply := await self._ask_once(self._exchange.batch([request]))) is None:
            pass
        return reply

    async def configure(self, layout: Layout) -> None:
        """Set the outputs. The bridge itself blanks the ones that go."""
        if len(layout.outputs) > self._hello.info.outputs:
            raise _refused(bytes((wire.TOO_LARGE, 0, self._hello.info.outputs)))
        payload = struct.pack("<H", layout.blank_after)
        for output in layout.outputs:
            timing = output.timing
            times = (timing.t0h_ns, timing.t1h_ns, timing.period_ns, timing.reset_us)
            payload += struct.pack(
                wire.OUTPUT_FORMAT, output.pin, output.dark, *times, output.length
            )
        self._draft = None
        self._prepared.clear()
        self._exchange.busy_time = self.line_time()
        reply = await self._ask((wire.CONFIGURE, payload))
        if reply.kind == wire.ERROR or len(reply.payload) != wire.TIMING_SIZE * len(layout.outputs):
            raise _refused(reply.payload)
        self.real_timings = [
            Timing(*times) for times in struct.iter_unpack(wire.TIMING_FORMAT, reply.payload)
        ]
        if self._hello.flags & labels.FLAG_DESCRIBE:
            await self._ask((labels.DESCRIBE, labels.write_labels(layout.outputs)))
        self.layout = layout
        self._exchange.busy_time = self.line_time()
        if self._hello.info.can_switch:
            await self._switch(layout.supply)
        elif layout.supply.pin is None:
            self._powered_at = 0.0
        else:
            raise _cannot_switch(layout.supply, "its firmware is too old")

    async def _switch(self, supply: Supply) -> None:
        pin = wire.NO_PIN if supply.pin is None else supply.pin
        reply = await self._ask((wire.SUPPLY, bytes((pin, not supply.active_low, supply.on))))
        if reply.kind == wire.ERROR:
            raise _cannot_switch(supply, "the pin is not offered, or has a strip")
        if not supply.on:
            self._powered_at = inf
        elif reply.payload != b"\1" or self._powered_at == inf:
            self._powered_at = now() + supply.on_delay

    async def show(self, frame: Frame) -> bool:
        """Send what changed, or everything after a failure."""
        self.is_unconfirmed = False
        if now() < self._powered_at:
            # The frame is dropped. A check asks for the newest one when there is a supply.
            return await self.keep_alive()
        draft, self._draft = self._draft, None
        batch = self._prepared.take(draft, frame) or self._exchange.batch(self._code(frame, draft))
        if batch.is_quiet:
            self._send_quietly(frame, batch)
            return True
        reply = await self._ask_once(batch)
        if reply is None or reply.kind != wire.SHOW | wire.REPLY:
            return False
        self._draft = frame
        return True

    def _send_quietly(self, frame: Frame, batch: Batch) -> None:
        self._send(batch.data)
        self._draft, self.is_unconfirmed = frame, True

    def _code(self, frame: Frame, draft: Frame | None) -> list[Request]:
        hello = self._hello
        room = usb_room(self.interval) if hello.flags & wire.FLAG_DELTAS else inf
        return frame_requests(self.layout, frame, draft, hello.chunk, room)

    def prepare(self, frames: Sequence[Frame]) -> None:
        """Code them now, unless the bridge has yet to take a frame."""
        if self._draft is not None:
            self._prepared.fill(self._exchange, self._code, self._draft, frames, self.interval)

    def post(self, is_due: Callable[[Frame], bool]) -> Frame | None:
        """Send a quiet frame."""
        if (taken := self._prepared.take_quiet(self._draft, is_due)) is None:
            return None
        self._send_quietly(*taken)
        return taken[0]

    async def keep_alive(self) -> bool:
        """Ask for the status, which also holds off blanking."""
        self._checked = now()
        reply = await self._ask((wire.STATUS, b""))
        state = reply.payload[16:17]
        if state == bytes((wire.STATE_UNCONFIGURED,)):
            raise OutOfTouchError
        if now() < self._powered_at:
            self.next_check = min(self.next_check, self._powered_at)
            return True
        return state == bytes((wire.STATE_SHOWING,))

    def overhear(self, data: bytes) -> None:
        """Check soon: a bridge that speaks unasked has most likely restarted."""
        if self.is_unconfirmed and self._draft is not None:
            # Or it has refused a frame. The next is then sent whole, and answered.
            self._draft = None
            self.counters.errors += 1
        self.next_check = min(self.next_check, self._checked + HELLO_INTERVAL)

    async def enter_update(self) -> bool:
        """Send the bridge to its bootloader, and return whether it agreed."""
        reply = await self._exchange.ask((wire.UPDATE, wire.UPDATE_KEY))
        return reply is not None and reply.kind != wire.ERROR

    async def leave(self) -> None:
        """Return to the base rate, so that the next host need not wait for that."""
        if self.port.baudrate != wire.BASE_BAUD and not self.port.is_backed_up:
            # Let the frame that was cut short drain from the bridge's small buffer.
            await asyncio.sleep(min(self.line_time(), 0.5))
            await self._lower_rate()

    def line_time(self) -> float:
        """Return the seconds that the strips need between frames."""
        return self.layout.line_time(parallel=self._hello.info.parallel)

    def frame_time(self, layout: Layout) -> float:
        """Return the seconds that a frame of an effect takes when every pixel changes."""
        hello = self._hello
        size = sum(output.length for output in layout.outputs)
        size = size * (hello.chunk + wire.OVERHEAD) // (hello.chunk - wire.RUN_SIZE)
        if hello.max_baud:
            transfer = self.port.transfer_time(size)
        else:
            share = _CODED_SHARE if hello.flags & wire.FLAG_DELTAS else 1
            transfer = size * share / _USB_BYTES_PER_SECOND + _USB_PAUSE
        line = layout.line_time(parallel=hello.info.parallel)
        # Only a bridge whose window holds a frame receives while it sends.
        return max(transfer, line) if size <= hello.window else transfer + line


def _cannot_switch(supply: Supply, reason: str) -> LinkError:
    return LinkError(
        "cannot_switch",
        "The bridge cannot switch the supply on GPIO {pin}: {reason}",
        pin=supply.pin,
        reason=reason,
    )


def _refused(error: bytes) -> LinkError:
    code, _, index = error[:3].ljust(3, b"\0")
    return LinkError(
        "refused",
        "The bridge refused strip {number}: {reason}",
        number=index + 1,
        reason=_REFUSALS.get(code, f"error {code}"),
    )
