"""From the update entity, through the real firmware, to light from the new one."""

import asyncio
import contextlib

from homeassistant.components.update import UpdateEntityFeature
from homeassistant.const import EVENT_STATE_CHANGED
from homeassistant.core import callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import device_registry as dr
import pytest

from custom_components.ws28xx import update
from custom_components.ws28xx.driver.link import update as link_update
from tests.cable import NativeReceiver
from tests.harness import add_bridge, add_strip, call, until

from .conformance.host import Host
from .conformance.targets.micropython import MicroPython
from .esp32.simulator import Build
from .esp32.tools import SHIPPED
from .receivers import TargetReceiver
from .releases import TODAY, esp32_file, rp2040_contents
from .rp2040.emulator import RELEASED_IMAGE, Pico, contents_with
from .rp2040.flash import SECTOR

OLDER = (1, 0, 9)
RED = b"\xff\0\0" * 2
PATIENCE = 120


@pytest.fixture
def esp32():
    with contextlib.closing(MicroPython()) as target:
        (target.board.flash / "main.py").write_bytes(esp32_file(OLDER))
        target.reboot()
        yield target.board


def entity(hass):
    [state] = hass.states.async_all("update")
    return state


def versions(hass):
    state = entity(hass)
    return state.state, state.attributes["installed_version"], state.attributes["latest_version"]


async def esp32_shows(board, frame):
    await until(lambda: [sent["data"] for sent in board.sent(4)[-1:]] == [frame], PATIENCE)


def install(hass):
    return call(hass, "update.install", entity(hass).entity_id)


async def red_kitchen(hass, path):
    entry = await add_bridge(hass, path)
    await add_strip(hass, entry, pin=4, leds=2)
    await until(lambda: hass.states.get("light.kitchen").state == "off", PATIENCE)
    await call(hass, "light.turn_on", rgb_color=[255, 0, 0], brightness=255)
    assert versions(hass) == ("on", "1.0.9", "1.1.0")
    return entry


async def test_an_rp2040_is_updated_and_lights_its_strip_again(hass, plug_in, monkeypatch):
    # The emulator's time runs slow.
    monkeypatch.setattr(link_update, "STORE_SECONDS", PATIENCE)
    monkeypatch.setattr(link_update, "RESTART_SECONDS", PATIENCE)
    pico = Pico(rp2040_contents(OLDER))
    cable = plug_in(receiver := TargetReceiver(pico, most_ms=10))
    entry = await red_kitchen(hass, cable.path)
    await until(lambda: 4 in receiver.pins, PATIENCE)
    progress = []
    note = callback(
        lambda _event: progress.append(entity(hass).attributes.get("update_percentage"))
    )
    hass.bus.async_listen(EVENT_STATE_CHANGED, note)
    installing = asyncio.create_task(install(hass))
    await until(lambda: pico.watchdog_fired, PATIENCE)
    cable.unplug()
    await asyncio.to_thread(pico.follow_restart)
    restarted = pico.now()
    cable.plug()
    await installing
    await until(lambda: versions(hass) == ("off", "1.1.0", "1.1.0"), PATIENCE)
    await until(lambda: receiver.pins[4].started > restarted, PATIENCE)
    assert receiver.pins[4].decode(450) == RED
    shown = [percentage for percentage in progress if percentage is not None]
    assert shown == sorted(shown)
    assert (shown[0], shown[-1], entity(hass).attributes["in_progress"]) == (0, 90, False)
    devices = dr.async_entries_for_config_entry(dr.async_get(hass), entry.entry_id)
    assert "1.1.0" in [device.sw_version for device in devices]
    # The choice is the last thing written, once that frame has left.
    await until(lambda: pico.flash.writes[-1].address == SECTOR, PATIENCE)
    await until(lambda: not pico.flash.writes[-1].is_erase, PATIENCE)
    assert await hass.config_entries.async_unload(entry.entry_id)
    cable.unplug()
    assert Host(Pico(pico.flash.contents)).hello.firmware == TODAY


async def test_an_esp32_is_updated_and_its_light_is_never_unavailable(hass, esp32, caplog):
    await red_kitchen(hass, esp32.path)
    await install(hass)
    await until(lambda: versions(hass) == ("off", "1.1.0", "1.1.0"))
    assert (esp32.flash / "main.py").read_bytes() == SHIPPED.read_bytes()
    restarted = esp32.events.index(esp32.of_kind("boot")[-1], 1)
    await until(lambda: RED in [event.get("data") for event in esp32.events[restarted:]])
    assert "is unavailable" not in caplog.text


@pytest.mark.parametrize(
    ("file", "message"),
    [
        (lambda: SHIPPED.read_bytes()[:9000], "damaged, or for another chip"),
        (lambda: esp32_file(OLDER), "did not start, and the bridge runs 1.0.9"),
        (lambda: None, "No such file"),
    ],
    ids=["damaged", "old", "missing"],
)
async def test_a_failure_is_named_and_the_light_carries_on(
    hass, esp32, monkeypatch, tmp_path, file, message
):
    monkeypatch.setattr(update, "FIRMWARE_FOLDER", tmp_path)
    if contents := file():
        (tmp_path / SHIPPED.name).write_bytes(contents)
    await red_kitchen(hass, esp32.path)
    await esp32_shows(esp32, RED)
    with pytest.raises(HomeAssistantError, match=message):
        await install(hass)
    assert versions(hass) == ("on", "1.0.9", "1.1.0")
    assert not entity(hass).attributes["in_progress"]
    await call(hass, "light.turn_off")
    await esp32_shows(esp32, bytes(6))


@pytest.mark.parametrize(
    ("board", "words"),
    [("rp2040", "BOOTSEL"), ("rp2350", "BOOTSEL"), ("esp32", "mpremote cp")],
)
async def test_a_bridge_that_cannot_install_gets_the_steps(hass, plug_in, board, words):
    with contextlib.ExitStack() as stack:
        if board == "esp32":
            target = stack.enter_context(contextlib.closing(MicroPython(Build(released=True))))
            path = target.board.path
        elif board == "rp2040":
            path = plug_in(TargetReceiver(Pico(contents_with(RELEASED_IMAGE)))).path
        else:
            path = plug_in(NativeReceiver(name="RP2350")).path
        entry = await add_bridge(hass, path)
        await until(lambda: entity(hass).state != "unavailable", PATIENCE)
        assert versions(hass)[:2] == (("off", "1.1.0") if board == "rp2350" else ("on", "1.0.0"))
        assert entity(hass).attributes["supported_features"] == UpdateEntityFeature.RELEASE_NOTES
        notes = await hass.data["update"].get_entity(entity(hass).entity_id).async_release_notes()
        assert words in notes
        assert f"/ws28xx/firmware/ws28xx-{board}." in notes
        assert await hass.config_entries.async_unload(entry.entry_id)
