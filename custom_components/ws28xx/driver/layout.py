"""What the output stage and the link agree on."""

from dataclasses import dataclass
from typing import Final

from .chips import Timing

# Dithering repeats after this many pixels, so a fade can travel as one short pattern.
PATTERN_PIXELS: Final = 32

# One frame: each output's bytes, in wire order.
Frame = tuple[bytes, ...]


@dataclass(frozen=True, slots=True)
class Output:
    """One data line. Stock firmware chooses its own pin."""

    pin: int | None
    timing: Timing
    pixels: int
    pixel_size: int
    dark: int
    # The pixel format, which the link passes on unread.
    label: str = ""

    @property
    def length(self) -> int:
        """Return the bytes in one frame."""
        return self.pixels * self.pixel_size

    @property
    def line_time(self) -> float:
        """Return the seconds that one frame takes on the data line."""
        return self.timing.line_time(self.length)


@dataclass(frozen=True, slots=True)
class Supply:
    """The strips' supply. Without a pin, something else switches it, or nothing does."""

    pin: int | None = None
    active_low: bool = False
    on: bool = True
    # The seconds that it needs before the strips can take a frame.
    on_delay: float = 0.0


@dataclass(frozen=True, slots=True)
class Layout:
    """All that a bridge is told, apart from the pixels."""

    outputs: tuple[Output, ...] = ()
    blank_after: int = 0
    supply: Supply = Supply()

    def line_time(self, *, parallel: bool) -> float:
        """Return the seconds that a bridge needs to clock out one frame."""
        times = [output.line_time for output in self.outputs]
        return max(times, default=0.0) if parallel else sum(times)
