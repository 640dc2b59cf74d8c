"""Lights beside sunrises, Adaptive Lighting, flux and groups, as they reach the bridge."""

from datetime import timedelta
from importlib import import_module

from homeassistant.core import Context
from homeassistant.helpers import area_registry as ar, entity_registry as er
from homeassistant.util import dt as dt_util
import numpy as np
import pytest
from pytest_homeassistant_custom_component.common import async_fire_time_changed

from custom_components.ws28xx.driver.render.effects import EFFECTS
from tests.driver.render.test_scenes import restore, snapshot
from tests.harness import submit_strip
from tests.test_storage import restart

RED, BLUE, WHITE, DARK = (255, 0, 0), (0, 0, 255), (255, 255, 255), (0, 0, 0)


async def as_caller(rig, context, action, entity_id="light.kitchen", **data):
    data["entity_id"] = entity_id
    await rig.hass.services.async_call(*action.split("."), data, True, context)
    return await rig.shown()


async def adapt(rig, **data):
    """Call as Adaptive Lighting does."""
    context = Context(id="01KF0PMB3Z:al:ORXG:MFSA:00")
    return await as_caller(rig, context, "light.turn_on", **data)


def peak(pixels):
    return max(map(max, pixels))


@pytest.mark.parametrize("chip", ["ws2811", "ws2814b"])
async def test_h1_a_sunrise_hands_over_to_its_warm_white(rig, chip):
    await rig.strip(chip=chip)
    assert peak(await rig.do("ws28xx.start_effect", effect="sunrise", brightness=255)) == 0
    last = np.array(await rig.after(599.9))
    assert abs(np.array(await rig.after(0.2)) - last).max() < 12
    day = await rig.after(5)
    assert (rig.state().state, rig.state().attributes["effect"]) == ("on", "off")
    assert rig.state().attributes["rgb_color"] == (255, 210, 160)
    await snapshot(rig)
    await rig.off()
    assert await rig.do("light.toggle") == day
    await rig.on(effect="fire")
    assert await restore(rig) == day
    await rig.off()
    assert peak(await rig.on(effect="sunrise")) == 0


async def test_h1_a_sunset_hands_over_to_off(rig):
    await rig.strip(leds=1)
    await rig.on(rgb_color=BLUE)
    await rig.on(effect="sunset")
    assert await rig.after(605) == [DARK]
    assert rig.state().state == "off"
    assert await rig.do("light.toggle") == [BLUE]


@pytest.mark.parametrize(("effect", "seconds"), [("sunrise", 5), ("sunset", 595)])
@pytest.mark.parametrize("between", [None, "off", "restart"])
async def test_h1_a_plain_turn_on_gives_light_half_way_too(rig, effect, seconds, between):
    await rig.strip()
    await rig.on(effect=effect)
    dim = peak(await rig.after(seconds))
    if between:
        assert peak(await rig.off(transition=2)) <= dim < 5
        assert peak(await rig.after(1)) <= dim
        await rig.after(1)
    if between == "restart":
        await restart(rig)
    assert peak(await rig.on()) == 255


async def test_h1_the_brightness_slider_leaves_a_sunrise_running(rig):
    await rig.strip()
    await rig.on(effect="sunrise")
    assert peak(await rig.on(brightness=200)) == 0
    assert rig.state().attributes["effect"] == "sunrise"


@pytest.mark.parametrize(("effect", "rest"), [("sunrise", (255, 166, 91)), ("sunset", DARK)])
async def test_h1_pixels_painted_on_it_outlast_an_effect_that_runs_once(rig, effect, rest):
    await rig.strip(leds=2)
    await rig.on(effect=effect)
    await rig.do("ws28xx.set_pixels", pixels=0, color="blue")
    assert await rig.after(700) == [BLUE, rest]
    await rig.off()
    assert await rig.on() == [BLUE, rest]


@pytest.mark.parametrize(
    ("action", "data", "light"),
    [
        ("ws28xx.show_level", {"level": 0}, RED),
        ("ws28xx.set_pixels", {"clear": True}, RED),
        ("light.turn_on", {"rgb_color": DARK}, WHITE),
    ],
)
async def test_h1_a_plain_turn_on_gives_light_after_a_black_picture(rig, action, data, light):
    await rig.strip(leds=1)
    await rig.on(rgb_color=RED)
    assert await rig.do(action, **data) == [DARK]
    await rig.off()
    assert await rig.do("light.toggle") == [light]


@pytest.mark.parametrize("transition", [{}, {"transition": 2}])
@pytest.mark.parametrize("in_one_call", [True, False])
async def test_h2_a_dim_candle_does_not_flare_up_before_a_sunrise(rig, transition, in_one_call):
    await rig.strip()
    await rig.on(effect="candle", brightness=10)
    rig.receiver.frames.clear()
    brightness = {"brightness": 255} if in_one_call else {}
    await rig.do("ws28xx.start_effect", effect="sunrise", **brightness, **transition)
    await rig.on(brightness=255)
    for _ in range(20):
        await rig.after(0.1)
    assert 0 < max(max(frame[2]) for frame in rig.receiver.frames) <= 3


@pytest.mark.parametrize(
    ("action", "data"),
    [
        ("ws28xx.start_effect", {"effect": "rainbow"}),
        ("ws28xx.set_pixels", {"pixels": "0-4", "color": "blue"}),
        ("ws28xx.show_level", {"level": 50, "color": "blue"}),
        ("ws28xx.alert", {"color": "blue", "duration": 600}),
    ],
)
async def test_h3_adaptive_lighting_ends_nothing(rig, action, data):
    await rig.strip()
    await rig.on()
    before, effect = await rig.do(action, **data), rig.state().attributes["effect"]
    assert await adapt(rig, color_temp_kelvin=2000, brightness=255, transition=0) == before
    assert rig.state().attributes["effect"] == effect
    assert (await rig.on(effect="off"))[0][2] < 10


async def test_h3_adaptive_lighting_dims_a_picture(rig):
    await rig.strip(leds=2, gamma=1)
    await rig.do("ws28xx.set_pixels", colors=["red", "blue"])
    await adapt(rig, color_temp_kelvin=2000, brightness=51, transition=45)
    await adapt(rig, color_temp_kelvin=2000, brightness=51, transition=1)
    assert await rig.after(1) == [(51, 0, 0), (0, 0, 51)]


@pytest.mark.parametrize("transition", [1, 90])
async def test_h3_a_fade_in_keeps_its_end_time(rig, transition):
    await rig.strip(leds=32, gamma=1)
    await rig.on(brightness=255, transition=60)
    await rig.after(6)
    await adapt(rig, color_temp_kelvin=6500, brightness=201, transition=transition)
    assert np.mean(await rig.after(27)) == pytest.approx((25.5 + 201) / 2, abs=0.6)
    assert await rig.after(27) == [(201, 201, 201)] * 32


async def test_h3_a_wipe_goes_on_along_the_stairs(rig):
    await rig.strip(leds=4, gamma=1)
    await rig.do("ws28xx.wipe_on", steps=4, transition=4)
    await adapt(rig, color_temp_kelvin=6500, brightness=55, transition=1)
    assert [red for red, _, _ in await rig.after(2)] == [155, 155, 0, 0]
    assert await rig.after(2) == [(55, 55, 55)] * 4


async def test_h3_it_can_still_switch_a_light_on(rig):
    await rig.strip(leds=1)
    assert await adapt(rig, color_temp_kelvin=6500, brightness=255) == [WHITE]


@pytest.mark.parametrize("ending", ["end_alert", "time", "person"])
async def test_h4_a_kept_alert_outlasts_flux(rig, hass_admin_user, ending):
    hass = rig.hass
    await rig.strip(leds=1)
    await rig.on(rgb_color=RED)
    flux = {"platform": "flux", "lights": ["light.kitchen"], "mode": "mired", "transition": 0}
    # The rig has set the switch component up already, so the platform is added by hand.
    flux_switch = await hass.async_add_executor_job(
        import_module, "homeassistant.components.flux.switch"
    )
    await hass.data["entity_components"]["switch"].async_setup_platform(
        "flux", flux_switch.PLATFORM_SCHEMA(flux)
    )
    await hass.async_block_till_done()
    await rig.do("ws28xx.alert", color="blue", style="solid", duration=600, keep=True)
    await rig.do("switch.turn_on", "switch.flux")
    async_fire_time_changed(hass, dt_util.utcnow() + timedelta(seconds=31))
    await hass.async_block_till_done()
    await rig.do("switch.turn_off", "switch.flux")
    assert rig.state().attributes["color_mode"] == "color_temp"
    assert await rig.off() == await rig.on() == [BLUE]
    if ending == "end_alert":
        shown = await rig.do("ws28xx.end_alert")
    elif ending == "time":
        shown = await rig.after(600)
    else:
        shown = await as_caller(rig, Context(user_id=hass_admin_user.id), "light.turn_on")
    assert shown[0][0] > shown[0][2]


async def test_h4_a_kept_alert_shows_again_after_one_that_is_not(rig):
    await rig.strip(leds=1)
    await rig.do("ws28xx.alert", color="blue", style="solid", duration=60, keep=True)
    assert await rig.do("ws28xx.alert", color="red", style="solid", duration=600) == [RED]
    assert await rig.on() == [BLUE]


@pytest.mark.parametrize("target", ["light.outer", "group.old", "area"])
async def test_h6_actions_reach_our_lights_in_groups(rig, caplog, target):
    hass = rig.hass
    await rig.strip(leds=1)
    await rig.strip("Hall", leds=1, pin=3)
    await rig.strip("Porch", leds=1, pin=4)
    hass.states.async_set("light.bulb", "on", {"supported_color_modes": ["onoff"]})
    groups = {"inner": ["light.hall", "light.bulb"], "outer": ["light.kitchen", "light.inner"]}
    for name, members in groups.items():
        flow = await hass.config_entries.flow.async_init("group", context={"source": "user"})
        for form in ({"next_step_id": "light"}, {"name": name, "entities": members}):
            await hass.config_entries.flow.async_configure(flow["flow_id"], form)
        await hass.async_block_till_done()
    old = {"object_id": "old", "entities": ["light.outer", "light.bulb"]}
    await hass.services.async_call("group", "set", old, blocking=True)
    area = ar.async_get(hass).async_create("Downstairs")
    er.async_get(hass).async_update_entity("light.outer", area_id=area.id)
    chosen = {"area_id": area.id} if target == "area" else {"entity_id": target}
    await hass.services.async_call("ws28xx", "alert", chosen, blocking=True)
    assert [await rig.shown(pin) for pin in (2, 3, 4)] == [[RED], [RED], [DARK]]
    assert "are missing" not in caplog.text


@pytest.mark.parametrize("action", ["ws28xx.start_effect", "light.turn_on"])
async def test_h7_an_effect_that_is_named_in_the_dark_starts_from_its_beginning(rig, action):
    await rig.strip(leds=60)
    starts = []
    for pause in (0.9, 1.7, 0.4, 2.2):
        await rig.do(action, effect="wipe")
        starts.append(await rig.after(0.5))
        await rig.after(pause)
        await rig.off()
    assert starts[1:] == starts[:1] * 3
    assert 0 < sum(map(any, starts[0])) < 20


@pytest.mark.parametrize(
    "pink",
    [{"color_name": "pink"}, {"rgb_color": [255, 192, 203]}, {"hs_color": [349.524, 24.706]}],
)
async def test_h8_pink_is_pink_on_a_strip_with_white(rig, pink):
    await rig.strip(chip="ws2814b", leds=1)
    assert await rig.on(**pink) == [(118, 0, 18, 137)]
    await restart(rig)
    assert await rig.shown() == [(118, 0, 18, 137)]
    assert await rig.on(rgbw_color=[255, 0, 255, 255]) == [(255, 0, 255, 255)]


async def test_h14_new_colours_and_patterns_do_not_wear_out_the_registry(rig, caplog):
    await rig.strip(leds=1)
    for number in range(110):
        await rig.do("ws28xx.start_effect", effect="fire", colors=[[number, 9, 9], "red"])
        await rig.do("ws28xx.set_pixels", color="red", save_as=f"P{number}")
        await rig.do("ws28xx.delete_pattern", name=f"P{number}")
    assert "capabilities too often" not in caplog.text
    assert "#6d0909 #ff0000" in rig.state("select.kitchen_palette").attributes["options"]


@pytest.mark.parametrize(
    ("action", "data"),
    [
        ("light.turn_on", {"effect": "Dusk"}),
        ("ws28xx.start_playlist", {"effects": ["sunset", "candle"], "duration": 7200}),
    ],
)
async def test_h1_a_plain_turn_on_gives_light_after_anything_that_ran_dark(rig, action, data):
    await rig.strip(leds=1)
    await rig.do("ws28xx.save_effect", name="Dusk", level="1 - t / 600")
    await rig.do(action, **data)
    await rig.off()
    assert peak(await rig.on()) > 100
    assert rig.state().attributes["effect"] != "off"
    assert await rig.after(700) == [DARK]
    await rig.off()
    assert await rig.do("light.toggle") == [WHITE]


async def test_a_plain_white_strip_is_never_left_with_a_dim_colour(rig):
    await rig.strip(leds=3)
    await rig.on(rgb_color=[100, 40, 0])
    white = {"name": "Kitchen", "chip": "ws2811", "leds": 3, "pin": 2, "led_type": "white"}
    await submit_strip(rig.hass, rig.entry, "Kitchen", **white)
    assert await rig.shown() == [WHITE]
    await rig.do("ws28xx.start_effect", effect="sunrise", colors=["maroon", "chocolate"])
    assert await rig.after(700) == [WHITE]


async def test_a_pattern_of_an_earlier_release_hides_a_new_effect_of_its_name(rig, monkeypatch):
    await rig.strip(leds=1)
    with monkeypatch.context() as patch:
        patch.delitem(EFFECTS, "snow")
        await rig.do("ws28xx.set_pixels", color="red", save_as="Snow")
    await rig.on(rgb_color=BLUE)
    assert await rig.on(effect="snow") == [RED]
    assert "snow" not in rig.state().attributes["effect_list"]
