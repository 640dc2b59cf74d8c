"""show_image: how an image looks at the bridge."""

from io import BytesIO
from pathlib import Path
import random
import struct
import zlib

import numpy as np
from PIL import ExifTags, Image, ImageOps
import pytest

from custom_components.ws28xx.driver.errors import InputError
from custom_components.ws28xx.driver.render.pictures.base import dump_picture, load_picture
from custom_components.ws28xx.driver.render.shape import Shape
from custom_components.ws28xx.images.decoding import decode
from tests.harness import submit_strip
from tests.pictures.panels import (
    BLUE,
    DARK,
    GREEN,
    RED,
    WHITE,
    add_panel,
    encoded,
    lit,
    refusal,
    snapshot,
    stored_files,
)
from tests.test_storage import restart

SHOW = "ws28xx.show_image"
QUARTERS = [[RED, GREEN], [BLUE, WHITE]]


def image_of(rows, scale=1):
    return Image.fromarray(np.array(rows, np.uint8).repeat(scale, 0).repeat(scale, 1))


def cells(rows, across, down):
    return [pixel for row in rows for _ in range(down) for pixel in row for _ in range(across)]


def animation(colors, delays, kind="GIF", size=(4, 1)):
    first, *rest = (Image.new("RGB", size, color) for color in colors)
    return encoded(first, kind, save_all=True, append_images=rest, duration=delays, lossless=True)


def put(rig, data):
    (folder := Path(rig.hass.config.path("www"))).mkdir(exist_ok=True)
    rig.hass.config.allowlist_external_dirs.add(str(folder))
    (path := folder / "picture").write_bytes(data if isinstance(data, bytes) else encoded(data))
    return path


async def show(rig, data, entity_id="light.kitchen", **fields):
    path = put(rig, data)
    shown = await rig.do(SHOW, entity_id, path=str(path), **fields)
    path.unlink()
    return shown


@pytest.fixture
async def square(rig):
    await add_panel(rig, 8, 8)
    return rig


async def test_each_format(square):
    for kind in ["PNG", "JPEG", "WEBP", "GIF"]:
        data = encoded(image_of(QUARTERS, 64), kind, quality=100, subsampling=0, lossless=True)
        assert np.abs(np.subtract(await show(square, data), cells(QUARTERS, 4, 4))).max() <= 3
        assert (square.state().state, square.state().attributes["effect"]) == ("on", "image")


async def test_each_mode(square):
    for mode in ["1", "L", "LA", "P", "CMYK", "I;16"]:
        halves = Image.fromarray(np.array([[0] * 8 + [255] * 8] * 16, np.uint8)).convert(mode)
        if mode == "I;16":
            halves = Image.fromarray(np.array([[255] * 8 + [65535] * 8] * 16, np.uint16))
        data = encoded(halves, "JPEG" if mode == "CMYK" else "PNG")
        assert await show(square, data) == cells([[DARK, WHITE]], 4, 8)


async def test_fits(panel):
    image = image_of(QUARTERS, 50)
    contained = np.array(await show(panel, image)).reshape(8, 32, 3)
    assert list(map(tuple, contained[:, 12:20].reshape(-1, 3))) == cells(QUARTERS, 4, 4)
    assert contained.any(axis=2).sum() == 64
    assert await show(panel, image, fit="stretch") == cells(QUARTERS, 16, 4)
    bands = image_of([[RED] * 3, [GREEN] * 3, [BLUE] * 3], 40)
    assert set(await show(panel, bands, fit="Cover")) == {GREEN}


async def test_pixel_art_stays_sharp_at_whatever_size_it_was_saved(square):
    for side in [8, 16, 100, 333]:
        art = random.Random(1).choices([RED, GREEN, BLUE, DARK], k=64)
        saved = image_of(np.reshape(art, (8, 8, 3))).resize((side, side), Image.Resampling.NEAREST)
        assert await show(square, saved) == art


async def test_small_art_grows_in_whole_steps(square):
    rows = [[RED, GREEN, BLUE]] * 3
    shown = np.array(await show(square, image_of(rows))).reshape(8, 8, 3)
    assert list(map(tuple, shown[1:7, 1:7].reshape(-1, 3))) == cells(rows, 2, 2)
    assert shown.any(axis=2).sum() == 36


async def test_fine_black_and_white_gives_half_the_light(square):
    for side in [64, 1600]:
        checks = Image.fromarray((np.indices((side, side)).sum(axis=0) % 2 * 255).astype(np.uint8))
        assert np.abs(np.array(await show(square, checks)) - 127.5).max() < 2


async def test_what_is_transparent_is_dark_and_tints_nothing(square):
    rows = [[(255, 0, 0, 0), (0, 255, 0, 255)], [(0, 0, 255, 51), (255, 255, 255, 0)]]
    assert await show(square, image_of(rows)) == cells([[DARK, GREEN], [(0, 0, 51), DARK]], 4, 4)
    stripes = image_of([[(255, 0, 0, 0), (0, 255, 0, 255)] * 32] * 64)
    assert set(await show(square, stripes)) <= {(0, 127, 0), (0, 128, 0)}
    indexed = Image.new("P", (1, 1))
    indexed.putpalette(RED)
    assert set(await show(square, encoded(indexed, "GIF", transparency=0))) == {DARK}
    await square.off()
    assert set(await square.on()) == {WHITE}


async def test_a_photo_is_turned_upright_and_its_further_images_are_left_out(square):
    exif = Image.Exif()
    # The camera was on its side: the first row is the right edge.
    exif[ExifTags.Base.Orientation] = 6
    more = {"save_all": True, "append_images": [Image.new("RGB", (8, 8))]}
    data = encoded(image_of(QUARTERS, 64), "MPO", exif=exif, quality=100, subsampling=0, **more)
    shown = await show(square, data)
    assert np.abs(np.subtract(shown, cells([[BLUE, RED], [WHITE, GREEN]], 4, 4))).max() <= 3
    assert await square.after(0.15) == shown


@pytest.mark.parametrize("orientation", range(10))
def test_every_orientation_is_turned_as_pillow_turns_it(orientation):
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = orientation
    data = encoded(image_of(QUARTERS), exif=exif)
    upright = np.asarray(ImageOps.exif_transpose(Image.open(BytesIO(data))))
    assert (decode(data, Shape(2, 2), "contain").cells == upright).all()


async def test_a_phones_photo_is_shown_and_only_the_cells_are_stored(panel):
    photo = Image.linear_gradient("L").resize((8160, 6120), Image.Resampling.NEAREST)
    greens = [green for _, green, _ in await show(panel, encoded(photo, "JPEG"), fit="stretch")]
    assert greens[::32] == sorted(set(greens))
    assert 0 < sum(size for _, size in (await stored_files(panel)).values()) < 2000


@pytest.mark.parametrize("kind", ["GIF", "WEBP", "PNG"])
async def test_an_animation_keeps_its_times_and_loops(panel, kind):
    data = animation([RED, GREEN, BLUE], [200, 500, 300], kind)
    seen = [await show(panel, data), *[await panel.after(0.1) for _ in range(11)]]
    assert [frame[0] for frame in seen] == [RED] * 2 + [GREEN] * 5 + [BLUE] * 3 + [RED] * 2


async def test_frames_with_no_delay_get_a_tenth_of_a_second(panel):
    await show(panel, animation([BLUE, DARK], 0))
    assert [(await panel.after(0.06))[0] for _ in range(3)] == [BLUE, DARK, DARK]


async def test_a_strobe_is_slowed_to_three_flashes_a_second_at_any_speed(panel):
    await panel.do("number.set_value", "number.kitchen_speed", value=100)
    await show(panel, animation([WHITE, DARK], 20))
    seen = [(await panel.after(0.02))[0] == WHITE for _ in range(100)]
    assert 10 <= np.count_nonzero(np.diff(seen)) <= 12


async def test_it_survives_a_restart_without_its_file(panel):
    await show(panel, animation([RED, GREEN, BLUE], 1000))
    await panel.after(1.5)
    await restart(panel)
    assert set(await panel.shown()) == {GREEN}
    assert set(await panel.after(1)) == {BLUE}


async def test_the_same_image_neither_restarts_nor_is_stored_again(panel):
    await show(panel, data := animation([RED, GREEN], 1000))
    await panel.after(1.5)
    files = await stored_files(panel)
    assert set(await show(panel, data)) == {GREEN}
    assert await stored_files(panel) == files


async def test_scenes_and_saved_images(panel):
    flag = await show(panel, image_of(QUARTERS), save_as="Flag")
    await snapshot(panel)
    await show(panel, image_of([[RED]]))
    await restart(panel)
    assert await panel.do("scene.turn_on", "scene.before") == flag
    assert await panel.do("ws28xx.delete_pattern", name="Flag") == flag
    assert panel.state().attributes["effect"] == "image"


async def test_with_a_duration_it_lies_on_top_and_changes_no_state(panel):
    await panel.on(rgb_color=BLUE)
    state = panel.state()
    assert set(await show(panel, image_of([[RED]]), duration=5)) == {RED, DARK}
    assert set(await panel.after(5)) == {BLUE}
    assert panel.state() == state


async def test_on_a_segment_over_an_rgb_and_an_rgbw_strip(rig):
    await rig.strip(leds=8)
    await rig.strip("Lower", chip="ws2814b", color_order="RGBW", leds=8, pin=3)
    await rig.segment("Sign", ["Kitchen", "Lower"], width=4)
    upper = await show(rig, image_of(QUARTERS), "light.sign")
    assert upper == [RED, RED, GREEN, GREEN, GREEN, GREEN, RED, RED]
    assert (await rig.shown(3))[:4] == [(0, 0, 255, 0)] * 2 + [(0, 0, 0, 255)] * 2


async def test_a_line_shows_the_colors_from_left_to_right(rig):
    await rig.strip(leds=6)
    assert await show(rig, image_of([[RED, GREEN, BLUE]] * 3, 20)) == cells(
        [[RED, GREEN, BLUE]], 2, 1
    )


async def test_a_map_shows_what_lies_at_its_places(rig):
    await rig.strip(leds=4, map="[[9,9],[0,9],[0,0],[9,0]]")
    assert await show(rig, image_of(QUARTERS, 9)) == [WHITE, BLUE, RED, GREEN]


async def test_it_is_stretched_when_the_shape_changes(square):
    await show(square, image_of(QUARTERS))
    fields = {"name": "Kitchen", "chip": "ws2811", "leds": 64, "pin": 2, "serpentine": False}
    await submit_strip(square.hass, square.entry, "Kitchen", width=16, **fields)
    assert await square.shown() == cells(QUARTERS, 8, 2)


def claiming(width, height):
    """Return a PNG whose header gives another size, so that decoding it would fail."""
    data = encoded(Image.new("RGB", (1, 1)))
    header = b"IHDR" + struct.pack(">II", width, height) + data[24:29]
    return data[:12] + header + struct.pack(">I", zlib.crc32(header)) + data[33:]


def long_gif(frames, width=1, height=1):
    """Return a GIF whose frames are each one dot."""
    frame = bytes.fromhex("2c 0000 0000 0100 0100 00 02 02 4401 00")
    screen = struct.pack("<HH", width, height) + bytes.fromhex("800000 ffffff 000000")
    return b"GIF89a" + screen + frame * frames + b";"


async def test_refusals(panel):
    await panel.on(rgb_color=BLUE)
    cases = [
        (b"", "not_an_image"),
        (b"<svg/>", "not_an_image"),
        (encoded(image_of(QUARTERS), "BMP"), "not_an_image"),
        (encoded(image_of(QUARTERS), "TIFF"), "not_an_image"),
        (encoded(Image.effect_noise((64, 64), 50))[:-900], "damaged_image"),
        (claiming(9000, 9000), "too_many_megapixels"),
        (claiming(60000, 60000), "too_many_megapixels"),
        (long_gif(2001), "too_many_frames"),
        (long_gif(200, 2000, 2000), "too_many_frames"),
        (bytes(50_000_001), "too_many_bytes"),
    ]
    for data, key in cases:
        assert await refusal(panel, SHOW, path=str(put(panel, data))) == key
    assert await refusal(panel, SHOW, path="www/picture", fit="zoom") == "unknown_choice"
    assert lit(await show(panel, long_gif(2000))).sum() == 64


@pytest.mark.parametrize("kind", ["GIF", "WEBP", "PNG", "MPO"])
@pytest.mark.filterwarnings("ignore")
def test_a_damaged_file_gives_a_picture_or_a_clear_error(kind):
    rng, whole = random.Random(2), animation([RED, GREEN, BLUE], 100, kind, (9, 5))
    outcomes = set()
    for _ in range(60):
        data = bytearray(whole)
        for _ in range(rng.randint(1, 3)):
            data[rng.randrange(len(data))] = rng.randrange(8)
        try:
            picture = decode(
                bytes(data[: rng.choice([None, rng.randrange(len(data))])]), Shape(8, 8), "cover"
            )
        except InputError as error:
            outcomes.add(error.key)
        else:
            outcomes.add(load_picture(dump_picture(picture)).cells.shape[1:])
    assert {(8, 8, 3), "damaged_image"} <= outcomes


@pytest.mark.parametrize("damage", [{"delays": [0]}, {"delays": []}, {"width": 3}, {"cells": ""}])
def test_damage_in_the_store_is_noticed(damage):
    stored = dump_picture(decode(encoded(image_of(QUARTERS)), Shape(8, 8), "contain"))
    with pytest.raises(ValueError):  # noqa: PT011
        load_picture(stored | damage)
