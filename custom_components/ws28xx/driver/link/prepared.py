"""Requests for frames that are known ahead, coded in one go, which is quicker."""

from collections import deque
from collections.abc import Callable, Sequence
from typing import Final

from ..layout import Frame
from .exchange import Batch, Exchange, Request, size_of

# Each reply costs a wake-up, so a bridge that keeps up is not asked for one to so many in a row.
_MOST_QUIET: Final = 7
# It keeps up if a frame takes no more than this share of the time between frames.
_BUSIEST: Final = 0.75


class Prepared:
    """Holds them for as long as the frames come as they were foreseen."""

    def __init__(self) -> None:
        """Start with none."""
        # The draft that each expects, the frame, and its requests.
        self._waiting: deque[tuple[Frame, Frame, Batch]] = deque()

    def clear(self) -> None:
        """Forget them."""
        self._waiting.clear()

    def fill(
        self,
        exchange: Exchange,
        code: Callable[[Frame, Frame], list[Request]],
        draft: Frame,
        frames: Sequence[Frame],
        interval: float,
    ) -> None:
        """Code the frames that follow a draft, `interval` apart. The last one is answered."""
        self.clear()
        # Whatever has to be sent instead of the next frame must still fit the window.
        spare = exchange.window - sum(map(len, frames[0])) * 9 // 8 - 256
        room = min(spare, exchange.carries(_BUSIEST * interval))
        unanswered: list[int] = []
        for frame, following in zip(frames, [*frames[1:], frames[-1]], strict=True):
            if frame == draft:
                continue
            requests = code(frame, draft)
            size = size_of(requests)
            is_quiet = (
                following != frame
                and len(unanswered) < _MOST_QUIET
                and size <= room
                and size + sum(unanswered) <= spare
            )
            unanswered = [*unanswered, size] if is_quiet else []
            self._waiting.append((draft, frame, exchange.batch(requests, is_quiet=is_quiet)))
            draft = frame

    def take(self, draft: Frame | None, frame: Frame) -> Batch | None:
        """Return a frame's requests, if it is the next one and the draft is as foreseen."""
        if self._waiting and self._waiting[0][:2] == (draft, frame):
            return self._waiting.popleft()[2]
        self.clear()
        return None

    def take_quiet(
        self, draft: Frame | None, is_due: Callable[[Frame], bool]
    ) -> tuple[Frame, Batch] | None:
        """Return the next frame and its requests, if they are quiet and all is as foreseen."""
        if self._waiting:
            expected, frame, batch = self._waiting[0]
            if batch.is_quiet and expected is draft and is_due(frame):
                self._waiting.popleft()
                return frame, batch
        return None
