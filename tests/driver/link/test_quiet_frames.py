"""Frames that are known ahead, most of which the bridge is not asked to answer."""

import asyncio
from collections import deque
import contextlib
from itertools import count, groupby, pairwise
import random
import time

import pytest

from custom_components.ws28xx.driver.bridge import wire
from tests.cable import NativeReceiver, uart_receiver
from tests.firmware.conformance import codec
from tests.firmware.hosts import PIN, Source, link_to
from tests.harness import add_bridge, add_strip, call, submit_options, until

QUIET_SHOW = codec.SHOW | codec.QUIET


class Reels(Source):
    """Numbered frames of noise, which it foresees twelve at a time."""

    max_fps = 40

    def __init__(self, module):
        super().__init__(module)
        self.is_moving, self._ready = True, deque()
        self._frames = (picture(number) for number in count())

    def render(self):
        if not self.is_moving:
            return super().render()
        frame = self._ready.popleft() if self._ready else (next(self._frames),)
        self.frame = frame[0]
        return frame, 0.0

    def render_ahead(self, prepare):
        if self.is_moving and not self._ready:
            self._ready += [(next(self._frames),) for _ in range(12)]
            prepare(list(self._ready))

    def take_ready(self, frame):
        return self.is_moving and self._ready[0] is frame and bool(self.render())


def picture(number):
    return number.to_bytes(2) + random.Random(number).randbytes(1498)


def numbers(receiver):
    frames = [frame[PIN] for frame in receiver.frames.copy()]
    found = [int.from_bytes(frame[:2]) for frame in frames]
    assert frames == list(map(picture, found))
    return [number for number, _ in groupby(found)]


def record(cable):
    """Return a list that gets the type and the size of each message, as the host sends it."""
    messages, parser = [], wire.Parser(65535)

    def overhear(data):
        rest = memoryview(data)
        while rest:
            rest = rest[parser.take(rest) :]
            while (payload := parser.next_payload()) is not None:
                messages.append((parser.kind, len(payload) + codec.FRAMING))
        return data

    cable.to_receiver = overhear
    return messages


def shows(messages):
    return [kind for kind, _ in messages.copy() if kind & ~codec.QUIET == codec.SHOW]


@pytest.fixture
async def play(plug_in):
    async with contextlib.AsyncExitStack() as stack:

        async def start(receiver=None):
            cable = plug_in(receiver)
            link, source = link_to(cable.path, source=Reels)
            messages = record(cable)
            await stack.enter_async_context(link.running())
            return cable, link, source, messages

        yield start


def before_a_quiet_frame(monkeypatch, link, action):
    """Have the next quiet frame's bytes pass through a function. Returns that frame's number."""
    port, write, found = link.session.port, link.session.port.write, asyncio.Future()

    def once(data):
        if not found.done() and data[-14] == QUIET_SHOW:
            found.set_result(int.from_bytes(data[18:20]))
            data = action(data)
        write(data)

    monkeypatch.setattr(port, "write", once)
    return asyncio.wait_for(found, 20)


def keep_in_step(monkeypatch, link, cable):
    """Hold the host until the bridge has dealt with each write, however busy the machine is."""
    write = link.session.port.write

    def and_wait(data):
        goal, deadline = cable.bytes_carried + len(data), time.monotonic() + 20
        write(data)
        while fed[0] < goal and time.monotonic() < deadline:
            time.sleep(0.001)

    def and_count(data):
        feed(data)
        fed[0] = cable.bytes_carried

    fed, feed = [0], cable.receiver.feed
    monkeypatch.setattr(cable.receiver, "feed", and_count)
    monkeypatch.setattr(link.session.port, "write", and_wait)


async def test_every_frame_is_shown_and_at_most_seven_in_a_row_go_unanswered(play):
    cable, link, source, messages = await play()
    await until(lambda: shows(messages).count(QUIET_SHOW) > 25)
    source.is_moving = False
    await link.flush(20)
    shown = numbers(cable.receiver)
    assert shown == list(range(len(shown)))
    assert cable.receiver.pins[PIN] == source.frame
    assert max(len(list(run)) for kind, run in groupby(shows(messages)) if kind == QUIET_SHOW) == 7
    counters = link.session.counters
    assert counters.frames + counters.errors == len(shows(messages))


async def test_the_window_holds_what_is_unanswered_and_a_whole_frame_more(play):
    _, _, _, messages = await play(NativeReceiver(window=7000, max_payload=4096))
    await until(lambda: shows(messages).count(QUIET_SHOW) > 12)
    unanswered = [0]
    for kind, size in messages.copy():
        unanswered += [unanswered[-1] + size] + [0] * (not kind & codec.QUIET)
    assert 4500 < max(unanswered) <= 7000


@pytest.mark.parametrize("window", [256, 131072])
async def test_l4_a_line_that_cannot_keep_up_answers_every_frame(play, window):
    _, _, _, messages = await play(uart_receiver(230400, window=window))
    await until(lambda: len(shows(messages)) > 16)
    assert QUIET_SHOW not in shows(messages)


@pytest.mark.parametrize(
    "at", [3, 700, -20, -10, -1], ids=["type", "pixels", "check", "length", "end"]
)
@pytest.mark.parametrize("is_lost", [True, False], ids=["lost", "flipped"])
async def test_l5_damage_is_never_shown_and_the_picture_is_back_within_two_frames(
    play, monkeypatch, at, is_lost
):
    def damage(data):
        place = at % len(data)
        return data[:place] + bytes([data[place] ^ 4] * (not is_lost)) + data[place + 1 :]

    cable, link, _, _ = await play()
    await until(lambda: link.connected)
    keep_in_step(monkeypatch, link, cable)
    damaged = await before_a_quiet_frame(monkeypatch, link, damage)
    await until(lambda: numbers(cable.receiver)[-1] > damaged + 14)
    shown = numbers(cable.receiver)
    assert max(later - earlier for earlier, later in pairwise(shown)) in (2, 3)
    assert link.session.counters.connections == 1


async def test_a_refused_frame_is_counted_and_the_next_is_answered(play, monkeypatch):
    cable, link, _, messages = await play()
    await until(lambda: link.connected)
    keep_in_step(monkeypatch, link, cable)
    damaged = await before_a_quiet_frame(monkeypatch, link, lambda data: data[-16:])
    await until(lambda: numbers(cable.receiver)[-1] > damaged)
    assert shows(messages)[damaged : damaged + 2] == [QUIET_SHOW, codec.SHOW]
    assert link.session.counters.errors == 1


async def test_f8_a_picture_that_stops_on_a_lost_frame_still_gets_there(play, monkeypatch):
    cable, link, source, _ = await play()
    await until(lambda: link.connected)

    def stop_and_lose(_data):
        source.is_moving = False
        return b""

    lost = await before_a_quiet_frame(monkeypatch, link, stop_and_lose)
    await until(lambda: cable.receiver.pins[PIN] == picture(lost))


async def test_f8_a_last_frame_that_happens_to_be_a_prepared_one_is_confirmed(play, monkeypatch):
    cable, link, source, _ = await play()
    await until(lambda: link.connected)
    write, lost = link.session.port.write, []

    def stop_on_the_next():
        source.render()
        source.is_moving = False
        link.wake()

    def lose_the_last(data):
        if data[-14:-13] != bytes([QUIET_SHOW]):
            write(data)
        elif source.is_moving:
            write(data)
            asyncio.get_running_loop().call_soon(stop_on_the_next)
        else:
            lost.append(data)

    monkeypatch.setattr(link.session.port, "write", lose_the_last)
    await until(lambda: lost and cable.receiver.pins[PIN] == source.frame)


async def test_flush_waits_for_an_answer(play, monkeypatch):
    cable, link, _, _ = await play()
    await until(lambda: link.connected)
    await before_a_quiet_frame(monkeypatch, link, lambda data: data)
    cable.is_mute = True
    await link.flush(20)
    assert not link.connected


@pytest.mark.parametrize("fault", ["mute", "stalled", "unplugged", "rebooted"])
async def test_l6_l7_l8_a_fault_among_quiet_frames_heals(play, monkeypatch, fault, caplog):
    cable, link, _, messages = await play()
    await until(lambda: link.connected)
    await before_a_quiet_frame(monkeypatch, link, lambda data: data)
    if fault == "rebooted":
        cable.reboot()
    else:
        cable.is_mute, cable.is_stalled = fault == "mute", fault == "stalled"
        if fault == "unplugged":
            cable.unplug()
        await until(lambda: not link.connected)
        cable.is_mute = cable.is_stalled = False
        if fault == "unplugged":
            cable.plug()
    await until(lambda: link.connected and link.session.counters.connections > 1)
    frames = len(numbers(cable.receiver))
    messages.clear()
    await until(lambda: QUIET_SHOW in shows(messages) and len(numbers(cable.receiver)) > frames + 5)
    assert [record for record in caplog.records if record.exc_info] == []


async def test_a_fault_in_a_timer_reaches_the_task_which_starts_again(play, monkeypatch, caplog):
    cable, link, source, _ = await play()
    with monkeypatch.context() as patch:
        patch.setattr(source, "take_ready", lambda _frame: 1 / 0)
        await until(lambda: link.error)
    assert "ZeroDivisionError" in str(link.error)
    frames = len(numbers(cable.receiver))
    await until(lambda: link.connected and len(numbers(cable.receiver)) > frames + 5)
    assert [r.message for r in caplog.records if r.exc_info] == ["Unexpected error on the link"]


async def test_an_effect_in_home_assistant_goes_quietly_until_it_is_turned_off(plug_in, hass):
    messages = record(cable := plug_in())
    entry = await add_bridge(hass, cable.path)
    await submit_options(hass, entry, max_fps=20)
    await add_strip(hass, entry, leds=100)
    await call(hass, "light.turn_on", effect="rainbow")
    await until(lambda: shows(messages).count(QUIET_SHOW) > 10, 60)
    await call(hass, "light.turn_off")
    sent = entry.runtime_data.link.session.counters.frames
    await until(lambda: cable.receiver.pins[2] == bytes(300))
    # One may have been on its way.
    assert len(shows(messages)) <= sent + 2
    assert shows(messages)[-1] == codec.SHOW
