"""From light.turn_on, through a pseudo-terminal and emulated USB, to the shipped image's pins."""

from tests.firmware.receivers import TargetReceiver
from tests.harness import add_bridge, add_strip, call, until

from .flash import FLASH_ID
from .strips import received


async def test_lights_reach_the_pins(hass, pico, plug_in):
    cable = plug_in(receiver := TargetReceiver(pico))
    entry = await add_bridge(hass, cable.path)
    assert FLASH_ID.hex() in entry.unique_id
    await add_strip(hass, entry, "Kitchen", "ws2812d", leds=5, pin=2, gamma=1)
    await add_strip(hass, entry, "Porch", "ws2814b", leds=3, pin=28, gamma=1)

    async def until_pin(pin, chip, data):
        await until(lambda: pin in receiver.pins and received(chip, receiver.pins[pin]) == data)

    await until_pin(28, "ws2814b", bytes(12))
    await call(hass, "light.turn_on", "light.kitchen", rgb_color=[255, 128, 0], brightness=255)
    await call(hass, "light.turn_on", "light.porch", rgbw_color=[1, 2, 3, 255], brightness=255)
    await until_pin(2, "ws2812d", bytes((128, 255, 0)) * 5)
    await until_pin(28, "ws2814b", bytes((1, 2, 3, 255)) * 3)
    await call(hass, "light.turn_off", "light.kitchen")
    await until_pin(2, "ws2812d", bytes(15))
    assert await hass.config_entries.async_unload(entry.entry_id)
    cable.unplug()
