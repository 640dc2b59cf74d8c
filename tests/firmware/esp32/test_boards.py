"""What the bridge offers on each chip."""

import pytest

from tests.firmware.conformance import codec
from tests.firmware.conformance.codec import Output

# From Espressif's pin tables: each GPIO that exists, then those for flash and PSRAM, the console,
# USB, input only, and the boot button and flash voltage straps.
ESP32 = {*range(20), 21, 22, 23, 25, 26, 27, *range(32, 40)}
ESP32 -= {*range(6, 12), 1, 3, *range(34, 40), 0, 12}
S2 = {*range(22), *range(26, 47)} - {*range(26, 33), 43, 44, 19, 20, 46, 0, 45}
S3 = {*range(22), *range(26, 49)} - {*range(26, 38), 43, 44, 19, 20, 0, 45, 46}
C3 = {*range(22)} - {*range(11, 18), 20, 21, 18, 19, 9}
C6 = {*range(31)} - {*range(24, 31), 16, 17, 12, 13, 9}

BOARDS = [
    ("Generic ESP32 module with ESP32", {}, "ESP32", ESP32),
    ("Generic ESP32 module with ESP32", {"package": 0}, "ESP32", ESP32),
    (
        "Generic ESP32 module with SPIRAM with ESP32",
        {"missing_pins": (16, 17)},
        "ESP32",
        ESP32 - {16, 17},
    ),
    ("Generic ESP32 module with ESP32-D2WD", {"package": 2}, "ESP32", ESP32 - {16, 17}),
    ("Generic ESP32 module with ESP32-UNICORE", {"package": 4}, "ESP32", ESP32 - {16, 17}),
    ("Generic ESP32 module with ESP32", {"package": 5}, "ESP32", ESP32 - {16, 17, 18, 23}),
    ("ManT1S with ESP32-PICO-V3-02", {"package": 6}, "ESP32", ESP32 - {16, 17, 18, 23}),
    ("LOLIN_S2_MINI with ESP32-S2FN4R2", {}, "ESP32-S2", S2),
    ("Generic ESP32S3 module with ESP32S3", {}, "ESP32-S3", S3),
    ("OMGS3 with ESP32-S3-PICO-1-N8R2", {}, "ESP32-S3", S3),
    ("LOLIN_C3_MINI with ESP32-C3FH4", {}, "ESP32-C3", C3),
    ("ESP32C6 module with ESP32C6", {}, "ESP32-C6", C6),
]


def text_until_prompt(target):
    heard = bytearray()
    target.board.wait_for(lambda: heard.extend(target.read()) or heard.endswith(b">>> "))
    return bytes(heard)


@pytest.mark.parametrize(("description", "build", "name", "pins"), BOARDS)
def test_a_board_offers_exactly_its_safe_pins(connect, description, build, name, pins):
    host = connect(description=description, **build)
    assert (host.hello.name, set(host.pins)) == (name, pins)
    assert not host.target.board.of_kind("pin")


def test_hello_has_the_chips_id_and_a_window_that_fits_the_ring(connect):
    hello = connect().hello
    assert hello.unique_id.hex() == "240ac4010203"
    assert (hello.window, hello.max_payload, hello.flags) == (256, 244, 0b10010)
    assert (hello.outputs, hello.memory, hello.max_baud) == (8, 16384, 2_000_000)


@pytest.mark.parametrize("chip", ["ESP32-C2", "ESP32C5", "ESP32-C61", "ESP32-H2", "RP2040"])
def test_another_chip_gets_an_explanation_and_no_pin_is_touched(power_on, chip):
    target = power_on(description=f"A board with {chip}")
    assert f"not on: A board with {chip}".encode() in text_until_prompt(target)
    assert not target.board.of_kind("pin")


@pytest.mark.parametrize("free_kib", [60, 72])
def test_a_board_short_of_memory_offers_less_and_can_use_all_of_that(connect, free_kib):
    host = connect(free_kib=free_kib)
    size = host.hello.memory
    assert 2048 <= size < 16384
    pins = host.pins[:8]
    host.configure(*(Output(pin, size // 8) for pin in pins))
    for value in range(3):
        frame = bytes((value + n) % 251 for n in range(size))
        host.paint(frame)
    host.status()
    assert b"".join(host.target.board.sent(pin)[-1]["data"] for pin in pins) == frame
    too_long = codec.configuration([Output(pins[0], size + 1)])
    assert host.refusal(codec.CONFIGURE, too_long) == (codec.Code.TOO_LARGE, 0)


def test_a_board_with_no_memory_to_spare_says_so_at_its_prompt(power_on):
    assert b"MemoryError" in text_until_prompt(power_on(free_kib=12))
