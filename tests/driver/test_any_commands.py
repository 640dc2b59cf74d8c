"""Seeded mixes of every command, on any shape and type of LED, with edits in between."""

import contextlib
import json
import random

import numpy as np
import pytest

from custom_components.ws28xx.driver.config import SegmentConfig, Setup, read_strip
from custom_components.ws28xx.driver.engine import Engine
from custom_components.ws28xx.driver.errors import InputError
from custom_components.ws28xx.driver.render import commands
from custom_components.ws28xx.driver.render.pictures.formula import Formula
from custom_components.ws28xx.driver.render.pictures.image import Frames
from custom_components.ws28xx.driver.render.pictures.playlist import Playlist
from custom_components.ws28xx.driver.render.pictures.stream import StreamPicture
from custom_components.ws28xx.driver.render.pictures.text import Text
from custom_components.ws28xx.driver.render.stored import dump_state, load_state
from custom_components.ws28xx.driver.render.transition import STYLES
from tests.driver.test_properties import random_color, random_command
from tests.harness import Clock


def random_setup(rng):
    leds = rng.choice([6, 48])
    places = json.dumps([[rng.random(), rng.random()] for _ in range(leds)])
    strip = {
        "chip": "ws2811",
        "leds": leds,
        "pin": 2,
        "led_type": rng.choice(["color", "color", "white", "tunable_white", "rgbcct"]),
        "diffused": rng.random() < 0.3,
        "max_current": rng.choice([None, 150]),
        **rng.choice([{}, {"width": 1}, {"width": 6}, {"ring": True}, {"map": places}]),
    }
    part = SegmentConfig(("strip",), rng.choice(["2", "4-1", ""]), rng.random() < 0.3)
    return Setup(strips={"strip": read_strip(strip, native=True)}, segments={"part": part})


def any_command(rng, light):
    seconds, name = rng.choice([None, 0, 1, 5]), rng.choice("pq")
    wipe = {"style": rng.choice(STYLES), "steps": rng.choice([None, 3]), "transition": seconds}
    picture = rng.choice(
        [
            Text(rng.choice(["", "1", "Hello there"])),
            Frames(np.full((2, 3, 4, 3), [[[[9]]], [[[99]]]], np.uint8), (300, 300)),
            Playlist(("p", "q", "sunset", "off"), 2, 1),
            Formula.read("wave(x + t)"),
        ]
    )
    stream = StreamPicture(np.full((light.size, rng.choice([3, 4])), 99, np.uint8), gamma=False)
    how = {"duration": rng.choice([None, 2]), "save_as": rng.choice([None, name])}
    rng.choice(
        [
            lambda: random_command(rng, light, seconds),
            lambda: random_command(rng, light, seconds),
            lambda: commands.turn_on(light, transition=seconds),
            lambda: commands.adapt(light, brightness=30, color=random_color(rng, 3)),
            lambda: commands.wipe_on(light, brightness=rng.choice([None, 9]), **wipe),
            lambda: commands.wipe_off(light, **wipe),
            lambda: commands.set_transition_style(light, wipe["style"]),
            lambda: commands.show(light, picture, transition=seconds, **how),
            lambda: commands.delete_pattern(light, name),
            lambda: commands.alert(light, style="chase"),
            lambda: light.take_over(rng.choice([None, stream]), 1),
        ]
    )()


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("seed", range(40))
def test_nothing_fails_or_lights_unasked_and_all_can_be_stored(seed, caplog):
    rng, engine = random.Random(seed), Engine(clock := Clock())
    for number in range(80):
        if number % 20 == 0:
            engine.configure(random_setup(rng))
        light = rng.choice(list(engine.lights.values()))
        with contextlib.suppress(InputError):
            any_command(rng, light)
        for _ in range(2):
            (data,), _ = engine.render()
            assert engine.wants_power() or not any(data)
            clock.now += rng.choice([0, 0.001, 0.3, 0.3, 2, 9, 5000])
        stored = json.loads(json.dumps(dump_state(light.state, light.effect_time)))
        assert load_state(stored).damaged == []
    assert caplog.text == ""
