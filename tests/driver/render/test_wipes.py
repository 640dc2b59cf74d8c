"""Wipes and stairs, as they reach the bridge."""

from datetime import timedelta
from itertools import pairwise
import re

from homeassistant.exceptions import ServiceValidationError
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
import numpy as np
import pytest
from pytest_homeassistant_custom_component.common import async_fire_time_changed
import yaml

from scripts.lib.real_home_assistant import ROOT
from tests.test_storage import restart

STYLE = "select.kitchen_transition_style"


def drawn(pixels):
    """Return # for each pixel that is fully lit, . for each dark one and + between."""
    return "".join("#" if max(pixel) == 255 else "+" if any(pixel) else "." for pixel in pixels)


@pytest.fixture
async def stairs(rig):
    await rig.strip(leds=12, gamma=1)
    return rig


@pytest.mark.parametrize(
    ("style", "coming", "going"),
    [
        ("wipe", "####........", "....########"),
        ("wipe_back", "........####", "########...."),
        ("from_center", "....####....", "####....####"),
        ("From Ends", "##........##", "..########.."),
    ],
)
async def test_whole_stairs_change_one_after_another(stairs, style, coming, going):
    wipe = {"style": style, "steps": 6, "transition": 6}
    assert drawn(await stairs.do("ws28xx.wipe_on", **wipe)) == "." * 12
    assert stairs.state().state == "on"
    assert drawn(await stairs.after(2)) == coming
    assert drawn(await stairs.after(4)) == "#" * 12
    await stairs.do("ws28xx.wipe_off", **wipe)
    assert stairs.state().state == "off"
    assert drawn(await stairs.after(2)) == going
    assert drawn(await stairs.after(4)) == "." * 12


async def test_a_stair_fades_in_as_one(stairs):
    await stairs.do("ws28xx.wipe_on", steps=3, transition=3)
    assert [red for red, _, _ in await stairs.after(1.2)] == [255] * 4 + [51] * 4 + [0] * 4


@pytest.mark.parametrize("style", ["wipe", "wipe_back", "from_center", "from_ends", "dissolve"])
async def test_a_plain_turn_on_and_off_follow_the_transition_style(stairs, style):
    await stairs.do("select.select_option", STYLE, option=style)
    await restart(stairs)
    for action, sign, end in (("light.turn_on", 1, "#"), ("light.turn_off", -1, ".")):
        frames = [await stairs.do(action), *[await stairs.after(0.125) for _ in range(16)]]
        assert {"#", "."} <= set(drawn(frames[8]))
        assert (sign * np.diff(frames, axis=0)).min() >= 0
        assert drawn(frames[-1]) == end * 12
    assert drawn(await stairs.on(transition=0)) == "#" * 12


async def test_a_new_colour_is_wiped_over_the_old_one_and_the_slider_fades(stairs):
    await stairs.on(rgb_color=[255, 0, 0])
    await stairs.do("select.select_option", STYLE, option="wipe")
    await stairs.on(rgb_color=[0, 0, 255], transition=2)
    shown = await stairs.after(1)
    assert (shown[0], shown[-1]) == ((0, 0, 255), (255, 0, 0))
    await stairs.after(1)
    assert await stairs.on(brightness=51) == [(0, 0, 51)] * 12


async def test_a_reversed_wipe_goes_on_from_what_is_shown(stairs):
    await stairs.do("ws28xx.wipe_on", steps=6, transition=6)
    await stairs.after(3)
    assert drawn(await stairs.do("ws28xx.wipe_off", steps=6, transition=6)) == "######......"
    assert drawn(await stairs.after(1)) == "..####......"
    await stairs.do("ws28xx.wipe_on", style="wipe_back", steps=6, transition=6)
    assert drawn(await stairs.after(1)) == "..####....##"
    assert drawn(await stairs.on(transition=2)) == "..####....##"
    assert drawn(await stairs.after(5)) == "#" * 12


async def test_wipes_from_both_ends_meet(stairs):
    await stairs.do("ws28xx.wipe_on", steps=6, transition=6)
    await stairs.after(1)
    await stairs.do("ws28xx.wipe_on", style="wipe_back", steps=6, transition=6)
    assert drawn(await stairs.after(1)) == "####......##"


async def test_a_second_wipe_on_changes_nothing(stairs):
    await stairs.do("ws28xx.wipe_on", steps=6, transition=6, brightness=255)
    await stairs.after(2)
    await stairs.do("ws28xx.wipe_on", steps=6, transition=6, brightness=255)
    assert drawn(await stairs.after(1)) == "######......"
    await stairs.after(3)
    state, frames = stairs.state(), len(stairs.receiver.frames)
    await stairs.do("ws28xx.wipe_on", brightness=255)
    await stairs.after(1)
    assert {frame[2] for frame in stairs.receiver.frames[frames - 1 :]} == {b"\xff" * 36}
    assert stairs.state().last_updated == state.last_updated


async def test_an_effect_runs_on_under_a_wipe(stairs):
    await stairs.strip("Twin", leds=12, gamma=1, pin=3)
    await stairs.on(["light.kitchen", "light.twin"], effect="rainbow")
    await stairs.do("ws28xx.wipe_off", steps=2, transition=2)
    assert await stairs.after(1) == [(0, 0, 0)] * 6 + (await stairs.shown(3))[6:]


async def test_a_segment_wipes_over_its_strip(stairs):
    await stairs.segment("Shelf", pixels="7-4")
    await stairs.on(rgb_color=[255, 0, 0])
    await stairs.do("ws28xx.wipe_on", "light.shelf", steps=2, transition=2)
    assert [green for _, green, _ in await stairs.after(1)] == [0] * 6 + [255] * 2 + [0] * 4
    assert {red for red, _, _ in await stairs.shown()} == {255}


@pytest.mark.parametrize(("steps", "shown"), [({}, "##....####.."), ({"steps": 3}, "####++++....")])
async def test_a_wipe_crosses_a_matrix_and_stairs_are_its_rows(rig, steps, shown):
    await rig.strip(leds=12, width=4, gamma=1)
    await rig.do("ws28xx.wipe_on", transition=2, **steps)
    assert drawn(await rig.after(1)) == shown


async def test_a_wipe_moves_without_jumps(rig):
    await rig.strip(leds=100, gamma=1)
    await rig.do("ws28xx.wipe_on", transition=2)
    frames = [np.array(await rig.after(1 / 30)) for _ in range(61)]
    assert max((after - before).max() for before, after in pairwise(frames)) < 40


@pytest.mark.parametrize(
    ("data", "named"), [({"style": "roll"}, "no style roll"), ({"steps": 0}, "steps must be")]
)
async def test_a_bad_wipe_is_named(stairs, data, named):
    with pytest.raises(ServiceValidationError, match=named):
        await stairs.do("ws28xx.wipe_on", **data)
    assert stairs.state().state == "off"


async def test_the_example_in_the_docs(rig):
    await rig.strip("Stairs", leds=26)
    (example,) = re.findall(r"```yaml\n(.*?)```", (ROOT / "docs/stairs.md").read_text(), re.S)
    assert await async_setup_component(rig.hass, "script", yaml.safe_load(example))
    await rig.do("script.turn_on", "script.stairs_up")
    await rig.state_becomes("on", "light.stairs")
    assert drawn(await rig.after(0.999)) == "+" * 10 + "." * 16
    await rig.after(29)
    async_fire_time_changed(rig.hass, dt_util.utcnow() + timedelta(seconds=31))
    await rig.state_becomes("off", "light.stairs")
    assert drawn(await rig.after(1)) == "." * 4 + "+" * 22


async def test_a_light_of_one_pixel_fades(rig):
    await rig.strip(leds=1, gamma=1)
    await rig.do("ws28xx.wipe_on", transition=5)
    assert await rig.after(1) == [(51, 51, 51)]


async def test_a_new_brightness_leaves_a_wipe_running(stairs):
    await stairs.do("ws28xx.wipe_on", steps=6, transition=6)
    await stairs.after(2)
    assert drawn(await stairs.on(brightness=255)) == "####........"
    await stairs.on(brightness=55)
    assert [red for red, _, _ in await stairs.after(2)] == [155] * 8 + [0] * 4


@pytest.mark.parametrize(
    "both", [["light.kitchen", "light.shelf"], ["light.shelf", "light.kitchen"]]
)
async def test_h2_a_strip_never_shows_through_a_segment_that_wipes_with_it(stairs, both):
    await stairs.segment("Shelf", pixels="6-11")
    await stairs.on()
    await stairs.on("light.shelf", rgb_color=[255, 0, 0], brightness=10)
    for action in ("ws28xx.wipe_off", "ws28xx.wipe_on"):
        for light in both:
            await stairs.do(action, light, transition=10)
        frames = np.array([await stairs.after(0.5) for _ in range(21)])
        assert frames[:, 6:].max(axis=(0, 1)).tolist() == [10, 0, 0]
