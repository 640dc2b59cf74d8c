"""Names the cause when a port cannot be opened."""

import errno
import re
import socket
from typing import Final
from urllib.parse import unquote, unquote_plus

from ..errors import LinkError

_DEVICE_ERRORS: Final = (
    ((errno.ENOENT, errno.ENODEV, errno.ENXIO), "port_missing", "{device} does not exist"),
    ((errno.EACCES, errno.EPERM), "no_permission", "No permission to open {device}"),
    ((errno.EBUSY, errno.EAGAIN), "port_busy", "Another program is using {device}"),
    ((errno.ENOTTY, errno.EISDIR), "not_a_port", "{device} is not a serial port"),
)
# What asyncio, serialx and pyserial say where they have no error number or type for it.
_NO_ADDRESS_ANSWERED: Final = "Multiple exceptions"
_UNKNOWN_SCHEME: Final = re.compile("No handler registered|protocol .* not known")


def bad_baudrate(rate: int) -> LinkError:
    """Return the error for a rate that was refused."""
    return LinkError("bad_baudrate", "The serial adapter cannot do {rate} baud", rate=rate)


def _network_error(error: BaseException, device: str) -> LinkError | None:
    if isinstance(error, socket.gaierror):
        return LinkError("unknown_host", "The host of {device} is not known", device=device)
    if isinstance(error, TimeoutError) and device.startswith("rfc2217://"):
        return LinkError(
            "no_rfc2217", "{device} did not finish the handshake; try socket://", device=device
        )
    if (
        isinstance(error, TimeoutError | ConnectionError)
        or getattr(error, "errno", None) in (errno.EHOSTUNREACH, errno.ENETUNREACH)
        or _NO_ADDRESS_ANSWERED in str(error)
    ):
        return LinkError("no_server", "No server answers at {device}", device=device)
    if _UNKNOWN_SCHEME.search(str(error)):
        return LinkError(
            "unknown_scheme", "{device} is no known kind of address; try socket://", device=device
        )
    return None


def _reason(error: BaseException, address: str, device: str) -> str:
    """Return a library's own words, which may quote the address or its secrets."""
    reason = getattr(error, "strerror", None) or str(error) or "it does not respond"
    reason = re.sub(r"\w+://\S+", lambda _: device, reason.replace(address, device))
    for secret in re.findall(r"(?:key|psk|password)=([^&#]+)", address):
        for spelling in (secret, unquote(secret), unquote_plus(secret)):
            reason = reason.replace(spelling, "…")
    return reason.rstrip(".")


def explain(error: BaseException, address: str, device: str, rate: int) -> LinkError:
    """Return the error to show. `device` is the address without its secrets."""
    if isinstance(error, LinkError):
        return error
    if "://" in address:
        if known := _network_error(error, device):
            return known
    else:
        # The libraries wrap the system's error in several ways, and termios has a type of its own.
        numbers = [cause.args[0] for cause in (error, error.__context__) if cause and cause.args]
        for codes, key, template in _DEVICE_ERRORS:
            if any(number in codes for number in numbers):
                return LinkError(key, template, device=device)
        if errno.EINVAL in numbers or "baud" in str(error).lower():
            return bad_baudrate(rate)
    reason = _reason(error, address, device)
    return LinkError("cannot_open", "Cannot open {device}: {reason}", device=device, reason=reason)
