from itertools import filterfalse
from pathlib import Path

import pytest
from pytest_homeassistant_custom_component import common

import custom_components
from custom_components.ws28xx import hub, monitor
from tests.cable import Cable, NativeReceiver
from tests.harness import Clock, Rig, add_bridge, submit_options


@pytest.fixture
def hass_config_dir(tmp_path):
    (folder := tmp_path / "config").mkdir()
    (folder / "custom_components").symlink_to(Path(next(iter(custom_components.__path__))))
    return str(folder)


@pytest.fixture
def hass_storage():
    """Replaces the plugin's mock, so that state goes through real files."""
    return {}


@pytest.fixture
async def hass(hass, enable_custom_integrations):
    return hass


@pytest.fixture
def plug_in(tmp_path):
    """Returns a function that puts a receiver on a new port."""
    cables = []

    def plug(receiver=None):
        cables.append(Cable(tmp_path / f"tty{len(cables)}", receiver or NativeReceiver()).plug())
        return cables[-1]

    yield plug
    for cable in cables:
        cable.unplug()


@pytest.fixture
def clock(monkeypatch):
    monkeypatch.setattr(hub, "monotonic", clock := Clock())
    return clock


@pytest.fixture
async def rig(plug_in, hass, clock, monkeypatch):
    monkeypatch.setattr(monitor, "SETTLE_SECONDS", 0.01)
    cable = plug_in()
    entry = await add_bridge(hass, cable.path)
    await submit_options(hass, entry, max_fps=240)
    return Rig(hass, entry, cable, clock)


@pytest.fixture(autouse=True)
def only_home_assistants_timers_fire_early(monkeypatch):
    """When a test skips time, the link would take its own timer for a bridge that is silent."""
    scheduled = common.get_scheduled_timer_handles

    def spared(timer):
        return ".link." in (getattr(timer._callback, "__module__", None) or "")

    monkeypatch.setattr(
        common, "get_scheduled_timer_handles", lambda loop: filterfalse(spared, scheduled(loop))
    )
