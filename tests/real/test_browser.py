"""The demo, used in Chromium as a newcomer would."""

import asyncio
import json
from pathlib import Path
import re
import signal

from playwright.async_api import expect
import psutil
import pytest

from scripts.lib.real_home_assistant import INTEGRATION, ROOT
from tests.harness import pixels_of, until
from tests.real.browser import (
    BLUE,
    DESKTOP,
    INTEGRATION_PAGE,
    RED,
    WHITE,
    card,
    card_shows,
    choose,
    close_dialog,
    log_in,
    photograph,
    pick,
    press,
)
from tests.real.log import complaints


class Demo:
    def __init__(self, process):
        self.process, self.output = process, ""

    async def listen(self):
        while data := await self.process.stdout.read(65536):
            self.output += data.decode(errors="replace")

    async def says(self, pattern, seconds=60):
        await until(lambda: re.search(pattern, self.output) or self.process.returncode, seconds)
        assert self.process.returncode is None, self.output
        return re.search(pattern, self.output)


@pytest.fixture
async def demo():
    process = await asyncio.create_subprocess_exec(
        ROOT / "scripts/demo", "--port", "0", stdout=-1, stderr=-2
    )
    demo = Demo(process)
    listening = asyncio.create_task(demo.listen())
    try:
        demo.url = (await demo.says(r"Open (http://127\.0\.0\.1:\d+)", 600))[1]
        demo.log = Path((await demo.says(r"Log: (.*)"))[1])
        yield demo
    finally:
        if process.returncode is None:
            process.send_signal(signal.SIGINT)
        await process.wait()
        await listening


async def add_bridge(page, path):
    await page.goto(INTEGRATION_PAGE)
    await press(page, "Add bridge")
    link = await page.get_by_role("link", name="ws28xx-rp2040.uf2").get_attribute("href")
    image = await (await page.request.get(link)).body()
    assert image == (INTEGRATION / "firmware/ws28xx-rp2040.uf2").read_bytes()
    await choose(page, "Serial port", "Enter manually")
    port = page.get_by_role("textbox", name="Serial port")
    await port.fill(f"{path}-missing")
    await press(page, "Submit")
    await expect(page.locator("ha-alert")).to_contain_text("-missing does not exist")
    await photograph(page, "bridge")
    await choose(page, "Serial port", "Enter manually")
    await port.fill(f"{path} ")
    await press(page, "Submit")


async def add_strip_with_the_colour_test(page, receiver):
    await page.get_by_role("textbox", name="Name").fill("<b>Desk</b>")
    await choose(page, "Chip", "WS2812D")
    await page.get_by_role("spinbutton", name="Number of LEDs").fill("2000")
    await photograph(page, "strip")
    await press(page, "Wiring")
    await page.get_by_role("textbox", name="Color order").fill("grx")
    await press(page, "Submit")
    await expect(page.locator("ha-alert").first).to_contain_text("grx is not a color order")
    await expect(page.locator("ha-alert").last).to_be_in_viewport()
    await photograph(page, "strip-mistake")
    await page.get_by_role("textbox", name="Color order").fill("")
    await press(page, "Guided tests")
    await page.locator("ha-switch").filter(has_text="Find the color order").click()
    await press(page, "Submit")
    # This strip is wired blue, green, red.
    for step, seen in enumerate(["Blue", "Green", "Red"]):
        await expect(page.get_by_text(f"Step {step + 1} of 3")).to_be_visible()
        await until(lambda step=step: receiver.pins.get(2, bytes(3))[step])
        await page.get_by_text(seen, exact=True).click()
        await photograph(page, f"color-test-{step + 1}")
        await press(page, "Next")
    await expect(page.get_by_text("2000 pixels in the order BGR")).to_be_visible()
    await photograph(page, "strip-saved")
    await close_dialog(page, "Finish")


async def add_card(page):
    await page.goto("/led-strips/0?edit=1")
    await page.locator("hui-grid-section button.add").first.click()
    await page.get_by_text("By card").click()
    await (
        page.locator("hui-card-picker")
        .get_by_role("searchbox")
        .or_(page.locator("hui-card-picker").get_by_role("textbox"))
        .first.fill("WS28xx")
    )
    await photograph(page, "card-picker")
    await page.locator("hui-card-picker .card").filter(has_text="WS28xx pixels").first.click()
    await pick(page.locator("hui-dialog-edit-card ha-entity-picker"), "<b>Desk</b>")
    await page.locator("hui-dialog-edit-card ha-checkbox", has_text="Effects").click()
    await photograph(page, "card-editor")
    await close_dialog(page, "Save")
    await press(page, "Done")
    await expect(page.locator("hui-grid-section button.add")).to_have_count(0)


@pytest.mark.timeout(900)
async def test_from_the_dialogs_to_a_painted_pixel(plug_in, demo, browser):
    cable = plug_in()
    page = await log_in(browser, demo.url, **DESKTOP)
    sent = []
    page.on("websocket", lambda socket: socket.on("framesent", lambda frame: sent.append(frame)))

    def desk():
        return [pixel[::-1] for pixel in pixels_of(cable.receiver.pins[2])]

    await page.evaluate("""document.querySelector("home-assistant").hass.callService(
        "light", "turn_on", { entity_id: "light.kitchen", rgb_color: [255, 140, 0] })""")
    await demo.says(r"GPIO 2 +60 × GRB +#ff8c00")
    await card_shows(card(page, "Kitchen").locator("canvas"), (255, 140, 0))
    await demo.says(r"GPIO 6 +256 × GRB")
    await expect(card(page, "Panel")).to_contain_text("32 × 8")
    await expect(card(page, "Ring")).to_contain_text("24 pixels")
    await expect(page.locator("hui-tile-card", has_text="Receiving")).to_contain_text("On")
    await photograph(page, "dashboard")

    await add_bridge(page, cable.path)
    await add_strip_with_the_colour_test(page, cable.receiver)
    await add_card(page)

    new_card = card(page, "<b>Desk</b>")
    canvas = new_card.locator("canvas")
    await new_card.get_by_role("switch").click()
    await until(lambda: desk() == [WHITE] * 2000)
    await card_shows(canvas, WHITE)

    await expect(new_card.locator(".tabs button")).to_have_count(3)
    await press(new_card, "Paint")
    await canvas.click(position={"x": 2, "y": 2})
    await until(lambda: desk() == [RED] + [WHITE] * 1999)
    await card_shows(canvas, RED)

    await new_card.get_by_role("button", name="Blue").click()
    width = (await canvas.bounding_box())["width"]
    await canvas.drag_to(
        canvas, source_position={"x": 12, "y": 2}, target_position={"x": width - 2, "y": 2}
    )
    await until(lambda: desk()[:40] == [RED] + [BLUE] * 39)

    # Leaving the dashboard ends every subscription.
    await page.locator("#sidebar-config").click()
    await until(lambda: still_subscribed(sent) == set())

    assert page.failures == []
    assert complaints(demo.log) == []
    await stops_cleanly(demo)


def still_subscribed(frames):
    """Return the pixel subscriptions that the page has opened and not closed."""
    messages = [json.loads(frame) for frame in frames]
    messages = messages[max(n for n, sent in enumerate(messages) if sent["type"] == "auth") :]
    opened = {sent["id"] for sent in messages if sent["type"] == "ws28xx/card/subscribe"}
    assert opened
    return opened - {sent.get("subscription") for sent in messages}


async def stops_cleanly(demo):
    children = psutil.Process(demo.process.pid).children(recursive=True)
    addresses = {
        connection.laddr.ip
        for child in children
        for connection in child.net_connections("tcp")
        if connection.status == "LISTEN"
    }
    assert addresses == {"127.0.0.1"}
    demo.process.send_signal(signal.SIGINT)
    assert await demo.process.wait() == 0
    assert not any(child.is_running() for child in children)
    assert not demo.log.exists()
