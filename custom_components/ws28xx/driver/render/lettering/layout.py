"""Sets a text on a grid: standing as large as it fits, or else in one line that scrolls."""

from collections.abc import Iterator
from typing import Final, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .fonts import FONTS, NORMAL, SMALL, Font

# The small font without the tails of its letters.
FEWEST_ROWS: Final = SMALL.height - 1
# Scrolling text is enlarged only while so many of its columns, about three letters, are in sight.
_IN_SIGHT: Final = 16
# The empty columns between words. Between letters there is one.
_SPACE: Final = 3

_Word = list[bytes]
_Line = list[_Word]


class Layout(NamedTuple):
    """A text in the font's own dots, each of which takes `scale` cells each way."""

    # 0 for the background, else the number of the letter, from 1.
    dots: NDArray[np.intp]
    letters: int
    scale: int
    scrolls: bool


def _width(line: _Line) -> int:
    words = sum(sum(map(len, word)) + len(word) - 1 for word in line)
    return words + _SPACE * max(len(line) - 1, 0)


def _wrapped(lines: list[_Line], columns: int) -> Iterator[_Line]:
    for line in lines:
        part: _Line = []
        for word in line:
            if part and _width([*part, word]) > columns:
                yield part
                part = []
            part.append(word)
        yield part


def _draw(lines: list[_Line], font: Font, scale: int, *, scrolls: bool) -> Layout:
    columns = max(_width(line) for line in lines)
    bits, numbers = np.zeros((2, len(lines), 1, columns), np.intp)
    letters = 0
    for row, line in enumerate(lines):
        left = (columns - _width(line)) // 2
        for word in line:
            for glyph in word:
                letters += 1
                bits[row, 0, left : left + len(glyph)] = list(glyph)
                numbers[row, 0, left : left + len(glyph)] = letters
                left += len(glyph) + 1
            left += _SPACE - 1
    dots = (bits >> np.arange(font.height)[:, None] & 1) * numbers
    return Layout(dots.reshape(len(lines) * font.height, columns), letters, scale, scrolls)


def _fonts(text: str, name: str | None, height: int) -> list[Font]:
    """Return the fonts to try. The first is the one that scrolls."""
    if name is not None:
        return [FONTS[name]]
    if height < NORMAL.height:
        return [SMALL]
    # Small digits read well, and a value is best seen at a glance. Small words do not.
    return [NORMAL, SMALL] if any(map(str.isdigit, text)) else [NORMAL]


def _spelled(text: str, font: Font) -> list[_Line]:
    lines = text.splitlines() or [""]
    return [[glyphs for word in line.split() if (glyphs := font.spell(word))] for line in lines]


def lay_out(text: str, font_name: str | None, width: int, height: int) -> Layout:
    """Return the layout on a grid of any size."""
    fonts = _fonts(text, font_name, height)
    for font in fonts:
        lines = _spelled(text, font)
        widest = max((_width([word]) for line in lines for word in line), default=1)
        for scale in range(min(max(height // font.height, 1), width // widest), 0, -1):
            wrapped = list(_wrapped(lines, width // scale))
            if len(wrapped) <= max(height // (scale * font.height), 1):
                return _draw(wrapped, font, scale, scrolls=False)
    font = fonts[0]
    line = [word for line in _spelled(text, font) for word in line]
    scale = max(min(height // font.height, width // _IN_SIGHT), 1)
    return _draw([line], font, scale, scrolls=_width(line) * scale > width)
