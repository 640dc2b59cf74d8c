"""Entities that have an image, on Home Assistant's own platforms."""

from homeassistant.components.camera import Camera
from homeassistant.components.image import ImageEntity
from homeassistant.components.media_player import MediaPlayerEntity
from homeassistant.setup import async_setup_component
from PIL import Image

from tests.pictures.panels import BLUE, GREEN, RED, encoded


def plain(color):
    return encoded(Image.new("RGB", (40, 10), color))


class Door(Camera):
    entity_id, data = "camera.door", plain(RED)

    async def async_camera_image(self, width=None, height=None):
        return self.data


class Radar(ImageEntity):
    entity_id, data = "image.radar", plain(GREEN)

    async def async_image(self):
        return self.data


class Speaker(MediaPlayerEntity):
    entity_id, data = "media_player.speaker", plain(BLUE)
    _attr_state = "idle"

    async def async_get_media_image(self):
        return self.data, "image/png"


async def add_sources(hass):
    """Add one of each, and return them by their ids."""
    entities = {entity.entity_id: entity for entity in (Door(), Radar(hass), Speaker())}
    for entity_id, entity in entities.items():
        domain = entity_id.split(".")[0]
        assert await async_setup_component(hass, domain, {})
        await hass.data[domain].async_add_entities([entity])
    return entities
