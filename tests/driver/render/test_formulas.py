"""What formulas mean, how they are refused, and that none can do harm."""

import builtins
import math
import random
import warnings

import numpy as np
import pytest

from custom_components.ws28xx.driver.errors import InputError
from custom_components.ws28xx.driver.render.formulas import formula_effect, read_formula
from custom_components.ws28xx.driver.render.formulas.vocabulary import FUNCTIONS
from custom_components.ws28xx.driver.render.shape import Shape
from scripts.lib.gallery import ring

YEAR = 365 * 24 * 3600.0
VARIABLES = ["x", "y", "i", "n", "t", "intensity", "width", "height", "radius", "angle", "pi"]
SIGNS = ["+", "-", "*", "/", "//", "%", "**", "<", "<=", ">", ">=", "==", "!=", "and", "or"]
NUMBERS = ["0", "1", "2", "0.5", "3.7", "1e-320", "1e18", "1e308", "1e999", str(2**63), "99999"]


def effect_of(text):
    term = read_formula(text, "level")
    return formula_effect(term, term, None)


def level(text, shape=None, time=0.0, intensity=0.5):
    shape = shape or Shape(4)
    return np.broadcast_to(effect_of(text).draw(shape, time, intensity)[1], shape.size).tolist()


def refusal(text):
    with pytest.raises(InputError) as caught:
        read_formula(text, "level")
    return caught.value


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("x", [0.125, 0.375, 0.625, 0.875]),
        ("i / n", [0, 0.25, 0.5, 0.75]),
        (" 1 -\n\ti / 2 ", [1, 0.5, 0, 0]),
        ("i % 2", [0, 1, 0, 1]),
        ("(i - 4) % 3 / 2", [1, 0, 0.5, 1]),
        ("i // 2", [0, 0, 1, 1]),
        ("2 ** -i", [1, 0.5, 0.25, 0.125]),
        ("0 < i <= 2", [0, 1, 1, 0]),
        ("(i > 0) - (i > 2)", [0, 1, 1, 0]),
        ("i == 0 or i >= 2 and not i != 3", [1, 0, 0, 1]),
        ("0.2 if i < 2 else t / 10", [0.2, 0.2, 0.3, 0.3]),
        ("intensity * True", [0.5] * 4),
        ("wave(i / 4)", [0, 0.5, 1, 0.5]),
        ("triangle(i / 4 + 0.125)", [0.25, 0.75, 0.75, 0.25]),
        ("sin(i * pi / 6)", [0, 0.5, 0.75**0.5, 1]),
        ("cos(i * pi / 6)", [1, 0.75**0.5, 0.5, 0]),
        ("frac(-x)", [0.875, 0.625, 0.375, 0.125]),
        ("floor(i / 2) / 2 + round(i / 2) / 8", [0, 0.125, 0.625, 0.75]),
        ("abs(i - 2) / 2", [1, 0.5, 0, 0.5]),
        ("sqrt(i / 4)", [0, 0.5, 0.5**0.5, 0.75**0.5]),
        ("exp(-i)", [math.exp(-i) for i in range(4)]),
        ("hypot(0.3, 0.4)", [0.5] * 4),
        ("atan2(i, 1) / pi", [math.atan(i) / math.pi for i in range(4)]),
        ("min(x, 0.7, i)", [0, 0.375, 0.625, 0.7]),
        ("max(x, 0.5)", [0.5, 0.5, 0.625, 0.875]),
        ("clamp(i - 1) / 2", [0, 0, 0.5, 0.5]),
        ("clamp(x, 0.2, 0.7)", [0.2, 0.375, 0.625, 0.7]),
        ("mix(1, 0.2, i / 4)", [1, 0.8, 0.6, 0.4]),
        ("ease(i / 2)", [0, 0.5, 1, 1]),
        ("bump(i / 2 - 0.5)", [0.5625, 1, 0.5625, 0]),
        ("0 / 0", [0] * 4),
        ("1 / i", [1, 1, 0.5, 1 / 3]),
        ("sqrt(i - 2)", [0, 0, 0, 1]),
        ("9 ** 9 ** 9 ** 9", [1] * 4),
        ("9" * 500, [1] * 4),
    ],
)
def test_meaning(text, expected):
    assert level(text, time=3.0) == pytest.approx(expected, abs=1e-6)


def test_coordinates_on_a_matrix_and_a_ring():
    assert level("y", Shape(2, 2)) == [0.25, 0.25, 0.75, 0.75]
    assert level("height / width", Shape(4, 2)) == [0.5] * 8
    assert level("radius", Shape(3, 3))[3:6] == pytest.approx([2 / 3, 0, 2 / 3])
    assert level("angle", ring(4)) == pytest.approx([0, 0.25, 0.5, 0.75], abs=1e-6)


def test_the_place_wraps_with_the_palette():
    place, _ = effect_of("i - t").draw(Shape(4), YEAR + 0.25, 0.5)
    assert place.tolist() == [1.75, 0.75, 1.75, 0.75]


def test_random_is_steady_between_whole_numbers_and_unrelated_across_them():
    line = Shape(2000)
    first, same, second = (level("random(i, t)", line, time) for time in (5.0, 5.9, 6.0))
    assert first == same
    assert np.histogram(first, 4, (0, 1))[0].min() > 400
    for shift in (-1, 0, 1):
        assert abs(np.corrcoef(first, np.roll(second, shift))[0, 1]) < 0.1


@pytest.mark.parametrize(
    "text",
    [
        "wave(x - t)",
        "wave(sin(x * 6) + t)",
        "wave((x > 0.5) / 3 + noise(x) + random(i) + t)",
        "sin(x + 6 * t) / 2 + 0.5",
        "abs((x + t) % 2 - 1)",
        "noise(x - t)",
        "noise(x * 9, t)",
        "noise(x * 9, y * 9, t)",
    ],
)
def test_as_smooth_after_a_year_as_at_the_start(text):
    for start in (0, YEAR):
        frames = np.array([level(text, Shape(4, 4), start + step / 200) for step in range(400)])
        assert abs(np.diff(frames, axis=0)).max() < 0.02
        assert np.ptp(frames, axis=0).max() > 0.2


@pytest.mark.parametrize(
    ("text", "key", "where"),
    [
        ("", "unfinished", "▶"),
        ("x +", "unfinished", "x +▶"),
        ("wave(x", "unfinished", "wave(x▶"),
        ("x + * 2", "unreadable", "x + ▶* 2"),
        ("x)", "unreadable", "x▶)"),
        ("2x", "no_sign", "2▶x"),
        ("2(x)", "no_sign", "2▶(x)"),
        ("1if x else 0", "no_sign", "1▶if x else 0"),
        ("x × 2", "unreadable", "x ▶× 2"),
        ("x = 1", "unreadable", "x ▶= 1"),
        ("0,5", "unreadable", "▶0,5"),
        ("x.real", "unreadable", "x▶.real"),
        ("x[0]", "unreadable", "x▶[0]"),
        ("1 + (x << 2)", "unreadable", "1 + (▶x << 2)"),
        ("x is None", "unreadable", "▶x is None"),
        ("min(*x, 1)", "unreadable", "min(▶*x, 1)"),
        ("abs(x, out=x)", "unreadable", "▶abs(x, out=x)"),
        ("abs(x for x in x)", "unreadable", "abs▶(x for x in x)"),
        ("open('f')", "unreadable", "open(▶'f')"),
        ("x^2", "caret", "x▶^2"),
        ("1 + exit()", "unknown_name", "1 + ▶exit()"),
        ("__builtins__", "unknown_name", "▶__builtins__"),
        ("t(2)", "no_sign", "t▶(2)"),
        ("2 * sin", "values", "2 * ▶sin"),
        ("sin(x, x)", "values", "▶sin(x, x)"),
        ("clamp(x, 1)", "values", "▶clamp(x, 1)"),
    ],
)
def test_an_error_points_at_the_place(text, key, where):
    error = refusal(text)
    assert (error.key, error.details["where"]) == (f"formula_{key}", f"level: {where}")


@pytest.mark.parametrize(
    ("text", "nearest"),
    [("sine(x)", "sin"), ("nosie(x)", "noise"), ("X", "x"), ("time", "t"), ("intens", "intensity")],
)
def test_an_unknown_name_gets_the_nearest(text, nearest):
    assert refusal(text).details["nearest"] == nearest


def test_limits():
    assert level("x" + " " * 499) == level("-" * 40 + "x") == level("x")
    assert refusal("x" + " " * 500).key == "formula_too_long"
    for text in ("-" * 41 + "x", "-" * 499 + "x", "x**" * 166 + "x", "(" * 249 + "x" + ")" * 249):
        assert refusal(text).key == "formula_too_deep"


def test_nested_comparisons_do_not_multiply_the_work():
    assert level("0<(" * 39 + "t" + ")<2" * 39, time=1.0) == [1] * 4


def grown(rng, depth):
    """Return a formula that is well formed, with awkward numbers in it."""
    kind = rng.randrange(6) if depth else 0
    if kind == 0:
        return rng.choice(rng.choice([VARIABLES, NUMBERS]))
    a, b, c = (grown(rng, rng.randrange(depth)) for _ in range(3))
    if kind == 1:
        return rng.choice([f"(-{a})", f"(not {a})", f"({a} if {b} else {c})", f"({a}<{b}<{c})"])
    if kind <= 3:
        return f"({a} {rng.choice(SIGNS)} {b})"
    name = rng.choice(list(FUNCTIONS))
    return f"{name}({','.join([a, b, c, a, b, c][: rng.choice(FUNCTIONS[name].counts)])})"


def damaged(rng, text):
    scraps = [*"()[]{},.:;=@#\\'\"\0\n é²٣\ud800", "lambda", "await ", "yield ", "...", "1j", "0x"]
    at = rng.randrange(len(text) + 1)
    return text[:at] + rng.choice([*scraps, *SIGNS, "", "None"]) + text[at + rng.randrange(3) :]


def test_any_text_is_refused_or_draws_valid_frames_for_ever(monkeypatch):
    rng, drawn, refused = random.Random(14), 0, 0
    shapes = [Shape(1), Shape(7), Shape(1, 3), Shape(4, 3), ring(5)]
    for runs_code in ("eval", "exec"):
        monkeypatch.setattr(builtins, runs_code, None)
    with warnings.catch_warnings(action="error"):
        for number in range(6000):
            text = damaged(rng, grown(rng, 4)) if number % 2 else grown(rng, 5)
            try:
                effect = effect_of(text)
            except InputError:
                assert number % 2 or len(text) > 500, text
                refused += 1
                continue
            drawn += 1
            shape = rng.choice(shapes)
            for time, intensity in ((0.0, 0.0), (1.5, 0.5), (100 * YEAR, 1.0)):
                place, shade = effect.draw(shape, time, intensity)
                assert {np.shape(place), np.shape(shade)} <= {(), (shape.size,)}, text
                assert 0 <= np.min(place) <= np.max(place) <= 2, text
                assert 0 <= np.min(shade) <= np.max(shade) <= 1, text
    assert min(drawn, refused) > 2000
