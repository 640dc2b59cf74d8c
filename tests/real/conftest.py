import fcntl
import shutil

from playwright.async_api import async_playwright
import pytest

from scripts.lib.real_home_assistant import DEMO_PYTHON, link_integration, running
from tests.real.browser import photograph


@pytest.fixture(autouse=True)
def one_at_a_time(socket_enabled):
    """Home Assistant installs packages into its environment as it starts."""
    with (DEMO_PYTHON.parents[1] / ".test-lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


@pytest.fixture
async def home(tmp_path):
    link_integration(tmp_path / "config")
    async with running(tmp_path / "config") as home:
        yield home


@pytest.fixture
async def browser():
    chromium = shutil.which("chromium")
    assert chromium, "chromium is missing: use scripts/test"
    flags = [
        "--disable-gpu",
        "--disable-quic",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ]
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(executable_path=chromium, args=flags)
        yield browser
        if browser.contexts:
            await photograph(browser.contexts[-1].pages[0], "last")
