"""A full-speed USB host for the emulator.

The one in rp2040py takes data at once, never leaves it unread, and sends empty packets when it has
nothing to say. This one follows chapter 8 of the USB 2.0 specification: it sends each packet
whether or not the device has room, and one that gets a NAK has spent its time on the wire. With
TinyUSB's single buffer that is every second one, hence the 0.6 MB/s of pico-sdk issue 949.

A bus reset follows erratum RP2040-E5, the SDK's rp2040_usb_device_enumeration.c and Linux's hub.c.
"""

import struct

from rp2040py.peripherals import usb as registers

PACKET = 64
# Token, handshake, CRC and the gaps between them, at 12 Mbit/s.
OVERHEAD_BYTES = 13
WIRE_NS_PER_BYTE = 8000 / 12
# Between two packets to the device, the host asks it for data and gets a NAK.
POLL_BYTES = 5
FRAME_NS = 1_000_000
START_OF_FRAME_NS = 4000
RESET_SECONDS = RECOVERY_SECONDS = 0.010
# The idle line that a B0 or B1 chip must see after a reset.
IDLE_NS = 800_000
LINE_STATE, LINE_IDLE = 0b1100, 0b0100

BUFFER_CONTROL = 0x80
IN = 0x80
DEVICE, CONFIGURATION, STRING, ENDPOINT = 1, 2, 3, 5
BULK = 2
SET_ADDRESS, GET_DESCRIPTOR, SET_CONFIGURATION = 5, 6, 9
CLASS_INTERFACE = 0x21
SET_LINE_CODING, SET_CONTROL_LINES = 0x20, 0x22


class StallError(Exception):
    """The device refused a control request."""


class Pipe:
    """One direction of one endpoint. A packet moves if both ends are ready at its start."""

    def __init__(self, mcu, address):
        self.data = bytearray()
        # Whether the host sends tokens, and how many packets have moved.
        self.is_open = False
        self.packets = 0
        self.sends_empty = False
        self._mcu = mcu
        self._endpoint = address & 0xF
        self._out = not address & IN
        self.register = BUFFER_CONTROL + 8 * self._endpoint + 4 * self._out
        self._size = None
        self._is_taken = False
        self._alarm = mcu.clock.create_alarm(self._finish)

    @property
    def control(self):
        return struct.unpack_from("<I", self._mcu.usb_dpram, self.register)[0]

    def poll(self):
        if not self.is_open or self._size is not None:
            return
        self._is_taken = self.control & registers.USB_BUF_CTRL_AVAILABLE
        if self._out and (self.data or self.sends_empty):
            self._size = min(len(self.data), PACKET)
        elif not self._out and self._is_taken:
            self._size = self.control & registers.USB_BUF_CTRL_LEN_MASK
        else:
            return
        on_wire = (self._size + OVERHEAD_BYTES + POLL_BYTES) * WIRE_NS_PER_BYTE
        left = FRAME_NS - self._mcu.clock.nanos % FRAME_NS
        if on_wire > left:
            # No packet crosses the end of a frame.
            self._is_taken, on_wire = False, left + START_OF_FRAME_NS
        self._alarm.schedule(on_wire)

    def _finish(self):
        size, self._size = self._size, None
        if self._is_taken and self.is_open:
            self._move(size)
        # A control transfer's stages go one packet at a time.
        if self._endpoint or not self._is_taken:
            self.poll()

    def _move(self, size):
        usb, memory = self._mcu.usb_ctrl, self._mcu.usb_dpram
        self.packets += 1
        done = self.control & ~(registers.USB_BUF_CTRL_AVAILABLE | registers.USB_BUF_CTRL_FULL)
        struct.pack_into("<I", memory, self.register, done)
        if self._out:
            usb._finish_read(self._endpoint, self.data[:size])
            del self.data[:size]
        else:
            start = usb._get_endpoint_buffer_offset(self._endpoint, False)
            self.data += memory[start : start + size]
            usb._indicate_buffer_ready(self._endpoint, False)


class UsbHost:
    """`to_device` and `from_device` are the serial port's pipes, once it is enumerated."""

    def __init__(self, mcu, run_until, advance, *, busy_hub=False):
        """On a busy hub the packets for other devices never leave the line idle."""
        self._mcu = mcu
        self._advance = advance
        self._busy_hub = busy_hub
        self._in_reset = self._is_connected = False
        self._forced_idle_at = None
        self._usb = mcu.usb_ctrl
        self._run_until = run_until
        self._pipes = {}
        self._control_in, self._control_out = self._pipe(IN), self._pipe(0)
        self._usb.dpram_updated = self._on_buffer_control
        self._read_register, self._usb.read_uint32 = self._usb.read_uint32, self._on_read
        self._write_register, self._usb.write_uint32 = self._usb.write_uint32, self._on_write
        self._frame_alarm = mcu.clock.create_alarm(self._start_frame)
        self._frame_alarm.schedule(FRAME_NS)

    def _pipe(self, address):
        pipe = Pipe(self._mcu, address)
        self._pipes[pipe.register] = pipe
        return pipe

    def _on_buffer_control(self, offset, _value):
        if pipe := self._pipes.get(offset):
            pipe.poll()

    # rp2040py has no start-of-frame for a device, and TinyUSB holds some replies back until one.
    def _start_frame(self):
        self._usb._int_raw |= registers.INTR_DEV_SOF
        self._usb.check_interrupts()
        self._frame_alarm.schedule(FRAME_NS)

    def _on_read(self, offset):
        if offset == registers.SOF_RD:
            self._usb._int_raw &= ~registers.INTR_DEV_SOF
            self._usb.check_interrupts()
        value = self._read_register(offset)
        if offset == registers.SIE_STATUS:
            value &= ~(LINE_STATE | registers.SIE_CONNECTED)
            value |= LINE_IDLE * (not self._in_reset) | registers.SIE_CONNECTED * self._connected()
        return value

    def _on_write(self, offset, value):
        if offset == registers.USB_MUXING:
            self._connected()
            is_forced = value & registers.TO_DIGITAL_PAD and self._mcu.gpio[15].function_select == 8
            self._forced_idle_at = self._mcu.clock.nanos if is_forced else None
        self._write_register(offset, value)

    def _connected(self):
        since = self._forced_idle_at
        self._is_connected |= since is not None and self._mcu.clock.nanos - since >= IDLE_NS
        return self._is_connected

    def _stage(self, pipe):
        before = pipe.packets
        pipe.is_open = True
        pipe.poll()
        self._run_until(lambda: pipe.packets > before or self._usb._ep_stall_arm)
        pipe.is_open = False
        if pipe.packets == before:
            raise StallError

    def request(self, kind, request, value, length=0, data=b""):
        """Carry out a control transfer, and return what came back."""
        assert self._connected(), "the chip has not left its reset"
        answer = self._control_in.data
        answer.clear()
        self._usb._ep_stall_arm = 0
        self._usb.send_setup_packet(struct.pack("<BBHHH", kind, request, value, 0, length))
        self._run_until(lambda: not self._usb._sie_status & registers.SIE_SETUP_REC)
        self._control_out.data[:] = data
        self._control_out.sends_empty = True
        if kind & IN:
            self._stage(self._control_in)
            while len(answer) < length and len(answer) % PACKET == 0:
                self._stage(self._control_in)
        if length:
            self._stage(self._control_out)
        if not kind & IN:
            self._stage(self._control_in)
        return bytes(answer)

    def descriptor(self, kind, index=0):
        return self.request(IN, GET_DESCRIPTOR, kind << 8 | index, 255)

    def detach(self):
        """Lose the packets under way: a chip that is reset leaves the bus, and takes none."""
        for pipe in self._pipes.values():
            pipe.is_open = False

    def enumerate(self):
        """Reset the bus and configure the device, leaving its port closed."""
        usb = self._usb
        self._run_until(lambda: usb._sie_ctrl & registers.SIE_CTRL_PULLUP_EN)
        self.detach()
        self._in_reset, self._is_connected = True, False
        usb._on_reset_alarm()
        self._advance(RESET_SECONDS)
        self._in_reset, self._is_connected = False, not self._busy_hub
        self._advance(RECOVERY_SECONDS)
        self._run_until(lambda: not usb._sie_status & registers.SIE_BUS_RESET)
        self.request(0, SET_ADDRESS, 1)
        self._advance(RECOVERY_SECONDS)
        rest = self.descriptor(CONFIGURATION)
        while rest:
            if rest[1] == ENDPOINT and rest[3] == BULK:
                setattr(self, "from_device" if rest[2] & IN else "to_device", self._pipe(rest[2]))
            rest = rest[rest[0] :]
        self.request(0, SET_CONFIGURATION, 1)
        self.to_device.is_open = True

    def set_line(self, rate, *, dtr):
        self.request(CLASS_INTERFACE, SET_LINE_CODING, 0, 7, struct.pack("<IBBB", rate, 0, 0, 8))
        self.request(CLASS_INTERFACE, SET_CONTROL_LINES, 0b11 * dtr)

    def set_reading(self, reading):
        self.from_device.is_open = reading
        self.from_device.poll()
