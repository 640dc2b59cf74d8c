"""The virtual bridge, on a clock that the test turns."""

from collections import defaultdict

from custom_components.ws28xx.driver.bridge.core import Bridge
from custom_components.ws28xx.driver.cli.simulate import Simulator
from custom_components.ws28xx.driver.virtual import VirtualBoard

from . import Burst, Target


class Virtual(Target):
    name = "virtual"
    tick_ns = 8
    unique_id = b"virtual"
    # Replaces attributes of the virtual board.
    limits = ()

    def __init__(self):
        self._ms = 0
        self.reboot()

    def reboot(self):
        self._to_host = b""
        self._bursts = defaultdict(list)
        self._driven = set()
        self._rate = self._host_rate = 115200
        self._updating = False
        self._bridge = self._make_bridge()
        board = self._bridge.board
        board.send = self._send
        board.use_outputs = lambda outputs: setattr(self, "_driven", {out.pin for out in outputs})
        board.set_baud = lambda rate: setattr(self, "_rate", rate)
        board.enter_update = lambda: setattr(self, "_updating", True)
        self._bridge.announce()

    def _make_bridge(self):
        board = VirtualBoard(self.unique_id, self._record)
        vars(board).update(self.limits)
        return Bridge(board)

    def _send(self, data):
        if self._rate == self._host_rate:
            self._to_host += data

    def _record(self, shown):
        for output, data in shown:
            assert output.pin in self._driven
            burst = Burst.of_bytes(data, *output.timing[:3], self.now(), None)
            self._bursts[output.pin].append(burst)

    def write(self, data):
        if self._rate == self._host_rate:
            self._bridge.feed(data)

    def read(self):
        data, self._to_host = self._to_host, b""
        return data

    def now(self):
        return self._ms / 1000

    def advance(self, seconds):
        for _ in range(round(seconds * 1000)):
            self._ms += 1
            self._bridge.tick(1)
            self._bridge.expire_message()

    def bursts(self, pin):
        return list(self._bursts[pin])

    def driven_pins(self):
        return self._driven | set((self._bridge.board.relay or ())[:1])

    def level(self, pin):
        return dict([self._bridge.board.relay or (None, None)]).get(pin)

    def close(self):
        del self._bridge

    def baudrate(self):
        return self._rate

    def set_host_rate(self, rate):
        self._host_rate = rate

    def awaits_update(self):
        return self._updating


class VirtualUart(Virtual):
    """The same code with the smallest limits allowed, a baud rate and a way to update."""

    name = "virtual_uart"
    tick_ns = 25
    has_baudrate = True
    can_update = True
    can_install = True
    limits = (
        ("tick_ns", 25),
        ("memory", 4096),
        ("output_memory", 3000),
        ("window", 256),
        ("max_payload", 244),
        ("max_baud", 921600),
        ("flags", 0b10010),
    )

    def _make_bridge(self):
        bridge = super()._make_bridge()
        loaded = bytearray()

        def load(data, is_first):
            loaded[0 if is_first else len(loaded) :] = data

        self._is_restarting = False
        bridge.board.load = load
        bridge.board.install = lambda: loaded == self.firmware()
        bridge.board.restart = lambda: setattr(self, "_is_restarting", True)
        return bridge

    def firmware(self):
        return bytes(range(256)) * 4

    def follow_restart(self):
        assert self._is_restarting
        self.reboot()


class VirtualSimulator(Virtual):
    """What `ws28xx simulate` runs."""

    name = "virtual_simulator"
    is_simulator = True

    def _make_bridge(self):
        bridge = Simulator(self.unique_id)
        bridge.board._on_emit = self._record
        return bridge


TARGETS = [Virtual, VirtualUart, VirtualSimulator]
