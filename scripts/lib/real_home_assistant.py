"""A real Home Assistant in a process of its own, on loopback, and a client for its API."""

import asyncio
from collections.abc import AsyncIterator
import contextlib
import json
import os
from pathlib import Path
import shutil
import socket
import subprocess
from typing import Any

import aiohttp

ROOT = Path(__file__).parents[2]
INTEGRATION = ROOT / "custom_components/ws28xx"
BLUEPRINTS = ROOT / "blueprints"
STRINGS = json.loads((INTEGRATION / "translations/en.json").read_text("utf-8"))
DEMO_PYTHON = ROOT / ".venv/demo/bin/python"
DASHBOARD = "led-strips"
USER = PASSWORD = "demo"
# The first start installs, and partly compiles, what the frontend needs.
_START_SECONDS = 900
_CONFIGURATION = """\
homeassistant:
  name: WS28xx demo
  country: GB
frontend:
automation: !include automations.yaml
scene: !include scenes.yaml
script: !include scripts.yaml
"""


class StartError(Exception):
    """Home Assistant did not get as far as it should."""


def free_port(wanted: int = 0) -> int:
    """Return a port that nothing listens on. Home Assistant would leave loopback otherwise."""
    with socket.socket() as probe:
        probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind(("127.0.0.1", wanted))
        except (OSError, OverflowError) as error:
            raise StartError(
                f"port {wanted} is not free; choose another with --port ({error})"
            ) from None
        return int(probe.getsockname()[1])


def _store(config: Path, key: str, version: tuple[int, int], data: dict[str, Any]) -> None:
    stored = {"version": version[0], "minor_version": version[1], "key": key, "data": data}
    (config / ".storage" / key).write_text(json.dumps(stored))


def _prepare(config: Path, port: int) -> None:
    (config / ".storage").mkdir(parents=True)
    (config / "configuration.yaml").write_text(_CONFIGURATION)
    for name in ("automations.yaml", "scenes.yaml"):
        (config / name).write_text("[]\n")
    (config / "scripts.yaml").write_text("{}\n")
    # In YAML this would be only a trial, which reverts to all interfaces after five minutes.
    http = {
        "server_host": ["127.0.0.1"],
        "server_port": port,
        "ssl_peer_certificate_remote": False,
        "cors_allowed_origins": [],
        "login_attempts_threshold": -1,
        "ip_ban_enabled": False,
        "ssl_profile": "modern_v4",
        "use_x_frame_options": True,
        "created_at": "2026-01-01T00:00:00+00:00",
        "error": None,
        "error_message": None,
    }
    _store(config, "http", (3, 2), {"stable": http, "pending": None, "yaml_migration_done": True})
    # These steps would add integrations that go online.
    _store(config, "onboarding", (4, 1), {"done": ["core_config", "analytics", "integration"]})


class HomeAssistant:
    """Talks to one running instance as its owner."""

    def __init__(
        self, process: subprocess.Popen[bytes], url: str, log: Path, session: aiohttp.ClientSession
    ) -> None:
        """Use `running` instead."""
        self.process, self.url, self.log = process, url, log
        self._session = session
        self._token = ""

    async def api(self, path: str, body: object = None) -> Any:
        """Get from the REST API, or post if there is a body."""
        headers = {"Authorization": f"Bearer {self._token}"} if self._token else {}
        method = "GET" if body is None else "POST"
        url = f"{self.url}/api/{path}"
        async with self._session.request(method, url, json=body, headers=headers) as response:
            response.raise_for_status()
            return await response.json()

    async def command(self, kind: str, **fields: object) -> Any:
        """Run one websocket command."""
        async with self._session.ws_connect(f"{self.url}/api/websocket") as connection:
            await connection.receive_json()
            await connection.send_json({"type": "auth", "access_token": self._token})
            await connection.receive_json()
            await connection.send_json({"id": 1, "type": kind, **fields})
            reply = await connection.receive_json()
        if not reply["success"]:
            raise StartError(f"{kind} failed: {reply['error']}")
        return reply["result"]

    async def call(self, action: str, entity_id: str | list[str], **data: object) -> None:
        """Call an action."""
        await self.api(f"services/{action.replace('.', '/')}", {"entity_id": entity_id, **data})

    async def _flow(self, kind: str, handler: object, form: dict[str, Any]) -> Any:
        path = f"config/config_entries/{kind}"
        result = await self.api(path, {"handler": handler})
        if result["type"] == "form":
            result = await self.api(f"{path}/{result['flow_id']}", form)
        if result["type"] != "create_entry":
            raise StartError(self._explain(result))
        return result

    @staticmethod
    def _explain(result: dict[str, Any]) -> str:
        texts = STRINGS["config"]["error"] | STRINGS["config_subentries"]["strip"]["error"]
        (key,) = (result.get("errors") or {"": result.get("reason")}).values()
        return str(texts.get(key, key).format_map(result["description_placeholders"] or {}))

    async def add_bridge(self, device: str, **fields: object) -> tuple[str, list[str]]:
        """Add a bridge. Return its entry id, and the pins that it offers."""
        result = await self._flow("flow", "ws28xx", {"device": device, **fields})
        form = await self.api(f"config/config_entries/subentries/flow/{result['next_flow'][1]}")
        pins = [
            option["value"]
            for field in form["data_schema"]
            if field["name"] == "pin"
            for option in field["selector"]["select"]["options"]
        ]
        return result["result"]["entry_id"], pins

    async def add(self, entry_id: str, kind: str, **form: object) -> None:
        """Add a strip or a segment."""
        await self._flow("subentries/flow", [entry_id, kind], form)

    async def set_options(self, entry_id: str, **options: object) -> None:
        """Set a bridge's options."""
        await self._flow("options/flow", entry_id, options)

    async def add_dashboard(self, sections: list[list[dict[str, Any]]]) -> None:
        """Make a dashboard of sections of cards, and have it open first."""
        grids = [{"type": "grid", "cards": cards} for cards in sections]
        view = {"type": "sections", "title": "LED strips", "max_columns": 3, "sections": grids}
        await self.command(
            "lovelace/dashboards/create",
            url_path=DASHBOARD,
            title="LED strips",
            icon="mdi:led-strip-variant",
        )
        await self.command("lovelace/config/save", url_path=DASHBOARD, config={"views": [view]})
        await self.command(
            "frontend/set_system_data", key="core", value={"default_panel": DASHBOARD}
        )

    async def wait_for(self, path: str, state: str | None = None) -> None:
        """Wait until the REST API answers, and with this state if one is given."""
        while True:
            if self.process.poll() is not None:
                raise StartError(f"Home Assistant stopped:\n{self.log.read_text()[-3000:]}")
            with contextlib.suppress(aiohttp.ClientError):
                answer = await self.api(path)
                if state is None or answer["state"] == state:
                    return
            await asyncio.sleep(0.25)

    async def create_owner(self) -> None:
        """Wait for the start, and log in."""
        await self.wait_for("onboarding")
        client = {"client_id": f"{self.url}/"}
        owner = {"name": "Demo", "username": USER, "password": PASSWORD, "language": "en"}
        code = (await self.api("onboarding/users", owner | client))["auth_code"]
        grant = {"grant_type": "authorization_code", "code": code, **client}
        async with self._session.post(f"{self.url}/auth/token", data=grant) as response:
            self._token = (await response.json())["access_token"]
        await self.wait_for("core/state", "RUNNING")


async def stop(process: subprocess.Popen[Any]) -> None:
    """End a process, by force if it takes too long."""
    process.terminate()
    try:
        await asyncio.to_thread(process.wait, 30)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()


def _launch(python: Path, config: Path, log: Path) -> subprocess.Popen[bytes]:
    with log.open("wb") as output:
        return subprocess.Popen(
            [python, "-P", "-m", "homeassistant", "--config", config, "--ignore-os-check"],
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            cwd=config,
            env=os.environ | {"UV_SYSTEM_CERTS": "1"},
            # Ctrl-C then reaches only us, and we stop things in order.
            start_new_session=True,
        )


@contextlib.asynccontextmanager
async def running(
    config: Path, port: int = 0, python: Path = DEMO_PYTHON
) -> AsyncIterator[HomeAssistant]:
    """Run a new Home Assistant in a folder that holds no configuration yet."""
    port, log = free_port(port), config / "output.log"
    _prepare(config, port)
    process = _launch(python, config, log)
    try:
        async with aiohttp.ClientSession() as session:
            instance = HomeAssistant(process, f"http://127.0.0.1:{port}", log, session)
            async with asyncio.timeout(_START_SECONDS):
                await instance.create_owner()
            yield instance
    finally:
        await stop(process)


def link_integration(config: Path) -> None:
    """Install this checkout's integration and blueprints in a configuration folder."""
    (config / "custom_components").mkdir(parents=True)
    (config / "custom_components/ws28xx").symlink_to(INTEGRATION)
    shutil.copytree(BLUEPRINTS, config / "blueprints")
