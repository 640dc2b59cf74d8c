"""What the forms share."""

from typing import Any

from homeassistant.helpers import selector

from ..driver.errors import DriverError, InputError


class Number(selector.NumberSelector):
    """A number box. The flow checks the value, so that its error is translated."""

    def __init__(
        self, lowest: float, highest: float, unit: str = "", *, whole: bool = True
    ) -> None:
        """Describe the box."""
        config = selector.NumberSelectorConfig(
            min=lowest,
            max=highest,
            step=1 if whole else "any",
            mode=selector.NumberSelectorMode.BOX,
        )
        if unit:
            config["unit_of_measurement"] = unit
        super().__init__(config)

    def __call__(self, data: Any) -> Any:
        """Pass the value on."""
        return data


class Choice(selector.SelectSelector):
    """A list of suggestions. The flow checks the value, which may be typed another way."""

    def __call__(self, data: Any) -> Any:
        """Pass the value on."""
        return data


def one_of(
    options: list[str], translation_key: str, *, listed: bool = False
) -> selector.Selector[Any]:
    """Return a choice between translated options."""
    mode = selector.SelectSelectorMode.LIST if listed else selector.SelectSelectorMode.DROPDOWN
    return selector.SelectSelector(
        selector.SelectSelectorConfig(options=options, translation_key=translation_key, mode=mode)
    )


def form_errors(error: DriverError | None, *visible: str) -> dict[str, str]:
    """Put an error beside its field, or at the top if that is in a collapsed section."""
    if error is None:
        return {}
    field = error.field if isinstance(error, InputError) else None
    return {field if field in visible else "base": error.key}
