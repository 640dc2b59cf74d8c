"""The Describe message, which tells a simulator what to draw. Real bridges never get it."""

from collections.abc import Iterable
import re
from typing import Final

from ..layout import Output

DESCRIBE: Final = 0x17
FLAG_DESCRIBE: Final = 4


def write_labels(outputs: Iterable[Output]) -> bytes:
    """Return a payload such as `GRB8 RGBW8`."""
    return " ".join(output.label for output in outputs).encode()


def read_labels(payload: bytes) -> list[tuple[str, int]]:
    """Return each output's order and bits a channel."""
    labels = re.findall(r"([RGBCW_]{1,10})(8|16)", payload.decode("latin-1"))
    return [(order, int(bits)) for order, bits in labels]
