"""show_text, as it reaches the bridge."""

import random

from homeassistant.core import Context
from homeassistant.helpers import config_validation as cv, script
import numpy as np
import pytest

from custom_components.ws28xx.driver.render.lettering.fonts import FONTS
from custom_components.ws28xx.driver.render.lettering.layout import lay_out
from custom_components.ws28xx.driver.render.pictures.base import dump_picture, load_picture
from custom_components.ws28xx.driver.render.pictures.text import Text
from tests.harness import submit_strip
from tests.pictures.panels import (
    BLUE,
    DARK,
    GREEN,
    RED,
    WHITE,
    add_panel,
    cropped,
    drawn,
    lit,
    refusal,
    snapshot,
    stored_files,
)
from tests.test_storage import restart

SHOW = "ws28xx.show_text"
LONG = "The washing is done"
# As 5x8 of misc-fixed draws them.
HI = ["#..#..#.", "#..#....", "####.##.", "#..#..#.", "#..#..#.", "#..#.###"]


async def text(rig, text, **fields):
    return await rig.do(SHOW, text=text, **fields)


async def from_template(rig, template):
    step = {"action": SHOW, "data": {"entity_id": "light.kitchen", "text": template}}
    await script.Script(rig.hass, cv.SCRIPT_SCHEMA([step]), "Test", "test").async_run({}, Context())
    return await rig.shown()


async def test_text_that_fits_stands_in_the_middle(panel):
    shown = await text(panel, "Hi")
    assert drawn(lit(shown)) == ["." * 32, *(row.center(32, ".") for row in HI), "." * 32]
    assert set(shown) == {WHITE, DARK}
    assert await panel.after(100) == shown
    assert (panel.state().state, panel.state().attributes["effect"]) == ("on", "text")


@pytest.mark.parametrize(("side", "scale"), [(16, 2), (20, 2), (48, 6)])
async def test_it_grows_in_whole_steps(rig, side, scale):
    await add_panel(rig, side, side)
    dots = cropped(lit(await text(rig, "Hi"), side))
    assert drawn(dots) == ["".join(c * scale for c in row) for row in HI for _ in range(scale)]


@pytest.mark.parametrize(
    ("size", "words", "rows_lit"),
    [
        ((32, 8), "-12.5°C", 6),
        ((32, 8), "1234.5 W", 5),
        ((32, 6), "21.5°C", 5),
        ((17, 5), "12:34", 5),
        ((16, 16), "12\n34", 14),
        ((16, 16), "21.5 °C", 11),
        ((32, 16), "HELLO WORLD", 14),
    ],
)
async def test_everyday_values_stand_still(rig, size, words, rows_lit):
    await add_panel(rig, *size)
    shown = await text(rig, words)
    assert len(cropped(lit(shown, size[0]))) == rows_lit
    assert await rig.after(1.3) == shown


async def test_the_font_can_be_chosen(panel):
    assert len(cropped(lit(await text(panel, "Hi", font=" Small ")))) == 5
    assert await text(panel, "1234.5 W", font="normal") != await panel.after(1)


async def test_a_clock_keeps_its_digits_in_place(panel):
    first, second = lit(await text(panel, "10:11")), lit(await text(panel, "10:48"))
    assert (first[:, :18] == second[:, :18]).all()
    assert (first != second).any()


async def test_long_text_scrolls_evenly_from_the_right_and_comes_again(panel):
    frames = [lit(await text(panel, LONG))]
    assert frames[0][:, -1].any()
    assert not frames[0][:, :-1].any()
    for _ in range(130):
        frames.append(lit(await panel.after(1 / 15)))
        assert (frames[-1][:, :-1] == frames[-2][:, 1:]).all()
    gone = next(number for number, frame in enumerate(frames) if not frame.any())
    assert (frames[gone + 1] == frames[0]).all()


async def test_a_scroll_asks_for_one_frame_a_step(panel):
    await text(panel, LONG)
    await panel.after(0.02)
    assert panel.entry.runtime_data.engine.render()[1] == pytest.approx(1 / 15 - 0.02)


async def test_speed_is_its_own_or_else_the_lights(panel):
    await text(panel, LONG)
    after_two_seconds = await panel.after(2)
    await text(panel, LONG, speed=100)
    assert await panel.after(0.2) == after_two_seconds
    assert panel.state("number.kitchen_speed").state == "50"
    await panel.do("number.set_value", "number.kitchen_speed", value=0)
    await text(panel, LONG)
    assert await panel.after(20) == after_two_seconds


async def test_the_same_text_neither_restarts_nor_is_stored_again(panel):
    await text(panel, LONG, color="red", save_as="Washing")
    shown, state, files = await panel.after(2), panel.state(), await stored_files(panel)
    assert await text(panel, LONG, color="red", save_as="Washing") == shown
    assert panel.state().last_reported == state.last_reported
    assert await stored_files(panel) == files != {}


async def test_a_new_value_scrolls_on_and_a_new_message_starts_afresh(panel):
    start = await text(panel, "Power now 1200 W")
    shown = await panel.after(2)
    for watts in (1350, 1800):
        assert await text(panel, f"Power now {watts} W") == shown
    assert await text(panel, "Power is off now") == start


async def test_colors(panel):
    await panel.on(rgb_color=RED)
    assert set(await text(panel, "Hi")) == {RED, DARK}
    assert set(await panel.on(rgb_color=GREEN)) == {GREEN, DARK}
    assert set(await text(panel, "Hi", background="blue")) == {GREEN, BLUE}
    shown = np.array(await text(panel, "H i", colors="red, blue")).reshape(8, 32, 3)
    assert (tuple(shown[3, 11]), tuple(shown[3, 18])) == (RED, BLUE)
    assert len(set(await text(panel, "Hello", colors=["red", "blue"]))) == 6
    assert set(await panel.on(rgb_color=GREEN)) == {GREEN}


async def test_the_lowest_brightness_loses_no_dot(panel):
    dots = lit(await text(panel, "Hi", color=[60, 20, 0]))
    assert (lit(await panel.on(brightness=1)) == dots).all()


async def test_what_a_template_gives_is_text(panel):
    for template, meant in [
        ("{{ 21.5 }}", "21.5"),
        ("{{ 0 }}", "0"),
        ("{{ '007' }}", "007"),
        ("{{ '21,50' }}", "21,50"),
        ("{{ '[1]' }}", "[1]"),
        ("{{ '%.2f' % 21.5 }}°", "21.50°"),
        ("{{ none }}", ""),
    ]:
        shown = await from_template(panel, template)
        assert panel.state().state == "on"
        assert any(map(any, shown)) == bool(meant)
        assert await text(panel, meant) == shown


async def test_odd_characters(panel):
    for typed, same_as in [
        ("e\u0301A\u0308", "éÄ"),
        ("𝐇𝐢", "Hi"),
        ("q\u0323", "q"),
        ("❤️", "♥"),
        ("👨‍👩‍👧🇩🇪👍🏽", "中中中"),
        ("\ud83d", "中"),
        (" H\u200bi\x00\n", "Hi"),
        ("a\r\n\tb", "a b"),
    ]:
        shown = await text(panel, typed)
        assert any(map(any, shown))
        assert await text(panel, same_as) == shown


@pytest.mark.parametrize("font", FONTS)
def test_latin_greek_and_cyrillic_have_glyphs_of_their_own(font):
    letters = [*range(0x21, 0x7F), *range(0xC0, 0x17F), *range(0x3B1, 0x3CA), *range(0x410, 0x450)]
    assert set(map(chr, letters)) | set("€°іїєґΩ") <= set(FONTS[font].glyphs)


def test_any_text_on_any_grid_stands_within_it_or_scrolls():
    rng = random.Random(1)
    for _ in range(400):
        width, height = rng.randint(1, 70), rng.randint(8, 70)
        pool = [*"W1. \n\u200d\u0301", chr(rng.randrange(0x3000)), chr(rng.randrange(0x110000))]
        words = "".join(rng.choices(pool, k=rng.randrange(20)))
        dots, _, scale, scrolls = lay_out(words, rng.choice([None, *FONTS]), width, height)
        assert len(dots) * scale <= height
        assert (dots.shape[1] * scale > width) == scrolls


async def test_empty_text_is_dark_and_turning_on_still_gives_light(panel):
    await text(panel, "Hi")
    assert set(await text(panel, "  ")) == {DARK}
    await panel.off()
    assert set(await panel.on()) == {WHITE}


async def test_with_a_duration_it_lies_on_top_and_changes_no_state(panel):
    state = panel.state()
    assert drawn(cropped(lit(await text(panel, "Hi", duration=5)))) == HI
    assert WHITE in await panel.after(4.9)
    assert set(await panel.after(0.2)) == {DARK}
    assert panel.state() == state


async def test_a_long_message_outlasts_its_duration_until_it_has_passed(panel):
    await panel.on(rgb_color=BLUE)
    await text(panel, LONG, color="red", duration=1)
    while BLUE not in (shown := await panel.after(1 / 15)):
        if RED in shown:
            last = lit(shown)
    assert last[:, 0].any()
    assert not last[:, 1:].any()


async def test_a_message_that_is_sent_again_scrolls_on_and_stays_longer(panel):
    fields = {"duration": 10, "background": "blue", "transition": 1}
    await text(panel, "Power now 1200 W", **fields)
    shown = await panel.after(2)
    for watts in (1200, 1350):
        assert await text(panel, f"Power now {watts} W", **fields) == shown
    assert BLUE in await panel.after(8.9)
    assert set(await panel.after(1.2)) == {DARK}


async def test_a_persons_own_text_ends_a_message(panel, hass_admin_user):
    bye = await text(panel, "Bye")
    await text(panel, "Hi", duration=5)
    data = {"entity_id": "light.kitchen", "text": "Bye"}
    await panel.hass.services.async_call(*SHOW.split("."), data, True, Context(hass_admin_user.id))
    assert await panel.shown() == bye


async def test_on_a_matrix_of_white_leds(rig):
    await add_panel(rig, led_type="white")
    shown = np.ravel(await text(rig, "Hi", color="blue"))[:256]
    assert drawn(cropped(shown.reshape(8, 32) > 0)) == HI


async def test_a_clock_goes_on_under_a_message(panel):
    later = await text(panel, "12:35")
    await text(panel, "12:34")
    message = await text(panel, "Hi", duration=5)
    assert await text(panel, "12:35") == message
    assert await panel.after(5) == later


async def test_it_survives_a_restart_in_mid_scroll(panel):
    await text(panel, LONG, colors=["red", "2700K"], background=[0, 0, 40], font="small", speed=60)
    shown = await panel.after(2)
    await restart(panel)
    assert await panel.shown() == shown
    assert await panel.after(1) != shown


async def test_scenes_and_saved_text(panel):
    hello = await text(panel, "Hello", color="red", save_as="Welcome")
    await snapshot(panel)
    await text(panel, "Bye")
    await restart(panel)
    assert await panel.do("scene.turn_on", "scene.before") == hello
    assert await panel.do("ws28xx.delete_pattern", name="welcome") == hello
    assert panel.state().attributes["effect"] == "text"
    assert "Welcome" not in panel.state().attributes["effect_list"]


async def test_pixels_can_be_painted_over_it(panel):
    plain = await text(panel, "Hi")
    await panel.do("ws28xx.set_pixels", pixels="0", color="red")
    await restart(panel)
    assert await panel.shown() == [RED, *plain[1:]]


async def test_on_a_segment_over_an_rgb_and_an_rgbw_strip(rig):
    await rig.strip(leds=128)
    await rig.strip("Lower", chip="ws2814b", color_order="RGBW", leds=128, pin=3)
    await rig.segment("Sign", ["Kitchen", "Lower"], width=32, serpentine=False)
    upper = await rig.do(SHOW, "light.sign", text="Hi", color="white")
    lower = await rig.shown(3)
    assert (set(upper), set(lower)) == ({WHITE, DARK}, {(0, 0, 0, 255), (0, 0, 0, 0)})
    assert drawn(cropped(np.vstack([lit(upper), lit(lower)]))) == HI


async def test_on_the_common_panel_that_is_wired_in_columns(rig):
    await rig.strip(leds=256, width=32, vertical=True)
    columns = lit(await text(rig, "Hi"), 8)
    columns[1::2] = columns[1::2, ::-1]
    assert drawn(cropped(columns.T)) == HI


async def test_it_is_set_anew_when_the_shape_changes(panel):
    await text(panel, "Hi")
    fields = {"name": "Kitchen", "chip": "ws2811", "leds": 256, "pin": 2, "serpentine": False}
    await submit_strip(panel.hass, panel.entry, "Kitchen", width=16, **fields)
    assert cropped(lit(await panel.shown(), 16)).shape == (12, 16)


@pytest.mark.parametrize(
    ("shape", "fields", "key"),
    [
        ({}, {}, "text_on_line"),
        ({"width": 12}, {}, "too_few_rows"),
        ({"width": 8}, {"font": "normal"}, "too_few_rows"),
        ({"width": 8}, {"font": "comic"}, "unknown_choice"),
        ({"width": 8}, {"text": "x" * 1001}, "too_long"),
        ({"width": 8}, {"text": {"states('a.b')": None}}, "not_text"),
        ({"width": 8}, {"colors": ["red"] * 1001}, "too_many_colors"),
        ({"width": 8}, {"background": "blurple"}, "bad_color"),
        ({"width": 8}, {"save_as": "rainbow"}, "name_is_effect"),
    ],
)
async def test_refusals(rig, shape, fields, key):
    await rig.strip(leds=48, **shape)
    assert await refusal(rig, SHOW, **{"text": "Hi", **fields}) == key


@pytest.mark.parametrize(
    "damage", [{"text": 5}, {"font": "comic"}, {"speed": 101}, {"colors": [[256, 0, 0]]}]
)
def test_damage_in_the_store_is_noticed(damage):
    with pytest.raises(ValueError):  # noqa: PT011
        load_picture(dump_picture(Text("Hi")) | damage)


async def test_text_is_white_where_the_light_is_black(rig):
    await add_panel(rig)
    await rig.on(rgb_color=[0, 0, 0])
    assert (255, 255, 255) in await rig.do("ws28xx.show_text", text="Hi", duration=5)
