"""What rp2040py's flash chip lacks, from the datasheets of the W25Q16JV and the IS25LP016D."""

FLASH_ID = bytes.fromhex("e6614c311b4a8f2d")
READ_UNIQUE_ID = 0x4B
# For the plain read command, 03h.
FASTEST_READ_MHZ = 50


class Flash:
    def __init__(self, mcu, unique_id):
        self._ssi = ssi = mcu.ssi
        self._unique_id = unique_id
        self._shift, ssi._shift_byte = ssi._shift_byte, self._on_byte

    @property
    def read_mhz(self):
        return 125 / self._ssi._baudr

    def _on_byte(self, sent):
        received = self._shift(sent)
        command, *rest = self._ssi._tx_buffer
        # Four dummy bytes come first.
        if command == READ_UNIQUE_ID and 0 <= (index := len(rest) - 5) < len(self._unique_id):
            return self._unique_id[index]
        return received
