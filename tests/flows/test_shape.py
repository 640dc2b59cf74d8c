"""Matrices, rings and maps, from the dialog to the wire, and the test that finds the wiring."""

from itertools import product
import threading

import pytest

from custom_components.ws28xx.driver.shapes import maps
from tests.harness import answer, key_of, open_dialog, submit_segment, submit_strip

_ = None
KITCHEN = {"name": "Kitchen", "chip": "ws2811", "pin": 2, "gamma": 1}
CORNERS = ["top_left", "top_right", "bottom_left", "bottom_right"]
ARCH = '{"width":3,"height":2,"map":[1,2,3,0,-1,4]}'


async def numbered(rig, cells, light="light.kitchen", pins=(2,)):
    """Paint each cell with its number, and return the number that each LED shows."""
    colors = [[cell + 1, 0, 0] for cell in range(cells)]
    await rig.do("ws28xx.set_pixels", light, colors=colors)
    shown = [pixel for pin in pins for pixel in await rig.shown(pin)]
    return [red - 1 if red else _ for red, _green, _blue in shown]


@pytest.mark.parametrize(
    ("fields", "cells"),
    [
        ({"width": 3}, [0, 1, 2, 5, 4, 3]),
        ({"width": 3, "serpentine": False}, [0, 1, 2, 3, 4, 5]),
        ({"width": 3, "vertical": True}, [0, 3, 4, 1, 2, 5]),
        ({"width": 3, "start_corner": "top_right"}, [2, 1, 0, 3, 4, 5]),
        ({"width": 3, "start_corner": "bottom_left", "serpentine": False}, [3, 4, 5, 0, 1, 2]),
        ({"width": 3, "start_corner": "bottom_right", "vertical": True}, [5, 2, 1, 4, 3, 0]),
        ({"width": 4, "panel_width": 2}, [0, 1, 5, 4, 2, 3, 7, 6]),
        (
            {"width": 4, "panel_width": 2, "panel_height": 2, "start_corner": "bottom_left"},
            [4, 5, 1, 0, 6, 7, 3, 2, 12, 13, 9, 8, 14, 15, 11, 10],
        ),
        ({"map": ARCH}, [3, 0, 1, 2, 5, _]),
        ({"map": '{"map":[0,1,3,2]}', "width": 2, "vertical": True}, [0, 1, 3, 2]),
        ({"map": "[[9,0],[0,0],[5,5]]"}, [0, 1, 2, _]),
        ({"ring": True}, [0, 1, 2, 3]),
    ],
)
@pytest.mark.parametrize("light", ["kitchen", "panel"])
async def test_cells_in_reading_order_reach_their_leds(rig, fields, cells, light):
    await rig.strip(**KITCHEN, leds=len(cells), **fields if light == "kitchen" else {})
    await rig.segment("Panel", **fields)
    assert await numbered(rig, len(cells), f"light.{light}") == cells


async def test_a_shape_counts_from_the_far_end_if_reversed_and_after_skipped_pixels(rig):
    await rig.strip(**KITCHEN, leds=6, map=ARCH, reverse=True, skip_pixels=1)
    assert await numbered(rig, 6) == [_, _, 5, 2, 1, 0, 3]
    assert [any(pixel) for pixel in await rig.on(rgb_color=[9, 9, 9])] == [0, 0, 1, 1, 1, 1, 1]


async def test_a_matrix_can_span_outputs(rig):
    await rig.strip(**KITCHEN, leds=3)
    await rig.strip("Hall", pin=3, leds=3, gamma=1, reverse=True)
    await rig.segment("Wall", ["Kitchen", "Hall"], width=3)
    assert await numbered(rig, 6, "light.wall", (2, 3)) == [0, 1, 2, 3, 4, 5]


@pytest.mark.parametrize(
    ("fields", "size", "cells"),
    [
        ({"width": 3, "vertical": True}, 4, [0, 2, 3, 1, 0, 2]),
        ({"map": ARCH}, 4, [2, 0, 1, 0, 2, _]),
        ({"ring": True}, 3, [0, 1, 2, 2, 1, 0]),
    ],
)
async def test_mirror_folds_a_shape_left_to_right(rig, fields, size, cells):
    await rig.strip(**KITCHEN, leds=6)
    await rig.segment("Face", mirror=True, **fields)
    assert await numbered(rig, size, "light.face") == cells


async def test_a_ring_runs_clockwise_from_the_top(rig):
    await rig.strip(leds=24, ring=True)
    shape = rig.entry.runtime_data.engine.lights[key_of(rig.entry, "Kitchen")].shape
    assert [shape.y.argmin(), shape.x.argmax(), shape.y.argmax(), shape.x.argmin()] == [
        0,
        6,
        12,
        18,
    ]


async def test_giving_a_strip_a_shape_moves_no_segment(rig):
    await rig.strip(**KITCHEN, leds=6)
    await rig.segment("Shelf", pixels="2-5")
    before = await numbered(rig, 4, "light.shelf")
    await submit_strip(rig.hass, rig.entry, "Kitchen", **KITCHEN, leds=6, map=ARCH)
    assert await numbered(rig, 4, "light.shelf") == before == [_, _, 0, 1, 2, 3]


@pytest.mark.parametrize(
    ("fields", "error", "named"),
    [
        ({"width": 5}, "rows_do_not_divide", "5"),
        ({"width": 0}, "bad_number", "0"),
        ({"width": 4, "panel_width": 3}, "panels_do_not_divide", "3 × 3"),
        ({"width": 4, "panel_height": 2}, "panels_do_not_divide", "4 × 3"),
        ({"panel_width": 2}, "no_width", None),
        ({"ring": True, "width": 4}, "ring_has_no_width", None),
        ({"map": '{"map":[0,12]}'}, "map_led_out_of_range", "12"),
        ({"map": "function () {}"}, "map_is_code", None),
        ({"shape_test": True}, "test_needs_width", None),
    ],
)
async def test_a_mistake_opens_the_section_and_keeps_what_was_entered(rig, fields, error, named):
    await rig.strip("Hall", pin=3, leds=12)
    for result in (
        await submit_strip(rig.hass, rig.entry, **KITCHEN, leds=12, **fields),
        await submit_segment(rig.hass, rig.entry, "Panel", ["Hall"], **fields),
    ):
        assert result["errors"] == {"base": error, "shape": error}
        assert named in [None, *result["description_placeholders"].values()]
        assert not result["data_schema"].schema["shape"].options["collapsed"]
        assert fields.items() <= untouched(result).items()


def untouched(form):
    """Return the Shape section as the frontend sends it, where an empty switch is off."""
    fields = form["data_schema"].schema["shape"].schema.schema
    switches = {str(name): False for name in fields if fields[name].selector_type == "boolean"}
    return switches | {str(n): n.description["suggested_value"] for n in fields if n.description}


async def test_switches_that_are_not_touched_keep_their_values(rig):
    main = {"name": "Kitchen", "chip": "ws2811", "pin": 2, "leds": 4, "color": {"gamma": 1}}
    for edit, change, cells in [
        (None, {}, [0, 1, 2, 3]),
        ("Kitchen", {"width": 2}, [0, 1, 3, 2]),
        ("Kitchen", {"serpentine": False}, [0, 1, 2, 3]),
        ("Kitchen", {}, [0, 1, 2, 3]),
    ]:
        form = await open_dialog(rig.hass, rig.entry, "strip", edit)
        await answer(rig.hass, form, main | {"shape": untouched(form) | change})
        assert await numbered(rig, 4) == cells


async def test_a_strip_keeps_the_length_that_a_segments_shape_needs(rig):
    await rig.strip(leds=6)
    await rig.segment("Panel", width=3)
    result = await submit_strip(rig.hass, rig.entry, "Kitchen", **KITCHEN, leds=7)
    assert result["errors"] == {"leds": "segment_needs_length"}


async def test_a_map_is_read_once_and_never_on_the_event_loop(rig, monkeypatch):
    threads, read = [], maps.read_json_map
    monkeypatch.setattr(
        maps, "read_json_map", lambda text: threads.append(threading.get_ident()) or read(text)
    )
    maps._outcome.cache_clear()
    await submit_strip(rig.hass, rig.entry, **KITCHEN, leds=6, map="[[0,0],")
    await rig.strip(**KITCHEN, leds=6, map=ARCH + " ")
    await rig.segment("Shelf")
    assert len(threads) == 2
    maps._outcome.cache_clear()
    await rig.hass.config_entries.async_reload(rig.entry.entry_id)
    assert len(threads) == 3
    assert threading.get_ident() not in threads


def soldered(width, height, corner, vertical, serpentine):
    """Return x and y along the wire of a panel."""
    xs = list(range(width))[:: -1 if "right" in corner else 1]
    ys = list(range(height))[:: -1 if "bottom" in corner else 1]
    lines = [[(x, y) for y in ys] for x in xs] if vertical else [[(x, y) for x in xs] for y in ys]
    return [at for n, line in enumerate(lines) for at in line[:: -1 if serpentine and n % 2 else 1]]


async def look_and_answer(rig, result, wire, pins=(2,)):
    """Answer as somebody in front of the matrix would."""
    while result["type"] == "form":
        shown = [pixel for pin in pins for pixel in await rig.shown(pin)]
        lit = [at for at, pixel in zip(wire, shown, strict=True) if any(pixel)]
        across, down = (max(axis) - min(axis) for axis in zip(*lit, strict=True))
        if result["step_id"] == "corner_test":
            ((x, y),) = lit
            seen = CORNERS[bool(x) + 2 * bool(y)]
        elif result["step_id"] == "direction_test":
            seen = {(True, False): "row", (False, True): "column"}[across > 0, down > 0]
        else:
            assert len(lit) == 2
            seen = "together" if across + down == 1 else "apart"
        result = await answer(rig.hass, result, {"seen": seen})


@pytest.mark.parametrize(("width", "height"), [(4, 3), (2, 2), (1, 3)])
async def test_the_guided_test_finds_every_wiring(rig, width, height):
    await rig.strip()
    for wiring in product(CORNERS, [False, True], [False, True]):
        wire = soldered(width, height, *wiring)
        fields = {"leds": len(wire), "width": width, "reverse": False, "shape_test": True}
        result = await submit_strip(rig.hass, rig.entry, "Kitchen", **KITCHEN, **fields)
        await look_and_answer(rig, result, wire)
        assert await numbered(rig, len(wire)) == [y * width + x for x, y in wire], wiring


async def test_the_guided_test_finds_the_wiring_of_panels_on_a_reversed_strip(rig):
    panel = soldered(3, 2, "bottom_right", True, True)
    wire = [(x + left, y) for left in (0, 3) for x, y in panel][::-1]
    fields = {"leds": 12, "width": 6, "panel_width": 3, "reverse": True, "shape_test": True}
    await look_and_answer(rig, await submit_strip(rig.hass, rig.entry, **KITCHEN, **fields), wire)
    assert await numbered(rig, 12) == [y * 6 + x for x, y in wire]


async def test_the_guided_test_follows_a_segment_over_its_outputs(rig):
    await rig.strip(**KITCHEN, leds=3)
    await rig.strip("Hall", pin=3, leds=3, gamma=1)
    await rig.on(entity_id="light.hall")
    wire = soldered(3, 2, "bottom_right", False, False)
    result = await submit_segment(
        rig.hass, rig.entry, "Wall", ["Kitchen", "Hall"], width=3, shape_test=True
    )
    await look_and_answer(rig, result, wire, (2, 3))
    assert await rig.shown(3) == [(255, 255, 255)] * 3
    assert await numbered(rig, 6, "light.wall", (2, 3)) == [5, 4, 3, 2, 1, 0]


async def test_the_length_can_be_found_first_and_a_wrong_width_returns_to_the_form(rig):
    fields = {"width": 4, "length_test": True, "shape_test": True}
    result = await submit_strip(rig.hass, rig.entry, **KITCHEN, **fields)
    for dots in (1, 2, 2):
        result = await answer(rig.hass, result, {"dots": dots})
    assert len(await rig.shown()) == 12
    result = await answer(rig.hass, result, {"seen": "other"})
    assert result["errors"]["shape"] == "test_other_shape"
