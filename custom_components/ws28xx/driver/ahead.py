"""Frames that are made before their time, while the link's pace is steady and nothing changes.

A frame that is made alone starts on a core that has been asleep, and most of its cost is the
interpreter's. In a reel, several frames share both.
"""

from collections import deque
from collections.abc import Callable, Iterable, Sequence
from time import perf_counter
from typing import Final

from .layout import Frame
from .output.encoder import Encoded
from .render.light import FOR_EVER, Light
from .strip import Outputs

_FEWEST_FRAMES, _MOST_FRAMES = 2, 32
# A change wastes the rest of a reel, so it holds one frame for so many that have passed calmly.
_CALM_FOR_A_FRAME: Final = 4
# Less than a playlist's shortest turn, since a playlist keeps only the neighbouring ones.
_FARTHEST_SECONDS: Final = 0.55
# For one strip. Larger arrays fall out of the processor's cache, and gain nothing.
_MOST_PIXELS: Final = 32768
# As shares of the time between frames: how early or late one may be shown, and the time for
# making a reel, which holds up the event loop and the next frame.
_TOLERANCE, _LONGEST_WORK = 1 / 3, 1 / 4
_LONGEST_WORK_SECONDS: Final = 0.01


class Ahead:
    """Learns the pace at which frames are asked for, and holds those that are ready."""

    def __init__(self, outputs: Outputs) -> None:
        """Start with nothing known."""
        self._outputs = outputs
        self._asked: deque[float] = deque(maxlen=_CALM_FOR_A_FRAME * _MOST_FRAMES)
        self._gap = 0.0
        # What a frame of the last reel took.
        self._frame_seconds = 0.0
        longest = max([strip.config.pixels for strip in outputs.strips], default=1)
        self._most_frames = _MOST_PIXELS // longest
        self._ready: deque[tuple[float, Frame, Sequence[Encoded]]] = deque()
        self._given: list[tuple[float, Sequence[Encoded]]] = []

    def forget(self) -> None:
        """Drop what is ready, and start to learn again."""
        self.settle()
        self._asked.clear()
        self._ready.clear()

    def is_next(self, frame: Frame, now: float) -> bool:
        """Tell whether `take` would give a frame."""
        return bool(self._ready) and self._ready[0][1] is frame and self._is_on_time(now)

    def _is_on_time(self, now: float) -> bool:
        return abs(now - self._ready[0][0]) <= _TOLERANCE * self._gap

    def take(self, now: float) -> Frame | None:
        """Note that a frame is asked for, and return it if it is ready."""
        if self._ready and not self._is_on_time(now):
            self.forget()
        self._asked.append(now)
        if not self._ready:
            self.settle()
            return None
        _, frame, encoded = self._ready.popleft()
        self._given.append((now, encoded))
        return frame

    def settle(self) -> None:
        """Tell the strips what they have shown, which is cheaper for many frames at once."""
        for now, encoded in self._given:
            for strip, one in zip(self._outputs.strips, encoded, strict=True):
                strip.note_shown(now, one)
        self._given.clear()

    def refill(self, lights: Iterable[Light], prepare: Callable[[list[Frame]], None]) -> None:
        """Make the next reel, if it is time to and one can be made, and have it prepared."""
        if self._ready or not (times := self._next_times()):
            return
        started = perf_counter()
        self.settle()
        # Only a frame that is made alone hands a light over, in sight or not.
        hands_over = any(light.hands_over_at <= times[-1] for light in lights)
        if hands_over or not (reel := self._reel(self._asked[-1], times)):
            self.forget()
            return
        frames = [tuple([one.data for one in encoded]) for encoded in reel]
        self._ready.extend(zip(times, frames, reel, strict=True))
        prepare(frames)
        self._frame_seconds = (perf_counter() - started) / len(times)

    def _next_times(self) -> list[float]:
        """Return when frames will be asked for, for as many as are worth making now."""
        asked = self._asked
        calm = len(asked) // _CALM_FOR_A_FRAME
        if calm < _FEWEST_FRAMES or asked[-1] <= asked[0]:
            return []
        self._gap = gap = (asked[-1] - asked[0]) / (len(asked) - 1)
        seconds = min(_LONGEST_WORK_SECONDS, _LONGEST_WORK * gap)
        affordable = seconds / self._frame_seconds if self._frame_seconds else calm
        if calm == _MOST_FRAMES:
            # A slow moment must not end the reels for good.
            affordable = max(affordable, _FEWEST_FRAMES)
        count = int(min(calm, affordable, self._most_frames, _FARTHEST_SECONDS / gap))
        return [asked[-1] + gap * (n + 1) for n in range(count)] if count >= _FEWEST_FRAMES else []

    def _reel(self, now: float, times: list[float]) -> list[Sequence[Encoded]]:
        """Return each frame's strips, or nothing if more than pictures' own motion is going on."""
        outputs, strips = self._outputs, self._outputs.strips
        lights = dict.fromkeys(place.light for strip in strips for place in strip.stack)
        if not all(light.is_steady(now, times[-1]) for light in lights):
            return []
        # Only a frame that is made alone tells of a strip that has come to rest.
        if any(s.lasts < FOR_EVER and not any(p.light.is_moving for p in s.stack) for s in strips):
            return []
        paints = {light: light.reel(times) for light in lights}
        if None in paints.values():
            return []
        drawings, wanted = zip(
            *(s.draw_reel(now, paints, len(times), limited=outputs.is_limited(s)) for s in strips),
            strict=True,
        )
        allowed = zip(*map(outputs.allowances, zip(*wanted, strict=True)), strict=True)
        encoded = [
            strip.encoder.encode_reel(drawing, asked, most)
            for strip, drawing, asked, most in zip(strips, drawings, wanted, allowed, strict=True)
        ]
        return list(zip(*encoded, strict=True))
