"""start_playlist, as it reaches the bridge."""

from itertools import pairwise

from homeassistant.setup import async_setup_component
import pytest

from custom_components.ws28xx.driver.render.effects import EFFECTS
from custom_components.ws28xx.driver.render.pictures.base import dump_picture, load_picture
from custom_components.ws28xx.driver.render.pictures.playlist import Playlist
from tests.pictures.panels import BLUE, DARK, GREEN, RED, WHITE, refusal, snapshot, stored_files
from tests.test_storage import restart

START = "ws28xx.start_playlist"
COLORS = {"Red": RED, "Green": GREEN, "Blue": BLUE, "White": WHITE}


@pytest.fixture
async def rig(rig):
    """A strip with four saved pictures, each of one colour."""
    await rig.strip(leds=12)
    for name, color in COLORS.items():
        await rig.do("ws28xx.set_pixels", color=color, save_as=name)
    await rig.off()
    return rig


async def start(rig, effects, duration=10, transition=0, **fields):
    return await rig.do(START, effects=effects, duration=duration, transition=transition, **fields)


async def turns(rig, count):
    return [(await rig.after(10))[-1] for _ in range(count)]


async def alone(rig, effect, seconds):
    """Return what an effect shows after so long on its own."""
    await rig.off()
    await rig.on(effect=effect)
    return await rig.after(seconds)


async def test_members_play_in_order_with_one_state_write(rig):
    assert set(await start(rig, "red, Green,blue,")) == {RED}
    state, files = rig.state(), await stored_files(rig)
    assert await turns(rig, 5) == [GREEN, BLUE, RED, GREEN, BLUE]
    assert (state.state, state.attributes["effect"]) == ("on", "playlist")
    assert rig.state() is state
    assert await stored_files(rig) == files


async def test_it_sleeps_until_the_next_turn_while_a_member_stands_still(rig):
    await start(rig, ["Red", "Blue"])
    await rig.after(4)
    assert rig.entry.runtime_data.engine.render()[1] == pytest.approx(6)


async def test_members_cross_fade(rig):
    await rig.do(START, effects=["Red", "Blue"])
    assert set(await rig.after(60)) == {RED}
    reds, _, blues = zip(*[(await rig.after(0.25))[0] for _ in range(8)], strict=True)
    assert list(reds) == sorted(set(reds), reverse=True)
    assert list(blues) == sorted(set(blues))
    assert (reds[-1], blues[-1]) == (0, 255)


async def test_a_member_starts_from_its_beginning_with_the_lights_settings(rig):
    await rig.do("ws28xx.start_effect", effect="chase", speed=75, intensity=80, palette="ocean")
    expected = await alone(rig, "chase", 1.5)
    await start(rig, ["Red", "chase"])
    assert set(await rig.after(9.5)) == {RED}
    assert await rig.after(2) == expected
    assert await rig.after(20) == expected


async def test_settings_apply_while_it_plays_and_keep_its_place(rig):
    await start(rig, ["rainbow", "Blue"])
    shown = await rig.after(3)
    assert await rig.do("number.set_value", "number.kitchen_speed", value=100) == shown
    faster = await rig.after(0.25)
    await rig.do("select.select_option", "select.kitchen_palette", option="lava")
    assert all(red >= blue for red, _, blue in await rig.after(1))
    assert set(await rig.after(6)) == {BLUE}
    await rig.do("ws28xx.start_effect", effect="rainbow", speed=50, palette="auto")
    assert await alone(rig, "rainbow", 5.5) == faster


async def test_by_default_it_plays_every_effect_but_those_that_run_once(rig):
    keys = sorted(set(EFFECTS) - {"sunrise", "sunset"})
    expected = [await alone(rig, key, 1) for key in keys]
    await rig.do(START, duration=4, transition=0)
    seen = [await rig.after(1), *[await rig.after(4) for _ in keys]]
    assert seen == [*expected, expected[0]]


async def test_an_effect_that_runs_once_does_not_end_it(rig):
    await start(rig, ["sunset", "Blue"], duration="2 h")
    assert set(await rig.after(7000)) == {DARK}
    assert set(await rig.after(300)) == {BLUE}


@pytest.mark.parametrize("count", [2, 3, 4])
async def test_a_shuffle_plays_all_each_round_and_none_twice_running(rig, count):
    names = list(COLORS)[:count]
    seen = [(await start(rig, [*names, "Red"], shuffle=True))[0], *await turns(rig, 15 * count - 1)]
    rounds = [tuple(seen[start : start + count]) for start in range(0, len(seen), count)]
    assert all(set(one) == {COLORS[name] for name in names} for one in rounds)
    assert all(one != other for one, other in pairwise(seen))
    assert len(set(rounds)) > 1 or count == 2


async def test_it_goes_on_after_a_restart_and_when_it_is_started_again(rig):
    await start(rig, list(COLORS), shuffle=True)
    for _ in range(6):
        shown = await rig.after(11)
        await restart(rig)
        assert await rig.shown() == shown
        assert await start(rig, list(COLORS), shuffle=True) == shown


async def test_a_deleted_member_is_passed_over_and_a_replaced_one_is_played(rig):
    await start(rig, ["Red", "Green", "Blue"], save_as="Party")
    await rig.do("ws28xx.delete_pattern", name="Green")
    assert await turns(rig, 3) == [BLUE, RED, BLUE]
    await rig.do("ws28xx.set_pixels", color="white", save_as="Red")
    await rig.off()
    assert set(await rig.on(effect="Party")) == {WHITE}
    await rig.on(effect="Party", rgb_color=GREEN)
    for name in ("Red", "Blue"):
        await rig.do("ws28xx.delete_pattern", name=name)
    assert await turns(rig, 2) == [GREEN, GREEN]


async def test_scenes_and_saved_playlists(rig):
    assert await async_setup_component(rig.hass, "scene", {})
    await start(rig, ["Red", "Blue"], save_as="Party")
    await snapshot(rig)
    await start(rig, ["Green"])
    await restart(rig)
    await rig.do("scene.turn_on", "scene.before")
    assert await turns(rig, 2) == [BLUE, RED]
    await rig.do("ws28xx.delete_pattern", name="Party")
    assert await turns(rig, 2) == [BLUE, RED]
    assert rig.state().attributes["effect"] == "playlist"


async def test_a_color_ends_it_unless_every_member_shows_that_color(rig):
    await start(rig, ["off", "rainbow"])
    await rig.on(rgb_color=GREEN)
    assert rig.state().attributes["effect"] == "off"
    await start(rig, [False, "breathe"])
    assert set(await rig.on(rgb_color=BLUE)) == {BLUE}
    assert rig.state().attributes["effect"] == "playlist"


async def test_it_plays_on_under_painted_pixels(rig):
    await start(rig, ["Red", "Blue"])
    await rig.after(5)
    await rig.do("ws28xx.set_pixels", pixels="0", color="lime")
    await restart(rig)
    assert await rig.after(5) == [GREEN] + [BLUE] * 11


async def test_it_never_holds_itself(rig, caplog):
    await start(rig, ["Red", "Green", "Blue"], save_as="Party")
    # Both members become the playlist: one as it is, and one with a pixel painted on it.
    await rig.do("ws28xx.set_pixels", save_as="Green")
    await rig.do("ws28xx.set_pixels", pixels="0", color="white", save_as="Red")
    await restart(rig)
    assert await rig.on(effect="Party") == [WHITE] + [DARK] * 11
    assert await turns(rig, 3) == [BLUE, DARK, BLUE]
    for name in ("Party", "playlist", "Green"):
        assert await refusal(rig, START, effects=["Blue", name]) == "playlist_in_playlist"
    assert await refusal(rig, START, effects=["Blue"], save_as="blue") == "playlist_in_playlist"
    assert "failed" not in caplog.text


async def test_text_on_a_segment_over_an_rgb_and_an_rgbw_strip(rig):
    await rig.strip("Lower", chip="ws2814b", color_order="RGBW", leds=12, pin=3)
    await rig.segment("Sign", ["Kitchen", "Lower"], width=4)
    letter = await rig.do("ws28xx.show_text", "light.sign", text="H", color="red", save_as="H")
    await rig.do("ws28xx.set_pixels", "light.sign", color="white", save_as="Blank")
    assert await start(rig, ["H", "Blank"], entity_id="light.sign") == letter
    assert set(await rig.after(10)) == {WHITE}
    assert set(await rig.shown(3)) == {(0, 0, 0, 255)}


async def test_refusals(rig):
    for fields, key in [
        ({"effects": ["Red", "Mauve"]}, "unknown_effect"),
        ({"effects": []}, "playlist_length"),
        ({"effects": None}, "playlist_length"),
        ({"effects": ["Red"] * 201}, "playlist_length"),
        ({"duration": 0.5}, "bad_number"),
    ]:
        assert await refusal(rig, START, **fields) == key


@pytest.mark.parametrize("damage", [{"names": [1]}, {"seconds": 0}, {"fade": -1}, {"seed": "x"}])
def test_damage_in_the_store_is_noticed(damage):
    with pytest.raises(ValueError):  # noqa: PT011
        load_picture(dump_picture(Playlist(("fire",), 10, 1)) | damage)


async def test_a_member_keeps_its_turn_when_another_is_deleted(rig):
    await start(rig, ["Red", "Green", "Blue"])
    assert await turns(rig, 1) == [GREEN]
    assert set(await rig.do("ws28xx.delete_pattern", name="Red")) == {GREEN}
