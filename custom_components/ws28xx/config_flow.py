"""Adds, discovers and moves bridges."""

from itertools import chain, count
from typing import Any, Final

from homeassistant.config_entries import (
    SOURCE_RECONFIGURE,
    SOURCE_USER,
    ConfigEntry,
    ConfigFlowResult,
    ConfigSubentryFlow,
    FlowType,
    OptionsFlow,
    SubentryFlowContext,
)
from homeassistant.const import CONF_DEVICE, CONF_PROTOCOL
from homeassistant.core import callback
from homeassistant.data_entry_flow import AbortFlow
from homeassistant.helpers import selector
from homeassistant.helpers.service_info.usb import UsbServiceInfo
import voluptuous as vol

from .const import CONF_BAUDRATE, CONF_INFO, CONF_RELEASE_LINES, DOMAIN, SEGMENT, STRIP
from .driver.config import blame
from .driver.errors import DriverError, InputError
from .driver.link.open_serialx import open_serialx
from .driver.link.port import PortSettings, parse_device
from .driver.link.protocols import BAUDRATES, NATIVE, PROTOCOLS, parse_baudrate, probe
from .flows.forms import Number, form_errors, one_of
from .flows.guided import StripFlow
from .flows.install import InstallSteps, port_borrowed
from .flows.options import BridgeOptionsFlow
from .flows.segment import SegmentFlow
from .hub import running_hub
from .identity import async_missing_entries, async_unique_id_for, may_be_board_of
from .ports import async_entry_on_port, async_leave_shared_names, async_other_user, lasting_name
from .settings import dump_info, read_connection
from .web import async_firmware_links

SCHEMA: Final = vol.Schema(
    {
        vol.Required(CONF_DEVICE): selector.SerialPortSelector(),
        vol.Required(CONF_PROTOCOL, default=NATIVE): one_of(list(PROTOCOLS), CONF_PROTOCOL),
        vol.Optional(CONF_BAUDRATE): Number(*BAUDRATES),
        vol.Optional(CONF_RELEASE_LINES): selector.BooleanSelector(),
    }
)


class BridgeFlow(InstallSteps, domain=DOMAIN):
    """A bridge is tested before it is saved. No port is opened before the user has chosen it."""

    VERSION = 1
    MINOR_VERSION = 2

    _data: dict[str, Any]
    # The port that was last tested, and the form after which an install was offered.
    _port: PortSettings
    _form_before_install: dict[str, Any] | None = None

    @classmethod
    @callback
    def async_get_supported_subentry_types(
        cls, config_entry: ConfigEntry
    ) -> dict[str, type[ConfigSubentryFlow]]:
        """Return what can be added to a bridge."""
        return {STRIP: StripFlow, SEGMENT: SegmentFlow}

    @staticmethod
    @callback
    def async_get_options_flow(config_entry: ConfigEntry) -> OptionsFlow:
        """Return the options flow."""
        return BridgeOptionsFlow()

    async def async_step_user(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        """Ask for the port."""
        if user_input is None:
            return await self._async_show_port_form({})
        try:
            await self._async_test(user_input)
        except DriverError as error:
            return await self._async_test_failed(user_input, error)
        return await self._async_create()

    async def async_step_usb(self, discovery_info: UsbServiceInfo) -> ConfigFlowResult:
        """Offer a bridge that names itself over USB."""
        await async_leave_shared_names(self.hass)
        device = await self.hass.async_add_executor_job(lasting_name, discovery_info.device)
        if await async_entry_on_port(self.hass, device):
            return self.async_abort(reason="already_configured")
        board_id = (discovery_info.serial_number or device).lower()
        await self.async_set_unique_id(async_unique_id_for(self.hass, board_id))
        self._abort_if_known(device, board_id)
        self._data = {CONF_DEVICE: device, CONF_PROTOCOL: NATIVE}
        return await self.async_step_usb_confirm()

    async def async_step_usb_confirm(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask whether to add the discovered bridge."""
        error = None
        if user_input is not None:
            try:
                await self._async_test(self._data)
            except DriverError as failure:
                error = failure
            else:
                return await self._async_create()
        self._set_confirm_only()
        return self.async_show_form(
            step_id="usb_confirm",
            errors=form_errors(error),
            description_placeholders=error.details if error else None,
        )

    async def async_step_reconfigure(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Move the bridge to another port, rate or firmware."""
        entry = self._get_reconfigure_entry()
        if user_input is None:
            return await self._async_show_port_form(dict(entry.data))
        try:
            await self._async_test(user_input, entry)
        except DriverError as error:
            return await self._async_test_failed(user_input, error)
        if may_be_board_of(entry, *self._found_ids):
            return self.async_update_and_abort(entry, data=self._data)
        await self._async_take_unique_id()
        self._abort_if_unique_id_configured()
        if entry.unique_id is not None:
            return self.async_show_form(step_id="replace")
        return await self.async_step_replace({})

    async def async_step_replace(self, user_input: dict[str, Any]) -> ConfigFlowResult:
        """Move the strips to the board that answered."""
        return self.async_update_and_abort(
            self._get_reconfigure_entry(), unique_id=self.unique_id, data=self._data
        )

    async def async_on_create_entry(self, result: ConfigFlowResult) -> ConfigFlowResult:
        """Go straight on to the first strip."""
        strip_flow = await self.hass.config_entries.subentries.async_init(
            (result["result"].entry_id, STRIP), context=SubentryFlowContext(source=SOURCE_USER)
        )
        result["next_flow"] = (FlowType.CONFIG_SUBENTRIES_FLOW, strip_flow["flow_id"])
        return result

    async def async_after_install(self, error: DriverError | None) -> ConfigFlowResult:
        """Test the port again."""
        form = self._form_before_install or {}
        if error is not None:
            self._form_before_install = None
            return await self._async_show_port_form(form, error)
        if self.source == SOURCE_RECONFIGURE:
            return await self.async_step_reconfigure(form)
        return await self.async_step_user(form)

    async def _async_test_failed(
        self, form: dict[str, Any], error: DriverError
    ) -> ConfigFlowResult:
        """Offer an install where no bridge answered, unless one has only just been made."""
        is_new, self._form_before_install = self._form_before_install is None, None
        if is_new and error.key == "no_answer" and form[CONF_PROTOCOL] == NATIVE:
            try:
                if offer := await self.async_offer_install(self._port):
                    self._form_before_install = form
                    return offer
            except DriverError as failure:
                error = failure
        return await self._async_show_port_form(form, error)

    async def _async_show_port_form(
        self, values: dict[str, Any], error: DriverError | None = None
    ) -> ConfigFlowResult:
        links = await async_firmware_links(self.hass)
        return self.async_show_form(
            step_id="reconfigure" if self.source == SOURCE_RECONFIGURE else "user",
            data_schema=self.add_suggested_values_to_schema(SCHEMA, values),
            errors=form_errors(error, CONF_BAUDRATE),
            description_placeholders=links | (error.details if error else {}),
        )

    @property
    def _found_ids(self) -> tuple[str | None, str | None]:
        info = self._data[CONF_INFO]
        return info["unique_id"], info["long_id"]

    async def _async_take_unique_id(self) -> None:
        board_id, long_id = self._found_ids
        unique_id = board_id and async_unique_id_for(self.hass, board_id, long_id)
        await self.async_set_unique_id(unique_id, raise_on_progress=False)

    async def _async_test(self, form: dict[str, Any], edited: ConfigEntry | None = None) -> None:
        """Shake hands, and keep the data to save."""
        hass, data = self.hass, dict(form)
        if data.get(CONF_BAUDRATE) is not None:
            with blame(CONF_BAUDRATE):
                data[CONF_BAUDRATE] = parse_baudrate(data[CONF_BAUDRATE], data[CONF_PROTOCOL])
        await async_leave_shared_names(hass)
        device = await hass.async_add_executor_job(lasting_name, parse_device(data[CONF_DEVICE]))
        data[CONF_DEVICE] = device
        owner = await async_entry_on_port(hass, device)
        if owner is not None and edited is None:
            raise AbortFlow("already_configured")
        user = (
            owner.title if owner and owner is not edited else await async_other_user(hass, device)
        )
        if user is not None:
            raise InputError("port_in_use", "{user} already uses this port", user=user)
        self._port = read_connection(data).port
        async with port_borrowed(hass, self._port):
            info = await probe(open_serialx, data[CONF_PROTOCOL], self._port)
        self._data = data | {CONF_INFO: dump_info(info)}

    async def _async_create(self) -> ConfigFlowResult:
        data, info = self._data, self._data[CONF_INFO]
        await self._async_take_unique_id()
        self._abort_if_known(data[CONF_DEVICE], *self._found_ids)
        name, taken = (
            f"{info['model']} bridge",
            {one.title for one in self._async_current_entries()},
        )
        titles = chain([name], (f"{name} {number}" for number in count(2)))
        return self.async_create_entry(
            title=next(title for title in titles if title not in taken),
            data=data,
            description_placeholders={"model": info["model"], "firmware": info["firmware"] or "?"},
        )

    def _abort_if_known(
        self, device: str, board_id: str | None, long_id: str | None = None
    ) -> None:
        """Point a bridge that had gone missing to the port where it has turned up."""
        missing = async_missing_entries(self.hass, board_id, long_id)
        # With twins both missing, there is no telling which of them this is.
        moved = {CONF_DEVICE: device} if len(missing) == 1 and running_hub(missing[0]) else None
        self._abort_if_unique_id_configured(moved, reload_on_update=False)
