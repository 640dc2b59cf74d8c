"""Installs the ESP32 bridge on a board that has MicroPython."""

from base64 import b64encode
from binascii import crc32
from collections.abc import Callable
import contextlib
from dataclasses import dataclass
import re
from typing import Final

from ..errors import LinkError
from .port import Opener, PortSettings
from .repl import LONGEST_CODE, Repl, board_failed, open_repl

# The chips that firmware/esp32/families.py knows.
_CHIPS: Final = re.compile(r"ESP32-?(D2WD|UNICORE|PICO.*|(S2|S3|C3|C6)(\D.*)?)?")
_OLDEST, _OLDEST_FOR_C6 = (1, 24), (1, 26)
_OUR_FIRST_WORDS: Final = b"# The ws28xx bridge"
_DRAFT: Final = "ws28xx.new"
_CHUNK: Final = (LONGEST_CODE - len("f.write(decode(''))")) // 4 * 3

_HAS_OTHER_PROGRAM: Final = f"""
import os
names = os.listdir()
ours = {_OUR_FIRST_WORDS!r}
print('main.py' in names and open('main.py', 'rb').read(len(ours)) != ours)
"""
_FREE_NAME: Final = """
n = 1
while 'main.py.old%d' % n in names:
    n += 1
print(n)
"""
_CHECK_OF_DRAFT: Final = f"""
check = 0
with open({_DRAFT!r}, 'rb') as f:
    while data := f.read(512):
        check = crc32(data, check)
print(check)
"""


@dataclass(frozen=True, slots=True)
class Candidate:
    """A board that the bridge can be installed on."""

    chip: str
    version: str
    # The name that its main.py would be kept under, if it has one that is not ours.
    backup: str | None


async def _examine(repl: Repl) -> Candidate:
    chip, version = repl.chip, "{}.{}".format(*repl.version)
    if not _CHIPS.fullmatch(chip):
        raise LinkError("wrong_chip", "The MicroPython bridge does not run on {chip}", chip=chip)
    if repl.version < (oldest := _OLDEST_FOR_C6 if "C6" in chip else _OLDEST):
        raise LinkError(
            "old_micropython",
            "The board has MicroPython {version}, and needs {oldest} or later",
            version=version,
            oldest="{}.{}".format(*oldest),
        )
    await repl.restart_raw()
    if await repl.run(_HAS_OTHER_PROGRAM) == "False":
        return Candidate(chip, version, None)
    if not re.fullmatch(r"[0-9]{1,6}", number := await repl.run(_FREE_NAME)):
        raise board_failed("its answer was damaged")
    return Candidate(chip, version, f"main.py.old{number}")


async def find_candidate(opener: Opener, settings: PortSettings) -> Candidate | None:
    """Return the MicroPython board on a port, if there is one. Its program is restarted."""
    async with open_repl(opener, settings) as repl:
        return await _examine(repl) if repl else None


async def _write_draft(repl: Repl, program: bytes, on_progress: Callable[[float], None]) -> None:
    await repl.run(f"from binascii import a2b_base64 as decode, crc32\nf = open({_DRAFT!r}, 'wb')")
    for start in range(0, len(program), _CHUNK):
        on_progress(start / len(program))
        await repl.run(f"f.write(decode('{b64encode(program[start : start + _CHUNK]).decode()}'))")
    await repl.run("f.close()")
    if await repl.run(_CHECK_OF_DRAFT) != str(crc32(program)):
        raise board_failed("the file arrived damaged")


async def install(
    opener: Opener,
    settings: PortSettings,
    agreed: Candidate,
    program: bytes,
    on_progress: Callable[[float], None],
) -> None:
    """Make a program the board's main.py, once it has arrived whole, and start it."""
    async with open_repl(opener, settings) as repl:
        if repl is None or await _examine(repl) != agreed:
            raise LinkError("board_changed", "The board is no longer as it was found")
        try:
            await _write_draft(repl, program, on_progress)
        except LinkError:
            # It may be what has filled the flash.
            with contextlib.suppress(LinkError):
                await repl.run(f"try:\n f.close()\nfinally:\n os.remove({_DRAFT!r})")
            raise
        keep = f"os.rename('main.py', {agreed.backup!r})\n" if agreed.backup else ""
        await repl.run(f"{keep}os.rename({_DRAFT!r}, 'main.py')")
