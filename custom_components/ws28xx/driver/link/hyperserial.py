"""HyperSerial's AWA protocol: Adalight with check bytes, and white on some builds."""

import re
from typing import Final

import numpy as np

from .adalight import AdalightSession, header, stream_info
from .session import BridgeInfo, now

HANDSHAKE_SECONDS = 5.0
REPLY_SECONDS = 0.3

MOST_PIXELS: Final = 4096
_HELLO: Final = b"AwA\x2a\xa2\x15"
# RGBW builds add a calibration line to these.
_STATISTICS: Final = b"AwA\x2a\xa2\x35"
_WELCOME: Final = rb"Awa driver (\d{1,4})\."
_FIRST_WITH_WHITE: Final = 11
# Makes the receiver move all of the grey in a colour to the white LED.
_CALIBRATION: Final = b"\xff\xff\xff\xff"


def check_bytes(body: bytes) -> bytes:
    """Return the two Fletcher sums and the one over positions."""
    values = np.frombuffer(body, np.uint8)
    first = int(values.sum(dtype=np.int64)) % 255
    second = int(values @ np.arange(len(body), 0, -1, dtype=np.int64)) % 255
    extra = int((values ^ np.arange(len(body)).astype(np.uint8)).sum(dtype=np.int64)) % 255
    # An "A" could be taken for the start of a frame.
    return bytes((first, second, 0xAA if extra == 0x41 else extra))


class HyperSerialSession(AdalightSession):
    """Picks the frame that suits the receiver's build."""

    title = "HyperSerial"
    default_baudrate = 2_000_000
    # The receiver rests for 10 ms after each answer.
    check_interval = 1.5
    # A calibration counts from the frame after the one that carries it.
    pause = 2.0
    _magic = b"Awa"

    async def identify(self) -> BridgeInfo:
        """Ask for the version and the build."""
        deadline = now() + HANDSHAKE_SECONDS
        # Finishes a frame that the receiver may be stuck in. Its check bytes then fail.
        filler = b""
        while now() < deadline:
            if not self.port.is_backed_up:
                self._send(filler + _STATISTICS + _HELLO)
            wait = REPLY_SECONDS + self.port.transfer_time(len(filler))
            # The first welcome may be the one at start-up, which comes before the calibration.
            if (first := await self.port.expect(_WELCOME, wait)) and (second := await self._ask()):
                version, has_white = int(second[1]), b"RGBW" in first.string + second.string
                takes_white = has_white and version >= _FIRST_WITH_WHITE
                self._magic = b"AWa" if takes_white else b"AwA" if has_white else b"Awa"
                self._checked, self._last_sent = now(), float("-inf")
                model = f"HyperSerial {'RGBW' if has_white else 'RGB'}"
                return stream_info(model, MOST_PIXELS, 3 + takes_white, firmware=str(version))
            filler = bytes(len(self._reach) + 8)
        raise self._no_answer()

    async def _ask(self) -> re.Match[bytes] | None:
        self._send(_STATISTICS + _HELLO)
        return await self.port.expect(_WELCOME, REPLY_SECONDS)

    async def _is_listening(self) -> bool:
        self._send(_HELLO)
        return await self.port.expect(_WELCOME, REPLY_SECONDS) is not None

    def packet(self, pixels: bytes) -> bytes:
        """Frame the stream."""
        count = len(pixels) // (4 if self._magic == b"AWa" else 3)
        body = pixels + _CALIBRATION if self._magic == b"AwA" else pixels
        return header(self._magic, count) + body + check_bytes(body)
