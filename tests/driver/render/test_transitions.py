"""Seeded random commands: nothing flashes on its way, and no pixel of a fade steps back."""

from functools import partial
import random

import numpy as np
import pytest

from custom_components.ws28xx.driver.config import SegmentConfig
from custom_components.ws28xx.driver.render import commands
from custom_components.ws28xx.driver.render.color import Color
from custom_components.ws28xx.driver.render.transition import STYLES
from tests.driver.test_properties import random_color, start

SEEDS = range(20)
EFFECTS = ("sunrise", "sunset", "candle", "rainbow", "comet", "fire")


def random_command(rng, *, moving):
    """Return a function of a light and a transition. Dark, bright pictures flash most."""
    brightness = rng.choice([1, 10, 255, 255, rng.randint(1, 255)])
    color = rng.choice([Color((9, 9, 9)), random_color(rng, 3)])
    picture = rng.choice(EFFECTS) if moving else rng.choice(["Dark", "Bright", "off"])
    style = rng.choice(STYLES)
    return rng.choice(
        [
            partial(commands.turn_on, brightness=brightness),
            partial(commands.turn_on, color=color),
            partial(commands.turn_on, color=color, brightness=brightness),
            partial(commands.turn_on, color=color, brightness=brightness, effect=picture),
            partial(commands.start_effect, effect=picture, brightness=brightness),
            partial(commands.start_effect, effect=picture, brightness=brightness, palette="ice"),
            partial(commands.set_pixels, pixels="0-5", colors=[color]),
            partial(commands.wipe_on, style=style, brightness=brightness),
            partial(commands.wipe_off, style=style),
            commands.turn_on,
            commands.turn_off,
        ]
    )


class Take:
    """A strip with a segment on it, after some commands."""

    def __init__(self, strip, history):
        self.engine, self.clock = start([strip], {"part": SegmentConfig(("0",), "3-9")})
        for light in self.engine.lights.values():
            for name, value in (("Dark", 12), ("Bright", 250)):
                commands.set_pixels(light, colors=[Color((value, value, 9))], save_as=name)
            commands.turn_off(light)
        for key, command, transition, pause in history:
            command(self.engine.lights[key], transition=transition)
            self.after(pause)

    def after(self, seconds):
        self.clock.now += seconds
        return np.frombuffer(self.engine.render()[0][0], np.uint8).astype(int)


def plain_strip(rng, **fields):
    chip, gamma = rng.choice(["ws2811", "ws2814b"]), rng.choice([1, 2.2, 2.2, 2.8])
    return {"chip": chip, "leds": 12, "pin": 0, "gamma": gamma} | fields


@pytest.mark.parametrize("seed", SEEDS)
def test_h2_no_frame_is_brighter_than_both_ends(seed):
    rng, history = random.Random(seed), []
    strip = plain_strip(rng)
    for _ in range(10):
        key, command = rng.choice(["0", "0", "part"]), random_command(rng, moving=True)
        transition = rng.choice([None, 0.5, 3])
        before = Take(strip, history)
        after = Take(strip, [*history, (key, command, 0, 0)])
        changing = Take(strip, [*history, (key, command, transition, 0)])
        for pause in (0, 0.05, 0.2, 0.2, 1, 1):
            ends = np.maximum(before.after(pause), after.after(pause))
            assert (changing.after(pause) - ends).max() <= 2, (history, key, command, transition)
        history.append((key, command, transition, 4))


@pytest.mark.parametrize("seed", SEEDS)
def test_h2_holds_for_commands_that_interrupt_each_other(seed):
    """The ends are now what is shown, and all that the commands under way have asked for."""
    rng, history = random.Random(seed), []
    strip = plain_strip(rng)
    for _ in range(6):
        changing = Take(strip, history)
        most = changing.after(0).max()
        for _ in range(3):
            command, transition = random_command(rng, moving=False), rng.choice([0, 0.5, 3])
            history.append(("0", command, transition, 0.3))
            command(changing.engine.lights["0"], transition=transition)
            # A colour or a brightness alone leaves the other's fade on its schedule.
            at_once = Take(strip, [*history[:-1], ("0", command, 0, 0)])
            most = max(most, at_once.after(0).max(), at_once.after(4).max())
            shown = [changing.after(pause).max() for pause in (0, 0.1, 0.2)]
            assert max(shown) <= most + 2, history
        history[-1] = (*history[-1][:3], 4)


def film(take, frames, pause, every_tenth=lambda: None):
    shots = []
    for frame in range(frames):
        if frame % 10 == 5:
            every_tenth()
        shots.append(take.after(pause))
    return np.array(shots)


@pytest.mark.parametrize("seed", SEEDS)
def test_f7_no_pixel_steps_back_where_a_fade_meets_the_limit(seed):
    rng = random.Random(seed)
    strip = plain_strip(rng, leds=40, max_current=rng.uniform(45, 200))
    take = Take(strip, [])
    light, color = take.engine.lights["0"], random_color(rng, 3)
    commands.turn_on(light, color=color, brightness=120, transition=30)
    rising = film(take, 301, 0.1)
    commands.turn_off(light, 30)
    assert np.diff(rising, axis=0).min() >= 0
    assert np.diff(film(take, 301, 0.1), axis=0).max() <= 0
    assert len(np.unique(rising[-1].reshape(40, -1), axis=0)) == 1


@pytest.mark.parametrize("seed", SEEDS)
def test_f7_no_pixel_steps_back_under_colour_calls_that_only_add_light(seed):
    rng = random.Random(seed)
    take = Take(plain_strip(rng, chip="ws2811", leds=40), [])
    light, rgb = take.engine.lights["0"], [255, rng.randrange(150), rng.randrange(50)]
    commands.turn_on(light, color=Color(tuple(rgb)), brightness=rng.randint(5, 110), transition=30)
    change = rng.choice([commands.turn_on, commands.adapt])

    def add_some():
        rgb[1:] = (value + rng.randrange(4) for value in rgb[1:])
        change(light, color=Color(tuple(rgb)), transition=rng.choice([0.3, 1.5, 4]))

    assert np.diff(film(take, 290, 0.1, add_some), axis=0).min() >= 0
