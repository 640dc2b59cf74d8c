"""The coding of smooth pictures, read back by the codec that was written from the protocol page."""

import random

import pytest

from custom_components.ws28xx.driver.chips import CHIPS
from custom_components.ws28xx.driver.layout import Layout, Output
from custom_components.ws28xx.driver.link import deltas
from custom_components.ws28xx.driver.link.exchange import encode_batch
from custom_components.ws28xx.driver.link.native import frame_requests, usb_room
from tests.cable import NativeReceiver
from tests.firmware.conformance import codec
from tests.firmware.conformance.host import Host
from tests.firmware.hosts import link_to
from tests.firmware.rp2040.sanitized import Sanitized
from tests.harness import until


def layout_of(*strips):
    timing = CHIPS["ws2811"].timing
    return Layout(tuple(Output(pin, timing, *strip, 0) for pin, strip in enumerate(strips)))


def picture(rng, length, pixel_size, before=None):
    """Return bytes that are close to their neighbours, to `before`, to both or to neither."""
    steps = rng.choice(((0,), (0, 0, 1, -1), range(-9, 9), (0, 0, 0, 0, 128), range(256)))
    values = rng.choices(steps, k=length)
    if rng.random() < 0.6:
        for at in range(pixel_size, length):
            values[at] += values[at - pixel_size]
    base = before if before and rng.random() < 0.6 else bytes(length)
    return bytes((value + under) % 256 for value, under in zip(values, base, strict=True))


@pytest.mark.parametrize("seed", range(3))
def test_any_bytes_come_back(seed):
    rng = random.Random(seed)
    for _ in range(200):
        length, pixel_size = rng.choice((1, 2, 7, 8, 9, rng.randint(1, 300))), rng.randint(1, 12)
        olds, is_known = [rng.randbytes(length) for _ in range(rng.randint(1, 4))], rng.randrange(2)
        pieces = [(1, picture(rng, length, pixel_size, old), old * is_known) for old in olds]
        payloads = deltas.encode(pieces, pixel_size)
        for old, (_, data, _), payload in zip(olds, pieces, payloads, strict=True):
            draft = bytearray(b"<" + old + b">")
            assert codec.apply_deltas(draft, payload) is None
            assert draft == b"<" + data + b">"


def test_the_firmware_shows_every_frame_and_none_grows():
    rng, host = random.Random(0), Host(Sanitized())
    layout = layout_of((1, 3), (3000, 4), (700, 6), (1362, 3))
    host.configure(*(codec.Output(out.pin, out.length) for out in layout.outputs))
    draft, kinds = None, set()
    for _ in range(25):
        frame = tuple(
            picture(rng, out.length, out.pixel_size, draft and draft[out.pin])
            for out in layout.outputs
        )
        requests = frame_requests(layout, frame, draft, 4096, 0)
        plain = encode_batch(frame_requests(layout, frame, draft, 4096), 1)
        batch = encode_batch(requests, 1)
        assert len(batch) <= len(plain) + codec.FRAMING
        # The bridge agrees to Show only if its draft has the frame's CRC.
        host.send(batch)
        host.reply_to(codec.Message(codec.SHOW, 1))
        kinds |= {kind for kind, _ in requests}
        draft = rng.choice((frame, frame, None))
    assert kinds == {codec.PIXELS, codec.DELTAS, codec.SHOW}
    host.target.close()


@pytest.mark.parametrize(("strips", "is_coded"), [(1, False), (4, False), (5, True), (8, True)])
def test_only_a_frame_that_usb_would_hold_up_is_coded(monkeypatch, strips, is_coded):
    layout = layout_of(*[(1024, 3)] * strips)
    frame = (bytes(at // 5 % 256 for at in range(3072)),) * strips
    if not is_coded:
        monkeypatch.setattr(deltas, "encode", lambda *_: pytest.fail("time was spent on coding"))
    requests = frame_requests(layout, frame, None, 4096, usb_room(1 / 32))
    assert (codec.DELTAS in dict(requests)) == is_coded


@pytest.mark.parametrize(("flags", "emulated_fps"), [(0b0001, 21.2), (0b1001, 31.8)])
async def test_the_predicted_rate_is_near_the_one_on_the_rp2040_page(plug_in, flags, emulated_fps):
    link, _ = link_to(plug_in(NativeReceiver(flags=flags, max_payload=4096)).path)
    async with link.running():
        await until(lambda: link.connected)
    seconds = link.session.frame_time(layout_of(*[(1024, 3)] * 8))
    assert 1 / seconds == pytest.approx(emulated_fps, rel=0.05)
