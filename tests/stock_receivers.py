"""Receivers that behave as the stock firmwares do, quirks included. Their strip is pin 0."""

from collections import deque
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
    """After WLED 16: wled_serial.cpp, the realtime lock in udp.cpp, json.cpp and led.cpp.

    Before 16 (json.cpp of 0.14.4 and 0.15.5), every JSON command sets the strip's brightness.
    Its own effect is the orange that it ships with. Pixels that no frame has reached are left out.
    """

    # What the Arduino core holds while WLED's loop is busy with the strip.
    BUFFER_SIZE = 256

    def __init__(
        self, count=400, mac="a0b1c2d3e4f5", has_white=False, is_on=True, version="16.0.0"
    ):
        super().__init__(115200)
        self.version = version
        self.count, self.mac, self.has_white, self.boots_on = count, mac, has_white, is_on
        self.bytes_dropped = self.peers_notified = 0

    def boot(self):
        super().boot()
        # The brightness that is set (0 is off), the last one that was not 0, and the strip's.
        self.brightness = self.strip_brightness = 128 * self.boots_on
        self.last_brightness = 128
        self.is_live = self.stays_live = False
        self._pixels, self._waiting = bytearray(), deque()
        self._clock = self._busy_until = 0.0
        self.pins = {}
        self.send(b"Ada\r\n")

    def feed(self, data):
        self._clock = self.not_before
        for byte in data:
            self._clock += 10 / self.baud
            if len(self._waiting) < self.BUFFER_SIZE:
                self._waiting.append((byte, self._clock))
            else:
                self.bytes_dropped += 1
            self._catch_up()

    def _catch_up(self):
        while self._waiting and self._busy_until <= max(time.monotonic(), self._clock):
            byte, arrived = self._waiting.popleft()
            self._busy_until = max(self._busy_until, arrived)
            self._parser.send(byte)

    def tick(self, milliseconds, is_idle):
        super().tick(milliseconds, is_idle)
        self._catch_up()
        if self.idle_ms > 2500 and not self.stays_live:
            self.end_live_mode()

    def parse(self):
        while True:
            byte = yield
            if byte == ord("A"):
                if pixels := (yield from self.read_ada_frame()):
                    self._pixels[: len(pixels)] = pixels
                    self._begin_live_mode()
                    self._paint()
            elif byte == ord("v"):
                self.send(b"WLED 2605010\r\n")
            elif byte == ord("l"):
                self.send(b"[%s]\r\n" % b",".join([b"0"] * self.count))
            elif 0xB0 <= byte <= 0xB7 and WLED_RATES[byte - 0xB0] != self.baud:
                self.send(b"Baud is now %d\r\n" % WLED_RATES[byte - 0xB0])
                self.baud = WLED_RATES[byte - 0xB0]
            elif byte == ord("{"):
                line = b"{"
                while not line.endswith(b"\n") and len(line) < 128:
                    line += bytes([(yield)])
                self._command(line)

    def _paint(self):
        pixels = self._pixels[: 3 * self.count] if self.is_live else [255, 160, 0] * self.count
        self.emit({0: bytes(value * self.strip_brightness // 255 for value in pixels)})
        self._busy_until += self.count * (40e-6 if self.has_white else 30e-6)

    def _begin_live_mode(self):
        if not self.is_live:
            self._pixels = bytearray(len(self._pixels))
            self.strip_brightness = self.brightness or self.last_brightness
        self.is_live, self.idle_ms = True, 0

    def end_live_mode(self):
        """What a timeout does, and also any app or UDP sender that asks."""
        if self.is_live:
            self.is_live = self.stays_live = False
            self.strip_brightness = self.brightness
            self._paint()

    def _command(self, line):
        try:
            command = json.loads(line)
        except ValueError:
            return
        before, self.brightness = self.brightness, command.get("bri", self.brightness)
        has_changed = self.brightness != before
        self.last_brightness = self.brightness or self.last_brightness
        if command.get("on", bool(self.brightness)) != bool(self.brightness):
            self.brightness, has_changed = 0 if self.brightness else self.last_brightness, True
        if command.get("live"):
            self._begin_live_mode()
            self.stays_live = True
        elif "live" in command:
            self.end_live_mode()
        if has_changed or self.version.startswith("0."):
            self.peers_notified += has_changed and not command.get("udpn", {}).get("nn")
            self.strip_brightness = self.brightness
            if not self.is_live:
                self._paint()
        if command.get("v"):
            state = {"on": self.brightness > 0, "bri": self.last_brightness}
            leds = {"count": self.count, "rgbw": self.has_white}
            info = {"ver": self.version, "mac": self.mac, "leds": leds, "live": self.is_live}
            self.send(json.dumps({"state": state, "info": info}).encode() + b"\r\n")


def awa_check(body):
    first = second = extra = 0
    for index, byte in enumerate(body):
        first = (first + byte) % 255
        second = (second + first) % 255
        extra = (extra + (byte ^ index % 256)) % 255
    return bytes([first, second, 0xAA if extra == 0x41 else extra])


class HyperSerialReceiver(StreamReceiver):
    """Shows RGB or RGBW. The real one then reorders to GRB.

    After include/main.h of HyperSerialPico 11, HyperSerialESP32 8 and 9, and HyperSerialEsp8266
    8 and 11. Opening the port restarts an ESP, which `restarts` stands for.
    """

    def __init__(self, version=11, has_white=False, board="pico", restarts=False):
        super().__init__(2_000_000)
        self.version, self.has_white, self.restarts = version, has_white, restarts
        self.greets_with_statistics = board == "pico" or (board, version) == ("esp32", 9)
        self._welcome = b"\r\nWelcome!\r\nAwa driver %d.\r\n" % version
        self._calibration = (
            b"RGBW => Gain: 255/255, red: 160, green: 160, blue: 160\r\n" * has_white
        )

    def boot(self):
        super().boot()
        self.is_calibrated = False

    def feed(self, data):
        if self.restarts:
            self.restarts = False
            self.send(self._welcome)
            time.sleep(0.05)
            self.send(self._calibration)
        else:
            super().feed(data)

    def parse(self):
        magics = [b"Awa", b"AwA", *([b"AWa"] if self.has_white and self.version >= 11 else [])]
        magic = b""
        while True:
            magic = (magic + bytes([(yield)]))[-3:]
            if magic not in magics:
                continue
            high, low, check = yield from self.read(3)
            if (high, low) == (0x2A, 0xA2) and check in (0x15, 0x35):
                if check == 0x35 or self.greets_with_statistics:
                    self.send(b"HyperHDR frames: 0 (FPS), good: 0\r\n" + self._calibration)
                if check == 0x15:
                    self.send(self._welcome)
            elif check == high ^ low ^ 0x55 and high < 16:
                size, extra = 3 + (magic == b"AWa"), 4 * (magic == b"AwA")
                body = yield from self.read_body(size, high, low, extra)
                if (yield from self.read(3)) == awa_check(body):
                    self._frame(magic, body)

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
