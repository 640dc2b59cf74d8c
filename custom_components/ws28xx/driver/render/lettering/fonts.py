"""The fonts, and the glyphs that stand for a text."""

from dataclasses import dataclass
from importlib.resources import files
import re
from typing import Final
import unicodedata

# An emoji may be several characters: a flag, a skin tone, or others that are joined to it.
_REST_OF_EMOJI: Final = re.compile(
    "(?<=[\U0001f1e6-\U0001f1ff])[\U0001f1e6-\U0001f1ff]|[\U0001f3fb-\U0001f3ff]"
    "|\u200d[\u2190-\u2bff\U0001f000-\U0001faff]"
)
_LOOKALIKES: Final = str.maketrans("❤💖💕💗💙💚💛💜🧡−‐‑", "♥♥♥♥♥♥♥♥♥---")


@dataclass(frozen=True, eq=False)
class Font:
    """Each glyph is a byte for each column, in which the lowest bit is the top row."""

    height: int
    # An empty box, for a character that has no glyph.
    stand_in: bytes
    glyphs: dict[str, bytes]

    def spell(self, word: str) -> list[bytes]:
        """Return a glyph for each character that is seen."""
        plain = _REST_OF_EMOJI.sub("", unicodedata.normalize("NFC", word)).translate(_LOOKALIKES)
        return [glyph for character in plain for glyph in self._nearest(character)]

    def _nearest(self, character: str) -> list[bytes]:
        if character in self.glyphs:
            return [self.glyphs[character]]
        # Such as a letter without its accent, or the two parts of ℃.
        parts = unicodedata.normalize("NFKD", character)
        seen = [part for part in parts if not _is_unseen(part)]
        if all(part in self.glyphs for part in seen):
            return [self.glyphs[part] for part in seen]
        return [self.stand_in]


def _is_unseen(character: str) -> bool:
    return unicodedata.category(character) in ("Mn", "Me", "Cc", "Cf")


def _read(name: str) -> dict[str, bytes]:
    lines = files(__package__).joinpath(f"{name}.txt").read_text("utf-8").splitlines()
    return {line[0]: bytes.fromhex(line[2:]) for line in lines if line[1] == "\t"}


# Read on import, which Home Assistant does in a thread.
SMALL: Final = Font(6, bytes.fromhex("1f111f"), _read("small"))
NORMAL: Final = Font(8, bytes.fromhex("7e42427e"), _read("normal"))
FONTS: Final = {"small": SMALL, "normal": NORMAL}
