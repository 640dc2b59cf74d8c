"""Lowers frame rates before the bridges together would starve Home Assistant."""

from collections.abc import Awaitable, Coroutine, Generator
from dataclasses import dataclass
from time import monotonic, thread_time
import types
from typing import Any, Final

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.singleton import singleton
from homeassistant.util.hass_dict import HassKey

from .const import DOMAIN
from .driver.engine import Engine
from .driver.link.port import Chore

# A quarter of the event loop, less the loop's own work, which cannot be seen here. For many small
# frames that is a third as much again.
BUDGET: Final = 0.185
WINDOW_SECONDS = 0.5
LOWEST_FPS: Final = 2.0
_NO_CEILING: Final = float("inf")


@dataclass(slots=True, eq=False)
class Account:
    """What one bridge takes of the event loop."""

    engine: Engine
    # Over the last window: the share of the time, and the seconds for one frame.
    share: float = 0.0
    frame_seconds: float = 0.0
    _busy: float = 0.0
    _renders: int = 0

    def charge(self, seconds: float) -> None:
        """Add processor time."""
        self._busy += seconds

    def metered(self, chore: Chore) -> Chore:
        """Return a chore that is charged for."""

        def charged() -> float | None:
            start = thread_time()
            deadline = chore()
            self.charge(thread_time() - start)
            return deadline

        return charged

    def close_window(self, seconds: float) -> None:
        """Work out the figures, and start again."""
        frames = self.engine.renders - self._renders
        self.share = self._busy / seconds
        self.frame_seconds = self._busy / frames if frames else 0.0
        self._busy, self._renders = 0.0, self.engine.renders

    @property
    def demand(self) -> float:
        """Return the share that it would take. One that is held back may want any."""
        ceiling = self.engine.fps_ceiling
        is_held_back = ceiling < _NO_CEILING and self.share > 0.5 * ceiling * self.frame_seconds > 0
        return self.engine.setup.bridge.max_fps * self.frame_seconds if is_held_back else self.share


class Governor:
    """Shares the budget out evenly. A bridge that needs less than its part is left alone."""

    def __init__(self) -> None:
        """Start with no bridges. It has no timer: it works only while they do."""
        self._accounts: list[Account] = []
        self._since = monotonic()

    async def run(self, account: Account, work: Coroutine[Any, Any, None]) -> None:
        """Do a bridge's work, and charge its account for each step."""
        self._accounts.append(account)
        try:
            await self._metered(account, work)
        finally:
            self._accounts.remove(account)

    def _metered(self, account: Account, work: Coroutine[Any, Any, None]) -> Awaitable[None]:
        @types.coroutine
        def steps() -> Generator[Any]:
            error: BaseException | None = None
            while True:
                start = thread_time()
                try:
                    awaited = work.send(None) if error is None else work.throw(error)
                except StopIteration:
                    return
                account.charge(thread_time() - start)
                self._review()
                try:
                    yield awaited
                except BaseException as thrown:  # noqa: BLE001 - it is passed on to the work
                    error = thrown
                else:
                    error = None

        return steps()

    def _review(self) -> None:
        if (seconds := monotonic() - self._since) < WINDOW_SECONDS:
            return
        self._since += seconds
        for account in self._accounts:
            account.close_window(seconds)
        left, waiting = BUDGET, sorted(self._accounts, key=lambda account: account.demand)
        for count, account in enumerate(waiting):
            part = left / (len(waiting) - count)
            left -= min(demand := account.demand, part)
            is_over = demand > part and account.frame_seconds > 0
            ceiling = max(part / account.frame_seconds, LOWEST_FPS) if is_over else _NO_CEILING
            account.engine.fps_ceiling = ceiling


@singleton(HassKey[Governor](f"{DOMAIN}_governor"))
@callback
def async_get_governor(hass: HomeAssistant) -> Governor:
    """Return the one governor."""
    return Governor()
