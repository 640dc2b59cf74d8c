"""The shipped file replaces itself, on the real interpreter."""

from tests.firmware.conformance import codec
from tests.firmware.conformance.codec import Code
from tests.firmware.releases import TODAY, esp32_file


def test_main_py_changes_only_when_the_new_file_is_whole(connect):
    host = connect()
    flash, new = host.target.board.flash, esp32_file((1, 2, 0))
    old = (flash / "main.py").read_bytes()
    assert host.refusal(codec.INSTALL, host.load(new[:-1])) == (Code.BAD_IMAGE, 0)
    assert [path.name for path in flash.iterdir()] == ["main.py"]
    host.load(new)
    host.target.reboot()
    host.greet()
    assert (host.hello.firmware, (flash / "main.py").read_bytes()) == (TODAY, old)
    host.install(new)
    assert host.hello.firmware == (1, 2, 0)
    assert {path.name: path.read_bytes() for path in flash.iterdir()} == {"main.py": new}


def test_a_file_that_cannot_be_written_is_reported(connect):
    host = connect()
    (host.target.board.flash / "main.py.new").mkdir()
    assert host.refusal(codec.LOAD, codec.piece(0, b"x")) == (Code.CANNOT_STORE, 0)
    assert host.status().errors == 1
