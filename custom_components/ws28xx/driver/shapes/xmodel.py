"""Reads the custom models that xLights exports as .xmodel files."""

from collections.abc import Iterator
import re
from typing import Final
from xml.parsers import expat

import numpy as np

from ..errors import InputError
from ..parsing import quoted
from .drawn import Cells, bad_entry, cells_by_led, read_side

Attributes = dict[str, str]
# An LED, its row and its column.
Node = tuple[int, int, int]

# A name may have been written into the file unescaped.
_BARE_AMPERSAND: Final = re.compile(r"&(?!#?\w{1,20};)")
_NODE: Final = re.compile(r"-?\d{1,9}", re.ASCII)
_PLACED_NODE: Final = re.compile(r"(\d{1,9}),(\d{1,9}),(\d{1,9})(?:,\d{1,9})?", re.ASCII)


def read_xmodel(text: str) -> Cells:
    """Return a model's cells. The layers of a solid one lie on each other."""
    model = _find_model(text)
    width = read_side(model.get("CustomWidth") or model.get("parm1"), "width") or 1
    height = read_side(model.get("CustomHeight") or model.get("parm2"), "height") or 1
    if compressed := "".join(model.get("CustomModelCompressed", "").split()):
        nodes = _read_list(compressed)
    else:
        nodes = _read_grid(model.get("CustomModel", ""))
    leds, rows, columns = np.fromiter((n for n in nodes if n[0] >= 0), np.dtype((np.intp, 3))).T
    width = max(width, read_side(int(columns.max(initial=0)) + 1, "width") or 1)
    height = max(height, read_side(int(rows.max(initial=0)) + 1, "height") or 1)
    return Cells(cells_by_led(leds, rows * width + columns, 1), width, height, first=1)


def _find_model(text: str) -> Attributes:
    kinds: list[str] = []
    models: list[Attributes] = []

    def note(tag: str, attributes: Attributes) -> None:
        kind = attributes.get("DisplayAs", tag)
        if not kinds or (kinds == ["models"] and kind != tag):
            kinds.append(kind)
        if tag == "custommodel" or kind == "Custom":
            models.append(attributes)

    def refuse(*_: object) -> None:
        # Entities are declared there, and they can expand without bound or read files.
        raise InputError("map_has_doctype", "A map must not have a DOCTYPE")

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.StartDoctypeDeclHandler = note, refuse
    try:
        parser.Parse(_BARE_AMPERSAND.sub("&amp;", text), True)
    except expat.ExpatError as error:
        raise InputError(
            "map_bad_xml",
            "The map has a mistake in line {line}: {reason}",
            line=error.lineno,
            reason=expat.ErrorString(error.code),
        ) from None
    if not models:
        raise InputError("map_not_custom", "A {kind} has no grid", kind=quoted(kinds[-1]))
    if len(models) > 1:
        raise InputError("map_of_several", "The file holds {count} models", count=len(models))
    return models[0]


def _read_list(text: str) -> Iterator[Node]:
    for position, entry in enumerate(filter(None, text.split(";"))):
        if (match := _PLACED_NODE.fullmatch(entry)) is None:
            raise bad_entry(entry, position)
        yield int(match[1]) - 1, int(match[2]), int(match[3])


def _read_grid(text: str) -> Iterator[Node]:
    filled = (
        (cell.strip(), row, column)
        for layer in text.split("|")
        for row, line in enumerate(layer.split(";"))
        for column, cell in enumerate(line.split(","))
        if cell.strip()
    )
    for position, (entry, row, column) in enumerate(filled):
        if not _NODE.fullmatch(entry):
            raise bad_entry(entry, position)
        yield int(entry) - 1, row, column
