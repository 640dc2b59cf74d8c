"""The draft, its runs, and showing it."""

import itertools
import random
import struct

from . import codec
from .codec import Code, Output, Timing, run


def test_not_configured_is_checked_first(host):
    for kind, payload in itertools.product((codec.PIXELS, codec.SHOW), (b"", b"x", bytes(4))):
        assert host.refusal(kind, payload) == (Code.NOT_CONFIGURED, 0)


def test_each_output_sends_its_part_of_the_draft(host):
    # Not in the order of the pins, and with lengths that are no whole words.
    pins = host.pins[: host.hello.outputs][::-1]
    parts = [random.Random(pin).randbytes(1 + 5 * n) for n, pin in enumerate(pins)]
    host.configure(*(Output(pin, len(part)) for pin, part in zip(pins, parts, strict=True)))
    host.paint(b"".join(parts))
    assert [host.bursts(pin, 1)[0].decode() for pin in pins] == parts


def test_parallel_outputs_start_together(host):
    pins = host.pins[:2]
    host.configure(*(Output(pin, 200) for pin in pins))
    host.paint(bytes(400))
    first, second = (host.bursts(pin, 1)[0] for pin in pins)
    in_parallel = abs(second.started - first.started) < 0.0005
    assert in_parallel or not host.hello.flags & 1


def test_runs_repeat_overlap_and_cross_outputs(host):
    first, second = host.pins[:2]
    host.configure(Output(first, 6), Output(second, 8))
    host.draw(run(1, b"abc", 11), run(5, b"XY"), run(6, b"z"), run(13, b"!"))
    host.draw()
    host.show(b"\0abcaXzabcab\0!")
    assert host.changes(first, b"\0abcaX") == [b"\0abcaX"]
    assert host.changes(second, b"zabcab\0!") == [b"zabcab\0!"]


def test_the_draft_is_kept_after_show_and_unseen_until_the_next(host):
    pin = host.pins[0]
    host.configure(Output(pin, 4))
    host.paint(b"abcd")
    host.draw(run(1, b"X"))
    assert [burst.decode() for burst in host.bursts(pin, 2, 1.1)[:2]] == [b"abcd"] * 2
    host.show(b"aXcd")
    assert host.changes(pin, b"aXcd") == [b"abcd", b"aXcd"]


def test_a_bad_run_writes_nothing_and_drops_the_runs_after_it(host):
    host.configure(Output(host.pins[0], 8))
    after = run(7, b"z")
    cases = [
        (Code.MALFORMED, run(2, b"xyz")[:9]),
        (Code.MALFORMED, run(2, b"xyz")[:-1]),
        (Code.MALFORMED, run(2, b"", 3) + after),
        (Code.MALFORMED, run(2, b"", 0) + after),
        (Code.MALFORMED, run(2, b"xyz", 2) + after),
        (Code.OUT_OF_RANGE, run(6, b"xyz") + after),
        (Code.OUT_OF_RANGE, run(8, b"x") + after),
        (Code.OUT_OF_RANGE, run(0, b"x", 9) + after),
        (Code.OUT_OF_RANGE, run(2**32 - 1, b"xy") + after),
        (Code.OUT_OF_RANGE, run(2, b"x", 2**32 - 1) + after),
    ]
    for number, (code, bad) in enumerate(cases, start=1):
        assert host.refusal(codec.PIXELS, run(0, bytes([number])) + bad) == (code, 1)
        host.show(bytes([number]) + bytes(7))


def test_the_index_of_a_bad_run_stops_at_255(host):
    host.configure(Output(host.pins[0], 1))
    count = min(300, host.hello.max_payload // 11 - 1)
    payload = run(0, b"a") * count + run(1, b"a")
    assert host.refusal(codec.PIXELS, payload) == (Code.OUT_OF_RANGE, min(count, 255))


def test_show_needs_four_bytes(host):
    host.configure(Output(host.pins[0], 1))
    check = codec.frame_check(b"\0")
    for payload in (b"", check[:3], check + b"\0"):
        assert host.refusal(codec.SHOW, payload) == (Code.MALFORMED, 0)


def test_a_frame_with_a_lost_part_is_never_shown(host):
    pin = host.pins[0]
    host.configure(Output(pin, 6))
    host.paint(b"oldold")
    lost = bytes(host.message(codec.PIXELS, run(3, b"new")))[:-4] + struct.pack("<I", 0)
    host.send(host.message(codec.PIXELS | codec.QUIET, run(0, b"new")), lost)
    assert host.refusal(codec.SHOW, codec.frame_check(b"newnew")) == (Code.BAD_FRAME, 0)
    host.paint(b"newnew")
    assert host.changes(pin, b"newnew") == [b"oldold", b"newnew"]


def test_pixels_that_come_during_a_frame_do_not_get_into_it(host):
    pin = host.pins[0]
    host.configure(Output(pin, 900))
    host.draw(run(0, b"\x11", 900))
    host.show(b"\x11" * 900)
    host.draw(run(0, b"\x22", 900))
    host.show(b"\x22" * 900)
    assert host.changes(pin, b"\x22" * 900) == [b"\x11" * 900, b"\x22" * 900]


def test_frames_back_to_back_all_go_out_with_a_reset_between(host):
    pin = host.pins[0]
    host.configure(Output(pin, 9, timing=Timing(reset_us=3000)))
    frames = [bytes([value]) * 9 for value in range(1, 6)]
    host.queue(frames)
    assert host.changes(pin, frames[-1]) == frames
    for earlier, later in itertools.pairwise(host.target.bursts(pin)):
        assert earlier.ended is None or later.started - earlier.ended >= 0.003
