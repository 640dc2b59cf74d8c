"""Runs the benchmarks that are named, or all of them, and prints Markdown tables."""

import argparse
import asyncio
from collections.abc import Callable
import platform
import sys

import numpy as np

from . import (
    beside_release,
    dim_color,
    home_assistant,
    large_call,
    link,
    pictures,
    rendering,
    streams,
)

BENCHMARKS: dict[str, Callable[[], None]] = {
    "rainbow": rendering.rainbow_against_the_peer,
    "effects": rendering.every_effect,
    "matrix": rendering.every_effect_on_a_matrix,
    "formulas": rendering.formulas,
    "pictures": pictures.pictures,
    "scaling": rendering.scaling,
    "dim": dim_color.measure,
    "call": lambda: asyncio.run(large_call.measure()),
    "link": lambda: asyncio.run(link.measure()),
    "home": lambda: asyncio.run(home_assistant.measure()),
    "release": lambda: asyncio.run(beside_release.measure()),
    "streams": lambda: asyncio.run(streams.measure()),
}

parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
parser.add_argument("names", nargs="*", choices=list(BENCHMARKS))
names = parser.parse_args().names or BENCHMARKS
print(f"{platform.platform()}, Python {platform.python_version()}, numpy {np.__version__}")
for name in names:
    BENCHMARKS[name]()
    sys.stdout.flush()
