"""What a UART makes of bytes that were sent at another rate."""

import fcntl
import struct
import sys
import termios

TCGETS2 = 0x802C542A


def port_rate(descriptor):
    """Return the baud rate that a host has set on a pseudo-terminal."""
    if sys.platform != "linux":
        return termios.tcgetattr(descriptor)[5]
    return struct.unpack("40xI", fcntl.ioctl(descriptor, TCGETS2, bytes(44)))[0]


def set_port_rate(descriptor, rate):
    attributes = termios.tcgetattr(descriptor)
    attributes[4] = attributes[5] = getattr(termios, f"B{rate}", rate)
    termios.tcsetattr(descriptor, termios.TCSANOW, attributes)


def receive(data, sent_rate, rate):
    """Sample 8N1 in the middle of each bit, starting at each falling edge."""
    if sent_rate == rate:
        return data
    levels = [level for byte in data for level in (0, *(byte >> n & 1 for n in range(8)), 1)]
    step = sent_rate / rate

    def level_at(position):
        return levels[int(position)] if position < len(levels) else 1

    received = bytearray()
    ready = 0
    for edge, level in enumerate(levels):
        falling = not level and (edge == 0 or levels[edge - 1])
        if falling and edge >= ready and not level_at(edge + step / 2):
            received.append(sum(level_at(edge + (n + 1.5) * step) << n for n in range(8)))
            ready = edge + 9.5 * step
    return bytes(received)
