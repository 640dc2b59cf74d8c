"""The ws28xx command."""

import asyncio
import re
import signal
from types import SimpleNamespace

import pytest
from serial.tools import list_ports
import yaml

from custom_components.ws28xx.driver import cli
from custom_components.ws28xx.driver.cli import check
from scripts.lib.real_home_assistant import ROOT
from tests.cable import NativeReceiver, uart_receiver
from tests.harness import add_bridge, add_strip, call, until
from tests.stock_receivers import AdalightReceiver, HyperSerialReceiver, WledReceiver


@pytest.fixture
def run(capsys, monkeypatch):
    monkeypatch.setattr(check, "COLOR_SECONDS", 0.05)

    async def run(*arguments):
        status = await asyncio.to_thread(cli.main, list(map(str, arguments)))
        return status, *capsys.readouterr()

    return run


async def test_check_shows_each_colour_measures_and_ends_dark(plug_in, run):
    cable = plug_in(uart_receiver(921600))
    status, report, said = await run(
        "check", cable.path, "--chip", "WS2814B", "--leds", 30, "--seconds", 0.2
    )
    frames = list(dict.fromkeys(frame[2] for frame in cable.receiver.frames))
    assert frames[:4] == [bytes(32 * (at == lit) for at in range(4)) * 30 for lit in range(4)]
    assert cable.receiver.pins[2] == bytes(120)
    assert re.findall(r"dim (\w+)", said) == ["red", "green", "blue", "white"]
    assert status == 0
    for line in (
        "at 921600 baud",
        "Virtual, firmware 1.1.0",
        "WS2814B, 30 pixels, RGBW, GPIO 2",
        "T0H 304 ns, T1H 624 ns, period 1256 ns",
        "the line allows 625.0",
        f" 0 in {len(frames) - 5} frames",
    ):
        assert line in report


async def test_check_keeps_a_long_strip_within_what_usb_can_spare(plug_in, run):
    cable = plug_in()
    await run("check", cable.path, "--chip", "ws2812b", "--leds", 1000, "--seconds", 0.2)
    assert 300 < max(sum(frame[2]) for frame in cable.receiver.frames) * 20 / 255 < 430


@pytest.mark.parametrize(
    ("protocol", "receiver"),
    [("wled", WledReceiver), ("adalight", AdalightReceiver), ("hyperserial", HyperSerialReceiver)],
)
async def test_check_on_stock_firmware(plug_in, run, protocol, receiver):
    cable = plug_in(receiver())
    arguments = ["--chip", "ws2812b", "--leds", 2, "--protocol", protocol, "--seconds", 0.1]
    status, report, _ = await run("check", cable.path, *arguments)
    assert (status, "confirms no frame" in report) == (0, True)
    assert {0: bytes([32, 0, 0]) * 2} in cable.receiver.frames


async def test_check_on_the_first_leds_of_a_longer_wled(plug_in, run):
    cable = plug_in(WledReceiver(1000))
    arguments = ["--chip", "ws2812b", "--leds", 30, "--protocol", "wled", "--seconds", 0.5]
    assert (await run("check", cable.path, *arguments))[0] == 0
    assert cable.receiver.bytes_dropped == 0


async def test_check_counts_errors_and_fails(plug_in, run):
    cable, shows = plug_in(), iter(range(10**6))
    cable.to_receiver = lambda data: (
        data[:-1] if data[-14:-13] == b"\x14" and next(shows) == 1 else data
    )
    status, report, _ = await run(
        "check", cable.path, "--chip", "ws2811", "--leds", 9, "--seconds", 0.2
    )
    assert status == 1
    assert re.search(r"Errors: +[1-9]", report)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--chip", "apa102", "--leds", 1], "There is no chip apa102"),
        (["--chip", "ws2811", "--leds", "many"], "leds must be a number"),
        (["--chip", "ws2811", "--leds", 1, "--pin", "GP25"], "does not offer GPIO 25"),
    ],
)
async def test_check_names_a_mistake(plug_in, run, arguments, message):
    status, report, said = await run("check", plug_in().path, *arguments)
    assert (status, report) == (1, "")
    assert message in said


async def test_the_report_has_the_figures_and_nothing_personal(plug_in, run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (port := tmp_path / "usb-alice-A1B2C3").symlink_to(plug_in().path)
    adapter = SimpleNamespace(device=str(port), vid=0x2E8A, pid=10, serial_number="A1B2C3")
    monkeypatch.setattr(list_ports, "comports", lambda: [adapter])
    # The command that the issue form asks for.
    form = yaml.safe_load((ROOT / ".github/ISSUE_TEMPLATE/hardware-report.yml").read_text())
    flags = re.search(r"ws28xx check \S+ (.*)", form["body"][0]["attributes"]["value"])[1].split()
    status, printed, said = await run("check", port, *flags, "--seconds", 0.1)
    report = (tmp_path / "ws28xx-report.txt").read_text()
    assert (status, report) == (0, printed)
    assert "ws28xx-report.txt" in said
    for line in ("USB 2E8A:000A", r"\d fps", r"at worst \d", r"\d kB/s", "Errors: +0 in"):
        assert re.search(line, report)
    for personal in ("alice", "A1B2C3", "c0ffee01", str(tmp_path)):
        assert personal not in report

    assert (await run("check", "/home/alice/missing", *flags))[0] == 1
    assert (tmp_path / "ws28xx-report.txt").read_text() == report
    failure = (tmp_path / "ws28xx-report-2.txt").read_text()
    assert re.search("Failed: +port missing", failure)
    assert "alice" not in failure


async def test_a_report_that_cannot_be_written_is_still_printed(
    plug_in, run, tmp_path, monkeypatch
):
    (gone := tmp_path / "gone").mkdir()
    monkeypatch.chdir(gone)
    gone.rmdir()
    arguments = ["--chip", "ws2811", "--leds", 1, "--seconds", 0.1, "--report"]
    status, printed, said = await run("check", plug_in().path, *arguments)
    assert (status, "Frame rate" in printed) == (1, True)
    assert "Cannot write ws28xx-report.txt: No such file" in said


async def test_bootloader(plug_in, run):
    entered = []
    cable = plug_in(NativeReceiver(flags=3, enter_update=lambda: entered.append(True)))
    assert (await run("bootloader", cable.path))[0] == 0
    await until(lambda: entered)
    assert await run("bootloader", plug_in().path) == (
        1,
        "",
        "ws28xx: The Virtual bridge did not agree\n",
    )


async def test_simulate_draws_each_chip_in_its_true_colour(hass, tmp_path):
    link = tmp_path / "bridge"
    process = await asyncio.create_subprocess_exec(
        ROOT / "scripts/ws28xx", "simulate", "--link", link, stdout=asyncio.subprocess.PIPE
    )
    try:
        assert await process.stdout.readline() == f"Virtual bridge on {link}\n".encode()
        entry = await add_bridge(hass, link)
        chips = ["ws2812b", "ws2818a", "ws2814", "ws2816"]
        for pin, chip in enumerate(chips):
            await add_strip(hass, entry, chip, chip, 12, pin=pin, invert=pin == 1)
        await call(
            hass, "light.turn_on", [f"light.{chip}" for chip in chips], rgb_color=[255, 140, 0]
        )
        orange = set()
        while len(orange) < len(chips):
            line = (await process.stdout.readline()).decode()
            if line.count("\x1b[38;2;255;140;0m█") == 12:
                orange.add(line[:7])
    finally:
        process.send_signal(signal.SIGINT)
        await process.communicate()
    assert (process.returncode, link.is_symlink()) == (0, False)
