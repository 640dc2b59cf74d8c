"""Passes one port's datagrams to the lights that they concern."""

from collections.abc import Callable
from ipaddress import IPv4Address
import logging
from typing import Final

from .protocols import StreamProtocol
from .receiver import Receiver

# Above the packets in the largest frame.
_MOST_REMEMBERED: Final = 2048
_STRANGERS_LOGGED: Final = 4
_LOGGER = logging.getLogger(__name__)

# The receivers that pass a test, and those that do not.
_Split = tuple[list[Receiver], list[Receiver]]


class Router:
    """Every frame is cut into packets in the same way, so each packet's way is found once."""

    def __init__(self, protocol: StreamProtocol, receivers: list[Receiver]) -> None:
        """Serve these receivers."""
        self._parse, self._receivers = protocol.parse, receivers
        self._splits: dict[object, _Split] = {}
        self._strangers: set[str] = set()

    def deliver(self, host: str, datagram: bytes) -> None:
        """Take a datagram. It is not even read unless some light names its sender."""
        hearing, deaf = self._splits.get(host) or self._meet(host)
        for receiver in deaf:
            receiver.drop("other_sender")
        if not hearing or (packet := self._parse(datagram)) is None:
            for receiver in hearing:
                receiver.drop("rubbish")
            return
        if len(packet.runs) == 1 and not packet.is_sync:
            ((offset, data),) = packet.runs
            place = host, packet.universe, packet.channels, offset, len(data)
            hearing, missed = self._splits.get(place) or self._split(
                place, hearing, lambda receiver: receiver.own_runs(packet)
            )
            for receiver in missed:
                receiver.miss(packet)
        for receiver in hearing:
            receiver.receive(host, packet)

    def _split(
        self, key: object, receivers: list[Receiver], test: Callable[[Receiver], object]
    ) -> _Split:
        if len(self._splits) >= _MOST_REMEMBERED:
            self._splits.clear()
        split = self._splits[key] = [], []
        for receiver in receivers:
            split[not test(receiver)].append(receiver)
        return split

    def _meet(self, host: str) -> _Split:
        address = IPv4Address(host)
        hearing, deaf = self._split(host, self._receivers, lambda one: address in one.config.sender)
        if not hearing and host not in self._strangers and len(self._strangers) < _STRANGERS_LOGGED:
            self._strangers.add(host)
            _LOGGER.warning(
                "Ignoring packets from %s on port %d: no light names it as its stream's sender",
                host,
                deaf[0].config.port,
            )
        return hearing, deaf
