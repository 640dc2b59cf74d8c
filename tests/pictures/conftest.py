from homeassistant.setup import async_setup_component
import pytest

from tests.pictures.panels import add_panel


@pytest.fixture
async def panel(rig):
    """A rig with a 32 × 8 matrix, and scenes."""
    assert await async_setup_component(rig.hass, "scene", {})
    await add_panel(rig)
    return rig
