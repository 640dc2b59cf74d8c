"""The processor time of a frame in a real Home Assistant, beside that of release 1.0.0."""

import asyncio
import contextlib
import io
from pathlib import Path
import subprocess
import tarfile
import tempfile

import psutil

from scripts.lib.real_home_assistant import ROOT, HomeAssistant, link_integration, running

from .home_assistant import LIGHTS, Bridge, add_strips
from .table import print_table

RELEASE = "93c2bbd"
ROUNDS, ROUND_SECONDS = 6, 6


def _install_release(config: Path) -> None:
    command = ["git", "-C", str(ROOT), "archive", RELEASE, "custom_components"]
    with tarfile.open(fileobj=io.BytesIO(subprocess.check_output(command))) as archive:
        archive.extractall(config, filter="data")


async def _round(home: HomeAssistant, bridge: Bridge, effect: str) -> tuple[float, int]:
    """Return the whole process's seconds, and the frames, while an effect runs."""
    for number, light in enumerate(LIGHTS):
        await home.call("ws28xx.start_effect", light, effect=effect, speed=40 + 3 * number)
    # Lets the writes that follow a change pass.
    await asyncio.sleep(6)
    process = psutil.Process(home.process.pid)
    used, frames = sum(process.cpu_times()[:2]), bridge.frames
    await asyncio.sleep(ROUND_SECONDS)
    result = sum(process.cpu_times()[:2]) - used, bridge.frames - frames
    await home.call("light.turn_off", LIGHTS)
    return result


async def _side_by_side(*, as_rp2040: bool) -> list[list[str]]:
    """Run both at once, and let them take turns, so that a busy moment costs both alike."""
    rows, homes = [], []
    async with contextlib.AsyncExitStack() as stack:
        for install in (_install_release, link_integration):
            install(folder := Path(stack.enter_context(tempfile.TemporaryDirectory())))
            stack.callback((bridge := Bridge(folder, as_rp2040=as_rp2040)).cable.unplug)
            home = await stack.enter_async_context(running(folder))
            await add_strips(home, bridge)
            homes.append((home, bridge))
        for effect in ("rainbow", "fireworks"):
            rounds = [[await _round(*one, effect) for one in homes] for _ in range(ROUNDS)]
            then, now = (
                1e3 * sum(used for used, _ in turns) / sum(frames for _, frames in turns)
                for turns in zip(*rounds, strict=True)
            )
            name = f"`{effect}`, {'RP2040' if as_rp2040 else 'virtual'} bridge"
            rows.append([name, f"{then:.2f} ms", f"{now:.2f} ms", f"{now / then:.0%}"])
    return rows


async def measure() -> None:
    """Print the figures for a bridge that takes Deltas, and for one that does not."""
    rows = await _side_by_side(as_rp2040=True) + await _side_by_side(as_rp2040=False)
    print_table(["A frame of 8 × 1,024 pixels", "1.0.0", "Now", "Share"], rows)
