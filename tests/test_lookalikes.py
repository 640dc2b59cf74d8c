"""Adapters, boards and proxies that are hard to tell apart."""

import os

from homeassistant.components import usb
import pytest
from pytest_homeassistant_custom_component.common import (
    MockConfigEntry,
    MockModule,
    mock_integration,
)
import serialx

from custom_components.ws28xx import ports
from tests.cable import NativeReceiver
from tests.harness import DOMAIN, add_bridge, add_strip, call, submit_bridge, until
from tests.test_config_flow import discover, reconfigure

RED, BLUE = b"\xff\0\0", b"\0\0\xff"


@pytest.fixture
def udev(tmp_path, monkeypatch):
    """Returns a function that names a cable as udev does: the newest takes a shared by-id name."""
    adapters = []
    monkeypatch.setattr(ports, "LINKS", tmp_path)
    monkeypatch.setattr(usb, "scan_serial_ports", lambda: adapters)

    def name(cable, serial="C0FFEE01"):
        node = os.path.realpath(cable.path)
        for link in (tmp_path / f"by-id/usb-{serial}", tmp_path / f"by-path/{len(adapters)}"):
            link.parent.mkdir(exist_ok=True)
            link.unlink(missing_ok=True)
            link.symlink_to(node)
        looks = {"vid": "2E8A", "pid": "000A", "manufacturer": None, "description": None}
        adapters.append(usb.USBDevice(device=node, serial_number=serial, **looks))
        return node

    return name


@pytest.mark.parametrize(
    ("serial", "name"),
    [
        ("E661", "by-id/usb-E661"),
        (None, "by-path/0"),
        ("0001", "by-path/0"),
        ("A50285BI", "by-path/0"),
    ],
)
async def test_l12_a_numbered_port_is_stored_by_a_lasting_name(
    plug_in, hass, udev, tmp_path, serial, name
):
    entry = await add_bridge(hass, udev(plug_in(), serial))
    assert entry.data["device"] == str(tmp_path / name)


def test_serialx_own_list_of_shared_serials_counts(plug_in, udev, tmp_path, monkeypatch):
    # The version that these tests run on has no list yet. Later ones have this entry.
    monkeypatch.setattr(serialx, "is_non_unique_serial", "ZIGATE+".__eq__, raising=False)
    assert ports.lasting_name(udev(plug_in(), "ZIGATE+")) == str(tmp_path / "by-path/0")


async def light_up(hass, entry, name):
    await add_strip(hass, entry, name, leds=1)
    await call(hass, "light.turn_on", f"light.{name}", color_name=name)


async def each_shows_only_its_own(red, blue):
    red.pins, blue.pins = {}, {}
    await until(lambda: (red.pins.get(2), blue.pins.get(2)) == (RED, BLUE))
    assert {2: BLUE} not in red.frames
    assert {2: RED} not in blue.frames


@pytest.mark.parametrize("way", ["by hand", "discovered"])
async def test_l12_two_boards_with_one_id_can_both_be_added(plug_in, hass, udev, tmp_path, way):
    first = await add_bridge(hass, udev(red := plug_in()))
    await light_up(hass, first, "red")
    node = udev(blue := plug_in())
    if way == "by hand":
        second = await add_bridge(hass, node)
    else:
        flow = await discover(hass, tmp_path / "by-id/usb-C0FFEE01")
        second = (await hass.config_entries.flow.async_configure(flow["flow_id"], {}))["result"]
    await light_up(hass, second, "blue")
    assert (first.unique_id, second.unique_id) == ("c0ffee01", "c0ffee01#2")
    assert (await discover(hass, node))["reason"] == "already_configured"
    assert (await reconfigure(hass, second, device=node))["reason"] == "reconfigure_successful"
    assert second.unique_id == "c0ffee01#2"
    for entry, cable in ((first, red), (second, blue)):
        await hass.config_entries.async_reload(entry.entry_id)
        cable.reboot()
    await each_shows_only_its_own(red.receiver, blue.receiver)


async def test_l12_twins_that_are_both_missing_are_not_guessed_at(plug_in, hass):
    cables = [plug_in(), plug_in()]
    entries = [await add_bridge(hass, cable.path) for cable in cables]
    for cable in cables:
        cable.unplug()
    await until(lambda: not any(entry.runtime_data.link.connected for entry in entries))
    assert (await discover(hass, plug_in().path))["reason"] == "already_configured"
    assert [entry.data["device"] for entry in entries] == [cable.path for cable in cables]


async def test_l12_swapped_twins_are_told_apart_by_their_long_ids(plug_in, hass):
    receivers = [NativeReceiver(id_rest=rest) for rest in (b"\1", b"\2")]
    cables = [plug_in(receiver) for receiver in receivers]
    for cable, name in zip(cables, ("red", "blue"), strict=True):
        await light_up(hass, await add_bridge(hass, cable.path), name)
    for cable, receiver in zip(cables, reversed(receivers), strict=True):
        cable.unplug()
        cable.receiver = receiver
    for cable in cables:
        cable.plug()
    await each_shows_only_its_own(*receivers)
    await hass.async_block_till_done()


async def test_an_entry_keeps_its_board_when_new_firmware_adds_a_long_id(rig):
    await rig.strip(leds=1)
    rig.cable.unplug()
    rig.receiver.board.id_rest = b"\1"
    rig.cable.plug()
    await until(lambda: rig.entry.data["info"]["long_id"] == "c0ffee0101")
    assert await rig.on() == [(255, 255, 255)]
    assert rig.entry.unique_id == "c0ffee01"


@pytest.mark.parametrize("proxy", ["esphome-hass://esphome/abc", "esphome://127.0.0.1:1/"])
@pytest.mark.parametrize(
    ("domain", "outcome"), [("zigbee", "port_in_use"), (DOMAIN, "already_configured")]
)
async def test_l13_ports_of_one_esphome_proxy_are_told_apart(hass, proxy, domain, outcome):
    async def outcome_of(query):
        result = await submit_bridge(hass, f"{proxy}?{query}")
        return result.get("reason") or result["errors"]["base"]

    mock_integration(hass, MockModule("zigbee", dependencies=["usb"]))
    entry = MockConfigEntry(domain=domain, data={"device": f"{proxy}?port_name=taken"})
    entry.add_to_hass(hass)
    assert await outcome_of("port_name=taken") == outcome
    # It goes on to open the port, which takes ESPHome's library.
    assert await outcome_of("port_name=free") in ("unknown_scheme", "cannot_open")
    await hass.config_entries.async_unload(entry.entry_id)
