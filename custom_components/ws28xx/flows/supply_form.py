"""The section of a bridge's options for a switched supply."""

from collections.abc import Mapping
from typing import Any, Final

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er, selector

from ..const import DOMAIN
from ..driver.blame import blame
from ..driver.errors import InputError
from ..driver.parsing import parse_number, parse_pin
from ..settings import read_info, read_setup
from ..supply_switch import CONF_POWER_SWITCH
from .forms import Choice, Number

CONF_POWER_PIN: Final = "power_pin"
_ACTIVE_LOW: Final = "power_active_low"
_LONGEST_DELAYS: Final = {"power_on_delay": 60, "power_off_delay": 86400}


def _free_pins(entry: ConfigEntry) -> list[int]:
    info = read_info(entry)
    taken = {strip.pin for strip in read_setup(entry).strips.values()}
    return [pin for pin in info.pins if pin not in taken] if info and info.can_switch else []


def supply_fields(entry: ConfigEntry) -> dict[str, Any]:
    """Return the fields. A pin that is set stays in sight, so that it can be taken away."""
    switches = selector.EntitySelectorConfig(domain=["switch", "input_boolean"])
    fields: dict[str, Any] = {CONF_POWER_SWITCH: selector.EntitySelector(switches)}
    saved = {entry.options[CONF_POWER_PIN]} if CONF_POWER_PIN in entry.options else set()
    if pins := sorted({*_free_pins(entry), *saved}):
        options = [selector.SelectOptionDict(value=str(pin), label=f"GPIO {pin}") for pin in pins]
        fields[CONF_POWER_PIN] = Choice(
            {"options": options, "mode": selector.SelectSelectorMode.DROPDOWN}
        )
        fields[_ACTIVE_LOW] = selector.BooleanSelector()
    return fields | {
        name: Number(0, longest, "s", whole=False) for name, longest in _LONGEST_DELAYS.items()
    }


def supply_values(values: Mapping[str, Any]) -> dict[str, Any]:
    """Return the settings as the form shows them."""
    return {name: str(value) if name == CONF_POWER_PIN else value for name, value in values.items()}


def _check_switch(hass: HomeAssistant, entity_id: str) -> str:
    known = er.async_get(hass).async_get(entity_id)
    if known.platform == DOMAIN if known else hass.states.get(entity_id) is None:
        raise InputError("no_supply_switch", "{entity} cannot switch a supply", entity=entity_id)
    return known.entity_id if known else entity_id


def clean_supply(
    hass: HomeAssistant, entry: ConfigEntry, values: Mapping[str, Any]
) -> dict[str, Any]:
    """Check the section, and return its settings as they are stored."""
    supply: dict[str, Any] = {}
    with blame("supply"):
        if CONF_POWER_SWITCH in values and CONF_POWER_PIN in values:
            raise InputError("two_supplies", "Choose a switch or a relay pin, not both")
        if CONF_POWER_SWITCH in values:
            supply[CONF_POWER_SWITCH] = _check_switch(hass, values[CONF_POWER_SWITCH])
        if CONF_POWER_PIN in values:
            supply[CONF_POWER_PIN] = pin = parse_pin(values[CONF_POWER_PIN])
            supply[_ACTIVE_LOW] = bool(values.get(_ACTIVE_LOW))
            if pin not in _free_pins(entry):
                raise InputError("no_relay_pin", "GPIO {pin} cannot work a relay", pin=pin)
        for name in filter(values.__contains__, _LONGEST_DELAYS):
            supply[name] = parse_number(values[name], name, 0, _LONGEST_DELAYS[name])
    return supply
