"""The served files and the diagnostics."""

import json
import re
import shutil

from homeassistant.components.frontend import DATA_EXTRA_MODULE_URL
from homeassistant.config_entries import ConfigEntryState
from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component
import pytest
from pytest_homeassistant_custom_component.common import MockConfigEntry
from pytest_homeassistant_custom_component.components.diagnostics import (
    get_diagnostics_for_config_entry,
)

from custom_components.ws28xx import web
from tests.harness import DOMAIN


async def test_the_card_registers_itself(hass, hass_client_no_auth):
    assert await async_setup_component(hass, DOMAIN, {})
    assert await async_setup_component(hass, "frontend", {})
    await hass.async_block_till_done()
    (url,) = hass.data[DATA_EXTRA_MODULE_URL].urls
    client = await hass_client_no_auth()
    for address in (url, "/ws28xx/card/ws28xx-card.js"):
        script = await (await client.get(address)).text()
        assert "customElements.define" in script
        part = re.search(r'from "\./(.*?)"', script)[1]
        assert (await client.get(address.replace("ws28xx-card.js", part))).status == 200


async def test_a_change_to_any_part_of_the_card_moves_all_to_a_new_address(
    hass, tmp_path, monkeypatch
):
    monkeypatch.setattr(web, "_CARD", shutil.copytree(web._CARD, tmp_path / "card"))
    assert await async_setup_component(hass, "frontend", {})
    for _ in range(2):
        await web.async_setup_card(hass)
        await hass.async_block_till_done()
        (tmp_path / "card/slider.js").write_text("// Another release")
    assert len({url.rpartition("/")[0] for url in hass.data[DATA_EXTRA_MODULE_URL].urls}) == 2


async def test_the_firmware_links_work_before_any_bridge_is_set_up(hass, hass_client_no_auth):
    form = await hass.config_entries.flow.async_init(DOMAIN, context={"source": "user"})
    client = await hass_client_no_auth()
    for board, start in [("rp2040", b"UF2\n"), ("rp2350", b"UF2\n"), ("esp32", b"#")]:
        response = await client.get(form["description_placeholders"][board].split('"')[1])
        assert (await response.read()).startswith(start)
        assert response.content_disposition.type == "attachment"
    assert (await client.get("/ws28xx/firmware/other.uf2")).status == 404


async def test_diagnostics_describe_the_link_without_its_id(rig, hass_client):
    await rig.strip(chip="ws2814b")
    await rig.on(effect="candle")
    report = await get_diagnostics_for_config_entry(rig.hass, hass_client, rig.entry)
    assert "c0ffee01" not in json.dumps(report)
    assert report["link"]["real_timings"][0]["period_ns"] == 1256
    assert report["lights"][0]["state"]["effect"] == "candle"


@pytest.mark.parametrize(
    "device",
    [
        "nowhere://user:SECRET@name:1/?key=SECRET",
        "nowhere://name/?key=a@SECRET",
        "nowhere://user:SECRET?@name",
        "/missing/by-id/usb-WS28xx_Bridge_SECRET-if00",
    ],
)
async def test_secrets_stay_out_of_diagnostics_and_logs(hass, hass_client, caplog, device):
    entry = MockConfigEntry(domain=DOMAIN, data={"device": device}, unique_id="SECRET")
    entry.add_to_hass(hass)
    await hass.config_entries.async_setup(entry.entry_id)
    assert entry.state is ConfigEntryState.LOADED
    report = await get_diagnostics_for_config_entry(hass, hass_client, entry)
    assert "is unavailable" in caplog.text
    ours = [record.getMessage() for record in caplog.records if "ws28xx" in record.name]
    assert "SECRET" not in json.dumps([report, ours])


async def test_link_sensors_are_disabled_until_wanted(rig):
    await rig.strip()
    registry = er.async_get(rig.hass)
    sensors = ["sensor.virtual_bridge_frame_rate", "sensor.virtual_bridge_link_errors"]
    for sensor in sensors:
        assert registry.async_get(sensor).disabled
        registry.async_update_entity(sensor, disabled_by=None)
    await rig.hass.config_entries.async_reload(rig.entry.entry_id)
    assert [float(rig.state(sensor).state) for sensor in sensors] == [0, 0]
