"""Effects of the user's own, from the action to the bridge."""

import json

from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import issue_registry as ir
import numpy as np
import pytest

from custom_components.ws28xx.driver.render.formulas import vocabulary
from scripts.lib.gallery import DOCS, formula_examples
from tests.driver.render.test_scenes import SETTINGS, restore, snapshot
from tests.test_storage import restart, state_file

RED, GREEN, BLUE, DARK = (255, 0, 0), (0, 255, 0), (0, 0, 255), (0, 0, 0)
YEAR = 365 * 24 * 3600
EXAMPLES = formula_examples()


async def save(rig, name="Mine", **fields):
    return await rig.do("ws28xx.save_effect", name=name, **fields)


def lit(pixels):
    return [number for number, pixel in enumerate(pixels) if any(pixel)]


async def test_saving_switches_nothing_and_the_effect_has_the_lights_colour(rig):
    await rig.strip(leds=4)
    assert await save(rig, level="i % 2") == [DARK] * 4
    assert rig.state().state == "off"
    assert "Mine" in rig.state().attributes["effect_list"]
    assert await rig.on(effect="mine", rgb_color=RED) == [DARK, RED] * 2
    assert await rig.on(rgb_color=BLUE) == [DARK, BLUE] * 2
    assert rig.state().attributes["effect"] == "Mine"


async def test_a_place_picks_from_the_rainbow_its_own_palette_or_the_lights(rig):
    await rig.strip(leds=3)
    await save(rig, place="i / 3")
    assert await rig.on(effect="Mine") == [RED, GREEN, BLUE]
    await save(rig, place=0, palette="Christmas")
    assert await rig.after(1) == [RED] * 3
    await rig.do("ws28xx.start_effect", effect="Mine", colors=["blue", "red"])
    assert await rig.after(1) == [BLUE] * 3


async def test_speed_and_intensity(rig):
    await rig.strip(leds=30)
    await save(rig, level="0 <= i - floor(t) < 4 * intensity")
    assert lit(await rig.on(effect="Mine")) == [0, 1]
    assert lit(await rig.after(3.5)) == [3, 4]
    await rig.do("number.set_value", "number.kitchen_speed", value=100)
    await rig.do("number.set_value", "number.kitchen_intensity", value=100)
    assert lit(await rig.after(2)) == [23, 24, 25, 26]


async def test_x_and_y_follow_the_wiring_of_a_matrix(rig):
    await rig.strip(leds=12, width=4)
    await save(rig, level="x < 0.25 or y > 0.7")
    assert lit(await rig.on(effect="Mine")) == [0, 7, 8, 9, 10, 11]


async def test_a_formula_without_time_rests_and_still_follows_the_intensity(rig):
    await rig.strip(leds=4)
    await save(rig, level="x < intensity")
    await rig.on(effect="Mine")
    await rig.do("number.set_value", "number.kitchen_intensity", value=75)
    assert lit(await rig.after(1)) == [0, 1, 2]
    assert rig.entry.runtime_data.engine.render()[1] == float("inf")


async def test_a_scene_brings_it_back(rig):
    await rig.strip(leds=4)
    await save(rig, level="x < intensity", place="2 / 3")
    assert await rig.on(effect="Mine") == [BLUE, BLUE, DARK, DARK]
    await snapshot(rig, *SETTINGS)
    await rig.do("ws28xx.start_effect", effect="fire", intensity=5, palette="ocean")
    assert await restore(rig) == [BLUE, BLUE, DARK, DARK]
    assert rig.state().attributes["effect"] == "Mine"


async def test_it_goes_on_after_a_restart_also_under_painted_pixels(rig):
    await rig.strip()
    await save(rig, level="i == floor(t)", place="1 / 3")
    await rig.on(effect="Mine")
    await rig.after(2.5)
    await rig.do("ws28xx.set_pixels", pixels=9, color="red")
    await restart(rig)
    await rig.state_becomes("on")
    assert await rig.after(2) == [*[DARK] * 4, GREEN, *[DARK] * 4, RED]
    await rig.off()
    assert await rig.on(effect="Mine") == [GREEN, *[DARK] * 9]


async def test_a_stored_formula_is_checked_like_a_new_one(rig):
    await rig.strip(leds=2)
    await save(rig, "Good", level="i")
    await save(rig, "Bad", level="0.125")

    def damage():
        for path in state_file(rig).parent.glob("ws28xx.*-pictures/*"):
            path.write_text(path.read_text().replace('"0.125"', json.dumps("exit()")))

    await restart(rig, damage)
    await rig.state_becomes("off")
    assert {"Good", "Bad"} & set(rig.state().attributes["effect_list"]) == {"Good"}
    assert ir.async_get(rig.hass).issues
    assert lit(await rig.on(effect="Good")) == [1]


async def test_deleting_it_leaves_it_running(rig):
    await rig.strip()
    await save(rig, level="i == floor(t)")
    await rig.on(effect="Mine")
    await rig.do("ws28xx.delete_pattern", name="Mine")
    assert "Mine" not in rig.state().attributes["effect_list"]
    assert lit(await rig.after(3.5)) == [3]


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        (
            {"level": "1 - sine(t)"},
            "There is no sine, and the nearest name is sin, in level: 1 - ▶sine(t)",
        ),
        ({"level": "x", "place": "2x"}, "A sign such as * is missing, in place: 2▶x"),
        ({"level": "mix(x)"}, "The function is written as mix(a, b, share), in level: ▶mix(x)"),
        ({"level": "{x}"}, "A formula cannot go on like this, in level: ▶{x}"),
        ({"place": "x+" * 50_000}, "The formula for place is longer than 500 characters"),
        ({"level": " "}, "Give a formula for level or for place"),
        ({"level": "x", "palette": "plaid"}, "There is no palette plaid"),
        ({"level": "x", "name": "Fire"}, "Fire is the name of a built-in effect"),
    ],
)
async def test_a_mistake_is_named_and_loses_nothing(rig, fields, message):
    await rig.strip(leds=2)
    await save(rig, level="i")
    await rig.on(effect="Mine")
    with pytest.raises(ServiceValidationError) as caught:
        await save(rig, **fields)
    assert str(caught.value).startswith(message)
    assert lit(await rig.after(1)) == [1]


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example["name"])
@pytest.mark.parametrize("shape", [{}, {"width": 10}], ids=["strip", "matrix"])
async def test_the_manuals_examples_move_smoothly_after_a_year(rig, example, shape):
    await rig.strip(leds=60, **shape)
    await save(rig, **example)
    first = await rig.on(effect=example["name"])
    frames = np.array([await rig.after(wait) for wait in (YEAR + 0.3, 0.002, 0.7)])
    assert len(set(first)) > 3
    assert abs(frames[1] - frames[0]).max() < 16
    assert abs(frames[2] - frames[1]).max() > 32


def test_the_manual_has_six_examples_and_every_name():
    page = (DOCS / "formulas.md").read_text("utf-8")
    assert len(EXAMPLES) == 6
    assert [name for name in vocabulary.FUNCTIONS if f"`{name}(" not in page] == []
    variables = (*vocabulary.OF_THE_MOMENT, *vocabulary.OF_THE_SHAPE)
    assert [name for name in variables if f"`{name}`" not in page] == []
