"""What a picture is."""

from abc import ABC, abstractmethod
import base64
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, Final, Self
import zlib

from ..paint import Paint
from ..shape import Shape

if TYPE_CHECKING:
    from ..state import LightState

FOR_EVER: Final = float("inf")
# As effects: the solid colour, and the picture that was painted last.
NO_EFFECT: Final = "off"
PAINTED: Final = "painted"

# Takes the picture's own time and the light's state. Returns the pixels, and how long they last:
# 0 while they move, and FOR_EVER once they will never change again.
Painter = Callable[[float, "LightState"], tuple[Paint, float]]


_KINDS: Final[dict[str, type["Picture"]]] = {}


class Picture(ABC):
    """It never changes once it is made, and is compared by identity."""

    # Names the kind in the store.
    kind: ClassVar[str] = ""
    # Whether it melts into another such picture even when no transition is given.
    melts: ClassVar[bool] = False

    def __init_subclass__(cls) -> None:
        """List a kind, so that it can be loaded."""
        if "kind" in vars(cls):
            _KINDS[cls.kind] = cls

    @abstractmethod
    def painter(self, shape: Shape) -> Painter:
        """Prepare to draw on a shape, which may not be the one that it was made for."""

    def reel(self, shape: Shape, times: Sequence[float], state: "LightState") -> Paint | None:
        """Return several moving frames at once, if there is a quicker way than one by one."""
        return None

    @property
    def name(self) -> str:
        """Return what the light's effect is called while this is shown and not saved."""
        return self.kind

    @property
    def is_paced(self) -> bool:
        """Tell whether its time runs at the light's speed. Otherwise it is in plain seconds."""
        return False

    @property
    def timekeeper(self) -> "Picture":
        """Return whose time it shows. That goes on from one picture to the next."""
        return self

    @property
    def duration(self) -> float:
        """Return the time at which a picture that runs once is over."""
        return FOR_EVER

    def ending(self, state: "LightState") -> dict[str, Any]:
        """Return the fields of the ordinary state that a picture that runs once hands over to."""
        return {"effect": NO_EFFECT}

    def look(self, state: "LightState") -> object:
        """Return the settings that it draws with. When they change, it fades to the new look."""
        return None

    def shows_color(self, state: "LightState") -> bool:
        """Tell whether it goes on in a new colour. Otherwise a colour ends it."""
        return False

    def is_dark(self, state: "LightState") -> bool:
        """Tell whether it will never light a pixel."""
        return False

    def dump(self) -> dict[str, Any]:
        """Return JSON data. It is called in a thread, and once."""
        raise NotImplementedError

    @classmethod
    def load(cls, data: Mapping[str, Any]) -> Self:
        """Read what `dump` gave, in a thread and trusting none of it. Raise if it is damaged."""
        raise NotImplementedError


def pack(raw: bytes) -> str:
    """Return bytes as base64 of zlib."""
    return base64.b64encode(zlib.compress(raw)).decode()


def unpack(packed: str, most: int) -> bytes:
    """Return what `pack` took, or raise if it is damaged or longer than `most` bytes."""
    unpacker = zlib.decompressobj()
    raw = unpacker.decompress(base64.b64decode(packed, validate=True), most)
    if not unpacker.eof:
        raise ValueError
    return raw


def dump_picture(picture: Picture) -> dict[str, Any]:
    """Return a picture of any kind as JSON data."""
    return {"kind": picture.kind, **picture.dump()}


def load_picture(data: Mapping[str, Any]) -> Picture:
    """Read a picture of any kind, or raise. Version 1 of the store had only paintings."""
    return _KINDS[data.get("kind", "painting")].load(data)
