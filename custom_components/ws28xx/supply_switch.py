"""Works a Home Assistant switch that feeds the strips of one or more bridges."""

import asyncio
import contextlib
from typing import Final, Protocol

from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import (
    ATTR_ENTITY_ID,
    SERVICE_TURN_OFF,
    SERVICE_TURN_ON,
    STATE_OFF,
    STATE_ON,
    STATE_UNAVAILABLE,
)
from homeassistant.core import (
    CoreState,
    Event,
    EventStateChangedData,
    HomeAssistant,
    callback,
    split_entity_id,
)
from homeassistant.helpers.event import async_track_state_change_event
from homeassistant.util.hass_dict import HassKey

from .const import DOMAIN, LOGGER

CONF_POWER_SWITCH: Final = "power_switch"
# How long a switch may take to follow, and how long it is then left alone.
FOLLOW_SECONDS = 10.0
RETRY_SECONDS = 10.0

_SWITCHES: Final = HassKey[dict[str, "SupplySwitch"]](f"{DOMAIN}_supply_switches")
_ON_ITS_WAY: Final = (
    ConfigEntryState.NOT_LOADED,
    ConfigEntryState.SETUP_IN_PROGRESS,
    ConfigEntryState.UNLOAD_IN_PROGRESS,
)


class Consumer(Protocol):
    """A bridge whose strips the switch feeds."""

    @property
    def vote(self) -> bool | None:
        """Return whether the supply should be on, or None to leave it as it is."""

    def supply_changed(self) -> None:
        """Follow the switch's `is_on`."""

    def supply_taken_away(self) -> None:
        """Give way to someone who has turned the switch off."""

    def supply_failed(self) -> None:
        """Stop waiting: the supply is not about to come."""


class SupplySwitch:
    """On while any bridge needs it, and off once none does."""

    def __init__(self, hass: HomeAssistant, entity_id: str) -> None:
        """Use `async_join` instead."""
        self._hass, self._entity_id = hass, entity_id
        # What the switch last said. One that is unavailable most likely stays as it was.
        self.is_on = self._reported
        self._consumers: dict[str, Consumer] = {}
        self._asked: bool | None = None
        self._has_complained = False
        self._news = asyncio.Event()
        self._stop_listening = async_track_state_change_event(hass, entity_id, self._state_changed)
        self._task = hass.async_create_background_task(
            self._async_run(), f"{DOMAIN} supply", eager_start=False
        )

    @classmethod
    @callback
    def async_join(
        cls, hass: HomeAssistant, entity_id: str, entry_id: str, consumer: Consumer
    ) -> SupplySwitch:
        """Return the one object for an entity, with a bridge added to it."""
        switches = hass.data.setdefault(_SWITCHES, {})
        switch = switches[entity_id] = switches.get(entity_id) or cls(hass, entity_id)
        switch._consumers[entry_id] = consumer
        switch.async_count_votes()
        return switch

    @callback
    def async_leave(self, entry_id: str) -> None:
        """Take a bridge away. The last one leaves the switch as it is."""
        del self._consumers[entry_id]
        self.async_count_votes()
        if not self._consumers:
            del self._hass.data[_SWITCHES][self._entity_id]
            self._stop_listening()
            self._task.cancel()

    @callback
    def async_count_votes(self) -> None:
        """Act soon on a vote that has changed."""
        self._news.set()

    @property
    def _reported(self) -> bool | None:
        state = self._hass.states.get(self._entity_id)
        return {STATE_ON: True, STATE_OFF: False}.get(state.state) if state else None

    @property
    def _wanted(self) -> bool | None:
        votes = {consumer.vote for consumer in self._consumers.values()}
        if True in votes:
            return True
        # A bridge that is starting or reloading may have lit strips.
        is_one_missing = any(
            entry.options.get(CONF_POWER_SWITCH) == self._entity_id
            and entry.entry_id not in self._consumers
            and entry.state in _ON_ITS_WAY
            for entry in self._hass.config_entries.async_entries(DOMAIN, include_disabled=False)
        )
        return None if None in votes or is_one_missing else False

    @callback
    def _state_changed(self, event: Event[EventStateChangedData]) -> None:
        old, new = (s and s.state for s in (event.data["old_state"], event.data["new_state"]))
        if old == new:
            return
        self._news.set()
        if self._has_complained and new in (STATE_ON, STATE_OFF):
            LOGGER.info("The supply switch %s is back", self._entity_id)
            self._has_complained = False
        if (old, new) == (STATE_ON, STATE_OFF) and self._asked is not False:
            for consumer in self._consumers.values():
                consumer.supply_taken_away()
        if self._reported not in (None, self.is_on):
            self.is_on = self._reported
            for consumer in self._consumers.values():
                consumer.supply_changed()

    async def _async_run(self) -> None:
        while True:
            self._news.clear()
            if (wanted := self._wanted) is not None:
                if wanted != self._reported and (problem := await self._async_try(wanted)):
                    self._complain(problem)
                if self._wanted != wanted:
                    continue
                self._news.clear()
            with contextlib.suppress(TimeoutError):
                async with asyncio.timeout(RETRY_SECONDS):
                    await self._news.wait()

    async def _async_try(self, on: bool) -> str | None:
        """Turn the switch, and return what went wrong."""
        state = self._hass.states.get(self._entity_id)
        if state is None or state.state == STATE_UNAVAILABLE:
            return "it is unavailable"
        self._asked = on
        try:
            async with asyncio.timeout(FOLLOW_SECONDS):
                await self._hass.services.async_call(
                    split_entity_id(self._entity_id)[0],
                    SERVICE_TURN_ON if on else SERVICE_TURN_OFF,
                    {ATTR_ENTITY_ID: self._entity_id},
                    blocking=True,
                )
                while self._reported != on:
                    self._news.clear()
                    await self._news.wait()
                # Lets `_state_changed` see that this change was asked for.
                await asyncio.sleep(0)
        except TimeoutError:
            return "it does not follow"
        except Exception as error:  # noqa: BLE001 - another integration may raise anything
            return str(error) or type(error).__name__
        finally:
            self._asked = None
        return None

    def _complain(self, problem: str) -> None:
        if self.is_on is False:
            for consumer in self._consumers.values():
                consumer.supply_failed()
        # While Home Assistant starts, the switch's integration may simply come later.
        if not self._has_complained and self._hass.state is CoreState.running:
            LOGGER.warning("Cannot work the supply switch %s: %s", self._entity_id, problem)
            self._has_complained = True
