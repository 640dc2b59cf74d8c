"""Small pictures of a light's effects, drawn when the card asks, so that new ones have them too."""

import base64
from collections.abc import Hashable
from dataclasses import replace
import io
from typing import Final
from weakref import WeakKeyDictionary

from homeassistant.core import HomeAssistant
import numpy as np
from numpy.typing import NDArray
from PIL import Image as Bitmap, ImageDraw

from .driver.engine import Engine
from .driver.output.tone import StripTone, tone_for
from .driver.render.color import Color, as_rows
from .driver.render.fade import Image
from .driver.render.names import effect_names
from .driver.render.paint import Brush
from .driver.render.palettes import PALETTES
from .driver.render.pictures.base import FOR_EVER, Picture
from .driver.render.pictures.effect import EffectPicture
from .driver.render.shape import Shape
from .driver.render.state import LightState

# Every effect is drawn in its own palette or else in this colour, so that it is known at a glance.
_COLOR: Final = Color.temperature(3000)
_LARGEST: Final = (64, 64)
_SECONDS: Final = 8.0
_FRAMES_ON_A_LINE: Final = 32
_FRAMES_TO_CHOOSE_FROM: Final = 8
_MOST_DOTS_ACROSS: Final = 20
_DOT: Final = 16
_SHORT_LINE: Final = Shape(48)
_DRAWN: Final[WeakKeyDictionary[Picture, dict[Hashable, str]]] = WeakKeyDictionary()


def _film(
    picture: Picture, shape: Shape, tone: StripTone, state: LightState, count: int
) -> NDArray[np.uint8]:
    """Return RGB by time and pixel. A picture that stands still has one frame."""
    painter, brush = picture.painter(shape), Brush(tone, slice(None))
    color = Image.still(tone.colors(as_rows([state.color])))
    seconds = _SECONDS if picture.duration == FOR_EVER else picture.duration
    frames = []
    for number in range(count):
        paint, lasts = painter(seconds * (number + 0.5) / count, state)
        steps = np.rint(paint.on(brush, color).light * tone.full_scale).astype(np.int32)
        frames.append(np.broadcast_to(tone.screen_colors(steps), (shape.size, 3)))
        if lasts == FOR_EVER:
            break
    return np.stack(frames)


def _on_shape(colors: NDArray[np.uint8], shape: Shape) -> Bitmap.Image:
    if shape.is_grid or max(shape.width, shape.height) > _MOST_DOTS_ACROSS:
        cells = np.zeros((shape.height, shape.width, 3), np.uint8)
        cells[shape.row, shape.column] = colors
        return Bitmap.fromarray(cells)
    # On so coarse a grid a ring would not be round.
    bitmap = Bitmap.new("RGB", (shape.width * _DOT, shape.height * _DOT))
    pen = ImageDraw.Draw(bitmap)
    for x, y, color in zip(shape.x.tolist(), shape.y.tolist(), colors.tolist(), strict=True):
        pen.circle((x * bitmap.width, y * bitmap.height), _DOT / 2 - 1, tuple(color))
    return bitmap


def _draw(picture: Picture, shape: Shape, tone: StripTone, state: LightState) -> str:
    """Return a PNG: on a line, time runs downwards; on any other shape, the liveliest frame."""
    if shape.is_line:
        bitmap = Bitmap.fromarray(_film(picture, shape, tone, state, _FRAMES_ON_A_LINE))
    else:
        film = _film(picture, shape, tone, state, _FRAMES_TO_CHOOSE_FROM)
        bitmap = _on_shape(max(film, key=lambda one: one.std(axis=0).sum() + one.mean()), shape)
    bitmap.thumbnail(_LARGEST, Bitmap.Resampling.BOX)
    bitmap.save(file := io.BytesIO(), "PNG")
    return f"data:image/png;base64,{base64.b64encode(file.getvalue()).decode()}"


def _drawn(picture: Picture, shape: Shape, tone: StripTone, state: LightState) -> str:
    if shape.is_line and isinstance(picture, EffectPicture):
        # Shrinking a long line would blur its sparks away.
        shape = _SHORT_LINE
    known = _DRAWN.setdefault(picture, {})
    if (shape, tone) not in known:
        known[shape, tone] = _draw(picture, shape, tone, state)
    return known[shape, tone]


async def async_effect_swatches(hass: HomeAssistant, engine: Engine, key: str) -> dict[str, str]:
    """Return a picture of each of a light's effects, as a data URL."""
    state, shape, setup = engine.lights[key].state, engine.lights[key].shape, engine.setup
    tone = tone_for(setup.strips[key if key in setup.strips else setup.segments[key].strips[0]])
    pictures = {name: replace(state, effect=name).picture for name in effect_names(state)}
    # A playlist looks its members up among the patterns.
    plain = LightState(on=True, color=_COLOR, patterns=state.patterns)
    return await hass.async_add_executor_job(
        lambda: {name: _drawn(picture, shape, tone, plain) for name, picture in pictures.items()}
    )


def palette_swatches(state: LightState) -> dict[str, list[str]]:
    """Return the colours of each of a light's palettes."""
    return {
        name: [f"#{bytes(color).hex()}" for color in palette.colors]
        for name, palette in {**PALETTES, **state.own_palettes}.items()
    }
