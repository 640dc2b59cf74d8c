"""Commands whose frames were recorded from 1.0.0. It uses only what that release's driver has.

To record a release, run this file with that release's checkout first on the Python path.
"""

import random
import sys

import numpy as np

from custom_components.ws28xx.driver.config import SegmentConfig, Setup, read_strip
from custom_components.ws28xx.driver.engine import Engine
from custom_components.ws28xx.driver.render import commands
from custom_components.ws28xx.driver.render.color import Color
from custom_components.ws28xx.driver.render.effects import EFFECTS

STRIPS = {
    "rgb": {"chip": "ws2812b", "leds": 24},
    "rgbw": {"chip": "ws2814b", "leds": 24, "reverse": True, "balance_green": 80},
    "rgbww": {"chip": "ws2805", "leds": 24, "gamma": 2.8},
    "limited": {"chip": "ws2811", "leds": 24, "max_current": 300},
}


class Camera:
    def __init__(self, strip, segments=None):
        self.now, self.frames = 1000.0, []
        self.engine = Engine(lambda: self.now)
        strips = {"strip": read_strip({**strip, "pin": 2}, native=True)}
        self.engine.configure(Setup(strips=strips, segments=segments or {}))

    def shoot(self, *pauses):
        for pause in pauses:
            self.now += pause
            self.frames.append(np.frombuffer(self.engine.render()[0][0], np.uint8))


def effect(name):
    frames = []
    for leds in (7, 150):
        camera = Camera({"chip": "ws2812b", "leds": leds})
        commands.start_effect(camera.engine.lights["strip"], name, intensity=leds % 80, speed=60)
        camera.shoot(0.7, 3.1, 200.3)
        frames += camera.frames
    return np.concatenate(frames)


def day(name):
    """Each command changes one thing, and is filmed while it fades and once it is at rest."""
    rng = random.Random(name)
    camera = Camera(STRIPS[name], {"part": SegmentConfig(("strip",), "20-9", mirror=True)})
    lights = list(camera.engine.lights.values())

    def color():
        rgb = Color((255, rng.randrange(256), rng.randrange(256)))
        return rng.choice([rgb, Color.temperature(rng.randrange(1800, 6500))])

    steps = [
        lambda light: commands.turn_on(light, color=color(), transition=2),
        lambda light: commands.turn_on(light, brightness=rng.randint(100, 255), transition=2),
        lambda light: commands.turn_on(light, effect="chase", transition=2),
        lambda light: commands.turn_on(light, color=color(), transition=2),
        lambda light: commands.turn_on(light, effect="ocean"),
        lambda light: commands.tune(light, speed=rng.randrange(100), palette="lava"),
        lambda light: commands.set_pixels(light, pixels="1-3", colors=[color()], transition=2),
        lambda light: commands.turn_off(light, 2),
        lambda light: commands.turn_on(light, transition=2),
        lambda light: commands.alert(light, [color()], 1.5, rng.choice(["pulse", "chase"])),
        lambda light: commands.tune(light, intensity=rng.randrange(100), palette="auto"),
        lambda light: commands.show_level(light, rng.choice([50, 100]), [color(), color()], 2),
    ]
    for light in (*lights, lights[0]):
        for step in steps:
            step(light)
            camera.shoot(0.3, 0.9, 1.0)
    return np.stack(camera.frames)


if __name__ == "__main__":
    films = {f"effect {name}": effect(name) for name in EFFECTS}
    np.savez_compressed(sys.argv[1], **films, **{f"day {name}": day(name) for name in STRIPS})
