"""The host's part in the tests: it asks, waits on the target's clock and checks the replies."""

from . import codec
from .codec import Message

# Longer than any frame in the suite takes.
PATIENCE = 1.0


class Host:
    def __init__(self, target):
        self.target = target
        self._sequence = 0
        self.greet()

    def greet(self, inbox=(), partial=b""):
        """Take the hello that a bridge sends when it starts."""
        self._inbox = list(inbox)
        self._partial = partial
        self.announcement = self.receive()
        self.hello = codec.Hello.parse(self.announcement.payload)
        self.pins = self.hello.pins

    def wait_for(self, condition, seconds=PATIENCE):
        deadline = self.target.now() + seconds + self.target.lateness
        while not (result := condition()):
            assert self.target.now() < deadline, f"nothing within {seconds} s"
            self.target.advance(self.target.step)
        return result

    def unread(self):
        messages, self._partial = codec.split(self._partial + self.target.read())
        self._inbox += messages
        return self._inbox

    def receive(self, seconds=PATIENCE):
        return self.wait_for(self.unread, seconds).pop(0)

    def message(self, kind, payload=b""):
        self._sequence = self._sequence % 255 + 1
        return Message(kind, self._sequence, payload)

    def send(self, *parts):
        """Write messages and raw bytes in one piece."""
        self.target.write(b"".join(map(bytes, parts)))

    def reply_to(self, request):
        """Return the payload of the next message, which must be the reply to `request`."""
        reply = self.receive()
        assert reply[:2] == (request.kind | codec.REPLY, request.sequence), reply
        return reply.payload

    def ask(self, kind, payload=b""):
        self.send(request := self.message(kind, payload))
        return self.reply_to(request)

    def refusal(self, kind, payload=b""):
        """Return the code and the index of the error that a request must get."""
        self.send(request := self.message(kind, payload))
        reply = self.receive()
        assert reply[:2] == (codec.ERROR, request.sequence), reply
        code, refused_kind, index = reply.payload
        assert refused_kind == kind
        return code, index

    def status(self):
        """Replies come in order, so this also proves that no other was on its way."""
        return codec.Status.parse(self.ask(codec.STATUS))

    def configure(self, *outputs, blank_after=0):
        return codec.timings(self.ask(codec.CONFIGURE, codec.configuration(outputs, blank_after)))

    def supply(self, pin=0xFF, active=1, *, on):
        """Say how the supply is to be, and return whether it was on like that already."""
        return {b"\0": False, b"\1": True}[self.ask(codec.SUPPLY, codec.supply(pin, active, on=on))]

    def draw(self, *runs):
        assert self.ask(codec.PIXELS, b"".join(runs)) == b""

    def show(self, frame):
        """Show the draft. The bridge agrees only if the draft is `frame`."""
        assert self.ask(codec.SHOW, codec.frame_check(frame)) == b""

    def paint(self, frame):
        size = self.hello.max_payload - codec.RUN_HEADER
        for start in range(0, len(frame), size):
            self.draw(codec.run(start, frame[start : start + size]))
        self.show(frame)

    def load(self, image, offset=0):
        """Send an image, and return the payload of the Install for it."""
        size = self.hello.max_payload - 4
        for start in range(offset, len(image), size):
            assert self.ask(codec.LOAD, codec.piece(start, image[start : start + size])) == b""
        return len(image).to_bytes(4, "little")

    def install(self, image, offset=0):
        """Install an image, and greet what starts."""
        self.send(request := self.message(codec.INSTALL, self.load(image, offset)))
        assert self.receive(10) == (codec.INSTALL | codec.REPLY, request.sequence, b"")
        later = self._inbox, self._partial
        self.target.follow_restart()
        self.greet(*later)

    def queue(self, frames):
        """Send short frames without waiting, so that each is ready the moment that the pins are."""
        for frame in frames:
            self.send(
                self.message(codec.PIXELS | codec.QUIET, codec.run(0, frame)),
                self.message(codec.SHOW | codec.QUIET, codec.frame_check(frame)),
            )

    def bursts(self, pin, count, seconds=PATIENCE):
        """Wait until a pin has sent `count` frames, and return all that it has sent."""
        self.wait_for(lambda: len(self.target.bursts(pin)) >= count, seconds)
        return self.target.bursts(pin)

    def changes(self, pin, last):
        """Wait for a pin to send `last`, and return its frames without the repaints."""

        def frames():
            sent = [burst.decode() for burst in self.target.bursts(pin)]
            return [frame for n, frame in enumerate(sent) if not n or frame != sent[n - 1]]

        self.wait_for(lambda: frames()[-1:] == [last])
        return frames()
