"""The ESP32 port's `machine`, for the Unix interpreter: it records pins, timings and bytes.

It follows ports/esp32 in MicroPython's source, quirks included.
"""

import gc
import json
import os
import struct
import sys

import ffi
import micropython
import utime

SETTINGS = json.loads(os.getenv("ESP32_SETTINGS"))
SIGINT = 2
SIGALRM = 14

_events = open(SETTINGS["events"], "wb")  # noqa: PTH123, SIM115
_answers = open(SETTINGS["answers"], "rb")  # noqa: PTH123, SIM115
_libc = ffi.open(None)
_signal = _libc.func("p", "signal", "ip")
_setitimer = _libc.func("i", "setitimer", "iPp")
_getppid = _libc.func("i", "getppid", "")
_exit = _libc.func("v", "_exit", "i")
_parent = _getppid()

mem32 = {0x3FF5A00C: SETTINGS["package"] << 9}


def record(kind, **fields):
    fields["kind"] = kind
    _events.write(json.dumps(fields) + "\n")


def ctrl_c_interrupts():
    """On this port micropython.kbd_intr installs and removes a handler for SIGINT."""
    handler = _signal(SIGINT, 0)
    _signal(SIGINT, handler)
    return bool(handler)


def unique_id():
    return b"\x24\x0a\xc4\x01\x02\x03"


class ResetError(BaseException):
    pass


def reset():
    raise ResetError


class Pin:
    IN = 1
    OUT = 3
    PULL_DOWN = 1

    def __init__(self, number, mode=None, pull=-1, *, value=None):
        if number in SETTINGS["missing_pins"]:
            raise ValueError("invalid pin")
        self.number = number
        if mode is not None:
            self.init(mode, pull, value=value)

    def init(self, mode, pull=-1, *, value=None):
        record("pin", pin=self.number, driven=mode == Pin.OUT, value=value, at=utime.ticks_us())


class UART:
    def __init__(self, number, *, baudrate):
        assert number == 0
        record("baud", rate=baudrate, at=utime.ticks_us())
        # The other end first takes what was written at the old rate.
        _answers.read(1)
        sys.stdout.write("E (1234) uart: call uart_driver_install API first\r\n")
        raise OSError(-259, "ESP_ERR_INVALID_STATE")


class Timer:
    """A soft timer: its callback runs between any two lines, and inside a waiting read."""

    PERIODIC = 1
    running = None

    def __init__(self, number):
        assert number == 0

    def init(self, *, mode, period, callback):
        assert mode == Timer.PERIODIC
        if not hasattr(self, "period"):
            record("timer", ctrl_c_interrupts=ctrl_c_interrupts())
        self.period = period
        self.callback = callback
        self.last = utime.ticks_ms()
        Timer.running = self

    def deinit(self):
        Timer.running = None


class _Bitstream:
    busy = False
    calls = 0
    heap_after = 0
    branches = 0


def bitstream(pin, encoding, timing, data):
    """Record the call, and the heap bytes and branches that were spent since the last one."""
    started = utime.ticks_us()
    _Bitstream.busy = True
    cost = (gc.mem_alloc() - _Bitstream.heap_after, _Bitstream.branches)
    _Bitstream.calls += 1
    try:
        assert encoding == 0
        # Its interrupt would compete with the one that refills the RMT, which has 30 to 40 µs.
        assert not Timer.running or SETTINGS["released"]
        if _Bitstream.calls == SETTINGS["failing_call"]:
            raise OSError(12, "ESP_ERR_NO_MEM")
        khz = SETTINGS["rmt_khz"]
        pulses = [int(khz * ns / 1e6) * 1_000_000 // khz for ns in timing]
        ends = utime.ticks_add(started, len(data) * 8 * (pulses[0] + pulses[1]) // 1000)
        # In pieces, to need little of the heap that is under test.
        for start in range(0, len(data), 256):
            record("data", hex=bytes(data[start : start + 256]).hex())
        gc.collect()
        while (left := utime.ticks_diff(ends, utime.ticks_us())) > 0:
            utime.sleep_us(left)
        ended = utime.ticks_us()
        record("sent", pin=pin.number, pulses=pulses, at=started, ended=ended, cost=cost)
        _Bitstream.heap_after = gc.mem_alloc()
        _Bitstream.branches = 0
    finally:
        _Bitstream.busy = False


def _poll_timer(_):
    # Always pending, so the interpreter runs it wherever a board could run a callback: in a
    # waiting read, and at every branch.
    micropython.schedule(_poll_timer, None)
    _Bitstream.branches += 1
    timer = Timer.running
    # On a board bitstream is C code, which no callback interrupts.
    if timer and not _Bitstream.busy:
        now = utime.ticks_ms()
        if utime.ticks_diff(now, timer.last) >= timer.period:
            timer.last = now
            if _getppid() != _parent:
                _exit(1)
            timer.callback(timer)


# A signal whose handler does nothing interrupts a read, which runs what is pending and reads on.
_signal(SIGALRM, _libc.addr("getpid"))
_libc.func("i", "siginterrupt", "ii")(SIGALRM, 1)
_setitimer(0, struct.pack("llll", 0, 5000, 0, 5000), None)
micropython.schedule(_poll_timer, None)
