"""Turns a bridge's set-up into lights on strips."""

from collections.abc import Callable

from .config import SegmentConfig, Setup, StripConfig
from .errors import InputError
from .geometry import Piece, Placed, place_segment, place_strip
from .render.layer import Layer
from .render.light import Light
from .render.stack import Placement, lights_under
from .strip import Strip


class Installation:
    """Settings can change while it runs: lights that they do not touch carry on as they were."""

    def __init__(self, clock: Callable[[], float], on_change: Callable[[], None]) -> None:
        """Start with no strips. `on_change` is called when a light has something new to draw."""
        self.setup = Setup()
        self.stream_channels: int | None = None
        self.lights: dict[str, Light] = {}
        # Why each light that has no pixels has none.
        self.broken: dict[str, InputError] = {}
        self.strips: dict[str, Strip] = {}
        self.pieces: dict[str, list[Piece]] = {}
        # Strips that are not saved yet, each in place of the strip of its key if there is one.
        self.trials: dict[str, Strip] = {}
        self._clock = clock
        self._on_change = on_change
        self._under: dict[Light, list[Light]] = {}
        self._built_from: dict[str, object] = {}

    def configure(self, setup: Setup) -> None:
        """Take the strips and the segments."""
        if setup.strips != self.setup.strips:
            # A trial from a forgotten dialog may now clash with a saved strip.
            self.trials = {}
        self.setup = setup
        self.strips = {
            key: self._strip(config, self.strips.get(key)) for key, config in setup.strips.items()
        }
        keys = (*setup.strips, *setup.segments, *setup.unusable)
        self.lights = {key: self.lights.get(key) or self._saved_light(key) for key in keys}
        self.broken, self.pieces = dict(setup.unusable), {}
        built_from, self._built_from = self._built_from, {}
        for key, config in setup.strips.items():
            self._place(key, place_strip(key, config), None, built_from.get(key))
        for key, segment in setup.segments.items():
            try:
                placed = place_segment(segment, setup.strips)
            except InputError as error:
                self.broken[key] = error
            else:
                self._place(key, placed, segment, built_from.get(key))
        self._under = lights_under([(s.config.pixels, s.stack) for s in self.strips.values()])

    def _strip(self, config: StripConfig, old: Strip | None = None) -> Strip:
        wire = config.on_stream(self.stream_channels)
        if old is None or (old.config, old.wire) != (config, wire):
            return Strip(config, wire, self._clock())
        old.stack = []
        return old

    def _new_light(self, strips: Callable[[], list[Strip]]) -> Light:
        def changed() -> None:
            for strip in strips():
                strip.lasts = 0.0
            for segment, under in self._under.items():
                segment.adapt_cover(under)
            self._on_change()

        return Light(self._clock, changed)

    def _saved_light(self, key: str) -> Light:
        return self._new_light(lambda: [self.strips[p.strip] for p in self.pieces.get(key, ())])

    def _place(
        self, key: str, placed: Placed, segment: SegmentConfig | None, before: object
    ) -> None:
        light, self.pieces[key] = self.lights[key], placed.pieces
        strips = [self.strips[piece.strip] for piece in placed.pieces]
        joined = [self.strips[name] for name in segment.strips] if segment else strips
        self._built_from[key] = segment, joined
        if self._built_from[key] != before:
            _attach(light, placed, strips)
        _stack(light, placed, strips)

    def start_trial(self, key: str, config: StripConfig) -> Light:
        """Add a strip that is not saved, and return its light."""
        self.trials[key] = strip = self._strip(config)
        light, placed = self._new_light(lambda: [strip]), place_strip(key, config)
        _attach(light, placed, [strip])
        _stack(light, placed, [strip])
        return light


def _attach(light: Light, placed: Placed, strips: list[Strip]) -> None:
    shape, pieces, light.wiring = placed
    layers = [
        Layer(strip.tone, piece.own_pixels, shape.size)
        for strip, piece in zip(strips, pieces, strict=True)
    ]
    light.has_color = any(strip.config.leds > 1 for strip in strips)
    light.default_transition = strips[0].config.default_transition
    light.attach(shape.size, max(strip.config.channels for strip in strips), layers, shape)


def _stack(light: Light, placed: Placed, strips: list[Strip]) -> None:
    for strip, layer, piece in zip(strips, light.layers, placed.pieces, strict=True):
        strip.stack.append(Placement(light, layer, piece.strip_pixels))
