"""Processor use and delay in a real Home Assistant, with the bridge in this process."""

import asyncio
from pathlib import Path
from statistics import median, quantiles
import tempfile
import time

import psutil

from scripts.lib.real_home_assistant import HomeAssistant, link_integration, running
from tests.cable import Cable, NativeReceiver, Receiver
from tests.firmware.rp2040.sanitized import Sanitized

from .table import print_table

WINDOW_SECONDS = 30
LIGHTS = [f"light.strip_{pin}" for pin in range(8)]


class FirmwareReceiver(Receiver):  # type: ignore[misc]
    """The RP2040's protocol code, built for this computer. Unlike the other, it takes Deltas."""

    def boot(self) -> None:
        """Start the program."""
        self._target = Sanitized()
        vars(self._target)["note_burst"] = lambda pin, *_: pin or self.emit({})

    def feed(self, data: bytes) -> None:
        """Pass bytes on, and the answer back."""
        self._target.write(data)
        self.send(self._target.read())


class Bridge:
    """Counts frames and notes when the last came, keeping none."""

    def __init__(self, folder: Path, *, as_rp2040: bool = False) -> None:
        """Plug in."""
        self.frames, self.last_frame = 0, 0.0
        receiver = FirmwareReceiver() if as_rp2040 else NativeReceiver(max_payload=4096)
        receiver.emit = self._count
        self.cable = Cable(folder / "tty", receiver).plug()

    def _count(self, _frame: object) -> None:
        self.frames, self.last_frame = self.frames + 1, time.perf_counter()


async def _percent_of_a_core(home: HomeAssistant) -> float:
    process = psutil.Process(home.process.pid)
    # Lets the writes that follow a change pass.
    await asyncio.sleep(12)
    before = sum(process.cpu_times()[:2])
    await asyncio.sleep(WINDOW_SECONDS)
    return float(100 * (sum(process.cpu_times()[:2]) - before) / WINDOW_SECONDS)


async def _delays(home: HomeAssistant, bridge: Bridge) -> list[float]:
    delays = []
    for turn in range(100):
        start = time.perf_counter()
        await home.call("light.turn_on", LIGHTS[0], rgb_color=[255, 100 + turn, 0], brightness=255)
        await asyncio.sleep(0.1)
        delays.append(1e3 * (bridge.last_frame - start))
    return delays


async def add_strips(home: HomeAssistant, bridge: Bridge) -> None:
    """Add eight strips of 1,024 pixels under one current limit."""
    entry_id, _ = await home.add_bridge(bridge.cable.path)
    for pin in range(8):
        await home.add(entry_id, "strip", name=f"Strip {pin}", chip="ws2811", leds=1024, pin=pin)
    await home.set_options(entry_id, max_current=60_000)


async def _measure(home: HomeAssistant, bridge: Bridge) -> list[list[str]]:
    idle = await _percent_of_a_core(home)
    await add_strips(home, bridge)
    await home.call("light.turn_on", LIGHTS, color_temp_kelvin=2700, brightness=80)
    at_rest = await _percent_of_a_core(home)
    rows = [
        ["Home Assistant with no bridge", f"{idle:.2f}% of a core"],
        ["Lights at rest", f"{at_rest - idle:+.2f}%"],
    ]
    delays = await _delays(home, bridge)
    for effect in ("rainbow", "fireworks"):
        await home.call("light.turn_on", LIGHTS, effect=effect, brightness=255)
        frames, start = bridge.frames, time.perf_counter()
        busy = await _percent_of_a_core(home)
        rate = (bridge.frames - frames) / (time.perf_counter() - start)
        rows.append([f"`{effect}` on every strip", f"{busy - idle:+.1f}% at {rate:.1f} fps"])
    delay = f"median {median(delays):.1f} ms, 95% within {quantiles(delays, n=20)[-1]:.1f} ms"
    return [*rows, ["From an action, sent over HTTP, to the bridge's output", delay]]


async def measure() -> None:
    """Print the figures for eight strips of 1,024 pixels."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        link_integration(folder)
        bridge = Bridge(folder)
        try:
            async with running(folder) as home:
                rows = await _measure(home, bridge)
        finally:
            bridge.cable.unplug()
    print_table(["Eight strips of 1,024 pixels", "Measured"], rows)
