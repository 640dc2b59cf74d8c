"""The one task that keeps a bridge showing the newest frame."""

import asyncio
from collections.abc import AsyncIterator, Callable
import contextlib
from dataclasses import dataclass
from functools import partial
import logging
from typing import Protocol, runtime_checkable

from ..errors import LinkError
from ..layout import Frame, Layout
from .port import Chore, Opener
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


@runtime_checkable
class Foresight(Protocol):
    """A source that can make frames before their time."""

    def render_ahead(self, prepare: Callable[[list[Frame]], None]) -> None:
        """Make the next few frames and pass them on, if that can and should be done now."""

    def take_ready(self, frame: Frame) -> bool:
        """Do as `render` does if that would give this one of them, and tell whether it would."""


@dataclass(slots=True)
class _Pace:
    """How far one connection has got."""

    shown: Frame | None = None
    # When the picture may next differ, and when the pace allows another frame.
    due: float = 0.0
    allowed: float = 0.0
    line_time: float = 0.0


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
        # Wraps the work that is done outside the link's task, for whoever measures that.
        self.metered: Callable[[Chore], Chore] = lambda chore: chore
        self.session = session
        self.connected = False
        self.error: LinkError | None = None
        self.info: BridgeInfo | None = None
        # The last bridge that answered in place of the expected one.
        self.stranger: BridgeInfo | None = None
        self.stranger_id: str | None = None
        self._opener = opener
        self._source = source
        self._ahead = source if isinstance(source, Foresight) else None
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
        pace = _Pace()
        chore = self.metered(partial(self._post, pace))
        while True:
            if source.layout != layout:
                layout, pace.shown = source.layout, None
                await session.configure(layout)
                pace.line_time = session.line_time()
                continue
            if data := port.take():
                session.overhear(data)
            if self._changed or pace.shown is None:
                pace.due = pace.allowed
            if (started := now()) >= pace.due:
                await self._next_frame(pace, started)
            elif pace.shown is None:
                await port.wait(pace.due)
            elif started >= session.next_check:
                pace.shown = pace.shown if await session.keep_alive() else None
            elif pace.due <= session.next_check:
                await port.wait(pace.due, chore)
            else:
                await port.wait(session.next_check)

    async def _next_frame(self, pace: _Pace, started: float) -> None:
        session, source = self.session, self._source
        self._changed, flushes = False, list(self._flushes)
        frame, lasts = source.render()
        interval = session.interval = max(1 / source.max_fps, pace.line_time)
        # Timers fire a little late. Counting from the plan keeps the rate exact.
        slot = pace.due if started - pace.due < interval / 2 else started
        pace.due = max(slot + interval, started + lasts)
        if frame != pace.shown or session.is_unconfirmed:
            pace.allowed = slot + interval
            pace.shown = frame if await self._show(frame) else None
        if session.is_unconfirmed:
            # Even if the picture has stopped on this frame.
            pace.due = pace.allowed
        elif pace.shown is not None:
            _set_all(flushes)
            if self._ahead:
                self._ahead.render_ahead(session.prepare)

    def _post(self, pace: _Pace) -> float | None:
        """Send a frame that is ready and needs no answer. Return when the next is due, if so."""
        session = self.session
        if not self._ahead or (frame := session.post(self._ahead.take_ready)) is None:
            return None
        session.counters.frames += 1
        pace.shown = frame
        pace.due = pace.allowed = pace.due + session.interval
        return pace.due

    async def _show(self, frame: Frame) -> bool:
        if not await self.session.show(frame):
            return False
        self.session.counters.frames += 1
        if not self.connected or self._grace is not None:
            self._report(None)
        return True
