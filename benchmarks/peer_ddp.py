"""Sends one frame with LedFx's own DDP code, in its environment: the port, and RGB on stdin."""

import socket
import sys

from ledfx.devices.ddp import DDPDevice
import numpy as np

pixels = np.frombuffer(sys.stdin.buffer.read(), np.uint8).reshape(-1, 3).astype(float)
with socket.socket(type=socket.SOCK_DGRAM) as udp:
    DDPDevice.send_out(udp, "127.0.0.1", int(sys.argv[1]), pixels, 1, 1)
