"""Serves the dashboard card and the firmware files."""

import hashlib
from pathlib import Path
from typing import Final

from aiohttp import web
from homeassistant.components.frontend import add_extra_js_url
from homeassistant.components.http import HomeAssistantView, StaticPathConfig
from homeassistant.core import HomeAssistant
from homeassistant.helpers.singleton import singleton
from homeassistant.setup import async_when_setup
from homeassistant.util.hass_dict import HassKey

from .const import DOMAIN

_HERE: Final = Path(__file__).parent
_CARD: Final = _HERE / "card"
FIRMWARE_FOLDER: Final = _HERE / "firmware"
FIRMWARE_FILES: Final = {
    "rp2040": "ws28xx-rp2040.uf2",
    "rp2350": "ws28xx-rp2350.uf2",
    "esp32": "ws28xx-esp32.py",
}


class FirmwareView(HomeAssistantView):
    """Offers the firmware as downloads. A link in a dialog carries no token, and none is secret."""

    url = f"/{DOMAIN}/firmware/{{name}}"
    name = f"{DOMAIN}:firmware"
    requires_auth = False

    async def get(self, request: web.Request, name: str) -> web.FileResponse:
        """Send one file."""
        if name not in FIRMWARE_FILES.values():
            raise web.HTTPNotFound
        headers = {
            "Content-Disposition": f'attachment; filename="{name}"',
            "Cache-Control": "no-cache",
        }
        return web.FileResponse(FIRMWARE_FOLDER / name, headers=headers)


@singleton(HassKey[bool](f"{DOMAIN}_files"), async_=True)
async def _async_serve_firmware(hass: HomeAssistant) -> bool:
    hass.http.register_view(FirmwareView)
    return True


async def async_firmware_links(hass: HomeAssistant) -> dict[str, str]:
    """Return a link to each firmware file. A flow needs them before any bridge is set up."""
    await _async_serve_firmware(hass)
    # Without a target, the frontend takes the address for one of its own pages.
    return {
        board: f'<a href="/{DOMAIN}/firmware/{name}" target="_blank">{name}</a>'
        for board, name in FIRMWARE_FILES.items()
    }


def _card_digest() -> str:
    return hashlib.sha256(b"".join(map(Path.read_bytes, sorted(_CARD.glob("*.js"))))).hexdigest()


async def async_setup_card(hass: HomeAssistant) -> None:
    """Have every dashboard load the card."""
    await _async_serve_firmware(hass)
    # A folder named after its contents keeps a browser from mixing the modules of two releases.
    folder = f"/{DOMAIN}/card-{(await hass.async_add_executor_job(_card_digest))[:12]}"
    await hass.http.async_register_static_paths(
        [
            StaticPathConfig(folder, str(_CARD)),
            # For those who have listed the card as a dashboard resource, as Cast needs.
            StaticPathConfig(f"/{DOMAIN}/card", str(_CARD), cache_headers=False),
        ]
    )

    async def add_card(hass: HomeAssistant, _component: str) -> None:
        add_extra_js_url(hass, f"{folder}/ws28xx-card.js")

    async_when_setup(hass, "frontend", add_card)
