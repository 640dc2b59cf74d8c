"""Maps that are pasted from WLED, Pixelblaze or xLights."""

from dataclasses import dataclass, field
from functools import lru_cache
import re
from typing import Final

from ..errors import InputError
from .drawn import Cells, Places
from .json_maps import read_json_map
from .plan import Plan
from .xmodel import read_xmodel

LONGEST_MAP: Final = 2_000_000

# What pasting brings along: invisible marks, a forum's code fence, a byte order mark read as
# Latin-1, and typeset spaces and dashes.
_INVISIBLE: Final = re.compile("[\ufeff\u200b\u200e\u200f\u2060\ud800-\udfff]")
_FENCE: Final = re.compile(r"```[a-z]*")
_MISREAD_MARK: Final = "ï»¿"
_TYPESET: Final = {"\xa0": " ", "\u202f": " ", "\u2212": "-", "\u2013": "-"}


@dataclass(frozen=True, slots=True)
class PastedMap:
    """A map's text, and the width for one that has no size of its own."""

    text: str = field(repr=False)
    width: int | None = None

    def plan(self, leds: int, *, mirror: bool = False) -> Plan:
        """Lay out so many LEDs, or raise if the map cannot be read or needs more."""
        return read_map(self.text).plan(leds, self.width, mirror=mirror)


def read_map(text: str) -> Cells | Places:
    """Return what a map says.

    A long one takes a while, once: the outcome is kept, even if it is an error. So call this in
    a thread before the event loop needs it.
    """
    if len(text) > LONGEST_MAP:
        raise InputError("too_long", "The text is longer than {most} characters", most=LONGEST_MAP)
    outcome = _outcome(text)
    if isinstance(outcome, InputError):
        raise outcome.with_traceback(None)
    return outcome


@lru_cache(maxsize=128)
def _outcome(text: str) -> Cells | Places | InputError:
    text = _INVISIBLE.sub("", text).removeprefix(_MISREAD_MARK)
    text = _FENCE.sub("", text)
    for typeset, plain in _TYPESET.items():
        text = text.replace(typeset, plain)
    if '"' not in text:
        text = text.replace("“", '"').replace("”", '"')
    try:
        return read_xmodel(text.strip()) if text.lstrip().startswith("<") else read_json_map(text)
    except InputError as error:
        return error
