"""Frames that are made ahead, against those of a twin engine that makes each at its time."""

import contextlib
from dataclasses import replace
import random

import numpy as np
import pytest

from custom_components.ws28xx.driver import ahead
from custom_components.ws28xx.driver.config import SegmentConfig
from custom_components.ws28xx.driver.errors import InputError
from custom_components.ws28xx.driver.render import commands
from custom_components.ws28xx.driver.render.effects import EFFECTS
from custom_components.ws28xx.driver.render.pictures.formula import Formula
from custom_components.ws28xx.driver.render.pictures.image import Frames
from custom_components.ws28xx.driver.render.pictures.playlist import Playlist
from tests.driver.test_any_commands import any_command, random_setup
from tests.driver.test_properties import milliamps, random_strip, start, values

# Exact as a float, so that both engines see the very same times.
GAP = 1 / 32
PLAIN = {"chip": "ws2811", "leds": 90, "pin": 0}


class Twins:
    """`reels` has the length of each reel. Making a frame of one takes `cost` seconds."""

    def __init__(self, monkeypatch, strips=(PLAIN,), segments=None, supply=None):
        self.strips, self.reels, self.cost, self._spent = strips, [], 0.0, 0.0
        monkeypatch.setattr(ahead, "perf_counter", lambda: self._spent)
        self.engines, self.clocks = zip(
            *(start(strips, segments, supply) for _ in "ab"), strict=True
        )
        self.rests = [[], []]
        for engine, clock, rests in zip(self.engines, self.clocks, self.rests, strict=True):
            engine.on_rest = lambda clock=clock, rests=rests: rests.append(clock.now)

    def do(self, command, *arguments, key="0", **fields):
        for engine in self.engines:
            command(engine.lights[key], *arguments, **fields)

    def _note(self, frames):
        self.reels.append(len(frames))
        self._spent += self.cost * len(frames)

    def frame(self, gap=GAP):
        for clock in self.clocks:
            clock.now += gap
        (ours, lasts), (theirs, should_last) = (engine.render() for engine in self.engines)
        self.engines[0].render_ahead(self._note)
        assert lasts == should_last
        return ours, theirs

    def run(self, count, gap=GAP):
        """Compare so many frames, and return ours."""
        ours, theirs = zip(*(self.frame(gap) for _ in range(count)), strict=True)
        for index, strip in enumerate(self.strips):
            one, other = (b"".join([frame[index] for frame in film]) for film in (ours, theirs))
            if one != other:
                # A sum in another order can put a pixel on the next place of its palette.
                share = abs(values(strip, one) - values(strip, other)) / values(strip, other).max()
                assert np.mean(share > 0) < 0.002
                assert share.max() < 0.02
        assert self.rests[0] == self.rests[1]
        return ours


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("effect", EFFECTS)
def test_every_effect_looks_the_same_in_reels(monkeypatch, effect):
    strips = [PLAIN | {"max_current": 900}, PLAIN | {"pin": 1, "width": 9}]
    twins = Twins(monkeypatch, strips)
    twins.do(commands.turn_on, effect=effect)
    twins.do(commands.turn_on, effect=effect, brightness=30, key="1")
    twins.run(40)
    # After a year, float32 would have lost the time.
    twins.frame(3e7)
    twins.run(20)
    assert len(twins.reels) > 3


@pytest.mark.parametrize("seed", range(30))
def test_p1_any_strips_under_any_limits_look_the_same_and_keep_to_them(monkeypatch, seed):
    rng = random.Random(seed)
    strips = [random_strip(rng, pin, invert=rng.random() < 0.2) for pin in range(3)]
    for strip in strips:
        strip["diffused"] = rng.random() < 0.2
        strip["max_current"] = rng.choice([None, round(strip["leds"] * rng.uniform(2, 30))])
    supply = rng.choice([None, round(sum(s["leds"] for s in strips) * rng.uniform(2, 20))])
    twins = Twins(monkeypatch, strips, {"part": SegmentConfig(("1", "2"), "")}, supply)
    twins.do(commands.turn_on, effect=rng.choice(["rainbow", "breathe", "fireworks", "twinkle"]))
    for key in rng.sample(["1", "2", "part"], 2):
        effect, brightness = rng.choice([None, "chase", "color_cycle"]), rng.choice([3, 40, 255])
        twins.do(commands.turn_on, effect=effect, brightness=brightness, key=key)
    for frame in twins.run(50):
        drawn = [milliamps(*pair) for pair in zip(strips, frame, strict=True)]
        assert sum(drawn) <= (supply or np.inf) + 1e-6
        assert all(
            d <= (s["max_current"] or np.inf) + 1e-6 for d, s in zip(drawn, strips, strict=True)
        )
    assert max(twins.reels) > 4
    ours, theirs = (engine.read_meters() for engine in twins.engines)
    assert [ours[key] == pytest.approx(theirs[key], rel=1e-3) for key in ours] == [True] * 3
    # In the middle of a reel, what is left must be made anew for what the others now draw.
    twins.do(commands.turn_on, effect="off", brightness=255)
    twins.run(3)


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("seed", range(20))
def test_commands_and_edits_at_any_moment_give_the_same_frames(monkeypatch, seed, caplog):
    twins, rng = Twins(monkeypatch), random.Random(seed)
    for number in range(16):
        if number % 8 == 0:
            setup = random_setup(rng)
            for engine in twins.engines:
                engine.configure(setup)
            twins.do(commands.turn_on, effect="rainbow", key=rng.choice(["strip", "part"]))
            twins.run(15)
        key, command = rng.choice(["strip", "part"]), rng.random()
        for engine in twins.engines:
            with contextlib.suppress(InputError):
                any_command(random.Random(command), engine.lights[key])
        for _ in range(rng.choice([1, 12, 50])):
            ours, theirs = (np.frombuffer(frame[0], np.uint8) for frame in twins.frame())
            assert abs(ours.astype(int) - theirs).max() <= 1
    assert twins.rests[0] == twins.rests[1]
    assert caplog.text == ""


@pytest.mark.parametrize(
    "picture",
    [
        Formula.read("wave(x + t)", "x - t / 5"),
        Formula.read("wave(t)"),
        Playlist(("rainbow", "breathe", "off", "fire"), 1, 0.4),
    ],
    ids=["formula", "even formula", "playlist"],
)
def test_other_moving_pictures_come_in_reels_too(monkeypatch, picture):
    twins = Twins(monkeypatch)
    twins.do(commands.show, picture)
    twins.run(80)
    twins.do(commands.tune, speed=90)
    twins.run(120)
    assert sum(twins.reels) > 80


def test_a_slow_animation_beside_an_effect_changes_on_time(monkeypatch):
    twins = Twins(monkeypatch, [PLAIN, PLAIN | {"pin": 1}], supply=1500)
    slides = Frames(np.full((2, 3, 4, 3), [[[[90]]], [[[250]]]], np.uint8), (1300, 1700))
    twins.do(commands.turn_on, effect="rainbow")
    twins.do(commands.show, slides, key="1")
    twins.run(150)
    assert sum(twins.reels) > 60


@pytest.mark.parametrize("is_hidden", [False, True], ids=["seen", "under a guided test"])
def test_h1_a_sunrise_hands_over_on_time(monkeypatch, is_hidden):
    twins, times = Twins(monkeypatch, [PLAIN, PLAIN | {"pin": 1}]), []
    twins.do(commands.turn_on, effect="sunrise")
    twins.do(commands.turn_on, effect="rainbow", key="1")
    for engine in twins.engines if is_hidden else ():
        engine.start_trial("0", engine.setup.strips["0"])
    end = twins.engines[0].lights["0"].hands_over_at
    twins.engines[0].on_handover = lambda _key: times.append(twins.clocks[0].now)
    twins.frame(end - 3 - twins.clocks[0].now)
    twins.run(200)
    assert times == [pytest.approx(end, abs=GAP)]
    assert twins.reels


def test_an_alert_that_ends_between_frames_still_lets_its_strip_rest(monkeypatch):
    twins = Twins(monkeypatch, [PLAIN, PLAIN | {"pin": 1}])
    twins.do(commands.turn_on, effect="rainbow")
    engine, clock = twins.engines[0], twins.clocks[0]
    commands.alert(engine.lights["1"], duration=8.5 * GAP)
    for _ in range(20):
        clock.now += GAP / 4
        engine.render()
        clock.now += GAP * 3 / 4
        assert engine.lights["1"].is_lit == (clock.now < 1000 + 8.5 * GAP)
        engine.render_ahead(len)
    assert len(twins.rests[0]) == 1


def test_the_card_sees_the_frame_that_was_shown(monkeypatch):
    twins = Twins(monkeypatch)
    twins.do(commands.turn_on, effect="rainbow")
    for _ in range(40):
        twins.frame()
        assert twins.engines[0].preview("0") == twins.engines[1].preview("0")


def test_f1_a_frame_is_never_far_from_its_time(monkeypatch):
    twins = Twins(monkeypatch)
    twins.do(commands.turn_on, effect="chase")
    for gap in (GAP / 2, 1.5 * GAP, 5):
        twins.run(41)
        ours, theirs = twins.frame(gap)
        assert ours == theirs
        twins.run(2)
        twins.do(commands.turn_on)


@pytest.mark.parametrize("frames_between_commands", [5, 9, 14, 33, 100])
def test_commands_waste_at_most_a_quarter(monkeypatch, frames_between_commands):
    twins = Twins(monkeypatch)
    twins.do(commands.turn_on, effect="rainbow", transition=0)
    twins.run(frames_between_commands)
    made = min(frames_between_commands, 8) + sum(twins.reels)
    assert frames_between_commands <= made <= 1.25 * frames_between_commands


@pytest.mark.parametrize(("cost", "gap", "longest"), [(0.0015, GAP, 5), (0.003, 1 / 8, 3)])
def test_a_reel_holds_up_the_loop_for_a_quarter_of_a_frame_and_10_ms(
    monkeypatch, cost, gap, longest
):
    twins = Twins(monkeypatch)
    twins.cost = cost
    twins.do(commands.turn_on, effect="rainbow")
    twins.run(150, gap)
    assert max(twins.reels) == longest


def test_reels_come_back_after_a_slow_moment(monkeypatch):
    twins = Twins(monkeypatch)
    twins.cost = 1
    twins.do(commands.turn_on, effect="rainbow")
    twins.run(100)
    assert twins.reels == [2]
    twins.cost = 0.0001
    twins.run(50)
    assert twins.reels[-1] > 10


def test_an_effect_that_fails_stands_still_at_its_time_and_is_logged_once(monkeypatch, caplog):
    twinkle = EFFECTS["twinkle"]

    def fails_later(shape, time, intensity):
        assert time < 2
        return twinkle.draw(shape, time, intensity)

    monkeypatch.setitem(EFFECTS, "twinkle", replace(twinkle, draw=fails_later))
    twins = Twins(monkeypatch)
    twins.do(commands.turn_on, effect="twinkle")
    twins.run(63)
    assert caplog.records == []
    frames = [twins.frame()[0] for _ in range(20)]
    assert len(set(frames)) == 1
    assert [record.message for record in caplog.records] == 2 * [
        "The effect twinkle failed, and now stands still"
    ]
