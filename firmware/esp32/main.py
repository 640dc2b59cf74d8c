"""Starts the bridge, and starts it again after any fault."""

import gc
import sys

from bridge import wire
from bridge.core import Bridge
from esp32_board import Esp32Board
from families import find_family
from server import Server

# More would not be of use: at 10 µs a byte, this much already takes a sixth of a second to send.
LARGEST_FRAME = 16384
FRAME_STEP = 2048
WORKING_HEAP = 12288


def largest_bridge(board: Esp32Board) -> Bridge:
    """Return a bridge with the largest frames that leave it heap to work in."""
    # By trying: the heap grows on demand, so gc.mem_free() does not say what will fit.
    for size in range(LARGEST_FRAME, 0, -FRAME_STEP):
        board.memory = board.output_memory = size
        gc.collect()
        try:
            return (bytearray(WORKING_HEAP), Bridge(board))[1]
        except MemoryError:
            pass
    raise MemoryError


def serve(board: Esp32Board) -> bool:
    """Run one bridge, and return whether to run another."""
    server = Server(board, largest_bridge(board))
    try:
        server.run()
    except Exception as fault:
        # A fault that needs no input would come again and again, and lock the user out.
        if not server.has_read:
            raise
        sys.print_exception(fault)
        return True
    finally:
        board.use_outputs([])
        board.set_relay(None)
        board.set_baud(wire.BASE_BAUD)
    return False


def main(description: str) -> None:
    """Run on the board that MicroPython describes so, until the prompt is wanted."""
    family = find_family(description)
    if family is None:
        print("ws28xx runs on the ESP32, S2, S3, C3 and C6, not on:", description)
        return
    board = Esp32Board(family)
    while serve(board):
        pass


if __name__ == "__main__":
    main(sys.implementation._machine)
