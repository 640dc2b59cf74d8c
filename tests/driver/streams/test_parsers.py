"""Each protocol's packets, in the dialects of its senders, and what is not a packet."""

import random

import pytest
from sacn.messages.universe_discovery import UniverseDiscoveryPacket

from custom_components.ws28xx.driver.streams.packet import Packet
from custom_components.ws28xx.driver.streams.protocols import STREAM_PROTOCOLS
from tests.senders import ART_POLL, ART_SYNC, HOME, art_dmx, ddp, e131, e131_sync

SIX, EIGHT = bytes(range(1, 7)), bytes(range(1, 9))


@pytest.mark.parametrize(
    ("protocol", "datagram", "frame"),
    [
        ("ddp", bytes.fromhex("41020b01 00000000 0006 ff0000 0000ff"), b"\xff\0\0\0\0\xff"),
        # xLights and FPP, OpenRGB, and Hyperion.
        *(("ddp", ddp(SIX, kind=kind), SIX) for kind in (0x00, 0x01, 0x8B)),
        *(("ddp", ddp(EIGHT, kind=kind), EIGHT) for kind in (0x1B, 0x9B)),
        ("ddp", ddp(SIX, destination=255) + b"padding", SIX),
        ("ddp", bytes.fromhex("51000b01 00000000 0006 aabbccdd") + SIX, SIX),
        ("ddp", ddp(b"abc", 3), b"\0\0\0abc"),
        ("e131", e131(1, SIX), SIX),
        ("artnet", art_dmx(0, SIX), SIX),
        ("wled", b"\x01\x02\x01abc\x09xyz", b"\0\0\0abc"),
        ("wled", b"\x01\x02\x01def\x00abc", b"abcdef"),
        ("wled", b"\x02\x02abcd", b"abc\0\0\0"),
        ("wled", b"\x03\x02" + EIGHT, EIGHT),
        ("wled", b"\x04\x02\x00\x01abc", b"\0\0\0abc"),
        ("wled", b"\x05\x02\x00\x01abcd", b"\0\0\0\0abcd"),
    ],
)
async def test_a_packet_becomes_a_frame(receiver, protocol, datagram, frame):
    assert receiver(protocol, 2).feed(datagram) == [frame]


async def test_hyperion_may_claim_one_byte_more_than_it_sends(receiver):
    assert receiver("artnet", 1).feed(art_dmx(0, b"abc", length=4)) == [b"abc"]


async def test_a_type_in_the_packet_overrules_the_setting(receiver):
    light = receiver("ddp", 2, stream_rgbw=True)
    assert light.feed(ddp(EIGHT, kind=0), ddp(SIX, kind=0x0B)) == [EIGHT, SIX]


def changed(datagram, index, value):
    return datagram[:index] + bytes([value]) + datagram[index + 1 :]


@pytest.mark.parametrize(
    ("protocol", "datagram"),
    [
        *((protocol, b"") for protocol in STREAM_PROTOCOLS),
        *((protocol, b"\xff" * 700) for protocol in STREAM_PROTOCOLS),
        ("ddp", ddp(SIX)[:-1]),
        ("ddp", ddp(SIX, flags=0x80)),
        ("ddp", ddp(SIX, flags=0x50)),
        ("e131", e131(1)[:-1]),
        ("e131", e131(1)[:125]),
        # The name, the three vectors, the universe, and a count of 514.
        *(("e131", changed(e131(1), index, 0)) for index in (4, 21, 43, 117, 114)),
        ("e131", changed(e131(1), 124, 2) + b"x"),
        ("artnet", art_dmx(0, SIX)[:-2]),
        ("artnet", art_dmx(0, b"")),
        ("artnet", art_dmx(0, bytes(514))),
        ("artnet", art_dmx(0x8000, SIX)),
        ("wled", b'{"on":true}'),
    ],
    ids=lambda value: value if isinstance(value, str) else len(value),
)
def test_rubbish(protocol, datagram):
    assert STREAM_PROTOCOLS[protocol].parse(datagram) is None


@pytest.mark.parametrize(
    ("protocol", "datagram"),
    [
        *(("ddp", ddp(SIX, flags=0x40 | flag)) for flag in (2, 4, 8)),
        *(("ddp", ddp(b"{}", destination=json)) for json in (246, 250, 251)),
        ("e131", e131(1, SIX, previewData=True)),
        ("e131", e131(1, SIX, previewData=True, streamTerminated=True)),
        ("e131", e131(1, SIX, dmxStartCode=0xDD)),
        ("e131", bytes(UniverseDiscoveryPacket((1,) * 16, "Test", (1, 2)).getBytes())),
        ("artnet", ART_POLL),
        ("wled", b"\x00\x00" + bytes(39)),
    ],
    ids=lambda value: value if isinstance(value, str) else len(value),
)
def test_valid_packets_that_are_not_for_showing(protocol, datagram):
    assert STREAM_PROTOCOLS[protocol].parse(datagram) == Packet()


SEEDS = {
    "ddp": [ddp(bytes(90)), ddp(bytes(400), 600, push=False, kind=0x1B), ddp()],
    "e131": [e131(1), e131(2, sync_universe=9), e131_sync(9), e131(1, streamTerminated=True)],
    "artnet": [art_dmx(0, bytes(512)), art_dmx(1, bytes(100)), ART_SYNC, ART_POLL],
    "wled": [bytes([mode, 2, 0, 150, *range(120)]) for mode in range(6)],
}


@pytest.mark.parametrize("protocol", STREAM_PROTOCOLS)
async def test_fuzzed_packets_give_whole_frames_or_nothing(receiver, protocol):
    rng, light, rubbish = random.Random(protocol), receiver(protocol, 200), 0
    for _ in range(5000):
        datagram = bytearray(rng.choice(SEEDS[protocol]))
        for _ in range(rng.randrange(4)):
            datagram[rng.randrange(min(len(datagram), rng.choice([20, 130])))] = rng.randrange(256)
        if rng.random() < 0.3:
            datagram = datagram[: rng.randrange(len(datagram))] + rng.randbytes(
                rng.choice([0, 999])
            )
        packet = light.config.protocol.parse(bytes(datagram))
        if packet is None:
            rubbish += 1
        else:
            assert sum(len(data) for _, data in packet.runs) < len(datagram)
            light.receive(rng.choice([HOME, "127.0.0.2"]), packet)
        light.after(rng.choice([0, 0.01, 1]))
    assert rubbish > 50
    assert len(light.shown) > 200
    assert {len(frame) for frame in light.shown} <= {600, 800}
