"""Turns the misc-fixed fonts into the glyph data of driver/render/lettering/."""

from itertools import chain
from pathlib import Path
import string
import sys
import unicodedata

import numpy as np
from PIL import Image, ImageDraw, ImageFont

TARGET = Path(__file__).parents[2] / "custom_components/ws28xx/driver/render/lettering"
HEADER = """\
# Made by scripts/fonts from {source} of X.Org's misc-fixed fonts, which Markus Kuhn and others
# extended to Unicode. They are in the public domain.
# A character, then its columns in hex. The lowest bit is the top row.
"""
# Latin, Greek, Cyrillic, and signs. Scripts that run from the right would come out backwards.
BLOCKS = (range(0x21, 0x250), range(0x370, 0x500), range(0x1E00, 0x1F00), range(0x2010, 0x27C0))
# 5x8 draws a full stop as a cross, which reads as a plus on LEDs.
FROM_5X7 = ".,;%"
_NO_CHARACTER = "\uffff"


def read(folder: Path, name: str) -> dict[str, bytes]:
    """Return the columns of each glyph's whole cell."""
    width, height = map(int, name.split("x"))
    font = ImageFont.truetype(
        folder / f"{name}.pcf.gz", height, layout_engine=ImageFont.Layout.BASIC
    )

    def columns(character: str) -> bytes:
        cell = Image.new("L", (width, height))
        ImageDraw.Draw(cell).text((0, 0), character, 255, font)
        return np.packbits(np.asarray(cell) > 0, axis=0, bitorder="little").tobytes()

    blanks = (columns(_NO_CHARACTER), bytes(width))
    characters = (c for c in map(chr, chain(*BLOCKS)) if unicodedata.category(c)[0] in "LNPS")
    return {c: glyph for c in characters if (glyph := columns(c)) not in blanks}


def trimmed(cells: dict[str, bytes]) -> dict[str, bytes]:
    """Cut off the empty columns. Digits keep one width, so that a clock stands still."""
    used = np.flatnonzero(np.any([list(cells[digit]) for digit in string.digits], axis=0))
    return {
        character: cell[used[0] : used[-1] + 1] if character in string.digits else cell.strip(b"\0")
        for character, cell in cells.items()
    }


def write(name: str, source: str, cells: dict[str, bytes]) -> None:
    """Write one font."""
    lines = (f"{character}\t{glyph.hex()}\n" for character, glyph in trimmed(cells).items())
    (TARGET / f"{name}.txt").write_text(HEADER.format(source=source) + "".join(lines), "utf-8")


if __name__ == "__main__":
    small, lower, normal = (read(Path(sys.argv[1]), name) for name in ("4x6", "5x7", "5x8"))
    borrowed = {sign: bytes(column << 1 for column in lower[sign]) for sign in FROM_5X7}
    # The bar in the zero of 4x6 makes it an 8.
    write("small", "4x6", small | {"0": small["O"]})
    write("normal", "5x8 and 5x7", normal | borrowed)
