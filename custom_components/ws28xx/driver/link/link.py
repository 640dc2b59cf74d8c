"""The one task that keeps a bridge showing the newest frame."""

import asyncio
from collections.abc import AsyncIterator, Callable
import contextlib
import logging
from typing import Protocol

from ..errors import LinkError
from ..layout import Frame, Layout
from .port import Opener
from .session import BridgeInfo, OutOfTouchError, Session, now

RETRY_SECONDS = 0.5
# For a bridge that answers but will not do: opening its port may reset it every time.
SLOW_RETRY_SECONDS = 5.0
# A bridge that is back this soon after a restart never counts as away.
GRACE_SECONDS = 1.5

_SLOW_TO_MEND = ("wrong_bridge", "incompatible", "refused", "cannot_switch")
_LOGGER = logging.getLogger(__name__)


async def _wait_for(event: asyncio.Event, seconds: float) -> None:
    with contextlib.suppress(TimeoutError):
        async with asyncio.timeout(seconds):
            await event.wait()


def _set_all(events: list[asyncio.Event]) -> None:
    for event in events:
        event.set()


class FrameSource(Protocol):
    """Where frames come from."""

    layout: Layout
    max_fps: float

    def fit(self, info: BridgeInfo) -> None:
        """Adapt to the bridge that has just answered."""

    def render(self) -> tuple[Frame, float]:
        """Return the frame for now, and the seconds for which it will do."""


class Link:
    """Connects, configures, sends and, whatever goes wrong, starts again."""

    def __init__(
        self,
        opener: Opener,
        session: Session,
        source: FrameSource,
        expected_id: str | None = None,
    ) -> None:
        """Send frames only to the bridge with the expected id, if one is given."""
        # Called when `connected`, the kind of `error` or a connected bridge's `info` changes.
        self.on_change: Callable[[], None] = lambda: None
        # Whether a bridge that has answered is the one to send frames to.
        self.is_expected: Callable[[BridgeInfo], bool] = lambda info: (
            expected_id in (None, info.unique_id)
        )
        self.session = session
        self.connected = False
        self.error: LinkError | None = None
        self.info: BridgeInfo | None = None
        # The last bridge that answered in place of the expected one.
        self.stranger: BridgeInfo | None = None
        self.stranger_id: str | None = None
        self._opener = opener
        self._source = source
        self._has_outcome = asyncio.Event()
        self._changed = False
        self._flushes: list[asyncio.Event] = []
        self._retry_now = asyncio.Event()
        self._grace: asyncio.TimerHandle | None = None

    def wake(self) -> None:
        """Render as soon as the link can take a frame."""
        self._changed = True
        if self.connected:
            self.session.port.interrupt()

    async def flush(self, seconds: float) -> None:
        """Wait, for a time, until a bridge that is connected shows what the source has now."""
        if self.connected:
            self._flushes.append(flushed := asyncio.Event())
            self.wake()
            try:
                await _wait_for(flushed, seconds)
            finally:
                self._flushes.remove(flushed)

    def retry_now(self) -> None:
        """Skip the wait before the next try to connect."""
        self._retry_now.set()

    async def first_outcome(self, seconds: float) -> None:
        """Wait, for a time, until the first frame has been shown or the first try has failed."""
        await _wait_for(self._has_outcome, seconds)

    @contextlib.asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        """Work in the background for the length of a block."""
        task = asyncio.create_task(self.run())
        try:
            yield
        finally:
            task.cancel()
            await asyncio.wait([task])

    async def run(self) -> None:
        """Work until cancelled."""
        while True:
            try:
                async with self.session.opened(self._opener):
                    await self._use_port()
            except LinkError as error:
                self._report(error)
            except Exception as error:
                if self.error is None or self.error.key != "unknown":
                    _LOGGER.exception("Unexpected error on the link")
                self._report(LinkError("unknown", "Unexpected {name}", name=type(error).__name__))
            slow = self.error is not None and self.error.key in _SLOW_TO_MEND
            self._retry_now.clear()
            await _wait_for(self._retry_now, SLOW_RETRY_SECONDS if slow else RETRY_SECONDS)

    def _report(self, error: LinkError | None) -> None:
        if self._grace is not None:
            self._grace.cancel()
            self._grace = None
        before = (self.connected, self.error and self.error.key)
        self.connected, self.error = error is None, error
        if before != (self.connected, error and error.key):
            self.on_change()
        self._has_outcome.set()
        if error is not None:
            _set_all(self._flushes)

    async def _use_port(self) -> None:
        try:
            while True:
                try:
                    await self._shake_hands()
                    await self._stream()
                except OutOfTouchError:
                    if self.connected and self._grace is None:
                        silent = LinkError("silent", "The bridge has stopped answering")
                        loop = asyncio.get_running_loop()
                        self._grace = loop.call_later(GRACE_SECONDS, self._report, silent)
                    # Keeps a bridge that fails every time from spinning the loop.
                    await asyncio.sleep(0.02)
        except asyncio.CancelledError:
            if self.connected:
                with contextlib.suppress(LinkError, OutOfTouchError):
                    await self.session.leave()
            raise
        finally:
            if self._grace is not None:
                self._grace.cancel()

    async def _shake_hands(self) -> None:
        info = await self.session.identify()
        if not self.is_expected(info):
            self.stranger, self.stranger_id = info, info.unique_id
            raise LinkError("wrong_bridge", "Another bridge is on this port")
        await self.session.speed_up()
        self.session.counters.connections += 1
        before, self.info = self.info, info
        self._source.fit(info)
        if self.connected and info != before:
            self.on_change()

    async def _stream(self) -> None:
        session, source, port = self.session, self._source, self.session.port
        layout: Layout | None = None
        shown: Frame | None = None
        # When the picture may next differ, and when the pace allows another frame.
        due = allowed = line_time = 0.0
        while True:
            if source.layout != layout:
                layout, shown = source.layout, None
                await session.configure(layout)
                line_time = session.line_time()
                continue
            if data := port.take():
                session.overhear(data)
            if self._changed or shown is None:
                due = allowed
            if (started := now()) >= due:
                self._changed, flushes = False, list(self._flushes)
                frame, lasts = source.render()
                interval = session.interval = max(1 / source.max_fps, line_time)
                # Timers fire a little late. Counting from the plan keeps the rate exact.
                slot = due if started - due < interval / 2 else started
                due = max(slot + interval, started + lasts)
                if frame != shown:
                    allowed = slot + interval
                    shown = frame if await self._show(frame) else None
                _set_all(flushes if shown is not None else [])
            elif shown is None:
                await port.wait(due)
            elif started >= session.next_check:
                shown = shown if await session.keep_alive() else None
            else:
                await port.wait(min(due, session.next_check))

    async def _show(self, frame: Frame) -> bool:
        if not await self.session.show(frame):
            return False
        self.session.counters.frames += 1
        if not self.connected or self._grace is not None:
            self._report(None)
        return True
