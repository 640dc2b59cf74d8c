"""The card as a light's only remote, in Chromium, held against what reaches the bridge."""

import asyncio
import json

from playwright.async_api import expect
import pytest

from tests.harness import pixels_of, until
from tests.real.browser import (
    BLUE,
    DESKTOP,
    PHONE,
    RED,
    WHITE,
    card,
    card_shows,
    colors_on,
    log_in,
    photograph,
)
from tests.real.log import complaints
from tests.senders import HOME, ddp, free_udp_port, send

DARK = (0, 0, 0)
HOSTILE = "<img src=x onerror=alert(1)>"
# Four cells by two, wired in a U, with a gap in the top row.
GAPPED = json.dumps({"width": 4, "height": 2, "map": [0, -1, 1, 2, 6, 5, 4, 3]})
STRIPS = [
    {"name": "Desk", "leds": 20, "wiring": {"color_order": "RGBW"}, "chip": "ws2814b"},
    {"name": "Sign", "leds": 7, "shape": {"map": GAPPED}},
    {"name": "Ring", "leds": 12, "shape": {"ring": True}},
    {"name": "Cove", "leds": 3, "wiring": {"led_type": "white"}},
    {"name": "Mirror", "leds": 2, "wiring": {"led_type": "tunable_white", "color_order": "WC_"}},
]
CARDS = [
    {"entity": "light.desk"},
    {"entity": "light.sign", "open": "paint"},
    {"entity": "light.ring", "name": f"Ring {HOSTILE}", "hide": ["brightness", "color"]},
    {"entity": "light.cove", "open": "color"},
    {"entity": "light.mirror", "open": "color"},
]


class Lights:
    def __init__(self, home, receiver, stream_port):
        self.home, self.receiver, self.stream_port = home, receiver, stream_port

    def pixels(self, name):
        pin = 2 + [strip["name"] for strip in STRIPS].index(name)
        return pixels_of(self.receiver.pins[pin], 4 if name == "Desk" else 3)

    async def show(self, name, pixels):
        await until(lambda: self.pixels(name) == pixels, 60)


@pytest.fixture
async def lights(plug_in, home):
    cable = plug_in()
    entry_id, _ = await home.add_bridge(cable.path)
    stream = {"stream": "ddp", "stream_sender": HOME, "stream_port": free_udp_port()}
    for pin, strip in enumerate([STRIPS[0] | {"stream": stream}, *STRIPS[1:]], 2):
        await home.add(entry_id, "strip", **{"chip": "ws2811", "pin": str(pin), **strip})
    cards = [[{"type": "custom:ws28xx-card", **settings}] for settings in CARDS]
    cards[0].append(
        {"type": "tile", "entity": "light.desk", "features": [{"type": "light-brightness"}]}
    )
    await home.add_dashboard(cards)
    return Lights(home, cable.receiver, stream["stream_port"])


def button(parent, name):
    return parent.get_by_role("button", name=name, exact=True)


def slider(parent, name):
    return parent.get_by_role("slider", name=name, exact=True)


async def place(canvas, x, y):
    """Return a position from the canvas's middle, in units of its height."""
    box = await canvas.bounding_box()
    return {"x": box["width"] / 2 + x * box["height"], "y": (0.5 + y) * box["height"]}


async def set_colour_and_brightness(desk, lights):
    await expect(desk.get_by_role("slider")).to_have_count(1)
    await button(desk, "Color").click()
    await button(desk, "Blue").click()
    await lights.show("Desk", [(0, 0, 255, 0)] * 20)
    await expect(slider(desk, "Hue")).to_have_value("240")
    await slider(desk, "Hue").fill("120")
    await lights.show("Desk", [(0, 255, 0, 0)] * 20)
    await expect(slider(desk, "Saturation")).to_have_value("100")
    await card_shows(desk.locator("canvas"), (0, 255, 0))
    await slider(desk, "White").press("End")
    await lights.show("Desk", [(0, 255, 0, 255)] * 20)
    await slider(desk, "Temperature").fill("1800")
    await until(lambda: lights.pixels("Desk")[0][0] > lights.pixels("Desk")[0][1], 60)
    await button(desk, "Red").click()
    # Half, at a gamma of 2.2.
    await slider(desk, "Brightness").fill("50")
    await lights.show("Desk", [(56, 0, 0, 0)] * 20)
    await slider(desk, "Brightness").press("End")
    await lights.show("Desk", [(255, 0, 0, 0)] * 20)


async def choose_an_effect_by_keyboard(page, desk, lights):
    await button(desk, "Effects").press("Enter")
    for key in ["Tab"] * 3:
        await page.keyboard.press(key)
    await expect(button(desk, "No effect")).to_be_focused()
    await page.keyboard.press("ArrowRight")
    await expect(desk.locator(".picker button").nth(1)).to_be_focused()
    await page.keyboard.press("c")
    await expect(button(desk, "Candle")).to_be_focused()
    await page.keyboard.press("Enter")
    await expect(desk.locator("#status")).to_contain_text("Candle")
    await until(lambda: all(green for _, green, *_ in lights.pixels("Desk")), 60)
    await expect(desk.locator(".picture:not([style*='data:image/png'])")).to_have_count(0)
    for name, key, value in [("Speed", "End", "100"), ("Intensity", "Home", "0")]:
        await slider(desk, name).press(key)
        await lights.home.wait_for(f"states/number.desk_{name.lower()}", value)
    await photograph(page, "card-effects")
    await button(desk, "Palettes").click()
    await button(desk, "Ocean").click()
    await until(lambda: all(blue > red for red, _, blue, _ in lights.pixels("Desk")), 60)
    await expect(button(desk, "Ocean")).to_have_attribute("aria-pressed", "true")


async def paint_a_matrix_and_save_it(sign, lights):
    canvas = sign.locator("canvas")
    await expect(sign.locator("#status")).to_contain_text("4 × 2")
    await button(sign, "White").click()
    await button(sign, "Fill").click()
    await card_shows(canvas, WHITE)
    await button(sign, "Red").click()
    await canvas.drag_to(
        canvas,
        source_position=await place(canvas, -0.75, -0.25),
        target_position=await place(canvas, 0.25, -0.25),
    )
    await lights.show("Sign", [RED] * 2 + [WHITE] * 5)
    await button(sign, "Blue").click()
    await sign.page.mouse.move(0, 0)
    # The second step goes over the gap.
    for key in ("ArrowRight", "ArrowRight", "ArrowDown", "Enter"):
        await canvas.press(key)
    picture = [RED, RED, WHITE, WHITE, BLUE, WHITE, WHITE]
    await lights.show("Sign", picture)
    await expect(sign.locator("#status")).to_contain_text("Pixel 6 at 2, 1")

    await sign.get_by_label("Name of the picture").fill("rainbow")
    await button(sign, "Save").click()
    await expect(sign.get_by_role("alert")).to_contain_text("name of a built-in effect")
    await sign.get_by_label("Name of the picture").fill(HOSTILE)
    await button(sign, "Save").click()
    await expect(sign.get_by_role("status")).to_contain_text("Saved")
    await button(sign, "Clear").click()
    await lights.show("Sign", [DARK] * 7)
    await button(sign, "Effects").click()
    await button(sign, HOSTILE).click()
    await lights.show("Sign", picture)


async def use_white_strips(cove, mirror, lights):
    await expect(cove.locator(".tabs button")).to_have_count(2)
    await button(cove, "Paint").click()
    await button(cove, "Half bright").click()
    await button(cove, "Fill").click()
    await lights.show("Cove", [(56, 56, 56)])
    await expect(mirror.get_by_role("slider")).to_have_count(2)
    await slider(mirror, "Temperature").press("End")
    await lights.show("Mirror", [(0, 255, 0)] * 2)
    await button(mirror, "Paint").click()
    await button(mirror, "Fill").click()
    await until(lambda: all(warm > 200 > cold for warm, cold, _ in lights.pixels("Mirror")), 60)
    await button(mirror, "Effects").click()
    await expect(button(mirror, "Rainbow").locator("[style*='data:image/png']")).to_be_attached()
    await photograph(mirror.page, "card-whites")


async def watch_a_stream(desk, lights):
    async def keep_sending():
        while True:
            send(lights.stream_port, ddp(bytes(BLUE) * 20))
            await asyncio.sleep(0.1)

    sender = asyncio.create_task(keep_sending())
    try:
        await expect(desk.locator("#status")).to_contain_text("On · Stream")
        await lights.show("Desk", [(*BLUE, 0)] * 20)
        await lights.home.call("switch.turn_off", "switch.desk_stream")
        await expect(desk.locator("#status")).to_contain_text("On · Candle")
    finally:
        sender.cancel()


async def use_a_phone(phone, lights):
    await slider(card(phone, "Desk"), "Brightness").tap(position={"x": 2, "y": 20})
    await until(lambda: max(map(max, lights.pixels("Desk"))) <= 2, 60)
    ring = card(phone, "Ring")
    canvas = ring.locator("canvas")
    await canvas.scroll_into_view_if_needed()
    await expect(ring.locator("#status")).to_contain_text("12 pixels")
    await card_shows(canvas, (42, 44, 49))
    await expect(ring.get_by_role("slider")).to_have_count(0)
    # The first touch, at the top, only brings out the brushes. The second is at three o'clock.
    await canvas.tap(position=await place(canvas, 0, -0.4))
    await button(ring, "Blue").tap()
    await canvas.tap(position=await place(canvas, 0.4, 0))
    await lights.show("Ring", [DARK] * 3 + [BLUE] + [DARK] * 8)
    await card_shows(canvas, BLUE)
    assert "255,0,0,255" not in await colors_on(canvas)
    for part in await phone.locator("ws28xx-card ha-card").all():
        assert await part.evaluate("(card) => card.scrollWidth <= card.clientWidth")
    await photograph(phone, "phone")


@pytest.mark.timeout(900)
async def test_the_card_is_all_that_a_light_needs(lights, browser):
    page = await log_in(browser, lights.home.url, **DESKTOP)
    await photograph(page, "card-calm")
    await set_colour_and_brightness(card(page, "Desk"), lights)
    await choose_an_effect_by_keyboard(page, card(page, "Desk"), lights)
    await watch_a_stream(card(page, "Desk"), lights)
    await paint_a_matrix_and_save_it(card(page, "Sign"), lights)
    await use_white_strips(card(page, "Cove"), card(page, "Mirror"), lights)
    await expect(card(page, "Ring")).to_contain_text(HOSTILE)
    await expect(page.locator("ws28xx-card img")).to_have_count(0)
    await page.goto("about:blank")

    phone = await log_in(browser, lights.home.url, **PHONE)
    await use_a_phone(phone, lights)
    assert page.failures + phone.failures == []
    assert complaints(lights.home.log) == []
