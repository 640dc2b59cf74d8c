"""What the bridge needs from the board that it runs on."""


class Output:
    """One configured strip, with the times that the board really produces."""

    def __init__(
        self, pin: int, dark: int, timing: "tuple[int, int, int, int]", start: int, length: int
    ) -> None:
        """Take T0H, T1H and the period in ns and the reset in µs as `timing`."""
        self.pin = pin
        self.dark = dark
        self.timing = timing
        self.start = start
        self.length = length


class Board:
    """A board's limits, as hello reports them, and its hardware."""

    name: str
    unique_id: bytes
    # What follows in a longer id.
    id_rest = b""
    pins: "tuple[int, ...]"
    outputs: int
    memory: int
    output_memory: int
    window: int
    max_payload: int
    max_baud: int
    flags: int
    tick_ns: int

    def write(self, data: bytes) -> None:
        """Send bytes to the host."""
        raise NotImplementedError

    def use_outputs(self, outputs: "list[Output]") -> None:
        """Drive these outputs' pins low, and release every other pin."""
        raise NotImplementedError

    def emit(self, outputs: "list[Output]", frame: memoryview) -> None:
        """Clock out each output's part of the frame, keeping the reset gap."""
        raise NotImplementedError

    def set_relay(self, relay: "tuple[int, int] | None") -> None:
        """Drive a pin to a level, and release the pin that was driven so before."""
        raise NotImplementedError

    def set_baud(self, rate: int) -> None:
        """Finish sending, then change the rate."""
        raise NotImplementedError

    def enter_update(self) -> None:
        """Finish sending, then get ready for new firmware."""
        raise NotImplementedError

    def load(self, data: memoryview, is_first: bool) -> None:
        """Add to the new firmware, or start it afresh. Like `install`, it may raise OSError."""
        raise NotImplementedError

    def install(self) -> bool:
        """Put the new firmware in place if it is whole and for this board, and say whether."""
        raise NotImplementedError

    def restart(self) -> None:
        """Finish sending, then start as after power-on."""
        raise NotImplementedError
