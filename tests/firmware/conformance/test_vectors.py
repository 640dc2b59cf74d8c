"""The byte vectors, read from the protocol page itself."""

from pathlib import Path
import re
import struct

from . import codec
from .codec import Message, Output, Timing
from .host import Host
from .targets.virtual import Virtual

PAGE = (Path(__file__).parents[3] / "docs/protocol.md").read_text(encoding="utf-8")
VECTORS = {
    name: bytes.fromhex(text)
    for name, text in re.findall(r"^\| (.+?) \| `(d7 28 [0-9a-f ]+)` \|$", PAGE, re.MULTILINE)
}
ORANGE = b"\x44\xff\x00"


class Demo(Virtual):
    unique_id = bytes.fromhex("cafef00d")
    limits = (
        ("name", "Demo"),
        ("pins", (2, 3, 4)),
        ("flags", 0b11),
        ("memory", 65536),
        ("output_memory", 16384),
        ("window", 32768),
        ("max_payload", 4096),
    )


def exchange(host, *names):
    host.send(*(VECTORS[name] for name in names))
    return bytes(host.receive())


def test_the_codec_writes_every_request():
    output = Output(2, 900, timing=Timing(300, 625, 1250, 400))
    requests = {
        "Hello": Message(codec.HELLO, 0),
        "Configure": Message(codec.CONFIGURE, 1, codec.configuration([output])),
        "Pixels, quiet": Message(codec.PIXELS | codec.QUIET, 2, codec.run(0, ORANGE, 900)),
        "Show": Message(codec.SHOW, 3, codec.frame_check(ORANGE * 300)),
        "Status": Message(codec.STATUS, 4),
        "Unknown request": Message(0x3F, 5),
        "Baud 921600": Message(codec.BAUD, 6, struct.pack("<I", 921600)),
        "Update": Message(codec.UPDATE, 7, b"BOOT"),
        "Deltas: `44 ff 00 45 ff 00 46 ff 00` at 0": Message(
            codec.DELTAS, 8, codec.deltas(0, (0x44, -1, 0, 1, 0, 0, 1, 0, 0), 3)
        ),
        "Supply on, by pin 3 high": Message(codec.SUPPLY, 9, codec.supply(3, 1, on=True)),
    }
    assert {name: bytes(message) for name, message in requests.items()} == {
        name: vector for name, vector in VECTORS.items() if vector[2] < codec.REPLY
    }


def test_a_bridge_like_the_one_on_the_page_gives_every_reply_exactly():
    host = Host(Demo())
    host.target.advance(7)
    assert exchange(host, "Hello") == VECTORS["Hello reply"]
    assert exchange(host, "Configure") == VECTORS["Configure reply"]
    assert exchange(host, "Pixels, quiet", "Show") == VECTORS["Show reply"]
    host.target.advance(1)
    assert exchange(host, "Status") == VECTORS["Status reply"]
    assert exchange(host, "Unknown request") == VECTORS["Error"]
    assert exchange(host, "Supply on, by pin 3 high") == VECTORS["Supply reply"]


def test_the_session_on_the_page_turns_the_strip_orange(host):
    assert exchange(host, "Hello")[:4] == VECTORS["Hello reply"][:4]
    assert exchange(host, "Configure")[:8] == VECTORS["Configure reply"][:8]
    assert exchange(host, "Pixels, quiet", "Show") == VECTORS["Show reply"]
    # All but the seconds since start, and the CRC over them.
    assert exchange(host, "Status")[12:-4] == VECTORS["Status reply"][12:-4]
    assert exchange(host, "Unknown request") == VECTORS["Error"]
    assert host.bursts(2, 1)[0].decode(threshold=460) == ORANGE * 300
