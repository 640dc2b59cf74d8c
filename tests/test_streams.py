"""Streams as a user meets them: set up in the dialogs, sent over loopback, seen at the bridge."""

import asyncio
from datetime import timedelta
import json
from pathlib import Path
import random
import re

from homeassistant.config_entries import ConfigEntryDisabler
from homeassistant.data_entry_flow import FlowResultType
from homeassistant.helpers import entity_registry as er, issue_registry as ir, restore_state
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
from ledfx_senders import DDPSender
import pytest
from pytest_homeassistant_custom_component.common import async_fire_time_changed
from pytest_homeassistant_custom_component.components.diagnostics import (
    get_diagnostics_for_config_entry,
)
import yaml

from scripts.lib import demo_stream
from scripts.lib.real_home_assistant import ROOT
from tests.cable import NativeReceiver
from tests.harness import (
    add_bridge,
    add_strip,
    call,
    key_of,
    submit_segment,
    submit_strip,
    until,
)
from tests.senders import HOME, art_dmx, ddp, e131, free_udp_port, is_free, send, udp_socket

SWITCH, SENSOR = "switch.kitchen_stream", "binary_sensor.kitchen_receiving"
BLUE, DARK = bytes((0, 0, 255)) * 2, bytes(6)
SHOW, OTHER_SHOW = bytes((1, 2, 3, 250, 128, 0)), bytes((9, 8, 7, 6, 5, 4))
KITCHEN = {"name": "Kitchen", "chip": "ws2811", "leds": 2, "pin": 2, "color_order": "RGB"}


@pytest.fixture
def port(socket_enabled):
    return free_udp_port()


@pytest.fixture
def stream(port):
    return {"stream": "ddp", "stream_sender": HOME, "stream_port": port}


@pytest.fixture
async def kitchen(rig, stream):
    """Two blue pixels that listen for DDP."""
    await rig.strip(**KITCHEN, **stream)
    await rig.on(rgb_color=[0, 0, 255], brightness=255)
    return rig


async def pass_time(rig, seconds):
    """Move both the lights' clock and the timers on, then let any fade end."""
    rig.clock.now += seconds
    async_fire_time_changed(rig.hass, dt_util.utcnow() + timedelta(seconds=seconds))
    await rig.hass.async_block_till_done()
    await rig.after(1)
    return rig.receiver.pins[2]


async def deliver(rig, port, datagram, host=HOME):
    """Send a packet, and return what is shown once it has been dealt with."""
    receiver = rig.entry.runtime_data.streams.of_light[key_of(rig.entry, "Kitchen")].receiver
    before = receiver.packets + receiver.dropped.total()
    send(port, datagram, host=host)
    await until(lambda: receiver.packets + receiver.dropped.total() > before)
    await rig.shown()
    return rig.receiver.pins[2]


async def edit(rig, **fields):
    result = await submit_strip(rig.hass, rig.entry, "Kitchen", **KITCHEN | fields)
    assert result["reason"] == "reconfigure_successful", result


@pytest.mark.parametrize(
    ("protocol", "datagram"),
    [
        ("ddp", ddp(SHOW)),
        ("e131", e131(1, SHOW)),
        ("artnet", art_dmx(0, SHOW)),
        ("wled", b"\x02\x02" + SHOW),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
async def test_a_stream_shows_and_the_light_comes_back(kitchen, stream, port, protocol, datagram):
    await edit(kitchen, **stream | {"stream": protocol})
    before = kitchen.state()
    assert (kitchen.state(SWITCH).state, kitchen.state(SENSOR).state) == ("on", "off")
    send(port, datagram)
    await kitchen.until_pin(2, SHOW)
    assert kitchen.state(SENSOR).state == "on"
    assert await pass_time(kitchen, 2.5) == BLUE
    assert kitchen.state(SENSOR).state == "off"
    assert kitchen.state().last_updated == before.last_updated


async def test_the_way_back_is_a_fade(kitchen, port):
    await deliver(kitchen, port, ddp(bytes((255, 0, 0)) * 2))
    kitchen.clock.now += 2.5
    async_fire_time_changed(kitchen.hass, dt_util.utcnow() + timedelta(seconds=2.5))
    await kitchen.state_becomes("off", SENSOR)
    (red, _, blue), _ = await kitchen.after(0.25)
    assert 0 < red < 255
    assert 0 < blue < 255


async def test_a_stream_writes_nothing_to_disk(kitchen, port):
    store = Path(kitchen.hass.config.path(".storage", f"ws28xx.{kitchen.entry.entry_id}"))
    await pass_time(kitchen, 10)
    await until(store.exists)
    store.unlink()
    for frame in (SHOW, OTHER_SHOW):
        assert await deliver(kitchen, port, ddp(frame)) == frame
    for _ in range(2):
        assert await pass_time(kitchen, 10) == BLUE
    assert not store.exists()


async def test_off_wins_and_the_stream_is_still_noticed(kitchen, port):
    await deliver(kitchen, port, ddp(SHOW))
    await kitchen.off()
    assert await deliver(kitchen, port, ddp(OTHER_SHOW)) == DARK
    assert kitchen.state(SENSOR).state == "on"
    await kitchen.on()
    assert kitchen.receiver.pins[2] == OTHER_SHOW


async def test_a_color_that_is_chosen_meanwhile_shows_afterwards(kitchen, port):
    await deliver(kitchen, port, ddp(SHOW))
    await kitchen.on(rgb_color=[0, 255, 0])
    assert kitchen.receiver.pins[2] == SHOW
    assert await pass_time(kitchen, 3) == bytes((0, 255, 0)) * 2


async def test_brightness_applies_and_alerts_show_over_it(kitchen, port):
    await deliver(kitchen, port, ddp(bytes((255, 0, 0, 0, 100, 0))))
    # (128 / 255) ** 2.2 is 0.2195.
    dimmed = await kitchen.on(brightness=128)
    assert [*dimmed[0], *dimmed[1]] == pytest.approx([55.98, 0, 0, 0, 21.95, 0], abs=0.99)
    alert = {"color": [0, 0, 255], "brightness": 255, "duration": 1}
    assert await kitchen.do("ws28xx.alert", **alert) == [(0, 0, 255)] * 2
    assert await kitchen.after(1.5) == dimmed


async def test_the_current_limit_applies(kitchen, stream, port):
    await edit(kitchen, **stream, max_current=62, channel_current=20)
    # White would draw 120 mA, and the chips 2 mA more.
    assert set(await deliver(kitchen, port, ddp(b"\xff" * 6))) <= {126, 127, 128}


async def test_gamma_is_a_choice(kitchen, stream, port):
    await edit(kitchen, **stream, stream_gamma=True)
    shown = await deliver(kitchen, port, ddp(bytes((255, 128, 0)) * 2))
    assert list(shown) == pytest.approx([255, 55.98, 0] * 2, abs=0.99)


@pytest.mark.parametrize(
    ("chip", "order", "datagram", "shown"),
    [
        ("ws2814b", "WRGB", ddp(b"abcdefgh", kind=0x1B), b"dabchefg"),
        ("ws2814b", "RGBW", ddp(b"abcdef"), b"abc\0def\0"),
        ("ws2811", "GRB", ddp(bytes((1, 2, 3, 0, 0, 0, 0, 9)), kind=0x1B), b"\2\1\3\t\t\t"),
    ],
    ids=["rgbw", "rgb_on_rgbw", "rgbw_on_rgb"],
)
async def test_white_channels(kitchen, stream, port, chip, order, datagram, shown):
    await edit(kitchen, **stream, chip=chip, color_order=order)
    assert await deliver(kitchen, port, datagram) == shown


async def test_a_white_strip_takes_each_pixels_brightest_channel(rig, stream, port):
    await rig.strip(**KITCHEN | {"leds": 3}, **stream, led_type="white")
    await rig.on(brightness=255)
    frame = bytes((9, 9, 9, 0, 200, 10, 255, 0, 0))
    assert await deliver(rig, port, ddp(frame)) == bytes((9, 200, 255))


async def test_a_matrix_takes_its_cells_in_reading_order(kitchen, stream, port):
    await edit(kitchen, **stream, leds=4, width=2, serpentine=True)
    assert await deliver(kitchen, port, ddp(b"aaabbbcccddd")) == b"aaabbbdddccc"


async def test_a_segment_and_two_bridges_share_a_port(rig, plug_in, stream, port):
    hass, frame = rig.hass, random.Random(0).randbytes(3 * 1002)
    await rig.strip(**KITCHEN | {"leds": 3})
    await rig.segment("Shelf", pixels="2-1", **stream, stream_start=1000)
    cable = plug_in(NativeReceiver("c0ffee02"))
    other = await add_bridge(hass, cable.path)
    await add_strip(hass, other, "Porch", leds=1000, color_order="RGB", **stream)
    await call(hass, "light.turn_on", ["light.shelf", "light.porch"], brightness=255)
    sender = DDPSender(len(frame), destination=HOME, port=port)
    sender.send(frame)
    await until(lambda: cable.receiver.pins.get(2) == frame[:3000])
    await rig.until_pin(2, bytes(3) + frame[3003:] + frame[3000:3003])
    assert await hass.config_entries.async_unload(other.entry_id)
    sender.send(b"\7" * len(frame))
    sender.close()
    await rig.until_pin(2, bytes(3) + b"\7" * 6)
    assert await hass.config_entries.async_unload(rig.entry.entry_id)
    assert is_free(port)


async def test_the_switch_hides_the_stream_and_lasts_while_the_bridge_is_away(kitchen, port):
    await deliver(kitchen, port, ddp(SHOW))
    await kitchen.do("switch.turn_off", SWITCH)
    await kitchen.after(1)
    assert await deliver(kitchen, port, ddp(OTHER_SHOW)) == BLUE
    kitchen.cable.unplug()
    await kitchen.state_becomes("unavailable")
    await kitchen.hass.config_entries.async_reload(kitchen.entry.entry_id)
    kitchen.cable.plug()
    await kitchen.state_becomes("on")
    assert await deliver(kitchen, port, ddp(SHOW)) == BLUE
    assert (kitchen.state(SWITCH).state, kitchen.state(SENSOR).state) == ("off", "on")
    await kitchen.do("switch.turn_on", SWITCH)
    assert await pass_time(kitchen, 0) == SHOW


async def test_the_switch_lasts_across_a_restart(kitchen, port):
    hass, entry_id = kitchen.hass, kitchen.entry.entry_id
    await kitchen.do("switch.turn_off", SWITCH)
    await (states := restore_state.async_get(hass)).async_dump_states()
    assert await hass.config_entries.async_unload(entry_id)
    states.last_states.clear()
    await states.async_load()
    assert await hass.config_entries.async_setup(entry_id)
    assert await deliver(kitchen, port, ddp(SHOW)) == BLUE


async def test_the_switch_lasts_while_the_bridge_is_disabled(kitchen, port):
    entries = kitchen.hass.config_entries
    await kitchen.do("switch.turn_off", SWITCH)
    await entries.async_set_disabled_by(kitchen.entry.entry_id, ConfigEntryDisabler.USER)
    assert is_free(port)
    await entries.async_set_disabled_by(kitchen.entry.entry_id, None)
    await kitchen.state_becomes("on")
    assert await deliver(kitchen, port, ddp(SHOW)) == BLUE


async def test_a_segment_that_has_lost_its_strip_closes_its_port(rig, stream, port):
    await rig.strip()
    await rig.segment("Shelf", **stream)
    await rig.on("light.shelf")
    send(port, ddp(SHOW))
    await rig.state_becomes("on", "binary_sensor.shelf_receiving")
    rig.hass.config_entries.async_remove_subentry(rig.entry, key_of(rig.entry, "Kitchen"))
    await rig.state_becomes("unavailable", "binary_sensor.shelf_receiving")
    assert is_free(port)


async def test_a_disabled_switch_blocks_nothing(kitchen, port):
    await kitchen.do("switch.turn_off", SWITCH)
    er.async_get(kitchen.hass).async_update_entity(
        SWITCH, disabled_by=er.RegistryEntryDisabler.USER
    )
    await kitchen.hass.async_block_till_done()
    assert await deliver(kitchen, port, ddp(SHOW)) == SHOW
    await kitchen.hass.config_entries.async_reload(kitchen.entry.entry_id)
    assert await deliver(kitchen, port, ddp(OTHER_SHOW)) == OTHER_SHOW


@pytest.mark.parametrize("entity_id", ["light.kitchen", SWITCH])
async def test_off_and_on_ends_an_abandoned_stream(kitchen, stream, port, entity_id):
    await edit(kitchen, **stream | {"stream": "wled"})
    await deliver(kitchen, port, b"\x02\xff" + SHOW)
    assert await pass_time(kitchen, 1000) == SHOW
    for action in ("turn_off", "turn_on"):
        await kitchen.do(f"{entity_id.split('.')[0]}.{action}", entity_id)
    assert await pass_time(kitchen, 0) == BLUE


async def test_the_port_and_the_entities_exist_only_while_there_is_a_stream(rig, stream, port):
    def exist():
        registered = er.async_get(rig.hass).entities
        found = [
            bool(look(one)) for one in (SWITCH, SENSOR) for look in (rig.state, registered.get)
        ]
        return {*found, not is_free(port)}

    await rig.strip(**KITCHEN, **stream | {"stream": "off"})
    await rig.on(rgb_color=[0, 0, 255], brightness=255)
    for _ in range(2):
        assert exist() == {False}
        await edit(rig, **stream)
        assert exist() == {True}
        assert await deliver(rig, port, ddp(SHOW)) == SHOW
        await edit(rig, **stream | {"stream": "off"})
        assert await pass_time(rig, 0) == BLUE
    await edit(rig, **stream)
    rig.hass.config_entries.async_remove_subentry(rig.entry, key_of(rig.entry, "Kitchen"))
    await rig.hass.async_block_till_done()
    assert exist() == {False}


async def test_edits_leave_a_stream_running_or_resize_it(kitchen, stream, port):
    await deliver(kitchen, port, ddp(SHOW))
    await kitchen.strip("Porch", pin=3)
    await edit(kitchen, **stream, reverse=True)
    assert await pass_time(kitchen, 0) == SHOW[3:] + SHOW[:3]
    await edit(kitchen, **stream, leds=3, reverse=False)
    assert len(await kitchen.after(0.25)) == 3
    await kitchen.after(1)
    assert await deliver(kitchen, port, ddp(b"abcdefghi")) == b"abcdefghi"


async def test_a_port_in_use_raises_a_notice_and_harms_no_light(rig, stream, port):
    issues = ir.async_get(rig.hass).issues
    with udp_socket(port=port):
        await rig.strip(**KITCHEN, **stream)
        (issue,) = issues.values()
        assert issue.translation_key == "no_stream"
        assert f"port {port}" in issue.translation_placeholders["reason"]
        assert await rig.on(rgb_color=[0, 0, 255], brightness=255) == [(0, 0, 255)] * 2
        assert rig.state(SENSOR).state == "unavailable"
    await pass_time(rig, 31)
    assert (issues, rig.state(SENSOR).state) == ({}, "off")
    assert await deliver(rig, port, ddp(SHOW)) == SHOW


async def test_both_forms_name_a_mistake_and_keep_what_was_typed(rig):
    await rig.strip()
    typed = {"stream": "e131", "stream_sender": "my-pc", "stream_start": 5}
    for form in (
        await submit_strip(rig.hass, rig.entry, "Kitchen", **KITCHEN, **typed),
        await submit_segment(rig.hass, rig.entry, "Shelf", ["Kitchen"], **typed),
    ):
        assert (form["type"], form["errors"]["base"]) == (FlowResultType.FORM, "bad_sender")
        section = form["data_schema"].schema["stream"]
        assert not section.options["collapsed"]
        kept = {
            key: key.description["suggested_value"]
            for key in section.schema.schema
            if key.description
        }
        assert typed.items() <= kept.items()


async def test_diagnostics_tell_why_nothing_lights(kitchen, stream, port, hass_client):
    async def report():
        whole = await get_diagnostics_for_config_entry(kitchen.hass, hass_client, kitchen.entry)
        assert "127.0." not in json.dumps(whole)
        return whole["lights"][0]["stream"]

    async def status_after(datagram, host=HOME):
        await deliver(kitchen, port, datagram, host)
        return (await report())["status"]

    assert await status_after(ddp(SHOW, 300)) == "other_pixels"
    assert {"own_pixels": [0, 1], "last_other_pixel": 100}.items() <= (await report()).items()
    await edit(kitchen, **stream | {"stream": "e131"})
    assert (await report())["status"] == "no_packets"
    assert await status_after(e131(1, SHOW), "127.0.0.2") == "other_sender"
    assert await status_after(ddp(SHOW)) == "rubbish"
    assert await status_after(e131(1, SHOW, previewData=True)) == "no_pixels"
    assert await status_after(e131(5, SHOW)) == "other_universe"
    assert {"own_universes": [1, 1], "last_other_universe": 5}.items() <= (await report()).items()
    assert kitchen.receiver.pins[2] == BLUE
    assert await status_after(e131(1, SHOW)) == "showing"
    await kitchen.do("switch.turn_off", SWITCH)
    assert (await report())["status"] == "switch_off"
    await kitchen.off()
    assert (await report())["status"] == "light_off"
    await pass_time(kitchen, 3)
    assert (await report())["status"] == "stopped"
    with udp_socket() as taken:
        await edit(kitchen, **stream | {"stream_port": taken.getsockname()[1]})
    assert "another program" in (await report())["problem"]


async def test_diagnostics_shorten_a_map(rig, hass_client):
    await rig.strip(leds=100, map=(text := json.dumps([[x, x % 7] for x in range(100)])))
    report = await get_diagnostics_for_config_entry(rig.hass, hass_client, rig.entry)
    assert report["lights"][0]["settings"]["map"] == f"{text[:200]}… ({len(text)} characters)"


async def test_the_example_in_the_docs(kitchen, port):
    (example,) = re.findall(r"```yaml\n(.*?)```", (ROOT / "docs/streams.md").read_text(), re.S)
    assert await async_setup_component(kitchen.hass, "automation", yaml.safe_load(example))
    await kitchen.hass.async_block_till_done()
    await kitchen.off()
    send(port, ddp(SHOW))
    await kitchen.until_pin(2, SHOW)
    assert await pass_time(kitchen, 3) == DARK
    assert kitchen.state().state == "off"
    await kitchen.do("automation.turn_off", "all")


async def test_the_sender_of_the_demo(rig, socket_enabled):
    await rig.strip(**KITCHEN, **(section := demo_stream.stream_section()))
    await rig.on(brightness=255)
    sending = asyncio.create_task(demo_stream.send_meter(section, 2))
    await rig.until_pin(2, bytes((0, 255, 0, 0, 0, 0)))
    sending.cancel()
    await asyncio.wait([sending])


async def test_a_sender_can_count_along_the_wire_of_a_map(kitchen, stream, port):
    ledmap = json.dumps({"width": 3, "height": 2, "map": [2, -1, -1, -1, 0, 3]})
    await edit(kitchen, **stream, leds=4, map=ledmap, stream_by_wire=True)
    assert await deliver(kitchen, port, ddp(b"aaabbbcccddd")) == b"aaa\0\0\0cccddd"
