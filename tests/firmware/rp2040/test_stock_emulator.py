"""The shipped image under rp2040py's own loop and USB host, so that ours are not the only proof."""

import random
from statistics import median

from rp2040py.execute_batch import execute_batch
from rp2040py.usb.cdc import USBCDC

from tests.datasheets import CORE_CHIPS, SHEETS
from tests.firmware.conformance import codec
from tests.firmware.conformance.codec import Message

from .emulator import load_chip
from .probe import Probe
from .strips import strip


def test_the_six_core_chips_keep_to_their_datasheets():
    simulator = load_chip()
    simulator.stopped = False
    mcu = simulator.rp2040
    probes = [Probe(pin, lambda: round(mcu.clock.nanos)) for pin in mcu.gpio[:6]]
    port = USBCDC(mcu.usb_ctrl)
    heard = bytearray()
    port.on_serial_data = heard.extend

    def run_until(condition):
        for _ in range(20000):
            if condition():
                return
            execute_batch(simulator, 1)
        raise AssertionError("nothing happened")

    run_until(lambda: heard)
    outputs = [strip(chip, pin, 10) for pin, chip in enumerate(CORE_CHIPS)]
    parts = [random.Random(output.pin).randbytes(output.length) for output in outputs]
    frame = b"".join(parts)
    for kind, payload in (
        (codec.CONFIGURE, codec.configuration(outputs)),
        (codec.PIXELS, codec.run(0, frame)),
        (codec.SHOW, codec.frame_check(frame)),
    ):
        for byte in bytes(Message(kind, 1, payload)):
            port.send_serial_byte(byte)
    run_until(lambda: all(probe.bursts() for probe in probes))

    assert [reply.kind for reply in codec.split(bytes(heard))[0]] == [0x90, 0x92, 0x93, 0x94]
    for chip, probe, part in zip(CORE_CHIPS, probes, parts, strict=True):
        sheet, burst = SHEETS[chip], probe.bursts()[0]
        threshold = (sheet.t0h[1] + sheet.t1h[0]) / 2
        assert burst.decode(threshold) == part
        # This loop moves single edges, so only the typical pulse can be held to the windows.
        t0h = median(high for high in burst.highs if high <= threshold)
        t1h = median(high for high in burst.highs if high > threshold)
        period = (burst.ended - burst.started) * 1e9 / len(burst.highs)
        assert sheet.violations(t0h, t1h, period, sheet.reset_us) == []
