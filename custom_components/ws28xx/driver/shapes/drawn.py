"""What a map says once it is read, whichever program wrote it."""

from dataclasses import dataclass
import reprlib
from typing import Final

import numpy as np

from ..errors import InputError
from ..parsing import MOST_PIXELS, parse_count, quoted
from .plan import NOWHERE, Indices, Plan, Points, at_points, on_grid

LONGEST_SIDE: Final = MOST_PIXELS


@dataclass(frozen=True, slots=True, eq=False)
class Cells:
    """The cell of each LED, in reading order. A side that the file does not give is None."""

    cells: Indices
    width: int | None
    height: int | None
    # The number by which the file calls the first LED.
    first: int = 0
    # From this cell on, each shows the LED of its own number, as in WLED.
    unlisted: int = LONGEST_SIDE**2

    def plan(self, leds: int, width: int | None, *, mirror: bool) -> Plan:
        """Lay out so many LEDs. `width` serves a file that has no size."""
        _check_count(len(self.cells), leds, self.first)
        cells = np.pad(self.cells, (0, leds - len(self.cells)), constant_values=NOWHERE)
        size = max(self.unlisted, leds)
        width = self.width or (-(-size // self.height) if self.height else width or size)
        height = self.height or -(-size // width)
        wire = np.arange(leds)
        keeps_number = (cells == NOWHERE) & (wire >= self.unlisted) & (wire < width * height)
        return on_grid(width, height, np.where(keeps_number, wire, cells), mirror=mirror)


@dataclass(frozen=True, slots=True, eq=False)
class Places:
    """The x and y of each LED."""

    points: Points

    def plan(self, leds: int, width: int | None, *, mirror: bool) -> Plan:
        """Lay out so many LEDs. Those past the last place are nowhere."""
        _check_count(len(self.points), leds, 0)
        missing = np.full((leds - len(self.points), 2), np.nan)
        return at_points(np.concatenate([self.points, missing]), mirror=mirror)


def cells_by_led(leds: Indices, cells: Indices, first: int) -> Indices:
    """Turn pairs into one cell for each LED. An LED that is listed again keeps its first cell."""
    if not len(leds):
        raise no_leds()
    if leds.max() >= MOST_PIXELS:
        raise too_many_leds(int(leds.max()) + first)
    listed, where = np.unique(leds, return_index=True)
    by_led = np.full(listed[-1] + 1, NOWHERE)
    by_led[listed] = cells[where]
    return by_led


def read_side(value: object, name: str) -> int | None:
    """Return a width or a height from a file, where 0 stands for none."""
    if value in (None, ""):
        return None
    return (
        parse_count(
            value if isinstance(value, str) else reprlib.repr(value),
            f"The map's {name}",
            0,
            LONGEST_SIDE,
        )
        or None
    )


def _check_count(needed: int, leds: int, first: int) -> None:
    if needed > leds:
        raise InputError(
            "map_led_out_of_range",
            "The map uses LED {led}, so it needs {needed} pixels, and the light has {pixels}",
            led=needed - 1 + first,
            needed=needed,
            pixels=leds,
        )


def no_leds() -> InputError:
    """Return the error for a map that is all gaps."""
    return InputError("map_empty", "The map has no LED in it")


def too_many_leds(led: int) -> InputError:
    """Return the error for a map that no light could fill."""
    return InputError(
        "map_too_many_leds",
        "The map uses LED {led}, and a light has at most {most}",
        led=led,
        most=MOST_PIXELS,
    )


def bad_entry(value: object, position: int) -> InputError:
    """Return the error for one entry, of which `position` others come first."""
    return InputError(
        "map_bad_entry",
        "Entry {position} of the map, {value}, is not an LED's number or place",
        position=position + 1,
        # Unlike str, this copes with lists that nest deeply.
        value=quoted(reprlib.repr(value)),
    )
