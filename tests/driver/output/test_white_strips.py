"""Chips that drive one white, two whites, or colours and two whites between them."""

import numpy as np
import pytest

from custom_components.ws28xx.driver.config import read_strip
from custom_components.ws28xx.driver.output.tone import tone_for
from custom_components.ws28xx.driver.render.color import Color, as_rows
from custom_components.ws28xx.driver.render.effects import EFFECTS
from tests.cable import NativeReceiver
from tests.harness import add_bridge, add_strip, answer, call, submit_strip, until
from tests.senders import HOME, ddp, free_udp_port, send
from tests.stock_receivers import STOCK_RECEIVERS

KITCHEN = {"name": "Kitchen", "chip": "ws2811", "pin": 2}
WHITE, TUNABLE, RGBCCT = ({"led_type": kind} for kind in ("white", "tunable_white", "rgbcct"))
GREYS = [[level] * 3 for level in (10, 20, 30, 40)]


async def wire(rig):
    await rig.shown()
    return list(rig.receiver.pins[2])


@pytest.mark.parametrize(
    ("fields", "line"),
    [
        ({}, [10, 20, 30, 40, 0, 0]),
        ({"color_order": "BRG"}, [30, 10, 20, 0, 40, 0]),
        ({"reverse": True}, [40, 30, 20, 10, 0, 0]),
        ({"skip_pixels": 1, "color_order": "GRB"}, [10, 0, 20, 40, 30, 0]),
        ({"invert": True, "color_order": "GRB"}, [235, 245, 225, 255, 215, 255]),
        ({"chip": "ws2818", "data_input": "bin"}, [0, 0, 0, 10, 20, 30, 40, 0, 0]),
        ({"chip": "ws2814"}, [40, 10, 20, 30]),
        ({"chip": "ws2816"}, [20, 20, 10, 10, 30, 30, 0, 0, 40, 40, 0, 0]),
        ({"width": 2}, [10, 20, 40, 30, 0, 0]),
    ],
)
async def test_each_output_is_a_white_zone(rig, fields, line):
    await rig.strip(**KITCHEN | WHITE | fields, leds=4, gamma=1)
    await rig.do("ws28xx.set_pixels", colors=GREYS)
    assert await wire(rig) == line


async def test_one_white_has_only_a_brightness(rig):
    await rig.strip(**WHITE, leds=2)
    await rig.on(brightness=128, rgb_color=[0, 0, 255])
    assert await wire(rig) == [56, 56, 0]
    assert rig.state().attributes["supported_color_modes"] == ["brightness"]
    assert rig.state().attributes["color_mode"] == "brightness"
    await rig.on(brightness=1)
    assert await wire(rig) == [1, 1, 0]
    await rig.do("ws28xx.set_pixels", colors=["blue", "2700K"])
    await rig.on(brightness=255)
    assert await wire(rig) == [255, 255, 0]


@pytest.mark.parametrize(
    ("order", "kelvin", "chip", "reported"),
    [
        ("", 3000, [255, 0, 0], 3000),
        ("", 6000, [0, 255, 0], 6000),
        # A quarter of the way in mireds.
        ("", 3429, [191, 64, 0], 3429),
        ("", 2000, [255, 0, 0], 3000),
        ("cw", 3000, [0, 255, 0], 3000),
        ("_ C W", 3429, [0, 64, 191], 3429),
    ],
)
async def test_two_whites_mix_to_a_temperature(rig, order, kelvin, chip, reported):
    fields = {"color_order": order, "white_kelvin": 3000, "cold_white_kelvin": 6000}
    await rig.strip(**TUNABLE, **fields, leds=2)
    await rig.on(color_temp_kelvin=kelvin)
    assert await wire(rig) == chip * 2
    told = rig.state().attributes
    assert (told["supported_color_modes"], told["color_temp_kelvin"]) == (["color_temp"], reported)
    assert (told["min_color_temp_kelvin"], told["max_color_temp_kelvin"]) == (3000, 6000)


async def test_two_whites_show_a_colour_by_its_warmth_and_report_what_they_show(rig):
    await rig.strip(**TUNABLE, leds=3)
    assert await rig.on() == [(0, 255, 0)] * 3
    assert rig.state().attributes["color_temp_kelvin"] == 6500
    shown = await rig.do("ws28xx.set_pixels", colors=["orange", "black", "blue"])
    assert shown == [(255, 0, 0), (0, 0, 0), (0, 255, 0)]


@pytest.mark.parametrize(
    ("fields", "line"),
    [
        ({}, [1, 2, 3, 4, 5, 0]),
        ({"color_order": "GRBW_C"}, [2, 1, 3, 5, 0, 4]),
        ({"chip": "ws2818", "data_input": "bin"}, [0, 0, 0, 1, 2, 3, 4, 5, 0]),
    ],
)
async def test_two_chips_carry_five_channels(rig, fields, line):
    await rig.strip(**KITCHEN | RGBCCT | fields, leds=1, gamma=1)
    await rig.on(rgbww_color=[1, 2, 3, 4, 5])
    assert await wire(rig) == line
    assert {"rgbww", "color_temp"} <= set(rig.state().attributes["supported_color_modes"])


async def test_a_segment_has_the_modes_of_its_most_able_strip(rig):
    await rig.strip(**WHITE, leds=3)
    await rig.strip("Hall", **TUNABLE, leds=1, pin=3)
    await rig.strip("Porch", leds=1, pin=4)
    await rig.segment("Whites", ["Kitchen", "Hall"])
    await rig.segment("All", ["Kitchen", "Hall", "Porch"])
    assert await rig.on("light.whites", color_temp_kelvin=2700) == [(255, 255, 255)]
    assert await rig.shown(3) == [(255, 0, 0)]
    assert rig.state("light.whites").attributes["supported_color_modes"] == ["color_temp"]
    assert "rgb" in rig.state("light.all").attributes["supported_color_modes"]


async def test_a_coloured_light_that_becomes_white_stays_lit(rig):
    await rig.strip(chip="ws2805", leds=3)
    await rig.on(rgbww_color=[0, 0, 0, 0, 255])
    await submit_strip(rig.hass, rig.entry, "Kitchen", **KITCHEN | WHITE, leds=3)
    assert await wire(rig) == [255] * 3
    assert rig.state().attributes["color_mode"] == "brightness"


@pytest.mark.parametrize(
    ("kind", "chips", "outputs"), [(WHITE, 100, 300), (TUNABLE, 300, 600), (RGBCCT, 600, 1500)]
)
async def test_the_current_counts_chips_and_the_outputs_in_use(rig, kind, chips, outputs):
    result = await add_strip(rig.hass, rig.entry, **kind, leds=300)
    assert result["description_placeholders"]["amps"] == f"{(chips + outputs * 18.5) / 1000:.1f}"
    await submit_strip(rig.hass, rig.entry, "Kitchen", **KITCHEN | kind, leds=300, max_current=2000)
    await rig.on()
    assert 1900 < chips + sum(await wire(rig)) * 18.5 / 255 <= 2000


@pytest.mark.parametrize(("kind", "most"), [(WHITE, 300), (TUNABLE, 100), (RGBCCT, 50)])
async def test_the_bridges_memory_holds_whole_chips(rig, plug_in, kind, most):
    cable = plug_in(NativeReceiver("c0ffee02", memory=301, output_memory=301))
    entry = await add_bridge(rig.hass, cable.path)
    result = await submit_strip(rig.hass, entry, **KITCHEN | kind, leds=most + 1)
    assert result["description_placeholders"]["most"] == str(most)


@pytest.mark.parametrize("kind", [WHITE, TUNABLE])
async def test_every_effect_can_be_seen_to_move_in_white(rig, kind):
    await rig.strip(**kind, leds=60)
    engine = rig.entry.runtime_data.engine
    for effect in EFFECTS:
        await call(rig.hass, "light.turn_on", effect=effect, transition=0)
        frames = set()
        for pause in (0.9, 1.3, 2.9, 7.1, 61.7):
            rig.clock.now += pause
            frames.add(engine.render()[0])
        assert len(frames) > 1, effect


@pytest.mark.parametrize(
    ("kind", "line"),
    [
        (WHITE, [40, 90, 0]),
        (TUNABLE, [0, 40, 0, 90, 0, 0]),
        (RGBCCT, [40, 40, 40, 0, 0, 0, 90, 0, 0, 0, 0, 0]),
    ],
)
async def test_a_stream_sends_one_colour_for_each_pixel(rig, socket_enabled, kind, line):
    port = free_udp_port()
    await rig.strip(**kind, leds=2, stream="ddp", stream_sender=HOME, stream_port=port)
    await rig.on()
    send(port, ddp(bytes([40, 40, 40, 90, 0, 0])))
    await rig.state_becomes("on", "binary_sensor.kitchen_receiving")
    await rig.after(1)
    assert await wire(rig) == line


@pytest.mark.parametrize("kind", [WHITE, TUNABLE])
@pytest.mark.parametrize("channels", [3, 4])
def test_streamed_bytes_come_out_as_the_same_colours_do(kind, channels):
    tone = tone_for(read_strip(KITCHEN | kind | {"leds": 1}, native=True))
    values = np.random.default_rng(channels).integers(0, 256, (200, channels), np.uint8)
    rows = as_rows([Color(tuple(color)) for color in values.tolist()])
    assert tone.channels(values, gamma=True) == pytest.approx(tone.colors(rows), abs=1e-4)
    greys = np.arange(256, dtype=np.uint8)[:, None].repeat(3, axis=1)
    assert 255 * tone.channels(greys, gamma=False).sum(axis=1) == pytest.approx(range(256))


@pytest.mark.parametrize("protocol", STOCK_RECEIVERS)
@pytest.mark.parametrize(
    ("fields", "colors", "line"),
    [
        (WHITE | {"color_order": "GRB"}, GREYS, [20, 10, 30, 0, 40, 0]),
        (TUNABLE, [[0, 0, 0, 1, 2], [0, 0, 0, 3, 4]], [2, 1, 0, 4, 3, 0]),
        (RGBCCT, [[1, 2, 3, 4, 5]], [1, 2, 3, 4, 5, 0]),
    ],
)
async def test_stock_firmware_takes_each_chip_as_a_pixel(
    plug_in, hass, protocol, fields, colors, line
):
    cable = plug_in(STOCK_RECEIVERS[protocol]())
    entry = await add_bridge(hass, cable.path, protocol=protocol)
    await add_strip(hass, entry, **fields, leds=len(colors), gamma=1)
    await call(hass, "ws28xx.set_pixels", colors=colors)
    await until(lambda: list(cable.receiver.pins.get(0, b"")[:6]) == line)
    result = await submit_strip(hass, entry, name="Hall", chip="ws2814", leds=3, **WHITE)
    assert result["errors"]["wiring"] == "three_outputs_only"


@pytest.mark.parametrize(
    ("fields", "error"),
    [
        (TUNABLE | {"color_order": "GRB"}, "bad_order"),
        (WHITE | {"color_order": "W"}, "bad_order"),
        (WHITE | {"chip": "ws2815"}, "color_only"),
    ],
)
async def test_what_cannot_be_wired_is_refused(rig, fields, error):
    result = await submit_strip(rig.hass, rig.entry, **KITCHEN | fields, leds=3)
    assert result["errors"]["wiring"] == error


@pytest.mark.parametrize(("kind", "wired"), [(TUNABLE, "_WC"), (RGBCCT, "GRBW_C")])
async def test_the_guided_tests_find_the_length_and_the_outputs(rig, kind, wired):
    names = {"R": "red", "G": "green", "B": "blue", "W": "white", "C": "cold_white", "": "unused"}
    tests = {"color_test": True, "length_test": True}
    result = await submit_strip(rig.hass, rig.entry, **KITCHEN | kind | tests)
    while result["type"] == "form":
        pixels = np.reshape((await wire(rig))[: 23 * len(wired)], (23, -1))
        lit = [
            "".join(c for c, on in zip(wired, p, strict=True) if on and c != "_") for p in pixels
        ]
        if result["step_id"] == "length_test":
            result = await answer(rig.hass, result, {"dots": sum(map(bool, lit))})
        else:
            (seen,) = set(lit)
            result = await answer(rig.hass, result, {"seen": names[seen]})
    assert (result["data"]["leds"], result["data"]["color_order"]) == (23, wired)


@pytest.mark.parametrize("zones", [22, 23])
async def test_the_guided_tests_put_zones_in_order_and_count_them(rig, zones):
    tests = {"color_test": True, "length_test": True}
    result = await submit_strip(rig.hass, rig.entry, **KITCHEN | WHITE | tests)
    while result["type"] == "form":
        # Each chip's first output is its third zone.
        lit = np.reshape((await wire(rig))[:24], (-1, 3))[:, [1, 2, 0]].ravel()[:zones] > 0
        seen = {"seen": ["first", "second", "third"][lit[:3].argmax()]}
        form = {"dots": int(lit.sum())} if result["step_id"] == "length_test" else seen
        result = await answer(rig.hass, result, form)
    assert (result["data"]["leds"], result["data"]["color_order"]) == (zones, "BRG")


async def test_a_strip_that_stays_dark_is_not_taken_for_unused_outputs(rig):
    result = await submit_strip(rig.hass, rig.entry, **KITCHEN | TUNABLE, leds=3, color_test=True)
    result = await answer(rig.hass, result, {"seen": "unused"})
    assert (await answer(rig.hass, result, {"seen": "dark"}))["errors"] == {"base": "test_dark"}


async def test_a_receiver_with_a_white_channel_gets_a_dark_byte_for_it(plug_in, hass):
    cable = plug_in(STOCK_RECEIVERS["hyperserial"](has_white=True))
    entry = await add_bridge(hass, cable.path, protocol="hyperserial")
    await add_strip(hass, entry, **WHITE, leds=4, gamma=1)
    await call(hass, "ws28xx.set_pixels", colors=GREYS)
    await until(lambda: list(cable.receiver.pins.get(0, b"")) == [10, 20, 30, 0, 40, 0, 0, 0])
