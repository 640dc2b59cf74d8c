"""Keeps each light's state and patterns across restarts."""

from collections.abc import Iterator
import contextlib
from itertools import chain
import json
from pathlib import Path
import shutil
import threading
from typing import Any, Final

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.storage import Store
from homeassistant.util import dt as dt_util

from .const import DOMAIN, LOGGER
from .driver.engine import Engine
from .driver.render.light import Light
from .driver.render.stored import Stored, dump_state, load_state
from .issues import async_raise_issue
from .picture_files import PictureFiles

VERSION: Final = 2
# Soon enough for a power cut, and seldom enough for an SD card.
SAVE_SECONDS: Final = 5
_UNREADABLE: Final = (HomeAssistantError, NotImplementedError, LookupError, TypeError, ValueError)
# The parts of a state that go into an index of their own, so that dimming does not write them.
_LIBRARY: Final = ("patterns", "own_palettes")


class _Store(Store[dict[str, Any]]):
    async def _async_migrate_func(
        self, old_major_version: int, old_minor_version: int, old_data: dict[str, Any]
    ) -> dict[str, Any]:
        # Version 2 may hold a picture in place of its file's name, so no step can lose one.
        if old_major_version != 1:
            raise NotImplementedError
        return old_data


class StateStore:
    """One file a bridge. Home Assistant's own restore knows nothing of an unavailable light."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry, engine: Engine) -> None:
        """Name the file, and the folder for its pictures."""
        self._hass, self._entry, self._engine = hass, entry, engine
        self._store = _Store(
            hass,
            VERSION,
            f"{DOMAIN}.{entry.entry_id}",
            atomic_writes=True,
            serialize_in_event_loop=False,
        )
        self._path = Path(self._store.path)
        self._files = PictureFiles(Path(f"{self._path}-pictures"))
        self._is_scheduled = False
        self._writing = threading.Lock()

    async def async_load(self) -> dict[str, Stored]:
        """Return what can be read. If that is not all, keep a copy and tell the user."""
        try:
            data = await self._store.async_load()
            saved = {} if data is None else dict(data["lights"])
        except _UNREADABLE as error:
            await self._async_keep_copy([f"the whole file ({type(error).__name__})"])
            return {}
        titles = {key: subentry.title for key, subentry in self._entry.subentries.items()}
        lights = await self._hass.async_add_executor_job(
            lambda: {key: self._load(saved[key]) for key in titles if key in saved}
        )
        if damaged := [f"{titles[key]}: {part}" for key in lights for part in lights[key].damaged]:
            await self._async_keep_copy(damaged)
        return lights

    def _load(self, data: Any) -> Stored:
        if isinstance(data, dict) and "library" in data:
            # What is then missing is reported part by part.
            with contextlib.suppress(OSError, *_UNREADABLE):
                data = data | self._files.get(data["library"])
        return load_state(data, self._files.get_picture)

    def _dump(self, light: Light) -> dict[str, Any]:
        data = dump_state(light.state, light.effect_time, self._files.put_picture)
        if any(data[part] for part in _LIBRARY):
            data["library"] = self._files.put({part: data.pop(part) for part in _LIBRARY})
        return data

    async def _async_keep_copy(self, damaged: list[str]) -> None:
        stamp = dt_util.utcnow().strftime("%Y%m%dT%H%M%S")
        copy = f"{self._store.path}.unread-{stamp}"
        parts = ", ".join(damaged[:10])
        try:
            await self._hass.async_add_executor_job(shutil.copyfile, self._store.path, copy)
        except OSError:
            # With no copy, the file itself must stay as it is.
            self._store.make_read_only()
            copy = self._store.path
        LOGGER.warning("Could not read %s. The stored state is kept as %s", parts, copy)
        async_raise_issue(
            self._hass,
            self._entry,
            "unread_state",
            subject=stamp,
            fixable=True,
            parts=parts,
            copy=copy,
        )
        self.async_schedule_save()

    def _data(self) -> dict[str, Any]:
        # Runs in a thread. States never change, and the engine replaces its mapping whole.
        self._is_scheduled = False
        with self._writing:
            data = {"lights": {key: self._dump(one) for key, one in self._engine.lights.items()}}
            # The file on the disk keeps its pictures until this data has replaced it.
            on_disk = (path.read_text("latin-1") for path in self._state_files())
            self._files.sweep(chain([json.dumps(data)], on_disk))
        return data

    def _state_files(self) -> Iterator[Path]:
        """Return the file, and the copies of it that were set aside."""
        return (path for path in self._path.parent.glob(f"{self._path.name}*") if path.is_file())

    @callback
    def async_schedule_save(self) -> None:
        """Save soon. Further changes do not put it off."""
        if not self._is_scheduled:
            self._is_scheduled = True
            self._store.async_delay_save(self._data, SAVE_SECONDS)

    async def async_save(self) -> None:
        """Save now."""
        await self._store.async_save(await self._hass.async_add_executor_job(self._data))

    async def async_remove(self) -> None:
        """Delete the file, its copies and its pictures."""
        await self._store.async_remove()
        await self._hass.async_add_executor_job(self._remove_the_rest)

    def _remove_the_rest(self) -> None:
        shutil.rmtree(self._files.folder, ignore_errors=True)
        for path in self._state_files():
            path.unlink(missing_ok=True)
