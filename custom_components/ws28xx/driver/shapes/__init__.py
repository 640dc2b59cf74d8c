"""The ways to say where LEDs are: matrices, rings and pasted maps."""
