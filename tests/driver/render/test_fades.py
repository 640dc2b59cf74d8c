"""Fades, as they reach the bridge."""

from itertools import pairwise

import numpy as np
import pytest

RED, BLUE, DARK = (255, 0, 0), (0, 0, 255), (0, 0, 0)


def mean(pixels, channel=0):
    return np.mean([pixel[channel] for pixel in pixels])


async def film(rig, seconds, frames):
    return np.array([await rig.after(seconds / frames) for _ in range(frames)], int)


@pytest.mark.parametrize("seconds", [0.1, 3, 6553])
async def test_f1_a_fade_is_even_to_the_eye_and_ends_on_target(rig, seconds):
    await rig.strip(leds=32)
    await rig.on(rgb_color=RED, transition=seconds)
    for quarter in (1, 2, 3):
        shown = await rig.after(seconds / 4)
        assert mean(shown) == pytest.approx(255 * (quarter / 4) ** 2.2, abs=0.1)
    assert await rig.after(seconds / 4 + 1e-6) == [RED] * 32


async def test_f1_dropped_frames_change_nothing(rig):
    await rig.strip(leds=32)
    await rig.on(rgb_color=[255, 140, 20], transition=8)
    smooth = (await film(rig, 5, 40))[-1]
    await rig.off()
    await rig.on(transition=8)
    assert (np.array(await rig.after(5)) == smooth).all()


async def test_a_fade_needs_no_help_to_run(rig):
    await rig.strip(leds=1)
    await rig.on(rgb_color=RED, transition=1)
    rig.clock.now += 2
    await rig.until_pin(2, bytes(RED))


async def test_the_default_transition_applies_when_none_is_given(rig):
    await rig.strip(leds=32, gamma=1, default_transition=2)
    assert await rig.on(rgb_color=RED) == [DARK] * 32
    assert mean(await rig.after(1)) == pytest.approx(127.5, abs=0.1)
    assert await rig.off(transition=0) == [DARK] * 32


@pytest.mark.parametrize(
    ("action", "data"),
    [
        ("light.turn_on", {"brightness": 10}),
        ("light.turn_on", {"rgb_color": [0, 255, 0]}),
        ("light.turn_on", {"color_temp_kelvin": 2000}),
        ("light.turn_on", {"effect": "rainbow"}),
        ("light.turn_off", {}),
        ("ws28xx.set_pixels", {"pixels": "0-3", "color": "green"}),
        ("ws28xx.show_level", {"level": 40}),
    ],
)
async def test_f2_a_command_in_mid_fade_makes_no_jump(rig, action, data):
    await rig.strip(leds=8)
    await rig.on(rgb_color=RED, brightness=100)
    await rig.on(rgb_color=BLUE, brightness=255, transition=10)
    before = np.array(await rig.after(4))
    after = np.array(await rig.do(action, transition=5, **data))
    assert abs(after - before).max() <= 1


async def test_f3_a_colour_call_leaves_a_brightness_fade_on_schedule(rig):
    await rig.strip(leds=32, gamma=1)
    await rig.on(rgb_color=RED, brightness=200, transition=100)
    await rig.after(25)
    await rig.on(rgb_color=BLUE, transition=1)
    assert mean(await rig.after(25), 2) == pytest.approx(100, abs=0.1)
    assert await rig.after(50) == [(0, 0, 200)] * 32


async def test_f3_a_brightness_call_leaves_a_colour_fade_on_schedule(rig):
    await rig.strip(leds=32, gamma=1)
    await rig.on(rgb_color=RED)
    await rig.on(rgb_color=BLUE, transition=100)
    await rig.after(25)
    await rig.on(brightness=100, transition=1)
    shown = await rig.after(50)
    assert (mean(shown, 0), mean(shown, 2)) == pytest.approx((25, 75), abs=0.6)


async def test_f4_fading_off_is_off_at_once_and_remembers(rig):
    await rig.strip(leds=2)
    before = await rig.on(rgb_color=[10, 200, 90], brightness=180)
    assert await rig.off(transition=10) == before
    assert rig.state().state == "off"
    assert await rig.after(10) == [DARK] * 2
    assert await rig.on() == before
    assert rig.state().attributes["brightness"] == 180


async def test_f5_the_colour_before_off_never_shows(rig):
    await rig.strip(leds=4)
    await rig.on(rgb_color=BLUE)
    await rig.off()
    rig.receiver.frames.clear()
    await rig.on(rgb_color=RED, transition=2)
    assert (await film(rig, 2.1, 30))[-1].tolist() == [list(RED)] * 4
    assert not any(any(frame[2][2::3]) for frame in rig.receiver.frames)


async def test_f6_dimming_an_effect_neither_flashes_nor_restarts_it(rig):
    await rig.strip(leds=30, gamma=1)
    await rig.strip("Twin", leds=30, gamma=1, pin=3)
    await rig.on(["light.kitchen", "light.twin"], effect="rainbow")
    await rig.after(3)
    await rig.on(brightness=51, transition=4)
    for share in (0.8, 0.6, 0.4, 0.2):
        dimmed, twin = np.array(await rig.after(1)), np.array(await rig.shown(3))
        assert abs(dimmed - share * twin).max() < 2
    await rig.off(transition=2)
    dimmed, twin = np.array(await rig.after(1)), np.array(await rig.shown(3))
    assert abs(dimmed - 0.1 * twin).max() < 2


async def test_f6_effects_cross_fade_without_being_asked(rig):
    await rig.strip(leds=30, gamma=1)
    await rig.on(effect="rainbow")
    before = np.array(await rig.after(3))
    assert abs(np.array(await rig.on(effect="ocean")) - before).max() <= 1
    frames = [before, *await film(rig, 0.5, 25)]
    assert max(abs(b - a).max() for a, b in pairwise(frames)) < 30
    assert abs(frames[-1] - before).max() > 150


async def test_f7_a_slow_dim_fade_moves_pixel_by_pixel_and_never_back(rig):
    await rig.strip(leds=64)
    await rig.on(rgb_color=[255, 140, 0], brightness=3)
    await rig.on(brightness=30, transition=1800)
    frames = await film(rig, 1801, 300)
    steps = np.diff(frames, axis=0)
    assert steps.min() == 0
    assert steps.max() == 1
    assert steps[:, :, 0].sum(axis=1).max() <= 8
    assert len({tuple(pixel) for pixel in frames[-1]}) == 1


@pytest.mark.parametrize(("flash", "seconds"), [("short", 1), ("long", 5)])
@pytest.mark.parametrize("is_on", [False, True])
async def test_f9_a_flash_flashes_and_leaves_things_as_they_were(rig, flash, seconds, is_on):
    await rig.strip(leds=1)
    await rig.on(rgb_color=BLUE)
    before = await (rig.on() if is_on else rig.off())
    state = rig.state()
    assert await rig.on(flash=flash, rgb_color=RED) == [RED]
    frames = await film(rig, seconds - 0.1, 8 * seconds)
    assert {tuple(frame[0]) for frame in frames} == {RED, DARK}
    assert await rig.after(0.11) == before
    assert rig.state() == state


async def test_f9_a_fade_goes_on_under_a_flash(rig):
    await rig.strip(leds=32, gamma=1)
    await rig.on(rgb_color=RED, brightness=200, transition=4)
    await rig.on(flash="short")
    assert mean(await rig.after(2)) == pytest.approx(100, abs=0.1)


async def test_f9_turning_off_with_a_flash_ends_off(rig):
    await rig.strip(leds=1)
    await rig.on(rgb_color=BLUE)
    assert await rig.off(flash="short") == [BLUE]
    assert (await rig.after(1), rig.state().state) == ([DARK], "off")
