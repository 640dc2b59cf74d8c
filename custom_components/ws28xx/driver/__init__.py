"""Rendering, encoding and the serial link. Imports nothing from Home Assistant."""

VERSION = "1.1.0"
