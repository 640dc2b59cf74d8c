"""Adding, editing and removing strips, and the guided tests."""

from datetime import timedelta

from homeassistant.helpers import entity_registry as er
from homeassistant.util import dt as dt_util
import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry, async_fire_time_changed
import voluptuous as vol

from tests.cable import NativeReceiver
from tests.harness import (
    add_bridge,
    add_strip,
    answer,
    key_of,
    open_dialog,
    pixels_of,
    submit_options,
    submit_segment,
    submit_strip,
    until,
)
from tests.stock_receivers import WledReceiver

HALL = {"name": "Hall", "chip": "ws2811", "leds": 10, "pin": 3}
KITCHEN = HALL | {"name": "Kitchen", "pin": 2}
COLORS = {"R": "red", "G": "green", "B": "blue", "W": "white", "C": "cold_white"}


@pytest.mark.parametrize(
    ("fields", "errors", "named"),
    [
        ({"pin": 2}, {"pin": "pin_taken"}, "Kitchen"),
        ({"pin": 25}, {"pin": "pin_not_offered"}, "25"),
        ({"pin": "D2"}, {"pin": "bad_pin"}, "D2"),
        ({"leds": 32760}, {"leds": "too_many_pixels"}, "32758"),
        ({"leds": 10**9}, {"leds": "bad_number"}, "196608"),
        ({"leds": 0}, {"leds": "bad_number"}, "0"),
        ({"leds": "1.000"}, {"leds": "grouped_digits"}, "1.000"),
        ({"leds": 10.5}, {"leds": "not_whole"}, "10.5"),
        ({"leds_per_pixel": 3}, {"leds": "leds_do_not_divide"}, "3"),
        ({"color_order": "GRBW"}, {"base": "bad_order", "wiring": "bad_order"}, "RGB"),
        ({"color_order": "RRB"}, {"base": "bad_order", "wiring": "bad_order"}, "RRB"),
        ({"chip": "apa102"}, {"chip": "unknown_chip"}, "apa102"),
        ({"name": "KITCHEN"}, {"name": "name_taken"}, "KITCHEN"),
        ({"name": " "}, {"name": "bad_name"}, "64"),
        ({"data_input": "bin"}, {"base": "no_backup_input", "wiring": "no_backup_input"}, "WS2811"),
        ({"t1h": 900}, {"base": "timing_needs_custom", "timing": "timing_needs_custom"}, "Virtual"),
        ({"chip": "custom", "t0h": 600}, {"base": "bad_timing", "timing": "bad_timing"}, "Virtual"),
        (
            {"chip": "ws2805", "white_kelvin": 7000},
            {"base": "whites_swapped", "color": "whites_swapped"},
            "7000",
        ),
    ],
)
async def test_each_mistake_names_its_cause_and_keeps_the_form(rig, fields, errors, named):
    await rig.strip()
    result = await submit_strip(rig.hass, rig.entry, **HALL | {"gamma": 1.7} | fields)
    assert result["errors"] == errors
    assert named in result["description_placeholders"].values()
    (gamma,) = [
        key for key in result["data_schema"].schema["color"].schema.schema if key == "gamma"
    ]
    sections = {
        title: one for title, one in result["data_schema"].schema.items() if hasattr(one, "options")
    }
    assert {title for title, one in sections.items() if not one.options["collapsed"]} == set(
        errors
    ) & set(sections)
    assert gamma.description == {"suggested_value": 1.7}
    assert (await answer(rig.hass, result, HALL | {"wiring": {}, "color": {}, "timing": {}}))[
        "type"
    ] == "create_entry"


@pytest.mark.parametrize(
    "typed",
    [
        {"color_order": "grb", "pin": "GP3", "leds": "10", "chip": "WS2811"},
        {"color_order": " G R B ", "pin": "GPIO 3", "leds": 10.0, "name": " Hall\u200b "},
        {"color_order": "G-R-B", "pin": "gpio3", "leds": "10.0", "chip": "ws 2811"},
    ],
)
async def test_typed_settings_are_stored_clean(rig, typed):
    result = await submit_strip(rig.hass, rig.entry, **HALL | typed)
    assert result["data"] == HALL | {"color_order": "GRB"}


async def test_a_full_bridge_says_so_before_the_form(plug_in, hass):
    entry = await add_bridge(hass, plug_in(NativeReceiver(outputs=1)).path)
    assert (await open_dialog(hass, entry, "segment"))["reason"] == "no_strips"
    await add_strip(hass, entry)
    assert (await open_dialog(hass, entry, "strip"))["reason"] == "no_free_output"
    assert (await open_dialog(hass, entry, "strip", "Kitchen"))["type"] == "form"


async def test_a_bridge_that_never_answered_takes_no_strips(hass, tmp_path):
    entry = MockConfigEntry(domain="ws28xx", data={"device": str(tmp_path / "tty")})
    entry.add_to_hass(hass)
    await hass.config_entries.async_setup(entry.entry_id)
    assert (await open_dialog(hass, entry, "strip"))["reason"] == "bridge_unknown"


@pytest.mark.parametrize("test", ["color_test", "length_test"])
async def test_a_strip_can_be_added_while_its_bridge_is_unplugged(rig, test):
    rig.cable.unplug()
    await until(lambda: not rig.entry.runtime_data.link.connected)
    result = await submit_strip(rig.hass, rig.entry, **KITCHEN, **{test: True})
    assert result["errors"] == {"base": "test_offline"}
    await answer(rig.hass, result, KITCHEN | {"tests": {}})
    assert rig.state().state == "unavailable"
    rig.cable.plug()
    await rig.state_becomes("off")


@pytest.mark.parametrize("change", [{"leds": 4}, {"pin": 5}, None])
async def test_l10_old_pixels_are_blanked_first(rig, change):
    await rig.strip()
    await rig.on()
    frames = len(rig.receiver.frames)
    if change:
        await submit_strip(rig.hass, rig.entry, "Kitchen", **KITCHEN | change)
    else:
        rig.hass.config_entries.async_remove_subentry(rig.entry, key_of(rig.entry, "Kitchen"))
    await until(lambda: {2: bytes(30)} in rig.receiver.frames[frames:])
    if change:
        assert await rig.shown(change.get("pin", 2)) == [(255,) * 3] * change.get("leds", 10)
    else:
        assert not [key for key in er.async_get(rig.hass).entities if "kitchen" in key]


async def test_l11_adding_editing_and_removing_a_strip_leaves_the_others_alone(rig):
    await rig.strip()
    await rig.strip("Porch", pin=4)
    await rig.on(effect="rainbow", transition=100)
    await rig.after(60)
    before, state, frames = rig.receiver.pins[2], rig.state(), len(rig.receiver.frames)
    await rig.strip(**HALL)
    await submit_strip(rig.hass, rig.entry, "Hall", **HALL | {"chip": "ws2814b", "pin": 7})
    await rig.shown()
    rig.hass.config_entries.async_remove_subentry(rig.entry, key_of(rig.entry, "Hall"))
    await rig.shown()
    since = rig.receiver.frames[frames:]
    assert {frame[2] for frame in since if 2 in frame} == {before}
    assert {frame[4] for frame in since if 4 in frame} == {bytes(30)}
    assert rig.state() is state


async def test_another_chip_changes_the_lights_modes_and_keeps_its_colour(rig):
    await rig.strip(leds=1)
    await rig.on(rgb_color=[255, 0, 0])
    await submit_strip(rig.hass, rig.entry, "Kitchen", **KITCHEN | {"chip": "ws2814", "leds": 1})
    assert await rig.shown() == [(0, 255, 0, 0)]
    assert "rgbw" in rig.state().attributes["supported_color_modes"]
    assert rig.state().attributes["rgb_color"] == (255, 0, 0)


@pytest.mark.parametrize(
    ("chip", "wired"),
    [("ws2812b", "BRG"), ("ws2814b", "WRGB"), ("ws2805", "GWBCR"), ("ws2816", "RBG")],
)
async def test_the_colour_test_works_out_the_order(rig, chip, wired):
    result = await submit_strip(
        rig.hass, rig.entry, **KITCHEN | {"chip": chip}, color_test=True, color_order=wired[::-1]
    )
    width = 2 if chip == "ws2816" else 1
    while result["type"] == "form":
        (pixel,) = set(await rig.shown())
        (lit,) = [letter for letter, value in zip(wired, pixel[::width], strict=True) if value]
        result = await answer(rig.hass, result, {"seen": COLORS[lit]})
    assert result["data"] == KITCHEN | {"chip": chip, "color_order": wired}
    assert set(await rig.shown()) == {(0,) * len(wired) * width}


async def test_the_colour_test_on_stock_firmware(plug_in, hass):
    cable = plug_in(WledReceiver())
    entry = await add_bridge(hass, cable.path, protocol="wled")
    result = await submit_strip(
        hass, entry, name="Hall", chip="sk6812_rgbw", leds=1, color_test=True
    )
    for place, seen in enumerate(["green", "red", "blue"]):
        await until(lambda place=place: cable.receiver.pins.get(0, bytes(3))[place])
        result = await answer(hass, result, {"seen": seen})
    await hass.services.async_call(
        "light", "turn_on", {"entity_id": "light.hall", "color_name": "red"}, True
    )
    await until(lambda: cable.receiver.pins[0] == b"\0\xff\0")


@pytest.mark.parametrize("pixels", [1, 10, 100, 101, 237, 4096])
async def test_the_length_test_finds_the_last_pixel_and_the_colour_test_follows(rig, pixels):
    fields = KITCHEN | {"leds": 7, "leds_per_pixel": 3, "reverse": True}
    result = await submit_strip(rig.hass, rig.entry, **fields, length_test=True, color_test=True)
    assert (await answer(rig.hass, result, {"dots": 99}))["errors"] == {"base": "bad_number"}
    while result["step_id"] == "length_test":
        dots = sum(map(any, (await rig.shown())[:pixels]))
        result = await answer(rig.hass, result, {"dots": dots})
    assert len(await rig.shown()) == pixels
    for seen in ("red", "green", "blue"):
        result = await answer(rig.hass, result, {"seen": seen})
    assert result["data"]["leds"] == 3 * pixels


@pytest.mark.parametrize("test", ["color_test", "length_test"])
@pytest.mark.parametrize("is_shared", [False, True])
async def test_the_tests_respect_the_current_limit(rig, test, is_shared):
    fields = KITCHEN | {"chip": "ws2812d", "leds": 300, test: True}
    if is_shared:
        await submit_options(rig.hass, rig.entry, max_current=400)
    await submit_strip(rig.hass, rig.entry, **fields, **{} if is_shared else {"max_current": 400})
    shown = await rig.shown()
    assert 0 < sum(map(sum, shown)) * 20 / 255 <= 400 - len(shown)


@pytest.mark.parametrize(
    ("test", "form", "error"),
    [
        ("color_test", {"seen": "dark"}, "test_dark"),
        ("color_test", {"seen": "mixed"}, "test_mixed"),
        ("length_test", {"dots": 0}, "test_dark"),
    ],
)
async def test_a_failed_test_returns_to_the_form_with_advice(rig, test, form, error):
    result = await submit_strip(rig.hass, rig.entry, **KITCHEN, **{test: True})
    await rig.shown()
    result = await answer(rig.hass, result, form)
    assert (result["step_id"], result["errors"]) == ("user", {"base": error})
    await until(lambda: not any(rig.receiver.pins[2]))


@pytest.mark.parametrize("test", ["color_test", "length_test"])
@pytest.mark.parametrize("is_closed", [True, False])
async def test_an_abandoned_test_puts_the_strip_back(rig, test, is_closed):
    await rig.strip()
    before = await rig.on(rgb_color=[0, 0, 255])
    result = await submit_strip(rig.hass, rig.entry, "Kitchen", **KITCHEN, **{test: True})
    assert await rig.shown() != before
    if is_closed:
        rig.hass.config_entries.subentries.async_abort(result["flow_id"])
    else:
        async_fire_time_changed(rig.hass, dt_util.utcnow() + timedelta(minutes=11))
    await until(lambda: pixels_of(rig.receiver.pins[2]) == before)


async def test_a_test_starts_only_with_valid_settings(rig):
    result = await submit_strip(rig.hass, rig.entry, **KITCHEN | {"pin": 25}, color_test=True)
    assert result["errors"] == {"pin": "pin_not_offered"}


async def test_a_forgotten_test_gives_way_to_a_strip_saved_on_its_pin(rig):
    await rig.strip()
    await submit_strip(rig.hass, rig.entry, **HALL, color_test=True)
    await rig.shown(3)
    await rig.strip(**HALL)
    assert await rig.shown(3) == [(0, 0, 0)] * 10
    assert await rig.on() == [(255,) * 3] * 10


async def test_the_form_guesses_neither_a_chip_nor_a_length(rig):
    form = await open_dialog(rig.hass, rig.entry, "strip")
    # The frontend fills in what is suggested, and any select or number that is required.
    filled = [
        key
        for key in form["data_schema"].schema
        if key.description or isinstance(key, vol.Required)
    ]
    assert filled == ["name", "pin"]
    for missing, error in (("chip", "no_chip"), ("leds", "no_leds")):
        fields = {name: value for name, value in KITCHEN.items() if name != missing}
        assert (await answer(rig.hass, form, fields))["errors"] == {missing: error}


@pytest.mark.parametrize("names", [("Shelf 1-2", "Shelf 12"), ("Level -1", "Level 1")])
async def test_names_that_differ_in_punctuation_are_never_confused(rig, names):
    async def segment_over(typed):
        dialog = await open_dialog(rig.hass, rig.entry, "segment")
        return await answer(rig.hass, dialog, {"name": f"On {typed}", "strips": [typed]})

    await rig.strip(names[0])
    assert (await segment_over(names[1]))["errors"] == {"strips": "strip_missing"}
    await rig.strip(names[1], pin=3)
    for name in names:
        for typed in (name.upper(), name.replace(" ", "_")):
            assert (await segment_over(typed))["data"]["strips"] == [key_of(rig.entry, name)]


async def test_a_segments_pixels_that_could_be_one_number_or_two_are_refused(rig):
    await rig.strip(leds=2000)
    result = await submit_segment(rig.hass, rig.entry, "Shelf", ["Kitchen"], pixels="0-1,000")
    assert result["errors"] == {"pixels": "grouped_digits"}
