"""The light's own colour on every pixel."""

from typing import TYPE_CHECKING, Final

from ..paint import OWN_COLOR
from ..shape import Shape
from .base import FOR_EVER, NO_EFFECT, Painter, Picture

if TYPE_CHECKING:
    from ..state import LightState


class Solid(Picture):
    """It holds nothing, so there is nothing to store."""

    name = NO_EFFECT

    def painter(self, shape: Shape) -> Painter:
        """Stand still: the colour fades by itself."""
        return lambda _time, _state: (OWN_COLOR, FOR_EVER)

    def shows_color(self, state: "LightState") -> bool:
        """Return True."""
        return True

    def is_dark(self, state: "LightState") -> bool:
        """Tell whether the colour is black."""
        return not any(state.color.values)


SOLID: Final = Solid()
