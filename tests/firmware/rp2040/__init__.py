"""The Pico firmware: its portable part on this computer, and the shipped image in an emulator."""
