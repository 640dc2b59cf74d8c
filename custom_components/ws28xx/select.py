"""An effect's palette and a light's transition style, as entities that scenes capture."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Final

from homeassistant.components.select import ATTR_OPTIONS, SelectEntity, SelectEntityDescription
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .driver.render import commands
from .driver.render.light import Light
from .driver.render.state import LightState
from .driver.render.transition import STYLES
from .entity import ControlEntity, async_add_for_subentries
from .hub import Ws28xxConfigEntry

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class SettingDescription(SelectEntityDescription):
    """The part of a light's state that its key names."""

    choices: Callable[[LightState], list[str]]
    choose: Callable[[Light, str], None]


DESCRIPTIONS: Final = (
    SettingDescription(
        key="palette",
        translation_key="palette",
        choices=commands.palette_names,
        choose=lambda light, option: commands.tune(light, palette=option),
    ),
    SettingDescription(
        key="transition_style",
        translation_key="transition_style",
        entity_category=EntityCategory.CONFIG,
        entity_registry_visible_default=False,
        choices=lambda _state: list(STYLES),
        choose=commands.set_transition_style,
    ),
)


async def async_setup_entry(
    hass: HomeAssistant,
    entry: Ws28xxConfigEntry,
    async_add_entities: AddConfigEntryEntitiesCallback,
) -> None:
    """Add the selects."""
    async_add_for_subentries(
        entry,
        async_add_entities,
        lambda hub, key: [SettingSelect(hub, key, description) for description in DESCRIPTIONS],
    )


class SettingSelect(ControlEntity, SelectEntity):
    """One of a light's settings."""

    entity_description: SettingDescription

    @property
    def options(self) -> list[str]:
        """Return the choices."""
        return self.entity_description.choices(self.light.state)

    @property
    def capability_attributes(self) -> dict[str, Any]:
        """Leave out the user's own colours: the registry is for what seldom changes."""
        return {ATTR_OPTIONS: self.entity_description.choices(LightState())}

    @property
    def extra_state_attributes(self) -> dict[str, Any]:
        """Put the whole list in the state, where pickers and scenes look."""
        return {ATTR_OPTIONS: self.options}

    @property
    def current_option(self) -> str:
        """Return the setting."""
        return str(getattr(self.light.state, self.entity_description.key))

    async def async_select_option(self, option: str) -> None:
        """Change the setting."""
        with self.command() as light:
            self.entity_description.choose(light, option)
