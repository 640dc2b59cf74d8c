"""Keeps the streams of a bridge's lights in step with their settings."""

from collections.abc import Callable
from datetime import datetime, timedelta
from typing import Final

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import Platform
from homeassistant.core import HassJob, HomeAssistant, callback
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.dispatcher import async_dispatcher_send
from homeassistant.helpers.event import async_call_later
from homeassistant.util.hass_dict import HassKey

from .const import DOMAIN, unique_id_of
from .driver.engine import Engine
from .driver.errors import DriverError
from .driver.streams.config import has_stream, read_stream
from .driver.streams.sockets import Listeners
from .driver.streams.stream import Stream
from .issues import async_clear_issues, async_raise_issue

RETRY_INTERVAL: Final = timedelta(seconds=30)
SWITCH_KEY, SENSOR_KEY = "stream", "receiving"
# Lights of different bridges can share a port.
_LISTENERS: Final = HassKey[Listeners](f"{DOMAIN}_listeners")


class Streams:
    """The streams of one bridge. An edit disturbs only the stream that it changes."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry, engine: Engine) -> None:
        """Start with none, and close all when the entry unloads."""
        self.of_light: dict[str, Stream] = {}
        # Sent when a stream starts or ends, and when its port opens or cannot be opened.
        self.signal = f"{DOMAIN}_{entry.entry_id}_streams"
        self._hass, self._entry, self._engine = hass, entry, engine
        self._listeners = hass.data.setdefault(_LISTENERS, Listeners())
        self._cancel_retry: Callable[[], None] = lambda: None
        entry.async_on_unload(self._async_close)

    @callback
    def async_update(self, _now: datetime | None = None) -> None:
        """Follow the subentries, and try again the ports that could not be opened."""
        hass, entry, engine = self._hass, self._entry, self._engine
        subentries = {key: one for key, one in entry.subentries.items() if key in engine.lights}
        chosen = {key: one.data for key, one in subentries.items() if has_stream(one.data)}
        for key in self.of_light.keys() - chosen.keys():
            self.of_light.pop(key).close()
        for key in subentries.keys() - chosen.keys():
            self._remove_entities(key)
        problems = {}
        for key, data in chosen.items():
            stream = self.of_light.get(key) or self._new_stream(key)
            try:
                stream.listen(None if key in engine.broken else read_stream(data))
            except DriverError as error:
                stream.close()
                problems[key] = error
            stream.problem = problems.get(key) or engine.broken.get(key)
        async_clear_issues(hass, entry, "no_stream", keep=tuple(problems))
        for key, problem in problems.items():
            name = subentries[key].title
            async_raise_issue(hass, entry, "no_stream", subject=key, name=name, reason=problem)
        self._cancel_retry()
        if problems:
            job = HassJob(self.async_update, cancel_on_shutdown=True)
            self._cancel_retry = async_call_later(hass, RETRY_INTERVAL, job)
        self._announce()

    @callback
    def async_light_changed(self, key: str) -> None:
        """Tell a light's stream of its new state."""
        if stream := self.of_light.get(key):
            stream.note_state()

    def _new_stream(self, key: str) -> Stream:
        engine, registry = self._engine, er.async_get(self._hass)
        stream = Stream(engine.lights[key], self._listeners, engine.clock, self._announce)
        switch = registry.async_get_entity_id(
            Platform.SWITCH, DOMAIN, unique_id_of(key, SWITCH_KEY)
        )
        # Nothing shows until a switch from an earlier run has restored its state.
        if switch is None or registry.entities[switch].disabled:
            stream.allow(True)
        self.of_light[key] = stream
        return stream

    def _remove_entities(self, key: str) -> None:
        registry = er.async_get(self._hass)
        for platform, name in ((Platform.SWITCH, SWITCH_KEY), (Platform.BINARY_SENSOR, SENSOR_KEY)):
            if entity_id := registry.async_get_entity_id(platform, DOMAIN, unique_id_of(key, name)):
                registry.async_remove(entity_id)

    def _announce(self) -> None:
        async_dispatcher_send(self._hass, self.signal)

    @callback
    def _async_close(self) -> None:
        self._cancel_retry()
        for stream in self.of_light.values():
            stream.close()
        async_clear_issues(self._hass, self._entry, "no_stream")
