"""What the dialogs for strips and segments share: their steps, names and saving."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Coroutine, Mapping
from typing import Any, ClassVar

from homeassistant.config_entries import SOURCE_RECONFIGURE, ConfigSubentryFlow, SubentryFlowResult
from homeassistant.const import CONF_NAME

from ..driver.blame import blame
from ..driver.config import Setup
from ..driver.errors import InputError
from ..driver.parsing import parse_name, tidy
from ..settings import async_read_maps, read_setup
from .sections import Form, clean_shared

type Answers = dict[str, Any] | None
type Step[Flow] = Callable[[Flow, Answers], Coroutine[Any, Any, SubentryFlowResult]]


def step[Flow: LightFlow](
    handle: Callable[[Flow, Answers], SubentryFlowResult],
) -> Step[Flow]:
    """Make a step that reads the set-up once, and returns to the form on an input error.

    A dialog can stay open for hours, so what it edits may be gone.
    """

    async def run(flow: Flow, user_input: Answers = None) -> SubentryFlowResult:
        find_entry, (entry_id, _) = flow.hass.config_entries.async_get_entry, flow.handler
        if entry := find_entry(entry_id):
            await async_read_maps(flow.hass, entry, (user_input or {}).get("shape", {}))
        if (entry := find_entry(entry_id)) is None:
            return flow.async_abort(reason="bridge_deleted")
        if flow.edited_key and flow.edited_key not in entry.subentries:
            return flow.async_abort(reason="light_deleted")
        flow.setup = read_setup(entry)
        try:
            return handle(flow, user_input)
        except InputError as error:
            flow.async_remove()
            return flow.show_form(error)

    return run


def spelling(name: object) -> str:
    """Return a light's name without case and spacing. Punctuation tells names apart."""
    return " ".join(tidy(name).split()).casefold()


class LightFlow(ConfigSubentryFlow, ABC):
    """Adds or edits something that becomes a light."""

    form: ClassVar[Form]
    setup: Setup

    def __init__(self) -> None:
        """Start with no values."""
        self.values: dict[str, Any] = {}

    @property
    def edited_key(self) -> str | None:
        """Return the subentry that is being edited."""
        return self._reconfigure_subentry_id if self.source == SOURCE_RECONFIGURE else None

    @property
    def form_step(self) -> str:
        """Return the step that shows the main form."""
        return "reconfigure" if self.edited_key else "user"

    @abstractmethod
    def show_form(self, error: InputError | None = None) -> SubentryFlowResult:
        """Show the main form with all that has been entered so far."""

    @abstractmethod
    def proceed(self) -> SubentryFlowResult:
        """Start the next guided test that was asked for, or check the settings and save them."""

    @step
    def async_step_user(self, user_input: Answers) -> SubentryFlowResult:
        """Ask for the settings."""
        if user_input is None:
            self.values = self.saved_values()
            return self.show_form()
        self.values = self.form.flatten(user_input, self.values)
        return self.proceed()

    async_step_reconfigure = async_step_user

    def saved_values(self) -> dict[str, Any]:
        """Return the settings before this edit."""
        if self.edited_key is None:
            return {}
        subentry = self._get_reconfigure_subentry()
        return {**subentry.data, CONF_NAME: subentry.title}

    def read_name(self, values: Mapping[str, Any]) -> str:
        """Return a name that no other light on the bridge has."""
        with blame(CONF_NAME):
            name = parse_name(values.get(CONF_NAME, ""))
            for key, other in self.setup.names.items():
                if key != self.edited_key and spelling(other) == spelling(name):
                    raise InputError("name_taken", "The bridge has a light {name}", name=name)
        return name

    def save(
        self, data: dict[str, Any], reason: str = "reconfigure_successful", **summary: str
    ) -> SubentryFlowResult:
        """Finish. The running bridge takes the change without a reload."""
        title = self.read_name(data)
        # Guided tests are asked for in the form, but are no settings.
        settings = {name: value for name, value in data.items() if not name.endswith("_test")}
        data = clean_shared(settings) | {CONF_NAME: title}
        if self.edited_key is None:
            return self.async_create_entry(title=title, data=data, description_placeholders=summary)
        result = self.async_update_and_abort(
            self._get_entry(),
            self._get_reconfigure_subentry(),
            title=title,
            data=data,
            reason=reason,
        )
        result["description_placeholders"] = summary
        return result
