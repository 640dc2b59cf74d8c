"""The firmware's portable part, under the address and undefined-behaviour sanitizers."""

import atexit
from collections import defaultdict
from functools import cache
from pathlib import Path
import shutil
import struct
import subprocess
import tempfile

from tests.firmware.conformance.targets import Burst, Target

from .emulator import IMAGE, image_of

PROTOCOL = Path(__file__).parents[3] / "firmware/rp2040/protocol"
FLAGS = (
    "-std=c11 -O1 -g -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Werror "
    "-fsanitize=address,undefined -fno-sanitize-recover=all "
    # Older sanitizers fail at random on kernels that spread a relocatable program widely.
    "-fno-pie -no-pie"
)


@cache
def program():
    folder = tempfile.mkdtemp()
    atexit.register(shutil.rmtree, folder)
    built = Path(folder, "bridge")
    sources = [*PROTOCOL.glob("*.c"), Path(__file__).with_name("host_board.c")]
    subprocess.run(["gcc", *FLAGS.split(), f"-I{PROTOCOL}", *sources, "-o", built], check=True)
    return built


class Sanitized(Target):
    name = "rp2040_portable"
    tick_ns = 8
    can_update = True
    takes_deltas = True
    can_install = True
    memory = 98304

    def __init__(self):
        self._start()

    def _start(self):
        self._ms = 0
        self._to_host = b""
        self._bursts = defaultdict(list)
        self._driven = set()
        self._levels = {}
        self._updating = self._is_restarting = False
        self._process = subprocess.Popen(
            [program(), str(self.memory), str(+self.can_install)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            # It allocates nothing, and the leak check needs ptrace, which containers may forbid.
            env={"ASAN_OPTIONS": "detect_leaks=0"},
        )
        self._take_events()

    def _command(self, letter, number, data=b""):
        self._process.stdin.write(struct.pack("=cI", letter, number) + data)
        self._process.stdin.flush()
        self._take_events()

    def _take_events(self):
        while (line := self._process.stdout.readline().decode()) != ".\n":
            match line.split():
                case ["write", data]:
                    self._to_host += bytes.fromhex(data)
                case ["pins", *pins]:
                    self._driven = set(map(int, pins))
                case ["send", *numbers, data]:
                    micros, pin, *times = map(int, numbers)
                    self.note_burst(pin, bytes.fromhex(data), times, micros / 1e6)
                case ["drive", pin, level]:
                    self._levels[int(pin)] = int(level)
                case ["release", pin]:
                    del self._levels[int(pin)]
                case ["restart"]:
                    self._is_restarting = True
                case ["update"]:
                    self._updating = True
                case _:
                    raise AssertionError("the bridge has crashed; see its error output")

    def note_burst(self, pin, data, times, started):
        self._bursts[pin].append(Burst.of_bytes(data, *times, started, None))

    def write(self, data):
        self._command(b"F", len(data), data)

    def read(self):
        data, self._to_host = self._to_host, b""
        return data

    def now(self):
        return self._ms / 1000

    def advance(self, seconds):
        self._ms += round(seconds * 1000)
        self._command(b"T", round(seconds * 1000))

    def bursts(self, pin):
        return list(self._bursts[pin])

    def driven_pins(self):
        return self._driven | set(self._levels)

    def level(self, pin):
        return self._levels.get(pin)

    def firmware(self):
        return image_of(IMAGE)

    def follow_restart(self):
        assert self._is_restarting
        self.reboot()

    def awaits_update(self):
        return self._updating

    def reboot(self):
        self.close()
        self._start()

    def close(self):
        self._process.communicate()
        assert self._process.returncode == 0
