"""What Home Assistant shows and says when a bridge misbehaves."""

import asyncio
from datetime import timedelta
import random
import struct
import tracemalloc

from homeassistant.components import usb
from homeassistant.config_entries import ConfigEntryState
from homeassistant.helpers import entity_registry as er, issue_registry as ir
from homeassistant.util import dt as dt_util
import pytest
from pytest_homeassistant_custom_component.common import async_fire_time_changed

from custom_components.ws28xx.driver.bridge import wire
from custom_components.ws28xx.driver.errors import LinkError
from custom_components.ws28xx.driver.link import link
from custom_components.ws28xx.driver.link.exchange import Exchange
from custom_components.ws28xx.driver.link.hello import parse_hello
from custom_components.ws28xx.storage import StateStore
from tests.cable import NativeReceiver
from tests.harness import add_bridge, add_strip, call, submit_bridge, until

WHITE = b"\xff" * 3


def issues(hass):
    return [issue.translation_key for issue in ir.async_get(hass).issues.values()]


def our_log(caplog):
    return [
        r.getMessage()
        for r in caplog.records
        if "ws28xx" in r.name or ("serialx" in r.name and r.levelno > 10)
    ]


@pytest.mark.parametrize("fault", ["unplugged", "mute"])
async def test_l6_away_and_back_with_one_log_line_each(rig, caplog, fault):
    await rig.strip(leds=1)
    await rig.on()
    entities = set(er.async_get(rig.hass).entities)
    caplog.clear()
    rig.cable.unplug() if fault == "unplugged" else setattr(rig.cable, "is_mute", True)
    await rig.state_becomes("unavailable")
    await asyncio.sleep(1.2)
    rig.cable.is_mute, rig.receiver.pins = False, {}
    rig.cable.plug() if fault == "unplugged" else rig.cable.reboot()
    await rig.state_becomes("on")
    await rig.until_pin(2, WHITE)
    gone, back = our_log(caplog)
    assert "Virtual bridge is unavailable: " in gone
    assert back == "Virtual bridge is back"
    assert set(er.async_get(rig.hass).entities) == entities


async def test_a_bridge_that_is_absent_at_start_connects_on_the_usb_event(rig, monkeypatch):
    await rig.strip(leds=1)
    await rig.on()
    monkeypatch.setattr(link, "RETRY_SECONDS", 3600)
    await rig.hass.config_entries.async_unload(rig.entry.entry_id)
    rig.cable.unplug()
    await rig.hass.config_entries.async_setup(rig.entry.entry_id)
    assert (rig.entry.state, rig.state().state) == (ConfigEntryState.LOADED, "unavailable")
    rig.cable.plug()
    pico = usb.USBDevice(
        device=rig.cable.path,
        vid="2E8A",
        pid="000A",
        serial_number="1",
        manufacturer="",
        description="",
    )
    await rig.hass.data["usb"]._async_process_ports([pico])
    await rig.state_becomes("on")


async def test_l8_unloading_finishes_while_the_port_takes_no_data(rig):
    await rig.strip(leds=30000)
    rig.cable.is_stalled = True
    await call(rig.hass, "light.turn_on", effect="plasma")
    await until(lambda: rig.entry.runtime_data.link.session.port.is_backed_up)
    assert await rig.hass.config_entries.async_unload(rig.entry.entry_id)
    assert rig.cable.open_count == 0


async def test_l12_swapped_bridges_never_get_each_others_frames(plug_in, hass):
    cables = [plug_in(NativeReceiver(unique_id)) for unique_id in ("aa", "bb")]
    receivers = [cable.receiver for cable in cables]
    for cable, name, color in zip(cables, ("A", "B"), ("red", "blue"), strict=True):
        await add_strip(hass, await add_bridge(hass, cable.path), name, leds=1)
        await call(hass, "light.turn_on", f"light.{name.lower()}", color_name=color)
    for cable, receiver in zip(cables, reversed(receivers), strict=True):
        cable.unplug()
        cable.receiver, receiver.pins = receiver, {}
    for cable in cables:
        cable.receiver.pins = {}
        cable.plug()
    await until(
        lambda: [receiver.pins.get(2) for receiver in receivers] == [b"\xff\0\0", b"\0\0\xff"]
    )
    assert not any(frame.get(2) == b"\0\0\xff" for frame in receivers[0].frames)
    assert not any(frame.get(2) == b"\xff\0\0" for frame in receivers[1].frames)
    await until(lambda: not issues(hass))
    await hass.async_block_till_done()


async def replace_board(rig, receiver):
    rig.cable.unplug()
    rig.cable.receiver = rig.receiver = receiver
    rig.cable.plug()


async def test_l12_a_stranger_on_the_port_gets_no_frames(rig, monkeypatch):
    monkeypatch.setattr(link, "SLOW_RETRY_SECONDS", 0.1)
    await rig.strip()
    await replace_board(rig, NativeReceiver("0ddba11f"))
    await until(lambda: issues(rig.hass) == ["wrong_bridge"])
    assert (rig.state().state, rig.receiver.frames) == ("unavailable", [])
    await replace_board(rig, NativeReceiver())
    await rig.state_becomes("off")
    assert issues(rig.hass) == []


def speak_version_two(data):
    return wire.encode(0x90, 0, b"\x02\x00 a later protocol") if data[2] == 0x90 else data


async def test_incompatible_firmware_is_a_form_error_and_a_repair(plug_in, rig):
    (newer := plug_in(NativeReceiver("02"))).to_host = speak_version_two
    result = await submit_bridge(rig.hass, newer.path)
    assert (result["errors"], result["description_placeholders"]["found"]) == (
        {"base": "incompatible"},
        "2.0",
    )
    rig.cable.to_host = speak_version_two
    rig.cable.reboot()
    await until(lambda: issues(rig.hass) == ["incompatible"])


async def test_a_strip_that_new_firmware_has_no_room_for_spoils_no_other(rig):
    await rig.strip(leds=1)
    await rig.strip("Hall", leds=2000, pin=3)
    await rig.on()
    await replace_board(rig, NativeReceiver(memory=3000))
    await rig.until_pin(2, WHITE)
    await rig.state_becomes("on")
    assert (issues(rig.hass), rig.state("light.hall").state) == (["broken_light"], "unavailable")


async def test_a_link_with_many_errors_raises_a_repair_until_it_is_clean(rig):
    await rig.strip(leds=1)
    flips = iter(range(10**6))
    # A wrong check value in every other Show, which the bridge refuses at once.
    rig.cable.to_receiver = lambda data: (
        wire.encode(0x14, data[-13], bytes(4))
        if data[-14:-13] == b"\x14" and next(flips) % 2
        else data
    )
    for brightness in range(200, 250, 2):
        await rig.on(brightness=brightness)
    rig.cable.to_receiver = lambda data: data
    async_fire_time_changed(rig.hass, dt_util.utcnow() + timedelta(seconds=11))
    assert issues(rig.hass) == ["link_errors"]
    for _ in range(61):
        async_fire_time_changed(rig.hass, dt_util.utcnow() + timedelta(seconds=11))
    assert issues(rig.hass) == []


async def test_a_flood_from_the_bridge_leaves_memory_flat_and_passes(rig):
    await rig.strip(leds=1)
    noise = random.Random(1).randbytes(4000) + b"\xd7\x28\x90\x00\xff\xff" * 50
    tick, rig.receiver.tick = (
        rig.receiver.tick,
        lambda *_: [rig.cable.say(noise) for _ in range(50)],
    )
    tracemalloc.start()
    await asyncio.sleep(2)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    rig.receiver.tick = tick
    await rig.state_becomes("off")
    await until(lambda: rig.entry.runtime_data.link.connected)
    assert await rig.on() == [(255, 255, 255)]
    assert peak < 2_000_000


@pytest.mark.parametrize("seed", range(10))
def test_the_hosts_parser_finds_every_whole_reply_in_damage(seed):
    rng = random.Random(seed)
    stream, whole = b"", []
    for _ in range(200):
        reply = (
            rng.randrange(0x80, 0x100),
            rng.randrange(256),
            rng.randbytes(rng.choice([0, 3, 1024])),
        )
        message = wire.encode(*reply)
        at = rng.randrange(len(message))
        if rng.random() < 0.5:
            whole.append(reply)
        else:
            flipped = (
                message[:at] + bytes([message[at] ^ 1 << rng.randrange(8)]) + message[at + 1 :]
            )
            huge = wire.encode(0x90, 0, bytes(60000))[: 8 + at]
            message = rng.choice(
                [flipped, message[: min(at, len(message) - 4)], huge, rng.randbytes(at)]
            )
        stream += message
    stream += bytes(1100)
    exchange, found = Exchange.__new__(Exchange), []
    exchange.forget_input()
    while stream:
        size = rng.choice([1, 7, 5000])
        found += exchange.replies(stream[:size])
        stream = stream[size:]
    assert found == whole


def random_hello(rng):
    def extreme(bits):
        return rng.choice([0, 1, 256, 2**bits - 1, rng.getrandbits(bits)]) % 2**bits

    fields = [extreme(bits) for bits in (8, 8, 8, 8, 8, 16, 64, 32, 32, 32, 16, 32, 32)]
    text = [bytes([size]) + rng.randbytes(size) for size in rng.choices([0, 4, 32, 255], k=2)]
    hello = struct.pack("<6BHQIIIHII", 1, *fields) + b"".join(text)
    return hello[: rng.choice([len(hello)] * 3 + [rng.randrange(len(hello))])]


def test_any_hello_is_usable_or_refused():
    rng, usable = random.Random(7), 0
    for _ in range(20000):
        try:
            hello = parse_hello(random_hello(rng))
        except LinkError:
            continue
        usable += 1
        assert 116 <= hello.chunk <= hello.max_payload <= hello.window - 12
        assert 1 <= hello.info.outputs <= 64
        assert hello.info.model.isprintable()
        assert not set(hello.info.model) & set("<>[]*_`")
    assert 100 < usable < 19000


@pytest.mark.parametrize("seed", range(4))
async def test_nonsense_in_well_formed_replies_crashes_nothing(rig, caplog, monkeypatch, seed):
    monkeypatch.setattr(link, "SLOW_RETRY_SECONDS", 0.01)
    monkeypatch.setattr(link, "RETRY_SECONDS", 0.01)
    await rig.strip(leds=1)
    rng, left = random.Random(seed), 60

    def answer_anything(data):
        nonlocal left
        left -= 1
        if left < 0 or rng.random() < 0.4:
            return data
        kind = rng.choice([data[2], data[2], 0xFF, rng.randrange(0x80, 0x100)])
        return wire.encode(
            kind, data[3], bytes(rng.choices(range(10), k=rng.choice([0, 1, 3, 17, 99])))
        )

    rig.cable.to_host = answer_anything
    await rig.on()
    while left > 0:
        await call(rig.hass, "light.turn_on", brightness=rng.randrange(100, 255))
        await asyncio.sleep(0.005)
    await rig.state_becomes("on")
    await until(lambda: rig.entry.runtime_data.link.connected)
    assert await rig.on(brightness=255) == [(255, 255, 255)]
    assert "Traceback" not in caplog.text


async def test_a_bug_in_rendering_is_logged_once_and_the_link_comes_back(rig, caplog, monkeypatch):
    monkeypatch.setattr(link, "RETRY_SECONDS", 0.01)
    await rig.strip(leds=1)
    hub = rig.entry.runtime_data
    with monkeypatch.context() as patch:
        patch.setattr(hub.engine, "render", lambda: 1 / 0)
        await call(rig.hass, "light.turn_on")
        await until(lambda: hub.link.session.counters.connections > 3)
        assert rig.state().state == "unavailable"
    await rig.until_pin(2, WHITE)
    assert caplog.text.count("Unexpected error on the link") == 1


async def test_l12_a_port_that_changes_while_the_state_loads_is_followed(plug_in, rig, monkeypatch):
    await rig.strip(leds=1)
    moved, load = plug_in(), StateStore.async_load

    def load_during_a_trade(store):
        data = {**rig.entry.data, "device": moved.path}
        rig.hass.config_entries.async_update_entry(rig.entry, data=data)
        return load(store)

    monkeypatch.setattr(StateStore, "async_load", load_during_a_trade)
    await rig.hass.config_entries.async_reload(rig.entry.entry_id)
    await until(lambda: moved.receiver.frames)
    await rig.hass.async_block_till_done()
    assert rig.cable.open_count == 0
