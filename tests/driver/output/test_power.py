import pytest

from tests.harness import submit_options, submit_strip, until

POWER, LIMITING = "sensor.kitchen_estimated_power", "binary_sensor.kitchen_limiting"


def milliamps(pixels, per_channel):
    return len(pixels) + sum(map(sum, pixels)) * per_channel / 255


async def test_p1_no_frame_passes_the_limit(rig):
    await rig.strip(leds=100, max_current=700)
    await rig.segment("Shelf", pixels="20-79")
    for action, entity_id, data in [
        ("light.turn_on", "light.kitchen", {"color_name": "white", "transition": 1}),
        ("light.turn_on", "light.kitchen", {"effect": "rainbow"}),
        ("light.turn_on", "light.shelf", {"effect": "plasma", "transition": 1}),
        ("ws28xx.alert", "light.shelf", {"color": "white", "style": "pulse"}),
        ("ws28xx.set_pixels", "light.kitchen", {"color": "white"}),
    ]:
        await rig.do(action, entity_id, **data)
        for _ in range(12):
            await rig.after(0.11)
    drawn = [100 + sum(frame[2]) * 18.5 / 255 for frame in rig.receiver.frames if frame]
    assert 680 < max(drawn) <= 700


async def test_p1_the_limit_keeps_the_hue(rig):
    await rig.strip(leds=100, gamma=1, max_current=1000)
    shown = await rig.on(rgb_color=[240, 120, 60])
    (red, green, blue), *_ = shown
    assert len(set(shown)) == 1
    assert (green, blue) == pytest.approx((red / 2, red / 4), abs=1)
    assert 975 < milliamps(shown, 18.5) <= 1000


async def test_a_shared_supply_dims_all_strips_alike(rig):
    await rig.strip(leds=100)
    await rig.strip("Hall", leds=50, pin=3)
    await submit_options(rig.hass, rig.entry, max_current=2000)
    kitchen = await rig.on(["light.kitchen", "light.hall"], color_name="white")
    hall = await rig.shown(3)
    assert kitchen[0] == hall[0]
    assert 1950 < milliamps(kitchen + hall, 18.5) <= 2000
    await rig.state_becomes("on", "binary_sensor.hall_limiting")
    assert (await rig.off("light.hall"))[0] > kitchen[0]


async def test_p2_current_counts_per_chip(rig):
    await rig.strip(leds=300, leds_per_pixel=3, channel_current=15, voltage=12)
    await rig.state_becomes("1.2", POWER)
    await rig.on(color_name="white")
    await rig.state_becomes("55.2", POWER)
    attributes = rig.state(POWER).attributes
    assert (attributes["device_class"], attributes["state_class"]) == ("power", "measurement")
    assert attributes["unit_of_measurement"] == "W"
    assert rig.state(LIMITING).state == "off"


@pytest.mark.parametrize(
    ("chip", "volts", "per_chip"),
    [
        ("ws2811", 5, 55.5),
        ("ws2818", 5, 58.5),
        ("ws2818a", 5, 52.5),
        ("ws2812d", 5, 60),
        ("ws2815", 12, 12),
    ],
)
async def test_full_white_draws_what_the_datasheet_says(rig, chip, volts, per_chip):
    await rig.strip(chip=chip, leds=100)
    await rig.on(color_name="white")
    watts = pytest.approx(100 * (per_chip + 1) * volts / 1000)
    await until(lambda: float(rig.state(POWER).state) == watts)


async def test_p3_a_sensor_says_when_the_limit_cuts_in(rig):
    await rig.strip(leds=100, max_current=1000)
    await rig.on(color_name="white")
    await rig.state_becomes("on", LIMITING)
    await rig.on(brightness=20)
    await rig.state_becomes("off", LIMITING)


async def test_p4_a_limit_below_the_dark_current_is_refused_with_the_figure(rig):
    fields = {"name": "Kitchen", "chip": "ws2811", "leds": 300, "pin": 2}
    result = await submit_strip(rig.hass, rig.entry, **fields, max_current=299)
    assert result["errors"] == {"base": "limit_below_dark", "power": "limit_below_dark"}
    assert result["description_placeholders"]["dark"] == "300"

    await rig.strip(leds=300)
    result = await submit_options(rig.hass, rig.entry, max_current=299)
    assert result["errors"] == {"max_current": "supply_below_dark"}
    await submit_options(rig.hass, rig.entry, max_current=400)
    result = await submit_strip(rig.hass, rig.entry, **fields | {"name": "Hall", "pin": 3})
    assert result["errors"] == {"base": "supply_below_dark"}
    assert result["description_placeholders"]["dark"] == "600"


@pytest.mark.parametrize("dim_light", ["light.hall", "light.shelf"])
async def test_c1_a_limit_puts_no_dim_light_out(rig, dim_light):
    await rig.strip(leds=300)
    await rig.strip("Hall", leds=60, pin=3)
    await rig.segment("Shelf", pixels="0-9")
    await submit_options(rig.hass, rig.entry, max_current=3000)
    await rig.on(color_name="white")
    for brightness in (1, 3, 10, 40):
        for color in ("white", "orange"):
            kitchen = await rig.on(dim_light, color_name=color, brightness=brightness)
            hall = await rig.shown(3)
            assert any((hall if dim_light == "light.hall" else kitchen)[0])
            assert milliamps(kitchen + hall, 18.5) <= 3000
