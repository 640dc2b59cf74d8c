"""What a DDP stream of 8,192 pixels costs a real Home Assistant, and how soon it is shown."""

import asyncio
from collections.abc import Awaitable
import contextlib
from pathlib import Path
import random
from statistics import median, quantiles
import subprocess
import tempfile
import time

from ledfx_senders import DDPSender
import psutil

from scripts.lib.demo_stream import stream_section
from scripts.lib.real_home_assistant import ROOT, HomeAssistant, link_integration, running
from tests.cable import Cable, NativeReceiver
from tests.harness import until

from .table import print_table

STRIPS, PIXELS, FPS = 8, 1024, 40
WINDOW_SECONDS = 20
LIGHTS = [f"light.strip_{pin}" for pin in range(STRIPS)]
# Noise, so that the link finds nothing to save.
FRAMES = [random.Random(seed).randbytes(3 * STRIPS * PIXELS) for seed in range(17)]
# At the usual 800 kHz these strips could show only 32 of the 40 frames, which would cost less.
STRIP = {
    "chip": "custom",
    "leds": PIXELS,
    "wiring": {"color_order": "RGB"},
    "timing": {"t0h": 250, "t1h": 600, "period": 900},
}


class Bench:
    """A sender, Home Assistant and a bridge."""

    def __init__(self, home: HomeAssistant, folder: Path) -> None:
        """Plug the bridge in."""
        self.home, self.section = home, stream_section()
        self.process = psutil.Process(home.process.pid)
        port = self.section["stream_port"]
        self.sender = DDPSender(len(FRAMES[0]), destination="127.0.0.1", port=port)
        self.frames, self.shown_at, self.pins = 0, 0.0, dict[int, bytes]()
        receiver = NativeReceiver(max_payload=4096)
        receiver.emit = self._note
        self.cable = Cable(folder / "tty", receiver).plug()

    def _note(self, frame: dict[int, bytes]) -> None:
        self.frames, self.shown_at = self.frames + 1, time.perf_counter()
        self.pins = self.pins | frame

    async def until_shown(self, frame: bytes) -> None:
        """Fail unless the pins come to have exactly this frame."""
        await until(lambda: b"".join(data for _, data in sorted(self.pins.items())) == frame, 2)

    async def add_lights(self) -> None:
        """Add the strips, each with its part of the stream, and turn them on."""
        entry_id, _ = await self.home.add_bridge(self.cable.path)
        for pin in range(STRIPS):
            stream = self.section | {"stream_start": pin * PIXELS}
            await self.home.add(
                entry_id, "strip", name=f"Strip {pin}", pin=pin, stream=stream, **STRIP
            )
        await self.home.call("light.turn_on", LIGHTS, brightness=255)

    def send(self, fps: float, seconds: float) -> None:
        """Send for a time, and end on the one frame that has not been sent before."""
        start = time.perf_counter()
        for number in range(round(fps * seconds)):
            self.sender.send(FRAMES[1 + number % (len(FRAMES) - 1)])
            time.sleep(max(start + (number + 1) / fps - time.perf_counter(), 0))
        self.sender.send(FRAMES[0])

    async def load_during(self, work: Awaitable[object]) -> tuple[float, float]:
        """Return Home Assistant's percentage of a core, and the bridge's frames a second."""
        used, frames, start = sum(self.process.cpu_times()[:2]), self.frames, time.perf_counter()
        await work
        seconds = time.perf_counter() - start
        used = sum(self.process.cpu_times()[:2]) - used
        return 100 * used / seconds, (self.frames - frames) / seconds

    async def delays(self) -> list[float]:
        """Return the milliseconds from a frame's last packet to the bridge's output."""
        delays = []
        for number in range(1, 101):
            self.sender.send(frame := FRAMES[number % len(FRAMES)])
            sent = time.perf_counter()
            await asyncio.sleep(0.1)
            await self.until_shown(frame)
            delays.append(1e3 * (self.shown_at - sent))
        return delays

    async def flood(self) -> list[list[str]]:
        """Send ten times too fast, while calling actions."""
        await asyncio.to_thread(self.send, 10 * FPS, 5)
        memory, answers = self.process.memory_info().rss, list[float]()
        work = asyncio.to_thread(self.send, 10 * FPS, WINDOW_SECONDS)
        sending = asyncio.create_task(self.load_during(work))
        while not sending.done():
            start = time.perf_counter()
            await self.home.call("light.turn_on", LIGHTS[0], rgb_color=[255, len(answers) % 256, 0])
            answers.append(1e3 * (time.perf_counter() - start))
            await asyncio.wait([sending], timeout=0.2)
        await self.until_shown(FRAMES[0])
        growth = (self.process.memory_info().rss - memory) / 1e6
        load, rate = sending.result()
        return [
            [f"{10 * FPS} fps", f"{load:.0f}% of a core, {rate:.1f} fps shown, and the last frame"],
            ["Growth of memory meanwhile", f"{growth:+.1f} MB"],
            [
                "An action meanwhile",
                f"median {median(answers):.1f} ms, worst {max(answers):.0f} ms",
            ],
        ]

    async def try_ledfx(self) -> None:
        """Fail unless a frame from LedFx's own code arrives unchanged."""
        program = [ROOT / ".venv/peer/bin/python", "-P", ROOT / "benchmarks/peer_ddp.py"]
        command = [*map(str, program), str(self.section["stream_port"])]
        await asyncio.to_thread(subprocess.run, command, input=FRAMES[1], check=True)
        await self.until_shown(FRAMES[1])


async def _measure(bench: Bench) -> list[list[str]]:
    await bench.add_lights()
    # Lets the writes that follow a change pass.
    await asyncio.sleep(12)
    idle, _ = await bench.load_during(asyncio.sleep(WINDOW_SECONDS))
    busy, rate = await bench.load_during(asyncio.to_thread(bench.send, FPS, WINDOW_SECONDS))
    delays = await bench.delays()
    delay = f"median {median(delays):.1f} ms, 95% within {quantiles(delays, n=20)[-1]:.1f} ms"
    rows = [
        [f"{FPS} fps", f"{busy - idle:+.1f}% of a core, {rate:.1f} fps shown"],
        ["From the last packet to the bridge's output", delay],
        *await bench.flood(),
    ]
    await bench.try_ledfx()
    return [*rows, ["A frame from LedFx's own DDP code", "Shown byte for byte"]]


async def measure() -> None:
    """Print the figures for eight strips of 1,024 pixels on one port."""
    async with contextlib.AsyncExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        link_integration(folder)
        bench = Bench(await stack.enter_async_context(running(folder)), folder)
        stack.callback(bench.cable.unplug)
        stack.callback(bench.sender.close)
        rows = await _measure(bench)
    print_table(["A DDP stream of 8,192 pixels", "Measured"], rows)
