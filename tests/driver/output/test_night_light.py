"""The dimmest light, as it reaches the bridge."""

import random

import numpy as np
import pytest

from custom_components.ws28xx.driver.render import commands
from custom_components.ws28xx.driver.render.color import Color
from tests.driver.test_properties import start

# Linear red, green and blue of a black body at 2700 K.
WARM = np.array([255, 113, 25]) / 255


def ladder(color):
    """Return one pixel's steps at each brightness from 1 up."""
    engine, _ = start([{"chip": "ws2811", "leds": 1, "pin": 2}])
    rungs = []
    for brightness in range(1, 100):
        commands.turn_on(engine.lights["0"], color=color, brightness=brightness)
        rungs.append(list(engine.render()[0][0]))
    return np.array(rungs)


@pytest.mark.parametrize("percent", [1, 2])
async def test_the_dimmest_warm_white_and_pink_are_warm_and_pink(rig, percent):
    await rig.strip(leds=40)
    assert await rig.on(color_temp_kelvin=2700, brightness_pct=percent) == [(2, 1, 0)] * 40
    assert await rig.on(color_name="pink") == [(2, 1, 1)] * 40


@pytest.mark.parametrize("kelvin", range(1800, 3001, 100))
def test_no_warm_white_is_ever_green(kelvin):
    red, green, _ = ladder(Color.temperature(kelvin)).T
    assert (green <= 0.7 * red).all()


@pytest.mark.parametrize("seed", range(30))
def test_any_colour_climbs_steadily_and_keeps_its_hue(seed):
    rng = random.Random(seed)
    rgb = rng.sample([255, rng.randrange(256), rng.choice([0, rng.randrange(256)])], 3)
    rungs = ladder(Color(tuple(rgb)))
    assert np.diff(rungs, axis=0).min() >= 0
    assert 0 < rungs[2].max() < rungs[12].max() < rungs[25].max()
    shares = (np.array(rgb) / 255) ** 2.2
    assert abs(rungs - rungs.max(axis=1, keepdims=True) * shares).max() <= 1
    assert not rungs[:, shares == 0].any()


async def test_a_fade_from_dark_shows_no_green_or_red_on_its_way(rig):
    await rig.strip(leds=32)
    await rig.on(color_temp_kelvin=2700, brightness=20, transition=100)
    seen = {pixel for _ in range(50) for pixel in await rig.after(2)}
    assert seen == {(0, 0, 0), (2, 1, 0), (3, 1, 0)}


async def test_a_tight_current_limit_does_not_turn_it_green(rig):
    await rig.strip(leds=100, max_current=125)
    assert await rig.on(color_temp_kelvin=2700) == [(2, 1, 0)] * 100


@pytest.mark.parametrize("percent", [1, 5, 9])
async def test_a_dim_candle_is_amber(rig, percent):
    await rig.strip(leds=60)
    await rig.on(effect="candle", brightness_pct=percent)
    red, green, _ = np.concatenate([await rig.after(0.7) for _ in range(10)]).T
    assert np.mean(green[red > 0] > 0) > 0.8
    assert (green <= 0.7 * red).all()


async def test_behind_a_diffuser_the_mean_is_true_and_stands_still(rig):
    await rig.strip(leds=96, diffused=True)
    frames = []
    for brightness in range(1, 65):
        frames.append(await rig.on(color_temp_kelvin=2700, brightness=brightness))
        mean = np.mean(frames[-1], axis=0)
        assert mean / mean[0] == pytest.approx(WARM, rel=0.1)
    assert len({tuple(frame) for frame in frames}) == 64
    assert await rig.after(7.3) == frames[-1]
    assert await rig.off() == [(0, 0, 0)] * 96
