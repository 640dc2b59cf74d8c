"""WLED, Adalight and HyperSerial, from the config flow to their strips."""

import asyncio
from itertools import pairwise
import time

import pytest

from custom_components.ws28xx.driver.link import adalight, hyperserial, wled
from custom_components.ws28xx.driver.link.open_serialx import open_serialx
from custom_components.ws28xx.driver.link.port import PortSettings
from custom_components.ws28xx.driver.link.protocols import probe
from tests.harness import add_bridge, add_strip, call, submit_bridge, submit_strip, until
from tests.stock_receivers import STOCK_RECEIVERS, AdalightReceiver, HyperSerialReceiver

THREE_PIXELS = [[255, 0, 0], [0, 128, 0], [1, 2, 3]]


async def set_up(hass, cable, protocol, **strip):
    entry = await add_bridge(hass, cable.path, protocol=protocol)
    await add_strip(hass, entry, **{"gamma": 1} | strip)
    return entry


async def shows(cable, data):
    await until(lambda: cable.receiver.pins.get(0) == bytes(data))


def record(cable):
    heard = bytearray()
    cable.to_receiver = lambda data: heard.extend(data) or data
    return heard


@pytest.mark.parametrize(
    ("protocol", "receiver", "chip", "colors", "packet"),
    [
        ("adalight", {}, "ws2812b", THREE_PIXELS, "41 64 61 00 02 57 ff 00 00 00 80 00 01 02 03"),
        ("wled", {}, "ws2812b", THREE_PIXELS, "41 64 61 00 02 57 ff 00 00 00 80 00 01 02 03"),
        ("adalight", {}, "ws2812b", [[9, 9, 9]] * 300, "41 64 61 01 2b 7f 09"),
        (
            "hyperserial",
            {},
            "ws2812b",
            THREE_PIXELS,
            "41 77 61 00 02 57 ff 00 00 00 80 00 01 02 03 86 8c a6",
        ),
        ("hyperserial", {}, "ws2812b", [[0x41, 1, 2]], "41 77 61 00 00 55 41 01 02 44 c7 aa"),
        (
            "hyperserial",
            {"has_white": True},
            "sk6812_rgbw",
            [[1, 2, 3, 4], [250, 251, 252, 253]],
            "41 57 61 00 01 54 01 02 03 04 fa fb fc fd fb 14 00",
        ),
    ],
)
async def test_byte_vectors(plug_in, hass, protocol, receiver, chip, colors, packet):
    cable = plug_in(STOCK_RECEIVERS[protocol](**receiver))
    heard = record(cable)
    await set_up(hass, cable, protocol, chip=chip, leds=len(colors))
    await call(hass, "ws28xx.set_pixels", colors=colors)
    await shows(cable, [value for color in colors for value in color])
    assert bytes.fromhex(packet) in heard


@pytest.mark.parametrize(
    ("body", "check"),
    [
        (bytes(7 * index % 256 for index in range(900)), "a7 d2 2e"),
        (bytes.fromhex("ff 00 00 00 80 00 01 02 03 ff a0 a0 a0"), "68 6a a0"),
    ],
)
def test_hyperserial_check_bytes(body, check):
    assert hyperserial.check_bytes(body) == bytes.fromhex(check)


@pytest.mark.parametrize(
    ("protocol", "receiver", "model", "firmware", "unique_id"),
    [
        ("wled", {}, "WLED", "16.0.0", "a0b1c2d3e4f5"),
        ("hyperserial", {"version": 9, "has_white": True}, "HyperSerial RGBW", "9", None),
        ("adalight", {}, "Adalight", "?", None),
        ("adalight", {"greets": False}, "Adalight (silent)", "?", None),
    ],
)
async def test_the_flow_says_what_it_found_and_asks_for_no_pin(
    plug_in, hass, monkeypatch, protocol, receiver, model, firmware, unique_id
):
    monkeypatch.setattr(adalight, "START_UP_SECONDS", 0.5)
    result = await submit_bridge(
        hass, plug_in(STOCK_RECEIVERS[protocol](**receiver)).path, protocol=protocol
    )
    assert result["result"].unique_id == unique_id
    form = await hass.config_entries.subentries.async_configure(result["next_flow"][1])
    assert form["step_id"] == f"{protocol}_strip"
    assert "pin" not in form["data_schema"].schema
    found = form["description_placeholders"]
    assert (found["model"], found["firmware"]) == (model, firmware)


@pytest.mark.parametrize(("protocol", "module"), [("wled", wled), ("hyperserial", hyperserial)])
async def test_other_firmware_does_not_pass_for_these(plug_in, hass, monkeypatch, protocol, module):
    monkeypatch.setattr(module, "HANDSHAKE_SECONDS", 0.5)
    result = await submit_bridge(hass, plug_in(AdalightReceiver()).path, protocol=protocol)
    assert result["errors"] == {"base": "no_answer"}


@pytest.mark.parametrize("protocol", STOCK_RECEIVERS)
async def test_strips_follow_each_other_and_white_is_folded_in(plug_in, hass, protocol):
    cable = plug_in(STOCK_RECEIVERS[protocol]())
    entry = await set_up(hass, cable, protocol, chip="ws2812b", leds=2)
    await add_strip(hass, entry, "Hall", "sk6812_rgbw", 1, gamma=1)
    await call(hass, "light.turn_on", rgb_color=[9, 8, 7])
    await call(hass, "light.turn_on", "light.hall", rgbw_color=[10, 0, 0, 100])
    await shows(cable, [9, 8, 7, 9, 8, 7, 110, 100, 100])


@pytest.mark.parametrize("protocol", STOCK_RECEIVERS)
async def test_l10_a_shortened_strip_is_blanked(plug_in, hass, protocol):
    cable = plug_in(STOCK_RECEIVERS[protocol]())
    entry = await set_up(hass, cable, protocol, leds=3)
    await call(hass, "light.turn_on", rgb_color=[9, 8, 7])
    await shows(cable, [9, 8, 7] * 3)
    await submit_strip(hass, entry, "Kitchen", name="Kitchen", chip="ws2811", leds=1)
    await shows(cable, [9, 8, 7] + [0] * 6)


@pytest.mark.parametrize("version", [9, 11])
async def test_hyperserial_white_reaches_the_white_led(plug_in, hass, version):
    cable = plug_in(HyperSerialReceiver(version, has_white=True))
    await set_up(hass, cable, "hyperserial", chip="sk6812_rgbw", leds=1)
    await call(hass, "light.turn_on", rgbw_color=[0, 0, 0, 255])
    await shows(cable, [0, 0, 0, 255])


@pytest.mark.parametrize("has_white", [False, True])
@pytest.mark.parametrize("restarts", [False, True])
@pytest.mark.parametrize(
    ("board", "version"), [("esp8266", 8), ("esp8266", 11), ("esp32", 8), ("esp32", 9)]
)
async def test_every_hyperserial_build_is_told_apart(plug_in, board, version, restarts, has_white):
    cable = plug_in(HyperSerialReceiver(version, has_white, board, restarts))
    info = await probe(open_serialx, "hyperserial", PortSettings(cable.path))
    assert info.model == ("HyperSerial RGBW" if has_white else "HyperSerial RGB")
    assert info.stream_channels == (4 if has_white and version == 11 else 3)


@pytest.mark.parametrize(("protocol", "most"), [("hyperserial", 4096), ("wled", 400)])
async def test_more_pixels_than_the_receiver_has(plug_in, hass, protocol, most):
    entry = await add_bridge(hass, plug_in(STOCK_RECEIVERS[protocol]()).path, protocol=protocol)
    result = await submit_strip(hass, entry, name="Kitchen", chip="ws2811", leds=most + 1)
    assert result["errors"] == {"leds": "too_many_pixels"}
    assert result["description_placeholders"]["most"] == str(most)


async def test_adalight_leaves_time_for_the_strip_between_frames(plug_in, hass, monkeypatch):
    sent = []
    send = adalight.AdalightSession._send
    monkeypatch.setattr(
        adalight.AdalightSession,
        "_send",
        lambda self, data: sent.append(time.monotonic()) or send(self, data),
    )
    cable = plug_in(AdalightReceiver())
    await set_up(hass, cable, "adalight", leds=200)
    await call(hass, "light.turn_on", effect="rainbow")
    await until(lambda: len(sent) > 8)
    # A lower bound, which a slow machine cannot break: 606 bytes, then 200 pixels.
    assert min(b - a for a, b in pairwise(sent)) > 6060 / 115200 + 200 * 30e-6


@pytest.mark.parametrize("protocol", STOCK_RECEIVERS)
async def test_unloading_never_cuts_a_frame_short(plug_in, hass, protocol):
    cable = plug_in(STOCK_RECEIVERS[protocol]())
    entry = await set_up(hass, cable, protocol, leds=400)
    await call(hass, "light.turn_on", effect="rainbow")
    await until(lambda: cable.receiver.is_inside_frame)
    await hass.config_entries.async_unload(entry.entry_id)
    await asyncio.sleep(0.1)
    await until(lambda: not cable.receiver.is_inside_frame, 5)
    assert len(cable.receiver.frames[-1][0]) == 1200
