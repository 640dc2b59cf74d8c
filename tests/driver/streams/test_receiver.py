"""Where a frame ends, which part of a stream is a light's, and which sender has the light."""

import random

import pytest

from tests.senders import ART_SYNC, art_dmx, ddp, e131, e131_sync

DATA = random.Random(0).randbytes(2048)
OTHER = "127.0.0.2"


async def test_ddp_waits_for_the_push_from_the_first_frame_on(receiver):
    light = receiver("ddp", 2)
    assert light.feed(ddp(b"abcd", push=False)) + light.after(0.3) == []
    assert light.feed(ddp(b"ef", 4)) == [b"abcdef"]
    assert light.feed(ddp(b"ABCDEF", push=False)) + light.after(2) == []
    assert light.feed(ddp(kind=0x80)) == [b"ABCDEF"]


async def test_pixels_that_a_frame_leaves_out_keep_their_color(receiver):
    assert receiver("ddp", 2).feed(ddp(b"abcdef"), ddp(b"X", 4)) == [b"abcdef", b"abcdXf"]


async def test_a_light_takes_its_part_and_waits_for_a_push_that_lies_beyond_it(receiver):
    light = receiver("ddp", 2, stream_start=1)
    light.feed(ddp(bytes(12)))
    assert light.feed(ddp(b"012ab", push=False), ddp(b"cdef6", 5, push=False)) == []
    assert light.feed(ddp(b"78", 10)) == [b"abcdef"]


@pytest.mark.parametrize(
    ("size", "rgbw", "length"), [(510, False, 1200), (512, False, 1200), (512, True, 1600)]
)
async def test_universes_join_up_and_are_shown_with_the_last(receiver, size, rgbw, length):
    light = receiver("e131", 400, stream_start=7, universe_size=size, stream_rgbw=rgbw)
    packets = [e131(7 + at // size, DATA[at : at + size]) for at in range(0, length, size)]
    for _ in range(2):
        assert light.feed(e131(6, DATA[:512]), *packets[:-1], e131(7 + len(packets))) == []
        assert light.feed(packets[-1]) == [DATA[:length]]
    assert light.dropped == {"other_universe": 1}


async def test_the_end_of_a_frame_that_is_shorter_than_the_light_is_learned(receiver):
    light = receiver("artnet", 3, universe_size=3)
    assert light.feed(art_dmx(0, b"abc"), art_dmx(1, b"def")) == []
    assert light.feed(art_dmx(0, b"ABC")) == [b"abcdef\0\0\0"]
    assert light.feed(art_dmx(1, b"DEF")) == [b"ABCDEF\0\0\0"]
    assert light.feed(art_dmx(0, b"xyz")) == []
    assert light.after(0.06) == [b"xyzDEF\0\0\0"]


async def test_art_sync_is_awaited_once_it_has_come_and_until_it_stops(receiver):
    light = receiver("artnet", 2)
    assert light.feed(ART_SYNC) == light.changes == []
    assert light.feed(art_dmx(0, b"first!"), ART_SYNC) == [b"first!"]
    assert light.feed(art_dmx(0, b"second")) + light.feed(ART_SYNC, host=OTHER) == []
    assert light.feed(ART_SYNC) == [b"second"]
    light.after(2)
    assert light.feed(art_dmx(0, b"third!")) + light.after(1) == []
    assert light.feed(art_dmx(0, b"fourth"))[-1] == b"fourth"


async def test_e131_waits_only_for_the_sync_that_its_data_names(receiver):
    light = receiver("e131", 1)
    # LedFx names a sync universe, whose packets may never arrive.
    assert light.feed(e131(1, b"abc", sync_universe=9), e131_sync(8)) == [b"abc"]
    assert light.feed(e131(1, b"def", sync_universe=9), e131_sync(9)) == [b"def"]
    assert light.feed(e131(1, b"ghi", sync_universe=9), e131_sync(8), e131_sync(9, cid=2)) == []
    assert light.feed(e131_sync(9)) == [b"ghi"]


async def test_a_late_e131_packet_is_dropped(receiver):
    light = receiver("e131", 1)
    shown = light.feed(*(e131(1, [n], sequence=n) for n in (254, 1, 255, 1, 2, 200)))
    assert [frame[0] for frame in shown] == [254, 1, 1, 2, 200]


@pytest.mark.parametrize(
    ("protocol", "datagram", "seconds"),
    [
        ("ddp", ddp(b"abc"), 2.5),
        ("e131", e131(1, b"abc"), 2.5),
        ("artnet", art_dmx(0, b"abc"), 2.5),
        ("wled", b"\x02\x01abc", 1),
        ("wled", b"\x02\xfeabc", 254),
    ],
    ids=["ddp", "e131", "artnet", "wled-1", "wled-254"],
)
async def test_silence_ends_a_stream(receiver, protocol, datagram, seconds):
    light = receiver(protocol, 1)
    for _ in range(3):
        light.feed(datagram)
        light.after(seconds - 0.125)
    assert light.changes == [True]
    light.after(0.125)
    assert light.changes == [True, False]


async def test_the_next_stream_starts_from_black(receiver):
    light = receiver("ddp", 2)
    light.feed(ddp(b"abcdef"))
    light.after(3)
    assert light.feed(ddp(b"xyz")) == [b"xyz\0\0\0"]


@pytest.mark.parametrize(
    ("protocol", "datagram", "end"),
    [
        ("wled", b"\x02\xffabc", b"\x02\x00xyz"),
        ("e131", e131(1, b"abc"), e131(1, b"xyz", streamTerminated=True)),
    ],
    ids=["wled", "e131"],
)
async def test_only_its_own_sender_ends_a_stream(receiver, protocol, datagram, end):
    light = receiver(protocol, 1)
    light.feed(datagram)
    light.feed(end, host=OTHER)
    assert light.is_receiving
    assert light.feed(end) == []
    assert not light.is_receiving


async def test_the_end_of_another_universe_ends_nothing(receiver):
    light = receiver("e131", 1)
    light.feed(e131(1), e131(2, streamTerminated=True))
    assert light.is_receiving


async def test_a_stream_with_no_timeout_holds_its_picture_but_not_the_light(receiver):
    light = receiver("wled", 1)
    light.feed(b"\x02\xffabc")
    light.let_go()
    light.after(10**6)
    assert light.feed(b"\x02\xffdef", host=OTHER) == [b"def"]
    assert light.changes == [True]
    light.after(3)
    light.let_go()
    assert not light.is_receiving


async def test_the_first_sender_holds_the_light_until_it_stops(receiver):
    light = receiver("ddp", 1)
    for _ in range(3):
        assert light.feed(ddp(b"one")) == [b"one"]
        light.after(2)
        assert light.feed(ddp(b"two"), host=OTHER) == []
    light.after(1)
    assert light.feed(ddp(b"two"), host=OTHER) == [b"two"]
    assert light.feed(ddp(b"one")) == []
    assert (light.changes, light.dropped) == ([True], {"second_sender": 4})


async def test_a_higher_priority_takes_the_light_and_hands_it_back(receiver):
    light = receiver("e131", 1)
    low, high = e131(1, b"low"), e131(1, b"top", cid=2, priority=101)
    assert light.feed(low, e131(1, b"tie", cid=3), high, low, high) == [b"low", b"top", b"top"]
    assert light.feed(e131(1, cid=2, streamTerminated=True), low) == [b"low"]
    assert light.changes == [True]
    light.feed(e131(1, streamTerminated=True))
    assert light.changes == [True, False]
