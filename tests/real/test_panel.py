"""From a bare 32 × 8 panel to a scrolling temperature, in Chromium and with no YAML."""

import numpy as np
from playwright.async_api import expect
import pytest

from tests.harness import pixels_of, until
from tests.pictures.panels import drawn
from tests.real.browser import (
    DESKTOP,
    INTEGRATION_PAGE,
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

# -12°C in the 5x8 font.
TEMPERATURE = [
    ".......................",
    ".......#...##...#...##.",
    "......##..#..#.#.#.#..#",
    ".......#.....#..#..#...",
    "####...#...##......#...",
    ".......#..#........#..#",
    "......###.####......##.",
    ".......................",
]


def seen(receiver):
    """Return the lit LEDs of a panel whose wire snakes up and down from the bottom right."""
    data = receiver.pins.get(2, bytes(768))
    columns = np.array(pixels_of(data)).any(axis=1).reshape(32, 8)
    columns[::2] = columns[::2, ::-1]
    return columns[::-1].T


async def add_the_panel(page, receiver):
    await page.goto(INTEGRATION_PAGE)
    await press(page, "Add strip")
    await page.get_by_role("textbox", name="Name").fill("Panel")
    length = page.get_by_role("spinbutton", name="Number of LEDs")
    # A guess here would be saved unnoticed.
    await expect(length).to_have_value("")
    await expect(page.get_by_role("button", name="Chip")).not_to_contain_text("WS")
    await choose(page, "Chip", "WS2812B")
    await length.fill("256")
    await press(page, "Shape")
    await page.get_by_role("spinbutton", name="Width", exact=True).fill("32")
    await page.locator("ha-switch").filter(has_text="Find how the matrix is wired").click()
    await press(page, "Submit")
    for step, (answer, is_true) in enumerate(
        [
            ("Bottom right", lambda dots: dots[7, 31] and dots.sum() == 1),
            ("Up or down", lambda dots: dots[:, 31].sum() == dots.sum() > 2),
            ("At the opposite edge", lambda dots: dots[0, 30] and dots.sum() == 2),
        ],
        1,
    ):
        await expect(page.get_by_text(f"Step {step} of 3")).to_be_visible()
        await until(lambda is_true=is_true: is_true(seen(receiver)), 60)
        await page.get_by_text(answer).click()
        await photograph(page, f"matrix-test-{step}")
        await press(page, "Next")
    await close_dialog(page, "Finish")


async def make_the_automation(page):
    await page.goto("/config/blueprint/dashboard")
    await page.get_by_text("WS28xx clock").click()
    for number, entity in enumerate(["Panel", "Outside"]):
        await pick(page.locator("ha-entity-picker").nth(number), entity)
    await photograph(page, "blueprint")
    await press(page, "Save")
    await page.wait_for_url(lambda url: "edit/new" not in url)


def place_of(sign, dots):
    windows = (drawn(dots[:, left : left + len(sign[0])]) for left in range(32))
    return next((left for left, window in enumerate(windows) if window == sign), None)


@pytest.mark.timeout(900)
async def test_from_a_bare_panel_to_a_scrolling_temperature(plug_in, home, browser):
    cable = plug_in()
    await home.add_bridge(cable.path)
    await home.add_dashboard([[{"type": "custom:ws28xx-card", "entity": "light.panel"}]])
    thermometer = {"device_class": "temperature", "unit_of_measurement": "°C"}
    await home.api("states/sensor.outside", {"state": "-12.3", "attributes": thermometer})
    page = await log_in(browser, home.url, **DESKTOP)

    await add_the_panel(page, cable.receiver)
    await make_the_automation(page)
    await page.get_by_role("link", name="LED strips").click()
    await card(page, "Panel").get_by_role("switch").click()
    await expect(card(page, "Panel")).to_contain_text("Text · 32 × 8")

    places = set()
    await until(
        lambda: places.add(place_of(TEMPERATURE, seen(cable.receiver))) or len(places) > 5, 90
    )
    await card_shows(card(page, "Panel").locator("canvas"), WHITE)
    await photograph(page, "temperature")
    assert page.failures == []
    assert complaints(home.log) == []
