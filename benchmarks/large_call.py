"""How long the largest calls hold up the event loop of a real Home Assistant."""

import asyncio
from pathlib import Path
import random
import tempfile
import time

from scripts.lib.real_home_assistant import HomeAssistant, link_integration, running

from .home_assistant import Bridge
from .table import print_table

PIXELS, ROUNDS = 32768, 5


async def _longest_wait(home: HomeAssistant, **data: object) -> float:
    """Return the longest that a trivial request took, from a call until it has been stored."""
    calling = asyncio.create_task(home.call("ws28xx.set_pixels", "light.strip", **data))
    longest, end = 0.0, time.perf_counter() + 6
    while (start := time.perf_counter()) < end or not calling.done():
        await home.api("core/state")
        longest = max(longest, time.perf_counter() - start)
    await calling
    return longest


async def measure() -> None:
    """Print the median of the longest waits."""
    rng = random.Random(0)
    colors = [rng.randbytes(3) for _ in range(PIXELS)]
    calls: dict[str, dict[str, object]] = {
        "As lists of numbers": {"colors": [list(color) for color in colors]},
        "As hex, with the pixels listed": {
            "colors": [f"#{color.hex()}" for color in colors],
            "pixels": rng.sample(range(PIXELS), PIXELS),
        },
    }
    rows = []
    with tempfile.TemporaryDirectory() as name:
        link_integration(folder := Path(name))
        bridge = Bridge(folder)
        try:
            async with running(folder) as home:
                entry_id, _ = await home.add_bridge(bridge.cable.path)
                await home.add(entry_id, "strip", name="Strip", chip="ws2811", leds=PIXELS, pin=2)
                for title, data in calls.items():
                    waits = sorted([await _longest_wait(home, **data) for _ in range(ROUNDS)])
                    rows.append([title, f"{1e3 * waits[ROUNDS // 2]:.0f} ms"])
        finally:
            bridge.cable.unplug()
    print_table([f"`set_pixels` with {PIXELS:,} colours", "Longest wait of another request"], rows)
