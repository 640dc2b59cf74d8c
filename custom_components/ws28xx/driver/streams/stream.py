"""Lays what a light receives over it."""

from collections.abc import Callable
from typing import Final

import numpy as np

from ..errors import DriverError
from ..render.light import Light
from ..render.pictures.stream import StreamPicture
from .assembly import Frame
from .config import StreamConfig
from .receiver import Receiver
from .sockets import Listener, Listeners

FADE_BACK_SECONDS: Final = 0.5


class Stream:
    """One light's stream. It outlasts a change of its settings."""

    def __init__(
        self,
        light: Light,
        listeners: Listeners,
        clock: Callable[[], float],
        on_change: Callable[[], None],
    ) -> None:
        """Call `on_change` whenever a sender starts or stops."""
        self.light = light
        self.receiver: Receiver | None = None
        # Why there is no receiver.
        self.problem: DriverError | None = None
        # Whether the stream may be shown, or None until that is known.
        self.is_allowed: bool | None = None
        self._listeners, self._clock, self._on_change = listeners, clock, on_change
        self._picture: StreamPicture | None = None

    @property
    def listener(self) -> Listener | None:
        """Return the open port."""
        return self._listeners.ports[self.receiver.config.port] if self.receiver else None

    def listen(self, config: StreamConfig | None) -> None:
        """Receive with these settings. If neither they nor the light have changed, carry on."""
        old = self.receiver
        pixels = len(self.light.wiring) if config and config.by_wire else self.light.size
        if old and old.config == config and old.pixels == pixels:
            return
        self.close()
        if config is not None:
            receiver = Receiver(config, pixels, self._clock)
            receiver.on_frame = lambda frame: self._show(frame, config)
            receiver.on_change = self._started_or_ended
            self._listeners.add(receiver)
            self.receiver = receiver

    def close(self) -> None:
        """Stop receiving."""
        receiver, self.receiver = self.receiver, None
        if receiver:
            self._listeners.remove(receiver)

    def allow(self, is_allowed: bool) -> None:
        """Show the stream, or the light's own picture."""
        was_allowed, self.is_allowed = bool(self.is_allowed), is_allowed
        if self._picture and is_allowed != was_allowed:
            self.light.take_over(self._picture if is_allowed else None, FADE_BACK_SECONDS)
        if not is_allowed:
            self.note_state()

    def note_state(self) -> None:
        """Let turning off end a stream whose sender asked for no timeout, and went away."""
        if self.receiver and not (self.is_allowed and self.light.state.on):
            self.receiver.let_go()

    def _show(self, frame: Frame, config: StreamConfig) -> None:
        if config.by_wire:
            # The extra row takes the LEDs that have no place.
            placed = np.zeros((self.light.size + 1, frame.shape[1]), np.uint8)
            placed[self.light.wiring] = frame
            frame = placed[:-1]
        if self._picture is None:
            self._picture = StreamPicture(frame, gamma=config.gamma)
            if self.is_allowed:
                # At once, since a show's first frame is part of the show.
                self.light.take_over(self._picture, 0)
        else:
            self._picture.show(frame)
            if self.is_allowed:
                self.light.refresh()

    def _started_or_ended(self) -> None:
        picture, self._picture = self._picture, None
        if picture and self.is_allowed:
            self.light.take_over(None, FADE_BACK_SECONDS)
        self._on_change()
