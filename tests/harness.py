"""Drives Home Assistant as a user does: through its flows and its actions."""

import asyncio
import time

from homeassistant.data_entry_flow import FlowResultType

from custom_components.ws28xx.flows.segment import FORM as SEGMENT_FORM
from custom_components.ws28xx.flows.strip_form import FORM as STRIP_FORM

DOMAIN = "ws28xx"


async def until(condition, seconds=20):
    """Wait for something to become true. The limit only ends a test that has failed."""
    # Not a timer, which a test that skips time would set off.
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError
        await asyncio.sleep(0.002)
    return result


async def submit_bridge(hass, device, **fields):
    flow = await hass.config_entries.flow.async_init(DOMAIN, context={"source": "user"})
    return await hass.config_entries.flow.async_configure(
        flow["flow_id"], {"device": str(device), **fields}
    )


async def add_bridge(hass, device, **fields):
    """Add a bridge, close the strip dialog that follows, and return the entry."""
    result = await submit_bridge(hass, device, **fields)
    assert result["type"] is FlowResultType.CREATE_ENTRY, result
    hass.config_entries.subentries.async_abort(result["next_flow"][1])
    await hass.async_block_till_done()
    return result["result"]


def _in_sections(layout, fields):
    """Sort flat fields into a form's sections."""
    form = {name: fields.pop(name) for name in layout.main if name in fields}
    for title, names in layout.sections.items():
        if inside := {name: fields.pop(name) for name in names if name in fields}:
            form[title] = inside
    assert not fields, f"not in the form: {fields}"
    return form


def strip_form(**fields):
    return _in_sections(STRIP_FORM, fields)


def key_of(entry, name):
    return next(key for key, subentry in entry.subentries.items() if subentry.title == name)


async def open_dialog(hass, entry, kind, edit=None):
    context = {"source": "user"}
    if edit:
        context = {"source": "reconfigure", "subentry_id": key_of(entry, edit)}
    return await hass.config_entries.subentries.async_init((entry.entry_id, kind), context=context)


async def answer(hass, dialog, form):
    result = await hass.config_entries.subentries.async_configure(dialog["flow_id"], form)
    await hass.async_block_till_done()
    return result


async def submit_strip(hass, entry, edit=None, **fields):
    """Fill in the strip form. `edit` names the strip to reconfigure."""
    return await answer(hass, await open_dialog(hass, entry, "strip", edit), strip_form(**fields))


async def add_strip(hass, entry, name="Kitchen", chip="ws2811", leds=10, **fields):
    """Add a strip. On a native bridge the pin is 2 unless it is given."""
    if entry.data["protocol"] == "native":
        fields.setdefault("pin", 2)
    result = await submit_strip(hass, entry, name=name, chip=chip, leds=leds, **fields)
    assert result["type"] is FlowResultType.CREATE_ENTRY, result
    return result


async def submit_segment(hass, entry, name, strips, edit=None, **fields):
    form = {"name": name, "strips": [key_of(entry, strip) for strip in strips]}
    form |= _in_sections(SEGMENT_FORM, fields)
    return await answer(hass, await open_dialog(hass, entry, "segment", edit), form)


async def submit_options(hass, entry, **options):
    flow = await hass.config_entries.options.async_init(entry.entry_id)
    result = await hass.config_entries.options.async_configure(flow["flow_id"], options)
    await hass.async_block_till_done()
    return result


async def call(hass, action, entity_id="light.kitchen", **data):
    await hass.services.async_call(*action.split("."), {"entity_id": entity_id, **data}, True)


def pixels_of(data, size=3):
    return [tuple(data[start : start + size]) for start in range(0, len(data), size)]


class Clock:
    """The time that lights fade by. It moves only when a test moves it."""

    now = 1000.0

    def __call__(self):
        return self.now


class Rig:
    """A native bridge in Home Assistant, on a clock that the test holds."""

    def __init__(self, hass, entry, cable, clock):
        self.hass, self.entry, self.cable, self.clock = hass, entry, cable, clock
        self.receiver = cable.receiver

    async def strip(self, name="Kitchen", **fields):
        await add_strip(self.hass, self.entry, name, **fields)
        await self.shown()

    async def segment(self, name, strips=("Kitchen",), **fields):
        result = await submit_segment(self.hass, self.entry, name, strips, **fields)
        assert result["type"] is FlowResultType.CREATE_ENTRY, result

    async def shown(self, pin=2):
        """Wait until the bridge has caught up, and return the pixels on one of its pins."""
        engine = self.entry.runtime_data.engine
        outputs = {output.pin: output for output in engine.layout.outputs}
        frame = dict(zip(outputs, engine.render()[0], strict=True))
        await until(lambda: frame.items() <= self.receiver.pins.items())
        return pixels_of(self.receiver.pins[pin], outputs[pin].pixel_size) if pin in frame else None

    async def do(self, action, entity_id="light.kitchen", **data):
        await call(self.hass, action, entity_id, **data)
        return await self.shown()

    async def on(self, entity_id="light.kitchen", **data):
        return await self.do("light.turn_on", entity_id, **data)

    async def off(self, entity_id="light.kitchen", **data):
        return await self.do("light.turn_off", entity_id, **data)

    async def after(self, seconds):
        self.clock.now += seconds
        self.entry.runtime_data.link.wake()
        return await self.shown()

    async def until_pin(self, pin, data):
        await until(lambda: self.receiver.pins.get(pin) == data)

    def state(self, entity_id="light.kitchen"):
        return self.hass.states.get(entity_id)

    async def state_becomes(self, value, entity_id="light.kitchen"):
        await until(lambda: self.state(entity_id).state == value)
