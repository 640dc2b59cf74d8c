"""Lays a strip's pixels out on its chips, between the outputs that stay dark."""

import numpy as np

from ..config import StripConfig
from ..led_types import UNUSED, plain_order


class Packer:
    """Turns the pixels' bytes into the line's."""

    def __init__(self, config: StripConfig) -> None:
        """Work out where each byte of the line comes from."""
        output, width = config.output, config.chip.bits // 8
        size = config.pixels * len(config.order) * width
        wired = config.outputs_per_chip
        skipped = (config.backup_input * wired + config.skip_pixels * len(config.order)) * width
        chips = config.chips + config.backup_input
        self._dark = bytes((output.dark,))
        self._before = self._dark * skipped
        self._after = self._dark * (chips * wired * width - skipped - size)
        self._sources = None
        if config.zones != (plain := plain_order(config.zones)):
            zones = np.arange(chips * wired * width).reshape(chips, wired, width)
            sources = np.full((chips, len(config.zones), width), zones.size)
            for place, letter in enumerate(config.zones.rstrip(UNUSED)):
                sources[:, place] = zones[:, plain.index(letter)]
            self._sources = sources.ravel()
            # The one byte that unused outputs take.
            self._after += self._dark

    def pack(self, pixels: bytes) -> bytes:
        """Return one frame."""
        data = self._before + pixels + self._after
        if self._sources is None:
            return data
        return np.frombuffer(data, np.uint8).take(self._sources).tobytes()
