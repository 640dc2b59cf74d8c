"""The link on its own, with both serial libraries, over a real pseudo-terminal."""

import asyncio
import contextlib
import errno
import fcntl
import os
import random
import struct
import termios
import time

import pytest

from custom_components.ws28xx.driver.config import Setup, read_strip
from custom_components.ws28xx.driver.engine import Engine
from custom_components.ws28xx.driver.errors import LinkError
from custom_components.ws28xx.driver.link import hyperserial, native, wled
from custom_components.ws28xx.driver.link.link import Link
from custom_components.ws28xx.driver.link.open_pyserial import open_pyserial
from custom_components.ws28xx.driver.link.open_serialx import open_serialx
from custom_components.ws28xx.driver.link.port import PortSettings
from custom_components.ws28xx.driver.link.protocols import PROTOCOLS, probe
from custom_components.ws28xx.driver.render import commands
from custom_components.ws28xx.driver.render.color import Color
from tests.cable import NativeReceiver, uart_receiver
from tests.harness import until
from tests.stock_receivers import STOCK_RECEIVERS, AdalightReceiver, WledReceiver

RECEIVERS = {"native": NativeReceiver, **STOCK_RECEIVERS}
every_protocol = pytest.mark.parametrize("protocol", RECEIVERS)
answering_protocols = pytest.mark.parametrize("protocol", ["native", "wled", "hyperserial"])


@pytest.fixture(params=[open_serialx, open_pyserial], ids=["serialx", "pyserial"])
def opener(request, caplog):
    yield request.param
    assert [record.message for record in caplog.get_records("call") if record.exc_info] == []


@pytest.fixture
def impatient(monkeypatch):
    for module in (native, wled, hyperserial):
        monkeypatch.setattr(module, "HANDSHAKE_SECONDS", 0.6)


class Host:
    """A link to one strip on pin 0."""

    def __init__(self, opener, cable, protocol, leds, **settings):
        self.cable, self.leds, self.opens = cable, leds, 0
        self.engine = Engine(time.monotonic)
        strip = {"chip": "ws2811", "leds": leds, "pin": 0, "gamma": 1}
        self.engine.configure(Setup(strips={"a": read_strip(strip, native=protocol == "native")}))
        self.light = self.engine.lights["a"]

        def counting_opener(*arguments):
            self.opens += 1
            return opener(*arguments)

        session = PROTOCOLS[protocol](PortSettings(cable.path, **settings))
        self.link = Link(counting_opener, session, self.engine)
        self.counters = session.counters
        self.engine.on_change = self.link.wake
        self.task = asyncio.create_task(self.link.run())

    async def shows(self, *color):
        await until(lambda: self.cable.receiver.pins.get(0) == bytes(color) * self.leds)

    async def paint(self, *color):
        commands.turn_on(self.light, color=Color(color))
        await self.shows(*color)
        await until(lambda: self.link.connected)

    async def stop(self):
        self.task.cancel()
        await asyncio.wait([self.task])


@pytest.fixture
async def connect(opener, plug_in):
    hosts = []

    def start(cable, protocol="native", leds=10, **settings):
        hosts.append(Host(opener, cable, protocol, leds, **settings))
        return hosts[-1]

    yield start
    for host in hosts:
        await host.stop()


@every_protocol
async def test_l1_a_board_that_boots_noisily_connects_on_one_open(plug_in, connect, protocol):
    cable = plug_in(RECEIVERS[protocol]())
    cable.to_receiver = lambda _data: b""
    cable.is_mute = True
    host = connect(cable, protocol)
    await asyncio.sleep(1)
    cable.is_mute = False
    cable.say(random.Random(1).randbytes(2048))
    cable.is_mute = True
    await asyncio.sleep(1)
    cable.is_mute, cable.to_receiver = False, lambda data: data
    cable.reboot()
    await host.paint(1, 2, 3)
    assert host.opens == 1


@answering_protocols
@pytest.mark.usefixtures("impatient")
async def test_l1_endless_noise_gives_an_error(plug_in, opener, protocol):
    cable, rng = plug_in(), random.Random(2)
    cable.to_receiver = lambda _data: b""
    cable.receiver.tick = lambda *_: cable.say(rng.randbytes(4000))
    with pytest.raises(LinkError, match=r"No .* bridge answered"):
        await probe(opener, protocol, PortSettings(cable.path))
    assert cable.open_count == 0


@pytest.mark.parametrize("release", [False, True])
async def test_l2_modem_lines_suit_a_pico_and_never_reset_an_esp(
    plug_in, connect, monkeypatch, release
):
    both = termios.TIOCM_DTR | termios.TIOCM_RTS
    # The kernel raises both on open. A pseudo-terminal has none, so they are faked.
    history = [both]
    real_ioctl = fcntl.ioctl

    def ioctl(descriptor, request, argument=0, *rest):
        if request == termios.TIOCMGET:
            state = struct.pack("I", history[-1])
            if isinstance(argument, bytes):
                return state
            memoryview(argument).cast("B")[:] = state
            return 0
        if request not in (termios.TIOCMBIS, termios.TIOCMBIC, termios.TIOCMSET):
            return real_ioctl(descriptor, request, argument, *rest)
        bits = struct.unpack("I", bytes(argument))[0] & both
        changed = {termios.TIOCMBIS: history[-1] | bits, termios.TIOCMBIC: history[-1] & ~bits}
        history.append(changed.get(request, bits))
        return 0

    monkeypatch.setattr(fcntl, "ioctl", ioctl)
    host = connect(plug_in(), release_lines=release)
    await host.paint(1, 2, 3)
    assert len(history) > 1
    assert history[-1] == (0 if release else both)
    await host.stop()
    assert termios.TIOCM_RTS not in history


@pytest.mark.parametrize(
    ("max_baud", "ceiling", "expected"),
    [(2_000_000, None, 2_000_000), (921_600, None, 921_600), (2_000_000, 500_000, 460_800)],
)
async def test_the_rate_is_negotiated_up(plug_in, connect, max_baud, ceiling, expected):
    cable = plug_in(uart_receiver(max_baud))
    host = connect(cable, leds=300, baudrate=ceiling)
    await host.paint(1, 2, 3)
    assert cable.receiver.baud == expected
    await host.stop()
    await until(lambda: cable.receiver.baud == 115200)


async def test_l3_a_rate_that_the_adapter_garbles_falls_back(plug_in, connect):
    cable = plug_in(uart_receiver(2_000_000))
    cable.fastest_clean_rate = 921_600
    await connect(cable).paint(1, 2, 3)
    assert cable.receiver.baud == 921_600


async def test_l3_a_rate_that_turns_unreliable_is_given_up(plug_in, connect):
    cable, rng = plug_in(uart_receiver(921_600)), random.Random(3)
    host = connect(cable, leds=100)
    await host.paint(1, 2, 3)
    commands.turn_on(host.light, effect="rainbow")
    cable.to_receiver = lambda data: (
        data[:-1] + b"?" if cable.receiver.baud > 460_800 and rng.random() < 0.3 else data
    )
    await until(lambda: cable.receiver.baud == 460_800, 60)
    await host.paint(4, 5, 6)


@pytest.fixture
def slow_adapter(monkeypatch):
    """Like a driver that cannot pass 460800 baud, and reports the rate that it chose instead."""
    real = termios.tcgetattr

    def tcgetattr(descriptor):
        attributes = real(descriptor)
        attributes[5] = min(attributes[5], termios.B460800)
        return attributes

    monkeypatch.setattr(termios, "tcgetattr", tcgetattr)


@pytest.mark.usefixtures("slow_adapter")
@pytest.mark.parametrize(
    ("protocol", "receiver"), [("native", lambda: uart_receiver(2_000_000)), ("wled", WledReceiver)]
)
async def test_l3_a_rate_that_the_adapter_refuses_falls_back(plug_in, connect, protocol, receiver):
    cable = plug_in(receiver())
    await connect(cable, protocol).paint(1, 2, 3)
    assert cable.receiver.baud == 460_800


@pytest.mark.usefixtures("slow_adapter")
@pytest.mark.parametrize("protocol", ["adalight", "hyperserial"])
async def test_l3_a_fixed_rate_that_the_adapter_refuses_is_named(plug_in, opener, protocol):
    with pytest.raises(LinkError, match="cannot do 2000000 baud"):
        await probe(opener, protocol, PortSettings(plug_in().path, 2_000_000))


@pytest.mark.parametrize(
    ("protocol", "receiver"),
    [("native", uart_receiver), ("adalight", AdalightReceiver), ("wled", WledReceiver)],
)
async def test_l4_f8_on_a_saturated_link_off_follows_the_frame_under_way(
    plug_in, connect, protocol, receiver
):
    cable = plug_in(receiver())
    host = connect(cable, protocol, 400, baudrate=115200)
    commands.turn_on(host.light, effect="rainbow")
    await until(lambda: len(cable.receiver.frames) > 12)
    carried = cable.bytes_carried
    commands.turn_off(host.light)
    await host.shows(0, 0, 0)
    # What 115200 baud carries in 300 ms.
    assert cable.bytes_carried - carried <= 3456


DAMAGE = {
    "lost": lambda data, at: data[:at] + data[at + 1 :],
    "added": lambda data, at: data[:at] + b"\xd7" + data[at:],
    "flipped": lambda data, at: data[:at] + bytes([data[at] ^ 0x10]) + data[at + 1 :],
}


@pytest.mark.parametrize("direction", ["to_receiver", "to_host"])
@pytest.mark.parametrize("damage", DAMAGE)
async def test_l5_a_damaged_frame_is_never_shown_and_is_sent_again(
    plug_in, connect, direction, damage
):
    cable, rng = plug_in(), random.Random(5)
    host = connect(cable)
    colors = [(number, 2, 3) for number in range(1, 6)]
    await host.paint(*colors[0])

    def once(data):
        setattr(cable, direction, lambda data: data)
        return DAMAGE[damage](data, rng.randrange(1, len(data) - 1))

    for color in colors[1:]:
        frames = host.counters.frames
        setattr(cable, direction, once)
        await host.paint(*color)
        await until(lambda: host.counters.frames > frames)  # noqa: B023
    assert {frame[0] for frame in cable.receiver.frames} <= {bytes(c) * 10 for c in colors}
    assert host.counters.errors >= 4
    assert host.counters.connections == 1


@every_protocol
async def test_l6_unplugged_and_back(plug_in, connect, protocol):
    cable = plug_in(RECEIVERS[protocol]())
    host = connect(cable, protocol)
    await host.paint(1, 2, 3)
    cable.unplug()
    await until(lambda: host.link.error and host.link.error.key == "port_missing")
    cable.receiver.pins = {}
    cable.plug()
    await host.shows(1, 2, 3)
    await until(lambda: host.link.connected)


@answering_protocols
async def test_l6_mute_and_back(plug_in, connect, protocol):
    cable = plug_in(RECEIVERS[protocol]())
    host = connect(cable, protocol)
    await host.paint(1, 2, 3)
    cable.is_mute = True
    await until(lambda: not host.link.connected)
    commands.turn_on(host.light, color=Color((4, 5, 6)))
    cable.is_mute = False
    await host.shows(4, 5, 6)
    await until(lambda: host.link.connected)


@pytest.mark.parametrize(
    ("protocol", "receiver"), [*RECEIVERS.items(), ("native", lambda: uart_receiver(921_600))]
)
async def test_l7_a_reboot_behind_an_open_port(plug_in, connect, protocol, receiver):
    cable = plug_in(receiver())
    host = connect(cable, protocol)
    await host.paint(255, 2, 3)
    rate = cable.receiver.baud
    cable.reboot()
    cable.receiver.pins = {}
    await host.shows(255, 2, 3)
    assert (host.opens, cable.receiver.baud) == (1, rate)


@every_protocol
async def test_l8_a_port_that_takes_no_data_is_still_released(plug_in, connect, protocol):
    cable = plug_in(
        AdalightReceiver(2_000_000) if protocol == "adalight" else RECEIVERS[protocol]()
    )
    host = connect(cable, protocol, 400 if protocol == "wled" else 4000, baudrate=2_000_000)
    await host.paint(1, 2, 3)
    cable.is_stalled = True
    commands.turn_on(host.light, effect="rainbow")
    await until(lambda: not host.link.connected)
    await host.stop()
    await until(lambda: cable.open_count == 0)


@every_protocol
async def test_l9_a_strip_that_is_off_is_repainted(plug_in, connect, protocol):
    cable = plug_in(RECEIVERS[protocol]())
    host = connect(cable, protocol)
    await host.shows(0, 0, 0)
    cable.receiver.pins = {0: b"\xff" * 30}
    await host.shows(0, 0, 0)


async def test_lights_at_rest_are_not_rendered(plug_in, connect, monkeypatch):
    cable = plug_in()
    host = connect(cable)
    await host.paint(1, 2, 3)
    frames, carried = host.counters.frames, cable.bytes_carried
    monkeypatch.setattr(host.engine, "render", lambda: pytest.fail("rendered"))
    await until(lambda: cable.bytes_carried >= carried + 24)
    assert (host.counters.frames, host.link.connected) == (frames, True)


async def test_a_solid_colour_costs_tens_of_bytes(plug_in, connect):
    cable = plug_in()
    host = connect(cable, leds=8000)
    await host.paint(1, 2, 3)
    carried = cable.bytes_carried
    await host.paint(4, 5, 6)
    assert cable.bytes_carried - carried < 60


async def test_a_slow_fade_sends_a_frame_only_when_a_byte_changes(plug_in, connect):
    cable = plug_in()
    host = connect(cable, leds=1)
    await host.paint(1, 0, 0)
    frames = host.counters.frames
    commands.turn_on(host.light, color=Color((4, 0, 0)), transition=0.5)
    await host.shows(4, 0, 0)
    assert host.counters.frames - frames <= 3


async def test_each_failure_to_open_names_its_cause(plug_in, opener, tmp_path, monkeypatch):
    async def cause(device):
        with pytest.raises(LinkError) as caught:
            await probe(opener, "native", PortSettings(str(device)))
        return caught.value.key

    (tmp_path / "file").touch()
    assert await cause(tmp_path / "missing") == "port_missing"
    assert await cause(tmp_path / "file") == "not_a_port"
    assert await cause(tmp_path) == "not_a_port"
    cable = plug_in()
    descriptor = os.open(cable.path, os.O_RDWR | os.O_NOCTTY)
    with contextlib.ExitStack() as stack:
        stack.callback(os.close, descriptor)
        fcntl.flock(descriptor, fcntl.LOCK_EX)
        assert await cause(cable.path) == "port_busy"

    # File modes do not stop root, which CI may run as.
    def refuse(*_):
        raise PermissionError(errno.EACCES, "Permission denied")

    with monkeypatch.context() as patch:
        patch.setattr(os, "open", refuse)
        assert await cause(cable.path) == "no_permission"


async def test_a_frame_rate_below_the_resend_rate_does_not_spin(plug_in, connect, monkeypatch):
    cable, checks = plug_in(AdalightReceiver()), []
    host = connect(cable, "adalight")
    host.engine.max_fps = 1
    keep_alive = host.link.session.keep_alive
    monkeypatch.setattr(host.link.session, "keep_alive", lambda: checks.append(1) or keep_alive())
    await until(lambda: len(cable.receiver.frames) >= 3)
    assert len(checks) <= len(cable.receiver.frames)
