from itertools import permutations

from homeassistant.helpers import issue_registry as ir
import pytest

from tests.harness import key_of, submit_segment, submit_strip

RED, GREEN, BLUE, DARK = (255, 0, 0), (0, 255, 0), (0, 0, 255), (0, 0, 0)


async def count_out(rig, entity_id, size):
    """Paint each of a light's pixels with its number, from 1."""
    colors = [[number + 1, 0, 0] for number in range(size)]
    await rig.do("ws28xx.set_pixels", entity_id, colors=colors)


async def numbers(rig, pin=2):
    return [pixel[0] for pixel in await rig.shown(pin)]


async def test_s4_on_covers_and_off_lets_the_strip_show(rig):
    await rig.strip(leds=5)
    await rig.segment("Shelf", pixels="1-2")
    assert await rig.on("light.shelf", rgb_color=BLUE) == [DARK, BLUE, BLUE, DARK, DARK]
    assert await rig.on(rgb_color=RED) == [RED, BLUE, BLUE, RED, RED]
    assert await rig.off("light.shelf") == [RED] * 5


async def test_s4_the_later_segment_is_on_top_in_any_order_of_commands(rig):
    await rig.strip(leds=5)
    await rig.segment("Under", pixels="1-3")
    await rig.segment("Over", pixels="3-4")
    colors = {"light.kitchen": RED, "light.under": GREEN, "light.over": BLUE}
    for order in permutations(colors):
        await rig.off(list(colors))
        for entity_id in order:
            shown = await rig.on(entity_id, rgb_color=colors[entity_id])
        assert shown == [RED, GREEN, GREEN, BLUE, BLUE]


async def test_a_segment_fades_into_the_strip_under_it(rig):
    await rig.strip(leds=1, gamma=1)
    await rig.segment("Shelf")
    await rig.on(rgb_color=[200, 0, 0])
    await rig.on("light.shelf", rgb_color=[0, 0, 200])
    await rig.off("light.shelf", transition=4)
    assert [await rig.after(1) for _ in range(4)] == [
        [(red, 0, 200 - red)] for red in (50, 100, 150, 200)
    ]


@pytest.mark.parametrize(
    ("fields", "size", "expected"),
    [
        ({"pixels": "0-1, 6, 4-3"}, 5, [1, 2, 0, 5, 4, 0, 3]),
        ({"pixels": "6-0"}, 7, [7, 6, 5, 4, 3, 2, 1]),
        ({"mirror": True}, 4, [1, 2, 3, 4, 3, 2, 1]),
        ({"pixels": "1-4", "mirror": True}, 2, [0, 1, 2, 2, 1, 0, 0]),
    ],
)
async def test_ranges_and_mirror(rig, fields, size, expected):
    await rig.strip(leds=7, gamma=1)
    await rig.segment("Shelf", **fields)
    await count_out(rig, "light.shelf", size)
    assert await numbers(rig) == expected


async def test_a_segment_joins_strips_in_the_order_chosen(rig):
    await rig.strip(leds=3, gamma=1)
    await rig.strip("Hall", chip="ws2814b", leds=3, gamma=1, pin=3, reverse=True)
    await rig.segment("Run", ["Hall", "Kitchen"], pixels="1-4")
    await count_out(rig, "light.run", 4)
    assert (await numbers(rig, 3), await numbers(rig)) == ([2, 1, 0], [3, 4, 0])


async def test_an_effect_runs_across_outputs_as_on_one_strip(rig):
    await rig.strip(leds=64)
    await rig.strip("Left", leds=32, pin=3)
    await rig.strip("Right", leds=32, pin=4)
    await rig.segment("Run", ["Left", "Right"])
    await rig.on(["light.kitchen", "light.run"], effect="rainbow")
    assert await rig.after(1.5) == await rig.shown(3) + await rig.shown(4)


async def test_white_on_a_segment_suits_each_of_its_strips(rig):
    await rig.strip(leds=1)
    await rig.strip("Hall", chip="ws2814b", leds=1, pin=3)
    await rig.segment("Run", ["Kitchen", "Hall"])
    assert await rig.on("light.run", color_name="white") == [(255, 255, 255)]
    assert await rig.shown(3) == [(0, 0, 0, 255)]


async def test_editing_a_segment_keeps_its_state(rig):
    await rig.strip(leds=3)
    await rig.segment("Shelf", pixels="0")
    await rig.on("light.shelf", rgb_color=BLUE)
    result = await submit_segment(rig.hass, rig.entry, "Ledge", ["Kitchen"], "Shelf", pixels="2")
    assert result["reason"] == "reconfigure_successful"
    assert await rig.shown() == [DARK, DARK, BLUE]
    assert rig.state("light.shelf").name == "Ledge"


@pytest.mark.parametrize(
    ("name", "strips", "pixels", "errors"),
    [
        ("Shelf", ["Kitchen"], "5-10", {"pixels": "pixel_out_of_range"}),
        ("Shelf", ["Kitchen"], "a-b", {"pixels": "bad_range"}),
        ("Shelf", [], "", {"strips": "no_strip_chosen"}),
        (" kitchen", ["Kitchen"], "", {"name": "name_taken"}),
    ],
)
async def test_mistakes_in_the_form(rig, name, strips, pixels, errors):
    await rig.strip()
    result = await submit_segment(rig.hass, rig.entry, name, strips, pixels=pixels)
    assert result["errors"] == errors


async def test_a_strip_cannot_be_shortened_from_under_a_segment(rig):
    await rig.strip()
    await rig.segment("Shelf", pixels="5-9")
    fields = {"name": "Kitchen", "chip": "ws2811", "leds": 9, "pin": 2}
    result = await submit_strip(rig.hass, rig.entry, "Kitchen", **fields)
    assert result["errors"] == {"leds": "segment_needs_pixels"}
    assert result["description_placeholders"]["name"] == "Shelf"


async def test_removing_a_strip_tells_of_the_segment_until_it_is_mended(rig):
    await rig.strip(leds=2)
    await rig.strip("Hall", pin=3)
    await rig.segment("[Run](x)", ["Kitchen", "Hall"])
    await rig.on("light.run_x", rgb_color=BLUE)
    rig.hass.config_entries.async_remove_subentry(rig.entry, key_of(rig.entry, "Hall"))
    await rig.state_becomes("unavailable", "light.run_x")
    (issue,) = ir.async_get(rig.hass).issues.values()
    assert issue.translation_placeholders["name"] == r"\[Run\]\(x\)"
    assert issue.translation_placeholders["plain_name"] == "[Run](x)"
    assert await rig.shown() == [DARK] * 2
    await submit_segment(rig.hass, rig.entry, "Run", ["Kitchen"], "[Run](x)")
    assert await rig.shown() == [BLUE] * 2
    assert not ir.async_get(rig.hass).issues


@pytest.mark.parametrize("order", list(permutations(["light.kitchen", "light.shelf"])))
@pytest.mark.parametrize("brightness", [10, 255])
async def test_a_strip_that_fades_along_with_a_segment_never_shows_through(rig, order, brightness):
    await rig.strip(leds=4)
    await rig.strip("Twin", leds=4, pin=3)
    await rig.segment("Neighbour", pixels="3")
    await rig.segment("Shelf", pixels="0-1")
    await rig.on("light.neighbour")
    colors = {"light.kitchen": BLUE, "light.shelf": RED, "light.twin": RED}
    for action in ("light.turn_on", "light.turn_off"):
        for light in (*order, "light.twin"):
            asked = (
                {"rgb_color": colors[light], "brightness": brightness} if "_on" in action else {}
            )
            await rig.do(action, light, transition=10, **asked)
            await rig.after(0.01 * (light == order[0]))
        for _ in range(11):
            shelf, twin = (await rig.after(1))[0], (await rig.shown(3))[0]
            assert shelf == pytest.approx(twin, abs=1)
            assert shelf[2] == 0


async def test_a_dim_segment_fades_over_a_strip_of_its_colour_with_no_bump(rig):
    await rig.strip(leds=8)
    await rig.segment("Shelf")
    steady = await rig.on(rgb_color=RED, brightness=10)
    await rig.on("light.shelf", rgb_color=RED, brightness=10, transition=10)
    assert [await rig.after(1) for _ in range(11)] == [steady] * 11


async def test_a_pastel_is_the_same_on_an_rgb_strip_through_a_mixed_segment(rig):
    await rig.strip(leds=1)
    await rig.strip("Hall", chip="ws2814b", leds=1, pin=3)
    await rig.segment("Run", ["Kitchen", "Hall"])
    (own,) = await rig.on(rgb_color=[255, 128, 128])
    assert (await rig.on("light.run", rgb_color=[255, 128, 128]))[0] == pytest.approx(own, abs=1)


async def test_a_new_length_that_shifts_a_segment_is_told(rig):
    await rig.strip()
    await rig.strip("Hall", pin=3)
    await rig.segment("Corner", ["Kitchen", "Hall"], pixels="8-11")
    fields = {"name": "Kitchen", "chip": "ws2811", "leds": 5, "pin": 2}
    result = await submit_strip(rig.hass, rig.entry, "Kitchen", **fields)
    assert result["reason"] == "segments_shifted"
    assert result["description_placeholders"]["segments"] == "Corner"
