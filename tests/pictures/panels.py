"""Matrices to test on, and ways to look at them."""

from datetime import timedelta
from io import BytesIO
from pathlib import Path

from homeassistant.exceptions import ServiceValidationError
from homeassistant.util import dt as dt_util
import numpy as np
import pytest
from pytest_homeassistant_custom_component.common import async_fire_time_changed

from tests.harness import call

RED, GREEN, BLUE = (255, 0, 0), (0, 255, 0), (0, 0, 255)
WHITE, DARK = (255, 255, 255), (0, 0, 0)


async def add_panel(rig, width=32, height=8, chip="ws2811", **fields):
    """Add a matrix whose wire runs in reading order."""
    await rig.strip(chip=chip, leds=width * height, width=width, serpentine=False, **fields)


def lit(pixels, width=32):
    return np.array(pixels).any(axis=1).reshape(-1, width)


def cropped(dots):
    rows, columns = np.nonzero(dots)
    return dots[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1]


def drawn(dots):
    return ["".join(".#"[int(dot)] for dot in row) for row in dots]


async def refusal(rig, action, entity_id="light.kitchen", **data):
    """Return the key of an action's error, and check that nothing has changed."""
    before = await rig.shown(), rig.state(entity_id)
    with pytest.raises(ServiceValidationError) as error:
        await call(rig.hass, action, entity_id, **data)
    assert (await rig.shown(), rig.state(entity_id)) == before
    assert "{" not in str(error.value).replace(
        error.value.translation_placeholders.get("value", ""), ""
    )
    return error.value.translation_key


async def stored_files(rig):
    """Let a save that is due happen, and return each stored file's identity and size."""
    async_fire_time_changed(rig.hass, dt_util.utcnow() + timedelta(seconds=6))
    await rig.hass.async_block_till_done()
    paths = Path(rig.hass.config.path(".storage")).glob("ws28xx.*")
    files = [one for path in paths for one in (path.iterdir() if path.is_dir() else [path])]
    return {one: (one.stat().st_mtime_ns, one.stat().st_size) for one in files}


async def snapshot(rig):
    data = {"scene_id": "before", "snapshot_entities": ["light.kitchen"]}
    await rig.hass.services.async_call("scene", "create", data, True)


def encoded(image, kind="PNG", **options):
    image.save(file := BytesIO(), kind, **options)
    return file.getvalue()
