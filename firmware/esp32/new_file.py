"""The next main.py, while it arrives."""

from binascii import crc32
import os

NEW_PATH = "main.py.new"
# scripts/build-esp32 writes the first line, and a last one with the CRC-32 of all before it.
FIRST_WORDS = b"# The ws28xx bridge for the ESP32"
LAST_LINE = "# CRC-32 {:08x}\n"


class NewFile:
    """Stays open, since littlefs would copy a block for each piece added to a closed file."""

    def __init__(self) -> None:
        """Start empty."""
        self.file = open(NEW_PATH, "wb")  # noqa: PTH123, SIM115

    def put_in_place(self) -> bool:
        """Replace main.py if what the flash now holds is whole, and say whether it was."""
        self.file.close()
        left = os.stat(NEW_PATH)[6] - len(LAST_LINE.format(0))  # noqa: PTH116
        with open(NEW_PATH, "rb") as stored:  # noqa: PTH123
            check = crc32(start := stored.read(len(FIRST_WORDS)))
            for rest in range(left - len(start), 0, -256):
                check = crc32(stored.read(min(rest, 256)), check)
            ends = [start, stored.read()]
        is_whole = ends == [FIRST_WORDS, LAST_LINE.format(check).encode()]
        if is_whole:
            # One step on littlefs: after a power cut, main.py is the old file or the new one.
            os.rename(NEW_PATH, "main.py")  # noqa: PTH104
        else:
            os.remove(NEW_PATH)  # noqa: PTH107
        return is_whole
