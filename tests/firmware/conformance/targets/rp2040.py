"""The Pico firmware: the shipped image in the emulator, and its portable part on this computer."""

from tests.firmware.rp2040.emulator import Pico
from tests.firmware.rp2040.sanitized import Sanitized

TARGETS = [Pico, Sanitized]
