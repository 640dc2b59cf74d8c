"""The guided test that finds how a matrix is wired."""

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any

from homeassistant.config_entries import SubentryFlowResult
import numpy as np

from ..driver.blame import blame
from ..driver.config import StripConfig
from ..driver.errors import InputError
from ..driver.geometry import Placed
from ..driver.shapes.regular import CORNERS, Matrix
from ..driver.shapes.settings import read_arrangement
from .shape_form import SHAPE_TEST
from .trial import TrialFlow, answer_step


class ShapeTestFlow(TrialFlow):
    """Lights the start of the wire in the first panel, and asks where it runs."""

    _line: Placed
    _strips: Mapping[str, StripConfig]
    _across: int
    _down: int

    @abstractmethod
    def along_wire(self) -> tuple[Placed, Mapping[str, StripConfig]]:
        """Check the settings, and return the light as a plain line, with the strips."""

    def start_shape_test(self) -> SubentryFlowResult:
        """Light the first pixel."""
        self._line, self._strips = self.along_wire()
        matrix = read_arrangement(self.values)
        if not isinstance(matrix, Matrix):
            with blame("width"):
                raise InputError("test_needs_width", "The test needs a width, and no map")
        self._across = matrix.panel_width or matrix.width
        self._down = matrix.panel_height or self._line.shape.size // matrix.width
        return self._show([0], "corner_test", CORNERS)

    @answer_step
    def async_step_corner_test(self, user_input: Mapping[str, Any]) -> SubentryFlowResult:
        """Take the corner, and light the start of the first line."""
        self._take(user_input, "start_corner")
        if (shorter := min(self._across, self._down)) == 1:
            return self._finish()
        return self._show(range(shorter), "direction_test", ("row", "column"))

    @answer_step
    def async_step_direction_test(self, user_input: Mapping[str, Any]) -> SubentryFlowResult:
        """Take the direction, and light the first pixel of the first two lines."""
        self._take(user_input, "vertical", means="column")
        length = self._down if self.values["vertical"] else self._across
        return self._show([0, length], "turn_test", ("together", "apart"))

    @answer_step
    def async_step_turn_test(self, user_input: Mapping[str, Any]) -> SubentryFlowResult:
        """Take whether the second line runs back."""
        self._take(user_input, "serpentine", means="apart")
        return self._finish()

    def _take(self, answers: Mapping[str, Any], field: str, means: str = "") -> None:
        if (seen := answers["seen"]) == "other":
            with blame("width"):
                raise InputError("test_other_shape", "The sizes do not match the matrix")
        self.values[field] = seen == means if means else seen

    def _finish(self) -> SubentryFlowResult:
        self.values[SHAPE_TEST] = False
        return self.proceed()

    def _show(
        self, wanted: Sequence[int], step_id: str, options: Sequence[str]
    ) -> SubentryFlowResult:
        lit = {}
        for piece in self._line.pieces:
            strip = self._strips[piece.strip]
            is_wanted = np.isin(self._line.shape.index[piece.own_pixels], wanted)
            lit[piece.strip] = (
                strip,
                np.arange(strip.pixels)[piece.strip_pixels][is_wanted].tolist(),
            )
        self.light(lit)
        return self.ask(step_id, [*options, "other", "dark"])
