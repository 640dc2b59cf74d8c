"""The UDP ports, each open only while some light listens on it."""

import asyncio
import contextlib
import errno
import os
import socket
from typing import Final

from ..errors import DriverError
from .protocols import StreamProtocol
from .receiver import Receiver
from .router import Router

_LOOPBACK, _EVERYWHERE = "127.0.0.1", "0.0.0.0"
_LONGEST_DATAGRAM: Final = 65535
# Room for a few of the largest frames, which come in a burst. The system may grant less.
_BUFFER_BYTES: Final = 1 << 20
# A frame is read in one turn of the event loop, and a flood still leaves turns for other work.
_DATAGRAMS_PER_TURN: Final = 64
# Linux's limit. It passes a group that any socket has joined to the one that has the port.
_GROUPS_PER_SOCKET: Final = 20


def _new_socket() -> socket.socket:
    return socket.socket(socket.AF_INET, socket.SOCK_DGRAM)


class Listener:
    """One port, with one protocol and any number of lights."""

    def __init__(self, port: int, protocol: StreamProtocol) -> None:
        """Start closed."""
        self.port, self.protocol = port, protocol
        self.receivers: list[Receiver] = []
        # Why some multicast groups could not be joined.
        self.multicast_error: str | None = None
        self._address: str | None = None
        self._socket: socket.socket | None = None
        self._members: list[socket.socket] = []
        self._router = Router(protocol, [])

    @property
    def is_loopback_only(self) -> bool:
        """Return whether other computers cannot reach the port."""
        return self._address == _LOOPBACK

    def serve(self, receivers: list[Receiver]) -> None:
        """Open the port as far as these receivers need, and no further."""
        self.receivers, self._router = receivers, Router(self.protocol, receivers)
        remote = [receiver for receiver in receivers if not receiver.config.sender.is_loopback]
        self._bind(_EVERYWHERE if remote else _LOOPBACK if receivers else None)
        self._join(remote)

    def _bind(self, address: str | None) -> None:
        if address == self._address:
            return
        loop = asyncio.get_running_loop()
        if self._socket:
            loop.remove_reader(self._socket)
            self._socket.close()
        self._socket = self._address = None
        if address is None:
            return
        udp = _new_socket()
        try:
            udp.setblocking(False)
            udp.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, _BUFFER_BYTES)
            udp.bind((address, self.port))
        except OSError:
            udp.close()
            raise
        # A datagram transport would take a turn of the loop for each packet.
        loop.add_reader(udp, self._read, udp)
        self._socket, self._address = udp, address

    def _join(self, receivers: list[Receiver]) -> None:
        group_of = self.protocol.group_of
        if group_of is None:
            return
        universes = {universe for one in receivers for universe in one.config.universes(one.pixels)}
        before, self._members, self.multicast_error = self._members, [], None
        try:
            for index, universe in enumerate(sorted(universes)):
                if index % _GROUPS_PER_SOCKET == 0:
                    self._members.append(_new_socket())
                request = socket.inet_aton(group_of(universe)) + socket.inet_aton(_EVERYWHERE)
                self._members[-1].setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, request)
        except OSError as error:
            # Unicast works all the same.
            self.multicast_error = error.strerror
        # Last, so that a group which is still wanted is never left.
        for member in before:
            member.close()

    def _read(self, udp: socket.socket) -> None:
        for _ in range(_DATAGRAMS_PER_TURN):
            try:
                datagram, (host, _) = udp.recvfrom(_LONGEST_DATAGRAM)
            except OSError:
                return
            self._router.deliver(host, datagram)


class Listeners:
    """All the ports of one program."""

    def __init__(self) -> None:
        """Start with none."""
        self.ports: dict[int, Listener] = {}

    def add(self, receiver: Receiver) -> None:
        """Pass packets to a receiver. If that fails, the others carry on."""
        port, protocol = receiver.config.port, receiver.config.protocol
        listener = self.ports.get(port) or Listener(port, protocol)
        if listener.protocol is not protocol:
            raise DriverError(
                "port_has_other_stream",
                "Another light receives {name} on UDP port {port}",
                name=listener.protocol.name,
                port=port,
            )
        others = listener.receivers
        try:
            listener.serve([*others, receiver])
        except OSError as error:
            with contextlib.suppress(OSError):
                listener.serve(others)
            reason = os.strerror(error.errno or 0)
            raise DriverError(
                "port_not_opened",
                "UDP port {port} cannot be opened: {reason}",
                port=port,
                reason="another program uses it" if error.errno == errno.EADDRINUSE else reason,
            ) from error
        self.ports[port] = listener

    def remove(self, receiver: Receiver) -> None:
        """End a receiver's stream, and close its port if no other needs it."""
        listener = self.ports[receiver.config.port]
        listener.serve([other for other in listener.receivers if other is not receiver])
        if not listener.receivers:
            del self.ports[listener.port]
        receiver.close()
