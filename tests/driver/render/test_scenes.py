"""Scenes, effects and their settings."""

from homeassistant.const import EVENT_STATE_CHANGED
from homeassistant.setup import async_setup_component
import numpy as np
import pytest
from pytest_homeassistant_custom_component.common import async_capture_events

from custom_components.ws28xx.driver.render.effects import EFFECTS, Effect

RED, GREEN, DARK = (255, 0, 0), (0, 255, 0), (0, 0, 0)
SETTINGS = ["number.kitchen_speed", "number.kitchen_intensity", "select.kitchen_palette"]


async def snapshot(rig, *entities):
    await async_setup_component(rig.hass, "scene", {})
    await rig.hass.async_block_till_done()
    data = {"scene_id": "before", "snapshot_entities": ["light.kitchen", *entities]}
    await rig.hass.services.async_call("scene", "create", data, blocking=True)


async def restore(rig):
    await rig.do("scene.turn_on", "scene.before")
    return await rig.after(1)


@pytest.mark.parametrize("chip", ["ws2811", "ws2814b", "ws2805"])
@pytest.mark.parametrize("color", [{"rgb_color": [200, 90, 10]}, {"color_temp_kelvin": 2400}])
async def test_s1_a_scene_brings_back_a_solid_colour(rig, chip, color):
    await rig.strip(chip=chip)
    solid = await rig.on(brightness=150, **color)
    assert rig.state().attributes["effect"] == "off"
    await snapshot(rig)
    assert await rig.on(effect="rainbow", brightness=255) != solid
    assert await restore(rig) == solid


async def test_s2_a_scene_brings_back_an_effect_with_its_colour_and_settings(rig):
    await rig.strip(leds=40)
    await rig.on(effect="chase", rgb_color=GREEN)
    await rig.do("number.set_value", SETTINGS[0], value=70)
    await snapshot(rig, *SETTINGS)
    await rig.do("ws28xx.start_effect", effect="fire", speed=10, intensity=5, palette="ocean")
    await rig.on(rgb_color=RED)
    shown = np.array(await restore(rig))
    assert shown[:, [0, 2]].max() == 0
    assert shown[:, 1].min() < shown[:, 1].max()
    assert rig.state().attributes["effect"] == "chase"
    assert [rig.state(entity).state for entity in SETTINGS] == ["70", "50", "auto"]


async def test_s2_a_scene_brings_back_a_saved_pattern(rig):
    await rig.strip(leds=3)
    flag = await rig.do("ws28xx.set_pixels", colors=["red", "white", "blue"], save_as="Flag")
    assert rig.state().attributes["effect"] == "Flag"
    await snapshot(rig)
    await rig.do("ws28xx.set_pixels", color="yellow")
    assert await restore(rig) == flag == [RED, (255, 255, 255), (0, 0, 255)]


async def test_s3_an_effect_in_the_lights_colour_goes_on_in_a_new_one(rig):
    await rig.strip(leds=40)
    await rig.on(effect="chase", rgb_color=RED)
    reds = [red for red, _, _ in await rig.after(1)]
    assert await rig.on(rgb_color=GREEN) == [(0, red, 0) for red in reds]
    assert rig.state().attributes["effect"] == "chase"


async def test_s3_any_other_effect_gives_way_to_a_colour(rig):
    await rig.strip()
    await rig.on(effect="rainbow")
    assert await rig.on(rgb_color=GREEN) == [GREEN] * 10
    assert rig.state().attributes["effect"] == "off"


async def test_s3_brightness_and_off_then_on_keep_the_effect(rig):
    await rig.strip()
    await rig.on(effect="rainbow")
    assert len(set(await rig.on(brightness=200))) == 10
    await rig.off()
    assert len(set(await rig.on())) == 10
    assert rig.state().attributes["effect"] == "rainbow"


async def test_s7_a_running_effect_writes_no_state(rig):
    await rig.strip(leds=300)
    events = async_capture_events(rig.hass, EVENT_STATE_CHANGED)
    await rig.on(effect="rainbow")
    for _ in range(100):
        await rig.after(6.01)
    written = [event.data["entity_id"] for event in events]
    assert written.count("light.kitchen") == 1
    assert len(written) <= 4
    assert len(str({**rig.state().attributes, "effect_list": None})) < 1500


async def test_speed_changes_the_pace_without_a_jump(rig):
    await rig.strip(leds=30)
    await rig.strip("Twin", leds=30, pin=3)
    await rig.on(["light.kitchen", "light.twin"], effect="rainbow")
    before = await rig.after(1)
    assert await rig.do("number.set_value", SETTINGS[0], value=100) == before
    tenfold = await rig.after(0.25)
    await rig.after(2.25)
    assert await rig.shown(3) == tenfold


async def test_a_palette_and_own_colours_recolour_an_effect(rig):
    await rig.strip(leds=30)
    shown = await rig.do("ws28xx.start_effect", effect="Rainbow", colors=["red", "#00f"])
    assert max(green for _, green, _ in shown) == 0
    assert len(set(shown)) > 10
    assert rig.state(SETTINGS[2]).state == "#ff0000 #0000ff"
    await rig.do("select.select_option", SETTINGS[2], option="auto")
    assert max(green for _, green, _ in await rig.after(1)) > 200


async def test_settings_do_not_switch_a_light_on(rig):
    await rig.strip()
    assert await rig.do("number.set_value", SETTINGS[1], value=90) == [DARK] * 10
    assert rig.state().state == "off"


@pytest.mark.parametrize("leds", [1, 4096])
async def test_every_effect_lights_a_strip(rig, leds):
    await rig.strip(leds=leds)
    for effect in EFFECTS:
        await rig.on(effect=effect, transition=0)
        for step in range(30):
            if any(map(any, await rig.after(0.37 * step))):
                break
        else:
            pytest.fail(f"{effect} stayed dark")


@pytest.mark.parametrize(
    "draw",
    [
        lambda *_: 1 / 0,
        lambda *_: (np.zeros(3), 1.0),
        lambda *_: (float("nan"), 1.0),
        lambda *_: None,
    ],
)
async def test_a_failing_effect_takes_no_other_light_down(rig, monkeypatch, caplog, draw):
    monkeypatch.setitem(EFFECTS, "faulty", Effect(draw, "rainbow", float("inf")))
    await rig.strip()
    await rig.strip("Hall", pin=3)
    await rig.on(effect="faulty")
    await rig.after(1)
    await rig.on("light.hall", rgb_color=GREEN)
    assert await rig.shown(3) == [GREEN] * 10
    assert caplog.text.count("The effect faulty failed") == 1
    assert await rig.on(rgb_color=RED) == [RED] * 10


async def test_a_scene_with_a_transition_makes_no_jump_and_takes_its_time(rig):
    await rig.strip(leds=30)
    await rig.do("ws28xx.start_effect", effect="rainbow", palette="ice", intensity=80)
    await snapshot(rig, *SETTINGS)
    await rig.do("ws28xx.start_effect", effect="fire", palette="auto", intensity=50)
    before = np.array(await rig.after(1))
    assert (
        abs(np.array(await rig.do("scene.turn_on", "scene.before", transition=10)) - before).max()
        <= 1
    )
    assert abs(np.array(await rig.after(1)) - before).max() < 70
    assert abs(np.array(await rig.after(9)) - before).max() > 150


@pytest.mark.parametrize("count", [2, 64])
async def test_s2_a_scene_brings_back_the_users_own_colours(rig, count):
    await rig.strip()
    reds = [[100 + step, 0, 0] for step in range(count)]
    await rig.do("ws28xx.start_effect", effect="rainbow", colors=reds)
    await snapshot(rig, *SETTINGS)
    for green in range(100, 119):
        await rig.do("ws28xx.start_effect", effect="fire", colors=[*reds[:-1], [0, green, 0]])
    assert {(red > 0, green, blue) for red, green, blue in await restore(rig)} == {(True, 0, 0)}
