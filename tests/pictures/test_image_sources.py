"""show_image: where an image may come from."""

import os
from pathlib import Path

from aiohttp import FormData
from homeassistant.components import media_source
from homeassistant.core import Context
from homeassistant.exceptions import Unauthorized
from homeassistant.setup import async_setup_component
import pytest

from tests.pictures.panels import BLUE, DARK, GREEN, RED, refusal
from tests.pictures.sources import add_sources, plain

SHOW = "ws28xx.show_image"


def picked(name):
    return {"media_content_id": f"media-source://{name}", "media_content_type": "image/png"}


@pytest.fixture
async def folders(panel):
    """An allowed folder, a media folder and a private one, each with a red image."""
    config = panel.hass.config
    for name in ("www", "media", "private"):
        Path(config.path(name)).mkdir()
        Path(config.path(name, "red.png")).write_bytes(plain(RED))
    config.allowlist_external_dirs = {config.path("www")}
    config.media_dirs = {"local": config.path("media")}
    assert await async_setup_component(panel.hass, "media_source", {})
    return Path(config.config_dir)


async def test_a_path_may_be_relative_to_the_configuration(panel, folders):
    assert set(await panel.do(SHOW, path="www/red.png ", media=None)) == {RED}


async def test_paths_that_are_refused(panel, folders):
    (folders / "www/link.png").symlink_to(folders / "private/red.png")
    os.mkfifo(folders / "www/pipe")
    for path, key in {
        str(folders / "private/red.png"): "path_not_allowed",
        "private/none.png": "path_not_allowed",
        "www/../private/red.png": "path_not_allowed",
        "www/link.png": "path_not_allowed",
        "www\0/red.png": "path_not_allowed",
        "www/none.png": "no_file",
        "www/pipe": "no_file",
        "www": "no_file",
    }.items():
        assert await refusal(panel, SHOW, path=path) == key, path


async def test_local_media(panel, folders):
    assert set(await panel.do(SHOW, media=picked("media_source/local/red.png"))) == {RED}
    await panel.off()
    assert set(await panel.do(SHOW, media="media-source://media_source/local/red.png")) == {RED}
    for name, key in {
        "media_source/local/none.png": "no_file",
        "media_source/local/../private/red.png": "not_local",
        "nowhere/red.png": "not_local",
    }.items():
        assert await refusal(panel, SHOW, media=picked(name)) == key, name


async def test_an_upload_from_the_picker(panel, folders, hass_client):
    assert await async_setup_component(panel.hass, "image_upload", {})
    form = FormData()
    form.add_field("file", plain(GREEN), filename="green.png", content_type="image/png")
    upload = await (await (await hass_client()).post("/api/image/upload", data=form)).json()
    assert set(await panel.do(SHOW, media=picked(f"image_upload/{upload['id']}"))) == {GREEN}


async def test_no_url_is_fetched(panel, folders, aiohttp_raw_server, socket_enabled, monkeypatch):
    requests = []

    async def note(request):
        requests.append(request)

    async def resolve(*_):
        return media_source.PlayMedia(url, "image/png")

    url = str((await aiohttp_raw_server(note)).make_url("/red.png"))
    for fields in ({"path": url}, {"media": url}, {"media": {"media_content_id": url}}):
        assert await refusal(panel, SHOW, **fields) == "not_local"
    monkeypatch.setattr(media_source.MediaSourceItem, "async_resolve", resolve)
    assert await refusal(panel, SHOW, media=picked("media_source/local/red.png")) == "not_local"
    assert requests == []


async def test_entities(panel):
    assert await refusal(panel, SHOW, source="camera.door") == "bad_source"
    entities = await add_sources(panel.hass)
    for (entity_id, entity), color in zip(entities.items(), (RED, GREEN, BLUE), strict=True):
        assert set(await panel.do(SHOW, source=entity_id)) == {color}
        entity.data = None
        assert await refusal(panel, SHOW, source=entity_id) == "no_image"
    for entity_id in ("light.kitchen", "image.none"):
        assert await refusal(panel, SHOW, source=entity_id) == "bad_source"


@pytest.mark.parametrize(
    ("entity_id", "fields", "color"),
    [
        ("camera.door", {"source": "camera.door"}, RED),
        ("camera.door", {"media": picked("camera/camera.door")}, RED),
        ("image.radar", {"media": picked("image/image.radar")}, GREEN),
        ("media_player.speaker", {"source": "media_player.speaker"}, BLUE),
    ],
)
async def test_the_caller_must_be_allowed_to_read_the_entity(
    panel, hass_read_only_user, entity_id, fields, color
):
    async def show_with(allowed):
        hass_read_only_user.mock_policy({"entities": {"entity_ids": allowed}})
        data, context = {"entity_id": "light.kitchen", **fields}, Context(hass_read_only_user.id)
        await panel.hass.services.async_call(*SHOW.split("."), data, True, context)

    await add_sources(panel.hass)
    with pytest.raises(Unauthorized) as error:
        await show_with({"light.kitchen": True})
    assert (error.value.entity_id, set(await panel.shown())) == (entity_id, {DARK})
    await show_with({"light.kitchen": True, entity_id: {"read": True}})
    assert set(await panel.shown()) == {color}


async def test_exactly_one_source_is_needed(panel):
    for fields in [{}, {"media": None}, {"path": "www/red.png", "source": "camera.door"}]:
        assert await refusal(panel, SHOW, **fields) == "one_source"
