"""Receives the pixels that other programs send over the network."""
