"""Each chip's waveform, after the bridge and machine.bitstream have both rounded it."""

from dataclasses import astuple
import itertools

import pytest

from custom_components.ws28xx.driver.chips import CHIPS
from tests.datasheets import SHEETS
from tests.firmware.conformance import codec
from tests.firmware.conformance.codec import Output, Timing

C6 = "ESP32C6 module with ESP32C6"


@pytest.mark.parametrize(
    "build",
    [{}, {"description": C6}, {"description": C6, "rmt_khz": 20_000}],
    ids=["25 ns", "C6 to MicroPython 1.26", "C6 from MicroPython 1.27"],
)
def test_every_chip_is_inside_its_datasheet_windows(connect, build):
    host = connect(**build)
    for pin, (key, sheet) in zip(host.pins, SHEETS.items(), strict=False):
        timing = Timing(*astuple(CHIPS[key].timing))
        [promised] = host.configure(Output(pin, 3, timing=timing))
        host.draw(codec.run(0, b"abc"))
        host.send(*[host.message(codec.SHOW | codec.QUIET, codec.frame_check(b"abc"))] * 2)
        host.status()
        first, second = host.target.board.sent(pin)[:2]
        t0h, t0l, t1h, t1l = first["pulses"]
        assert t0h + t0l == t1h + t1l
        assert (t0h, t1h, t0h + t0l) == promised[:3], key
        assert not sheet.violations(t0h, t1h, t0h + t0l, second["at"] - first["ended"]), key
    assert len(host.pins) >= len(SHEETS)


def test_a_new_pin_is_low_for_a_whole_reset_before_its_first_frame(connect):
    host = connect()
    outputs = [Output(4, 1, timing=Timing(reset_us=5000))]
    host.send(
        host.message(codec.CONFIGURE | codec.QUIET, codec.configuration(outputs)),
        host.message(codec.SHOW | codec.QUIET, codec.frame_check(b"\0")),
    )
    host.status()
    board = host.target.board
    [driven] = board.of_kind("pin")
    assert (driven["driven"], driven["value"]) == (True, 0)
    assert board.sent(4)[0]["at"] - driven["at"] >= 5000


def test_a_pin_is_released_only_after_its_dark_frame_has_latched(connect):
    host = connect()
    host.configure(Output(4, 1, timing=Timing(reset_us=5000)))
    host.configure()
    board = host.target.board
    assert board.of_kind("pin")[-1]["at"] - board.sent(4)[-1]["ended"] >= 5000


def test_repaints_go_on_when_the_clocks_wrap(connect):
    host = connect(wrapping_ticks=True)
    host.configure(Output(4, 3))
    host.paint(b"abc")
    for earlier, later in itertools.pairwise(host.bursts(4, 3, 2.1)):
        assert later.started - earlier.started >= 0.95
    assert 2 <= host.status().seconds <= 3 + host.target.lateness
