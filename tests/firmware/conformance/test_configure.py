"""Configure: its checks, its rounding, and what becomes of the old outputs."""

from fractions import Fraction
import math

from . import codec
from .codec import Code, Output, State, Timing

VALID_TIMINGS = [
    Timing(100, 200, 300, 50),
    Timing(4800, 4900, 5000, 5000),
    Timing(100, 4900, 5000, 50),
    Timing(300, 625, 1250, 400),
    Timing(299, 612, 1249, 51),
    Timing(263, 613, 1251, 281),
]
INVALID_TIMINGS = [
    Timing(99, 200, 300, 50),
    Timing(100, 199, 300, 50),
    Timing(100, 200, 299, 50),
    Timing(800, 400, 1200, 50),
    Timing(400, 1300, 1200, 50),
    Timing(400, 800, 5001, 50),
    Timing(400, 800, 1200, 49),
    Timing(400, 800, 1200, 5001),
    Timing(0, 0, 0, 0),
    Timing(65535, 99, 199, 50),
]


def refusal(host, *outputs):
    return host.refusal(codec.CONFIGURE, codec.configuration(outputs))


def filling(host, size):
    """Return outputs that hold `size` bytes together, each as large as it may be."""
    most = host.hello.output_memory
    lengths = [min(most, size - start) for start in range(0, size, most)]
    return [Output(host.pins[n], length) for n, length in enumerate(lengths)]


def test_the_reply_has_the_rounded_times_and_the_pin_keeps_to_them(host):
    tick = host.target.tick_ns
    for pin, asked in zip(host.pins, VALID_TIMINGS, strict=False):
        [real] = host.configure(Output(pin, 2, timing=asked))
        assert real[:3] == (
            math.floor(Fraction(asked.t0h, tick) + Fraction(1, 2)) * tick,
            math.floor(Fraction(asked.t1h, tick) + Fraction(1, 2)) * tick,
            math.ceil(Fraction(asked.period, tick)) * tick,
        )
        assert asked.reset_us <= real.reset_us <= asked.reset_us + 10
        host.paint(b"\x9a\x01")
        burst = host.bursts(pin, 1)[0]
        assert burst.highs == tuple(real[int(bit)] for bit in "1001101000000001")
        assert burst.periods == {real.period}


def test_every_offered_pin_works(host):
    count = host.hello.outputs
    for first in range(0, len(host.pins), count):
        pins = host.pins[first : first + count]
        host.configure(*(Output(pin, 1) for pin in pins))
        host.paint(bytes(pin + 1 for pin in pins))
        for pin in pins:
            assert host.changes(pin, bytes([pin + 1])) == [bytes([pin + 1])]
        assert host.target.driven_pins() == set(pins)


def test_no_outputs_at_all_is_valid(host):
    assert host.configure() == []
    assert host.status().state == State.WAITING
    assert host.refusal(codec.PIXELS, codec.run(0, b"a")) == (Code.OUT_OF_RANGE, 0)
    host.paint(b"")
    assert host.status().state == State.SHOWING


def test_a_payload_of_the_wrong_size_is_malformed(host):
    payload = codec.configuration([Output(host.pins[0], 3)]) + b"\0"
    for size in (0, 1, 3, 15, 17):
        assert host.refusal(codec.CONFIGURE, payload[:size]) == (Code.MALFORMED, 0)


def test_a_pin_must_be_offered_and_used_once(host):
    first = Output(host.pins[0], 3)
    for pin in {*range(66), 128 + first.pin, 255} - set(host.pins[1:]):
        assert refusal(host, first, Output(pin, 3)) == (Code.BAD_PIN, 1)
    assert not host.target.driven_pins()


def test_timing_must_be_in_range(host):
    for timing in INVALID_TIMINGS:
        outputs = Output(host.pins[0], 3), Output(host.pins[1], 3, timing=timing)
        assert refusal(host, *outputs) == (Code.BAD_TIMING, 1), timing


def test_an_output_needs_a_length(host):
    assert refusal(host, Output(host.pins[0], 3), Output(host.pins[1], 0)) == (Code.MALFORMED, 1)


def test_more_than_the_memory_is_too_large(host):
    first, second = host.pins[:2]
    assert refusal(host, Output(first, host.hello.output_memory + 1)) == (Code.TOO_LARGE, 0)
    assert refusal(host, Output(first, 2), Output(second, 2**32 - 1)) == (Code.TOO_LARGE, 1)
    outputs = filling(host, host.hello.memory + 1)
    assert refusal(host, *outputs) == (Code.TOO_LARGE, len(outputs) - 1)


def test_all_of_the_memory_can_be_used(host):
    size = host.hello.memory
    host.configure(*filling(host, size))
    host.draw(codec.run(0, b"abcdefg", size), codec.run(size - 1, b"!"))
    host.show((b"abcdefg" * size)[: size - 1] + b"!")
    assert host.status().frames == 1


def test_too_many_outputs_names_the_first_extra_one(host):
    count = host.hello.outputs
    outputs = [Output(pin, 1) for pin in (host.pins * 3)[: count + 2]]
    assert refusal(host, *outputs) == (Code.TOO_LARGE, count)


def test_a_refused_request_changes_nothing(host):
    pin, other = host.pins[:2]
    host.configure(Output(pin, 3))
    host.paint(b"abc")
    payload = codec.configuration([Output(other, 5), Output(other, 5)], blank_after=1)
    assert host.refusal(codec.CONFIGURE, payload) == (Code.BAD_PIN, 1)
    host.target.advance(1.2)
    assert host.status().state == State.SHOWING
    host.show(b"abc")
    assert host.changes(pin, b"abc") == [b"abc"]
    assert host.target.driven_pins() == {pin}


def test_the_same_outputs_again_change_only_the_blanking_time(host):
    output = Output(host.pins[0], 3)
    first = host.configure(output)
    host.paint(b"abc")
    assert host.configure(output, blank_after=1) == first
    assert host.status().state == State.SHOWING
    host.show(b"abc")
    host.target.advance(1)
    assert host.changes(output.pin, bytes(3)) == [b"abc", bytes(3)]


def test_new_outputs_are_driven_and_silent_with_a_dark_draft(host):
    pins = host.pins[:3]
    host.configure(Output(pins[0], 2), Output(pins[1], 3, dark=0xFF), Output(pins[2], 1, dark=7))
    host.target.advance(1.2)
    assert host.target.driven_pins() == set(pins)
    assert not any(map(host.target.bursts, host.pins))
    assert host.status().state == State.WAITING
    host.show(b"\0\0\xff\xff\xff\x07")


def test_outputs_that_go_or_change_their_shape_are_left_dark(host):
    gone, shorter, inverted, kept, new = host.pins[:5]
    slow = Timing(500, 1200, 2600, 300)
    host.configure(
        Output(gone, 3, dark=0xFF, timing=slow),
        Output(shorter, 3),
        Output(inverted, 3),
        Output(kept, 3),
    )
    host.paint(b"abcdefghijkl")
    host.configure(
        Output(kept, 3, timing=slow),
        Output(shorter, 2, timing=slow),
        Output(inverted, 3, dark=0xFF),
        Output(new, 1),
    )
    assert host.status().state == State.WAITING
    assert host.changes(gone, b"\xff" * 3) == [b"abc", b"\xff" * 3]
    assert host.changes(shorter, bytes(3)) == [b"def", bytes(3)]
    assert host.changes(inverted, bytes(3)) == [b"ghi", bytes(3)]
    assert host.changes(kept, b"jkl") == [b"jkl"]
    assert host.target.bursts(gone)[-1].periods == {2600}
    assert host.target.bursts(shorter)[-1].periods == {1200}
    assert not host.target.bursts(new)
    assert host.target.driven_pins() == {kept, shorter, inverted, new}
    host.show(bytes(5) + b"\xff\xff\xff\0")


def test_a_frame_under_way_is_finished_first(host):
    pin = host.pins[0]
    frame = bytes(range(200)) * 3
    host.configure(Output(pin, len(frame)))
    host.paint(frame)
    host.configure()
    assert host.changes(pin, bytes(600)) == [frame, bytes(600)]
    assert not host.target.driven_pins()


def test_a_simulator_takes_a_description_of_its_outputs(simulator_host):
    simulator_host.configure(*(Output(pin, 12) for pin in simulator_host.pins[:2]))
    assert simulator_host.ask(codec.DESCRIBE, b"GRB8 RGBW8") == b""
    assert simulator_host.status()[1:] == (0, 0, 0, State.WAITING)
