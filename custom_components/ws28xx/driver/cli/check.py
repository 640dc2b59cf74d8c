"""`ws28xx check`: lights a test pattern, measures the link and prints a report."""

import argparse
import asyncio
from dataclasses import replace
import statistics
import sys
import time
from typing import Final

import numpy as np
from numpy.typing import ArrayLike

from ..chips import Timing
from ..config import StripConfig, check_fit, read_strip
from ..errors import DriverError, LinkError
from ..layout import Frame, Layout
from ..link.native import NativeSession
from ..link.open_pyserial import open_pyserial
from ..link.port import PortSettings, parse_device
from ..link.protocols import NATIVE, PROTOCOLS, parse_baudrate
from ..link.session import BridgeInfo, OutOfTouchError, Session
from ..parsing import parse_number
from .report import Report, describe_port

COLOR_SECONDS = 1.5
# What the pattern may draw above the dark current: what a USB port can spare.
_MILLIAMPS: Final = 400
_BRIGHTEST: Final = 32
_NAMES: Final = {"R": "red", "G": "green", "B": "blue", "C": "cold white", "W": "white"}


def _frame(strip: StripConfig, levels: ArrayLike) -> Frame:
    steps = np.broadcast_to(levels, (strip.pixels, len(strip.order)))
    if strip.chip.bits == 16:
        return ((steps * 257).astype(">u2").tobytes(),)
    return (steps.astype(np.uint8).tobytes(),)


def _level(strip: StripConfig) -> int:
    affordable = 255 * _MILLIAMPS / (strip.pixels * strip.chip.channel_milliamps)
    return int(min(max(affordable, 1), _BRIGHTEST))


async def _show_colors(session: Session, strip: StripConfig) -> None:
    for letter in (letter for letter in _NAMES if letter in strip.order):
        print(f"The whole strip should be dim {_NAMES[letter]}.", file=sys.stderr)
        frame = _frame(strip, [_level(strip) * (channel == letter) for channel in strip.order])
        end = time.monotonic() + COLOR_SECONDS
        while time.monotonic() < end:
            await session.show(frame)
            await asyncio.sleep(min(0.25, COLOR_SECONDS))


async def _measure(session: Session, strip: StripConfig, seconds: float, report: Report) -> int:
    """Send random frames, and return how many were shown."""
    print("It should now glitter faintly from end to end.", file=sys.stderr)
    random, shape = np.random.default_rng(0), (strip.pixels, len(strip.order))
    top = max(2 * _level(strip) // shape[1], 1)
    frames, waits = 0, list[float]()
    start, sent_before = time.monotonic(), session.counters.bytes_sent
    while (elapsed := time.monotonic() - start) < seconds or not waits:
        frames += await session.show(_frame(strip, random.integers(0, top + 1, shape)))
        waits.append(1000 * (time.monotonic() - start - elapsed))
        # The line cannot go faster, even where a bridge would take the frames.
        await asyncio.sleep(start + frames * session.line_time() - time.monotonic())
    kilobytes = (session.counters.bytes_sent - sent_before) / 1000
    unchecked = "" if isinstance(session, NativeSession) else " (this firmware confirms no frame)"
    report.lines |= {
        "Frame rate": f"{frames / elapsed:.1f} fps; the line allows {1 / session.line_time():.1f}",
        "Sending a frame": f"{statistics.median(waits):.1f} ms, at worst {max(waits):.1f} ms",
        "Data rate": f"{kilobytes / elapsed:.1f} kB/s",
        "Errors": f"{session.counters.errors} in {frames} frames{unchecked}",
    }
    return frames


def _read_strip(arguments: argparse.Namespace, info: BridgeInfo | None) -> StripConfig:
    settings = dict(vars(arguments))
    if settings["pin"] is None:
        settings["pin"] = info.pins[0] if info and info.pins and 2 not in info.pins else 2
    strip = read_strip(settings, native=arguments.protocol == NATIVE)
    if info is None:
        return strip
    check_fit(strip, [], info)
    return strip.on_stream(info.stream_channels)


def _timing(timing: Timing) -> str:
    return (
        f"T0H {timing.t0h_ns} ns, T1H {timing.t1h_ns} ns, "
        f"period {timing.period_ns} ns, reset {timing.reset_us} µs"
    )


def _describe(session: Session, strip: StripConfig, report: Report) -> None:
    pin = "" if strip.pin is None else f", GPIO {strip.pin}"
    order = strip.order.strip("_")
    report.lines["Port"] += f" at {session.port.baudrate} baud"
    report.lines["Strip"] = f"{strip.chip.name}, {strip.pixels} pixels, {order}{pin}"
    if isinstance(session, NativeSession):
        report.lines["Timing asked"] = _timing(strip.chip.timing)
        report.lines["Timing made"] = _timing(session.real_timings[0])


async def _test(
    session: Session, arguments: argparse.Namespace, seconds: float, report: Report
) -> bool:
    """Return whether frames went through without an error."""
    start = time.monotonic()
    info = await session.identify()
    report.lines["Bridge"] = (
        f"{info.model}, firmware {info.firmware or 'unknown'}, room for {info.memory} bytes, "
        f"found in {time.monotonic() - start:.1f} s"
    )
    strip = _read_strip(arguments, info)
    try:
        await session.speed_up()
        await session.configure(Layout((strip.output,)))
        _describe(session, strip, report)
        try:
            await _show_colors(session, strip)
            frames = await _measure(session, strip, seconds, report)
        finally:
            await session.show(_frame(strip, 0))
            await session.leave()
    except OutOfTouchError:
        raise LinkError(
            "silent", "the {model} bridge restarted or fell silent", model=info.model
        ) from None
    return bool(frames) and not session.counters.errors


async def run(arguments: argparse.Namespace) -> int:
    """Return 0 if frames went through without an error."""
    # Mistakes in the arguments are found before the port is touched.
    _read_strip(arguments, None)
    seconds = parse_number(arguments.seconds, "seconds", 0.1, 86400)
    settings = PortSettings(parse_device(arguments.port), release_lines=arguments.release_lines)
    if arguments.baudrate:
        settings = replace(
            settings, baudrate=parse_baudrate(arguments.baudrate, arguments.protocol)
        )
    session, report = PROTOCOLS[arguments.protocol](settings), Report()
    report.lines["Protocol"] = session.title + ", lines released" * settings.release_lines
    report.lines["Port"] = describe_port(settings.device)
    try:
        async with session.opened(open_pyserial):
            is_clean = await _test(session, arguments, seconds, report)
    except DriverError as error:
        # Its text may name the port.
        report.lines["Failed"] = error.key.replace("_", " ")
        raise
    else:
        print(report)
    finally:
        if getattr(arguments, "report", False):
            print(
                f"Please paste {report.save()} into a hardware report on GitHub.", file=sys.stderr
            )
    return int(not is_clean)
