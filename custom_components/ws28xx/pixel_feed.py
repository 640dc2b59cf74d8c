"""Sends one light's pixels to one websocket client, no faster than the client takes them."""

import asyncio
import base64
import contextlib
from datetime import datetime
from typing import Any, Final

from homeassistant.components import websocket_api
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.entity_registry import RegistryEntry
from homeassistant.helpers.http import current_request
import numpy as np

from .driver.config import Setup
from .driver.geometry import place_segment, place_strip
from .driver.link.port import unacknowledged
from .hub import Hub, running_hub

# With more bytes than this still on their way to a client, a frame is left out.
_MOST_UNDELIVERED: Final = 16384


def hub_of(hass: HomeAssistant, entity: RegistryEntry) -> Hub | None:
    """Return the hub that runs a light at present."""
    hub = running_hub(hass.config_entries.async_get_entry(entity.config_entry_id or ""))
    return hub if hub and entity.config_subentry_id in hub.engine.lights else None


def _undelivered(transport: asyncio.Transport) -> int:
    waiting = transport.get_write_buffer_size()
    with contextlib.suppress(OSError, ValueError):
        waiting += unacknowledged(transport)
    return waiting


def _base64(data: bytes) -> str:
    return base64.b64encode(data).decode()


def _describe_shape(setup: Setup, key: str) -> dict[str, Any]:
    if key in setup.strips:
        shape, pieces, _ = place_strip(key, setup.strips[key])
    else:
        shape, pieces, _ = place_segment(setup.segments[key], setup.strips)
    has_led = np.zeros(shape.size, bool)
    for piece in pieces:
        has_led[piece.own_pixels] = True
    described: dict[str, Any] = {"width": shape.width, "height": shape.height}
    if not has_led.all():
        described["leds"] = _base64(has_led.tobytes())
    if not shape.is_grid:
        described["places"] = _base64(np.stack([shape.x, shape.y], 1).astype("<f4").tobytes())
    return described


class PixelFeed:
    """Leaves frames out while the connection is backed up."""

    def __init__(
        self,
        hass: HomeAssistant,
        connection: websocket_api.ActiveConnection,
        subscription: int,
        entity: RegistryEntry,
    ) -> None:
        """Make it while the client's command is handled, since that tells whose socket it is."""
        self._hass, self._connection, self._subscription = hass, connection, subscription
        self._entity, self._key = entity, entity.config_subentry_id or ""
        self._request = current_request.get()
        self._seen: object = None
        self._sent: bytes | None = None

    def _is_ready(self) -> bool:
        transport = self._request.transport if self._request is not None else None
        return transport is None or _undelivered(transport) <= _MOST_UNDELIVERED

    def _news(self, hub: Hub) -> dict[str, Any]:
        pixels, before = hub.engine.preview(self._key), self._sent
        self._sent = pixels
        return {} if pixels == before else {"pixels": _base64(pixels)}

    def _send(self, event: dict[str, Any]) -> None:
        self._connection.send_event(self._subscription, event)

    @callback
    def send_if_changed(self, _now: datetime | None = None) -> None:
        """Send the latest frame, if the client can take it and does not have it."""
        # Looked up each time, so that the subscription outlives a reload.
        if (hub := hub_of(self._hass, self._entity)) is None:
            return
        latest = hub.link.session.counters.frames, id(hub.engine.setup)
        if latest != self._seen and self._is_ready():
            self._seen = latest
            if event := self._news(hub):
                self._send(event)


class CardFeed(PixelFeed):
    """Also tells the shape, and waits for word of each frame: a proxy hides a slow line."""

    is_awaiting_word = False
    _setup: Setup | None = None
    _shape: dict[str, Any] | None = None

    def _is_ready(self) -> bool:
        return not self.is_awaiting_word

    def _news(self, hub: Hub) -> dict[str, Any]:
        engine = hub.engine
        if self._key in engine.broken:
            return {}
        if engine.setup is not self._setup:
            self._setup = engine.setup
            if (shape := _describe_shape(engine.setup, self._key)) != self._shape:
                self._shape, self._sent = shape, None
                return super()._news(hub) | {"shape": shape}
        return super()._news(hub)

    def _send(self, event: dict[str, Any]) -> None:
        self.is_awaiting_word = True
        super()._send(event | {"subscription": self._subscription})
