"""How far the colour of dim light is from the colour that was asked for."""

import numpy as np
from numpy.typing import NDArray

from custom_components.ws28xx.driver.config import Setup, read_strip
from custom_components.ws28xx.driver.engine import Engine
from custom_components.ws28xx.driver.render import commands
from custom_components.ws28xx.driver.render.color import Color, black_body

from .table import print_table

PIXELS, BRIGHTEST = 96, 64
_RGB_TO_XYZ = np.array(
    [[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]]
)
_PASTELS = ((255, 192, 203), (255, 140, 0), (255, 215, 0), (135, 206, 235), (238, 130, 238))
COLORS = {
    "Whites of 1800 to 3000 K": [Color.temperature(kelvin) for kelvin in range(1800, 3001, 100)],
    "Pink, orange, gold, sky blue and violet": [Color(rgb) for rgb in _PASTELS],
}


def _chromaticity(light: NDArray[np.floating]) -> NDArray[np.floating]:
    x, y, z = _RGB_TO_XYZ @ light
    return np.asarray(np.array([4 * x, 9 * y]) / (x + 15 * y + 3 * z))


def _errors(colors: list[Color], *, diffused: bool) -> list[float]:
    engine = Engine(lambda: 0.0)
    settings = {"chip": "ws2811", "leds": PIXELS, "pin": 2, "diffused": diffused}
    engine.configure(Setup(strips={"strip": read_strip(settings, native=True)}))
    errors = []
    for color in colors:
        values = np.array(color.values)
        true = black_body(values)[0] if len(values) == 1 else (values / 255) ** 2.2
        for brightness in range(1, BRIGHTEST + 1):
            commands.turn_on(engine.lights["strip"], color=color, brightness=brightness)
            shown = np.frombuffer(engine.render()[0][0], np.uint8).reshape(-1, 3).mean(axis=0)
            errors.append(float(np.hypot(*(_chromaticity(shown) - _chromaticity(true)))))
    return errors


def measure() -> None:
    """Print the mean and the largest distance in CIE u'v'."""
    rows = []
    for name, colors in COLORS.items():
        errors = [_errors(colors, diffused=diffused) for diffused in (False, True)]
        rows.append([name, *(f"{np.mean(one):.3f}, at most {max(one):.3f}" for one in errors)])
    print_table([f"Brightness 1 to {BRIGHTEST}", "Plain", "Diffused"], rows)
