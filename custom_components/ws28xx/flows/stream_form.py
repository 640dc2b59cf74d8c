"""The Stream section of the forms for strips and segments."""

from typing import Any, Final

from homeassistant.helpers import selector

from ..driver.streams.config import NO_STREAM, PORTS, UNIVERSE_SIZES
from ..driver.streams.protocols import STREAM_PROTOCOLS
from .forms import Number, one_of

STREAM_FIELDS: Final[dict[str, Any]] = {
    "stream": one_of([NO_STREAM, *STREAM_PROTOCOLS], "stream"),
    "stream_sender": selector.TextSelector(),
    "stream_port": Number(PORTS[0], PORTS[-1]),
    "stream_start": Number(0, max(protocol.starts[-1] for protocol in STREAM_PROTOCOLS.values())),
    "universe_size": Number(UNIVERSE_SIZES[0], UNIVERSE_SIZES[-1]),
    "stream_rgbw": selector.BooleanSelector(),
    "stream_by_wire": selector.BooleanSelector(),
    "stream_gamma": selector.BooleanSelector(),
}
