"""What text, an animation and a playlist cost on a large matrix."""

from io import BytesIO

import numpy as np
from PIL import Image

from custom_components.ws28xx.driver.render.color import Color
from custom_components.ws28xx.driver.render.pictures.playlist import Playlist
from custom_components.ws28xx.driver.render.pictures.text import Text
from custom_components.ws28xx.driver.render.shape import Shape
from custom_components.ws28xx.images.decoding import decode

from .rendering import _beside_the_rainbow

SIDE = 64


def _noisy_gif() -> bytes:
    noise = np.random.default_rng(0).integers(256, size=(50, SIDE, SIDE, 3), dtype=np.uint8)
    first, *rest = map(Image.fromarray, noise)
    first.save(file := BytesIO(), "GIF", save_all=True, append_images=rest, duration=20)
    return file.getvalue()


def pictures() -> None:
    """Time the worst cases, in which nearly every frame is new."""
    words, colors = "The washing is done. " * 40, (Color((255, 0, 0)), Color((0, 0, 255)))
    cases = {
        "Scrolling text": Text(words),
        "Scrolling text in a gradient": Text(words, colors, Color((0, 30, 0))),
        "A GIF of noise, 50 frames a second": decode(_noisy_gif(), Shape(SIDE, SIDE), "contain"),
        "A playlist that is always fading": Playlist(("rainbow", "plasma"), 1, 1),
    }
    _beside_the_rainbow(f"Picture, {SIDE} × {SIDE}", cases, SIDE**2, SIDE)
