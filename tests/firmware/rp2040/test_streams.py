"""From a sender that we did not write, through Home Assistant, to the shipped image's pins."""

from datetime import timedelta
import random

from homeassistant.util import dt as dt_util
from ledfx_senders import DDPSender
from pytest_homeassistant_custom_component.common import async_fire_time_changed

from tests.firmware.receivers import TargetReceiver
from tests.harness import add_bridge, add_strip, call, until
from tests.senders import HOME, free_udp_port

from .strips import received

# More than one packet holds.
PIXELS = 500


async def test_a_stream_reaches_the_pins_byte_for_byte(hass, pico, plug_in, clock, socket_enabled):
    cable, port = plug_in(receiver := TargetReceiver(pico)), free_udp_port()
    entry = await add_bridge(hass, cable.path)
    stream = {"stream": "ddp", "stream_sender": HOME, "stream_port": port}
    await add_strip(hass, entry, "Kitchen", "ws2812d", leds=PIXELS, **stream)
    await call(hass, "light.turn_on", rgb_color=[255, 0, 0], brightness=255)

    async def until_shown(rgb):
        grb = bytes(rgb[at + channel] for at in range(0, len(rgb), 3) for channel in (1, 0, 2))
        await until(lambda: 2 in receiver.pins and received("ws2812d", receiver.pins[2]) == grb, 90)

    await until_shown(red := bytes((255, 0, 0)) * PIXELS)
    frame = bytes(range(256)) + random.Random(0).randbytes(3 * PIXELS - 256)
    sender = DDPSender(len(frame), destination=HOME, port=port)
    sender.send(frame)
    sender.close()
    await until_shown(frame)
    clock.now += 2.5
    async_fire_time_changed(hass, dt_util.utcnow() + timedelta(seconds=2.5))
    await hass.async_block_till_done()
    clock.now += 1
    await until_shown(red)
    assert await hass.config_entries.async_unload(entry.entry_id)
    cable.unplug()
