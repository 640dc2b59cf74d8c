"""Replaces a bridge's firmware over the link. See Load and Install in docs/protocol.md."""

import asyncio
from collections.abc import Callable
import contextlib
from pathlib import Path
import struct
from typing import Final

from ..bridge import wire
from ..bridge.core import FIRMWARE_VERSION
from ..errors import LinkError
from .exchange import Reply
from .native import NativeSession
from .port import Opener, PortSettings
from .protocols import NATIVE, probe
from .session import BridgeInfo, OutOfTouchError, now

SHIPPED_VERSION: Final = ".".join(map(str, FIRMWARE_VERSION))

# A flash chip may take 400 ms for each sector.
LOAD_SECONDS = 0.5
STORE_SECONDS = 10.0
RESTART_SECONDS = 30.0

_UF2_BLOCK: Final = struct.Struct("<32x256s224x")
# The loader and its choice come first, and stay as they are.
_FIRST_SLOT: Final = 0x2000
_LARGEST_PIECE: Final = 1024


def image_in(file: bytes) -> bytes:
    """Return what a bridge takes of a firmware file. Judging it is the bridge's part."""
    if not file.startswith(b"UF2\n") or len(file) % _UF2_BLOCK.size:
        return file
    return b"".join(page for (page,) in _UF2_BLOCK.iter_unpack(file))[_FIRST_SLOT:]


def _check(reply: Reply | None) -> None:
    if reply is None or reply.kind != wire.ERROR:
        return
    if reply.payload[:1] == bytes((wire.CANNOT_STORE,)):
        raise LinkError("cannot_store", "The bridge could not write the firmware to its flash")
    raise LinkError("bad_image", "The firmware file is damaged, or for another chip")


class _UpdateSession(NativeSession):
    async def send(self, image: bytes, on_progress: Callable[[float], None]) -> None:
        self._exchange.busy_time = LOAD_SECONDS
        step = min(self._hello.max_payload - 4, _LARGEST_PIECE)
        for at in range(0, len(image), step):
            on_progress(at / len(image))
            _check(await self._ask((wire.LOAD, struct.pack("<I", at) + image[at : at + step])))
        self._exchange.busy_time = STORE_SECONDS
        reply = None
        # The restart may take the port away before the reply has come through.
        with contextlib.suppress(LinkError):
            reply = await self._exchange.ask((wire.INSTALL, struct.pack("<I", len(image))))
        _check(reply)


async def _answer_after_restart(opener: Opener, settings: PortSettings) -> BridgeInfo:
    deadline = now() + RESTART_SECONDS
    while True:
        await asyncio.sleep(0.5)
        try:
            return await probe(opener, NATIVE, settings)
        except LinkError:
            if now() > deadline:
                raise


async def update_firmware(
    opener: Opener,
    settings: PortSettings,
    file: Path,
    is_expected: Callable[[BridgeInfo], bool],
    on_progress: Callable[[float], None],
) -> None:
    """Send the shipped firmware, and wait for it to answer. Progress goes from 0 to 1."""
    session = _UpdateSession(settings)
    try:
        image = image_in(await asyncio.to_thread(file.read_bytes))
        async with session.opened(opener):
            if not is_expected(await session.identify()):
                raise LinkError("wrong_bridge", "Another bridge is on this port")
            await session.send(image, on_progress)
        on_progress(1)
        info = await _answer_after_restart(opener, settings)
    except (LinkError, OSError, OutOfTouchError) as error:
        reason = str(error) or "The bridge has stopped answering"
        raise LinkError("update_failed", "The update failed. {reason}", reason=reason) from error
    if info.firmware != SHIPPED_VERSION:
        raise LinkError(
            "update_not_started",
            "The new firmware did not start, and the bridge runs {version}",
            version=info.firmware,
        )
