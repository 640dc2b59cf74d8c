"""The bridge on MicroPython's console: blocking reads, the small ring, the rate and the heap."""

import os
import random
import struct

from tests.firmware.conformance import codec
from tests.firmware.conformance.codec import Code, Output, State

from . import uart


def cheapest_frame(host, frames):
    """Return the heap bytes and the branches of a frame, where no housekeeping fell into it."""
    for frame in frames:
        size = host.hello.max_payload - codec.RUN_HEADER
        for start in range(0, len(frame), size):
            host.draw(codec.run(start, frame[start : start + size]))
        host.show(frame)
    host.status()
    costs = [event["cost"] for event in host.target.board.of_kind("sent")[1 - len(frames) :]]
    return min(heap for heap, _ in costs), min(branches for _, branches in costs)


def cost_of(host, length):
    host.configure(Output(4, length))
    return cheapest_frame(host, [random.Random(seed).randbytes(length) for seed in range(12)])


def test_every_byte_value_reaches_the_pin(connect):
    host = connect()
    assert not host.target.board.of_kind("timer")[0]["ctrl_c_interrupts"]
    frame = bytes(range(256)) + b"\r\n\r\x03\r\x01\x04"
    host.configure(Output(4, len(frame)))
    host.paint(frame)
    assert host.changes(4, frame) == [frame]


def test_a_long_run_costs_no_more_python_than_a_short_one(connect):
    host = connect()
    short_heap, short_branches = cost_of(host, 3)
    heap, branches = cost_of(host, 234)
    assert heap <= short_heap
    assert 0 < branches < short_branches + 20


def test_a_frame_takes_a_few_small_objects_of_the_heap_for_each_message(connect):
    host = connect()
    one, _ = cost_of(host, 234)
    nine, _ = cost_of(host, 9 * 234)
    # In blocks of 32 bytes, twice an ESP32's.
    assert 0 < one <= 24 * 32
    assert nine - one <= 8 * 5 * 32


def test_the_host_is_kept_waiting_while_a_frame_goes_out(connect):
    # Its next bytes would interrupt the refilling of the RMT.
    host = connect()
    host.configure(Output(4, 16384))
    host.show(bytes(16384))
    assert host.target.board.sent(4)


def test_a_window_that_comes_during_a_long_frame_fits_the_ring(connect):
    host = connect()
    host.configure(Output(4, 16384))
    host.send(host.message(codec.SHOW | codec.QUIET, codec.frame_check(bytes(16384))))
    host.draw(codec.run(0, b"x" * 218))
    assert host.target.board.dropped == 0


def test_more_than_the_ring_holds_is_damage_that_the_bridge_gets_over(connect):
    host = connect()
    host.send(*[host.message(codec.STATUS | codec.QUIET, b"x" * 200)] * 2)
    host.wait_for(lambda: host.target.board.dropped)
    host.target.advance(0.1)
    host.wait_for(lambda: host.send(bytes(8), host.message(codec.STATUS)) or host.unread())
    assert codec.Status.parse(host.receive().payload).damaged == 1


def test_housekeeping_goes_on_while_a_read_waits_in_mid_message(connect):
    host = connect()
    board = host.target.board
    host.configure(Output(4, 3), blank_after=2)
    host.paint(b"abc")
    host.send(
        host.message(codec.BAUD | codec.QUIET, struct.pack("<I", 921600)),
        codec.header(codec.PIXELS, 1, 200),
    )
    host.target.advance(1.5)
    assert host.changes(4, bytes(3)) == [b"abc", bytes(3)]
    assert [event["data"] for event in board.sent(4)[:2]] == [b"abc"] * 2
    assert [event["rate"] for event in board.of_kind("baud")] == [921600, 115200]


def test_the_rate_changes_only_when_the_replies_have_left_the_uart(connect):
    host = connect()
    board = host.target.board
    asked = host.target.now()
    host.send(host.message(codec.HELLO), host.message(codec.BAUD, struct.pack("<I", 921600)))
    changed = board.wait_for(lambda: board.of_kind("baud"))[0]["at"] / 1e6
    reply_bytes = len(bytes(host.announcement)) + codec.FRAMING
    assert changed - asked >= reply_bytes * 10 / 115200


def test_a_fault_starts_the_bridge_again_and_the_host_is_told(connect):
    host = connect(failing_call=1)
    board = host.target.board
    host.configure(Output(4, 3))
    host.send(host.message(codec.SHOW | codec.QUIET, codec.frame_check(bytes(3))))
    heard = bytearray()
    host.wait_for(lambda: heard.extend(host.target.read()) or b"ESP32" in heard[-10:])
    text, announcement = heard.split(codec.MAGIC, 1)
    assert b"ESP_ERR_NO_MEM" in text
    [hello], _ = codec.split(codec.MAGIC + announcement)
    assert codec.Hello.parse(hello.payload).memory == host.hello.memory
    assert host.refusal(codec.SHOW, bytes(4)) == (Code.NOT_CONFIGURED, 0)
    host.configure(Output(4, 3))
    host.paint(b"abc")
    assert host.changes(4, b"abc") == [b"abc"]
    assert not board.of_kind("prompt")


def test_a_fault_in_a_repaint_does_not_keep_the_strip_from_blanking(connect):
    host = connect(failing_call=2)
    host.configure(Output(4, 3), blank_after=2)
    host.paint(b"abc")
    host.target.advance(1.5)
    assert host.changes(4, bytes(3)) == [b"abc", bytes(3)]


def test_bytes_at_the_wrong_rate_are_survived(connect):
    host = connect()
    for rate in (9600, 57600, 230400, 2_000_000):
        os.write(
            host.target.board.port, uart.receive(random.Random(rate).randbytes(8), rate, 115200)
        )
    status = host.status()
    assert (status.damaged, status.state) == (1, State.UNCONFIGURED)
