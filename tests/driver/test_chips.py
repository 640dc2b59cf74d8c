"""From the config flow, through light.turn_on and a pseudo-terminal, to bytes and timings."""

from itertools import permutations

import pytest

from custom_components.ws28xx.driver.chips import CHIPS
from tests.datasheets import SHEETS
from tests.harness import submit_strip

VALUES = {"R": 0x11, "G": 0x22, "B": 0x33, "C": 0x44, "W": 0x55}


def color_call(order):
    name = {3: "rgb_color", 4: "rgbw_color", 5: "rgbww_color"}[len(order)]
    return {name: [value for letter, value in VALUES.items() if letter in order]}


def test_every_chip_has_a_sheet():
    assert set(CHIPS) == {*SHEETS, "custom"}


@pytest.mark.parametrize("chip", SHEETS)
@pytest.mark.parametrize("tick", [1, 8, 25])
def test_timing_is_inside_the_windows_after_a_clock_has_rounded_it(chip, tick):
    timing = CHIPS[chip].timing
    t0h, t1h = (round(time / tick) * tick for time in (timing.t0h_ns, timing.t1h_ns))
    period = -(-timing.period_ns // tick) * tick
    assert SHEETS[chip].violations(t0h, t1h, period, timing.reset_us) == []
    assert timing.period_ns == (2500 if chip == "ws2811_400k" else 1250)
    assert timing.reset_us == 400


@pytest.mark.parametrize("chip", SHEETS)
async def test_chip_gets_its_bytes_and_its_timing(rig, chip):
    sheet = SHEETS[chip]
    await rig.strip(chip=chip, leds=5, gamma=1)
    shown = await rig.on(brightness=255, **color_call(sheet.order))
    # 16 bits repeat the byte: 0x11 of 0xff is 0x1111 of 0xffff.
    pixel = tuple(VALUES[letter] for letter in sheet.order for _ in range(sheet.bits // 8))
    assert shown == [pixel] * 5
    assert sheet.violations(*rig.receiver.timings[2]) == []


async def test_custom_chip_takes_the_users_timing_and_order(rig):
    timing = {"t0h": 320, "t1h": 880, "period": 1400, "reset": 700}
    await rig.strip(chip="custom", leds=2, gamma=1, color_order="WBGR", **timing)
    assert await rig.on(**color_call("RGBW")) == [(0x55, 0x33, 0x22, 0x11)] * 2
    assert rig.receiver.timings[2] == (320, 880, 1400, 700)


@pytest.mark.parametrize(("chip", "letters"), [("ws2811", "RGB"), ("ws2814b", "RGBW")])
async def test_c7_any_permutation_of_the_channels(rig, chip, letters):
    await rig.strip(chip=chip, leds=1, gamma=1)
    await rig.on(**color_call(letters))
    for order in map("".join, permutations(letters)):
        fields = {"name": "Kitchen", "chip": chip, "leds": 1, "pin": 2, "color_order": order}
        await submit_strip(rig.hass, rig.entry, "Kitchen", **fields)
        assert await rig.shown() == [tuple(VALUES[letter] for letter in order)]


@pytest.mark.parametrize(("chip", "size"), [("ws2818", 3), ("ws2818a", 3), ("ws2814b", 4)])
async def test_backup_input_gets_one_dark_pixel_first(rig, chip, size):
    await rig.strip(chip=chip, leds=2, data_input="bin")
    red = (255,) + (0,) * (size - 1)
    assert await rig.on(color_name="red") == [(0,) * size, red, red]


async def test_inverted_drive_is_dark_at_ff_everywhere(rig):
    await rig.strip(leds=2, invert=True, skip_pixels=1, gamma=1)
    assert await rig.shown() == [(255, 255, 255)] * 3
    assert await rig.on(rgb_color=[255, 16, 0]) == [(255, 255, 255), *[(0, 239, 255)] * 2]
    assert await rig.off() == [(255, 255, 255)] * 3


async def test_inverted_drive_with_sixteen_bits(rig):
    await rig.strip(chip="ws2816", leds=1, invert=True, gamma=1)
    await rig.on(rgb_color=[255, 0, 0], brightness=255)
    assert await rig.on(brightness=1) == [(0xFF, 0xFF, 0xFE, 0xFE, 0xFF, 0xFF)]


async def test_leds_that_share_a_chip_are_one_pixel(rig):
    await rig.strip(leds=30, leds_per_pixel=3)
    assert len(await rig.on()) == 10


async def test_reverse_counts_from_the_far_end_and_keeps_skipped_pixels_first(rig):
    await rig.strip(leds=3, reverse=True, skip_pixels=1)
    shown = await rig.do("ws28xx.set_pixels", pixels="0", color="red")
    assert shown == [(0, 0, 0)] * 3 + [(255, 0, 0)]
