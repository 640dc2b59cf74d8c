"""Adding, discovering, moving and removing bridges."""

import logging
import os
from pathlib import Path

from homeassistant.components import usb
from homeassistant.config_entries import ConfigEntryState
from homeassistant.helpers import device_registry as dr, entity_registry as er
from homeassistant.helpers.service_info.usb import UsbServiceInfo
from homeassistant.loader import async_get_usb
import pytest
from pytest_homeassistant_custom_component.common import (
    MockConfigEntry,
    MockModule,
    mock_integration,
)

from custom_components.ws28xx.driver.link import native, repl
from tests.cable import NativeReceiver
from tests.harness import (
    DOMAIN,
    add_bridge,
    add_strip,
    answer,
    submit_bridge,
    submit_options,
    until,
)
from tests.stock_receivers import AdalightReceiver, WledReceiver


async def reconfigure(hass, entry, **form):
    context = {"source": "reconfigure", "entry_id": entry.entry_id}
    flow = await hass.config_entries.flow.async_init(DOMAIN, context=context)
    result = await hass.config_entries.flow.async_configure(flow["flow_id"], form)
    await hass.async_block_till_done()
    return result


async def discover(hass, device):
    info = UsbServiceInfo(str(device), "2E8A", "000A", "C0FFEE01", "WS28xx", "WS28xx Bridge")
    result = await hass.config_entries.flow.async_init(DOMAIN, context={"source": "usb"}, data=info)
    await hass.async_block_till_done()
    return result


async def test_a_bridge_leads_straight_on_to_its_first_strip(plug_in, hass, caplog):
    cable = plug_in()
    result = await submit_bridge(hass, f" {cable.path} \n")
    entry = result["result"]
    assert (entry.title, entry.unique_id) == ("Virtual bridge", "c0ffee01")
    assert (entry.data["device"], entry.data["protocol"]) == (cable.path, "native")
    form = {"name": "Kitchen", "chip": "ws2811", "leds": 1024, "pin": "2"}
    saved = await answer(hass, {"flow_id": result["next_flow"][1]}, form)
    assert hass.states.get("light.kitchen").state == "off"
    expected = {"fps": "32.1", "amps": "57.9", "watts": "289", "pixels": "1024"}
    assert expected.items() <= saved["description_placeholders"].items()
    bridge, strip = dr.async_entries_for_config_entry(dr.async_get(hass), entry.entry_id)
    assert (bridge.sw_version, strip.name, strip.via_device_id) == ("1.1.0", "Kitchen", bridge.id)
    warnings = [record for record in caplog.records if record.levelno >= logging.WARNING]
    ours = [one for one in warnings if DOMAIN in one.name + one.message and one.name != "asyncio"]
    assert all("has not been tested by Home Assistant" in one.message for one in ours)


async def test_mistakes_are_named_and_the_form_can_be_tried_again(
    plug_in, hass, monkeypatch, tmp_path
):
    monkeypatch.setattr(native, "HANDSHAKE_SECONDS", 0.3)
    monkeypatch.setattr(repl, "PROMPT_SECONDS", 0.1)
    good, mute = plug_in(), plug_in()
    mute.is_mute = True
    flow = await hass.config_entries.flow.async_init(DOMAIN, context={"source": "user"})
    for form, errors in [
        ({"device": str(tmp_path / "nothing")}, {"base": "port_missing"}),
        ({"device": mute.path}, {"base": "no_answer"}),
        ({"device": " "}, {"base": "bad_device"}),
        ({"device": "/dev/\0"}, {"base": "bad_device"}),
        ({"device": "x" * 2000}, {"base": "bad_device"}),
        ({"device": "x" * 300}, {"base": "cannot_open"}),
        ({"device": good.path, "baudrate": 9600}, {"baudrate": "bad_number"}),
        ({"device": good.path, "baudrate": "921600.0"}, None),
    ]:
        result = await hass.config_entries.flow.async_configure(flow["flow_id"], form)
        assert result.get("errors") == errors, form
    assert result["data"]["baudrate"] == 921600


async def test_a_bridge_is_set_up_once(plug_in, hass):
    cable = plug_in()
    entry = await add_bridge(hass, cable.path)
    for same in (cable.path, os.path.realpath(cable.path)):
        assert (await submit_bridge(hass, same))["reason"] == "already_configured"
    await hass.config_entries.async_unload(entry.entry_id)
    assert (await submit_bridge(hass, plug_in().path))["reason"] == "already_configured"
    assert entry.data["device"] == cable.path


@pytest.mark.parametrize(
    "data", [lambda path: {"device": {"path": path}}, lambda path: {"port": path}]
)
async def test_l13_a_port_that_another_integration_uses_is_never_opened(plug_in, hass, data):
    stick = plug_in()
    mock_integration(hass, MockModule("zigbee", dependencies=["usb"]))
    MockConfigEntry(
        domain="zigbee", title="Zigbee", data=data(os.path.realpath(stick.path))
    ).add_to_hass(hass)
    result = await submit_bridge(hass, stick.path)
    assert result["errors"] == {"base": "port_in_use"}
    assert result["description_placeholders"]["user"] == "Zigbee"
    assert stick.bytes_carried == 0


@pytest.mark.parametrize(
    ("vid", "pid", "description", "is_ours"),
    [
        ("2E8A", "000A", "WS28xx Bridge", True),
        ("2E8A", "0009", "WS28xx Bridge", True),
        ("2E8A", "000A", "Pico", False),
        ("2E8A", "0009", "Pico", False),
        ("2E8A", "0005", "Board in FS mode", False),
        ("10C4", "EA60", "Sonoff Zigbee 3.0 USB Dongle Plus", False),
        ("1A86", "7523", "USB Serial", False),
    ],
)
async def test_l13_only_our_own_firmware_is_discovered(hass, vid, pid, description, is_ours):
    device = usb.USBDevice(
        device="tty",
        vid=vid,
        pid=pid,
        serial_number="1",
        manufacturer=None,
        description=description,
    )
    matchers = [matcher for matcher in await async_get_usb(hass) if matcher["domain"] == DOMAIN]
    assert any(usb.usb_device_matches_matcher(device, matcher) for matcher in matchers) == is_ours


async def test_a_discovered_bridge_is_opened_only_once_the_user_agrees(plug_in, hass):
    cable = plug_in()
    flow = await discover(hass, cable.path)
    assert (flow["step_id"], cable.bytes_carried) == ("usb_confirm", 0)
    cable.unplug()
    result = await hass.config_entries.flow.async_configure(flow["flow_id"], {})
    assert result["errors"] == {"base": "port_missing"}
    cable.plug()
    result = await hass.config_entries.flow.async_configure(flow["flow_id"], {})
    assert result["result"].unique_id == "c0ffee01"
    assert result["next_flow"]
    assert (await discover(hass, cable.path))["reason"] == "already_configured"


async def test_discovery_finds_a_lost_bridge_on_its_new_port(plug_in, rig):
    await rig.strip(leds=1)
    await rig.on()
    rig.cable.unplug()
    await rig.state_becomes("unavailable")
    moved = plug_in()
    assert (await discover(rig.hass, moved.path))["reason"] == "already_configured"
    await until(lambda: moved.receiver.pins.get(2) == b"\xff" * 3)


async def test_reconfiguring_on_the_same_port_and_on_another(plug_in, rig):
    await rig.strip(leds=1)
    await rig.on(rgb_color=[255, 0, 0])
    result = await reconfigure(rig.hass, rig.entry, device=rig.cable.path)
    assert result["reason"] == "reconfigure_successful"
    assert await rig.on(rgb_color=[0, 0, 255]) == [(0, 0, 255)]
    moved = plug_in()
    assert (await reconfigure(rig.hass, rig.entry, device="/missing"))["errors"]
    await reconfigure(rig.hass, rig.entry, device=moved.path)
    await until(lambda: moved.receiver.pins.get(2) == b"\0\0\xff")
    assert rig.cable.open_count == 0


async def test_a_replacement_board_takes_over_the_entities_once_confirmed(plug_in, rig):
    await rig.strip(leds=1)
    await rig.on()
    entities = set(er.async_get(rig.hass).entities)
    spare = plug_in(NativeReceiver("0ddba11f"))
    result = await reconfigure(rig.hass, rig.entry, device=spare.path)
    assert (result["step_id"], spare.receiver.frames) == ("replace", [])
    await rig.hass.config_entries.flow.async_configure(result["flow_id"], {})
    await until(lambda: spare.receiver.pins.get(2) == b"\xff" * 3)
    await rig.hass.async_block_till_done()
    assert (rig.entry.unique_id, set(er.async_get(rig.hass).entities)) == ("0ddba11f", entities)


async def test_one_bridge_cannot_be_moved_onto_another(plug_in, rig):
    other = plug_in(NativeReceiver("0ddba11f"))
    assert (await add_bridge(rig.hass, other.path)).title == "Virtual bridge 2"
    result = await reconfigure(rig.hass, rig.entry, device=other.path)
    assert result["errors"] == {"base": "port_in_use"}


async def test_a_board_reflashed_from_wled_keeps_its_strips_and_asks_for_pins(plug_in, hass):
    entry = await add_bridge(hass, plug_in(WledReceiver(mac="c0ffee01")).path, protocol="wled")
    await add_strip(hass, entry)
    await reconfigure(hass, entry, device=plug_in().path, protocol="native")
    assert hass.states.get("light.kitchen").state == "unavailable"
    assert [error.key for error in entry.runtime_data.engine.broken.values()] == ["bad_pin"]


@pytest.mark.parametrize(
    ("protocol", "receiver", "pin"),
    [("native", NativeReceiver, 2), ("adalight", AdalightReceiver, 0)],
)
async def test_removing_a_bridge_darkens_it_and_leaves_nothing(
    plug_in, hass, protocol, receiver, pin
):
    cable = plug_in(receiver())
    entry = await add_bridge(hass, cable.path, protocol=protocol)
    await add_strip(hass, entry, leds=1)
    await hass.services.async_call("light", "turn_on", {"entity_id": "light.kitchen"}, True)
    await until(lambda: cable.receiver.pins.get(pin) == b"\xff" * 3)
    await hass.config_entries.async_remove(entry.entry_id)
    await until(lambda: cable.receiver.pins[pin] == bytes(3))
    assert (entry.state, cable.open_count) == (ConfigEntryState.NOT_LOADED, 0)
    assert not list(Path(hass.config.path(".storage")).glob("ws28xx*"))


async def test_options_reach_the_bridge(rig):
    await rig.strip(leds=1)
    assert (await submit_options(rig.hass, rig.entry, blank_after=1))["errors"] == {
        "blank_after": "bad_number"
    }
    await submit_options(rig.hass, rig.entry, blank_after="3", max_fps=25.0)
    assert rig.entry.options == {"blank_after": 3, "max_fps": 25}
    await rig.on()
    await rig.hass.config_entries.async_unload(rig.entry.entry_id)
    assert rig.receiver.pins[2] == b"\xff" * 3
    await rig.until_pin(2, bytes(3))


async def test_discovery_leaves_alone_a_port_that_is_set_up_as_another_bridge(plug_in, hass):
    cable = plug_in(NativeReceiver("0ddba11f"))
    await add_bridge(hass, cable.path)
    assert (await discover(hass, cable.path))["reason"] == "already_configured"
