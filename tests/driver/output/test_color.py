"""Brightness and colour, as they reach the bridge."""

import random

import pytest

from tests.harness import call

ORANGE = [255, 140, 0]


async def test_a_new_strip_is_off_and_dark(rig):
    await rig.strip()
    assert rig.state().state == "off"
    assert await rig.shown() == [(0, 0, 0)] * 10


async def test_c1_every_brightness_is_lit_and_never_darker_than_the_step_below(rig):
    await rig.strip(leds=2)
    below = (0, 0, 0)
    for brightness in range(1, 256):
        pixel = (await rig.on(rgb_color=ORANGE, brightness=brightness))[0]
        assert any(pixel)
        assert all(now >= before for now, before in zip(pixel, below, strict=True))
        below = pixel
    assert below == (255, 68, 0)
    assert await rig.off() == [(0, 0, 0)] * 2


@pytest.mark.parametrize("chip", ["ws2811", "ws2814b", "ws2805", "ws2816"])
async def test_c1_any_colour_but_black_is_lit_at_the_lowest_brightness(rig, chip):
    await rig.strip(chip=chip, leds=2, balance_green=20)
    rng = random.Random(1)
    colors = [
        [1, 0, 0],
        [0, 1, 0],
        [1, 1, 1],
        *([rng.randrange(256) for _ in "rgb"] for _ in range(20)),
    ]
    for color in colors:
        assert any((await rig.on(rgb_color=color, brightness=1))[0]), color


async def test_c1_one_five_and_ten_percent_differ(rig):
    await rig.strip(leds=1)
    reds = [(await rig.on(rgb_color=ORANGE, brightness_pct=pct))[0][0] for pct in (1, 5, 10)]
    assert 0 < reds[0] < reds[1] < reds[2]


async def test_c2_dim_orange_keeps_its_hue(rig):
    await rig.strip(leds=1)
    for brightness in range(3, 40):
        red, green, blue = (await rig.on(rgb_color=ORANGE, brightness=brightness))[0]
        assert abs(green - red * (140 / 255) ** 2.2) <= 1
        assert green or red < 4
        assert blue == 0


async def test_c2_a_dim_trail_reaches_black(rig):
    await rig.strip(leds=100)
    await rig.on(rgb_color=ORANGE, brightness_pct=5, effect="comet")
    shown = await rig.after(2)
    assert shown.count((0, 0, 0)) > 30
    assert any(map(any, shown))


@pytest.mark.parametrize(("chip", "mode"), [("ws2811", "rgb"), ("ws2814b", "rgbw")])
async def test_c3_gamma_1_passes_the_strips_own_channels_unchanged(rig, chip, mode):
    await rig.strip(chip=chip, leds=2, gamma=1)
    rng = random.Random(3)
    for _ in range(60):
        color = tuple(rng.choice([0, 1, 254, 255, rng.randrange(256)]) for _ in mode)
        assert await rig.on(brightness=255, **{f"{mode}_color": color}) == [color] * 2


async def test_gamma_1_is_linear_in_brightness(rig):
    await rig.strip(leds=1, gamma=1)
    for brightness in (1, 2, 51, 128, 254):
        assert await rig.on(rgb_color=[255, 0, 0], brightness=brightness) == [(brightness, 0, 0)]


@pytest.mark.parametrize(
    ("chip", "mode"), [("ws2811", "rgb"), ("sk6812_rgbw", "rgbw"), ("ws2805", "rgbww")]
)
async def test_c4_the_mode_follows_the_last_command(rig, chip, mode):
    await rig.strip(chip=chip)
    assert set(rig.state().attributes["supported_color_modes"]) == {"color_temp", "rgb", mode}
    await rig.on(color_temp_kelvin=2712, brightness=77)
    attributes = rig.state().attributes
    assert attributes["color_mode"] == "color_temp"
    assert (attributes["color_temp_kelvin"], attributes["brightness"]) == (2712, 77)
    color = (10, 20, 30, 40, 50)[: len(mode)]
    await rig.on(**{f"{mode}_color": color})
    assert rig.state().attributes["color_mode"] == mode
    assert rig.state().attributes[f"{mode}_color"] == color


async def test_colour_temperature_on_an_rgb_strip_gets_warmer_as_it_falls(rig):
    await rig.strip(leds=1)
    shown = [(await rig.on(color_temp_kelvin=kelvin))[0] for kelvin in (6500, 4000, 2700, 1800)]
    assert shown[0] == (255, 255, 255)
    assert [red for red, _, _ in shown] == [255] * 4
    for channel in (1, 2):
        values = [pixel[channel] for pixel in shown]
        assert values == sorted(set(values), reverse=True)


async def test_c5_a_white_led_of_known_temperature(rig):
    await rig.strip(chip="ws2814b", leds=1, white_kelvin=3000)
    assert await rig.on(color_temp_kelvin=3000) == [(0, 0, 0, 255)]
    red, _, blue, white = (await rig.on(color_temp_kelvin=6500))[0]
    assert white
    assert blue > red == 0
    red, _, blue, white = (await rig.on(color_temp_kelvin=2200))[0]
    assert white
    assert red > blue == 0


async def test_two_whites_mix_between_their_temperatures(rig):
    await rig.strip(chip="ws2805", leds=1, white_kelvin=3000, cold_white_kelvin=6000)
    assert await rig.on(color_temp_kelvin=3000) == [(0, 0, 0, 0, 255)]
    assert await rig.on(color_temp_kelvin=6000) == [(0, 0, 0, 255, 0)]
    # 4000 K is halfway in mireds.
    *rgb, cold, warm = (await rig.on(color_temp_kelvin=4000))[0]
    assert rgb == [0, 0, 0]
    assert {cold, warm} <= {127, 128}


@pytest.mark.parametrize("chip", ["ws2811", "ws2814b", "ws2805"])
@pytest.mark.parametrize(
    "white",
    [
        {"rgb_color": [255, 255, 255]},
        {"hs_color": [0, 0]},
        {"color_name": "white"},
        {"rgbw_color": [0, 0, 0, 255]},
        {},
    ],
)
async def test_c6_white_is_lit_however_it_is_asked_and_dims(rig, chip, white):
    await rig.strip(chip=chip, leds=1)
    assert max((await rig.on(**white))[0]) == 255
    assert max((await rig.on(brightness=128))[0]) == round(255 * (128 / 255) ** 2.2)


async def test_c6_four_explicit_channels_are_kept(rig):
    await rig.strip(chip="ws2814b", leds=1)
    assert await rig.on(rgbw_color=[255] * 4) == [(255,) * 4]


async def test_white_balance_scales_each_channel(rig):
    await rig.strip(leds=1, balance_green=80, balance_blue=40)
    assert await rig.on(color_name="white") == [(255, 204, 102)]


async def test_toggle_and_brightness_zero(rig):
    await rig.strip(leds=1)
    assert await rig.do("light.toggle", color_name="red") == [(255, 0, 0)]
    await call(rig.hass, "light.turn_on", brightness=0)
    assert await rig.shown() == [(0, 0, 0)]
    assert rig.state().state == "off"
