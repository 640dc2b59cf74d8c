"""What is disabled holds no pixels."""

from homeassistant.config_entries import ConfigEntryDisabler
from homeassistant.helpers import device_registry as dr, entity_registry as er
import pytest

from tests.harness import add_bridge
from tests.test_storage import restart, state_file

RED, BLUE, DARK = (255, 0, 0), (0, 0, 255), (0, 0, 0)


def disable(rig, entity_id):
    er.async_get(rig.hass).async_update_entity(entity_id, disabled_by=er.RegistryEntryDisabler.USER)


def disable_device(rig, entity_id):
    device_id = er.async_get(rig.hass).async_get(entity_id).device_id
    dr.async_get(rig.hass).async_update_device(device_id, disabled_by=dr.DeviceEntryDisabler.USER)


@pytest.mark.parametrize("how", [disable, disable_device])
@pytest.mark.parametrize(
    ("entity_id", "left"), [("light.shelf", [RED, RED]), ("light.kitchen", [DARK, BLUE])]
)
@pytest.mark.parametrize("while_running", [True, False])
async def test_h5_a_disabled_light_is_off(rig, how, entity_id, left, while_running):
    await rig.strip(leds=2, on_start="on")
    await rig.segment("Shelf", pixels="1")
    await rig.on(rgb_color=RED)
    await rig.on("light.shelf", rgb_color=BLUE)
    if while_running:
        await rig.do("ws28xx.alert", entity_id, color="lime", keep=True)
        how(rig, entity_id)
        await rig.hass.async_block_till_done()
        assert await rig.shown() == left
    await restart(rig, lambda: how(rig, entity_id))
    assert await rig.shown() == left


async def test_a_disabled_transition_style_is_a_fade(rig):
    await rig.strip(leds=2)
    await rig.do("select.select_option", "select.kitchen_transition_style", option="wipe")
    disable(rig, "select.kitchen_transition_style")
    await rig.hass.async_block_till_done()
    assert await rig.on(rgb_color=RED) == [RED, RED]


async def set_disabled(rig, cause=ConfigEntryDisabler.USER):
    await rig.hass.config_entries.async_set_disabled_by(rig.entry.entry_id, cause)
    await rig.hass.async_block_till_done()


async def test_a_disabled_bridge_goes_dark_and_comes_back_as_it_was(rig):
    await rig.strip(leds=1)
    await rig.on(rgb_color=RED)
    await set_disabled(rig)
    assert rig.receiver.pins[2] == bytes(DARK)
    await set_disabled(rig, None)
    assert await rig.shown() == [RED]


async def lit_and_disabled(rig):
    await rig.strip(leds=1)
    await rig.do("ws28xx.set_pixels", color="red", save_as="Flag")
    rig.cable.unplug()
    await set_disabled(rig)
    rig.cable.plug()


async def test_h15_deleting_a_disabled_bridge_leaves_nothing(rig):
    await lit_and_disabled(rig)
    path = state_file(rig)
    for suffix in ("unread-20260101T000000", "corrupt.2026-01-01T00:00:00"):
        path.with_name(f"{path.name}.{suffix}").write_text("{}")
    await rig.hass.config_entries.async_remove(rig.entry.entry_id)
    assert rig.receiver.pins[2] == bytes(DARK)
    assert list(path.parent.glob("ws28xx*")) == []


async def test_h15_a_port_that_has_gone_to_another_bridge_is_left_alone(rig, plug_in):
    await lit_and_disabled(rig)
    other = await add_bridge(rig.hass, plug_in(type(rig.receiver)("c0ffee02")).path)
    entries = rig.hass.config_entries
    await entries.async_unload(other.entry_id)
    entries.async_update_entry(other, data={**other.data, "device": rig.cable.path})
    carried = rig.cable.bytes_carried
    await entries.async_remove(rig.entry.entry_id)
    assert rig.cable.bytes_carried == carried
