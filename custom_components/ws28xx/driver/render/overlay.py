"""Pictures that lie on top of a light for a while, and change no state."""

from dataclasses import dataclass
from typing import Final

from .showing import Showing

_MOST_OVERLAYS: Final = 16


@dataclass(frozen=True, slots=True)
class Overlay:
    """A showing from one time to another, at a brightness of its own."""

    showing: Showing
    brightness: int
    start: float
    end: float
    # The seconds that it takes to come, and to go.
    fade: float = 0.0
    # Whether it outlasts the commands of automations.
    keep: bool = False

    def cover(self, now: float) -> float:
        """Return how far it hides what lies under it, 0 to 1."""
        return min(now - self.start, self.end - now, self.fade) / self.fade if self.fade else 1.0

    def lasts(self, now: float) -> float:
        """Return the seconds for which its pixels will do."""
        if now < self.start + self.fade:
            return 0.0
        return max(min(self.showing.lasts(now), self.end - self.fade - now), 0.0)


class Overlays(list[Overlay]):
    """A light's overlays, with the newest last. An earlier one shows again if it lasts longer."""

    def add(self, overlay: Overlay) -> None:
        """Put one on top, and forget those that cannot show again."""
        others = [
            other
            for other in self
            if other.end > overlay.end or overlay.fade or other.keep > overlay.keep
        ]
        while len(others) > _MOST_OVERLAYS:
            others.remove(min(others, key=lambda other: other.keep))
        self[:] = [*others, overlay]

    def visible(self, now: float) -> list[Overlay]:
        """Return those that can be seen, from the bottom up."""
        self[:] = [overlay for overlay in self if overlay.end > now]
        opaque = [height for height, overlay in enumerate(self) if overlay.cover(now) >= 1]
        return self[max(opaque, default=0) :]
