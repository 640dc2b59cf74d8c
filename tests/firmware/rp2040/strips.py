"""Outputs with the driver's timing for a chip, and what that chip would make of a frame."""

from dataclasses import astuple

from custom_components.ws28xx.driver.chips import CHIPS
from tests.datasheets import SHEETS
from tests.firmware.conformance.codec import Output, Timing


def strip(chip, pin, pixels, dark=0):
    sheet = SHEETS[chip]
    length = pixels * len(sheet.order) * sheet.bits // 8
    return Output(pin, length, dark, Timing(*astuple(CHIPS[chip].timing)))


def received(chip, burst):
    """Return the bytes, judging each pulse by the datasheet alone. Each must be in a window."""
    sheet = SHEETS[chip]
    [period] = burst.periods
    assert sheet.period[0] <= period <= sheet.period[1]
    # One sheet's windows for a zero and a one touch.
    threshold = (sheet.t0h[1] + sheet.t1h[0]) / 2
    for high in set(burst.highs):
        highs, lows = (sheet.t1h, sheet.t1l) if high > threshold else (sheet.t0h, sheet.t0l)
        assert highs[0] <= high <= highs[1]
        assert lows[0] <= period - high <= lows[1]
    return burst.decode(threshold)


def gap_us(earlier, later):
    """Return the time from the end of one frame's last bit to the next frame."""
    return (later.started - earlier.ended) * 1e6
