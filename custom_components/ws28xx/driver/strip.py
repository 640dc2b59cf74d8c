"""Outputs at run time: their lights, and the bytes that those make."""

from collections.abc import Sequence

from .config import StripConfig
from .output.encoder import NO_LIMIT, Encoded, Encoder
from .output.power import Demand, Meter, share
from .output.tone import tone_for
from .render.dither import Drawing
from .render.light import FOR_EVER
from .render.stack import Placement, Reels, compose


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
            self.meter.update(now, encoder.last.milliamps, encoder.last.is_limiting)
        return encoder.last.data

    def draw_reel(
        self, now: float, reels: Reels, count: int, *, limited: bool
    ) -> tuple[Drawing, list[float]]:
        """Return the drawing of coming frames, and the milliamps that each asks for."""
        if self.lasts == FOR_EVER and self._drawing is not None:
            return self._drawing, [self.wanted] * count
        drawing = compose(self.config.pixels, self.stack, now, reels)
        if not limited:
            return drawing, [0.0] * count
        if drawing.steps.ndim == 2:
            return drawing, [self.encoder.current(drawing.steps)] * count
        return drawing, self.encoder.currents(drawing.steps)

    def note_shown(self, now: float, encoded: Encoded) -> None:
        """Take a frame of a reel as the latest."""
        self.encoder.last, self._allowed = encoded, None
        self.meter.update(now, encoded.milliamps, encoded.is_limiting)


class Outputs:
    """A bridge's strips, which share its supply."""

    def __init__(self, strips: list[Strip], max_current: float | None = None) -> None:
        """Take the supply's limit in milliamps."""
        self.strips = strips
        self._supply = above_dark(max_current, sum(strip.config.dark_current for strip in strips))

    def is_limited(self, strip: Strip) -> bool:
        """Tell whether it matters what a strip draws."""
        return self._supply < NO_LIMIT or strip.limit < NO_LIMIT

    def allowances(self, wanted: Sequence[float]) -> list[float]:
        """Return the milliamps that each strip may draw, given what each asks for."""
        if self._supply == NO_LIMIT:
            return [strip.limit for strip in self.strips]
        demands = zip(wanted, self.strips, strict=True)
        return share([Demand(ask, s.limit, s.encoder.one_step) for ask, s in demands], self._supply)
