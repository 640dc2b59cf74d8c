"""Waiting for the bridge to catch up, as a caller does before it closes the port."""

from dataclasses import replace

from tests.cable import uart_receiver
from tests.firmware.hosts import PIN, link_to
from tests.harness import until

FOR_EVER = 3600


async def test_flush_returns_when_the_newest_layout_and_frame_are_shown(plug_in):
    cable = plug_in(uart_receiver())
    link, source = link_to(cable.path)
    await link.flush(FOR_EVER)
    async with link.running():
        await until(lambda: link.connected)
        await link.flush(FOR_EVER)
        source.frame = bytes(range(250)) * 6
        link.wake()
        carried = cable.bytes_carried
        await until(lambda: cable.bytes_carried > carried)
        # While that frame is on its way.
        source.layout = replace(
            source.layout, outputs=(replace(source.layout.outputs[0], pixels=1),)
        )
        source.frame = b"abc"
        await link.flush(FOR_EVER)
        assert cable.receiver.pins[PIN] == b"abc"


async def test_flush_ends_with_its_time_or_with_the_link(plug_in):
    cable = plug_in()
    link, source = link_to(cable.path)
    async with link.running():
        await until(lambda: link.connected)
        cable.is_mute, source.frame = True, b"x" * 1500
        await link.flush(0.01)
        await link.flush(FOR_EVER)
        assert not link.connected
