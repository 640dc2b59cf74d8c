"""Runs each blueprint as an automation, and looks at the bridge."""

import asyncio
from datetime import timedelta
import shutil

from homeassistant.components import media_player
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
from PIL import Image
import pytest
from pytest_homeassistant_custom_component import common

from scripts.lib.real_home_assistant import BLUEPRINTS, ROOT
from tests.harness import until
from tests.pictures.panels import BLUE, DARK, GREEN, RED, WHITE, add_panel, encoded
from tests.senders import HOME, ddp, free_udp_port, send

LIGHT = {"light": "light.kitchen"}
FIRST, LAST = "binary_sensor.first", "binary_sensor.last"
STAIRS = {**LIGHT, "first_sensor": FIRST, "last_sensor": LAST}


@pytest.fixture
async def use(rig, caplog):
    shutil.copytree(BLUEPRINTS, rig.hass.config.path("blueprints"))

    async def use(name, **inputs):
        blueprint = {"path": f"ws28xx/{name}.yaml", "input": inputs}
        config = {"automation": {"alias": "It", "use_blueprint": blueprint}}
        assert await async_setup_component(rig.hass, "automation", config)
        await rig.hass.async_block_till_done()
        assert rig.state("automation.it").state == "on"

    yield use
    await rig.do("automation.turn_off", "all")
    assert [r.message for r in caplog.get_records("call") if r.levelname == "ERROR"] == []


async def set_state(rig, entity_id, state, **attributes):
    rig.hass.states.async_set(entity_id, state, attributes)
    return await settled(rig)


async def settled(rig):
    await rig.hass.async_block_till_done()
    return await rig.after(2)


def fire_timers(rig, **later):
    common.async_fire_time_changed(rig.hass, dt_util.utcnow() + timedelta(**later))


def test_every_blueprint_has_a_test_and_a_link_in_the_docs():
    paths = list(BLUEPRINTS.rglob("*.yaml"))
    assert len(paths) == 6
    for path in paths:
        assert f"test_{path.stem}" in globals()
        assert f"(../{path.relative_to(ROOT)})" in (ROOT / "docs/blueprints.md").read_text()


@pytest.mark.parametrize(
    ("entry", "way_out", "way", "steps"), [(FIRST, LAST, 1, 0), (LAST, FIRST, -1, 4)]
)
async def test_stairs(rig, use, entry, way_out, way, steps):
    await rig.strip(leds=40)
    await use("stairs", **STAIRS, steps=steps)
    rig.hass.states.async_set(entry, "on")
    await rig.state_becomes("on")
    shown = (await rig.after(0.9))[::way]
    assert (shown[0], shown[-1]) == (WHITE, DARK)
    assert not steps or all(len(set(shown[at : at + 10])) == 1 for at in (0, 10, 20, 30))
    assert await rig.after(2) == [WHITE] * 40

    rig.hass.states.async_set(way_out, "on")
    rig.hass.states.async_set(entry, "off")
    for _ in range(5):
        fire_timers(rig, minutes=5)
        await asyncio.sleep(0.01)
    assert await rig.after(300) == [WHITE] * 40
    rig.hass.states.async_set(way_out, "unavailable")
    await until(lambda: fire_timers(rig, seconds=31) or rig.state().state == "off")
    shown = (await rig.after(0.9))[::way]
    assert (shown[0], shown[-1]) == (DARK, WHITE)
    assert await rig.after(2) == [DARK] * 40


async def test_stairs_stay_dark_by_day(rig, use):
    await rig.strip()
    by_night = {"condition": "state", "entity_id": "sun.sun", "state": "below_horizon"}
    await use("stairs", **STAIRS, only_if=[by_night])
    await set_state(rig, "sun.sun", "above_horizon")
    assert await set_state(rig, FIRST, "on") == [DARK] * 10


async def ring_the_alarm(rig):
    alarm = dt_util.now().replace(hour=6, minute=30, second=1)
    common.async_fire_time_changed(rig.hass, alarm + timedelta(days=alarm < dt_util.now()))
    await rig.hass.async_block_till_done()


async def test_sunrise(rig, use):
    await rig.strip()
    await rig.do("ws28xx.start_effect", effect="plasma", palette="ocean", speed=100, brightness=9)
    await rig.off()
    await use(
        "sunrise", **LIGHT, minutes=20, days=["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
    )
    await ring_the_alarm(rig)
    frames = [await rig.shown()] + [await rig.after(245) for _ in range(6)]
    light = [sum(map(sum, frame)) for frame in frames]
    assert light[:6] == sorted(set(light[:6]))
    assert light[0] <= 10
    assert light[5] == light[6] > 10 * 300
    assert all(red >= green >= blue for frame in frames for red, green, blue in frame)


async def test_no_sunrise_on_other_days(rig, use):
    await rig.strip()
    day = (dt_util.now() + timedelta(days=3)).strftime("%a").lower()
    await use("sunrise", **LIGHT, days=[day])
    await ring_the_alarm(rig)
    assert await rig.after(1200) == [DARK] * 10


@pytest.mark.parametrize(("empty", "full", "lit"), [(10, 30, [6, 10, 0]), (30, 10, [4, 0, 10])])
async def test_gauge(rig, use, empty, full, lit):
    await rig.strip()
    await use("gauge", **LIGHT, sensor="sensor.tank", empty=empty, full=full)
    assert await set_state(rig, "sensor.tank", "20") == [DARK] * 10
    await rig.on()
    shown = await settled(rig)
    assert (shown[0], list(map(any, shown))) == (RED, [True] * 5 + [False] * 5)
    assert await set_state(rig, "sensor.tank", "unavailable") == shown
    for value, count in zip(("22.0", "99", "-5"), lit, strict=True):
        assert sum(map(any, await set_state(rig, "sensor.tank", value))) == count
    await rig.on(effect="rainbow")
    assert all(map(any, await set_state(rig, "sensor.tank", "20")))
    await rig.on(effect="off")
    assert await settled(rig) == shown


@pytest.fixture
async def reads(rig, monkeypatch):
    """Tells whether the matrix shows a text, by putting it on a second one."""
    rig.time = dt_util.now().replace(hour=21, minute=5)
    monkeypatch.setattr(dt_util, "now", lambda *_: rig.time)
    await add_panel(rig, 80)
    await add_panel(rig, 80, name="Twin", pin=3)

    async def reads(text):
        await rig.do("ws28xx.show_text", "light.twin", text=text)
        return await settled(rig) == await rig.shown(3)

    return reads


async def test_clock(rig, use, reads):
    await use("clock", **LIGHT, sensor="sensor.outside")
    assert not any(map(any, await set_state(rig, "sensor.outside", "unknown")))
    await rig.on()
    assert await reads("21:05")
    await set_state(rig, "sensor.outside", "-3.6", unit_of_measurement="°C")
    rig.time += timedelta(minutes=1)
    fire_timers(rig, minutes=1)
    assert await reads("21:06 -4°C")
    await rig.on(effect="rainbow")
    fire_timers(rig, minutes=2)
    assert all(map(any, await settled(rig)))


async def test_a_clock_of_twelve_hours_with_no_temperature(rig, use, reads):
    await use("clock", **LIGHT, twelve_hours=True)
    await rig.on()
    assert await reads("9:05")


class Player(media_player.MediaPlayerEntity):
    entity_id = "media_player.radio"
    _attr_should_poll = False

    async def async_get_media_image(self):
        return encoded(Image.new("RGB", (30, 30), self.cover)), "image/png"

    def play(self, state, cover):
        self._attr_state, self.cover = state, cover
        self._attr_media_image_hash = cover and str(cover)
        self.async_write_ha_state()


async def test_cover(rig, use):
    await add_panel(rig, 8, 8)
    await rig.on(rgb_color=GREEN)
    assert await async_setup_component(rig.hass, "media_player", {})
    await rig.hass.data[media_player.DATA_COMPONENT].async_add_entities([player := Player()])
    await use("cover", **LIGHT, player=player.entity_id)
    for state, cover, shown in [
        ("paused", RED, GREEN),
        ("playing", RED, RED),
        ("buffering", RED, RED),
        ("playing", BLUE, BLUE),
        ("paused", BLUE, GREEN),
        ("playing", BLUE, BLUE),
        ("playing", None, GREEN),
        ("playing", RED, RED),
    ]:
        player.play(state, cover)
        assert await settled(rig) == [shown] * 64, (state, cover)
    await rig.after(1800)
    fire_timers(rig, minutes=30)
    await settled(rig)
    assert await rig.after(3000) == [RED] * 64


@pytest.mark.parametrize(
    ("before", "during", "after"),
    [(None, RED, DARK), ("light.turn_on", RED, WHITE), ("switch.turn_off", DARK, DARK)],
)
async def test_stream(rig, use, socket_enabled, before, during, after):
    port, receiving = free_udp_port(), "binary_sensor.kitchen_receiving"
    await rig.strip(leds=1, stream="ddp", stream_sender=HOME, stream_port=port)
    await use("stream", receiving=receiving)
    if before:
        await rig.do(before, ["light.kitchen", "switch.kitchen_stream"]["switch" in before])
    send(port, ddp(RED))
    await rig.state_becomes("on", receiving)
    await rig.until_pin(2, bytes(during))
    rig.clock.now += 3
    fire_timers(rig, seconds=3)
    assert await settled(rig) == [after]
    assert (rig.state("automation.it").attributes["last_triggered"] is None) == bool(before)
