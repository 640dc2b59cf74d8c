"""Real sockets on loopback. A wider bind and multicast are only asked for, and never done."""

import errno
import os
import random
import socket

from ledfx_senders import DDPSender, UDPRealtimeSender
import numpy as np
import pytest

from custom_components.ws28xx.driver.errors import DriverError
from custom_components.ws28xx.driver.streams import sockets
from tests.harness import until
from tests.senders import HOME, artnet_sender, ddp, e131, free_udp_port, is_free, send, udp_socket

ELSEWHERE = "192.0.2.0/24"


@pytest.fixture
def port(socket_enabled):
    return free_udp_port()


@pytest.fixture
def asked(socket_enabled, monkeypatch):
    """The open sockets, which note what they are asked and stay on loopback."""

    class Confined(socket.socket):
        opened = []  # noqa: RUF012
        refused = None

        def __init__(self):
            super().__init__(socket.AF_INET, socket.SOCK_DGRAM)
            self.host, self.groups = None, []
            self.opened.append(self)

        def bind(self, address):
            if address[0] == self.refused:
                raise OSError(errno.EADDRINUSE, "")
            self.host = address[0]
            super().bind((HOME, address[1]))

        def setsockopt(self, level, option, value):
            if level == socket.SOL_SOCKET:
                return super().setsockopt(level, option, value)
            assert (level, option) == (socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP)
            # Linux's default for igmp_max_memberships is 20.
            if self.refused == "groups" or len(self.groups) == 20:
                raise OSError(errno.ENOBUFS, os.strerror(errno.ENOBUFS))
            return self.groups.append(socket.inet_ntoa(value[:4]))

        def close(self):
            self.opened.remove(self)
            super().close()

    monkeypatch.setattr(sockets, "_new_socket", Confined)
    return Confined


@pytest.fixture
async def listeners(asked):
    yield (listeners := sockets.Listeners())
    for listener in list(listeners.ports.values()):
        for one in listener.receivers:
            listeners.remove(one)
    assert asked.opened == []


@pytest.fixture
def listen(listeners, receiver, port):
    def listen(protocol, pixels, **settings):
        listeners.add(light := receiver(protocol, pixels, stream_port=port, **settings))
        return light

    return listen


def realtime(mode):
    return lambda port, pixels: UDPRealtimeSender(
        destination=HOME,
        port=port,
        pixel_count=pixels,
        packet_type=mode,
        timeout=1,
        minimise_traffic=False,
    )


@pytest.mark.parametrize(
    ("protocol", "pixels", "make_sender"),
    [
        ("ddp", 2000, lambda port, pixels: DDPSender(3 * pixels, destination=HOME, port=port)),
        ("artnet", 1000, artnet_sender),
        ("wled", 255, realtime("WARLS")),
        ("wled", 490, realtime("DRGB")),
        ("wled", 1500, realtime("DNRGB")),
    ],
)
async def test_frames_of_ledfx_senders_arrive_whole(listen, port, protocol, pixels, make_sender):
    light, sender = listen(protocol, pixels), make_sender(port, pixels)
    frames = [random.Random(seed).randbytes(3 * pixels) for seed in range(3)]
    options = {"now": 0.0} if protocol == "wled" else {}
    for frame in frames:
        sender.send(np.frombuffer(frame, np.uint8).reshape(-1, 3), **options)
    await until(lambda: len(light.shown) >= 3)
    assert light.shown == frames
    sender.close()


async def test_lights_share_a_port_and_each_hears_only_its_sender(listen, listeners, port):
    first, second = listen("ddp", 1), listen("ddp", 1, stream_start=1, stream_sender="127.0.0.0/30")
    send(port, ddp(b"nobody"), host="127.0.0.9")
    send(port, ddp(b"abcdef"), host="127.0.0.2")
    send(port, b"rubbish", ddp(b"ghijkl"))
    await until(lambda: first.shown)
    assert (first.shown, second.shown) == ([b"ghi"], [b"def"])
    assert first.dropped == {"other_sender": 2, "rubbish": 1}
    assert second.dropped == {"other_sender": 1, "rubbish": 1, "second_sender": 1}
    listeners.remove(second)
    send(port, ddp(b"mnopqr"))
    await until(lambda: first.shown[-1] == b"mno")
    listeners.remove(first)
    assert is_free(port)


async def test_each_packet_of_a_frame_finds_its_lights(listen, port):
    lights = [listen("ddp", 2, stream_start=start) for start in (0, 1, 2, 9)]
    for text in (b"aaabbbcccddd", b"eeefffggghhh"):
        send(port, ddp(text[:3], push=False), ddp(text[3:9], 3, push=False), ddp(text[9:], 9))
    # The same offset with another length, and then with another type.
    send(port, ddp(b"iiijjj", push=False), ddp(), ddp(b"kkkkll", 3, push=False, kind=0x1B), ddp())
    await until(lambda: len(lights[1].shown) == 4)
    assert lights[1].shown == [b"bbbccc", b"fffggg", b"jjjggg", b"kkkll\0\0\0"]
    assert lights[2].shown == [b"cccddd", b"ggghhh", b"l" + bytes(7)]
    assert (lights[2].dropped, lights[3].dropped) == ({"other_pixels": 1}, {"other_pixels": 8})


async def test_the_log_names_a_few_strangers_once_each(listen, port, caplog):
    light = listen("ddp", 1)
    for number in range(2, 12):
        send(port, *[ddp(b"abc")] * 3, host=f"127.0.0.{number}")
    send(port, *[b"rubbish"] * 20)
    await until(lambda: light.dropped.total() == 50)
    lines = [record.getMessage() for record in caplog.records if "ws28xx" in record.name]
    assert len(lines) == 4
    assert f"127.0.0.2 on port {port}" in lines[0]


async def test_the_port_is_open_to_the_network_only_while_a_sender_is_there(
    listen, listeners, asked
):
    listen("ddp", 1)
    assert [udp.host for udp in asked.opened] == [HOME]
    remote = listen("ddp", 1, stream_sender=ELSEWHERE)
    assert [udp.host for udp in asked.opened] == ["0.0.0.0"]
    listeners.remove(remote)
    assert [udp.host for udp in asked.opened] == [HOME]


async def test_a_port_that_another_program_has_is_refused(listen, listeners, port):
    with udp_socket(port=port), pytest.raises(DriverError, match=f"{port}.*another program"):
        listen("ddp", 1)
    assert listeners.ports == {}


async def test_a_light_that_cannot_have_the_port_harms_no_other(listen, asked, port):
    light, asked.refused = listen("ddp", 1), "0.0.0.0"
    with pytest.raises(DriverError, match="Another light receives DDP"):
        listen("artnet", 1)
    with pytest.raises(DriverError, match="another program"):
        listen("ddp", 1, stream_sender=ELSEWHERE)
    send(port, ddp(b"abc"))
    assert await until(lambda: light.shown) == [b"abc"]


async def test_e131_asks_for_the_groups_of_its_universes(listen, listeners, asked):
    def groups():
        return [group for udp in asked.opened for group in udp.groups]

    listen("e131", 1)
    assert groups() == []
    listen("e131", 171, stream_start=255, stream_sender=ELSEWHERE)
    assert groups() == ["239.255.0.255", "239.255.1.0"]
    large = listen("e131", 8192, stream_start=256, stream_sender=ELSEWHERE)
    assert groups() == ["239.255.0.255", *(f"239.255.1.{low}" for low in range(49))]
    listeners.remove(large)
    assert groups() == ["239.255.0.255", "239.255.1.0"]


async def test_unicast_works_where_multicast_does_not(listen, listeners, asked, port):
    asked.refused = "groups"
    light = listen("e131", 1, stream_sender="0.0.0.0/0")
    send(port, e131(1, b"abc"))
    assert await until(lambda: light.shown) == [b"abc"]
    assert listeners.ports[port].multicast_error == os.strerror(errno.ENOBUFS)
