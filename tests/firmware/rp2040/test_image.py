"""The files that ship."""

from pathlib import Path
import shutil
import struct
from zlib import crc32

import pytest

from scripts.lib.pico_images import ROOT, SHIPPED, STAMP, stamp

# From the UF2 specification, and the two chips' datasheets.
FAMILIES = {"rp2040": 0xE48BFF56, "rp2350": 0xE48BFF59}
IMAGE_DEFINITION = struct.pack("<II", 0xFFFFDED3, 0x10210142)


def flash(chip):
    """Check every block as the bootloader does, and return what it would write."""
    blocks = list(
        struct.iter_unpack("<8I476sI", (ROOT / SHIPPED / f"ws28xx-{chip}.uf2").read_bytes())
    )
    for number, (*header, _, end) in enumerate(blocks):
        assert (*header[:3], end) == (0x0A324655, 0x9E5D5157, 0x2000, 0x0AB16F30)
        assert header[3:] == [0x10000000 + 256 * number, 256, number, len(blocks), FAMILIES[chip]]
    return b"".join(block[8][:256] for block in blocks)


def reflect(value, bits):
    return int(f"{value:0{bits}b}"[::-1], 2)


def test_the_images_were_built_from_these_sources():
    assert (ROOT / STAMP).read_text() == stamp(ROOT), "run scripts/build-firmware"


@pytest.mark.parametrize("file", ["protocol/runs.c", "hardware/new.h", "CMakeLists.txt"])
def test_an_edit_makes_the_stamp_stale(tmp_path, file):
    for folder in (SHIPPED, "firmware/rp2040", "scripts"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    assert stamp(tmp_path) == stamp(ROOT)
    with Path(tmp_path, "firmware/rp2040", file).open("a") as source:
        source.write("\n")
    assert stamp(tmp_path) != stamp(ROOT)


def test_one_image_is_for_the_rp2040():
    images = (ROOT / "custom_components/ws28xx").rglob("*rp2040*.uf2")
    assert [image.name for image in images] == ["ws28xx-rp2040.uf2"]


def test_the_rp2040_boot_rom_would_accept_its_image():
    # The emulator starts past this check. It is the CRC-32 of zlib, mirrored and not inverted.
    stage, check = struct.unpack_from("<252sI", flash("rp2040"))
    assert reflect(crc32(bytes(reflect(byte, 8) for byte in stage)) ^ 0xFFFFFFFF, 32) == check


@pytest.mark.parametrize(("chip", "product"), [("rp2040", 0x000A), ("rp2350", 0x0009)])
def test_each_chip_has_the_product_id_of_its_sdk_serial_port(chip, product):
    # The end of the device descriptor's class, then the packet size and the ids.
    assert struct.pack("<4B2H", 0xEF, 2, 1, 64, 0x2E8A, product) in flash(chip)


def test_the_rp2350_image_declares_itself_as_secure_arm_code():
    assert IMAGE_DEFINITION in flash("rp2350")[:4096]
