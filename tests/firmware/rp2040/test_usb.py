"""The shipped image as a USB device, under hosts that behave in different ways."""

from fnmatch import fnmatch
import json
import struct

import pytest

from tests.firmware.conformance import codec
from tests.firmware.conformance.codec import Message, Output, State
from tests.firmware.conformance.host import Host

from .emulator import IMAGE, Pico
from .flash import FASTEST_READ_MHZ, FLASH_ID
from .strips import received, strip
from .usb_host import DEVICE, STRING, StallError


def identity(pico):
    vendor, product, version, *strings = struct.unpack("<8x3H3Bx", pico.usb.descriptor(DEVICE))
    texts = [pico.usb.descriptor(STRING, index)[2:].decode("utf-16-le") for index in strings]
    return f"{vendor:04X}", f"{product:04X}", version, *texts


def test_it_names_itself_with_the_id_of_its_flash_chip(host, pico):
    serial_number = FLASH_ID.hex().upper()
    assert identity(pico) == ("2E8A", "000A", 0x110, "ws28xx", "WS28xx Bridge", serial_number)
    hello = host.hello
    assert (hello.unique_id, hello.name, hello.firmware) == (FLASH_ID, "RP2040", (1, 1, 0))


@pytest.mark.parametrize(
    ("further", "reported"),
    [(b"", b""), (bytes(8), b""), (FLASH_ID, b""), (b"\0\xffserial", b"\0\xffserial")],
    ids=["idle high", "idle low", "repeating", "16 bytes"],
)
def test_a_longer_id_is_reported_apart_so_that_the_first_eight_bytes_stay(further, reported):
    host = Host(pico := Pico(flash_id=FLASH_ID + further))
    assert (host.hello.unique_id, host.hello.id_rest) == (FLASH_ID, reported)
    assert identity(pico)[-1] == FLASH_ID.hex().upper()


def test_the_flash_is_read_within_its_rating(pico):
    assert pico.flash.read_mhz <= FASTEST_READ_MHZ


def test_the_manifest_discovers_it(pico):
    matchers = json.loads((IMAGE.parents[1] / "manifest.json").read_text())["usb"]
    vendor, product, _, _, description, _ = identity(pico)
    [wanted] = [one for one in matchers if (one["vid"], one["pid"]) == (vendor, product)]
    assert fnmatch(description.lower(), wanted["description"])


def test_it_offers_every_pin_and_a_window_that_holds_any_frame(host):
    hello = host.hello
    assert (hello.outputs, hello.flags, hello.pins) == (8, 0b11011, [*range(30)])
    assert hello.max_payload >= 4096
    messages = hello.memory // (hello.max_payload - codec.RUN_HEADER) + 2 + hello.outputs
    assert hello.window >= hello.memory + messages * (codec.FRAMING + codec.RUN_HEADER)


def test_descriptors_that_it_does_not_have_are_refused(host, pico):
    # Linux asks for the device qualifier, and Windows for string ee.
    for kind, index in ((6, 0), (STRING, 0xEE), (STRING, 4)):
        with pytest.raises(StallError):
            pico.usb.descriptor(kind, index)
    assert pico.usb.descriptor(STRING, 0) == b"\x04\x03\x09\x04"
    assert host.status().errors == 0


@pytest.mark.parametrize(("rate", "dtr"), [(115200, False), (1200, False), (2_000_000, True)])
def test_the_rate_and_dtr_change_nothing(host, pico, rate, dtr):
    host.configure(Output(2, 3))
    pico.usb.set_line(rate, dtr=dtr)
    pico.advance(0.2)
    host.paint(b"abc")
    assert host.changes(2, b"abc") == [b"abc"]


def test_a_write_that_ends_with_a_full_packet_is_answered_at_once(host, pico):
    for packets in (1, 2, 8):
        host.send(request := host.message(codec.STATUS, bytes(64 * packets - codec.FRAMING)))
        pico.advance(0.002)
        assert [reply.sequence for reply in host.unread()] == [request.sequence]
        host.reply_to(request)


def read_late(host, pico):
    """Send 200 requests, start to read 20 ms later, and return the replies' sequence numbers."""
    pico.usb.set_reading(False)
    host.send(*(Message(codec.HELLO, sequence) for sequence in range(200)))
    pico.advance(0.02)
    pico.usb.set_reading(True)
    return [host.receive().sequence for _ in range(200)]


def test_a_host_that_reads_late_loses_nothing(host, pico):
    assert read_late(host, pico) == list(range(200))


@pytest.mark.parametrize("dtr", [True, False])
def test_a_host_that_never_reads_still_lights_the_strip_and_loses_only_whole_replies(
    host, pico, dtr
):
    host.configure(Output(2, 3))
    pico.usb.set_line(115200, dtr=dtr)
    pico.usb.set_reading(False)
    host.send(*(Message(codec.HELLO, sequence) for sequence in range(200)))
    host.send(
        Message(codec.PIXELS, 200, codec.run(0, b"abc")),
        Message(codec.SHOW, 201, codec.frame_check(b"abc")),
    )
    assert host.bursts(2, 1, 0.1)[0].decode() == b"abc"
    pico.usb.set_reading(True)
    pico.advance(0.005)
    replies, rest = codec.split(pico.read())
    assert 0 < len(replies) < 200
    assert rest == b""
    # It is patient again, now that the host reads.
    assert read_late(host, pico) == list(range(200))


def test_a_long_wait_for_the_strip_is_not_a_stalled_message(host, pico):
    host.configure(Output(2, 2700, timing=codec.Timing(period=5000)))
    host.show(bytes(2700))
    # The first packet ends inside the Status, and the Show before it waits for 108 ms.
    host.send(
        host.message(codec.SHOW | codec.QUIET, codec.frame_check(bytes(2700))),
        (status := bytes(request := host.message(codec.STATUS)))[:9],
    )
    host.bursts(2, 1)
    pico.advance(0.002)
    host.send(status[9:])
    assert codec.Status.parse(host.reply_to(request)).damaged == 0


def test_a_bus_reset_leaves_the_strip_lit(host, pico):
    host.configure(Output(2, 300))
    host.paint(b"abc" * 100)
    pico.usb.enumerate()
    pico.usb.set_reading(True)
    assert host.status().state == State.SHOWING
    assert host.changes(2, b"abc" * 100) == [b"abc" * 100]


def test_the_bus_carries_what_people_measure(host, pico):
    started = pico.now()
    host.send(*[host.message(codec.STATUS | codec.QUIET, bytes(4096))] * 3)
    host.status()
    assert 0.55e6 < 3 * 4108 / (pico.now() - started) < 0.62e6


def test_an_early_chip_enumerates_on_a_busy_hub():
    assert Host(Pico(busy_hub=True)).status().errors == 0


def test_the_cure_for_a_busy_hub_garbles_no_strip_on_the_pin_that_it_borrows():
    host = Host(pico := Pico(busy_hub=True))
    frame = bytes(range(250)) * 6
    host.configure(strip("ws2811", 15, 500))
    host.paint(frame)
    # The frame outlasts the reset, and the millisecond after it in which the pin is borrowed.
    pico.usb.enumerate()
    pico.usb.set_reading(True)
    host.show(frame)
    host.wait_for(lambda: pico.bursts(15)[1:], 1.1)
    cut, whole = pico.bursts(15)
    assert received("ws2811", whole) == frame
    assert cut.highs[:-1] == whole.highs[: len(cut.highs) - 1]
    assert cut.highs[-1] <= max(whole.highs)


def test_update_finishes_the_frame_first(host, pico):
    # Longer than the time that it leaves the host for the reply.
    host.configure(Output(2, 1500, timing=codec.Timing(period=5000)))
    host.show(bytes(1500))
    host.ask(codec.UPDATE, b"BOOT")
    host.bursts(2, 1)
    pico.advance(0.02)
    assert not pico.watchdog_fired
    host.wait_for(pico.awaits_update)
    assert pico.bursts(2)[0].decode() == bytes(1500)
