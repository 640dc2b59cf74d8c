"""Where a light's pixels are. Matrices and maps are only ways to make a shape."""

import numpy as np
from numpy.typing import NDArray

Values = NDArray[np.floating]


class Shape:
    """A grid of pixels in reading order, or pixels at free places. A line is one pixel high.

    The arrays have one value for each pixel. They are shared, so they are read-only.
    """

    def __init__(self, width: int, height: int = 1, places: Values | None = None) -> None:
        """Make a grid. With `places`, rows of x and y from 0 to 1, the grid is only the scale."""
        self.width, self.height = width, height
        self.is_grid = places is None
        self.is_line = self.is_grid and height == 1
        self.size = width * height if places is None else len(places)
        self.index: Values = np.arange(self.size, dtype=np.float32)
        # The pixels' centres, 0 to 1 from the left and from the top.
        self.x: Values
        self.y: Values
        if places is None:
            self.x = (self.index % width + 0.5) / width
            self.y = (self.index // width + 0.5) / height
        else:
            self.x, self.y = np.array(places.T, np.float32, order="C")
        # The cell of the grid that each pixel lies in.
        self.column: NDArray[np.intp] = np.minimum((self.x * width).astype(np.intp), width - 1)
        self.row: NDArray[np.intp] = np.minimum((self.y * height).astype(np.intp), height - 1)
        for array in (self.index, self.x, self.y, self.column, self.row):
            array.flags.writeable = False
