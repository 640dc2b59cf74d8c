"""Receivers that behave as the stock firmwares do, quirks included. Their strip is pin 0."""

import json
import time

from tests.cable import Receiver

WLED_RATES = (115200, 230400, 460800, 500000, 576000, 921600, 1000000, 1500000)


class StreamReceiver(Receiver):
    """Reads byte by byte: `parse` is a generator that is sent each one."""

    def __init__(self, baud):
        super().__init__()
        self.boot_baud = baud

    def boot(self):
        self.baud = self.boot_baud
        self.is_inside_frame = False
        self.idle_ms = 0
        self._parser = self.parse()
        next(self._parser)

    def feed(self, data):
        for byte in data:
            self._parser.send(byte)

    def tick(self, milliseconds, is_idle):
        self.idle_ms += milliseconds

    def read(self, count):
        data = bytearray()
        while len(data) < count:
            data.append((yield))
        return bytes(data)

    def read_body(self, pixel_size, high, low, extra=0):
        self.is_inside_frame = True
        body = yield from self.read((high * 256 + low + 1) * pixel_size + extra)
        self.is_inside_frame = False
        return body

    def read_ada_frame(self):
        """Go on after an A, and return the pixels or None."""
        if (yield) == ord("d") and (yield) == ord("a"):
            high, low, check = yield from self.read(3)
            if check == high ^ low ^ 0x55:
                return (yield from self.read_body(3, high, low))
        return None

    def show(self, pixels):
        self.idle_ms = 0
        # Pixels beyond a short frame keep their colour.
        self.emit({0: pixels + self.pins.get(0, b"")[len(pixels) :]})


class AdalightReceiver(StreamReceiver):
    def __init__(self, baud=115200, greets=True):
        super().__init__(baud)
        self.greets = greets

    def tick(self, milliseconds, is_idle):
        super().tick(milliseconds, is_idle)
        if self.greets and not self.frames and is_idle:
            self.send(b"Ada\n")
            time.sleep(0.05)
        if self.idle_ms > 15000:
            self.show(bytes(len(self.pins.get(0, b""))))

    def parse(self):
        while True:
            if (yield) == ord("A") and (pixels := (yield from self.read_ada_frame())):
                self.show(pixels)


class WledReceiver(StreamReceiver):
    OWN_EFFECT = b"own effect"

    def __init__(self, count=400, mac="a0b1c2d3e4f5"):
        super().__init__(115200)
        self.count, self.mac = count, mac

    def boot(self):
        super().boot()
        self.brightness, self.is_live, self.is_on = 128, False, True
        self.pins = {}
        self.send(b"Ada\r\n")

    def tick(self, milliseconds, is_idle):
        super().tick(milliseconds, is_idle)
        if self.is_live and self.idle_ms > 2500:
            self.is_live = False
            self.emit({0: self.OWN_EFFECT if self.is_on else b""})

    def parse(self):
        while True:
            byte = yield
            if byte == ord("A"):
                if pixels := (yield from self.read_ada_frame()):
                    self._frame(pixels)
            elif byte == ord("v"):
                self.send(b"WLED 2605010\r\n")
            elif 0xB0 <= byte <= 0xB7 and WLED_RATES[byte - 0xB0] != self.baud:
                self.send(b"Baud is now %d\r\n" % WLED_RATES[byte - 0xB0])
                self.baud = WLED_RATES[byte - 0xB0]
            elif byte == ord("{"):
                line = b"{"
                while not line.endswith(b"\n") and len(line) < 64:
                    line += bytes([(yield)])
                self._command(line)

    def _frame(self, pixels):
        was_live, self.is_live, self.idle_ms = self.is_live, True, 0
        if was_live:
            self.show(bytes(value * self.brightness // 255 for value in pixels[: 3 * self.count]))
        else:
            self.pins = {}

    def _command(self, line):
        try:
            command = json.loads(line)
        except ValueError:
            return
        self.brightness = command.get("bri", self.brightness)
        self.is_on = command.get("on", "bri" in command or self.is_on)
        if "bri" in command and not self.is_live:
            self.emit({0: self.OWN_EFFECT})
        if command.get("v"):
            info = {"ver": "16.0.0", "mac": self.mac, "leds": {"count": self.count}}
            self.send(
                json.dumps({"state": {"bri": self.brightness}, "info": info}).encode() + b"\r\n"
            )


def awa_check(body):
    first = second = extra = 0
    for index, byte in enumerate(body):
        first = (first + byte) % 255
        second = (second + first) % 255
        extra = (extra + (byte ^ index % 256)) % 255
    return bytes([first, second, 0xAA if extra == 0x41 else extra])


class HyperSerialReceiver(StreamReceiver):
    """Shows RGB or RGBW. The real one then reorders to GRB."""

    def __init__(self, version=11, has_white=False):
        super().__init__(2_000_000)
        self.version, self.has_white = version, has_white

    def boot(self):
        super().boot()
        self.is_calibrated = False

    def parse(self):
        magics = [b"Awa", b"AwA", *([b"AWa"] if self.has_white and self.version >= 11 else [])]
        magic = b""
        while True:
            magic = (magic + bytes([(yield)]))[-3:]
            if magic not in magics:
                continue
            high, low, check = yield from self.read(3)
            if (high, low, check) == (0x2A, 0xA2, 0x15):
                self._welcome()
            elif check == high ^ low ^ 0x55 and high < 16:
                size, extra = 3 + (magic == b"AWa"), 4 * (magic == b"AwA")
                body = yield from self.read_body(size, high, low, extra)
                if (yield from self.read(3)) == awa_check(body):
                    self._frame(magic, body)

    def _welcome(self):
        calibration = b"RGBW => Gain: 255/255, red: 160, green: 160, blue: 160\r\n"
        self.send(b"HyperHDR frames: 0 (FPS), receiv.: 0, good: 0\r\n")
        self.send(
            calibration * self.has_white + b"\r\nWelcome!\r\nAwa driver %d.\r\n" % self.version
        )

    def _frame(self, magic, body):
        pixels = body[:-4] if magic == b"AwA" else body
        if self.has_white and magic != b"AWa":
            triples = [pixels[start : start + 3] for start in range(0, len(pixels), 3)]
            whites = [min(rgb) if self.is_calibrated else min(rgb) // 2 for rgb in triples]
            pixels = b"".join(
                bytes([*(value - white for value in rgb), white])
                for rgb, white in zip(triples, whites, strict=True)
            )
        self.is_calibrated |= magic == b"AwA" and body[-4:] == b"\xff" * 4
        self.show(pixels)


STOCK_RECEIVERS = {
    "adalight": AdalightReceiver,
    "wled": WledReceiver,
    "hyperserial": HyperSerialReceiver,
}
