"""What rp2040py's flash chip lacks, from the datasheets of the W25Q16JV and the IS25LP016D."""

from typing import NamedTuple

FLASH_ID = bytes.fromhex("e6614c311b4a8f2d")
PAGE_PROGRAM, SECTOR_ERASE, READ_UNIQUE_ID, BLOCK_ERASE = 0x02, 0x20, 0x4B, 0xD8
# For the plain read command, 03h.
FASTEST_READ_MHZ = 50
SECTOR = 4096
TYPICAL_ERASE_SECONDS, LONGEST_ERASE_SECONDS = 0.045, 0.4
# The smallest chip that boards have, and all of ours that the tests keep over a power cut.
SIZE = 512 * 1024


class Write(NamedTuple):
    """An erase or a programming, as the bytes that it leaves."""

    is_erase: bool
    address: int
    result: bytes

    def finished(self, contents):
        return self._with(contents, self.result)

    def cut_short(self, contents, rng):
        """Return the contents with only some of the bits changed."""
        before, after = int.from_bytes(self._range(contents)), int.from_bytes(self.result)
        mixed = before ^ (before ^ after) & rng.getrandbits(8 * len(self.result))
        return self._with(contents, mixed.to_bytes(len(self.result)))

    def _range(self, contents):
        return contents[self.address : self.address + len(self.result)]

    def _with(self, contents, data):
        return contents[: self.address] + data + contents[self.address + len(data) :]


def copied_by_hand(uf2, contents=b"\xff" * SIZE):
    """Write a UF2 as virtual_disk.c in the boot ROM does, which erases by block number."""
    contents = bytearray(contents)
    for number, start in enumerate(range(0, len(uf2), 512)):
        address = int.from_bytes(uf2[start + 12 : start + 16], "little") - 0x10000000
        if number % 16 == 0:
            sector = address - address % SECTOR
            contents[sector : sector + SECTOR] = b"\xff" * SECTOR
        for at, byte in enumerate(uf2[start + 32 : start + 288], address):
            contents[at] &= byte
    return bytes(contents)


class Flash:
    def __init__(self, mcu, unique_id):
        self.writes = []
        self.erase_seconds = TYPICAL_ERASE_SECONDS
        # For how long the processor still has to wait for an erase.
        self.busy_seconds = 0
        self.is_protected = False
        self._memory = mcu.flash
        self._ssi = ssi = mcu.ssi
        self._unique_id = unique_id
        self._shift, ssi._shift_byte = ssi._shift_byte, self._on_byte
        self._apply, ssi._apply_command = ssi._apply_command, self._on_command

    @property
    def contents(self):
        return bytes(self._memory[:SIZE])

    @property
    def read_mhz(self):
        return 125 / self._ssi._baudr

    def _on_byte(self, sent):
        received, command = self._shift(sent), self._ssi._tx_buffer
        # Four dummy bytes follow the command.
        if command[0] == READ_UNIQUE_ID and 0 <= (index := len(command) - 6) < len(self._unique_id):
            return self._unique_id[index]
        return received

    def _on_command(self):
        command = bytes(self._ssi._tx_buffer)
        size = {SECTOR_ERASE: SECTOR, BLOCK_ERASE: 16 * SECTOR, PAGE_PROGRAM: 256}.get(
            command and command[0]
        )
        self._ssi._write_enabled &= not self.is_protected
        self._apply()
        if size:
            address = int.from_bytes(command[1:4])
            assert address % size == 0
            assert address + size <= SIZE
            self.writes.append(Write(size > 256, address, self.contents[address:][:size]))
            self.busy_seconds = self.erase_seconds * (size > 256)
