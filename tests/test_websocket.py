"""The pixels and swatches that the card gets."""

import asyncio
import base64
import io
import json
import socket
import struct

from PIL import Image
import pytest

from tests.harness import pixels_of, submit_strip, until

RED, BLUE, DARK = (255, 0, 0), (0, 0, 255), (0, 0, 0)


@pytest.fixture
def ticks(monkeypatch):
    """Each subscription's timer, for the test to fire."""
    ticks = []
    monkeypatch.setattr(
        "custom_components.ws28xx.websocket.async_track_time_interval",
        lambda _hass, tick, *_, **__: ticks.append(tick) or ticks.clear,
    )
    return ticks


async def ask(client, command, **fields):
    await client.send_json_auto_id({"type": f"ws28xx/{command}", **fields})
    return await client.receive_json()


async def subscribe(client, entity_id="light.kitchen", command="subscribe_pixels"):
    return await ask(client, command, entity_id=entity_id)


async def next_pixels(client):
    return pixels_of(base64.b64decode((await client.receive_json())["event"]["pixels"]))


async def test_pixels_arrive_in_the_lights_own_order_as_a_screen_shows_them(rig, hass_ws_client):
    await rig.strip(chip="ws2812d", leds=3, reverse=True, invert=True, skip_pixels=2)
    client = await hass_ws_client(rig.hass)
    assert (await subscribe(client))["success"]
    assert await next_pixels(client) == [DARK] * 3
    await rig.do("ws28xx.set_pixels", pixels="0", color=[255, 140, 0])
    assert await next_pixels(client) == [(255, 140, 0), DARK, DARK]
    await rig.hass.config_entries.async_reload(rig.entry.entry_id)
    await rig.on(rgb_color=RED)
    assert await next_pixels(client) == [RED] * 3


async def test_frames_between_two_ticks_are_left_out_and_none_come_after_the_end(
    rig, hass_ws_client, ticks
):
    await rig.strip(leds=1, gamma=1)
    client = await hass_ws_client(rig.hass)
    subscription = (await subscribe(client))["id"]
    await next_pixels(client)
    for color in ("blue", "green", "red"):
        await rig.on(color_name=color)
    await until(lambda: ticks[0]() is None)
    ticks[0]()
    assert await next_pixels(client) == [RED]
    await client.send_json_auto_id({"type": "unsubscribe_events", "subscription": subscription})
    assert (await client.receive_json())["type"] == "result"
    assert ticks == []


@pytest.mark.parametrize("command", ["subscribe_pixels", "card/subscribe", "card/swatches"])
async def test_only_our_lights_and_only_for_those_who_may_read_them(
    rig, hass_ws_client, hass_admin_user, command
):
    await rig.strip()
    client = await hass_ws_client(rig.hass)
    assert (await subscribe(client, "light.other", command))["error"]["code"] == "not_found"
    hass_admin_user.groups = []
    hass_admin_user.mock_policy({"entities": {"entity_ids": {"light.other": True}}})
    assert (await subscribe(client, command=command))["error"]["code"] == "unauthorized"


async def frames_before_a_pong(client):
    await client.send_json_auto_id({"type": "ping"})
    frames = []
    while (message := await client.receive_json())["type"] != "pong":
        frames.append(message["event"])
    return frames


async def run_an_effect(rig, ticks, frames):
    await rig.on(effect="rainbow")
    for _ in range(frames):
        await rig.after(0.1)
        ticks[0]()
        await asyncio.sleep(0)


async def test_a_slow_client_loses_frames_and_not_its_other_messages(rig, hass_ws_client, ticks):
    await rig.strip(leds=3000)
    client = await hass_ws_client(rig.hass)
    await subscribe(client)
    # Its own buffer is kept small, as if the rest were a slow line.
    line = client._conn.transport
    line.get_extra_info("socket").setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 16384)
    for _ in range(2):
        line.pause_reading()
        await run_an_effect(rig, ticks, 30)
        line.resume_reading()
        # At 64 kB/s, each frame that is ahead of the pong delays it by a fifth of a second.
        assert 1 <= len(await frames_before_a_pong(client)) <= 8

    await rig.on(rgb_color=RED)
    arrival = asyncio.create_task(next_pixels(client))
    await until(lambda: ticks[0]() or arrival.done())
    assert arrival.result() == [RED] * 3000


async def test_the_card_gets_the_latest_frame_once_it_has_the_one_before(
    rig, hass_ws_client, ticks
):
    await rig.strip(leds=3000)
    client = await hass_ws_client(rig.hass)
    await subscribe(client, command="card/subscribe")
    await run_an_effect(rig, ticks, 5)
    await rig.on(rgb_color=RED)
    (first,) = await frames_before_a_pong(client)
    assert (await ask(client, "card/received", subscription=first["subscription"]))["success"]
    ticks[0]()
    assert await next_pixels(client) == [RED] * 3000
    assert (await ask(client, "card/received", subscription=999))["success"]


async def shape_of(rig, hass_ws_client, entity_id="light.kitchen"):
    client = await hass_ws_client(rig.hass)
    await subscribe(client, entity_id, "card/subscribe")
    return client, (await client.receive_json())["event"]


async def test_the_card_is_told_of_gaps_and_of_a_change_of_shape(rig, hass_ws_client):
    await rig.strip(leds=4, map=json.dumps({"width": 3, "height": 2, "map": [0, -1, 1, 3, 2, -1]}))
    client, event = await shape_of(rig, hass_ws_client)
    leds = base64.b64decode(event["shape"].pop("leds"))
    assert (event["shape"], list(leds)) == ({"width": 3, "height": 2}, [1, 0, 1, 1, 1, 0])
    await ask(client, "card/received", subscription=event["subscription"])
    fields = {"name": "Kitchen", "chip": "ws2811", "leds": 6, "pin": 2, "width": 2}
    await submit_strip(rig.hass, rig.entry, "Kitchen", **fields)
    event = (await client.receive_json())["event"]
    assert event["shape"] == {"width": 2, "height": 3}
    assert len(base64.b64decode(event["pixels"])) == 18


async def test_the_card_is_told_where_a_rings_pixels_are(rig, hass_ws_client):
    await rig.strip(leds=30)
    await rig.segment("Ring", pixels="0-11", ring=True)
    _, event = await shape_of(rig, hass_ws_client, "light.ring")
    places = list(struct.iter_unpack("<ff", base64.b64decode(event["shape"]["places"])))
    assert len(places) == 12
    assert min(places, key=lambda place: place[1]) == places[0]
    assert max(places) == places[3]


async def swatches(rig, hass_ws_client):
    client = await hass_ws_client(rig.hass)
    palettes, effects = [
        (await ask(client, "card/swatches", entity_id="light.kitchen", kind=kind))["result"]
        for kind in ("palettes", "effects")
    ]
    return palettes, {
        name: Image.open(io.BytesIO(base64.b64decode(url.removeprefix("data:image/png;base64,"))))
        for name, url in effects.items()
    }


@pytest.mark.parametrize("shape", [{}, {"width": 16}, {"ring": True}], ids=str)
async def test_every_effect_has_a_picture_of_its_own(rig, hass_ws_client, shape):
    await rig.strip(leds=128, **shape)
    _, pictures = await swatches(rig, hass_ws_client)
    assert list(pictures) == rig.state().attributes["effect_list"]
    assert [name for name, picture in pictures.items() if not picture.getbbox()] == []
    assert len({picture.tobytes() for picture in pictures.values()}) > 0.9 * len(pictures)


async def test_what_the_user_has_made_has_swatches_too(rig, hass_ws_client):
    await rig.strip(leds=4, width=2)
    await rig.do("ws28xx.start_effect", effect="plasma", colors=["red", "blue"])
    for color in (RED, BLUE):
        await rig.do("ws28xx.set_pixels", pixels="2", color=color, clear=True, save_as="Dot")
        palettes, pictures = await swatches(rig, hass_ws_client)
        assert pixels_of(pictures["Dot"].tobytes()) == [DARK, DARK, color, DARK]
    assert palettes["#ff0000 #0000ff"] == ["#ff0000", "#0000ff"]
    assert {"auto", *palettes} == set(rig.state("select.kitchen_palette").attributes["options"])


async def test_formulas_texts_and_playlists_have_swatches(rig, hass_ws_client):
    await rig.strip(leds=256, width=32)
    await rig.do("ws28xx.save_effect", name="Left", level="x < 0.5", place="0")
    await rig.do("ws28xx.show_text", text="Too long to stand still", color="red")
    await rig.do("ws28xx.set_pixels", color="blue", save_as="Blue")
    await rig.do("ws28xx.start_playlist", effects=["Blue"])
    _, pictures = await swatches(rig, hass_ws_client)
    assert pictures["Left"].getbbox() == (0, 0, 16, 8)
    assert {DARK, RED} <= set(pixels_of(pictures["text"].tobytes()))
    assert set(pixels_of(pictures["playlist"].tobytes())) == {BLUE}


async def test_a_light_that_is_not_running_has_no_swatches(rig, hass_ws_client):
    await rig.strip()
    await rig.hass.config_entries.async_unload(rig.entry.entry_id)
    client = await hass_ws_client(rig.hass)
    answer = await ask(client, "card/swatches", entity_id="light.kitchen")
    assert answer["error"]["message"] == "The light is unavailable"
