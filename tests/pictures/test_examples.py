"""Runs the examples on the pages about text, images and playlists."""

from datetime import timedelta
import re

from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
import pytest
from pytest_homeassistant_custom_component.common import async_fire_time_changed
import yaml

from scripts.lib.real_home_assistant import ROOT
from tests.pictures.panels import BLUE, DARK, RED, add_panel
from tests.pictures.sources import add_sources
from tests.pictures.test_image import animation, put

PAGES = [(ROOT / f"docs/{name}.md").read_text() for name in ("text", "images", "playlists")]
EXAMPLES = {
    title.lower().replace(" ", "_"): code
    for page in PAGES
    for title, code in re.findall(r"## (.*?)\n.*?```yaml\n(.*?)```", page, re.S)
}
PANEL = "light.panel"


@pytest.fixture
async def rig(rig, request):
    """A panel, and the example that the test is named after."""
    await add_panel(rig, name="Panel")
    config = yaml.safe_load(EXAMPLES[request.node.name.removeprefix("test_")])
    assert await async_setup_component(rig.hass, next(iter(config)), config)
    await rig.hass.async_block_till_done()
    yield rig
    if "automation" in config:
        await rig.do("automation.turn_off", "all")


async def settled(rig):
    await rig.hass.async_block_till_done()
    return await rig.shown()


def test_every_example_has_a_test():
    assert len(EXAMPLES) == "".join(PAGES).count("```yaml")
    assert {f"test_{name}" for name in EXAMPLES} <= set(globals())


async def test_a_temperature(rig):
    rig.hass.states.async_set("sensor.outside", "20", {"unit_of_measurement": "°C"})
    assert set(await settled(rig)) == {DARK}
    await rig.on(PANEL)
    rig.hass.states.async_set("sensor.outside", "21.5", {"unit_of_measurement": "°C"})
    assert await settled(rig) == await rig.do("ws28xx.show_text", PANEL, text="21.5 °C")


async def test_a_clock(rig):
    await rig.on(PANEL)
    first = dt_util.now()
    async_fire_time_changed(rig.hass, first + timedelta(seconds=61))
    shown = await settled(rig)
    times = [f"{time:%H:%M}" for time in (first, dt_util.now())]
    assert shown in [await rig.do("ws28xx.show_text", PANEL, text=time) for time in times]


async def test_a_message(rig):
    await rig.on(PANEL, rgb_color=BLUE)
    await rig.hass.services.async_call("script", "washing_done", blocking=True)
    red, green, blue = max(await rig.after(3))
    assert red > green > blue
    assert set(await rig.after(17)) == {BLUE}


async def test_the_cover_of_what_is_playing(rig):
    speaker = (await add_sources(rig.hass))["media_player.speaker"]
    speaker._attr_media_image_hash = "first"
    speaker._attr_media_image_url = "/cover.png"
    speaker.async_write_ha_state()
    await settled(rig)
    assert set(await rig.after(1)) == {BLUE}


async def test_a_gif_as_an_effect(rig):
    path = put(rig, animation([RED, BLUE], 500))
    path.rename(path.with_name("heart.gif"))
    await rig.hass.services.async_call("script", "save_heart", blocking=True)
    await rig.on(PANEL, effect="fire")
    await rig.on(PANEL, effect="Heart")
    assert set(await rig.after(0.7)) == {BLUE}


async def test_an_evening_of_calm_effects(rig):
    await rig.hass.services.async_call("script", "calm_evening", blocking=True)
    assert rig.state(PANEL).attributes["effect"] == "Calm"
    seen = [await rig.after(seconds) for seconds in (20, 600, 600)]
    for effect in ("aurora", "candle", "plasma"):
        await rig.off(PANEL)
        await rig.on(PANEL, effect=effect)
        seen.remove(await rig.after(20))
    assert seen == []
