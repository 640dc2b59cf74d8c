"""From light.turn_on, through a pseudo-terminal, to what MicroPython gives machine.bitstream."""

import asyncio
import random

import pytest

from tests.datasheets import SHEETS
from tests.firmware.conformance import codec
from tests.harness import add_bridge, add_strip, call, until

S3_ON_USB = {"description": "Generic ESP32S3 module with ESP32-S3", "native_usb": True}


async def shows(board, pin, frame):
    """Wait for a frame on a pin, and return its record."""
    return await until(lambda: [sent for sent in board.sent(pin)[-1:] if sent["data"] == frame], 60)


async def red_kitchen(hass, board):
    entry = await add_bridge(hass, board.path)
    await add_strip(hass, entry, pin=4, leds=2)
    await until(lambda: hass.states.get("light.kitchen").state == "off", 60)
    await call(hass, "light.turn_on", rgb_color=[255, 0, 0], brightness=255)
    await shows(board, 4, b"\xff\0\0" * 2)
    return entry


@pytest.mark.parametrize("build", [{}, S3_ON_USB], ids=["ESP32 on a UART", "S3 on USB"])
async def test_two_chips_get_their_own_bytes_and_timing(power_on, hass, build):
    board = power_on(**build).board
    entry = await add_bridge(hass, board.path)
    await add_strip(hass, entry, "Kitchen", "ws2818", 300, pin=4, gamma=1)
    await add_strip(hass, entry, "Hall", "sk6812_rgbw", 50, pin=5, gamma=1)
    await call(hass, "light.turn_on", rgb_color=[255, 3, 13], brightness=255)
    await call(hass, "light.turn_on", "light.hall", rgbw_color=[1, 2, 3, 255], brightness=255)
    for pin, chip, frame in (
        (4, "ws2818", bytes([255, 3, 13]) * 300),
        (5, "sk6812_rgbw", bytes([2, 1, 3, 255]) * 50),
    ):
        [sent] = await shows(board, pin, frame)
        t0h, t0l, t1h, _ = sent["pulses"]
        assert not SHEETS[chip].violations(t0h, t1h, t0h + t0l, SHEETS[chip].reset_us)

    # Several windows long, and no pattern.
    picture = random.Random(0).randbytes(900)
    colors = [list(picture[start : start + 3]) for start in range(0, 900, 3)]
    await call(hass, "ws28xx.set_pixels", pixels="0-299", colors=colors)
    await shows(board, 4, picture)
    await call(hass, "light.turn_off")
    await shows(board, 4, bytes(900))
    assert board.rate == 2_000_000
    assert board.dropped == 0


async def test_a_usb_chip_that_cannot_do_the_top_rates_gets_its_best_one(power_on, hass):
    board = power_on(best_rate=1_000_000).board
    entry = await red_kitchen(hass, board)
    rates = [event["rate"] for event in board.of_kind("baud")]
    assert rates == [2_000_000, 115200, 1_500_000, 115200, 921_600]
    assert await hass.config_entries.async_unload(entry.entry_id)
    await until(lambda: board.rate == 115200)


async def test_a_board_that_loses_power_is_repainted(power_on, hass):
    board = power_on().board
    await red_kitchen(hass, board)
    await asyncio.to_thread(board.power_cycle)
    await shows(board, 4, b"\xff\0\0" * 2)
    assert board.rate == 2_000_000


async def test_a_board_left_at_its_prompt_is_started_again(power_on, hass):
    target = power_on()
    target.write(bytes(codec.Message(codec.UPDATE, 1, b"BOOT")))
    await until(target.awaits_update)
    await red_kitchen(hass, target.board)
    assert len(target.board.of_kind("boot")) == 2
