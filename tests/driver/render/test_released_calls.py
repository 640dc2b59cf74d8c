"""The calls that 1.0.0's renderer offered, and that the project itself no longer makes."""

from dataclasses import replace

import numpy as np

from custom_components.ws28xx.driver.config import read_strip
from custom_components.ws28xx.driver.output.tone import tone_for
from custom_components.ws28xx.driver.render.color import Color
from custom_components.ws28xx.driver.render.effects import EFFECTS, Line
from custom_components.ws28xx.driver.render.layer import Layer
from custom_components.ws28xx.driver.render.painting import Painting
from custom_components.ws28xx.driver.render.playback import Playback
from custom_components.ws28xx.driver.render.state import LightState
from tests.driver.test_properties import start

STRIP = {"chip": "ws2811", "leds": 2, "pin": 2, "gamma": 1}
RED = Color((200, 0, 0))


def test_a_light_changes_to_a_whole_state():
    engine, clock = start([STRIP])
    light = engine.lights["0"]
    light.change(replace(light.state, on=True, color=RED), 10)
    clock.now += 5
    assert engine.render()[0] == (bytes((100, 0, 0)) * 2,)
    light.change(light.state, 0, refade_brightness=True)
    assert engine.render()[0] == (bytes((200, 0, 0)) * 2,)


def test_a_layer_draws_a_picture_and_an_alert():
    engine, clock = start([STRIP])
    light = engine.lights["0"]
    layer = Layer(tone_for(read_strip(STRIP, native=True)), slice(None), 2)
    layer.fade_picture(LightState(effect="painted", painting=Painting.filled(2, RED)), None, 0, 10)
    assert np.rint(layer.steps(5, 255)).tolist() == [[100, 0, 0]] * 2
    assert light.current_alert(clock.now) is None
    light.alert(RED, 255, "solid", 1)
    drawing = layer.alert(light.current_alert(clock.now), light.line, clock.now)
    assert np.rint(drawing.steps).tolist() == [[200, 0, 0]]


def test_a_playback_keeps_an_effects_time():
    playback = Playback("sunset", line := Line(9), 100, 2)
    playback.set_pace(1, 150)
    assert (playback.time(160), playback.end, playback.time(1e6)) == (110, 650, 600)
    assert np.allclose(playback.shade(160, 0.3), EFFECTS["sunset"].draw(line, 110, 0.3))
    assert LightState(effect="sunset").effect_palette is not None
