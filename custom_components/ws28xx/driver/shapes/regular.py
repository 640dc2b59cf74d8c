"""Lines, rings and matrices."""

from dataclasses import dataclass
import math
from typing import Final

import numpy as np

from ..errors import InputError
from ..parsing import MOST_PIXELS
from ..render.shape import Shape
from .plan import Plan, on_grid

CORNERS: Final = ("top_left", "top_right", "bottom_left", "bottom_right")


@dataclass(frozen=True, slots=True)
class Line:
    """One pixel after another."""

    def plan(self, leds: int, *, mirror: bool = False) -> Plan:
        """Lay out so many LEDs."""
        wire = np.arange(leds)
        pixels = np.minimum(wire, wire[::-1]) if mirror else wire
        return Plan(Shape(int(pixels.max()) + 1), pixels)


LINE: Final = Line()


@dataclass(frozen=True, slots=True)
class Ring:
    """A circle that runs clockwise from the top."""

    def plan(self, leds: int, *, mirror: bool = False) -> Plan:
        """Lay out so many LEDs. Mirrored, the light is the right half of the circle."""
        line = Line().plan(leds, mirror=mirror)
        angles = (np.arange(line.shape.size) + mirror / 2) * math.tau / leds
        # Neighbours are about one cell apart.
        side = min(round(leds / math.pi) + 1, math.isqrt(MOST_PIXELS))
        places = 0.5 + np.stack([np.sin(angles), -np.cos(angles)], axis=1) * (side - 1) / (2 * side)
        return Plan(Shape(side, side, places), line.pixels)


@dataclass(frozen=True, slots=True, kw_only=True)
class Matrix:
    """Equal panels, chained left to right and then down. A side left out is the whole matrix's."""

    width: int
    start_corner: str = CORNERS[0]
    vertical: bool = False
    serpentine: bool = True
    panel_width: int | None = None
    panel_height: int | None = None

    def plan(self, leds: int, *, mirror: bool = False) -> Plan:
        """Lay out so many LEDs, or raise if they do not fill the matrix."""
        height, left_over = divmod(leds, self.width)
        if left_over:
            raise InputError(
                "rows_do_not_divide",
                "{pixels} pixels do not divide into rows of {width}",
                pixels=leds,
                width=self.width,
            )
        across, down = self.panel_width or self.width, self.panel_height or height
        if self.width % across or height % down:
            raise InputError(
                "panels_do_not_divide",
                "Panels of {panel} do not fill a matrix of {matrix}",
                panel=f"{across} × {down}",
                matrix=f"{self.width} × {height}",
            )
        panel, within = np.divmod(np.arange(leds), across * down)
        length = down if self.vertical else across
        line, along = np.divmod(within, length)
        if self.serpentine:
            along = np.where(line % 2, length - 1 - along, along)
        x, y = (line, along) if self.vertical else (along, line)
        x = across - 1 - x if self.start_corner.endswith("right") else x
        y = down - 1 - y if self.start_corner.startswith("bottom") else y
        panel_row, panel_column = np.divmod(panel, self.width // across)
        cells = (panel_row * down + y) * self.width + panel_column * across + x
        return on_grid(self.width, height, cells, mirror=mirror)
