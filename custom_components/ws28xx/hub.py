"""One bridge at run time: its engine, its link, and what Home Assistant hears of them."""

import asyncio
from collections.abc import AsyncIterator
import contextlib
from time import monotonic
from typing import Final

from homeassistant.components import usb
from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.const import EVENT_HOMEASSISTANT_STOP, STATE_OFF, STATE_ON
from homeassistant.core import HassJob, HomeAssistant, callback
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.dispatcher import async_dispatcher_send
from homeassistant.util.hass_dict import HassKey

from .const import CONF_INFO, CONF_ON_START, CONF_STRIPS, DOMAIN, LOGGER
from .devices import async_note_deleted_strips, async_update_devices
from .disabled import async_let_go_of_disabled
from .driver.engine import Engine
from .driver.link.link import Link
from .driver.link.open_serialx import open_serialx
from .driver.link.protocols import PROTOCOLS
from .driver.render import commands
from .governor import Account, async_get_governor
from .identity import async_trade_ports, is_expected
from .issues import async_clear_issues, async_raise_issue
from .monitor import Monitor
from .settings import async_read_maps, dump_info, read_connection, read_info, read_setup
from .storage import StateStore
from .streams import Streams
from .supply import SupplyControl

type Ws28xxConfigEntry = ConfigEntry[Hub]

# Long enough for a board that restarts when its port opens.
FIRST_CONTACT_SECONDS = 4.0
_LAST_FRAME_SECONDS: Final = 3.0
_NEEDS_THE_USER: Final = ("incompatible", "refused", "wrong_bridge", "cannot_switch")
# The entries that have been set up since Home Assistant started.
_STARTED: Final = HassKey[set[str]](DOMAIN)


def running_hub(entry: Ws28xxConfigEntry | None) -> Hub | None:
    """Return an entry's hub, if it is loaded."""
    return entry.runtime_data if entry and entry.state is ConfigEntryState.LOADED else None


def make_link(hass: HomeAssistant, entry: ConfigEntry, engine: Engine) -> Link:
    """Return a link that shows an engine's frames on an entry's bridge."""
    connection = read_connection(entry.data)
    session = PROTOCOLS[connection.protocol](connection.port)
    link = Link(open_serialx, session, engine)
    link.is_expected = lambda info: is_expected(hass, entry, info)
    engine.on_change = link.wake
    return link


@callback
def _toggles_an_entity(change: er.EventEntityRegistryUpdatedData) -> bool:
    return change["action"] == "update" and "disabled_by" in change["changes"]


class Hub:
    """Applies edits while it runs, so that the lights they do not touch never blink."""

    def __init__(self, hass: HomeAssistant, entry: Ws28xxConfigEntry) -> None:
        """Build the parts."""
        self.hass, self.entry = hass, entry
        self.engine = Engine(monotonic)
        self.account = Account(self.engine)
        self.link = make_link(hass, entry, self.engine)
        self.link.on_change = self._link_changed
        self.link.metered = self.account.metered
        # Sent when availability or the set-up changes, and when there are new measurements.
        self.signal = f"{DOMAIN}_{entry.entry_id}"
        self.measured_signal = f"{self.signal}_measured"
        self.monitor = Monitor(
            hass,
            entry,
            self.engine,
            self.link.session.counters,
            lambda: async_dispatcher_send(hass, self.measured_signal),
        )
        self.streams = Streams(hass, entry, self.engine)
        self.engine.on_rest = self.monitor.async_read_soon
        self.engine.on_handover = self.async_light_changed
        self._supply = SupplyControl(
            hass, entry, self.engine, self.monitor.async_read, self.async_light_changed
        )
        self._connection = read_connection(entry.data, entry.unique_id)
        self._store = StateStore(hass, entry, self.engine)
        self._task: asyncio.Task[None] | None = None
        self._is_away = False

    async def async_start(self) -> None:
        """Restore the lights, then connect. A bridge that is absent connects when it appears."""
        hass, entry = self.hass, self.entry
        await async_read_maps(hass, entry)
        stored = await self._store.async_load()
        self._apply_settings()
        for key, light in self.engine.lights.items():
            if key in stored:
                light.restore(stored[key].state, stored[key].effect_time)
        if entry.entry_id not in (started := hass.data.setdefault(_STARTED, set())):
            started.add(entry.entry_id)
            self._apply_on_start()
        self._let_go_of_disabled()
        entry.async_on_unload(
            hass.bus.async_listen(
                er.EVENT_ENTITY_REGISTRY_UPDATED, self._let_go_of_disabled, _toggles_an_entity
            )
        )
        entry.async_on_unload(entry.add_update_listener(self._entry_updated))
        if self._is_outdated:
            # Another bridge traded ports with this one while its state was loading.
            hass.config_entries.async_schedule_reload(entry.entry_id)
        entry.async_on_unload(
            usb.async_register_port_event_callback(hass, lambda *_: self.link.retry_now())
        )
        # An effect's time moves on without a command, so it needs a last save.
        save = callback(lambda _event: self._store.async_schedule_save())
        entry.async_on_unload(hass.bus.async_listen(EVENT_HOMEASSISTANT_STOP, save))
        entry.async_on_unload(hass.async_add_shutdown_job(HassJob(self._end_trials)))
        # After the lights are restored and before the first frame, so that no relay clicks.
        self._supply.async_configure()
        self._run_link()
        await self.link.first_outcome(FIRST_CONTACT_SECONDS)

    async def async_stop(self) -> None:
        """Release the port. The strips keep what they show, unless the bridge is disabled."""
        if self.entry.disabled_by:
            self._supply.async_shut_down()
        await self._end_trials(must_flush=bool(self.entry.disabled_by))
        await self._stop_link()
        await self._store.async_save()

    async def _end_trials(self, *, must_flush: bool = False) -> None:
        """Leave no guided test lit when the port closes."""
        if (self.engine.end_trials() or must_flush) and self._task is not None:
            await self.link.flush(_LAST_FRAME_SECONDS)

    @contextlib.asynccontextmanager
    async def port_released(self) -> AsyncIterator[None]:
        """Lend the port to a flow."""
        await self._end_trials()
        await self._stop_link()
        try:
            yield
        finally:
            if running_hub(self.entry) is self and self._task is None:
                self._run_link()

    def _run_link(self) -> None:
        work = async_get_governor(self.hass).run(self.account, self.link.run())
        self._task = self.entry.async_create_background_task(self.hass, work, f"{DOMAIN} link")

    async def _stop_link(self) -> None:
        task, self._task = self._task, None
        if task is not None:
            task.cancel()
            await asyncio.wait([task])

    def _apply_on_start(self) -> None:
        subentries = self.entry.subentries
        for key, light in self.engine.lights.items():
            choice = subentries[key].data.get(CONF_ON_START)
            # A segment must not light a strip that is to start dark.
            for strip in subentries[key].data.get(CONF_STRIPS, ()):
                if strip in subentries and subentries[strip].data.get(CONF_ON_START) == STATE_OFF:
                    choice = STATE_OFF
            if choice == STATE_OFF:
                commands.turn_off(light, 0)
            elif choice == STATE_ON and not light.state.on:
                commands.turn_on(light, transition=0)

    @callback
    def _let_go_of_disabled(self, _event: object = None) -> None:
        for key in async_let_go_of_disabled(self.hass, self.engine.lights):
            self.async_light_changed(key)

    @property
    def _is_outdated(self) -> bool:
        return self._connection != read_connection(self.entry.data, self.entry.unique_id)

    async def _entry_updated(self, hass: HomeAssistant, entry: Ws28xxConfigEntry) -> None:
        if self._is_outdated:
            hass.config_entries.async_schedule_reload(entry.entry_id)
        else:
            self._apply_settings()
            self._supply.async_configure()
            self._store.async_schedule_save()

    def _apply_settings(self) -> None:
        hass, entry, engine = self.hass, self.entry, self.engine
        if info := read_info(entry):
            engine.fit(info)
        async_note_deleted_strips(hass, entry, engine.setup.names)
        engine.configure(read_setup(entry))
        async_update_devices(hass, entry, engine.setup)
        async_clear_issues(hass, entry, "broken_light", keep=tuple(engine.broken))
        for key, error in engine.broken.items():
            name = entry.subentries[key].title
            async_raise_issue(hass, entry, "broken_light", subject=key, name=name, reason=error)
        self.streams.async_update()
        self.monitor.async_read()
        async_dispatcher_send(hass, self.signal)

    @callback
    def async_light_changed(self, key: str) -> None:
        """Tell a light's entities of its new state, and store it."""
        async_dispatcher_send(self.hass, f"{self.signal}_{key}")
        self.streams.async_light_changed(key)
        self._store.async_schedule_save()
        self.monitor.async_read_soon()

    def _link_changed(self) -> None:
        hass, entry, link = self.hass, self.entry, self.link
        if self._is_outdated:
            return
        if link.error and not self._is_away:
            LOGGER.warning("%s is unavailable: %s", entry.title, link.error)
        elif self._is_away and not link.error:
            LOGGER.info("%s is back", entry.title)
        self._is_away = link.error is not None
        problem = link.error and link.error.key
        for kind in _NEEDS_THE_USER:
            if kind == problem:
                async_raise_issue(hass, entry, kind, reason=link.error)
            else:
                async_clear_issues(hass, entry, kind)
        if link.info and link.info != read_info(entry):
            data = {**entry.data, CONF_INFO: dump_info(link.info)}
            hass.config_entries.async_update_entry(entry, data=data)
        if problem == "wrong_bridge" and link.stranger:
            async_trade_ports(hass, entry, link.stranger)
        async_dispatcher_send(hass, self.signal)
