import pytest

from custom_components.ws28xx.driver.streams.config import read_stream
from custom_components.ws28xx.driver.streams.receiver import Receiver
from tests.harness import Clock
from tests.senders import HOME


class Watched(Receiver):
    """Keeps its frames, and takes datagrams with no socket."""

    def __init__(self, protocol, pixels, **settings):
        self.clock, self.shown, self.changes = Clock(), [], []
        config = read_stream({"stream": protocol, "stream_sender": HOME, **settings})
        super().__init__(config, pixels, self.clock)
        self.on_frame = lambda frame: self.shown.append(frame.tobytes())
        self.on_change = lambda: self.changes.append(self.is_receiving)

    def feed(self, *datagrams, host=HOME):
        """Return the frames that these datagrams finish."""
        before = len(self.shown)
        for datagram in datagrams:
            self.receive(host, self.config.protocol.parse(datagram))
        return self.shown[before:]

    def after(self, seconds):
        """Let time pass, run the timer if it is due, and return the frames that this finishes."""
        before = len(self.shown)
        self.clock.now += seconds
        if self._timer_due <= self.clock.now:
            self._review()
        return self.shown[before:]


@pytest.fixture
async def receiver():
    """Returns a function that makes a receiver."""
    made = []

    def make(protocol, pixels, **settings):
        made.append(Watched(protocol, pixels, **settings))
        return made[-1]

    yield make
    for one in made:
        one.close()
