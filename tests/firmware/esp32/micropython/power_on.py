"""Does what the ESP32 port does at power-on: run main.py, then offer the prompt.

The Unix interpreter has no raw REPL, so the part of it that mpremote uses is modelled here.
"""

import gc
import sys

import machine

RAW_BANNER = "raw REPL; CTRL-B to exit\r\n>"
BANNER = "MicroPython v{micropython} on 2025-08-09; {description}\r\n".format(**machine.SETTINGS)
write = sys.stdout.write


def key():
    byte = sys.stdin.buffer.read(1)
    if not byte:
        sys.exit()
    return byte


def execute(source, scope):
    write("OK")
    try:
        exec(source, scope)
        write("\x04")
    except Exception as error:  # noqa: BLE001
        write("\x04")
        sys.print_exception(error)
    write("\x04>")


def raw_repl():
    scope = {}
    source = b""
    write(RAW_BANNER)
    while (byte := key()) != b"\x02":
        if byte == b"\x01":
            write("R\x00" if source == b"\x05A" else RAW_BANNER)
        elif byte == b"\x04" and source:
            execute(source, scope)
        elif byte == b"\x04":
            write("OK\r\nMPY: soft reboot\r\n" + RAW_BANNER)
        elif byte != b"\x03":
            source += byte
            continue
        source = b""


def prompt():
    machine.record("prompt")
    write(BANNER + ">>> ")
    while (byte := key()) != b"\x04":
        if byte == b"\x01":
            raw_repl()
        if byte in b"\x01\x02\x03\r":
            write("\r\n" + BANNER * (byte in b"\x01\x02") + ">>> ")
    write("\r\nMPY: soft reboot\r\n")


def take_heap_down_to(free):
    taken = None
    gc.collect()
    for _ in range((gc.mem_free() - free) // 64):
        taken = (taken, 0, 0, 0)
    return taken


def run_main():
    # A board starts with an empty heap.
    if "main" in sys.modules:
        sys.modules.pop("main").__dict__.clear()
    gc.collect()
    main = __import__("main").main
    free_kib = machine.SETTINGS["free_kib"]
    machine.taken_heap = take_heap_down_to(free_kib * 1024) if free_kib else None
    # On a board main.py passes sys.implementation._machine, which cannot be replaced here.
    main(machine.SETTINGS["description"])


while True:
    machine.record("boot")
    try:
        run_main()
    except machine.ResetError:
        continue
    except Exception as error:  # noqa: BLE001
        sys.print_exception(error)
    try:  # noqa: SIM105
        prompt()
    except machine.ResetError:
        pass
