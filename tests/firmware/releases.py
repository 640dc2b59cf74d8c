"""The shipped firmware under another version number, to update from or to."""

import struct
from zlib import crc32

from scripts.lib.pico_images import sealed

from .esp32.tools import SHIPPED
from .rp2040.emulator import FIRST_SLOT, IMAGE, contents_with, image_of

TODAY = (1, 1, 0)


def _replaced(data, old, new):
    assert data.count(old) == 1
    return data.replace(old, new)


def rp2040_image(version):
    image = image_of(IMAGE)
    program = image[12 : 12 + 4 * struct.unpack_from("<I", image, 4)[0]]
    # The start of the reply to hello.
    return sealed(_replaced(program, bytes((1, 1, *TODAY, 8)), bytes((1, 1, *version, 8))))


def rp2040_contents(version):
    """Return the flash of a board to which that release was copied by hand."""
    contents, image = contents_with(IMAGE), rp2040_image(version)
    return contents[:FIRST_SLOT] + image + contents[FIRST_SLOT + len(image) :]


def esp32_file(version):
    text = SHIPPED.read_bytes().rpartition(b"# CRC-32")[0]
    text = _replaced(text, b"VERSION = %a" % (TODAY,), b"VERSION = %a" % (version,))
    return text + b"# CRC-32 %08x\n" % crc32(text)
