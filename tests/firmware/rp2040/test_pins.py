"""The shipped image's pins, edge by edge, in the emulator."""

from itertools import pairwise
import random

import pytest
from rp2040py.gpio_pin import GPIOPinState

from tests.datasheets import CORE_CHIPS, SHEETS
from tests.firmware.conformance import codec
from tests.firmware.conformance.codec import Output, Timing

from .strips import gap_us, received, strip

RELEASED, DRIVEN = GPIOPinState.INPUT_PULL_DOWN, GPIOPinState.LOW


@pytest.mark.parametrize("chip", SHEETS)
def test_three_pixels_back_to_back_keep_to_the_datasheet(host, chip):
    output = strip(chip, 2, 3)
    [promised] = host.configure(output)
    rng = random.Random(chip)
    frames = [rng.randbytes(output.length), b"\xff" * output.length, bytes(output.length)] * 2
    host.queue(frames)
    bursts = host.bursts(2, len(frames))
    assert [received(chip, burst) for burst in bursts] == frames
    assert (*sorted(set(bursts[0].highs)), *bursts[0].periods) == promised[:3]
    for earlier, later in pairwise(bursts):
        # The upper bound shows that the frames were queued, so that the lower one was tested.
        assert max(400, SHEETS[chip].reset_us) <= gap_us(earlier, later) < 430


def test_the_six_core_chips_run_at_once(host):
    outputs = [
        strip(chip, pin, 20) for chip, pin in zip(CORE_CHIPS, (29, 0, 7, 15, 23, 25), strict=True)
    ]
    parts = [random.Random(output.pin).randbytes(output.length) for output in outputs]
    host.configure(*outputs)
    host.queue([b"".join(parts)] * 2)
    starts = []
    for chip, output, part in zip(CORE_CHIPS, outputs, parts, strict=True):
        first, second = host.bursts(output.pin, 2)
        assert received(chip, first) == received(chip, second) == part
        assert gap_us(first, second) >= 400
        starts.append(first.started)
    assert max(starts) - min(starts) < 1e-6


def test_any_valid_timing_is_exact_on_every_output(host, pico):
    rng = random.Random(0)
    # Each phase short, and on both sides of the length at which its count moves to a register.
    phases = [*range(104, 176, 8), *range(2104, 2136, 8), 2400, 4800]
    timings = [(a, a + b, a + b + c) for a in phases for b in phases for c in phases]
    timings = rng.sample([timing for timing in timings if timing[2] <= 5000], 320)
    for count, first in enumerate(range(0, len(timings), 8), start=1):
        batch = timings[first : first + 8]
        host.configure(*(Output(pin, 2, 0, Timing(*times, 50)) for pin, times in enumerate(batch)))
        host.paint(b"\x9a\x35" * 8)
        for pin, times in enumerate(batch):
            burst = host.bursts(pin, count)[-1]
            assert burst.highs == tuple(times[int(bit)] for bit in "1001101000110101")
            assert burst.periods == {times[2]}
    assert all(probe.modes == [RELEASED, DRIVEN] for probe in pico.probes[:8])


@pytest.mark.parametrize("length", [1, 2, 5, 6, 40])
def test_the_reset_counts_from_the_last_bit_however_much_the_fifo_holds(host, length):
    # Five bytes in the machine take four times as long as this reset.
    host.configure(Output(4, length, timing=Timing(400, 800, 5000, 50)))
    frames = [bytes([value]) * length for value in (1, 2, 3)]
    host.queue(frames)
    bursts = host.bursts(4, 3)
    assert [burst.decode() for burst in bursts] == frames
    assert all(gap_us(earlier, later) >= 50 for earlier, later in pairwise(bursts))


def test_the_next_frame_comes_in_while_this_one_goes_out_and_show_waits(host, pico):
    host.configure(strip("ws2812b", 2, 300))
    first, second = (random.Random(seed).randbytes(900) for seed in (1, 2))
    host.paint(first)
    host.draw(codec.run(0, second))
    assert pico.probes[2].is_sending()
    host.show(second)
    replied = pico.now()
    bursts = host.bursts(2, 2)
    assert [received("ws2812b", burst) for burst in bursts] == [first, second]
    assert bursts[0].ended + 400e-6 <= replied < bursts[1].ended


def test_reconfiguring_in_mid_frame_cuts_nothing_short(host, pico):
    frame = random.Random(3).randbytes(600)
    host.configure(strip("ws2811", 2, 100), strip("ws2818", 3, 100, dark=0xFF))
    host.paint(frame)
    pico.advance(0.001)
    assert pico.probes[2].is_sending()
    # Pin 2 moves to the other PIO block, at half the speed. Pin 3 goes.
    host.configure(*(Output(pin, 1) for pin in range(10, 15)), strip("ws2811_400k", 2, 100))
    host.paint(bytes(5) + frame[300:])
    old, new = host.bursts(2, 2)
    assert (received("ws2811", old), received("ws2811_400k", new)) == (frame[:300], frame[300:])
    lit, dark = pico.bursts(3)
    assert (received("ws2818", lit), received("ws2818", dark)) == (frame[300:], b"\xff" * 300)
    assert gap_us(lit, dark) >= 400
    assert gap_us(dark, new) >= 400
    assert pico.probes[2].modes == [RELEASED, DRIVEN]
    assert pico.probes[3].modes == [RELEASED, DRIVEN, RELEASED]
    # The cure for a busy hub borrows GPIO 15, and never drives it.
    assert DRIVEN not in pico.probes[15].modes
    untouched = set(range(30)) - {2, 3, *range(10, 16)}
    assert all(pico.probes[pin].modes == [RELEASED] for pin in untouched)


def test_a_new_pin_is_held_low_for_a_reset_before_its_first_frame(host, pico):
    output = Output(5, 1, timing=Timing(reset_us=2000))
    host.send(host.message(codec.CONFIGURE | codec.QUIET, codec.configuration([output])))
    host.queue([b"a"])
    pico.run_until(pico.driven_pins)
    driven = pico.now()
    # Less the steps in which the pin was watched.
    assert host.bursts(5, 1)[0].started - driven >= 1980e-6


def test_silence_blanks_a_plain_and_an_inverted_strip(host, pico):
    host.configure(strip("ws2814b", 2, 3), strip("ws2811", 3, 3, dark=0xFF), blank_after=1)
    host.paint(b"\x55" * 21)
    pico.advance(0.99)
    assert [len(pico.bursts(pin)) for pin in (2, 3)] == [1, 1]
    pico.advance(0.03)
    assert received("ws2814b", pico.bursts(2)[-1]) == bytes(12)
    assert received("ws2811", pico.bursts(3)[-1]) == b"\xff" * 9
    # Only the bytes are inverted: the line still rests low.
    assert pico.mcu.gpio[3].value == GPIOPinState.LOW


def test_a_relay_that_is_active_low_never_twitches(host, pico):
    levels = []
    pico.mcu.gpio[9].add_listener(lambda state, _before: levels.append(state))
    for on in (False, False, True, True):
        host.configure(Output(2, 3 + len(levels)))
        host.supply(9, 0, on=on)
    assert levels == [GPIOPinState.HIGH, GPIOPinState.LOW]


def test_16384_rgbw_pixels_with_4096_on_one_output(host):
    counts = (4096, 1024, 1024, 2048, 2048, 2048, 2048, 2048)
    outputs = [strip("ws2814b", pin, count) for pin, count in enumerate(counts)]
    parts = [random.Random(output.pin).randbytes(output.length) for output in outputs]
    assert sum(map(len, parts)) == 16384 * 4
    host.configure(*outputs)
    host.paint(b"".join(parts))
    assert [received("ws2814b", host.bursts(pin, 1)[0]) for pin in range(8)] == parts


@pytest.mark.parametrize("microseconds_left", [250, 500])
def test_the_timer_may_wrap_in_a_frame_or_in_a_reset(host, pico, microseconds_left):
    host.configure(strip("ws2811", 2, 8))
    pico.advance(0.001)
    pico.skip_timer_to(2**32 - microseconds_left)
    host.queue([b"a" * 24, b"b" * 24])
    first, second, repaint = host.bursts(2, 3, 1.1)
    assert 400 <= gap_us(first, second) < 430
    assert 0.98e6 < gap_us(second, repaint) < 1.02e6
    assert host.status().seconds == 2**32 // 10**6 + 1
