"""Draws the manual's picture of text on matrices, as the engine sends it."""

from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw

from custom_components.ws28xx.driver.config import Setup, read_strip
from custom_components.ws28xx.driver.engine import Engine
from custom_components.ws28xx.driver.render import commands
from custom_components.ws28xx.driver.render.color import Color
from custom_components.ws28xx.driver.render.pictures.text import Text

TARGET = Path(__file__).parents[2] / "docs/images/text.png"
PITCH = 8
AMBER, CYAN, PINK = Color((255, 170, 0)), Color((0, 220, 255)), Color((255, 70, 160))
# The left, the top, the width and the height of each matrix, in LEDs.
SAMPLES = {
    (1, 1, 32, 8): Text("21.5°C", (AMBER,)),
    (1, 10, 32, 8): Text("Привет", (CYAN, PINK)),
    (35, 1, 32, 6): Text("1350 W"),
    (35, 10, 32, 8): Text("I ♥ you", background=Color((130, 0, 50))),
    (69, 1, 16, 16): Text("07\n45", (CYAN,)),
    (87, 1, 16, 16): Text("Hi", (PINK,)),
}


def _pixels(text: Text, width: int, height: int) -> list[list[int]]:
    matrix = {"leds": width * height, "width": width, "serpentine": False}
    strip = read_strip({"chip": "ws2811", "pin": 2, "gamma": 1, **matrix}, native=True)
    engine = Engine(lambda: 0.0)
    engine.configure(Setup(strips={"panel": strip}))
    commands.show(engine.lights["panel"], text)
    return list(np.frombuffer(engine.render()[0][0], np.uint8).reshape(-1, 3).tolist())


if __name__ == "__main__":
    image = Image.new("RGB", (104 * PITCH, 19 * PITCH))
    for (left, top, width, height), sample in SAMPLES.items():
        for number, color in enumerate(_pixels(sample, width, height)):
            x, y = PITCH * (left + number % width), PITCH * (top + number // width)
            fill = tuple(color) if any(color) else (36, 36, 36)
            ImageDraw.Draw(image).rounded_rectangle((x, y, x + PITCH - 2, y + PITCH - 2), 2, fill)
    image.save(TARGET, optimize=True)
