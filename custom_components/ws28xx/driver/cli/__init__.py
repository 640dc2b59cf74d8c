"""The ws28xx command. It needs no Home Assistant."""

import argparse
import asyncio
from collections.abc import Sequence
import sys

from .. import VERSION
from ..chips import CHIPS, CUSTOM
from ..errors import DriverError
from ..link.protocols import NATIVE, PROTOCOLS
from . import bootloader, check


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="ws28xx", description="Tools for WS28xx LED bridges.")
    parser.add_argument("--version", action="version", version=VERSION)
    commands = parser.add_subparsers(dest="command", required=True)

    simulate = commands.add_parser("simulate", help="run a virtual bridge, drawn in the terminal")
    simulate.add_argument("--link", metavar="PATH", help="also name the port with this symlink")
    simulate.add_argument("--id", default="virtual", help="any text; gives the bridge its id")

    port = argparse.ArgumentParser(add_help=False)
    port.add_argument("port", help="a serial device, or socket://HOST:PORT")
    port.add_argument("--release-lines", action="store_true", help="keep DTR and RTS low")

    test = commands.add_parser("check", parents=[port], help="test a bridge and print a report")
    chips = ", ".join(key for key in CHIPS if key != CUSTOM)
    test.add_argument("--chip", required=True, help=f"one of {chips}")
    test.add_argument("--leds", required=True, help="the number of LEDs")
    test.add_argument("--pin", help="the GPIO (default: 2, or else the first that is offered)")
    test.add_argument("--leds-per-pixel", help="LEDs that share one chip (default: 1)")
    test.add_argument("--color-order", help="such as GRB (default: the chip's)")
    test.add_argument("--protocol", choices=list(PROTOCOLS), default=NATIVE)
    test.add_argument("--baudrate", help="the rate, or the highest to try")
    test.add_argument("--seconds", default="5", help="how long to measure (default: 5)")
    test.add_argument("--report", action="store_true", help="also write the report to a file")

    commands.add_parser("bootloader", parents=[port], help="get a bridge ready for new firmware")
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command, and return the exit status."""
    arguments = _parser().parse_args(argv)
    try:
        if arguments.command == "simulate":
            # Pseudo-terminals do not exist on Windows, where the other commands work.
            from . import simulate

            return simulate.run(arguments)
        command = {"check": check, "bootloader": bootloader}[arguments.command]
        return int(asyncio.run(command.run(arguments)))
    except DriverError as error:
        print(f"ws28xx: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
