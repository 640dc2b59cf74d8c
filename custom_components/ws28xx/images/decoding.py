"""Turns a file's bytes into a picture for a shape. Everything here blocks."""

from collections.abc import Iterator
from io import BytesIO
import struct
from typing import Final

import numpy as np
from PIL import ExifTags, Image, UnidentifiedImageError

from ..driver.errors import InputError
from ..driver.render.pictures.image import LONGEST_DELAY, MOST_CELLS, MOST_FRAMES, Frames
from ..driver.render.shape import Shape
from .flashes import calmed
from .scaling import STRETCH, fitted

MOST_MEGAPIXELS: Final = 80
# In all the frames of an animation.
MOST_MEGAPIXELS_IN_ALL: Final = 500
_FORMATS: Final = ("PNG", "JPEG", "WEBP", "GIF")
# A larger JPEG is decoded at a fraction of its size, which spares a small computer's memory.
_ENOUGH: Final = (2000, 2000)
# In milliseconds. Browsers show a frame that asks for next to no time for a tenth of a second.
_NO_DELAY, _USUAL_DELAY = 10, 100
# By EXIF orientation. Pillow's own function also rewrites the other tags, and fails on odd ones.
_TURNS: Final = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_270,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_90,
}
_DAMAGE: Final = (OSError, EOFError, LookupError, SyntaxError, TypeError, ValueError, struct.error)


def _too_many_pixels() -> InputError:
    return InputError(
        "too_many_megapixels", "The image is over {most} megapixels", most=MOST_MEGAPIXELS
    )


def _check_size(image: Image.Image, frames: int, shape: Shape) -> None:
    pixels = image.width * image.height
    if pixels > MOST_MEGAPIXELS * 10**6:
        raise _too_many_pixels()
    most = min(
        MOST_FRAMES,
        MOST_MEGAPIXELS_IN_ALL * 10**6 // pixels,
        MOST_CELLS // (shape.width * shape.height),
    )
    if frames > most:
        raise InputError(
            "too_many_frames",
            "The animation has {frames} frames, and at its size {most} can be shown",
            frames=frames,
            most=most,
        )


def _frames(image: Image.Image, shape: Shape) -> Iterator[Image.Image]:
    # The further images in a phone's JPEG are a preview or a depth map.
    count = 1 if image.format == "MPO" else getattr(image, "n_frames", 1)
    _check_size(image, count, shape)
    if count == 1:
        image.draft(None, _ENOUGH)
        turn = _TURNS.get(image.getexif().get(ExifTags.Base.Orientation, 1))
        yield image if turn is None else image.transpose(turn)
        return
    # An animated PNG may begin with a still for programs that cannot play it.
    for number in range(bool(image.info.get("default_image")), count):
        image.seek(number)
        # A GIF's frame can enlarge the image.
        _check_size(image, count, shape)
        yield image


def _decode(data: bytes, shape: Shape, fit: str) -> Frames:
    frames, delays = [], []
    with Image.open(BytesIO(data), formats=_FORMATS) as image:
        for frame in _frames(image, shape):
            frames.append(fitted(frame, shape.width, shape.height, fit))
            delay = round(frame.info.get("duration", 0))
            delays.append(min(delay, LONGEST_DELAY) if delay > _NO_DELAY else _USUAL_DELAY)
    cells = np.stack(frames)
    if (cells == cells[0]).all():
        return Frames(cells[:1].copy(), (_USUAL_DELAY,))
    return Frames(cells, calmed(cells[:, shape.row, shape.column], delays))


def decode(data: bytes, shape: Shape, fit: str) -> Frames:
    """Return the picture. A line shows the colours from left to right, whatever the fit."""
    try:
        return _decode(data, shape, STRETCH if shape.is_line else fit)
    except UnidentifiedImageError as error:
        raise InputError("not_an_image", "This is not a PNG, JPEG, WebP or GIF") from error
    except Image.DecompressionBombError as error:
        raise _too_many_pixels() from error
    except _DAMAGE as error:
        raise InputError("damaged_image", "The image is damaged") from error
