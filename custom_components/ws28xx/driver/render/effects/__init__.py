"""The effects. Importing a module lists the effects in it."""

from . import ambient, classics, figures, flames, particles, patterns, rounds, sky, sparkles, water
from .base import EFFECTS, Effect, Line

__all__ = [
    "EFFECTS",
    "Effect",
    "Line",
    "ambient",
    "classics",
    "figures",
    "flames",
    "particles",
    "patterns",
    "rounds",
    "sky",
    "sparkles",
    "water",
]
