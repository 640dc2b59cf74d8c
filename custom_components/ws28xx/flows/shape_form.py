"""The Shape section of the forms for strips and segments."""

from typing import Any, Final

from homeassistant.helpers import selector

from ..driver.parsing import MOST_PIXELS
from ..driver.shapes.regular import CORNERS
from .forms import Number, one_of

SHAPE_TEST: Final = "shape_test"

SHAPE_FIELDS: Final[dict[str, Any]] = {
    "width": Number(1, MOST_PIXELS),
    SHAPE_TEST: selector.BooleanSelector(),
    "start_corner": one_of(list(CORNERS), "start_corner"),
    "vertical": selector.BooleanSelector(),
    "serpentine": selector.BooleanSelector(),
    "panel_width": Number(1, MOST_PIXELS),
    "panel_height": Number(1, MOST_PIXELS),
    "ring": selector.BooleanSelector(),
    "map": selector.TextSelector({"multiline": True}),
}
