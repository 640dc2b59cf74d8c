"""Keeps what is large and seldom changes out of the state's file. Everything here blocks."""

from collections.abc import Iterable
import contextlib
from hashlib import sha256
import json
from pathlib import Path
import re
from typing import Any, Final
from weakref import WeakKeyDictionary

from homeassistant.util.file import WriteError, write_utf8_file_atomic

from .driver.render.pictures.base import Picture, dump_picture, load_picture

VERSION: Final = 1
_NAME: Final = re.compile(r"[0-9a-f]{32}\.json")


def _name_of(text: bytes) -> str:
    return f"{sha256(text).hexdigest()[:32]}.json"


class PictureFiles:
    """A folder of files that are named after their contents, and so are written only once."""

    def __init__(self, folder: Path) -> None:
        """Make the folder only when there is something to put in it."""
        self.folder = folder
        # The files that have been written or found whole.
        self._whole: set[str] = set()
        self._names: WeakKeyDictionary[Picture, str] = WeakKeyDictionary()

    def put(self, data: Any) -> Any:
        """Return the name of a file with the data, or the data itself if none can be written."""
        text = json.dumps({"version": VERSION, "data": data}, separators=(",", ":")).encode()
        if (name := _name_of(text)) not in self._whole:
            try:
                self.folder.mkdir(parents=True, exist_ok=True)
                write_utf8_file_atomic(str(self.folder / name), text, mode="wb")
            except OSError, WriteError:
                return data
            self._whole.add(name)
        return name

    def get(self, place: Any) -> Any:
        """Return the data that `put` took, or raise if it is damaged."""
        if not isinstance(place, str):
            return place
        text = (self.folder / place).read_bytes() if _NAME.fullmatch(place) else b""
        if _name_of(text) != place or (stored := json.loads(text))["version"] != VERSION:
            raise ValueError
        self._whole.add(place)
        return stored["data"]

    def put_picture(self, picture: Picture) -> Any:
        """Put a picture, which is packed only the first time."""
        if self._names.get(picture) in self._whole:
            return self._names[picture]
        if isinstance(place := self.put(dump_picture(picture)), str):
            self._names[picture] = place
        return place

    def get_picture(self, place: Any) -> Picture:
        """Return the picture that `put_picture` took."""
        picture = load_picture(self.get(place))
        if isinstance(place, str):
            self._names[picture] = place
        return picture

    def sweep(self, texts: Iterable[str]) -> None:
        """Delete the files that are not named in the texts, or in an index that those name."""
        with contextlib.suppress(OSError):
            kept = set()
            for text in texts:
                kept.update(_NAME.findall(text))
                for index in re.findall(rf'"library": ?"({_NAME.pattern})', text):
                    # If an index is lost, any file may be one of its pictures.
                    if _name_of(listed := (self.folder / index).read_bytes()) != index:
                        return
                    kept.update(_NAME.findall(listed.decode()))
            for path in self.folder.iterdir():
                if path.name not in kept:
                    self._whole.discard(path.name)
                    path.unlink()
