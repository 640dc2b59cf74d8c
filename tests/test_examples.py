"""Runs the examples in the docs."""

from datetime import timedelta
import re

from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
import pytest
from pytest_homeassistant_custom_component.common import async_fire_time_changed
import yaml

from scripts.lib.real_home_assistant import ROOT

PAGE = (ROOT / "docs/examples.md").read_text()
EXAMPLES = dict(re.findall(r"## (.*?)\n.*?```yaml\n(.*?)```", PAGE, re.S))
DARK = (0, 0, 0)


@pytest.fixture
async def load(rig):
    await rig.strip(leds=30)
    await rig.segment("Shelf", pixels="0-9")
    await rig.segment("Counter", pixels="20-29")

    async def load(title):
        config = yaml.safe_load(EXAMPLES[title])
        assert await async_setup_component(rig.hass, next(iter(config)), config)
        await rig.hass.async_block_till_done()

    yield load
    if rig.hass.services.has_service("automation", "turn_off"):
        await rig.do("automation.turn_off", "all")


async def set_state(rig, entity_id, state):
    rig.hass.states.async_set(entity_id, state)
    await rig.hass.async_block_till_done()
    return await rig.shown()


def test_every_example_has_a_test():
    names = {"test_" + title.lower().replace(" ", "_") for title in EXAMPLES}
    assert len(names) == PAGE.count("```yaml")
    assert names <= set(globals())


async def test_sunrise_alarm(rig, load):
    await load("Sunrise alarm")
    alarm = dt_util.now().replace(hour=6, minute=30, second=1)
    async_fire_time_changed(rig.hass, alarm + timedelta(days=alarm < dt_util.now()))
    await rig.state_becomes("on")
    light = [sum(map(sum, await rig.after(240))) for _ in range(9)]
    assert light[:8] == sorted(set(light[:8]))
    assert light[7] == light[8] > 30 * 300


async def test_doorbell_alert(rig, load):
    await load("Doorbell alert")
    await set_state(rig, "binary_sensor.doorbell", "off")
    assert await set_state(rig, "binary_sensor.doorbell", "on") == [(0, 0, 255)] * 30
    assert await rig.after(6) == [DARK] * 30


async def test_washing_machine_progress(rig, load):
    await load("Washing machine progress")
    for state in ("10", "60.0", "unavailable"):
        await set_state(rig, "sensor.washer_progress", state)
    shown = await rig.after(2)
    assert list(map(any, shown)) == [True] * 6 + [False] * 24
    assert shown[0] == (255, 0, 0)


async def test_a_scene_with_segments(rig, load):
    await load("A scene with segments")
    await rig.on(["light.kitchen", "light.counter"], effect="rainbow")
    shown = await rig.do("scene.turn_on", "scene.dinner")
    ((red, green, blue),) = set(shown[10:])
    assert 20 > red > green > blue
    assert min(pixel[0] for pixel in shown[:10]) > red
    assert (await rig.after(1))[:10] != shown[:10]
    assert rig.state("number.shelf_speed").state == "30"


async def test_a_night_light(rig, load):
    await load("A night light")
    for state in ("off", "on"):
        await set_state(rig, "binary_sensor.hall_motion", state)
    assert await rig.after(1) == [(2, 1, 0)] * 30
