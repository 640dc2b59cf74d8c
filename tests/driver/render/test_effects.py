"""What every effect and palette promises, whatever it looks like."""

import gc
import itertools
import math
import re
import weakref

import numpy as np
import pytest

from custom_components.ws28xx.driver.render.effects import EFFECTS, Effect, Line, noise
from custom_components.ws28xx.driver.render.palettes import PALETTES
from custom_components.ws28xx.driver.render.shape import Shape
from scripts.lib.gallery import DOCS, film, ring, tree, with_table

YEAR = 365 * 24 * 3600.0
SIZES = (1, 30, 300, 4096)
SHAPES = {
    "32x8": Shape(32, 8),
    "16x16": Shape(16, 16),
    "64x64": Shape(64, 64),
    "3x20": Shape(3, 20),
    "2x2": Shape(2, 2),
    "4x4": Shape(4, 4),
    "column": Shape(1, 30),
    "ring": ring(24),
    "tree": tree(100),
    # Few pixels on a fine scale, with some on the very edge.
    "sparse": Shape(900, 700, np.random.default_rng(2).integers(0, 9, (40, 2)) / 8),
}
ENDLESS = [key for key, effect in EFFECTS.items() if math.isinf(effect.duration)]
LUMINANCE = np.array([0.2126, 0.7152, 0.0722], np.float32)

every_effect = pytest.mark.parametrize("key", EFFECTS)


def named(name):
    """Return one of the shapes, or a line of a length."""
    return SHAPES.get(name) or Line(name)


def moments(effect, count, start=0.0):
    """Return seeded times in no order, over a run or over two minutes."""
    seconds = effect.duration if math.isfinite(effect.duration) else 120
    return start + np.random.default_rng(1).uniform(0, seconds, count)


def levels(key, size, times, intensity):
    line = Line(size)
    return np.array([EFFECTS[key].draw(line, float(time), intensity)[1] for time in times])


def largest_jump(effect, shape, start, intensity):
    """Close in on the fastest changes in 40 s. A smooth one shrinks away, and a jump stays."""
    times = start + np.arange(0, 40, 0.05)
    changes = abs(np.diff(film(effect, shape, times, intensity), axis=0)).max(axis=(1, 2))
    jumps = []
    for frame in np.argsort(changes)[-12:]:
        early, late = times[frame : frame + 2]
        for _ in range(4):
            closer = np.linspace(early, late, 6)
            steps = abs(np.diff(film(effect, shape, closer, intensity), axis=0)).max(axis=(1, 2))
            early, late = closer[steps.argmax() :][:2]
        jumps.append(steps.max())
    return max(jumps)


def flashes_a_second(effect, shape, intensity, seconds=40):
    """Return the most in any second. A flash goes up and down by a tenth of full light."""
    times = np.arange(0, seconds, 0.025)
    light = (film(effect, shape, times, intensity) ** 2.2 @ LUMINANCE).mean(axis=1).tolist()
    swings, direction, low, high = [], 0, light[0], light[0]
    for time, value in zip(times, light, strict=True):
        low, high = min(low, value), max(high, value)
        if direction <= 0 and value >= low + 0.1:
            direction, high = 1, value
            swings.append(time)
        elif direction >= 0 and value <= high - 0.1:
            direction, low = -1, value
            swings.append(time)
    within = np.searchsorted(swings, np.add(swings, 1)) - np.arange(len(swings))
    return within.max(initial=0) / 2


def test_keys_are_fit_to_be_public():
    for key in (*EFFECTS, *PALETTES):
        assert re.fullmatch("[a-z]+(_[a-z]+)*", key)
        assert key not in ("off", "painted", "auto")


def test_published_keys_stay():
    effects = """aurora bounce breathe candle chase clouds color_cycle comet embers fairy_lights
        fire fireflies fireworks lava_lamp leaves night_sky ocean patchwork plasma rain rainbow
        scanner stack storm sunrise sunset surf television twinkle wipe
        bloom bubbles checkers contours equalizer eyes falling_code heartbeat helix hills
        kaleidoscope maze metaballs orbits radar ripples searchlights snow spiral spirograph
        stained_glass star_field tunnel"""
    palettes = """aurora autumn candle christmas festive fire forest halloween ice lava neon ocean
        pastel rainbow rose sky sunrise sunset"""
    assert set(effects.split()) <= EFFECTS.keys()
    assert set(palettes.split()) <= PALETTES.keys()


def test_own_palettes():
    assert {effect.palette for effect in EFFECTS.values()} <= {None, *PALETTES}
    for key in ("breathe", "chase", "comet", "scanner", "twinkle", "wipe"):
        assert EFFECTS[key].palette is None


@pytest.mark.parametrize("key", PALETTES)
def test_palette_has_no_seam_and_no_dark_place(key):
    table = PALETTES[key].table()
    assert abs(table - np.roll(table, 1, axis=0)).max() < 1 / 255
    assert 0.3 < table.max(axis=1).min() <= table.max() <= 1


@every_effect
def test_values_are_finite_and_levels_in_range(key):
    effect = EFFECTS[key]
    times = [0.0, *moments(effect, 15).tolist(), *range(1, 13), min(effect.duration, 100 * YEAR)]
    shapes = [*map(Line, (2, 3, 7, *SIZES)), *SHAPES.values(), Shape(200, 2), ring(1), ring(3)]
    for shape, intensity in itertools.product(shapes, (0.0, 0.37, 1.0)):
        for time in times:
            place, level = effect.draw(shape, float(time), intensity)
            assert {np.shape(place), np.shape(level)} <= {(), (shape.size,)}
            # Any larger, and float32 could not tell the palette's rows apart.
            assert np.max(np.abs(place)) < 1000
            assert 0 <= np.min(level) <= np.max(level) <= 1


@every_effect
@pytest.mark.parametrize("shape", [Line(30), Shape(8, 6)], ids=["line", "matrix"])
def test_a_frame_does_not_depend_on_earlier_ones(key, shape):
    times = np.sort(moments(EFFECTS[key], 60))
    every_frame = film(EFFECTS[key], shape, times, 0.5)
    assert np.array_equal(film(EFFECTS[key], shape, times[::-3], 0.5), every_frame[::-3])


@every_effect
def test_lit_and_moving_on_any_shape_at_any_intensity(key):
    for name, intensity in itertools.product((*SIZES, *SHAPES), (0.0, 1.0)):
        shape = named(name)
        frames = film(EFFECTS[key], shape, moments(EFFECTS[key], 600 // shape.size + 40), intensity)
        assert frames.max() > 0.5, (name, intensity)
        assert np.ptp(frames, axis=0).max() > 0.08, (name, intensity)


@every_effect
@pytest.mark.parametrize("name", [60, "32x8"])
def test_every_part_of_the_intensity_range_matters(key, name):
    times = moments(EFFECTS[key], 60)
    films = [
        film(EFFECTS[key], named(name), times, intensity) for intensity in np.linspace(0, 1, 5)
    ]
    for lower, higher in itertools.pairwise(films):
        assert abs(higher - lower).max() > 0.03


@pytest.mark.parametrize("key", ENDLESS)
@pytest.mark.parametrize(
    ("name", "start", "intensity"), [(1, 0, 0), (30, 0, 1), (150, YEAR, 0.5), ("16x16", YEAR, 0.5)]
)
def test_no_jumps_at_the_start_or_after_a_year(key, name, start, intensity):
    assert largest_jump(EFFECTS[key], named(name), start, intensity) < 0.03


@pytest.mark.parametrize(
    "draw",
    [
        lambda _line, time, _intensity: (0.0, time / 7.01 % 1),
        lambda _line, time, _intensity: (0.0, abs(np.sin(np.float32(time)))),
    ],
    ids=["wraps", "float32"],
)
def test_jumps_are_noticed(draw):
    assert largest_jump(Effect(draw, None, math.inf), Line(1), YEAR, 0.5) > 0.3


@pytest.mark.parametrize("laps", [1, 1_000_000])
@pytest.mark.parametrize(
    "sample", [noise.drift, noise.shimmer, lambda _x, time: noise.wander(time)]
)
def test_noise_is_smooth_where_it_repeats(sample, laps):
    position = Line(50).x * 300
    times = laps * noise.PERIOD + np.arange(-2, 2, 0.002)
    values = np.array([sample(position, float(time)) for time in times])
    assert abs(np.diff(values, axis=0)).max() < 0.02
    assert np.ptp(values, axis=0).max() > 0.1


@every_effect
@pytest.mark.parametrize(("size", "intensity"), [(1, 1.0), (30, 0.0), (30, 1.0)])
def test_the_strip_flashes_at_most_three_times_a_second(key, size, intensity):
    assert flashes_a_second(EFFECTS[key], Line(size), intensity) <= 3


@every_effect
@pytest.mark.parametrize(("name", "intensity"), [("4x4", 0.0), ("32x8", 1.0), ("ring", 1.0)])
def test_a_shape_flashes_at_most_three_times_a_second(key, name, intensity):
    assert flashes_a_second(EFFECTS[key], SHAPES[name], intensity, seconds=15) <= 3


@pytest.mark.parametrize("shape", [ring(12), Shape(6, 7)], ids=["ring", "odd height"])
def test_blocks_land_without_a_jump_where_they_do_not_fill_the_height(shape):
    assert largest_jump(EFFECTS["stack"], shape, 0, 0.8) < 0.03


def test_a_strobe_is_noticed():
    strobe = Effect(lambda _line, time, _intensity: (0.0, time * 4 % 1), None, math.inf)
    assert flashes_a_second(strobe, Line(30), 0.5) >= 4


@pytest.mark.parametrize("key", ["comet", "scanner"])
@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize("intensity", [0.0, 1.0])
def test_every_pixel_is_lit_by_the_head_and_black_after_the_trail(key, size, intensity):
    shown = levels(key, size, np.arange(0, 30, 0.047), intensity)
    assert shown.max(axis=0).min() > 0.8
    assert (shown == 0).mean(axis=0).min() > 0.1


@pytest.mark.parametrize("size", [1, 30])
@pytest.mark.parametrize("intensity", [0.0, 1.0])
def test_sunrise_climbs_from_black_to_warm_white_in_steps_too_small_to_see(size, intensity):
    assert EFFECTS["sunrise"].duration == 600
    frames = film(EFFECTS["sunrise"], Line(size), np.linspace(0, 600, 2401), intensity)
    assert not frames[0].any()
    steps = np.diff(frames, axis=0)
    assert 0 <= steps.min() <= steps.max() < 1 / 255
    for red, green, blue in frames[-1]:
        assert 1 == red > green > blue > 0.55


@pytest.mark.parametrize("size", [1, 30])
@pytest.mark.parametrize("intensity", [0.0, 1.0])
def test_sunset_sinks_from_full_light_to_black(size, intensity):
    assert EFFECTS["sunset"].duration == 600
    shown = levels("sunset", size, np.linspace(0, 600, 2401), intensity)
    assert shown[0] == pytest.approx(1)
    assert not shown[-1].any()
    steps = np.diff(shown, axis=0)
    assert -1 / 255 < steps.min() <= steps.max() < 1e-6


def pictures(key, shape, times):
    """Return brightness by time, row and column."""
    return film(EFFECTS[key], shape, times, 0.5).max(axis=2).reshape(-1, shape.height, shape.width)


@pytest.mark.parametrize("key", sorted(EFFECTS.keys() - {"breathe", "color_cycle", "scanner"}))
def test_a_matrix_is_not_a_line_repeated(key):
    frames = film(EFFECTS[key], SHAPES["16x16"], moments(EFFECTS[key], 20), 0.5)
    for axis in (1, 2)[: 1 if key == "sunset" else 2]:
        assert np.ptp(frames.reshape(20, 16, 16, 3), axis=axis).max() > 0.08


@pytest.mark.parametrize("name", ["32x8", "16x16"])
@pytest.mark.parametrize(
    ("key", "rises"),
    [("fire", True), ("bubbles", True), ("rain", False), ("snow", False), ("falling_code", False)],
)
def test_what_rises_and_what_falls(key, rises, name):
    times = moments(EFFECTS[key], 100)
    before, after = (pictures(key, SHAPES[name], times + wait) for wait in (0, 0.05))
    before, after = before - before.mean(axis=0), after - after.mean(axis=0)
    moved_up, moved_down = before[:, 1:] * after[:, :-1], before[:, :-1] * after[:, 1:]
    assert (moved_up.mean() > moved_down.mean()) == rises


@pytest.mark.parametrize("name", SHAPES)
def test_fire_burns_at_the_bottom(name):
    shape = SHAPES[name]
    light = film(EFFECTS["fire"], shape, moments(EFFECTS["fire"], 40), 0.5).mean(axis=(0, 2))
    assert light[shape.y > 0.7].mean() > 2 * light[shape.y < 0.3].mean()


@every_effect
def test_a_column_is_a_line_that_stands_on_its_start(key):
    times = moments(EFFECTS[key], 5)
    column, line = (film(EFFECTS[key], named(name), times, 0.5) for name in ("column", 30))
    assert np.array_equal(column[:, ::-1], line)


def test_a_comet_runs_clockwise_round_a_ring_however_it_is_wired():
    clockwise = ring(24)
    wiring = np.random.default_rng(3).permutation(24)
    shuffled = Shape(9, 9, np.stack([clockwise.x, clockwise.y], 1)[wiring])
    light = film(EFFECTS["comet"], shuffled, np.arange(0, 3.5, 0.02), 0.5).max(axis=2)
    passed = wiring[light.argmax(axis=0).argsort()]
    assert (np.diff(passed) % 24 == 1).all()


def test_what_is_kept_for_a_shape_goes_with_it():
    shapes = [Line(9), Shape(5, 4), Shape(1, 5), ring(12), tree(20)]
    for effect, shape in itertools.product(EFFECTS.values(), shapes):
        effect.draw(shape, 1.0, 0.5)
    alive = weakref.WeakSet(shapes)
    del shapes, shape
    gc.collect()
    assert not alive


def test_the_manual_lists_what_the_code_has():
    page = (DOCS / "effects.md").read_text("utf-8")
    assert page == with_table(page), "run scripts/gallery"
    palettes = page.partition("## Palettes")[2].partition("\n## ")[0]
    assert [key for key in PALETTES if f"`{key}`" not in palettes] == []
