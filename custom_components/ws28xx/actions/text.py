"""The action that shows text."""

from collections.abc import Mapping, Sequence
from typing import Any, Final

from homeassistant.helpers import config_validation as cv
import voluptuous as vol

from ..colors import parse_color
from ..driver.errors import InputError
from ..driver.parsing import quoted
from ..driver.render.color import BLACK, RGB, Color
from ..driver.render.lettering.fonts import FONTS
from ..driver.render.lettering.layout import FEWEST_ROWS
from ..driver.render.light import Light
from ..driver.render.pictures.text import LONGEST_TEXT, Text
from .base import Action, any_of
from .choices import one_of
from .updating import show_or_update

_AUTO: Final = "auto"


def _text(value: Any) -> str:
    # Home Assistant makes a tuple of a template's 21,5, and keeps the text beside it.
    value = getattr(value, "render_result", None) or value
    if isinstance(value, Mapping | list | tuple):
        raise InputError("not_text", "{value} is not text; put it in quotes", value=quoted(value))
    if len(text := "" if value is None else str(value).strip()) > LONGEST_TEXT:
        raise InputError("too_long", "The text is longer than {most} characters", most=LONGEST_TEXT)
    return text


def _show_text(
    light: Light,
    text: str,
    *,
    colors: Sequence[Color] = (),
    background: Color = BLACK,
    font: str = _AUTO,
    speed: int | None = None,
    duration: float | None = None,
    **how: Any,
) -> None:
    rows, needed = light.shape.height, FONTS[font].height - 1 if font in FONTS else FEWEST_ROWS
    if light.shape.is_line:
        raise InputError("text_on_line", "Text needs a matrix, and this light is a line")
    if rows < needed:
        raise InputError(
            "too_few_rows", "The text needs {needed} rows, not {rows}", needed=needed, rows=rows
        )
    if len(colors) > LONGEST_TEXT:
        raise InputError("too_many_colors", "Give at most {most} colours", most=LONGEST_TEXT)
    if not colors and not any(light.state.color.values):
        colors = [Color.white(RGB)]
    picture = Text(text, tuple(colors), background, None if font == _AUTO else font, speed)
    if duration is not None:
        # A message is never taken away before it could be read.
        duration = max(duration, picture.seconds_to_pass(light.shape, light.state))
    show_or_update(light, picture.after, duration=duration, **how)


ACTIONS: Final = {
    "show_text": Action(
        _show_text,
        {
            vol.Required("text"): cv.match_all,
            **any_of("color", "colors", "background", "font", "speed", "duration", "transition"),
            vol.Optional("save_as"): cv.string,
        },
        {"text": _text, "background": parse_color, "font": one_of("font", [_AUTO, *FONTS])},
    ),
}
