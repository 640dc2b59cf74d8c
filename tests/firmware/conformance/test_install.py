"""New firmware over the link, on the bridges that offer it."""

import pytest

from . import codec
from .codec import Code, Output, State


@pytest.fixture
def host(installing_host):
    return installing_host


def test_an_image_is_installed_although_its_start_came_twice(host):
    image, pin = host.target.firmware(), host.pins[0]
    host.load(b"an attempt that was given up" * 20)
    for start, end in ((0, 100), (100, 200), (100, 200), (150, 300), (200, 250)):
        host.ask(codec.LOAD, codec.piece(start, image[start:end]))
    host.install(image, 300)
    assert host.announcement[:2] == (0x90, 0)
    assert host.status().state == State.UNCONFIGURED
    host.configure(Output(pin, 3))
    host.paint(b"abc")
    assert host.changes(pin, b"abc") == [b"abc"]


def flipped(image, at):
    return image[:at] + bytes((image[at] ^ 0x80,)) + image[at + 1 :]


@pytest.mark.parametrize(
    "spoil",
    [
        lambda image: flipped(image, 3),
        lambda image: flipped(image, 7),
        lambda image: flipped(image, len(image) - 300),
        lambda image: image[:-300],
        lambda image: image[:1],
    ],
    ids=["another chip", "header", "end", "cut short", "one byte"],
)
def test_a_bad_image_is_refused_and_the_strip_stays_lit(host, spoil):
    host.configure(Output(host.pins[0], 3))
    host.paint(b"abc")
    assert (
        host.refusal(codec.INSTALL, host.load(spoil(host.target.firmware())))[0] == Code.BAD_IMAGE
    )
    assert host.status().state == State.SHOWING
    assert host.changes(host.pins[0], b"abc") == [b"abc"]


def test_pieces_must_follow_each_other_and_add_up(host):
    assert host.refusal(codec.INSTALL, bytes(4)) == (Code.BAD_IMAGE, 0)
    for kind, payload in ((codec.LOAD, bytes(4)), (codec.INSTALL, bytes(5))):
        assert host.refusal(kind, payload) == (Code.MALFORMED, 0)
    image = host.target.firmware()
    host.load(image)
    for offset in (len(image) + 1, 2**32 - 1):
        assert host.refusal(codec.LOAD, codec.piece(offset, b"x")) == (Code.OUT_OF_RANGE, 0)
    assert host.refusal(codec.INSTALL, (len(image) + 1).to_bytes(4, "little"))[0] == Code.BAD_IMAGE


def test_an_image_has_at_most_98304_bytes(host):
    host.load(bytes(98304))
    assert host.refusal(codec.LOAD, codec.piece(98304, b"x")) == (Code.TOO_LARGE, 0)


def test_an_image_is_never_shown_as_a_frame(host):
    pin = host.pins[0]
    host.configure(Output(pin, 3))
    host.paint(b"abc")
    host.load(b"xyz")
    # It is refused, or the draft was not spoiled.
    host.send(host.message(codec.SHOW, codec.frame_check(b"abc")))
    host.receive()
    host.paint(b"def")
    assert host.changes(pin, b"def") == [b"abc", b"def"]
