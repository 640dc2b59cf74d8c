"""Getting back to the MicroPython prompt on purpose, and never by accident."""

import struct
import subprocess

from tests.firmware.conformance import codec
from tests.firmware.conformance.codec import Output

from .tools import SHIPPED, tool

KEYS = b"\r\x03\r\x01"


def install(target, tmp_path):
    """Run the manual's command, with a file that can be told from the one on the board."""
    newer = SHIPPED.read_text() + "# newer\n"
    (tmp_path / "ws28xx-esp32.py").write_text(newer)
    command = ["connect", target.board.path, "cp", "ws28xx-esp32.py", ":main.py", "+", "reset"]
    result = subprocess.run(
        [tool("mpremote"), *command], cwd=tmp_path, capture_output=True, text=True, check=False
    )
    assert result.returncode == 0, result.stdout + result.stderr
    assert (target.board.flash / "main.py").read_text() == newer


def test_mpremote_updates_a_bridge_that_its_host_has_left(connect, tmp_path):
    host = connect()
    board = host.target.board
    host.configure(Output(4, 3))
    host.paint(b"abc")
    # A host that crashed leaves the rate raised.
    host.ask(codec.STATUS)
    host.send(host.message(codec.BAUD | codec.QUIET, struct.pack("<I", 921600)))
    host.target.advance(2.1)
    assert [event["rate"] for event in board.of_kind("baud")] == [921600, 115200]
    install(host.target, tmp_path)
    board.wait_for(lambda: len(board.of_kind("boot")) == 2)
    heard = bytearray()
    host.wait_for(
        lambda: (
            host.send(host.message(codec.HELLO))
            or heard.extend(host.target.read())
            or host.hello.unique_id in heard
        )
    )
    assert not host.target.driven_pins()


def test_mpremote_gets_in_straight_after_power_on(connect):
    host = connect()
    # Opening a port can put a break on the line, which reads as a zero.
    host.send(b"\0", KEYS)
    heard = bytearray()
    host.wait_for(lambda: heard.extend(host.target.read()) or b"raw REPL" in heard)
    assert host.target.awaits_update()


def test_update_leaves_the_prompt_at_the_base_rate_with_the_pins_free(connect):
    host = connect(native_usb=True)
    host.configure(Output(4, 3))
    host.send(
        host.message(codec.BAUD | codec.QUIET, struct.pack("<I", 921600)),
        host.message(codec.UPDATE, b"BOOT"),
    )
    host.wait_for(host.target.awaits_update)
    assert [event["rate"] for event in host.target.board.of_kind("baud")] == [921600, 115200]
    assert not host.target.driven_pins()


def test_the_keys_do_nothing_in_a_hosts_traffic(connect):
    host = connect()
    host.status()
    host.send(KEYS)
    assert host.status().damaged == 1
    host.target.advance(2.1)
    # After a silence, but not as its first bytes: a message that has lost its start.
    host.send(bytes(host.message(codec.STATUS, KEYS * 3))[1:])
    assert host.status().damaged == 2
    assert not host.target.awaits_update()


def test_the_relay_is_let_go_at_the_prompt_where_nothing_could_blank(connect):
    host = connect()
    host.configure(Output(4, 3))
    host.supply(5, on=True)
    host.send(host.message(codec.UPDATE, b"BOOT"))
    host.wait_for(host.target.awaits_update)
    assert not host.target.driven_pins()
