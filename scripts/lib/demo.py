"""Sets up the demo through Home Assistant's own flows, then waits for Ctrl-C."""

import argparse
import asyncio
import contextlib
import os
from pathlib import Path
import shutil
import signal
import subprocess
import sys
import tempfile
from typing import Any

from .demo_stream import send_meter, stream_section
from .real_home_assistant import (
    DASHBOARD,
    PASSWORD,
    ROOT,
    STRINGS,
    USER,
    HomeAssistant,
    StartError,
    free_port,
    link_integration,
    running,
    stop,
)

STRIPS: list[dict[str, Any]] = [
    {"name": "Kitchen", "chip": "ws2812d", "leds": 60},
    {"name": "Living room", "chip": "ws2814b", "leds": 120},
    {"name": "Porch", "chip": "ws2811", "leds": 120, "wiring": {"leds_per_pixel": 3}},
    {"name": "Stairs", "chip": "ws2818", "leds": 40},
]
# Only on the virtual bridge: on a real one their dark current would use up the limit.
SHAPED: list[dict[str, Any]] = [
    {"name": "Panel", "chip": "ws2812b", "leds": 256, "shape": {"width": 32, "vertical": True}},
    {"name": "Ring", "chip": "ws2812b", "leds": 24, "shape": {"ring": True}},
]
SHOW: dict[str, Any] = {"name": "Show", "chip": "ws2812b", "leds": 40}
# What a USB port can spare, beside the chips' dark current.
_REAL_BRIDGE_MILLIAMPS = 700


def _entity_id(name: str) -> str:
    return f"light.{name.lower().replace(' ', '_')}"


async def _add_lights(
    home: HomeAssistant, device: str, protocol: str, wanted: list[dict[str, Any]]
) -> tuple[str, list[dict[str, Any]]]:
    entry_id, pins = await home.add_bridge(device, protocol=protocol)
    pins = sorted(pins, key=lambda pin: int(pin) < 2)
    # Stock firmware has one stream, of a length that is not known here.
    strips = [{**strip, "pin": pin} for strip, pin in zip(wanted, pins, strict=False)] or wanted[:1]
    for strip in strips:
        await home.add(entry_id, "strip", **strip)
    await home.add(entry_id, "segment", name="Shelf", strips=["Kitchen"], pixels="40-59")
    return entry_id, strips


def _describe(strip: dict[str, Any]) -> str:
    pin = f" on GPIO {strip['pin']}" if "pin" in strip else ""
    stream = ". It shows a DDP stream until you turn its Stream switch off" * ("stream" in strip)
    return f"{strip['name']}: {strip['leds']} × {strip['chip'].upper()}{pin}{stream}"


async def _add_dashboard(home: HomeAssistant, strips: list[dict[str, Any]]) -> None:
    sections = []
    for strip in [*sorted(strips, key=lambda strip: "shape" not in strip), {"name": "Shelf"}]:
        light = _entity_id(strip["name"])
        cards: list[dict[str, Any]] = [{"type": "custom:ws28xx-card", "entity": light}]
        if "stream" in strip:
            name = light.removeprefix("light.")
            entities = (f"switch.{name}_stream", f"binary_sensor.{name}_receiving")
            cards += [{"type": "tile", "entity": entity} for entity in entities]
        sections.append(cards)
    await home.add_dashboard(sections)


async def _light_up(home: HomeAssistant) -> None:
    effects = {"Living room": "aurora", "Porch": "candle", "Panel": "plasma", "Ring": "rainbow"}
    for name, effect in effects.items():
        await home.call("light.turn_on", _entity_id(name), effect=effect)
    await home.call("light.turn_on", ["light.stairs", _entity_id(SHOW["name"])])


async def _darken(home: HomeAssistant) -> None:
    """A real bridge would hold its last frame."""
    if home.process.poll() is None:
        await home.call("light.turn_off", "all", transition=0)
        await asyncio.sleep(0.5)


def _launch_simulator(link: Path, output: int) -> subprocess.Popen[bytes]:
    return subprocess.Popen(
        [ROOT / "scripts/ws28xx", "simulate", "--link", link],
        stdout=output,
        env=os.environ | {"COLUMNS": str(shutil.get_terminal_size().columns)},
        start_new_session=True,
    )


async def _start_simulator(stack: contextlib.AsyncExitStack, link: Path) -> int:
    """Start the virtual bridge, and return the descriptor on which it draws."""
    # It draws at the cursor, so its picture is held back until all else has been printed.
    picture, its_output = os.openpty() if sys.stdout.isatty() else os.pipe()
    os.set_blocking(picture, False)
    process = _launch_simulator(link, its_output)
    stack.push_async_callback(stop, process)
    while not await asyncio.to_thread(link.exists):
        if process.poll() is not None:
            raise StartError("the virtual bridge did not start")
        await asyncio.sleep(0.05)
    return picture


def _relay(picture: int) -> None:
    sys.stdout.buffer.write(os.read(picture, 65536))
    sys.stdout.flush()


async def _run(arguments: argparse.Namespace) -> None:
    task, loop = asyncio.current_task(), asyncio.get_running_loop()
    assert task is not None
    for signal_number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        loop.add_signal_handler(signal_number, task.cancel)
    async with contextlib.AsyncExitStack() as stack:
        port = free_port(arguments.port)
        config = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="ws28xx-demo-")))
        link_integration(config)
        device = arguments.device or str(config / "bridge")
        picture = None if arguments.device else await _start_simulator(stack, Path(device))
        print("Starting Home Assistant. The first start takes a few minutes.", flush=True)
        home = await stack.enter_async_context(running(config, port))
        stream = stream_section()
        virtual = [*STRIPS, *SHAPED, {**SHOW, "stream": stream}]
        wanted = STRIPS if picture is None else virtual
        entry_id, strips = await _add_lights(home, device, arguments.protocol, wanted)
        await _add_dashboard(home, strips)
        lines = list(map(_describe, strips))
        if picture is None:
            await home.set_options(entry_id, max_current=_REAL_BRIDGE_MILLIAMPS)
            stack.push_async_callback(_darken, home)
            lines.append(f"Together they are limited to {_REAL_BRIDGE_MILLIAMPS} mA.")
        else:
            await _light_up(home)
            stack.callback(asyncio.create_task(send_meter(stream, STRIPS[-1]["leds"])).cancel)
            loop.add_reader(picture, _relay, picture)
        print("", *lines, f"Log: {home.log}", "", sep="\n")
        print(f"Open {home.url}/{DASHBOARD} and log in as {USER}, password {PASSWORD}.")
        print("Ctrl-C stops everything.\n", flush=True)
        await asyncio.to_thread(home.process.wait)
        raise StartError("Home Assistant has stopped")


def main() -> int:
    """Run the demo, and return the exit status."""
    parser = argparse.ArgumentParser(
        prog="scripts/demo", description="Try WS28xx. Nothing is kept."
    )
    parser.add_argument("--device", metavar="PORT", help="use the real bridge on this port")
    parser.add_argument(
        "--protocol",
        choices=STRINGS["selector"]["protocol"]["options"],
        default="native",
        help="that bridge's firmware",
    )
    parser.add_argument("--port", type=int, default=8123, help="Home Assistant's port (0: any)")
    try:
        asyncio.run(_run(parser.parse_args()))
    except asyncio.CancelledError:
        return 0
    except StartError as error:
        print(f"error: {error}", file=sys.stderr)
    return 1


if __name__ == "__main__":
    sys.exit(main())
