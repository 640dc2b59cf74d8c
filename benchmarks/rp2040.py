"""The shipped RP2040 image's pulse widths and frame rates, on emulated time.

Usage: python -m benchmarks.rp2040 [--turnaround MS] [--model-only]
It prints the tables of docs/rp2040.md, and fails if a frame rate misses its target.
"""

# The emulator and its host live with the tests, which have no annotations.
# mypy: allow-untyped-calls

import argparse
from collections.abc import Sequence
from itertools import pairwise
import random
import sys
from typing import NamedTuple

from custom_components.ws28xx.driver.config import Setup, read_strip
from custom_components.ws28xx.driver.engine import Engine
from custom_components.ws28xx.driver.layout import Frame, Layout
from custom_components.ws28xx.driver.link.exchange import encode_batch
from custom_components.ws28xx.driver.link.native import frame_requests, usb_room
from custom_components.ws28xx.driver.render import commands
from custom_components.ws28xx.driver.render.effects import EFFECTS
from tests.datasheets import SHEETS
from tests.firmware.conformance.codec import SHOW, Message
from tests.firmware.conformance.host import Host
from tests.firmware.rp2040.emulator import Pico
from tests.firmware.rp2040.strips import gap_us, received, strip

from .table import print_table

FRAMES = 4
NO_LIMIT = 10**9
PAYLOAD = 4096
# The model looks at bursts of frames, spread over this many seconds of each effect.
SWEEP_SECONDS, SWEEP_BURSTS = 120, 100
# Fitted to the emulator: nine packets a millisecond; and the last message, Show and its reply.
USB_BYTES_PER_SECOND, SHOW_SECONDS = 576_000, 0.0021


class Strips(NamedTuple):
    """Strips of one kind. With a width, each is a matrix."""

    chip: str
    outputs: int
    pixels: int
    width: int | None = None

    def __str__(self) -> str:
        """Name them for a table."""
        size = f"{self.width} × {self.pixels // self.width}" if self.width else f"{self.pixels:,}"
        return f"{self.outputs} × {size} `{self.chip}`"


FULL = Strips("ws2811", 8, 1024)
MATRICES = FULL._replace(width=32)
OTHERS = (Strips("ws2811_400k", 1, 512), Strips("ws2812d", 2, 1024), Strips("ws2814b", 2, 512))


class Clip(NamedTuple):
    """Frames that follow each other."""

    strips: Strips
    layout: Layout
    frames: Sequence[Frame]

    @property
    def line_time(self) -> float:
        """Return the seconds of a frame at the chip's rated speed."""
        return self.layout.line_time(parallel=True)

    def batches(self) -> list[bytes]:
        """Return what the driver sends for each frame."""
        room = usb_room(self.line_time)
        return [
            encode_batch(frame_requests(self.layout, frame, draft, PAYLOAD, room), 1)
            for draft, frame in zip([None, *self.frames], self.frames, strict=False)
        ]


def clips_of(effect: str, strips: Strips) -> list[Clip]:
    """Render an effect at full brightness on every strip."""
    now = 0.0
    engine = Engine(lambda: now)
    settings = {"chip": strips.chip, "leds": strips.pixels, "width": strips.width}
    pins = range(strips.outputs)
    engine.configure(
        Setup(strips={str(pin): read_strip(settings | {"pin": pin}, native=True) for pin in pins})
    )
    for light in engine.lights.values():
        commands.turn_on(light, effect=effect, brightness=255)
    clips = []
    for burst in range(SWEEP_BURSTS):
        now, frames = 2 + burst * SWEEP_SECONDS / SWEEP_BURSTS, []
        for _ in range(FRAMES):
            now += engine.layout.line_time(parallel=True)
            frames.append(engine.render()[0])
        clips.append(Clip(strips, engine.layout, frames))
    return clips


def noise(strips: Strips) -> Clip:
    """Return frames of random bytes, which nothing can shorten."""
    layout, rng = clips_of("rainbow", strips)[0].layout, random.Random(0)
    frames = [tuple(rng.randbytes(out.length) for out in layout.outputs) for _ in range(FRAMES)]
    return Clip(strips, layout, frames)


def largest_frame(clip: Clip) -> int:
    """Return the most bytes that a frame after the first takes on the link."""
    return max(map(len, clip.batches()[1:]))


def modelled_rate(clip: Clip, turnaround: float) -> float:
    """Return the rate of the slowest frame, from its size."""
    link = turnaround + largest_frame(clip) / USB_BYTES_PER_SECOND + SHOW_SECONDS
    # The clock's steps make a bit half a percent longer, and the copy comes between frames.
    return 1 / max(link, clip.line_time * 1.01)


def emulated_rate(clip: Clip, turnaround: float) -> float:
    """Return the rate of the slowest frame, having checked every bit on every pin."""
    host, (chip, outputs, pixels, _) = Host(Pico()), clip.strips
    host.configure(*(strip(chip, pin, pixels) for pin in range(outputs)))
    host.target.step = 20e-6
    for batch in clip.batches():
        host.send(batch)
        host.reply_to(Message(SHOW, 1))
        host.target.advance(turnaround)
    for pin in range(outputs):
        seen = [received(chip, burst) for burst in host.bursts(pin, FRAMES)]
        if seen != [frame[pin] for frame in clip.frames]:
            sys.exit(f"error: wrong bytes on pin {pin} of {clip.strips}")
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


def hardest_clips() -> dict[str, Clip]:
    """Return each effect's largest frames, on lines or on matrices, with the largest first."""
    clips = {
        effect: max([*clips_of(effect, FULL), *clips_of(effect, MATRICES)], key=largest_frame)
        for effect in EFFECTS
    }
    return dict(sorted(clips.items(), key=lambda item: -largest_frame(item[1])))


def sweep(clips: dict[str, Clip], turnaround: float) -> bool:
    """Print the model's rate for every effect, and return whether all reach 30 fps."""
    rates = {effect: modelled_rate(clip, turnaround) for effect, clip in clips.items()}
    rows = [
        [effect, str(clip.strips), f"{largest_frame(clip):,}", f"{rates[effect]:.2f} fps"]
        for effect, clip in clips.items()
    ]
    print_table(["Effect", "Hardest on", "Largest frame, bytes", "Model"], rows)
    return min(rates.values()) >= 30


def emulate(clips: dict[str, Clip], turnaround: float) -> bool:
    """Print the emulator's rates beside the model's, and return whether all meet their targets."""
    rainbow, hardest = clips["rainbow"], next(iter(clips))
    cases = [
        ("`rainbow`", rainbow, 0.98 / rainbow.line_time),
        (f"`{hardest}`", clips[hardest], 30),
        ("Random bytes", noise(FULL), 0),
        *(("Random bytes", noise(strips), 30) for strips in OTHERS),
    ]
    rows, is_met = [], True
    for name, clip, target in cases:
        fps = emulated_rate(clip, turnaround)
        is_met &= fps >= target
        rates = (fps, modelled_rate(clip, turnaround), 1 / clip.line_time)
        verdict = f"{target:.2f} fps{', MISSED' * (fps < target)}" if target else "None"
        rows.append([str(clip.strips), name, *(f"{rate:.2f} fps" for rate in rates), verdict])
    print_table(["Strips", "Picture", "Emulator", "Model", "Line limit", "Target"], rows)
    return is_met


def main() -> int:
    """Print the tables."""
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument(
        "--turnaround",
        type=float,
        default=3,
        metavar="MS",
        help="the host's time from the reply to Show until it sends the next frame (default: 3)",
    )
    parser.add_argument("--model-only", action="store_true", help="leave the emulator out")
    arguments = parser.parse_args()
    turnaround, clips = arguments.turnaround / 1000, hardest_clips()
    is_met = sweep(clips, turnaround)
    if not arguments.model_only:
        is_met &= emulate(clips, turnaround)
        print("| Chip | T0H | T1H | T0L | T1L | Period | Reset, µs |\n" + "|---" * 7 + "|")
        print(*map(pulse_row, SHEETS), sep="\n")
    return not is_met


if __name__ == "__main__":
    sys.exit(main())
