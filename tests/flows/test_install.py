"""Installing the ESP32 bridge from the dialog, on the real MicroPython interpreter."""

import asyncio
import contextlib
import os

from homeassistant.data_entry_flow import FlowResultType
import pytest

from custom_components.ws28xx.driver.link import native, repl
from custom_components.ws28xx.driver.link.port import Port
from scripts.lib.real_home_assistant import STRINGS
from tests.firmware.esp32.simulator import Build, Esp32
from tests.firmware.esp32.tools import SHIPPED
from tests.harness import add_bridge, add_strip, call, submit_bridge, until
from tests.test_config_flow import reconfigure
from tests.test_project import placeholders

# The Unix interpreter has no Ctrl-C on a pipe, so this program looks for it itself.
THEIRS = b"import sys\nwhile sys.stdin.buffer.read(1) != b'\\3':\n    pass\n"


@pytest.fixture
def flash():
    """Returns a function that powers a board on with only the given files."""
    with contextlib.ExitStack() as stack:

        def power_on(files, **build):
            board = stack.enter_context(Esp32(Build(**build)))
            (board.flash / "main.py").unlink()
            for name, content in files.items():
                (board.flash / name).write_bytes(content)
            board.power_cycle()
            return board

        yield power_on


@pytest.fixture
def in_vain(monkeypatch):
    """Shortens the wait for a bridge that is not there."""

    async def wait_for(step):
        with monkeypatch.context() as patch:
            patch.setattr(native, "HANDSHAKE_SECONDS", 0.1)
            return await step

    return wait_for


def files_on(board):
    return {path.name: path.read_bytes() for path in board.flash.iterdir()}


async def agree(hass, offer):
    text = STRINGS["config"]["step"][offer["step_id"]]["description"]
    assert placeholders(text) <= set(offer["description_placeholders"])
    progress = await hass.config_entries.flow.async_configure(offer["flow_id"], {})
    assert progress["progress_action"] in STRINGS["config"]["progress"]
    await hass.async_block_till_done()
    return await hass.config_entries.flow.async_configure(offer["flow_id"])


async def lights_up(hass, board):
    await call(hass, "light.turn_on", rgb_color=[255, 0, 0])
    await until(lambda: [one for one in board.sent(4) if one["data"] == b"\xff\0\0"], 60)


async def test_from_bare_micropython_to_light(flash, in_vain, hass):
    board = flash({"boot.py": b"# theirs"})
    offer = await in_vain(submit_bridge(hass, board.path))
    assert (offer["step_id"], files_on(board)) == ("install", {"boot.py": b"# theirs"})
    result = await agree(hass, offer)
    assert result["type"] is FlowResultType.CREATE_ENTRY
    assert files_on(board) == {"boot.py": b"# theirs", "main.py": SHIPPED.read_bytes()}
    assert board.dropped == 0
    await add_strip(hass, result["result"], pin=4, leds=1)
    await lights_up(hass, board)


async def test_another_program_is_replaced_only_when_asked_and_is_kept(flash, in_vain, hass):
    board = flash(before := {"main.py": THEIRS, "main.py.old1": b"# older"})
    offer = await in_vain(submit_bridge(hass, board.path))
    assert (offer["step_id"], files_on(board)) == ("install_over", before)
    assert offer["description_placeholders"]["backup"] == "main.py.old2"
    # It runs again while the question is open.
    await until(lambda: board.events[-1]["kind"] == "boot")
    assert (await agree(hass, offer))["type"] is FlowResultType.CREATE_ENTRY
    assert files_on(board) == before | {"main.py": SHIPPED.read_bytes(), "main.py.old2": THEIRS}


async def test_a_broken_bridge_is_mended_from_reconfigure(flash, in_vain, hass):
    board = flash({"main.py": SHIPPED.read_bytes()})
    await add_strip(hass, entry := await add_bridge(hass, board.path), pin=4, leds=1)
    (board.flash / "main.py").write_bytes(SHIPPED.read_bytes()[:100])
    await asyncio.to_thread(board.power_cycle)
    offer = await in_vain(reconfigure(hass, entry, device=board.path))
    assert offer["step_id"] == "install"
    assert (await agree(hass, offer))["reason"] == "reconfigure_successful"
    assert files_on(board) == {"main.py": SHIPPED.read_bytes()}
    await until(lambda: hass.states.get("light.kitchen").state == "off")
    await lights_up(hass, board)


@pytest.mark.parametrize("fault", ["damaged", "full"])
async def test_a_failed_install_changes_nothing(flash, in_vain, hass, monkeypatch, fault):
    board = flash({"main.py": THEIRS})
    offer = await in_vain(submit_bridge(hass, board.path))
    if fault == "full":
        (board.flash / "ws28xx.new").symlink_to("/dev/full")
    else:
        write = Port.write
        monkeypatch.setattr(Port, "write", lambda self, d: write(self, d.replace(b"ICAg", b"ICAh")))
    result = await agree(hass, offer)
    assert (result["step_id"], result["errors"]) == ("user", {"base": "board_failed"})
    assert ("28" if fault == "full" else fault) in result["description_placeholders"]["reason"]
    assert files_on(board) == {"main.py": THEIRS}


async def test_a_power_cut_during_the_install_leaves_the_old_program(
    flash, in_vain, hass, monkeypatch
):
    board = flash({"main.py": THEIRS})
    offer = await in_vain(submit_bridge(hass, board.path))
    write = Port.write

    def cut_once(port, data):
        if b"f.write" in data:
            monkeypatch.setattr(Port, "write", write)
            monkeypatch.setattr(repl, "REPLY_SECONDS", 0.1)
            board.power_cycle()
        write(port, data)

    monkeypatch.setattr(Port, "write", cut_once)
    assert (await agree(hass, offer))["errors"] == {"base": "board_failed"}
    assert files_on(board)["main.py"] == THEIRS


async def test_a_program_that_came_after_the_question_is_not_replaced(flash, in_vain, hass):
    board = flash({})
    offer = await in_vain(submit_bridge(hass, board.path))
    (board.flash / "main.py").write_bytes(THEIRS)
    assert (await agree(hass, offer))["errors"] == {"base": "board_changed"}
    assert files_on(board) == {"main.py": THEIRS}


@pytest.mark.parametrize(
    ("description", "version", "error"),
    [
        ("Generic ESP32S3 module with Octal-SPIRAM with ESP32S3", "1.24.0", None),
        ("ESP32C6 module with ESP32-C6", "1.27.0-preview.1", None),
        ("ESP32C6 module with ESP32C6", "1.25.0", "old_micropython"),
        ("Generic ESP32 module with ESP32", "1.9.4", "old_micropython"),
        ("ESP32C61 module with ESP32C61", "1.27.0", "wrong_chip"),
        ("Raspberry Pi Pico with RP2040", "1.26.0", "wrong_chip"),
    ],
)
async def test_only_a_board_that_suits_is_offered(
    flash, in_vain, hass, description, version, error
):
    board = flash({}, description=description, micropython=version)
    result = await in_vain(submit_bridge(hass, board.path))
    assert result["errors"] == (error and {"base": error})
    assert result["step_id"] == ("user" if error else "install")


async def test_a_bridge_that_a_tool_left_in_the_raw_repl_needs_no_replug(flash, hass):
    board = flash({"main.py": SHIPPED.read_bytes()})
    os.write(board.port, b"\r\x03\r\x01")
    heard = bytearray()
    os.set_blocking(board.port, False)

    def is_in_raw_repl():
        with contextlib.suppress(BlockingIOError):
            heard.extend(os.read(board.port, 999))
        return heard.endswith(b"to exit\r\n>")

    await until(is_in_raw_repl)
    await add_strip(hass, await add_bridge(hass, board.path), pin=4, leds=1)
    await lights_up(hass, board)
