"""What every protocol provides to the link."""

from abc import ABC, abstractmethod
import asyncio
from collections.abc import AsyncIterator, Callable, Sequence
from contextlib import asynccontextmanager
from dataclasses import dataclass
from typing import ClassVar

from ..errors import LinkError
from ..layout import Frame, Layout
from .port import Opener, Port, PortSettings, redact


class OutOfTouchError(Exception):
    """The bridge has restarted or stopped answering. A new handshake may bring it back."""


@dataclass(frozen=True, slots=True, kw_only=True)
class BridgeInfo:
    """What a bridge said about itself."""

    model: str
    firmware: str | None = None
    unique_id: str | None = None
    # All of the id, where `unique_id` is only its start and other boards may share that.
    long_id: str | None = None
    # Native bridges only. Stock firmware takes one stream of pixels.
    pins: tuple[int, ...] = ()
    outputs: int = 0
    parallel: bool = False
    can_update: bool = False
    # Whether it can hold its lines low while the supply is off, and switch a relay.
    can_switch: bool = False
    # Whether it takes new firmware over the link.
    can_install: bool = False
    # In bytes: for all outputs together, and for one.
    memory: int
    output_memory: int
    # For stock firmware, the 8-bit channels that every pixel has.
    stream_channels: int | None = None


@dataclass(slots=True)
class Counters:
    """Totals since the link was made."""

    frames: int = 0
    bytes_sent: int = 0
    errors: int = 0
    connections: int = 0


def now() -> float:
    """Return the time that deadlines are given in."""
    return asyncio.get_running_loop().time()


def printable(text: str) -> str:
    """Make text from a bridge safe to show, whatever it sent."""
    return "".join(c for c in text[:32] if c.isascii() and (c.isalnum() or c in " .-+"))


class Session(ABC):
    """One protocol's talk with one bridge. It outlives ports, and remembers what worked."""

    title: ClassVar[str]
    port: Port

    def __init__(self, settings: PortSettings) -> None:
        """Start with nothing known."""
        self.settings = settings
        self.counters = Counters()
        self.layout = Layout()
        # The seconds that the link wants between frames.
        self.interval = 0.0
        # Whether the last frame was sent without asking if it got there. Another must follow.
        self.is_unconfirmed = False
        # When `keep_alive` is next due.
        self.next_check = 0.0

    @property
    @abstractmethod
    def opening_baudrate(self) -> int:
        """Return the rate to open the port at."""

    @asynccontextmanager
    async def opened(self, opener: Opener) -> AsyncIterator[None]:
        """Hold the port open."""
        self.port = await Port.open(opener, self.settings, self.opening_baudrate)
        try:
            yield
        finally:
            await self.port.close()

    @abstractmethod
    async def identify(self) -> BridgeInfo:
        """Shake hands, changing nothing on the bridge."""

    @abstractmethod
    async def speed_up(self) -> None:
        """Move to the fastest rate that works."""

    @abstractmethod
    async def configure(self, layout: Layout) -> None:
        """Set the outputs, and blank the pixels that they no longer reach."""

    @abstractmethod
    async def show(self, frame: Frame) -> bool:
        """Send a frame. Return, when the next may follow, whether it got there."""

    def prepare(self, frames: Sequence[Frame]) -> None:  # noqa: B027 - few have a use for it
        """Hear of the frames that will most likely come next."""

    def post(self, is_due: Callable[[Frame], bool]) -> Frame | None:
        """Send the next prepared frame, if it needs no answer and is due. Return it if so."""
        return None

    @abstractmethod
    async def keep_alive(self) -> bool:
        """Check on the bridge. Return False if it needs the frame again."""

    @abstractmethod
    def overhear(self, data: bytes) -> None:
        """Take input that nothing was waiting for."""

    @abstractmethod
    async def leave(self) -> None:
        """Leave the bridge ready for the next host, before the port closes."""

    @abstractmethod
    def frame_time(self, layout: Layout) -> float:
        """Return the seconds that a frame takes when every pixel changes."""

    def line_time(self) -> float:
        """Return the seconds that the strips need between frames."""
        return self.layout.line_time(parallel=False)

    def _send(self, data: bytes) -> None:
        self.counters.bytes_sent += len(data)
        self.port.write(data)

    def _no_answer(self) -> LinkError:
        return LinkError(
            "no_answer",
            "No {protocol} bridge answered on {device} at {rate} baud",
            protocol=self.title,
            device=redact(self.settings.device),
            rate=self.opening_baudrate,
        )
