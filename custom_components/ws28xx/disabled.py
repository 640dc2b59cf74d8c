"""Keeps what a user can no longer reach from holding pixels."""

from collections.abc import Callable
from typing import Final

from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import entity_registry as er

from .const import DOMAIN, unique_id_of
from .driver.render import commands
from .driver.render.light import Light
from .driver.render.transition import FADE


def _switch_off(light: Light) -> None:
    light.end_alerts()
    commands.turn_off(light, 0)


# For an entity's platform and key: what its light does while the entity is disabled.
_WHEN_DISABLED: Final[dict[tuple[Platform, str], Callable[[Light], None]]] = {
    (Platform.LIGHT, "light"): _switch_off,
    (Platform.SELECT, "transition_style"): lambda light: commands.set_transition_style(light, FADE),
}


@callback
def async_let_go_of_disabled(hass: HomeAssistant, lights: dict[str, Light]) -> list[str]:
    """Reset the lights whose entities are disabled, and return the keys of those that changed."""
    registry, changed = er.async_get(hass), []
    for key, light in lights.items():
        before = light.state
        for (platform, name), reset in _WHEN_DISABLED.items():
            entity_id = registry.async_get_entity_id(platform, DOMAIN, unique_id_of(key, name))
            cause = registry.entities[entity_id].disabled_by if entity_id else None
            # A disabled bridge goes dark as a whole, and its lights keep their states.
            if cause not in (None, er.RegistryEntryDisabler.CONFIG_ENTRY):
                reset(light)
        if light.state is not before:
            changed.append(key)
    return changed
