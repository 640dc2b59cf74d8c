"""The settings that all strips on a bridge share."""

from typing import Any, Final

from homeassistant.config_entries import ConfigFlowResult, OptionsFlow
import voluptuous as vol

from ..const import CONF_BLANK_AFTER, CONF_MAX_CURRENT, CONF_MAX_FPS
from ..driver.blame import blame
from ..driver.config import DEFAULT_FPS, MOST_MILLIAMPS, check_limit
from ..driver.errors import InputError
from ..driver.parsing import parse_count
from ..settings import async_read_maps, is_native, read_setup
from .forms import Number
from .sections import Form
from .supply_form import clean_supply, supply_fields, supply_values

_FIELDS: Final = {
    CONF_MAX_FPS: (1, 240, "fps"),
    CONF_MAX_CURRENT: (0, MOST_MILLIAMPS, "mA"),
    CONF_BLANK_AFTER: (0, 65535, "s"),
}
# An idle link speaks once a second, and a retry takes a little longer.
_SHORTEST_SILENCE: Final = 3


class BridgeOptionsFlow(OptionsFlow):
    """One form."""

    async def async_step_init(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        """Ask for the options."""
        entry, error = self.config_entry, None
        await async_read_maps(self.hass, entry)
        names = [name for name in _FIELDS if name != CONF_BLANK_AFTER or is_native(entry)]
        form = Form(names, {"supply": supply_fields(entry)})
        values = {CONF_MAX_FPS: DEFAULT_FPS, **entry.options}
        if user_input is not None:
            values = form.flatten(user_input, entry.options)
            try:
                supply = clean_supply(self.hass, entry, values)
                return self.async_create_entry(data=self._read(values) | supply)
            except InputError as mistake:
                error = mistake
        main: dict[vol.Marker, Any] = {vol.Optional(name): Number(*_FIELDS[name]) for name in names}
        places = form.places_of(error.field) if error else []
        return self.async_show_form(
            step_id="init",
            data_schema=form.schema(main, supply_values(values), places),
            errors=dict.fromkeys(places, error.key) if error else {},
            description_placeholders=error.details if error else None,
        )

    def _read(self, values: dict[str, Any]) -> dict[str, Any]:
        options = {}
        for name in filter(values.__contains__, _FIELDS):
            with blame(name):
                lowest, highest, _ = _FIELDS[name]
                options[name] = parse_count(values[name], name, lowest, highest)
                if name == CONF_BLANK_AFTER and options[name]:
                    parse_count(values[name], name, _SHORTEST_SILENCE, highest)
        with blame(CONF_MAX_CURRENT):
            strips = list(read_setup(self.config_entry).strips.values())
            check_limit(options.get(CONF_MAX_CURRENT) or None, strips, "supply_below_dark")
        return options
