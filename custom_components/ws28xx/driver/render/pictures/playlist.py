"""Effects and saved pictures, one after another."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from random import Random
from typing import Any, Final, Self

from ..effects import EFFECTS
from ..paint import Mixed, Paint
from ..shape import Shape
from ..showing import Showing, Stopwatch
from ..state import LightState
from .base import FOR_EVER, Painter, Picture
from .painting import Painting
from .solid import SOLID

MOST_MEMBERS: Final = 200
SHORTEST_TURN, LONGEST_TURN = 1, 86400


def _on_its_own(member: Picture) -> Picture:
    """Take away a playlist that a member was painted on, since that could hold the member."""
    if isinstance(member, Painting) and isinstance(member.timekeeper, Playlist):
        return replace(member, ground=None)
    return member


@dataclass(frozen=True, eq=False)
class Playlist(Picture):
    """Whose turn it is follows from the time alone, so playing it changes no state."""

    kind = "playlist"
    melts = True

    # With none, it plays every built-in effect that goes on for ever.
    names: tuple[str, ...]
    seconds: float
    # The first seconds of each turn, in which the member before gives way.
    fade: float
    # What shuffles it. None keeps the order.
    seed: int | None = None

    def members(self, state: LightState) -> list[Picture]:
        """Return the pictures that the names stand for now, or else the light's colour.

        A name may have been deleted since, or given to a playlist, even to this one.
        """
        names = self.names or sorted(k for k, one in EFFECTS.items() if one.duration == FOR_EVER)
        named = filter(None, map(state.picture_named, names))
        found = [one for one in named if not isinstance(one, Playlist)]
        return (found if self.seed is None else list(dict.fromkeys(found))) or [SOLID]

    def plays_like(self, other: Picture) -> bool:
        """Tell whether another picture differs only in how its shuffle falls."""
        if not isinstance(other, Playlist) or (self.seed is None) != (other.seed is None):
            return False
        return replace(other, seed=self.seed).dump() == self.dump()

    def _shuffled(self, count: int, round_: int) -> list[int]:
        return Random(f"{self.seed} {round_}").sample(range(count), count)

    def _member(self, state: LightState, turn: int) -> Picture:
        members = self.members(state)
        round_, place = divmod(turn, count := len(members))
        if self.seed is None:
            return members[place]
        # Two can only take turns.
        order = self._shuffled(count, round_ if count > 2 else 0)
        if count > 2 and order[0] == self._shuffled(count, round_ - 1)[-1]:
            # This leaves the last in its place, which the next round counts on.
            order[:2] = order[1], order[0]
        return members[order[place]]

    def painter(self, shape: Shape) -> Painter:
        """Show each member from its own beginning. The light's speed does not alter the turns."""
        playing: dict[int, tuple[Picture, Showing]] = {}

        def showing(turn: int, time: float, state: LightState) -> Showing:
            if turn in playing and playing[turn][1].state is not state:
                # A member keeps its turn when another one is deleted.
                member, shown = playing.pop(turn)
                if member in self.members(state):
                    shown.follow(state, time)
                    playing[turn] = member, shown
            if turn not in playing:
                alone = _on_its_own(member := self._member(state, turn))
                watch = Stopwatch(turn * self.seconds, 0.0, state.pace if alone.is_paced else 1.0)
                playing[turn] = member, Showing(alone, shape, state, watch)
                for other in playing.keys() - {turn - 1, turn, turn + 1}:
                    del playing[other]
            return playing[turn][1]

        def paint(time: float, state: LightState) -> tuple[Paint, float]:
            turn, passed = divmod(time, self.seconds)
            new = showing(int(turn), time, state)
            if turn and passed < self.fade:
                old = showing(int(turn) - 1, time, state)
                return Mixed(old.paint(time), new.paint(time), passed / self.fade), 0.0
            return new.paint(time), min(new.lasts(time), self.seconds - passed)

        return paint

    def look(self, state: LightState) -> object:
        """Return the settings that members may draw with."""
        return state.intensity, state.palette

    def shows_color(self, state: LightState) -> bool:
        """Tell whether every member does."""
        return all(member.shows_color(state) for member in self.members(state))

    def is_dark(self, state: LightState) -> bool:
        """Tell whether every member is."""
        return all(member.is_dark(state) for member in self.members(state))

    def dump(self) -> dict[str, Any]:
        """Return the settings."""
        return asdict(self)

    @classmethod
    def load(cls, data: Mapping[str, Any]) -> Self:
        """Read what `dump` gave."""
        names, seconds, fade, seed = (data[key] for key in ("names", "seconds", "fade", "seed"))
        if not (
            all(isinstance(name, str) for name in names)
            and SHORTEST_TURN <= seconds <= LONGEST_TURN
            and 0 <= fade <= seconds
            and isinstance(seed, int | None)
        ):
            raise ValueError
        return cls(tuple(names), seconds, fade, seed)
