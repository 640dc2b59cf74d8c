"""What is WLED's own: its rates, its length, and what it does without us."""

import pytest

from custom_components.ws28xx.driver.link import wled as wled_link
from tests.driver.link.test_stock_firmware import set_up, shows
from tests.harness import add_bridge, add_strip, call, until
from tests.stock_receivers import WledReceiver


@pytest.mark.parametrize(
    ("ceiling", "expected"), [(None, 921600), (1500000, 1500000), (115200, 115200)]
)
async def test_wled_is_raised_to_a_faster_rate(plug_in, hass, ceiling, expected):
    cable = plug_in(WledReceiver())
    fields = {"baudrate": ceiling} if ceiling else {}
    entry = await add_bridge(hass, cable.path, protocol="wled", **fields)
    await add_strip(hass, entry, leds=1)
    await call(hass, "light.turn_on")
    await shows(cable, [255] * 3)
    assert cable.receiver.baud == expected


async def test_wled_falls_back_from_a_rate_whose_replies_are_damaged(plug_in, hass):
    cable = plug_in(WledReceiver())
    cable.to_host = lambda data: data[1:] if cable.receiver.baud > 460800 else data
    await set_up(hass, cable, "wled", leds=1)
    await until(lambda: hass.states.get("light.kitchen").state == "off")
    await call(hass, "light.turn_on")
    await shows(cable, [255] * 3)
    assert cable.receiver.baud == 460800


def wait_a_minute(cable):
    with cable.lock:
        cable.receiver.tick(60_000, True)


@pytest.mark.parametrize("is_on", [True, False])
@pytest.mark.parametrize("end", ["stops", "dies", "dies, and an app ends live mode"])
async def test_the_strip_never_gets_brighter_without_the_host(plug_in, hass, end, is_on):
    cable = plug_in(wled := WledReceiver(300, is_on=is_on))
    entry = await set_up(hass, cable, "wled", leds=300)
    await call(hass, "light.turn_on", rgb_color=[9, 8, 7])
    await shows(cable, [9, 8, 7] * 300)
    if end == "stops":
        await hass.config_entries.async_unload(entry.entry_id)
    cable.is_mute = True
    wait_a_minute(cable)
    if "app" in end:
        wled.end_live_mode()
    assert max(sum(frame[0]) for frame in wled.frames) == 24 * 300
    assert wled.pins[0] == bytes([0, 0, 0] if "app" in end else [9, 8, 7]) * 300
    assert wled.peers_notified == 0


@pytest.mark.parametrize("lost", [b'"bri"', b'"live":true'])
async def test_a_command_that_wled_missed_is_sent_again(plug_in, hass, lost):
    cable = plug_in(wled := WledReceiver())

    def lose_once(data):
        if lost in data:
            cable.to_receiver = lambda data: data
        return data.replace(lost, b"?")

    cable.to_receiver = lose_once
    await set_up(hass, cable, "wled", leds=1)
    await call(hass, "light.turn_on", rgb_color=[9, 8, 7])
    await shows(cable, [9, 8, 7])
    assert wled.stays_live


async def test_l11_a_restart_of_the_host_does_not_blink_wled(plug_in, hass):
    cable = plug_in(wled := WledReceiver())
    entry = await set_up(hass, cable, "wled", leds=1)
    await call(hass, "light.turn_on")
    await shows(cable, [255] * 3)
    await hass.config_entries.async_unload(entry.entry_id)
    wled.frames.clear()
    await hass.config_entries.async_setup(entry.entry_id)
    await until(lambda: wled.frames)
    assert wled.frames == [{0: b"\xff" * 3}] * len(wled.frames)


async def test_a_dark_wled_is_given_back_off_and_as_it_was_set(plug_in, hass):
    cable = plug_in(wled := WledReceiver())
    entry = await set_up(hass, cable, "wled", leds=1)
    await shows(cable, bytes(3))
    await hass.config_entries.async_unload(entry.entry_id)
    await until(lambda: not wled.is_live and wled.baud == 115200)
    assert not any(any(frame[0]) for frame in wled.frames)
    assert (wled.brightness, wled.last_brightness) == (0, 128)


@pytest.mark.parametrize("has_white", [False, True])
async def test_the_pace_follows_wleds_own_length(plug_in, hass, has_white):
    cable = plug_in(wled := WledReceiver(3000, has_white=has_white))
    entry = await add_bridge(hass, cable.path, protocol="wled")
    saved = await add_strip(hass, entry, chip="ws2812b", leds=200)
    await call(hass, "light.turn_on", effect="rainbow")
    await until(lambda: len(wled.frames) > 12)
    assert (wled.bytes_dropped, entry.runtime_data.link.session.counters.errors) == (0, 0)
    assert float(saved["description_placeholders"]["fps"]) < (8.4 if has_white else 11.2)


async def test_each_lost_sync_lowers_the_rate_and_a_restart_does_not(plug_in, hass):
    cable = plug_in(wled := WledReceiver())
    entry = await set_up(hass, cable, "wled", leds=20)
    counters = entry.runtime_data.link.session.counters

    def lose_one_header(data):
        if b"Ada" in data:
            cable.to_receiver = lambda data: data
        return data.replace(b"Ada", b"da")

    # Out of sync, WLED takes these bytes for the command to go to 1,500,000 baud.
    await call(hass, "light.turn_on", rgb_color=[0xB7] * 3)
    for fault, rate in [(None, 921600), ("restart", 921600), ("sync", 460800), ("sync", 230400)]:
        before = counters.connections
        if fault == "restart":
            cable.reboot()
        elif fault == "sync":
            cable.to_receiver = lose_one_header
        await until(lambda: not fault or counters.connections > before)  # noqa: B023
        wled.pins = {}
        await shows(cable, [0xB7] * 60)
        assert wled.baud == rate


def press(cable, *commands):
    """Do what WLED's own page does."""
    with cable.lock:
        for command in commands:
            cable.receiver._command(command)


@pytest.mark.parametrize("end", ["stops", "dies"])
async def test_wled_before_16_lights_and_then_goes_dark_without_the_host(plug_in, hass, end):
    cable = plug_in(wled := WledReceiver(1, version="0.15.1"))
    entry = await set_up(hass, cable, "wled", leds=1)
    await call(hass, "light.turn_on", rgb_color=[9, 8, 7])
    await shows(cable, [9, 8, 7])
    await hass.config_entries.async_reload(entry.entry_id)
    wled.pins = {}
    await shows(cable, [9, 8, 7])
    if end == "stops":
        await hass.config_entries.async_unload(entry.entry_id)
    cable.is_mute = True
    wait_a_minute(cable)
    assert wled.pins[0] == bytes(3)


@pytest.mark.parametrize("noticed", ["while it runs", "at the stop"])
async def test_wled_that_was_switched_on_is_switched_off_again(plug_in, hass, monkeypatch, noticed):
    monkeypatch.setattr(wled_link, "STATUS_SECONDS", 0 if noticed == "while it runs" else 3600)
    cable = plug_in(wled := WledReceiver(1))
    entry = await set_up(hass, cable, "wled", leds=1)
    await call(hass, "light.turn_on", rgb_color=[9, 8, 7])
    await shows(cable, [9, 8, 7])
    press(cable, b'{"on":true,"live":false}')
    await shows(cable, [9, 8, 7])
    if noticed == "at the stop":
        await hass.config_entries.async_unload(entry.entry_id)
    await until(lambda: not wled.brightness and (wled.stays_live or noticed == "at the stop"))
    cable.is_mute = True
    wait_a_minute(cable)
    assert sum(wled.pins[0]) <= 24


async def test_off_and_on_mends_wled_after_its_own_button_was_pressed_twice(plug_in, hass):
    cable = plug_in(wled := WledReceiver(1))
    await set_up(hass, cable, "wled", leds=1)
    await call(hass, "light.turn_on", rgb_color=[9, 8, 7])
    await shows(cable, [9, 8, 7])
    press(cable, b'{"on":true}', b'{"on":false}')
    await shows(cable, bytes(3))
    await call(hass, "light.turn_off")
    await until(lambda: wled.strip_brightness)
    await call(hass, "light.turn_on")
    await shows(cable, [9, 8, 7])
