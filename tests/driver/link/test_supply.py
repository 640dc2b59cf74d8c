"""The link's part in a switched supply, over a real pseudo-terminal."""

import contextlib
from dataclasses import replace
import time

import pytest

from custom_components.ws28xx.driver.layout import Supply
from tests.cable import NativeReceiver
from tests.firmware.hosts import link_to
from tests.harness import until

RELAY, DELAY = 7, 0.3
LIT = b"\x55" * 1500


class Watched(NativeReceiver):
    """Notes when the relay moves, and when frames go out."""

    def __init__(self):
        super().__init__()
        self.clicks, self.times = [], []
        self.board.set_relay = lambda relay: self.clicks.append((relay, time.monotonic()))

    def emit(self, frame):
        self.times.append(time.monotonic())
        super().emit(frame)


@pytest.fixture
def cable(plug_in):
    return plug_in(Watched())


@contextlib.asynccontextmanager
async def running(cable, supply, blank_after=0):
    link, source = link_to(cable.path)
    source.layout = replace(source.layout, supply=supply, blank_after=blank_after)
    source.frame = LIT
    async with link.running():
        await until(lambda: link.connected)
        yield link, source


@pytest.mark.parametrize("pin", [RELAY, None])
async def test_frames_wait_for_the_supply_and_its_delay(cable, pin):
    receiver = cable.receiver
    async with running(cable, off := Supply(pin, True, False, DELAY)) as (link, source):
        carried = cable.bytes_carried
        await until(lambda: cable.bytes_carried > carried)
        assert not receiver.frames
        switched = time.monotonic()
        source.layout = replace(source.layout, supply=replace(off, on=True))
        link.wake()
        await until(lambda: receiver.frames)
        assert receiver.times[0] - switched >= DELAY
        assert receiver.frames[0] == {4: LIT}
        assert (link.connected, link.session.counters.errors) == (True, 0)
    assert [relay for relay, _ in receiver.clicks] == ([(RELAY, 1), (RELAY, 0)] if pin else [])


async def test_a_host_that_starts_again_neither_clicks_nor_waits(cable):
    receiver = cable.receiver
    async with running(cable, Supply(RELAY)):
        await until(lambda: receiver.frames)
    async with running(cable, Supply(RELAY, on_delay=3600)):
        assert receiver.bridge.frames == 2
    assert len(receiver.clicks) == 1
    assert {frame[4] for frame in receiver.frames} == {LIT}


@pytest.mark.parametrize("cause", ["reboot", "silence"])
async def test_a_relay_that_the_bridge_let_go_is_closed_again_with_its_delay(cable, cause):
    receiver = cable.receiver
    async with running(cable, Supply(RELAY, on_delay=DELAY), blank_after=60):
        await until(lambda: receiver.frames)
        with cable.lock:
            cable.reboot() if cause == "reboot" else receiver.bridge.tick(60_000)
            receiver.times.clear()
            receiver.clicks.clear()
        await until(lambda: receiver.times and receiver.pins[4] == LIT)
    [(relay, closed)] = receiver.clicks
    assert relay == (RELAY, 1)
    assert receiver.times[0] - closed >= DELAY


async def test_a_relay_on_a_strips_pin_is_named(cable):
    link, source = link_to(cable.path)
    source.layout = replace(source.layout, supply=Supply(4))
    async with link.running():
        await until(lambda: link.error)
    assert "GPIO 4: the pin is not offered, or has a strip" in str(link.error)
