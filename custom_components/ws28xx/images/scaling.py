"""Scales one frame to a grid: photos in linear light, and pixel art with no blur."""

import math
from typing import Final

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from ..driver.render.color import SCREEN_GAMMA

type Bytes = NDArray[np.uint8]
type Light = NDArray[np.float32]
type Box = tuple[float, float, float, float]

CONTAIN, COVER, STRETCH = FITS = ("contain", "cover", "stretch")
LINEAR: Final[Light] = np.linspace(0, 1, 256, dtype=np.float32) ** SCREEN_GAMMA
# A large image is worked on in bands of so many pixels, since floats take much memory.
_BAND: Final = 2**20
_LARGEST_ART: Final = 2048 * 2048


def _placed(image: Image.Image, width: int, height: int, fit: str) -> tuple[Box, tuple[int, int]]:
    """Return the part of the image that is shown, and the cells that it takes."""
    across, down = width / image.width, height / image.height
    if fit == CONTAIN:
        # Only whole steps keep all the pixels of a small image the same size.
        scale = math.floor(scale) if (scale := min(across, down)) > 1 else scale
        width, height = (max(round(side * scale), 1) for side in image.size)
    elif fit == COVER:
        scale = math.ceil(scale) if (scale := max(across, down)) > 1 else scale
        wide, high = min(width / scale, image.width), min(height / scale, image.height)
        left, top = (image.width - wide) / 2, (image.height - high) / 2
        return (left, top, left + wide, top + high), (width, height)
    return (0, 0, *image.size), (width, height)


def _as_rgba(image: Image.Image) -> Bytes:
    if image.mode == "I;16":
        # Pillow would clip these to white.
        image = Image.fromarray((np.asarray(image) >> 8).astype(np.uint8))
    return np.asarray(image.convert("RGBA"))


def _planes(rgba: Bytes) -> list[Light]:
    """Return red, green and blue as linear light. What is transparent is dark."""
    planes = [LINEAR.take(rgba[..., channel]) for channel in range(3)]
    if (alpha := rgba[..., 3]).min() == 255:
        return planes
    return [plane * alpha / np.float32(255) for plane in planes]


def _is_blocks(image: Image.Image, box: Box, size: tuple[int, int]) -> bool:
    """Tell whether it has no detail that is finer than a cell, as enlarged pixel art has not."""
    if image.width * image.height > _LARGEST_ART:
        return False
    pixels = _as_rgba(image).view(np.uint32)[..., 0]
    cell = (box[2] - box[0]) / size[0], (box[3] - box[1]) / size[1]
    for lines, pitch in zip((pixels.T, pixels), cell, strict=True):
        edges = np.flatnonzero((lines[1:] != lines[:-1]).any(axis=1)) + 1
        if np.diff([0, *edges, len(lines)]).min() < 0.9 * pitch:
            return False
    return True


def _resized(plane: Light, size: tuple[int, int], box: Box, how: Image.Resampling) -> Light:
    return np.asarray(Image.fromarray(plane).resize(size, how, box))


def _scaled(image: Image.Image, box: Box, size: tuple[int, int]) -> Light:
    how = Image.Resampling.NEAREST if _is_blocks(image, box, size) else Image.Resampling.BOX
    (left, top, right, bottom), bands = box, []
    # Whichever side shrinks goes first, so that no step is larger than both ends.
    narrows = size[0] < right - left
    rows = max(_BAND // image.width, 1)
    for start in range(0, image.height, rows):
        high = min(rows, image.height - start)
        planes = _planes(_as_rgba(image.crop((0, start, image.width, start + high))))
        if narrows:
            planes = [_resized(one, (size[0], high), (left, 0, right, high), how) for one in planes]
        bands.append(planes)
    wide = size[0] if narrows else image.width
    whole = np.concatenate(bands, axis=1)
    planes = [_resized(one, (wide, size[1]), (0, top, wide, bottom), how) for one in whole]
    if not narrows:
        planes = [_resized(one, size, (left, 0, right, size[1]), how) for one in planes]
    return np.dstack(planes)


def fitted(image: Image.Image, width: int, height: int, fit: str) -> Bytes:
    """Return rows of RGB cells, with the image in the middle."""
    box, (wide, high) = _placed(image, width, height, fit)
    left, top = (width - wide) // 2, (height - high) // 2
    cells = np.zeros((height, width, 3), np.uint8)
    light = _scaled(image, box, (wide, high))
    cells[top : top + high, left : left + wide] = np.rint(255 * light ** (1 / SCREEN_GAMMA))
    return cells
