"""Runs code on a MicroPython board through its raw REPL. See shared/runtime/pyexec.c there."""

from collections.abc import AsyncIterator
import contextlib
import re
from typing import Final

from ..bridge.wire import BASE_BAUD
from ..errors import LinkError
from .port import Opener, Port, PortSettings
from .session import now, printable

# Longer than a board's start-up, since opening the port may restart it.
PROMPT_SECONDS = 3.0
REPLY_SECONDS = 10.0

# The raw REPL has no flow control, and an ESP32 holds 259 bytes of input.
LONGEST_CODE: Final = 255
_RAW, _FRIENDLY, _INTERRUPT, _END = b"\x01", b"\x02", b"\x03", b"\x04"
_BANNER: Final = rb"MicroPython v(\d{1,3})\.(\d{1,3})[^;\n]{0,80}; ([^\r\n]{1,100})\r\n"
_RAW_PROMPT: Final = rb"raw REPL; CTRL-B to exit\r\n>"


def board_failed(reason: str) -> LinkError:
    """Return the error for a step that went wrong on the board."""
    return LinkError("board_failed", "MicroPython failed: {reason}", reason=reason)


class Repl:
    """A board at its prompt."""

    def __init__(self, port: Port, banner: re.Match[bytes]) -> None:
        """Use `open_repl` instead."""
        self.version = (int(banner[1]), int(banner[2]))
        # The banner ends in, for instance, "Generic ESP32S3 module with ESP32-S3".
        self.chip = printable(banner[3].decode("latin-1").rpartition(" with ")[2])
        self._port = port

    async def _ask(self, keys: bytes, pattern: bytes) -> re.Match[bytes]:
        self._port.write(keys)
        if (answer := await self._port.expect(pattern, REPLY_SECONDS)) is None:
            raise board_failed("it stopped answering")
        return answer

    async def restart_raw(self) -> None:
        """Restart without main.py, which ends the timers and threads that it began."""
        await self._ask(_RAW, _RAW_PROMPT)
        await self._ask(_END, rb"(?s)soft reboot.*" + _RAW_PROMPT)

    async def run(self, code: str) -> str:
        """Run at most LONGEST_CODE bytes of code, and return what it printed."""
        answer = await self._ask(code.encode() + _END, rb"OK([^\x04]*)\x04([^\x04]*)\x04>")
        if traceback := answer[2].decode("latin-1").strip():
            raise board_failed(printable(traceback.splitlines()[-1].replace(":", "")))
        return answer[1].decode("latin-1").strip()


async def _reach_prompt(port: Port) -> re.Match[bytes] | None:
    deadline = now() + PROMPT_SECONDS
    while now() < deadline and not port.is_backed_up:
        # Stops a program, leaves the raw REPL, and in any case has the banner printed.
        port.write(_INTERRUPT + _FRIENDLY)
        if banner := await port.expect(_BANNER, min(0.5, PROMPT_SECONDS)):
            return banner
    return None


@contextlib.asynccontextmanager
async def open_repl(opener: Opener, settings: PortSettings) -> AsyncIterator[Repl | None]:
    """Hold a board at its prompt, if it has one. Afterwards it runs its main.py again."""
    port, banner = await Port.open(opener, settings, BASE_BAUD), None
    try:
        banner = await _reach_prompt(port)
        yield Repl(port, banner) if banner else None
    finally:
        try:
            if banner:
                with contextlib.suppress(LinkError):
                    port.write(_INTERRUPT + _FRIENDLY + _END)
                    await port.expect(rb"soft reboot", 1.0)
        finally:
            await port.close()
