"""Has a bridge's strips powered only while they have something to show."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields, replace
from datetime import timedelta
from typing import Any, Final

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import CALLBACK_TYPE, Event, HassJob, HomeAssistant, callback
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.event import (
    async_call_later,
    async_track_entity_registry_updated_event,
    async_track_time_interval,
)

from .driver.engine import Engine
from .driver.layout import Supply
from .driver.render import commands
from .supply_switch import CONF_POWER_SWITCH, SupplySwitch

# The engine tells of a fade's end when it renders, which it does not for an absent bridge.
_CHECK_INTERVAL: Final = timedelta(seconds=10)


@dataclass(frozen=True, slots=True)
class SupplyOptions:
    """A bridge's options of the same names."""

    power_switch: str | None = None
    power_pin: int | None = None
    power_active_low: bool = False
    power_on_delay: float = 1.0
    power_off_delay: float = 30.0

    @classmethod
    def read(cls, options: Mapping[str, Any]) -> SupplyOptions:
        """Pick them from all of a bridge's options."""
        return cls(**{one.name: options[one.name] for one in fields(cls) if one.name in options})


class _Delay:
    """Calls a function when it has run out."""

    def __init__(self, hass: HomeAssistant, on_end: Callable[[], None]) -> None:
        self._hass, self._on_end = hass, on_end
        self._cancel: CALLBACK_TYPE | None = None

    @property
    def is_running(self) -> bool:
        return self._cancel is not None

    def start(self, seconds: float) -> None:
        self.stop()
        job = HassJob(self._end, cancel_on_shutdown=True)
        self._cancel = async_call_later(self._hass, seconds, job)

    def stop(self) -> None:
        if self._cancel is not None:
            self._cancel()
        self._cancel = None

    @callback
    def _end(self, _now: object) -> None:
        self._cancel = None
        self._on_end()


class SupplyControl:
    """One bridge's part: its two delays, its own relay, and what its engine is told."""

    def __init__(
        self,
        hass: HomeAssistant,
        entry: ConfigEntry,
        engine: Engine,
        on_power: Callable[[], None],
        on_light_changed: Callable[[str], None],
    ) -> None:
        """Do nothing until `async_configure` finds a switch or a pin in the options."""
        self._hass, self._entry, self._engine = hass, entry, engine
        self._on_power, self._on_light_changed = on_power, on_light_changed
        self._options = SupplyOptions()
        self._switch: SupplySwitch | None = None
        self._is_wanted = False
        # Whether the supply is on, as far as is known. None is a switch that has yet to speak.
        self._is_on: bool | None = True
        self._coming_up = _Delay(hass, self._apply)
        self._lingering = _Delay(hass, self._cast_vote)
        self._clean_up: list[CALLBACK_TYPE] = []
        entry.async_on_unload(self._let_go)

    @property
    def vote(self) -> bool | None:
        """Return whether the supply should be on, or None to leave it as it is."""
        return None if self._lingering.is_running else self._is_wanted

    @callback
    def async_configure(self) -> None:
        """Follow the options. Lit strips are taken to have their supply, so nothing clicks."""
        hass, options = self._hass, SupplyOptions.read(self._entry.options)
        if options == self._options:
            return
        self._let_go()
        self._options, self._is_on = options, True
        self._is_wanted = self._engine.wants_power()
        if entity_id := options.power_switch:
            self._switch = SupplySwitch.async_join(hass, entity_id, self._entry.entry_id, self)
            self._clean_up.append(
                async_track_entity_registry_updated_event(hass, entity_id, self._follow_renaming)
            )
            self._is_on = self._switch.is_on
            self._linger_if_needless()
        elif options.power_pin is not None:
            self._is_on = self._is_wanted
        if options.power_switch or options.power_pin is not None:
            self._engine.on_power_change = self._check
            self._clean_up.append(
                async_track_time_interval(
                    hass, self._check, _CHECK_INTERVAL, cancel_on_shutdown=True
                )
            )
        self._apply()

    @callback
    def async_shut_down(self) -> None:
        """Darken the strips for good, and open the relay. A switch is left as it is."""
        self._let_go()
        self._engine.set_powered(False)
        if self._options.power_pin is not None:
            self._engine.set_supply(replace(self._engine.layout.supply, on=False))

    @callback
    def _let_go(self) -> None:
        self._engine.on_power_change = lambda: None
        self._coming_up.stop()
        self._lingering.stop()
        while self._clean_up:
            self._clean_up.pop()()
        if self._switch is not None:
            self._switch.async_leave(self._entry.entry_id)
        self._switch = None

    @callback
    def _follow_renaming(self, event: Event[er.EventEntityRegistryUpdatedData]) -> None:
        if "old_entity_id" in event.data:
            options = {**self._entry.options, CONF_POWER_SWITCH: event.data["entity_id"]}
            self._hass.config_entries.async_update_entry(self._entry, options=options)

    @callback
    def _check(self, _now: object = None) -> None:
        if (is_wanted := self._engine.wants_power()) != self._is_wanted:
            self._is_wanted = is_wanted
            self._linger_if_needless()
            self._cast_vote()

    def _linger_if_needless(self) -> None:
        self._lingering.stop()
        if self._is_on is not False and not self._is_wanted:
            self._lingering.start(self._options.power_off_delay)

    def _cast_vote(self) -> None:
        if self._switch is not None:
            self._switch.async_count_votes()
            self._apply()
        elif self.vote not in (None, self._is_on):
            self._note_supply(self.vote)

    def _note_supply(self, is_on: bool | None) -> None:
        self._coming_up.stop()
        if is_on and self._is_on is False:
            self._coming_up.start(self._options.power_on_delay)
        self._is_on = is_on
        self._linger_if_needless()
        self._apply()

    def _apply(self) -> None:
        options = self._options
        is_on = self._is_wanted if self._is_on is None else self._is_on
        is_powered = is_on and not self._coming_up.is_running
        if options.power_pin is None:
            supply = Supply(on=is_powered)
        else:
            # The link needs the delay too, for when it closes the relay after a reboot.
            pin, active_low = options.power_pin, options.power_active_low
            supply = Supply(pin, active_low, is_on, options.power_on_delay)
        self._engine.set_supply(supply)
        self._engine.set_powered(is_powered)
        self._on_power()

    def supply_changed(self) -> None:
        """Follow the switch."""
        self._note_supply(self._switch.is_on if self._switch else True)

    def supply_taken_away(self) -> None:
        """Turn the lights off rather than the switch back on: it may be an emergency."""
        self._engine.end_trials()
        for key, light in self._engine.lights.items():
            light.end_alerts()
            if light.is_lit:
                commands.turn_off(light, 0)
                self._on_light_changed(key)

    def supply_failed(self) -> None:
        """Drop the alerts, which would otherwise show when the switch is back, hours late."""
        for light in self._engine.lights.values():
            light.end_alerts()
