"""Maps as their programs write them and as people paste them, and maps that cannot be used."""

import json
import random

import numpy as np
import pytest

from custom_components.ws28xx.driver.errors import InputError
from custom_components.ws28xx.driver.shapes.maps import LONGEST_MAP, PastedMap

_ = None
LEDMAP = '{"n":"Arch","width":3,"height":2,"map":[1,2,3,0,-1,4]}'
POINTS = "[[0,10],[0,0],[10,0],[20,0],[20,10]]"
XMODEL = '<custommodel name="Arch" parm1="3" parm2="2" CustomModel="2,3,4;1,,5"></custommodel>'
ARCH = [[1, 2, 3], [0, _, 4]]


def drawn(text, leds=5, width=None):
    """Return the LED in each cell, row by row."""
    shape, pixels = PastedMap(text, width).plan(leds)
    rows = [[_] * shape.width for _row in range(shape.height)]
    for led, pixel in enumerate(pixels):
        if pixel >= 0:
            rows[shape.row[pixel]][shape.column[pixel]] = led
    return rows


def model(**attributes):
    return f"<custommodel {' '.join(f'{name}="{text}"' for name, text in attributes.items())}/>"


@pytest.mark.parametrize(
    "text",
    [
        LEDMAP,
        '\r\n{\r\n "map": \r\n [1, 2, 3,\r\n 0, -1, 4,\r\n ],\r\n "height": 2, "width": 3\r\n}\r\n',
        '{"width":"3","map":[1.0,2,3,0,65535,4]}',
        '{"height":2,"map":[1,2,3,0,-7,4], "n":"see http://x/*"}',
        '{"width":3,"height":2,"map":[1,2,3,0,-1,4,-1,-1]}',
        "{“width”:\xa03, “map”: [1, 2, 3, 0, \u22121, 4]}",
        '```json\n{"width":3,"map":[001,"2",03,000,"-1",4]}\n```',
        POINTS,
        "\ufeff[\n[0,10],\n[0,0],\n[10,0],\n[20,0],\n[20,10],\n]",
        "ï»¿// arch\n[[0,.5],[0,0], /* top */ [.5,0],[1,0],[1,.5]];",
        "/* function (n) {} */ [[-4000,7e3,1],[-4000,3e3,2],[0,3e3,3],[4000,3e3,4],[4000,7e3,5]]",
        "[[0,7,1],[0,7,0],[1,7,0],[2,7,0],[2,7,1]]",
        "[[7,1,0],[7,0,0],[7,0,1],[7,0,2],[7,1,2]]",
        XMODEL,
        '\ufeff\n<?xml version="1.0" encoding="UTF-16"?>\r\n' + XMODEL,
        XMODEL.replace("><", '><subModel name="Top" line0="2-4"/><faceInfo Name="A"/><'),
        model(name="Tom & Jerry &amp; me", CustomModel="2 ,3 , 4;\n1,0,5 "),
        model(parm1=1, parm2=1, CustomModel="2,3,4;1,,5", CustomModelCompressed=""),
        model(CustomModel="9", CustomModelCompressed="1,1,0;2,0,0;3,0,1,0;4,0,2;5,1,2,1;"),
        model(Depth=2, CustomModel="2,,4;1,,|,3,;,,5"),
        '<models type="exported"><model DisplayAs="Custom" CustomWidth="3" CustomHeight="2" '
        'parm1="9" CustomModel="2,3,4;1,,5"><Aliases/></model></models>',
    ],
)
def test_every_way_to_write_an_arch_gives_the_arch(text):
    assert drawn(text) == ARCH


@pytest.mark.parametrize(
    ("text", "leds", "width", "rows"),
    [
        ('{"map":[2,0,1]}', 3, None, [[2, 0, 1]]),
        ('{"map":[2,-1,0,1]}', 3, None, [[2, _, 0, 1]]),
        ('{"map":[0,1,3,2]}', 4, 2, [[0, 1], [3, 2]]),
        ('{"map":[1,0]}', 5, 2, [[1, 0], [2, 3], [4, _]]),
        ('{"map":[3,0]}', 4, None, [[3, 0, 2, _]]),
        ('{"width":2,"height":2,"map":[1,0]}', 9, 7, [[1, 0], [2, 3]]),
        ('{"map":[0,1,0]}', 3, None, [[_, 1, 0]]),
        (model(CustomModel="1,2,1"), 2, None, [[0, 1, _]]),
        (model(parm1=3, parm2=2, CustomModel="1,3"), 4, None, [[0, 2, _], [_, _, _]]),
        ("[[5],[3],[4]]", 4, None, [[1, 2, 0]]),
        ("[[3,3]]", 1, None, [[0]]),
    ],
)
def test_sizes_that_are_missing_and_leds_that_are_left_out_or_repeated(text, leds, width, rows):
    assert drawn(text, leds, width) == rows


def test_a_huge_sparse_grid_becomes_places_that_count_leds():
    nodes = "1,100,100;2,100,110;4,110,110;5,110,100"
    text = model(CustomWidth=300, CustomHeight=400, CustomModelCompressed=nodes)
    shape, pixels = PastedMap(text).plan(6)
    assert (shape.is_grid, shape.size, pixels.tolist()) == (False, 6, [0, 1, -1, 3, 4, -1])
    assert drawn(text, 6) == [[0, 1], [4, 3]]


@pytest.mark.parametrize("is_shuffled", [False, True])
def test_coordinates_of_a_panel_keep_its_rows_and_columns(is_shuffled):
    cells = [(x, y) for y in range(8) for x in range(32)]
    if is_shuffled:
        random.Random(1).shuffle(cells)
    text = json.dumps([[100 + 2.5 * x, 2.5 * y - 7] for x, y in cells])
    assert drawn(text, 256) == [[cells.index((x, y)) for x in range(32)] for y in range(8)]


def test_the_largest_maps_are_read():
    rows = np.arange(32768).reshape(128, 256)
    grid = ";".join(",".join(map(str, row)) for row in rows + 1)
    points = [[led % 256 / 7, led // 256 / 7] for led in range(32768)]
    ledmap = json.dumps({"width": 256, "map": list(range(32768))})
    for text in (model(CustomModel=grid), json.dumps(points), ledmap):
        assert drawn(text, 32768) == rows.tolist()


BOMB = '<!DOCTYPE m [<!ENTITY a "1,1"><!ENTITY b "&a;&a;">]><custommodel CustomModel="&b;"/>'
MISTAKES = [
    ('{"map":[0,1,17]}', "map_led_out_of_range", "LED 17, so it needs 18"),
    (model(CustomModel="1,17"), "map_led_out_of_range", "LED 17, so it needs 17"),
    (json.dumps([[0, 0]] * 6), "map_led_out_of_range", "needs 6"),
    ('{"map":[40000]}', "map_too_many_leds", "40000"),
    (json.dumps([[0, 0]] * 32769), "map_too_many_leds", "32768"),
    ("[" * 100_000, "map_too_many_leds", "32768"),
    ('{"map":[0,"one"]}', "map_bad_entry", "Entry 2 of the map, 'one'"),
    ('{"map":[0,1.5]}', "map_bad_entry", "1.5"),
    ('{"map":[true]}', "map_bad_entry", "True"),
    ("[[0,0],[1,NaN]]", "map_bad_entry", "Entry 2"),
    ("[[0,0],[1e999,0]]", "map_bad_entry", "inf"),
    ("[[0,0],[1,2,3,4]]", "map_bad_entry", "[1, 2, 3, 4]"),
    ("[" * 500 + "]" * 500, "map_bad_entry", "Entry 1"),
    (model(CustomModel="1,x"), "map_bad_entry", "x"),
    (model(CustomModelCompressed="1,0,0;2,0"), "map_bad_entry", "2,0"),
    (model(CustomModelCompressed="1,0,999999"), "bad_number", "width"),
    ('{"width":-3,"map":[0]}', "bad_number", "-3"),
    ('{"width":2,"height":1,"map":[0,1,2]}', "map_overfull", "2 × 1"),
    ('{"map":[-1,-1]}', "map_empty", "no LED"),
    ("[]", "map_empty", "no LED"),
    (model(parm1=3, parm2=2, CustomModel=",,;,,"), "map_empty", "no LED"),
    ('/* a\nb */ {"map":[0,\n1 2]}', "map_bad_json", "line 3"),
    ('{"map":[0,1,', "map_cut_short", "early"),
    ("function (pixelCount) { return [[0, 0]] }", "map_is_code", "JavaScript"),
    ("ledmap.json", "map_unknown", "WLED"),
    ("[1,1,0,-1]", "map_unknown", "WLED"),
    ('{"seg":[]}', "map_unknown", "WLED"),
    (XMODEL[:-5], "map_bad_xml", "line 1"),
    ('<treemodel parm1="16"/>', "map_not_custom", "treemodel"),
    ('<models><model DisplayAs="Arches"/></models>', "map_not_custom", "Arches"),
    (f"<models>{XMODEL * 2}</models>", "map_of_several", "2"),
    (BOMB, "map_has_doctype", "DOCTYPE"),
    (" " * LONGEST_MAP + LEDMAP, "too_long", "2000000"),
]


@pytest.mark.parametrize(("text", "key", "named"), MISTAKES, ids=[row[1] for row in MISTAKES])
def test_a_map_that_cannot_be_used_says_why(text, key, named):
    with pytest.raises(InputError) as raised:
        PastedMap(text).plan(5)
    assert raised.value.key == key
    assert named in str(raised.value)


@pytest.mark.parametrize("seed", range(3))
def test_a_damaged_map_gives_a_sound_shape_or_an_input_error(seed):
    rng = random.Random(seed)
    scraps = [
        *'[]{}",;|:<>&/*\\.-e \n\0\ud800٣',
        *"0123456789",
        "9" * 5000,
        "null",
        "1e-320",
        "32768",
    ]
    compressed = model(CustomWidth=300, parm2=400, CustomModelCompressed="1,1,0;2,0,0;3,0,1,0")
    outcomes = {"read": 0, "refused": 0}
    for _round in range(2000):
        text = rng.choice([LEDMAP, POINTS, XMODEL, compressed])
        for _edit in range(rng.randint(1, 3)):
            at = rng.randrange(len(text))
            text = text[:at] + rng.choice(scraps) + text[at + rng.choice([0, 0, 1, 4]) :]
        leds = rng.choice([5, 6, 1000])
        try:
            shape, pixels = PastedMap(text, rng.choice([None, 4])).plan(leds, mirror=seed == 0)
        except InputError:
            outcomes["refused"] += 1
            continue
        outcomes["read"] += 1
        assert len(pixels) == leds, text
        assert 0 <= pixels.max() < shape.size <= 32768, text
        assert pixels.min() >= -1, text
        assert shape.width * shape.height < 2 * 32768, text
        assert all(((axis > 0) & (axis < 1)).all() for axis in (shape.x, shape.y)), text
    assert min(outcomes.values()) > 100
