"""Ship the built firmware: write the UF2 images, and the stamp that ties them to their sources.

Usage: pico_images.py BUILD_FOLDER
"""

import hashlib
from pathlib import Path
import struct
import sys

ROOT = Path(__file__).resolve().parents[2]
SHIPPED = Path("custom_components/ws28xx/firmware")
STAMP = SHIPPED / "ws28xx-pico.sha256"

FAMILIES = {"rp2040": 0xE48BFF56, "rp2350": 0xE48BFF59}
FLASH_START = 0x10000000
PAGE = 256
HAS_FAMILY = 0x2000
# As in firmware/rp2040/loader/slots.h.
FIRST_SLOT = 0x2000


def sealed(program: bytes) -> bytes:
    """Put the header of firmware/rp2040/protocol/image.h before a program for the RP2040."""
    program += bytes(-len(program) % 4)
    total = words = len(program) // 4
    for (word,) in struct.iter_unpack("<I", program):
        total = (total ^ word) * 0x9E3779B1 % 2**32
        total ^= total >> 15
    return struct.pack("<4sII", b"ws40", words, total) + program


def uf2(binary: bytes, family: int) -> bytes:
    """Wrap a flash image in the blocks that the bootloader's drive takes."""
    starts = range(0, len(binary), PAGE)
    return b"".join(
        struct.pack(
            "<8s6I476s4s",
            b"UF2\nWQ]\x9e",
            *(HAS_FAMILY, FLASH_START + start, PAGE, number, len(starts), family),
            binary[start : start + PAGE],
            b"0o\xb1\n",
        )
        for number, start in enumerate(starts)
    )


def stamp(root: Path) -> str:
    """Return the hashes of the images and all that goes into them, as sha256sum writes them."""
    files = [
        *(root / SHIPPED / f"ws28xx-{chip}.uf2" for chip in FAMILIES),
        *sorted((root / "firmware/rp2040").rglob("*.[ch]")),
        root / "firmware/rp2040/loader/loader.ld",
        root / "firmware/rp2040/CMakeLists.txt",
        root / "scripts/build-firmware",
        root / "scripts/lib/pico_images.py",
    ]
    return "".join(
        f"{hashlib.sha256(file.read_bytes()).hexdigest()}  {file.relative_to(root).as_posix()}\n"
        for file in files
    )


def main(built: Path) -> None:
    """Write both images and the stamp."""
    for chip, family in FAMILIES.items():
        binary = (built / chip / "bridge.bin").read_bytes()
        if chip == "rp2040":
            # The padding also resets the choice, so that a copy by hand is what starts.
            loader = (built / chip / "loader.bin").read_bytes()
            binary = loader.ljust(FIRST_SLOT, b"\xff") + sealed(binary)
        (ROOT / SHIPPED / f"ws28xx-{chip}.uf2").write_bytes(uf2(binary, family))
    (ROOT / STAMP).write_text(stamp(ROOT), encoding="ascii")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
