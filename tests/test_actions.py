from datetime import timedelta

from homeassistant.core import Context
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.script import Script
from homeassistant.util.yaml import parse_yaml
import pytest

from tests.harness import submit_strip

RED, BLUE, DARK, ORANGE = (255, 0, 0), (0, 0, 255), (0, 0, 0), (255, 136, 0)


@pytest.mark.parametrize("under", [None, {"rgb_color": BLUE}, {"effect": "rainbow"}])
async def test_s5_an_alert_shows_on_top_and_changes_no_state(rig, under):
    await rig.strip()
    await rig.strip("Twin", pin=3)
    if under:
        await rig.on(["light.kitchen", "light.twin"], **under)
    state = rig.state()
    assert await rig.do("ws28xx.alert", color="red", duration=5, style="solid") == [RED] * 10
    assert await rig.after(4.9) == [RED] * 10
    assert await rig.after(0.2) == await rig.shown(3)
    assert rig.state() == state


async def test_s5_overlapping_alerts_each_get_their_time(rig):
    await rig.strip(leds=1)
    await rig.do("ws28xx.alert", color="red", duration=10, style="solid")
    assert await rig.do("ws28xx.alert", color="blue", duration=2, style="solid") == [BLUE]
    assert [await rig.after(3), await rig.after(8)] == [[RED], [DARK]]


@pytest.mark.parametrize("action", ["light.turn_on", "light.turn_off"])
async def test_s5_a_light_command_ends_an_alert(rig, action):
    await rig.strip(leds=1)
    await rig.do("ws28xx.alert", color="red", duration=60)
    assert await rig.do(action) == [(255, 255, 255) if action == "light.turn_on" else DARK]


async def test_s5_a_strips_alert_shows_over_its_segments(rig):
    await rig.strip(leds=2)
    await rig.segment("Shelf", pixels="1")
    await rig.on("light.shelf", rgb_color=BLUE)
    assert await rig.do("ws28xx.alert") == [RED, RED]


@pytest.mark.parametrize("style", ["flash", "pulse", "chase"])
async def test_each_moving_alert_style_moves(rig, style):
    await rig.strip(leds=12)
    first = await rig.do("ws28xx.alert", style=style)
    assert first[0] == RED
    assert await rig.after(0.3) != first


async def test_identify_flashes_without_a_change_of_state(rig):
    await rig.strip(leds=1)
    (pixel,) = await rig.do("button.press", "button.kitchen_identify")
    assert pixel[0] == pixel[1] == pixel[2] > 0
    assert [await rig.after(0.3), await rig.after(3)] == [[DARK], [DARK]]
    assert rig.state().state == "off"


@pytest.mark.parametrize(
    "under", [None, {"rgb_color": [9, 99, 199]}, {"color_temp_kelvin": 2700}, {"effect": "rainbow"}]
)
@pytest.mark.parametrize("chip", ["ws2811", "ws2814b"])
async def test_s6_exactly_the_chosen_pixels_change(rig, chip, under):
    await rig.strip(chip=chip, leds=30)
    before = await (rig.on(**under) if under else rig.shown())
    after = await rig.do("ws28xx.set_pixels", pixels="10-19", color=[255, 0, 0])
    assert after[:10] + after[20:] == before[:10] + before[20:]
    assert {pixel[:3] for pixel in after[10:20]} == {RED}


async def test_colours_are_one_a_pixel_or_a_gradient(rig):
    await rig.strip(leds=5, gamma=1)
    shown = await rig.do("ws28xx.set_pixels", pixels="4, 0", colors=["red", "blue"])
    assert shown == [BLUE, DARK, DARK, DARK, RED]
    shown = await rig.do("ws28xx.set_pixels", colors=[[200, 0, 0], [0, 0, 200]])
    assert shown == [(red, 0, 200 - red) for red in (200, 150, 100, 50, 0)]


async def test_clear_darkens_the_others_or_the_chosen(rig):
    await rig.strip(leds=3)
    await rig.on(rgb_color=BLUE)
    assert await rig.do("ws28xx.set_pixels", pixels=1, clear=True) == [BLUE, DARK, BLUE]
    assert await rig.do("ws28xx.set_pixels", pixels=1, color="red", clear=True) == [DARK, RED, DARK]


async def test_patterns_are_saved_chosen_dimmed_and_deleted(rig):
    await rig.strip(leds=2, gamma=1)
    await rig.do("ws28xx.set_pixels", colors=["red", "blue"], save_as=" Night  light ")
    await rig.on(rgb_color=ORANGE)
    assert await rig.on(effect="night light", brightness=51) == [(51, 0, 0), (0, 0, 51)]
    assert "Night light" in rig.state().attributes["effect_list"]
    assert await rig.do("ws28xx.delete_pattern", name="Night light") == [(51, 0, 0), (0, 0, 51)]
    assert "Night light" not in rig.state().attributes["effect_list"]


@pytest.mark.parametrize(
    ("level", "reds"),
    [
        (0, [0, 0, 0, 0]),
        ("50", [200, 200, 0, 0]),
        ("62.5 %", [200, 200, 100, 0]),
        (100.0, [200] * 4),
    ],
)
async def test_show_level(rig, level, reds):
    await rig.strip(leds=4, gamma=1)
    shown = await rig.do("ws28xx.show_level", level=level, color=[200, 0, 0])
    assert shown == [(red, 0, 0) for red in reds]


@pytest.mark.parametrize(
    "typed",
    [
        "#FF8800",
        "ff8800",
        "#f80",
        " 0xFF8800 ",
        "'#ff8800'",
        "＃ｆｆ８８００",
        "255,136,0",
        "255, 136, 0,",
        "255 136 0",
        "rgb(255, 136, 0)",
        "[255, 136, 0]",
        ["255", "136.0", 0.0],
        (255, 135.6, 0),
    ],
)
async def test_typed_colours(rig, typed):
    await rig.strip(leds=1, gamma=1)
    assert await rig.do("ws28xx.set_pixels", color=typed) == [ORANGE]
    await rig.off()
    assert await rig.do("ws28xx.set_pixels", colors=typed) == [ORANGE]


@pytest.mark.parametrize("typed", ["Warm White", "warm_white", "WARMWHITE", "2700K", "2700 k"])
async def test_typed_whites(rig, typed):
    await rig.strip(chip="ws2814b", leds=1, white_kelvin=2700)
    assert await rig.do("ws28xx.set_pixels", color=typed) == [(0, 0, 0, 255)]


@pytest.mark.parametrize(
    "typed",
    ["1-3", "1 - 3", "1–3", "3—1", "1-3,", "1,2;3", "1..3", "1 to 3", [1, "2-3"], (1.0, 2, 3)],
)
async def test_typed_ranges(rig, typed):
    await rig.strip(leds=5)
    shown = await rig.do("ws28xx.set_pixels", pixels=typed, color="Red")
    assert shown == [DARK, RED, RED, RED, DARK]


@pytest.mark.parametrize(
    ("action", "data", "named"),
    [
        ("set_pixels", {"pixels": "5-10", "color": "red"}, "no pixel 10"),
        ("set_pixels", {"pixels": "-1", "color": "red"}, "-1 is not a pixel"),
        ("set_pixels", {"pixels": 1.5, "color": "red"}, "1.5 is not a pixel"),
        ("set_pixels", {"pixels": "0-9," * 5000, "color": "red"}, "at most 32768 pixels"),
        ("set_pixels", {"pixels": "0" * 10**6, "color": "red"}, "longer than"),
        ("set_pixels", {"color": "reddish"}, "reddish is not a color"),
        ("set_pixels", {"color": "255"}, "255 is not a color"),
        ("set_pixels", {"color": 112233}, "112233 arrived as a number"),
        ("set_pixels", {"color": None}, "None is not a color"),
        ("set_pixels", {"color": [256, 0, 0]}, "not 256"),
        ("set_pixels", {"colors": ["red", "#12"]}, "#12 is not a color"),
        ("set_pixels", {"colors": ["red"] * 40000}, "at most 32768 colors"),
        ("set_pixels", {"color": "red", "colors": ["blue"]}, "not both"),
        ("set_pixels", {"colors": [" "]}, "Give a color"),
        ("set_pixels", {"pixels": "1"}, "Give a color"),
        ("set_pixels", {"color": "#ff0000ff"}, "alpha or white"),
        ("set_pixels", {"color": "#f00f"}, "alpha or white"),
        ("set_pixels", {"color": "rgba(255, 0, 0, 1)"}, "alpha or white"),
        ("set_pixels", {"colors": ["red", "", "blue"]}, "Color 2 in the list is empty"),
        ("set_pixels", {"pixels": "1,000", "color": "red"}, "one number or two"),
        ("set_pixels", {"pixels": "1.000", "color": "red"}, "one number or two"),
        ("set_pixels", {"pixels": [*range(10)] * 200 + [10], "color": "red"}, "no pixel 10"),
        ("set_pixels", {"area": "0, 0, 4", "color": "red"}, "not an area"),
        ("set_pixels", {"area": [8, 0, 3, 1], "color": "red"}, "width must be .* 0 to 2"),
        ("set_pixels", {"area": [0, 0, 1, 1], "pixels": 1, "color": "red"}, "not both"),
        ("set_pixels", {"color": "red", "save_as": ""}, "1 to 64 characters"),
        ("alert", {"duration": "00:05"}, "hours:minutes:seconds"),
        ("alert", {"duration": {"weeks": 1}}, "duration must be"),
        ("alert", {"brightness": ""}, "brightness must be"),
        ("set_pixels", {"color": "red", "save_as": "Rainbow"}, "built-in effect"),
        ("set_pixels", {"color": "red", "save_as": "x" * 65}, "1 to 64 characters"),
        ("set_pixels", {"color": "red", "transition": "nan"}, "transition must be"),
        ("delete_pattern", {"name": "Flag"}, "no pattern Flag"),
        ("start_effect", {"effect": "disco"}, "no effect or pattern disco"),
        ("start_effect", {"effect": "fire", "palette": "mud"}, "no palette mud"),
        ("start_effect", {"effect": "fire", "speed": 101}, "speed must be"),
        ("alert", {"style": "siren"}, "no style siren"),
        ("alert", {"duration": 0}, "duration must be"),
        ("show_level", {"level": "unavailable"}, "not unavailable"),
    ],
)
async def test_s6_bad_input_is_named_and_changes_nothing(rig, action, data, named):
    await rig.strip()
    before, state = await rig.on(rgb_color=BLUE), rig.state()
    with pytest.raises(ServiceValidationError, match=named):
        await rig.do(f"ws28xx.{action}", **data)
    assert (await rig.shown(), rig.state()) == (before, state)


async def test_a_light_holds_a_hundred_patterns(rig):
    await rig.strip(leds=1)
    for number in range(100):
        await rig.do("ws28xx.set_pixels", color="red", save_as=f"P{number}")
    await rig.do("ws28xx.set_pixels", color="blue", save_as="p7")
    with pytest.raises(ServiceValidationError, match="at most 100 patterns"):
        await rig.do("ws28xx.set_pixels", color="red", save_as="One more")


async def test_a_pattern_outlives_a_change_of_length(rig):
    await rig.strip(leds=3)
    await rig.do("ws28xx.set_pixels", colors=["red", "blue", "red"], save_as="Flag")
    for leds, shown in [(2, [RED, BLUE]), (4, [RED, BLUE, RED, DARK])]:
        fields = {"name": "Kitchen", "chip": "ws2811", "leds": leds, "pin": 2}
        await submit_strip(rig.hass, rig.entry, "Kitchen", **fields)
        assert await rig.shown() == shown


async def test_a_gradient_may_mix_kinds_of_colour(rig):
    await rig.strip(leds=3, gamma=1)
    shown = await rig.do("ws28xx.set_pixels", colors="6500K, (0, 0, 55)")
    assert shown == [(255, 255, 255), (128, 128, 155), (0, 0, 55)]


async def test_saving_alone_keeps_the_picture_and_switches_nothing(rig):
    await rig.strip(leds=2)
    await rig.do("ws28xx.set_pixels", colors=["red", "blue"])
    await rig.off()
    assert await rig.do("ws28xx.set_pixels", save_as="Flag") == [DARK, DARK]
    assert await rig.on(effect="Flag") == [RED, BLUE]


@pytest.mark.parametrize(
    "typed",
    [
        "255,0,0; 0,0,255",
        "255,0,0\n0,0,255\n",
        "255, 0, 0; blue",
        '["red", "blue"]',
        "['red', 'blue']",
        "[[255, 0, 0], [0, 0, 255]]",
        "(255, 0, 0), (0, 0, 255)",
        ["[red, blue]"],
        ["red, blue"],
        ["red", "blue", ""],
    ],
)
async def test_typed_lists_of_colours(rig, typed):
    await rig.strip(leds=2)
    assert await rig.do("ws28xx.set_pixels", colors=typed) == [RED, BLUE]


@pytest.mark.parametrize(
    "typed", ["00:00:05", "0:00:05.0", "5 s", "5sec", "5000 ms", {"seconds": 5}, timedelta(0, 5)]
)
async def test_typed_times(rig, typed):
    await rig.strip(leds=1)
    await rig.do("ws28xx.alert", style="solid", duration=typed)
    assert [await rig.after(4.9), await rig.after(0.2)] == [[RED], [DARK]]


async def test_typed_shares(rig):
    await rig.strip(leds=1, gamma=1)
    shares = {"speed": "30%", "intensity": "70 %", "brightness": "20%"}
    assert await rig.do("ws28xx.start_effect", effect="off", **shares) == [(51, 51, 51)]
    assert [rig.state(f"number.kitchen_{n}").state for n in ("speed", "intensity")] == ["30", "70"]


@pytest.mark.parametrize("action", ["light.turn_on", "ws28xx.start_effect"])
async def test_an_unquoted_off_in_yaml_is_off(rig, action):
    await rig.strip(leds=2)
    await rig.on(effect="rainbow", rgb_color=BLUE)
    assert await rig.do(action, **parse_yaml("effect: off")) == [BLUE, BLUE]
    assert await rig.do("ws28xx.set_pixels", **parse_yaml("{pixels: 0, color: off}")) == [
        DARK,
        BLUE,
    ]


async def run_script(rig, **data):
    step = {"action": "ws28xx.set_pixels", "target": {"entity_id": "light.kitchen"}, "data": data}
    script = Script(rig.hass, cv.SCRIPT_SCHEMA([step]), "test", "script")
    await script.async_run(context=Context())
    return await rig.shown()


async def test_thousands_are_not_taken_for_two_pixels(rig):
    await rig.strip(leds=2000)
    for typed in ("1,500", "0-1,499", "1,200 - 1,299", "{{ '1,000' }}"):
        with pytest.raises(ServiceValidationError, match="one number or two"):
            await run_script(rig, pixels=typed, color="red")
    shown = await rig.do("ws28xx.set_pixels", pixels="1,500,7, 5,100", color="red")
    assert [place for place, pixel in enumerate(shown) if any(pixel)] == [1, 5, 7, 100, 500]


@pytest.mark.parametrize("field", ["pixels", "area"])
@pytest.mark.parametrize("nothing", ["{{ [] }}", "{{ [] | join(',') }}", "{{ none }}"])
async def test_h10_a_template_that_chose_nothing_paints_nothing(rig, field, nothing):
    await rig.strip(leds=2)
    assert await run_script(rig, color="red", **{field: nothing}) == [DARK, DARK]
    assert rig.state().state == "off"
    await rig.on(rgb_color=BLUE)
    assert await run_script(rig, color="red", **{field: nothing}) == [BLUE, BLUE]
    assert await run_script(rig, clear=True, **{field: nothing}) == [BLUE, BLUE]
    assert await run_script(rig, color="red", clear=True, **{field: nothing}) == [DARK, DARK]


@pytest.mark.parametrize(
    ("first", "second"), [("Room 1-2", "Room 12"), ("A-B", "AB"), ("m²", "m2"), ("-5", "5")]
)
async def test_h9_names_that_differ_are_both_kept(rig, first, second):
    await rig.strip(leds=1)
    await rig.do("ws28xx.set_pixels", color="red", save_as=first)
    await rig.do("ws28xx.set_pixels", color="blue", save_as=second)
    assert [await rig.on(effect=name) for name in (first, second)] == [[RED], [BLUE]]


async def test_h9_a_near_name_picks_a_pattern_only_where_it_is_clear(rig):
    await rig.strip(leds=1)
    for name in ("Room 1-2", "A-B", "AB"):
        await rig.do("ws28xx.set_pixels", color="red", save_as=name)
    with pytest.raises(ServiceValidationError, match="no pattern Room 12"):
        await rig.do("ws28xx.delete_pattern", name="Room 12")
    with pytest.raises(ServiceValidationError, match="could be A-B or AB"):
        await rig.do("ws28xx.delete_pattern", name="a b")
    await rig.on(effect="room_1_2")
    assert rig.state().attributes["effect"] == "Room 1-2"


@pytest.mark.parametrize(
    "area", [[1, 0, 2, 2], "1, 0, 2, 2", "[1 0 2 2]", {"x": 1, "y": 0, "width": 2, "height": "2"}]
)
async def test_an_area_of_a_serpentine_matrix(rig, area):
    await rig.strip(leds=9, width=3)
    shown = await rig.do("ws28xx.set_pixels", area=area, colors=["red", "blue", "red", "red"])
    assert shown == [DARK, RED, BLUE, RED, RED, DARK, DARK, DARK, DARK]


async def test_a_level_fills_a_matrix_from_the_left(rig):
    await rig.strip(leds=4, width=2)
    assert await rig.do("ws28xx.show_level", level=50, color="red") == [RED, DARK, DARK, RED]


async def test_a_colour_for_each_of_the_most_pixels(rig):
    await rig.strip(leds=32768, gamma=1)
    colors = [(place % 256, place // 256, 7) for place in range(32768)]
    typed = [f"#{bytes(color).hex()}" for color in colors]
    shown = await rig.do("ws28xx.set_pixels", pixels=[*range(32767, -1, -1)], colors=typed)
    assert shown == colors[::-1]


async def test_h10_no_pixels_need_no_colours(rig):
    await rig.strip(leds=1)
    assert await rig.do("ws28xx.set_pixels", pixels=[], colors=[]) == [DARK]
