"""Works the frontend in Chromium. Screenshots go to .venv/screenshots."""

import asyncio
import contextlib

from playwright.async_api import TimeoutError as PlaywrightTimeoutError, expect

from scripts.lib.real_home_assistant import ROOT

SCREENSHOTS = ROOT / ".venv/screenshots"
INTEGRATION_PAGE = "/config/integrations/integration/ws28xx"
DESKTOP = {"viewport": {"width": 1280, "height": 900}}
PHONE = {"viewport": {"width": 375, "height": 760}, "has_touch": True, "color_scheme": "dark"}
RED, BLUE, WHITE = (255, 0, 0), (0, 0, 255), (255, 255, 255)

expect.set_options(timeout=60_000)


async def log_in(browser, url, **device):
    page = await (
        await browser.new_context(
            base_url=url, service_workers="block", reduced_motion="reduce", **device
        )
    ).new_page()
    page.set_default_timeout(60_000)
    page.failures = []
    page.on(
        "pageerror", lambda error: "ws28xx" in (error.stack or "") and page.failures.append(error)
    )
    await page.goto("/")
    await page.locator("input[name=username]").fill("demo")
    await page.locator("input[name=password]").fill("demo")
    await page.keyboard.press("Enter")
    await page.locator("ws28xx-card #name:not(:empty)").first.wait_for()
    return page


def card(page, name):
    return page.locator("ws28xx-card").filter(has=page.locator("#name", has_text=name))


async def photograph(page, name):
    await page.wait_for_timeout(500)
    await page.screenshot(path=SCREENSHOTS / f"{name}.png")


async def press(page, name):
    await page.get_by_role("button", name=name).first.click()


async def close_dialog(page, button):
    """Closing ends with a step back in the history, which would undo a navigation."""
    await press(page, button)
    await page.wait_for_function("!history.state?.dialog")
    await page.wait_for_timeout(1500)


async def pick(field, text):
    """Open a list and choose. The frontend drops clicks while it loads or unfolds one."""
    page = field.page
    options = page.get_by_role("option").or_(page.get_by_role("menuitem"))
    option = options.filter(has_text=text).first
    await field.wait_for()
    for _ in range(12):
        with contextlib.suppress(AssertionError, PlaywrightTimeoutError):
            await page.wait_for_timeout(300)
            if not await options.count():
                await field.click(timeout=5000)
            await option.wait_for(timeout=5000)
            await page.wait_for_timeout(700)
            await option.click(timeout=10_000)
            return await expect(option).to_be_hidden(timeout=10_000)
    raise AssertionError(f"could not choose {text}")


async def choose(page, field, option):
    await pick(page.get_by_role("button", name=field).first, option)


async def colors_on(canvas):
    return await canvas.evaluate("""(canvas) => {
        const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
        const colors = new Set();
        for (let at = 0; at < data.length; at += 4) colors.add(data.slice(at, at + 4).join());
        return [...colors];
    }""")


async def card_shows(canvas, color):
    async with asyncio.timeout(60):
        while ",".join(map(str, (*color, 255))) not in await colors_on(canvas):  # noqa: ASYNC110
            await asyncio.sleep(0.1)
