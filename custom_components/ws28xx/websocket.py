"""The websocket commands: a light's pixels and swatches, which are too big for entity state."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta
from typing import Any, Final

from homeassistant.auth.permissions.const import POLICY_READ
from homeassistant.components import websocket_api
from homeassistant.components.websocket_api import ActiveConnection
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import Unauthorized
from homeassistant.helpers import config_validation as cv, entity_registry as er
from homeassistant.helpers.event import async_track_time_interval
import voluptuous as vol

from .const import DOMAIN
from .pixel_feed import CardFeed, PixelFeed, hub_of
from .swatches import async_effect_swatches, palette_swatches

INTERVAL: Final = timedelta(seconds=1 / 15)

type Message = dict[str, Any]


@dataclass
class _Subscription:
    feed: PixelFeed
    stop: Callable[[], None]

    def __call__(self) -> None:
        self.stop()


@callback
def async_setup_websocket(hass: HomeAssistant) -> None:
    """Register the commands. Those under card/ are the card's own, and change with it."""
    for command in (subscribe_pixels, subscribe_card, frame_received, swatches):
        websocket_api.async_register_command(hass, command)


def _for_a_light(name: str) -> dict[Any, Any]:
    return {
        vol.Required("type"): f"{DOMAIN}/{name}",
        vol.Required("entity_id"): cv.entity_domain("light"),
    }


def _light(
    hass: HomeAssistant, connection: ActiveConnection, msg: Message
) -> er.RegistryEntry | None:
    if not connection.user.permissions.check_entity(msg["entity_id"], POLICY_READ):
        raise Unauthorized(entity_id=msg["entity_id"])
    entity = er.async_get(hass).async_get(msg["entity_id"])
    if entity is None or entity.platform != DOMAIN:
        connection.send_error(msg["id"], websocket_api.ERR_NOT_FOUND, "Not a WS28xx light")
        return None
    return entity


def _subscribe(
    hass: HomeAssistant, connection: ActiveConnection, msg: Message, kind: type[PixelFeed]
) -> None:
    if (entity := _light(hass, connection, msg)) is None:
        return
    feed = kind(hass, connection, msg["id"], entity)
    stop = async_track_time_interval(hass, feed.send_if_changed, INTERVAL, cancel_on_shutdown=True)
    connection.subscriptions[msg["id"]] = _Subscription(feed, stop)
    connection.send_result(msg["id"])
    feed.send_if_changed()


@websocket_api.websocket_command(_for_a_light("subscribe_pixels"))
@callback
def subscribe_pixels(hass: HomeAssistant, connection: ActiveConnection, msg: Message) -> None:
    """Send RGB for each pixel, as base64, whenever it has changed."""
    _subscribe(hass, connection, msg, PixelFeed)


@websocket_api.websocket_command(_for_a_light("card/subscribe"))
@callback
def subscribe_card(hass: HomeAssistant, connection: ActiveConnection, msg: Message) -> None:
    """Send the shape and the pixels, one frame at a time."""
    _subscribe(hass, connection, msg, CardFeed)


@websocket_api.websocket_command(
    {vol.Required("type"): f"{DOMAIN}/card/received", vol.Required("subscription"): int}
)
@callback
def frame_received(hass: HomeAssistant, connection: ActiveConnection, msg: Message) -> None:
    """Let the next frame go. The subscription may have ended meanwhile."""
    match connection.subscriptions.get(msg["subscription"]):
        case _Subscription(feed=CardFeed() as feed):
            feed.is_awaiting_word = False
    connection.send_result(msg["id"])


@websocket_api.websocket_command(
    _for_a_light("card/swatches") | {vol.Optional("kind"): vol.In(("effects", "palettes"))}
)
@websocket_api.async_response
async def swatches(hass: HomeAssistant, connection: ActiveConnection, msg: Message) -> None:
    """Send a picture of each effect, or else the colours of each palette."""
    if (entity := _light(hass, connection, msg)) is None:
        return
    hub, key = hub_of(hass, entity), entity.config_subentry_id or ""
    if hub is None or key in hub.engine.broken:
        connection.send_error(msg["id"], websocket_api.ERR_NOT_FOUND, "The light is unavailable")
    elif msg.get("kind") == "palettes":
        connection.send_result(msg["id"], palette_swatches(hub.engine.lights[key].state))
    else:
        connection.send_result(msg["id"], await async_effect_swatches(hass, hub.engine, key))
