"""A switched supply: through a Home Assistant switch, or a relay on the bridge."""

import asyncio
from datetime import timedelta
import re

from homeassistant.components.switch import SwitchEntity
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
import pytest
from pytest_homeassistant_custom_component.common import (
    async_fire_time_changed,
    setup_test_component_platform,
)
import yaml

from custom_components.ws28xx import supply_switch
from scripts.lib.real_home_assistant import ROOT
from tests.cable import NativeReceiver
from tests.harness import (
    add_bridge,
    add_strip,
    call,
    open_dialog,
    submit_options,
    submit_strip,
    until,
)
from tests.senders import HOME, ddp, free_udp_port, send
from tests.stock_receivers import STOCK_RECEIVERS
from tests.test_disabled import set_disabled
from tests.test_faults import our_log

PLUG, POWER = "switch.plug_left", "sensor.kitchen_estimated_power"
WHITE, DARK = b"\xff" * 3, bytes(3)
# Far longer than any test, so that only `skip` ends them.
ON_DELAY, OFF_DELAY = 60, 600
DELAYS = {"power_on_delay": ON_DELAY, "power_off_delay": OFF_DELAY}


class Plug(SwitchEntity):
    _attr_should_poll = _attr_is_on = False

    def __init__(self, name):
        self._attr_name = self._attr_unique_id = name
        self.calls, self.fault = [], None

    def report(self, **attributes):
        for name, value in attributes.items():
            setattr(self, f"_attr_{name}", value)
        self.async_write_ha_state()

    async def _turn(self, on):
        self.calls.append(on)
        if self.fault == "raises":
            raise HomeAssistantError("no route")
        if self.fault == "hangs":
            await asyncio.Event().wait()
        if self.fault != "ignores":
            self.report(is_on=on)

    async def async_turn_on(self):
        await self._turn(True)

    async def async_turn_off(self):
        await self._turn(False)


@pytest.fixture
async def plugs(hass):
    """Two plugs, and the example in the docs."""
    plugs = [Plug("Plug left"), Plug("Plug right")]
    setup_test_component_platform(hass, "switch", plugs)
    page = (ROOT / "docs/power.md").read_text()
    config = yaml.safe_load(re.search(r"```yaml\n(.*?)```", page, re.S)[1])
    config["switch"].append({"platform": "test"})
    assert await async_setup_component(hass, "switch", config)
    await hass.async_block_till_done()
    return plugs


@pytest.fixture
async def plug(plugs, rig):
    """The plug of a bridge with one dark pixel."""
    await rig.strip(leds=1, gamma=1)
    await submit_options(rig.hass, rig.entry, supply={"power_switch": PLUG} | DELAYS)
    await until(lambda: not rig.receiver.bridge.supply_on)
    rig.receiver.frames.clear()
    return plugs[0]


async def settle():
    # Not async_block_till_done, which would wait for a switch that hangs.
    for _ in range(50):
        await asyncio.sleep(0)


async def skip(hass, seconds):
    """Run out the timers that end within a time."""
    await settle()
    async_fire_time_changed(hass, dt_util.utcnow() + timedelta(seconds=seconds))
    await settle()


async def light_up(rig, **data):
    await call(rig.hass, "light.turn_on", **data)
    await skip(rig.hass, ON_DELAY)


async def test_a_fade_waits_for_the_supply_which_outlasts_the_dark(plug, rig):
    assert rig.state(POWER).state == "0.0"
    await call(rig.hass, "light.turn_on", transition=10)
    await until(lambda: plug.is_on)
    rig.clock.now += 30
    await skip(rig.hass, 30)
    assert (rig.receiver.frames, rig.receiver.bridge.supply_on) == ([], False)
    await skip(rig.hass, ON_DELAY)
    await until(lambda: rig.receiver.frames)
    assert rig.receiver.frames[0] == {2: DARK}
    assert 0 < (await rig.after(5))[0][0] < 255
    assert await rig.after(5) == [(255, 255, 255)]
    await until(lambda: float(rig.state(POWER).state) > 0.1)

    await rig.off(transition=10)
    await skip(rig.hass, OFF_DELAY)
    assert await rig.after(10) == [(0, 0, 0)]
    await skip(rig.hass, OFF_DELAY / 2)
    assert plug.calls == [True]
    await skip(rig.hass, OFF_DELAY)
    assert plug.calls == [True, False]
    assert rig.state(POWER).state == "0.0"
    await until(lambda: not rig.receiver.bridge.supply_on)


async def test_a_light_that_comes_back_in_time_needs_no_click_and_no_wait(plug, rig):
    await light_up(rig)
    await rig.off()
    assert await rig.on() == [(255, 255, 255)]
    await skip(rig.hass, OFF_DELAY)
    assert plug.calls == [True]


async def test_an_alert_is_seen_whole(plug, rig):
    await call(rig.hass, "ws28xx.alert", color="blue", style="solid", duration=5)
    await until(lambda: plug.is_on)
    rig.clock.now += ON_DELAY
    await skip(rig.hass, ON_DELAY)
    assert await rig.after(4) == [(0, 0, 255)]
    assert await rig.after(2) == [(0, 0, 0)]
    await skip(rig.hass, OFF_DELAY)
    assert plug.calls == [True, False]


async def test_a_stream_over_a_black_picture_gets_the_supply(plug, rig, socket_enabled):
    stream = {"stream": "ddp", "stream_sender": HOME, "stream_port": (port := free_udp_port())}
    await add_strip(rig.hass, rig.entry, "Hall", leds=1, pin=3, **stream)
    await call(rig.hass, "ws28xx.set_pixels", "light.hall", colors=[[0, 0, 0]])
    await skip(rig.hass, OFF_DELAY)
    assert plug.calls == []
    await submit_options(rig.hass, rig.entry, supply={"power_switch": PLUG, "power_on_delay": 0})

    def is_shown():
        send(port, ddp(WHITE))
        rig.clock.now += 0.01
        return rig.receiver.pins.get(3) == WHITE

    await until(is_shown)
    assert plug.calls == [True]


async def test_a_guided_test_gets_the_supply(plug, rig):
    form = await submit_strip(
        rig.hass, rig.entry, name="Hall", chip="ws2811", leds=1, pin=3, color_test=True
    )
    await skip(rig.hass, ON_DELAY)
    await until(lambda: any(rig.receiver.pins.get(3, b"")))
    rig.hass.config_entries.subentries.async_abort(form["flow_id"])
    await skip(rig.hass, OFF_DELAY)
    assert plug.calls == [True, False]


@pytest.mark.parametrize("protocol", STOCK_RECEIVERS)
async def test_stock_firmware_can_have_a_switch_and_no_pin(plugs, plug_in, hass, protocol):
    cable = plug_in(STOCK_RECEIVERS[protocol]())
    await add_strip(hass, entry := await add_bridge(hass, cable.path, protocol=protocol), leds=1)
    form = await hass.config_entries.options.async_init(entry.entry_id)
    section = form["data_schema"].schema["supply"]
    assert section.options["collapsed"]
    assert set(section.schema.schema) == {"power_switch", *DELAYS}
    await submit_options(hass, entry, supply={"power_switch": PLUG, "power_on_delay": 0})
    await call(hass, "light.turn_on")
    await until(lambda: cable.receiver.pins.get(0) == WHITE)
    assert plugs[0].calls == [True]


@pytest.mark.parametrize("is_late", [False, True], ids=["switch there", "switch comes later"])
async def test_a_restart_neither_clicks_nor_blinks(plug, rig, is_late):
    await light_up(rig)
    await rig.until_pin(2, WHITE)
    await rig.hass.config_entries.async_unload(rig.entry.entry_id)
    rig.receiver.frames.clear()
    plug.report(available=not is_late)
    await rig.hass.config_entries.async_setup(rig.entry.entry_id)
    await until(lambda: rig.receiver.frames)
    plug.report(available=True)
    await settle()
    assert await rig.on(rgb_color=[255, 0, 0]) == [(255, 0, 0)]
    await skip(rig.hass, OFF_DELAY)
    assert plug.calls == [True]
    assert {2: DARK} not in rig.receiver.frames


async def test_a_shared_switch_is_on_while_any_bridge_needs_it(plug, rig, plug_in):
    hass = rig.hass
    await add_strip(
        hass, other := await add_bridge(hass, plug_in(NativeReceiver("02")).path), "Hall"
    )
    await submit_options(hass, other, supply={"power_switch": PLUG} | DELAYS)
    await light_up(rig, entity_id=["light.kitchen", "light.hall"])
    await rig.off()
    await skip(hass, OFF_DELAY)
    # As in a restart, in which the dark bridge happens to come first.
    await hass.config_entries.async_unload(other.entry_id)
    await skip(hass, OFF_DELAY)
    await hass.config_entries.async_setup(other.entry_id)
    await skip(hass, OFF_DELAY)
    assert plug.calls == [True]
    await call(hass, "light.turn_off", "light.hall")
    await skip(hass, OFF_DELAY)
    assert plug.calls == [True, False]


@pytest.mark.parametrize("fault", ["unavailable", "raises", "ignores", "hangs"])
async def test_a_failing_switch_is_logged_once_and_tried_again(plug, rig, caplog, fault):
    caplog.clear()
    plug.fault = fault
    plug.report(available=fault != "unavailable")
    await call(rig.hass, "light.turn_on")
    await call(rig.hass, "ws28xx.alert", color="blue", style="solid", keep=True)
    for _ in range(6):
        await skip(rig.hass, supply_switch.RETRY_SECONDS)
    assert (rig.receiver.frames, len(plug.calls) >= 3) == ([], fault != "unavailable")
    plug.fault = None
    plug.report(available=True)
    for _ in range(3):
        await skip(rig.hass, ON_DELAY)
    await rig.until_pin(2, WHITE)
    failed, back = [line for line in our_log(caplog) if "supply" in line]
    assert f"Cannot work the supply switch {PLUG}: " in failed
    assert back == f"The supply switch {PLUG} is back"


async def test_a_switch_that_drops_out_leaves_the_lights_working(plug, rig):
    await light_up(rig)
    plug.report(available=False)
    await settle()
    assert await rig.on(rgb_color=[255, 0, 0]) == [(255, 0, 0)]
    # It had lost the mains, and starts off.
    plug.report(available=True, is_on=False)
    await until(lambda: plug.is_on)
    assert rig.state().state == "on"


async def test_someone_who_turns_the_switch_off_is_not_overruled(plug, rig):
    await light_up(rig)
    plug.report(is_on=False)
    await skip(rig.hass, OFF_DELAY)
    assert (rig.state().state, plug.calls) == ("off", [True])
    plug.report(is_on=True)
    await skip(rig.hass, OFF_DELAY / 2)
    assert plug.is_on
    await skip(rig.hass, OFF_DELAY)
    assert plug.calls == [True, False]


async def test_a_light_that_is_turned_on_while_the_switch_goes_off_stays_on(plug, rig):
    await light_up(rig)
    await rig.off()
    plug.fault = "ignores"
    await skip(rig.hass, OFF_DELAY)
    await call(rig.hass, "light.turn_on")
    plug.fault = None
    plug.report(is_on=False)
    await until(lambda: plug.is_on)
    assert (rig.state().state, plug.calls) == ("on", [True, False, True])


async def test_a_fade_out_on_an_absent_bridge_still_ends_with_the_supply_off(plug, rig):
    await light_up(rig)
    await rig.off(transition=5)
    rig.cable.unplug()
    await rig.state_becomes("unavailable")
    rig.clock.now += 5
    for _ in range(2):
        await skip(rig.hass, OFF_DELAY)
    assert plug.calls == [True, False]


async def test_a_renamed_switch_is_followed_and_a_cleared_one_let_go(plug, rig):
    er.async_get(rig.hass).async_update_entity(PLUG, new_entity_id="switch.strips")
    await settle()
    await light_up(rig)
    assert (rig.entry.options["power_switch"], plug.calls) == ("switch.strips", [True])
    await rig.off()
    await submit_options(rig.hass, rig.entry, max_fps=30)
    assert rig.entry.options["power_switch"] == "switch.strips"
    await submit_options(rig.hass, rig.entry, supply={})
    await skip(rig.hass, OFF_DELAY)
    assert (rig.entry.options, plug.calls) == ({}, [True])
    assert await rig.on() == [(255, 255, 255)]


async def test_the_example_with_two_supplies(plugs, rig):
    await rig.strip(leds=1)
    supply = {"power_switch": "switch.strip_supplies", "power_on_delay": 0, "power_off_delay": 0}
    await submit_options(rig.hass, rig.entry, supply=supply)
    await call(rig.hass, "light.turn_on")
    await rig.until_pin(2, WHITE)
    await call(rig.hass, "light.turn_off")
    await until(lambda: [plug.calls for plug in plugs] == [[True, False]] * 2)


@pytest.mark.parametrize("active_low", [False, True])
async def test_a_relay_on_the_bridge(rig, active_low):
    closed, released = (5, int(not active_low)), (5, int(active_low))
    board, levels = rig.receiver.board, []
    await rig.strip(leds=1)
    supply = {"power_pin": "5", "power_active_low": active_low, "power_on_delay": 0.05}
    await submit_options(rig.hass, rig.entry, supply=DELAYS | supply)
    await until(lambda: board.relay == released)
    assert rig.state(POWER).state == "0.0"
    await call(rig.hass, "light.turn_on")
    await rig.until_pin(2, WHITE)
    assert board.relay == closed

    set_relay, board.set_relay = board.set_relay, lambda new: levels.append(new) or set_relay(new)
    await rig.hass.config_entries.async_reload(rig.entry.entry_id)
    await rig.off()
    assert set(levels) <= {closed}
    await skip(rig.hass, OFF_DELAY)
    await until(lambda: board.relay == released)


@pytest.mark.parametrize(
    ("supply", "error"),
    [
        ({"power_switch": PLUG, "power_pin": "5"}, "two_supplies"),
        ({"power_switch": "switch.nothing"}, "no_supply_switch"),
        ({"power_switch": "switch.kitchen_stream"}, "no_supply_switch"),
        ({"power_pin": "2"}, "no_relay_pin"),
        ({"power_pin": "63"}, "no_relay_pin"),
        ({"power_pin": "D5"}, "bad_pin"),
        ({"power_on_delay": -1}, "bad_number"),
    ],
)
async def test_a_mistake_opens_the_section_and_keeps_the_rest(plugs, rig, supply, error):
    await rig.strip(leds=1)
    registry = er.async_get(rig.hass)
    registry.async_get_or_create("switch", "ws28xx", "x", suggested_object_id="kitchen_stream")
    form = await submit_options(rig.hass, rig.entry, max_fps=25, supply=supply)
    assert form["errors"] == {"base": error, "supply": error}
    assert not form["data_schema"].schema["supply"].options["collapsed"]
    assert next(iter(form["data_schema"].schema)).description == {"suggested_value": 25}


async def test_a_strip_cannot_take_the_relays_pin(rig):
    await submit_options(rig.hass, rig.entry, supply={"power_pin": "2"})
    form = await open_dialog(rig.hass, rig.entry, "strip")
    offered = [pin["value"] for pin in form["data_schema"].schema["pin"].config["options"]]
    assert offered[:3] == ["0", "1", "3"]
    result = await submit_strip(rig.hass, rig.entry, name="Hall", chip="ws2811", leds=1, pin=2)
    assert result["errors"] == {"pin": "pin_has_relay"}


async def test_turning_off_a_dark_light_does_not_click(plug, rig):
    await call(rig.hass, "light.turn_off", transition=2)
    await settle()
    assert plug.calls == []


async def test_a_light_that_was_turned_off_while_it_waited_never_shows(plug, rig):
    plug.report(available=False)
    await call(rig.hass, "light.turn_on")
    await call(rig.hass, "light.turn_off", transition=2)
    plug.report(available=True)
    await settle()
    assert plug.calls == []
    plug.report(is_on=True)
    await skip(rig.hass, ON_DELAY)
    assert await rig.shown() == [(0, 0, 0)]


async def test_a_switch_that_is_turned_off_in_a_guided_test_stays_off(plug, rig):
    hall = {"name": "Hall", "chip": "ws2811", "leds": 1, "pin": 3}
    await submit_strip(rig.hass, rig.entry, **hall, color_test=True)
    await skip(rig.hass, ON_DELAY)
    plug.report(is_on=False)
    await settle()
    assert plug.calls == [True]


async def test_a_disabled_bridge_releases_its_relay(rig):
    await rig.strip(leds=1)
    await submit_options(rig.hass, rig.entry, supply={"power_pin": "5", "power_on_delay": 0})
    await call(rig.hass, "light.turn_on")
    await rig.until_pin(2, WHITE)
    await set_disabled(rig)
    assert (rig.receiver.pins[2], rig.receiver.board.relay) == (DARK, (5, 0))
