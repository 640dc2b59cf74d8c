"""Seeded random strips and command sequences, against rules that must always hold."""

import json
import random

import numpy as np
import pytest

from custom_components.ws28xx.driver.config import BridgeConfig, SegmentConfig, Setup, read_strip
from custom_components.ws28xx.driver.engine import Engine
from custom_components.ws28xx.driver.layout import Output
from custom_components.ws28xx.driver.link import runs
from custom_components.ws28xx.driver.render import commands
from custom_components.ws28xx.driver.render.color import Color
from custom_components.ws28xx.driver.render.effects import EFFECTS
from custom_components.ws28xx.driver.render.stored import dump_state, load_state
from tests.datasheets import SHEETS
from tests.harness import Clock

SEEDS = range(25)


def random_color(rng, kind):
    if rng.random() < 0.2:
        return Color.temperature(rng.randrange(1800, 6500))
    return Color(tuple(rng.choice([0, 255, rng.randrange(256)]) for _ in range(kind)))


def random_strip(rng, pin=0, **fields):
    return {
        "chip": rng.choice(list(SHEETS)),
        "leds": rng.choice([1, 2, 33, rng.randrange(1, 400)]),
        "pin": pin,
        "gamma": rng.choice([1, 2.2, 2.8]),
        "reverse": rng.random() < 0.3,
        "channel_current": rng.choice([5, 20, 60]),
    } | fields


def start(strips, segments=None, supply=None):
    engine = Engine(clock := Clock())
    configs = {str(key): read_strip(data, native=True) for key, data in enumerate(strips)}
    engine.configure(Setup(BridgeConfig(max_current=supply), configs, segments or {}))
    return engine, clock


def random_command(rng, light, transition):
    color = random_color(rng, light.kind)
    some = f"{rng.randrange(light.size)}-{rng.randrange(light.size)}"
    rng.choice(
        [
            lambda: commands.turn_on(light, brightness=rng.randint(1, 255), transition=transition),
            lambda: commands.turn_on(light, brightness=255, color=color, transition=transition),
            lambda: commands.turn_on(light, color=color, transition=transition),
            lambda: commands.turn_on(
                light, effect=rng.choice(list(EFFECTS)), transition=transition
            ),
            lambda: commands.turn_off(light, transition),
            lambda: commands.set_pixels(light, pixels=some, colors=[color], transition=transition),
            lambda: commands.show_level(light, rng.uniform(0, 100), [color], transition),
        ]
    )()


def values(strip, data):
    sheet = SHEETS[strip["chip"]]
    steps = np.frombuffer(data, f">u{sheet.bits // 8}").astype(int).reshape(-1, len(sheet.order))
    return 2**sheet.bits - 1 - steps if strip.get("invert") else steps


def milliamps(strip, data):
    shares = values(strip, data) / (2 ** SHEETS[strip["chip"]].bits - 1)
    shares = shares.max(axis=1) if strip["chip"] == "ws2815" else shares
    return strip["leds"] + shares.sum() * strip["channel_current"]


def random_installation(rng):
    strips = [random_strip(rng, pin, invert=rng.random() < 0.2) for pin in range(rng.randint(1, 3))]
    for strip in strips:
        strip["max_current"] = rng.choice([None, strip["leds"] * rng.choice([1, 1.1, 3, 20])])
    total = sum(strip["leds"] for strip in strips)
    keys = tuple(map(str, range(len(strips))))
    segments = {
        name: SegmentConfig(
            keys, f"{rng.randrange(total)}-{rng.randrange(total)}", rng.random() < 0.3
        )
        for name in "ab"
    }
    return strips, segments, rng.choice([None, total * rng.choice([1, 1.5, 10])])


@pytest.mark.parametrize("seed", SEEDS)
def test_no_frame_passes_any_limit(seed):
    rng = random.Random(seed)
    strips, segments, supply = random_installation(rng)
    engine, clock = start(strips, segments, supply)
    for _ in range(60):
        light = rng.choice(list(engine.lights.values()))
        random_command(rng, light, rng.choice([None, 0, 0.5, 20]))
        if rng.random() < 0.1:
            commands.alert(light, [Color((255,) * light.kind)], 1, rng.choice(["pulse", "chase"]))
        for _ in range(3):
            clock.now += rng.expovariate(5)
            drawn = list(map(milliamps, strips, engine.render()[0], strict=True))
            assert sum(drawn) <= (supply or np.inf) + 1e-6
            for strip, current in zip(strips, drawn, strict=True):
                assert current <= (strip["max_current"] or np.inf) + 1e-6


@pytest.mark.parametrize("seed", SEEDS)
def test_no_command_with_a_transition_makes_a_jump(seed):
    rng = random.Random(seed)
    strip = random_strip(rng)
    engine, clock = start([strip], {"a": SegmentConfig(("0",), f"0-{strip['leds'] // 2}")})
    for _ in range(60):
        clock.now += rng.choice([0, 0.1, 1, 10])
        before = values(strip, engine.render()[0][0])
        random_command(rng, rng.choice(list(engine.lights.values())), rng.uniform(0.1, 5))
        assert abs(values(strip, engine.render()[0][0]) - before).max() <= 1


@pytest.mark.parametrize("seed", SEEDS)
def test_the_frame_at_rest_depends_on_the_stored_states_alone(seed):
    rng = random.Random(seed)
    installation = random_installation(rng)
    engine, clock = start(*installation)
    for _ in range(20):
        random_command(rng, rng.choice(list(engine.lights.values())), rng.choice([None, 0, 5]))
        clock.now += rng.choice([0, 0.25, 1])
        engine.render()
    clock.now += 6
    fresh, _ = start(*installation)
    for key, light in engine.lights.items():
        stored = load_state(json.loads(json.dumps(dump_state(light.state, light.effect_time))))
        assert stored.damaged == []
        fresh.lights[key].restore(stored.state, stored.effect_time)
    assert fresh.render()[0] == engine.render()[0]


@pytest.mark.parametrize("seed", SEEDS)
def test_in_a_brightness_fade_no_pixel_steps_back_and_both_ends_are_even(seed):
    rng = random.Random(seed)
    strip = random_strip(rng)
    engine, clock = start([strip])
    light = engine.lights["0"]
    first, last = rng.sample([0, 1, 2, 5, 20, 40, rng.randint(41, 255)], 2)
    commands.turn_on(light, brightness=first or 1, color=random_color(rng, light.kind))
    if not first:
        commands.turn_off(light)
    frames = [values(strip, engine.render()[0][0])]
    commands.turn_on(light, brightness=last, transition=60) if last else commands.turn_off(
        light, 60
    )
    for _ in range(301):
        clock.now += 0.2
        frames.append(values(strip, engine.render()[0][0]))
    assert (np.diff(frames, axis=0) * (last - first)).min() >= 0
    assert (frames[0] == frames[0][0]).all()
    assert (frames[-1] == frames[-1][0]).all()


def random_picture(rng, size, pixel_size):
    data = b""
    while len(data) < size:
        period = rng.choice([pixel_size, 32 * pixel_size, 500])
        data += rng.randbytes(period) * rng.choice([1, 2, 40])
    return data[:size]


@pytest.mark.parametrize("seed", SEEDS)
def test_runs_rebuild_any_frame_from_any_other(seed):
    rng = random.Random(seed)
    outputs = [Output(0, None, rng.randint(1, 900), rng.choice([3, 4, 5, 6]), 0) for _ in range(3)]
    limit = rng.choice([116, 244, 4096])
    draft, before = bytearray(sum(output.length for output in outputs)), None
    for _ in range(20):
        frame = [bytearray(random_picture(rng, out.length, out.pixel_size)) for out in outputs]
        if before and rng.random() < 0.6:
            frame = list(map(bytearray, before))
            for data in rng.choices(frame, k=rng.randrange(30)):
                data[rng.randrange(len(data))] ^= 1
        frame = tuple(map(bytes, frame))
        for payload in runs.pack(runs.plan(outputs, frame, before, thrifty=limit < 4096), limit):
            assert 0 < len(payload) <= max(limit, 244)
            while payload:
                at, total, size = (
                    int.from_bytes(payload[a:b], "little") for a, b in ((0, 4), (4, 8), (8, 10))
                )
                assert 0 < size <= total <= len(draft) - at
                draft[at : at + total] = (payload[10 : 10 + size] * total)[:total]
                payload = payload[10 + size :]
        assert draft == b"".join(frame)
        before = frame
