"""One output at run time: its lights, and the bytes that they make."""

from .config import StripConfig
from .output.encoder import NO_LIMIT, Encoder
from .output.power import Meter
from .output.tone import tone_for
from .render.dither import Drawing
from .render.light import FOR_EVER
from .render.stack import Placement, compose


def above_dark(limit: float | None, dark_current: float) -> float:
    """Return the milliamps that a limit leaves for light."""
    return NO_LIMIT if limit is None else max(limit - dark_current, 0.0)


class Strip:
    """It is drawn again only while one of its lights is changing."""

    def __init__(self, config: StripConfig, wire: StripConfig, now: float) -> None:
        """Take the strip as it was set up, and as its bridge takes it."""
        self.config, self.wire = config, wire
        self.tone = tone_for(wire)
        self.encoder = Encoder(wire)
        self.meter = Meter(now, config.dark_current, config.chip.volts)
        self.stack: list[Placement] = []
        self.limit = above_dark(config.max_current, config.dark_current)
        # The seconds for which the drawing will do, and the milliamps that it asks for.
        self.lasts = 0.0
        self.wanted = 0.0
        self._drawing: Drawing | None = None
        self._allowed: float | None = None

    def draw(self, now: float, *, limited: bool) -> None:
        """Bring the drawing up to date."""
        if self.lasts < FOR_EVER:
            self._drawing = compose(self.config.pixels, self.stack, now)
            self.lasts = min([place.light.lasts(now) for place in self.stack])
            self.wanted = self.encoder.current(self._drawing.steps) if limited else 0.0
            self._allowed = None

    def encode(self, now: float, allowed: float) -> bytes:
        """Return the drawing's bytes, within so many milliamps."""
        encoder = self.encoder
        if self._drawing is not None and allowed != self._allowed:
            self._allowed = allowed
            encoder.encode(self._drawing, self.wanted, allowed)
            self.meter.update(now, encoder.milliamps, encoder.is_limiting)
        return encoder.data
