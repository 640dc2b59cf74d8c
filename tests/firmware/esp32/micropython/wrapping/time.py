"""The ESP32's 30-bit ticks, at their most awkward moments."""

import utime

PERIOD = 1 << 30
_start = utime.ticks_us()
sleep_ms = utime.sleep_ms
sleep_us = utime.sleep_us


def ticks_ms():
    """Wrap 1.5 s after the start."""
    return ((utime.ticks_us() - _start) // 1000 - 1500) % PERIOD


def ticks_us():
    """Jump ten minutes every second, which makes an older reading look like the future."""
    passed = utime.ticks_us() - _start
    return (passed + passed // 1_000_000 * 600_000_000) % PERIOD


def ticks_diff(later, earlier):
    return (later - earlier + PERIOD // 2) % PERIOD - PERIOD // 2
