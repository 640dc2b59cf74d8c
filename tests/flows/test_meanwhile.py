"""What else can happen while a dialog is open, and what a deleted strip leaves behind."""

from homeassistant.config_entries import ConfigEntryDisabler
from homeassistant.helpers import issue_registry as ir
import pytest

from tests.harness import answer, key_of, open_dialog, submit_segment, submit_strip, until

KITCHEN = {"name": "Kitchen", "chip": "ws2811", "leds": 10, "pin": 2}
ANSWERS = {
    "color_test": {"seen": "red"},
    "length_test": {"dots": 1},
    "shape_test": {"seen": "top_left"},
    "segment": {"seen": "top_left"},
}


async def disable(rig, by=ConfigEntryDisabler.USER):
    await rig.hass.config_entries.async_set_disabled_by(rig.entry.entry_id, by)


async def reload(rig):
    await rig.hass.config_entries.async_reload(rig.entry.entry_id)


async def delete(rig):
    await rig.hass.config_entries.async_remove(rig.entry.entry_id)


async def delete_strip(rig, name="Kitchen"):
    rig.hass.config_entries.async_remove_subentry(rig.entry, key_of(rig.entry, name))
    await rig.hass.async_block_till_done()


@pytest.mark.parametrize("test", ANSWERS)
@pytest.mark.parametrize("event", [disable, reload, delete, delete_strip])
async def test_h13_a_guided_test_ends_dark_and_the_dialog_says_why(rig, test, event):
    await rig.strip()
    await rig.strip("Hall", pin=3)
    if test == "segment":
        dialog = await submit_segment(
            rig.hass, rig.entry, "Panel", ["Kitchen"], width=5, shape_test=True
        )
    else:
        fields = KITCHEN | {"width": 5, test: True}
        dialog = await submit_strip(rig.hass, rig.entry, "Kitchen", **fields)
    assert any(map(any, await rig.shown()))
    await event(rig)
    await until(lambda: not any(rig.receiver.pins[2]))
    result = await answer(rig.hass, dialog, ANSWERS[test])
    why = {
        delete: "bridge_deleted",
        delete_strip: "test_overtaken" if test == "segment" else "light_deleted",
    }
    assert (result.get("reason") or result["errors"]["base"]) == why.get(event, "test_unloaded")
    assert not any(rig.receiver.pins[2])


async def test_h13_a_new_strips_test_ends_dark_and_can_be_started_again(rig):
    dialog = await submit_strip(rig.hass, rig.entry, **KITCHEN, color_test=True)
    await rig.shown()
    await disable(rig)
    await until(lambda: not any(rig.receiver.pins[2]))
    dialog = await answer(rig.hass, dialog, {"seen": "red"})
    await disable(rig, by=None)
    await answer(rig.hass, dialog, KITCHEN)
    await until(lambda: any(rig.receiver.pins[2]))


async def test_a_test_that_is_asked_for_again_repeats_its_question(rig):
    dialog = await submit_strip(rig.hass, rig.entry, **KITCHEN, color_test=True)
    dialog = await answer(rig.hass, dialog, {"seen": "red"})
    assert (await answer(rig.hass, dialog, None))["description_placeholders"]["step"] == "2"


@pytest.mark.parametrize(
    ("event", "why"), [(delete, "bridge_deleted"), (delete_strip, "light_deleted")]
)
async def test_a_form_that_has_nothing_left_to_edit_says_so(rig, event, why):
    await rig.strip()
    dialog = await open_dialog(rig.hass, rig.entry, "strip", "Kitchen")
    await event(rig)
    assert (await answer(rig.hass, dialog, KITCHEN))["reason"] == why


def notice(rig):
    (issue,) = ir.async_get(rig.hass).issues.values()
    return issue.translation_placeholders["plain_reason"]


async def test_the_notice_names_deleted_strips_as_they_were_last_called(rig):
    await rig.strip()
    await rig.strip("Hall", pin=3)
    await rig.segment("Run", ["Kitchen", "Hall"])
    await submit_strip(rig.hass, rig.entry, "Kitchen", **KITCHEN | {"name": "Pantry"})
    await delete_strip(rig, "Pantry")
    assert notice(rig) == "It uses Pantry, which you deleted"
    await reload(rig)
    await delete_strip(rig, "Hall")
    assert notice(rig) == "It uses Pantry and Hall, which you deleted"


async def test_the_notice_names_a_strip_that_was_deleted_while_the_bridge_was_not_running(rig):
    await rig.strip()
    await rig.segment("Run")
    await disable(rig)
    await delete_strip(rig)
    await disable(rig, by=None)
    assert notice(rig) == "It uses light.kitchen, which you deleted"
