"""The processor time of one frame, from the lights' states to the bytes for the port."""

from collections.abc import Callable, Iterator, Mapping
import contextlib
from functools import partial
import os
from statistics import median
import subprocess
import time

from custom_components.ws28xx.driver.config import SegmentConfig, Setup, read_strip
from custom_components.ws28xx.driver.engine import Engine
from custom_components.ws28xx.driver.layout import Frame
from custom_components.ws28xx.driver.link.adalight import AdalightSession
from custom_components.ws28xx.driver.link.exchange import encode_batch
from custom_components.ws28xx.driver.link.native import frame_requests
from custom_components.ws28xx.driver.link.port import PortSettings
from custom_components.ws28xx.driver.render import commands
from custom_components.ws28xx.driver.render.effects import EFFECTS
from custom_components.ws28xx.driver.render.pictures.base import Picture
from custom_components.ws28xx.driver.render.pictures.formula import Formula
from scripts.lib.gallery import formula_examples
from scripts.lib.real_home_assistant import ROOT

from .table import print_table

ROUNDS, FRAMES = 31, 200
_RP2040_PAYLOAD = 4096


class Pipeline:
    """One WS2812D strip at gamma 2.2, with a limit that dims the rainbow in every frame."""

    def __init__(
        self,
        pixels: int,
        effect: str | Picture = "rainbow",
        segments: int = 0,
        *,
        adalight: bool = False,
        in_reels: bool = False,
        width: int | None = None,
    ) -> None:
        """Start the effect on the strip, or on each of so many segments."""
        self._now = 0.0
        self._engine = Engine(lambda: self._now)
        settings = {
            "chip": "ws2812d",
            "leds": pixels,
            "pin": 2,
            "max_current": 12 * pixels,
            "width": width,
        }
        size = pixels // max(segments, 1)
        parts = {
            str(start): SegmentConfig(("strip",), f"{start}-{start + size - 1}")
            for start in range(0, size * segments, size)
        }
        self._engine.configure(
            Setup(strips={"strip": read_strip(settings, native=True)}, segments=parts)
        )
        for key in parts or ["strip"]:
            if isinstance(effect, str):
                commands.turn_on(self._engine.lights[key], effect=effect)
            else:
                commands.show(self._engine.lights[key], effect)
        self._adalight = AdalightSession(PortSettings("")) if adalight else None
        self._in_reels = in_reels
        self._draft: Frame | None = None

    def seconds_a_frame(self) -> float:
        """Make frames a sixtieth of a second apart."""
        engine = self._engine
        start = time.perf_counter()
        for _ in range(FRAMES):
            self._now += 1 / 60
            frame, _ = engine.render()
            if self._in_reels:
                engine.render_ahead(lambda _frames: None)
            if self._adalight:
                self._adalight.packet(b"".join(frame))
            else:
                encode_batch(frame_requests(engine.layout, frame, self._draft, _RP2040_PAYLOAD), 1)
                self._draft = frame
        return (time.perf_counter() - start) / FRAMES


def _microseconds(*timers: Callable[[], float]) -> list[float]:
    """Take turns, so that a busy moment costs all alike, and return the medians."""
    rounds = [[timer() for timer in timers] for _ in range(ROUNDS)]
    return [1e6 * median(times) for times in zip(*rounds, strict=True)]


@contextlib.contextmanager
def _on_one_core() -> Iterator[None]:
    """Keep this process and its children together: a shared machine's cores differ in speed."""
    if not hasattr(os, "sched_setaffinity"):
        yield
        return
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)


def rainbow_against_the_peer() -> None:
    """Time our rainbow beside LedFx's."""
    command = [f"{ROOT}/.venv/peer/bin/python", "-P", f"{ROOT}/benchmarks/peer.py"]
    rows = []
    with _on_one_core(), subprocess.Popen(command, stdin=-1, stdout=-1, text=True) as peer:

        def ask_peer(pixels: int) -> float:
            assert peer.stdin and peer.stdout  # noqa: PT018
            print(pixels, FRAMES, file=peer.stdin, flush=True)
            return float(peer.stdout.readline())

        for pixels in (300, 1024, 8192):
            theirs, *ours = _microseconds(
                partial(ask_peer, pixels),
                Pipeline(pixels, adalight=True, in_reels=True).seconds_a_frame,
                Pipeline(pixels, in_reels=True).seconds_a_frame,
                Pipeline(pixels).seconds_a_frame,
            )
            cells = [f"{time:.0f} µs, {theirs / time:.1f}× as fast" for time in ours]
            rows.append([f"{pixels:,}", f"{theirs:.0f} µs", *cells])
    ways = ["WS28xx, Adalight", "WS28xx, native", "Native, a frame at a time"]
    print_table(["Pixels", "LedFx, Adalight", *ways], rows)


def _beside_the_rainbow(
    title: str, effects: Mapping[str, str | Picture], pixels: int, width: int | None = None
) -> None:
    """Time effects beside the rainbow on a line of as many pixels."""
    pipelines = [
        Pipeline(pixels),
        *(Pipeline(pixels, one, width=width) for one in effects.values()),
    ]
    rainbow, *times = _microseconds(*(pipeline.seconds_a_frame for pipeline in pipelines))
    rows = [
        [name, f"{time:.0f} µs", f"{time / rainbow:.1f}×"]
        for time, name in sorted(zip(times, effects, strict=True), reverse=True)
    ]
    print_table([title, "Frame", "Against the rainbow on a line"], rows)


def every_effect() -> None:
    """Time each effect on a line."""
    _beside_the_rainbow("Effect, 1,024 pixels", {key: key for key in EFFECTS}, 1024)


def every_effect_on_a_matrix() -> None:
    """Time each effect on 64 × 64."""
    _beside_the_rainbow("Effect, 64 × 64", {key: key for key in EFFECTS}, 4096, 64)


def formulas() -> None:
    """Time the simplest useful formula, and those in the manual."""
    examples = [
        {"name": "A wave", "level": "wave(3 * x - t)", "place": "x + t / 9"},
        *formula_examples(),
    ]
    effects = {fields.pop("name"): Formula.read(**fields) for fields in examples}
    _beside_the_rainbow("Formula, 1,024 pixels", effects, 1024)


def scaling() -> None:
    """Time ten times the pixels, and ten times the segments."""
    cases = {
        "800 to 8,000 pixels": (Pipeline(800), Pipeline(8000)),
        "10 to 100 segments on 2,000 pixels": (
            Pipeline(2000, segments=10),
            Pipeline(2000, segments=100),
        ),
    }
    rows = []
    for name, (small, large) in cases.items():
        before, after = _microseconds(small.seconds_a_frame, large.seconds_a_frame)
        rows.append([name, f"{before:.0f} µs", f"{after:.0f} µs", f"{after / before:.1f}×"])
    print_table(["Rainbow", "Before", "After", "Cost"], rows)
