"""The steps that install the ESP32 bridge on a board that has only MicroPython."""

from abc import abstractmethod
import asyncio
from collections.abc import AsyncIterator
import contextlib
from typing import Any, Final

from homeassistant.config_entries import ConfigFlow, ConfigFlowResult
from homeassistant.core import HomeAssistant

from ..driver.errors import DriverError
from ..driver.link.install import Candidate, find_candidate, install
from ..driver.link.open_serialx import open_serialx
from ..driver.link.port import PortSettings
from ..hub import running_hub
from ..ports import async_entry_on_port
from ..web import FIRMWARE_FILES, FIRMWARE_FOLDER

_PROGRAM: Final = FIRMWARE_FOLDER / FIRMWARE_FILES["esp32"]


@contextlib.asynccontextmanager
async def port_borrowed(hass: HomeAssistant, port: PortSettings) -> AsyncIterator[None]:
    """Take a port from the bridge that runs on it, if one does."""
    hub = running_hub(await async_entry_on_port(hass, port.device))
    async with hub.port_released() if hub else contextlib.nullcontext():
        yield


class InstallSteps(ConfigFlow):
    """Asks, copies, and hands back to the flow that it is part of."""

    _target: tuple[PortSettings, Candidate]
    _task: asyncio.Task[DriverError | None] | None = None

    @abstractmethod
    async def async_after_install(self, error: DriverError | None) -> ConfigFlowResult:
        """Go on with the board, which now runs the bridge unless there was an error."""

    async def async_offer_install(self, port: PortSettings) -> ConfigFlowResult | None:
        """Return the question, if MicroPython answers on a port."""
        async with port_borrowed(self.hass, port):
            board = await find_candidate(open_serialx, port)
        if board is None:
            return None
        self._target, self._task = (port, board), None
        return await self.async_step_install()

    async def async_step_install(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Ask first."""
        if user_input is not None:
            return await self.async_step_installing()
        _, board = self._target
        return self.async_show_form(
            step_id="install_over" if board.backup else "install",
            description_placeholders={
                "chip": board.chip,
                "version": board.version,
                "backup": board.backup or "",
            },
        )

    async_step_install_over = async_step_install

    async def async_step_installing(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Show the progress."""
        if self._task is None:
            self._task = self.hass.async_create_task(self._async_install())
        if self._task.done():
            return self.async_show_progress_done(next_step_id="installed")
        return self.async_show_progress(
            step_id="installing", progress_action="installing", progress_task=self._task
        )

    async def async_step_installed(
        self, user_input: dict[str, Any] | None = None
    ) -> ConfigFlowResult:
        """Hand back."""
        assert self._task is not None
        return await self.async_after_install(self._task.result())

    async def _async_install(self) -> DriverError | None:
        port, board = self._target
        program = await self.hass.async_add_executor_job(_PROGRAM.read_bytes)
        try:
            async with port_borrowed(self.hass, port):
                await install(open_serialx, port, board, program, self.async_update_progress)
        except DriverError as error:
            return error
        return None
