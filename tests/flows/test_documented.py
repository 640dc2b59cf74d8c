"""Runs the examples on the pages about shapes and white strips."""

import re

import yaml

from scripts.lib.real_home_assistant import ROOT
from tests.harness import add_strip

RED = (0, 255, 0)


def examples(page):
    text = (ROOT / "docs" / page).read_text("utf-8")
    return re.findall(r"```\w+\n(.*?)```", text, re.S)


async def test_the_panels_left_edge_and_the_arch(rig):
    edge, arch = examples("shapes.md")
    await rig.strip("Panel", chip="ws2812b", leds=256, width=32, vertical=True)
    call = yaml.safe_load(edge)
    shown = await rig.do(call["action"], **call["target"], **call["data"])
    assert shown == [RED] * 8 + [(0, 0, 0)] * 248
    await rig.strip("Arch", pin=3, leds=5, map=arch)
    await rig.do("ws28xx.set_pixels", "light.arch", area=[0, 1, 3, 1], color="white")
    assert list(map(any, await rig.shown(3))) == [True, False, False, False, True]


async def test_the_cob_strip(rig):
    (settings,) = examples("chips.md")
    result = await add_strip(rig.hass, rig.entry, **yaml.safe_load(settings))
    assert result["description_placeholders"]["watts"] == "51"
    assert await rig.on() == [(255, 255, 255)] * 33 + [(255, 0, 0)]
