"""Bridges that would take too much of the event loop. The cost of a frame is made up."""

import pytest
from pytest_homeassistant_custom_component.components.diagnostics import (
    get_diagnostics_for_config_entry,
)

from custom_components.ws28xx import governor
from tests.cable import NativeReceiver
from tests.harness import add_bridge, add_strip, call, submit_options, until


@pytest.fixture
def make_costly(monkeypatch):
    spent = [0.0]
    monkeypatch.setattr(governor, "thread_time", lambda: spent[0])

    def make(entry, seconds):
        engine = entry.runtime_data.engine
        render = engine.render

        def costly():
            spent[0] += seconds
            return render()

        monkeypatch.setattr(engine, "render", costly)
        return engine

    return make


async def test_costly_bridges_share_a_quarter_and_a_cheap_one_is_left_alone(
    plug_in, hass, hass_client, make_costly
):
    entries, engines = [], []
    for number, seconds in enumerate((0.037, 0.0185, 0.0)):
        entries.append(await add_bridge(hass, plug_in(NativeReceiver(f"0{number}")).path))
        await add_strip(hass, entries[-1], f"Strip {number}")
        engines.append(make_costly(entries[-1], seconds))
    await call(hass, "light.turn_on", "all", effect="rainbow")
    rates = pytest.approx([2.5, 5, 60])
    await until(lambda: [engine.max_fps for engine in engines] == rates)
    report = await get_diagnostics_for_config_entry(hass, hass_client, entries[0])
    assert report["processor"]["frame_rate_lowered_to"] < 5
    await call(hass, "light.turn_off", "light.strip_0")
    await until(lambda: engines[1].max_fps == pytest.approx(10))
    await call(hass, "light.turn_off", "all")
    await until(lambda: [engine.max_fps for engine in engines] == [60] * 3)


async def test_frames_that_go_out_from_a_timer_are_charged_too(plug_in, hass, make_costly):
    entry = await add_bridge(hass, plug_in().path)
    await submit_options(hass, entry, max_fps=20)
    await add_strip(hass, entry, leds=100)
    make_costly(entry, 0.001)
    hub, costs = entry.runtime_data, []
    await call(hass, "light.turn_on", effect="rainbow")
    for _ in range(3):
        frames = hub.engine.renders + 20
        await until(lambda: hub.engine.renders > frames and hub.link.session.is_unconfirmed, 60)  # noqa: B023
        costs.append(hub.account.frame_seconds)
    # The first window may hold frames from before.
    assert costs[1:] == pytest.approx([0.001] * 2)


async def test_at_a_lowered_rate_a_fade_still_ends_on_time(rig, monkeypatch):
    monkeypatch.setattr(governor, "WINDOW_SECONDS", float("inf"))
    await rig.strip(leds=1)
    engine, start = rig.entry.runtime_data.engine, rig.clock.now
    engine.fps_ceiling = 2
    shown, times = await rig.on(transition=1.2), []
    while shown != [(255, 255, 255)]:
        shown = await rig.after(1 / engine.max_fps)
        times.append(rig.clock.now - start)
    assert times == pytest.approx([0.5, 1, 1.2], abs=0.005)
