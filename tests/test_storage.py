"""What survives a restart, through the real files."""

import asyncio
from datetime import timedelta
from functools import partial
import json
from pathlib import Path
import random
import shutil

from homeassistant.helpers import issue_registry as ir, storage as core_storage
from homeassistant.util import dt as dt_util
from homeassistant.util.file import write_utf8_file_atomic
import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry, async_fire_time_changed

from custom_components.ws28xx import picture_files
from tests.harness import DOMAIN, Rig, call, key_of, until

RED, BLUE, DARK = (255, 0, 0), (0, 0, 255), (0, 0, 0)
RELEASED = Path(__file__).parent / "released"


def state_file(rig):
    return Path(rig.hass.config.path(".storage", f"ws28xx.{rig.entry.entry_id}"))


def pictures_folder(rig):
    return Path(f"{state_file(rig)}-pictures")


async def restart(rig, meanwhile=lambda: None):
    """Stop the entry, and start it as on a new run of Home Assistant."""
    await rig.hass.config_entries.async_unload(rig.entry.entry_id)
    meanwhile()
    rig.hass.data.pop(DOMAIN)
    assert await rig.hass.config_entries.async_setup(rig.entry.entry_id)


async def test_l11_a_restart_neither_blinks_nor_lights_what_was_off(rig):
    await rig.strip()
    await rig.strip("Hall", pin=3)
    await rig.strip("Porch", chip="ws2814b", pin=4)
    await rig.segment("Shelf", pixels="0-3")
    await rig.do(
        "ws28xx.start_effect", effect="chase", colors=["red", "gold"], speed=80, intensity=20
    )
    await rig.do("ws28xx.set_pixels", "light.shelf", colors=["red", "warm white"], save_as="Glow")
    await rig.on("light.hall", color_name="blue")
    await rig.off("light.hall")
    await rig.on("light.porch", color_temp_kelvin=2345, brightness=99)
    await rig.after(12.5)
    before, frames = dict(rig.receiver.pins), len(rig.receiver.frames)
    states = {
        state.entity_id: (state.state, state.attributes)
        for state in rig.hass.states.async_all(["light", "number", "select"])
    }
    await restart(rig)
    assert rig.receiver.frames[frames:]
    assert all(frame == before for frame in rig.receiver.frames[frames:])
    assert {key: (rig.state(key).state, rig.state(key).attributes) for key in states} == states
    await rig.on("light.hall")
    assert await rig.shown(3) == [BLUE] * 10


async def test_l11_state_survives_restarts_while_unplugged(rig):
    await rig.strip(leds=2)
    await rig.do("ws28xx.set_pixels", colors=["red", "blue"])
    await restart(rig, rig.cable.unplug)
    await restart(rig)
    assert rig.state().state == "unavailable"
    rig.receiver.pins = {}
    rig.cable.plug()
    await rig.until_pin(2, bytes(RED + BLUE))


async def test_state_is_saved_soon_after_a_change_for_a_power_cut(rig):
    await rig.strip()
    await rig.on(brightness=77)
    async_fire_time_changed(rig.hass, dt_util.utcnow() + timedelta(seconds=6))
    await until(
        lambda: state_file(rig).exists() and '"brightness": 77' in state_file(rig).read_text()
    )


@pytest.mark.parametrize(("on_start", "was_on", "shown"), [("off", True, DARK), ("on", False, RED)])
async def test_on_start_applies_at_a_start_and_not_at_a_reload(rig, on_start, was_on, shown):
    await rig.strip(leds=1, on_start=on_start)
    await rig.segment("Shelf")
    await rig.on(["light.kitchen", "light.shelf"], rgb_color=RED)
    before = await (rig.shown() if was_on else rig.off(["light.kitchen", "light.shelf"]))
    await rig.hass.config_entries.async_reload(rig.entry.entry_id)
    assert await rig.shown() == before
    await restart(rig)
    assert await rig.shown() == [shown]
    assert rig.state().state == on_start


def edit(change):
    def damage(path, key):
        """Damage the state in the form of version 1, which holds all its pictures itself."""

        def inline(name):
            return json.loads(Path(f"{path}-pictures", name).read_text())["data"]

        stored = json.loads(path.read_text())
        light = stored["data"]["lights"][key]
        light |= inline(light.pop("library"))
        light["patterns"] = {name: inline(file) for name, file in light["patterns"].items()}
        change(stored, light)
        return json.dumps(stored)

    return damage


def with_files(change):
    def damage(path, key):
        light = json.loads(path.read_text())["data"]["lights"][key]
        change(*(Path(f"{path}-pictures", light[part]) for part in ("painting", "library")))
        return path.read_text()

    return damage


@pytest.mark.parametrize(
    ("damage", "survivor"),
    [
        (edit(lambda _, light: light["patterns"]["Bad"].update(rows="AAAA")), "Good"),
        (edit(lambda _, light: light["patterns"]["Bad"].update(effect="from_the_future")), "Good"),
        (edit(lambda _, light: light["patterns"]["Bad"].update(kind="from_the_future")), "Good"),
        (edit(lambda _, light: light["patterns"].update(Bad="../core.config")), "Good"),
        (
            edit(lambda _, light: light.update(effect="from_the_future", color=[1, 2], speed="x")),
            "Good",
        ),
        (
            edit(lambda _, light: light.update(brightness=10**9, own_palettes=[], painting=7)),
            "Good",
        ),
        (with_files(lambda picture, _: picture.unlink()), "Good"),
        (with_files(lambda picture, _: picture.write_text("{}")), "Good"),
        (with_files(lambda _, library: library.write_text("")), None),
        (edit(lambda _, light: light.update(patterns=[])), None),
        (edit(lambda stored, _: stored.update(version=3)), None),
        (edit(lambda stored, _: stored.update(version=0)), None),
        (edit(lambda stored, _: stored.update(data=[])), None),
        (lambda *_: "[1, 2]", None),
        (lambda path, _: path.read_text()[:100], None),
    ],
)
async def test_damaged_state_stops_no_light_and_is_kept(rig, damage, survivor):
    await rig.strip(leds=1)
    await rig.do("ws28xx.set_pixels", color="blue", save_as="Good")
    await rig.do("ws28xx.set_pixels", color="red", save_as="Bad")
    path, damaged = state_file(rig), []

    def spoil():
        damaged.append(damage(path, key_of(rig.entry, "Kitchen")))
        path.write_text(damaged[0])

    await restart(rig, spoil)
    if survivor:
        assert await rig.on(effect=survivor) == [BLUE]
    assert await rig.on(rgb_color=RED) == [RED]
    await restart(rig)
    assert [copy.read_text() for copy in path.parent.glob(f"{path.name}.*")] == damaged
    assert len(ir.async_get(rig.hass).issues) == 1


async def with_release(release, plug_in, hass, clock):
    """Each file holds a release's config entry and state, and the bytes that they showed."""
    stored, cable = json.loads(await asyncio.to_thread(release.read_text)), plug_in()
    stored["entry"]["data"]["device"] = cable.path
    entry = MockConfigEntry(domain=DOMAIN, **stored["entry"])
    entry.add_to_hass(hass)
    rig = Rig(hass, entry, cable, clock)
    state_file(rig).parent.mkdir(exist_ok=True)
    state_file(rig).write_text(json.dumps(stored["state"]))
    for name, text in stored.get("pictures", {}).items():
        pictures_folder(rig).mkdir(exist_ok=True)
        (pictures_folder(rig) / name).write_text(text)
    return rig, stored


async def check_whole(rig, stored):
    await rig.shown()
    assert {str(pin): data.hex() for pin, data in rig.receiver.pins.items()} == stored["pins"]
    assert {key: rig.state(key).state for key in stored["entities"]} == stored["entities"]
    assert not ir.async_get(rig.hass).issues


@pytest.mark.parametrize("release", sorted(RELEASED.glob("*.json")), ids=lambda path: path.stem)
async def test_what_a_release_stored_opens_whole(plug_in, hass, clock, socket_enabled, release):
    rig, stored = await with_release(release, plug_in, hass, clock)
    assert await hass.config_entries.async_setup(rig.entry.entry_id)
    await check_whole(rig, stored)
    assert (rig.entry.version, rig.entry.minor_version) == (1, 2)
    await restart(rig)
    await check_whole(rig, stored)


async def test_h11_a_cut_at_any_write_of_the_upgrade_loses_nothing(
    plug_in, hass, clock, monkeypatch, tmp_path
):
    rig, stored = await with_release(RELEASED / "1.0.0.json", plug_in, hass, clock)
    storage, cuts = state_file(rig).parent, []

    def cut_after(write):
        def written(*arguments, **keywords):
            write(*arguments, **keywords)
            cuts.append(shutil.copytree(storage, tmp_path / f"cut{len(cuts)}"))

        return written

    with monkeypatch.context() as patch:
        for module in (core_storage, picture_files):
            patch.setattr(module, "write_utf8_file_atomic", cut_after(write_utf8_file_atomic))
        assert await hass.config_entries.async_setup(rig.entry.entry_id)
        await restart(rig)
    assert json.loads(state_file(rig).read_text())["version"] == 2
    assert "rows" not in state_file(rig).read_text()
    assert len(cuts) >= 5

    def go_back_to(cut):
        shutil.rmtree(storage)
        shutil.copytree(cut, storage)

    for cut in cuts:
        await restart(rig, partial(go_back_to, cut))
        await check_whole(rig, stored)
        assert "Mixed" in rig.state("light.hall").attributes["effect_list"]


async def written_by(rig, action, **data):
    """Return the bytes that an action, and the seconds after it, write to our files."""

    def files():
        found = [state_file(rig), *pictures_folder(rig).glob("*")]
        return {(path, path.stat().st_mtime_ns) for path in found if path.exists()}

    before = files()
    await rig.do(action, **data)
    await rig.after(10)
    async_fire_time_changed(rig.hass, dt_util.utcnow() + timedelta(seconds=6))
    await rig.hass.async_block_till_done(wait_background_tasks=False)
    return sum(path.stat().st_size for path, _ in files() - before)


async def test_h11_pictures_are_written_when_they_change(rig):
    await rig.strip(leds=3000)
    rng = random.Random(11)
    for number in range(100):
        colors = [list(rng.randbytes(3)) for _ in range(40)]
        await call(rig.hass, "ws28xx.set_pixels", colors=colors, save_as=f"Pattern {number}")
    assert await written_by(rig, "light.turn_on", brightness=9) > 500_000
    assert 0 < await written_by(rig, "light.turn_on", brightness=10) < 1000
    assert await written_by(rig, "ws28xx.alert") == 0
    assert 0 < await written_by(rig, "ws28xx.set_pixels", color="red", save_as="Pattern 7") < 10_000
    await restart(rig)
    assert 0 < await written_by(rig, "light.turn_on", brightness=11) < 1000
    # One for each pattern, and their index.
    assert len(list(pictures_folder(rig).iterdir())) == 101


async def test_pictures_stay_in_the_state_if_their_folder_cannot_be_made(rig):
    await rig.strip(leds=1)
    await rig.do("ws28xx.set_pixels", color="red", save_as="Flag")
    pictures_folder(rig).parent.mkdir(exist_ok=True)
    pictures_folder(rig).touch()
    await restart(rig)
    assert await rig.on(effect="Flag") == [RED]


async def test_damaged_state_that_cannot_be_copied_is_never_overwritten(rig, monkeypatch):
    def disk_full(*_):
        raise OSError

    await rig.strip(leds=1)
    monkeypatch.setattr("shutil.copyfile", disk_full)
    await restart(rig, lambda: state_file(rig).write_text("[1]"))
    assert await rig.on(rgb_color=RED) == [RED]
    await rig.hass.config_entries.async_unload(rig.entry.entry_id)
    assert state_file(rig).read_text() == "[1]"


async def test_a_finished_sunset_is_saved_as_finished(rig):
    await rig.strip()
    await rig.on(effect="sunset")
    for seconds, saved in [(0, '"sunset"'), (700, '"on": false')]:
        await rig.after(seconds)
        async_fire_time_changed(rig.hass, dt_util.utcnow() + timedelta(seconds=6))
        await until(
            lambda saved=saved: state_file(rig).exists() and saved in state_file(rig).read_text()
        )


async def test_a_damaged_index_costs_no_picture_file(rig):
    await rig.strip(leds=1)
    for name in ("red", "lime", "blue"):
        await rig.do("ws28xx.set_pixels", color=name, save_as=name)

    def holding(word):
        return [path for path in pictures_folder(rig).iterdir() if word in path.read_text()]

    await restart(rig, lambda: holding("patterns")[0].write_text(""))
    await restart(rig)
    assert len(holding("rows")) == 3
