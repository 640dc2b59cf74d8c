"""What `ws28xx check` found, in words that can be published: no name, address, path or id."""

from itertools import chain, count
import os
from pathlib import Path
import platform

from serial.tools import list_ports  # type: ignore[import-untyped]

from .. import VERSION
from ..errors import InputError


def describe_port(device: str) -> str:
    """Return the kind of port. Its name may hold a host, a user or a serial number."""
    if "://" in device:
        return "Network"
    for port in list_ports.comports():
        if port.vid is not None and os.path.realpath(port.device) == os.path.realpath(device):
            return f"USB {port.vid:04X}:{port.pid:04X}"
    return "Serial"


class Report:
    """Grows line by line, so that a run that fails has one too."""

    def __init__(self) -> None:
        """Start with the software."""
        system = f"{platform.system()} {platform.machine()}"
        self.lines = {"ws28xx": f"{VERSION}, Python {platform.python_version()}, {system}"}

    def __str__(self) -> str:
        """Return the lines as two columns."""
        return "\n".join(f"{name + ':':<19}{value}" for name, value in self.lines.items())

    def save(self) -> Path:
        """Write a new file in the current folder, and return its name."""
        names = chain(["ws28xx-report.txt"], (f"ws28xx-report-{n}.txt" for n in count(2)))
        path = next(Path(name) for name in names if not os.path.lexists(name))
        try:
            path.write_text(f"{self}\n", "utf-8")
        except OSError as error:
            raise InputError(
                "cannot_save", "Cannot write {name}: {reason}", name=path, reason=error.strerror
            ) from None
        return path
