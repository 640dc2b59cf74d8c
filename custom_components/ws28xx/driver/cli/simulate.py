"""`ws28xx simulate`: a virtual bridge, with its strips drawn in the terminal."""

import argparse
import contextlib
import hashlib
from pathlib import Path
import shutil
import signal
import sys
import time
from typing import Final

import numpy as np
from numpy.typing import NDArray

from ..bridge import wire
from ..bridge.core import Bridge
from ..errors import InputError
from ..link.labels import DESCRIBE, FLAG_DESCRIBE, read_labels
from ..output.tone import to_screen
from ..virtual import PseudoTerminal, Shown, VirtualBoard

_EMITS: Final = {
    "R": (1, 0, 0),
    "G": (0, 1, 0),
    "B": (0, 0, 1),
    "W": (1, 0.7, 0.45),
    "C": (1, 1, 1),
    "_": (0, 0, 0),
}
_CAPTION_WIDTH: Final = 34


class Simulator(Bridge):
    """A bridge that also asks what is wired to it, since it has to draw that."""

    def __init__(self, unique_id: bytes) -> None:
        """Start with nothing shown."""
        self.shown: Shown = []
        self.labels: list[tuple[str, int]] = []
        board = VirtualBoard(unique_id, lambda shown: setattr(self, "shown", shown))
        board.flags |= FLAG_DESCRIBE
        super().__init__(board)

    def _handle(self, kind: int, payload: memoryview) -> None:
        if kind == DESCRIBE:
            self.labels = read_labels(bytes(payload))
            self._reply()
        else:
            super()._handle(kind, payload)

    def lines(self, width: int) -> list[str]:
        """Return one line of coloured blocks for each output."""
        if self.state < wire.STATE_SHOWING:
            return []
        lines = []
        for index, (output, data) in enumerate(self.shown):
            order, bits = self.labels[index] if index < len(self.labels) else ("RGB", 8)
            colors = _screen_colors(data, order, bits, output.dark)
            count = min(len(colors), max(width - _CAPTION_WIDTH - 1, 1))
            chosen = colors[np.arange(count) * len(colors) // count]
            blocks = "".join(f"\x1b[38;2;{red};{green};{blue}m█" for red, green, blue in chosen)
            caption = (
                f"GPIO {output.pin:<2} {len(colors):>5} × {order:<5} #{bytes(colors[-1]).hex()}"
            )
            lines.append(f"{caption:<{_CAPTION_WIDTH}}{blocks}\x1b[0m")
        return lines


def _screen_colors(data: bytes, order: str, bits: int, dark: int) -> NDArray[np.uint8]:
    size = len(order) * bits // 8
    raw = np.frombuffer(data + bytes([dark]) * (-len(data) % size), np.uint8) ^ dark
    steps = raw.view(f">u{bits // 8}").reshape(-1, len(order))
    return to_screen(steps / (2**bits - 1) @ np.array([_EMITS[letter] for letter in order]))


def _draw_for_ever(simulator: Simulator) -> None:
    on_terminal = sys.stdout.isatty()
    drawn: list[str] = []
    while True:
        time.sleep(1 / 30 if on_terminal else 0.5)
        lines = simulator.lines(shutil.get_terminal_size().columns)
        if lines == drawn:
            continue
        if on_terminal:
            up = f"\x1b[{len(drawn)}F" if drawn else ""
            text = up + "".join(f"{line}\x1b[K\n" for line in lines) + "\x1b[J"
        else:
            text = "".join(f"{line}\n" for line in lines if line not in drawn)
        print(text, end="", flush=True)
        drawn = lines


def _make_link(link: Path, target: str) -> None:
    try:
        # A link that an earlier run left behind is ours to replace. Anything else is not.
        if link.is_symlink() and (not link.exists() or link.samefile(target)):
            link.unlink()
        link.symlink_to(target)
    except OSError as error:
        raise InputError(
            "cannot_link", "Cannot make {link}: {reason}", link=link, reason=error.strerror
        ) from None


def run(arguments: argparse.Namespace) -> int:
    """Serve until interrupted."""
    # A shell's background jobs start with SIGINT ignored.
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, signal.default_int_handler)
    simulator = Simulator(hashlib.sha256(arguments.id.encode(errors="replace")).digest()[:8])
    with contextlib.suppress(KeyboardInterrupt), contextlib.ExitStack() as stack:
        port = stack.enter_context(PseudoTerminal(simulator)).path
        if arguments.link:
            _make_link(Path(arguments.link), port)
            stack.callback(Path(arguments.link).unlink, missing_ok=True)
        print(f"Virtual bridge on {arguments.link or port}", flush=True)
        _draw_for_ever(simulator)
    return 0
