"""Today's host with the firmware of release 1.0.0, and that release's host with today's."""

import contextlib
from dataclasses import replace
from pathlib import Path
import random
import sys

import pytest

from custom_components.ws28xx.driver.layout import Supply
from tests.harness import until

from .conformance.targets.micropython import MicroPython
from .esp32.simulator import Build
from .hosts import PIN, TODAY, link_to
from .receivers import TargetReceiver
from .rp2040.emulator import IMAGE, RELEASED_IMAGE, Pico, contents_with

RELEASED = "ws28xx"


@pytest.fixture(autouse=True)
def released_driver(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[1] / "released/1.0.0-driver.zip")
    yield
    for name in [name for name in sys.modules if name.split(".")[0] == RELEASED]:
        del sys.modules[name]


@pytest.fixture(params=["rp2040", "esp32"])
def bridge(request, plug_in):
    """Return a function that starts a bridge, and gives its port and its last frame."""
    with contextlib.ExitStack() as stack:

        def start(*, released):
            if request.param == "esp32":
                board = stack.enter_context(
                    contextlib.closing(MicroPython(Build(released=released)))
                ).board
                return board.path, lambda: [sent["data"] for sent in board.sent(PIN)[-1:]]
            receiver = TargetReceiver(Pico(contents_with(RELEASED_IMAGE if released else IMAGE)))
            return plug_in(receiver).path, lambda: [b.decode(450) for b in receiver.pins.values()]

        yield start


@pytest.mark.parametrize(("host", "firmware"), [(TODAY, "1.0.0"), (RELEASED, "1.1.0")])
async def test_frames_reach_the_pin(bridge, monkeypatch, host, firmware):
    # As if no frame fitted the link, so that today's host would use Deltas if it could.
    monkeypatch.setattr(f"{TODAY}.link.native.usb_room", lambda _interval: 0)
    path, last_frame = bridge(released=firmware == "1.0.0")
    link, source = link_to(path, host)
    async with link.running():
        for frame in (bytes(range(250)) * 6, random.Random(0).randbytes(1500)):
            source.frame = frame
            link.wake()
            await until(lambda: last_frame() == [source.frame] and link.connected, 90)
    assert link.info.firmware == firmware


async def test_the_released_firmware_is_not_asked_to_switch_a_relay(bridge):
    link, source = link_to(bridge(released=True)[0], TODAY)
    source.layout = replace(source.layout, supply=Supply(pin=5))
    async with link.running():
        await until(lambda: link.error and link.error.key == "cannot_switch", 90)
    assert "GPIO 5: its firmware is too old" in str(link.error)
    assert not link.info.can_switch
