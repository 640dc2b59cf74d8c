"""The shipped RP2040 image's pulse widths and frame rates, on emulated time.

Usage: python -m benchmarks.rp2040 [--turnaround MS]
It prints the tables of docs/rp2040.md, and fails if a frame rate misses its target.
"""

# The emulator and its host live with the tests, which have no annotations.
# mypy: allow-untyped-calls

import argparse
from itertools import pairwise
import random
import sys
from typing import NamedTuple

from tests.datasheets import SHEETS
from tests.firmware.conformance import codec
from tests.firmware.conformance.host import Host
from tests.firmware.rp2040.emulator import Pico
from tests.firmware.rp2040.strips import gap_us, received, strip

FRAMES = 4
NO_LIMIT = 10**9


class Case(NamedTuple):
    """Strips of one kind, and the frame rate wanted of them."""

    chip: str
    outputs: int
    pixels: int
    # None for 95% of the line limit.
    target_fps: float | None


CASES = (
    Case("ws2811", 8, 1024, None),
    Case("ws2811_400k", 1, 512, 30),
    Case("ws2812d", 2, 1024, 30),
    Case("ws2814b", 2, 512, 30),
)


def line_limit(case: Case) -> float:
    """Return the frames a second that the wire carries at the chip's rated speed."""
    output = strip(case.chip, 0, case.pixels)
    return float(
        1 / (output.length * 8 * output.timing.period / 1e9 + output.timing.reset_us / 1e6)
    )


def stream(host: Host, frame: bytes) -> None:
    """Send a whole frame in one piece and wait for its Show, as the driver does."""
    size = host.hello.max_payload - codec.RUN_HEADER
    runs = [codec.run(start, frame[start : start + size]) for start in range(0, len(frame), size)]
    host.send(*(host.message(codec.PIXELS | codec.QUIET, run) for run in runs))
    host.show(frame)


def frame_rate(case: Case, turnaround: float) -> float:
    """Return the rate of the slowest frame, having checked every bit on every pin."""
    host = Host(Pico())
    outputs = [strip(case.chip, pin, case.pixels) for pin in range(case.outputs)]
    host.configure(*outputs)
    rng = random.Random(0)
    frames = [[rng.randbytes(output.length) for output in outputs] for _ in range(FRAMES)]
    for parts in frames:
        stream(host, b"".join(parts))
        host.target.advance(turnaround)
    for pin in range(case.outputs):
        seen = [received(case.chip, burst) for burst in host.bursts(pin, FRAMES)]
        if seen != [parts[pin] for parts in frames]:
            sys.exit(f"error: wrong bytes on pin {pin} in {case}")
    starts = [burst.started for burst in host.target.bursts(0)]
    return float(1 / max(later - earlier for earlier, later in pairwise(starts)))


def beside(time: float, window: tuple[int, int]) -> str:
    """Write a time with its datasheet window."""
    low, high = window
    if high < NO_LIMIT:
        return f"**{time:.0f}** ({low}–{high})"
    return f"**{time:.0f}** (≥{low})" if low else f"**{time:.0f}**"


def pulse_row(chip: str) -> str:
    """Measure two frames of three pixels, sent back to back."""
    host = Host(Pico())
    host.configure(output := strip(chip, 0, 3))
    host.queue([b"\x5a" * output.length] * 2)
    first, second = host.bursts(0, 2)
    # Unpacking fails unless all pulses of a kind are the same.
    [t0h, t1h], [period] = sorted(set(first.highs)), first.periods
    sheet = SHEETS[chip]
    cells = (
        beside(t0h, sheet.t0h),
        beside(t1h, sheet.t1h),
        beside(period - t0h, sheet.t0l),
        beside(period - t1h, sheet.t1l),
        beside(period, sheet.period),
        beside(gap_us(first, second), (sheet.reset_us, NO_LIMIT)),
    )
    return f"| `{chip}` | {' | '.join(cells)} |"


def main() -> int:
    """Print both tables."""
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument(
        "--turnaround",
        type=float,
        default=1,
        metavar="MS",
        help="the host's time from the reply to Show until it sends the next frame (default: 1)",
    )
    turnaround = parser.parse_args().turnaround / 1000
    print("| Chip | T0H | T1H | T0L | T1L | Period | Reset, µs |\n" + "|---" * 7 + "|")
    for chip in SHEETS:
        print(pulse_row(chip), flush=True)
    print("\n| Strips | Measured | Line limit | Share | Target |\n" + "|---" * 5 + "|")
    missed = False
    for case in CASES:
        fps, limit = frame_rate(case, turnaround), line_limit(case)
        target = case.target_fps or 0.95 * limit
        missed |= fps < target
        print(
            f"| {case.outputs} × {case.pixels:,} `{case.chip}` | {fps:.2f} fps | {limit:.2f} fps "
            f"| {fps / limit:.1%} | {target:.2f} fps{', MISSED' if fps < target else ''} |",
            flush=True,
        )
    return missed


if __name__ == "__main__":
    sys.exit(main())
