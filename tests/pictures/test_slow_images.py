"""A camera that is slow to answer undoes no later command."""

import asyncio

from PIL import Image
import pytest

from custom_components.ws28xx.images import sources
from tests.harness import call
from tests.pictures.panels import BLUE, DARK, RED, encoded
from tests.test_disabled import disable


@pytest.mark.parametrize(
    ("meanwhile", "shown"), [("dimmed", RED), ("off", DARK), ("disabled", DARK), ("newer", BLUE)]
)
async def test_a_later_command_wins(rig, monkeypatch, meanwhile, shown):
    asked, may_answer = asyncio.Event(), asyncio.Event()

    async def camera(_call, entity_id):
        if entity_id == "camera.red":
            asked.set()
            await may_answer.wait()
        return encoded(Image.new("RGB", (1, 1), entity_id.removeprefix("camera.")))

    monkeypatch.setitem(sources.SOURCES, "source", camera)
    await rig.strip(leds=1)
    slow = asyncio.create_task(call(rig.hass, "ws28xx.show_image", source="camera.red", path=""))
    await asked.wait()
    if meanwhile == "disabled":
        disable(rig, "light.kitchen")
    elif meanwhile == "newer":
        await rig.do("ws28xx.show_image", source="camera.blue")
    else:
        await (rig.off() if meanwhile == "off" else rig.on(brightness=255))
    may_answer.set()
    await slow
    assert await rig.after(1) == [shown]
