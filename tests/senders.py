"""Stream packets, laid out by hand or by `sacn`, and a way to send them on loopback."""

import socket
import struct

from ledfx_senders import ArtNetSender
import sacn
from sacn.messages.sync_packet import SyncPacket

HOME = "127.0.0.1"


def ddp(data=b"", offset=0, *, push=True, kind=0x0B, flags=0x40, destination=1):
    header = struct.pack(">BBBBIH", flags | push, 1, kind, destination, offset, len(data))
    return header + bytes(data)


def e131(universe, data=b"", *, cid=1, **options):
    return bytes(sacn.DataPacket((cid,) * 16, "Test", universe, tuple(data), **options).getBytes())


def e131_sync(universe, cid=1):
    return bytes(SyncPacket((cid,) * 16, universe).getBytes())


def art_dmx(universe, data, length=None):
    length = len(data) if length is None else length
    header = b"Art-Net\0\x00\x50\x00\x0e\x00\x00" + struct.pack("<H", universe)
    return header + struct.pack(">H", length) + bytes(data)


ART_SYNC = b"Art-Net\0\x00\x52\x00\x0e\x00\x00"
ART_POLL = b"Art-Net\0\x00\x20\x00\x0e\x00\x00"


def artnet_sender(port, pixels, universe=0, size=510, white="None"):
    return ArtNetSender(
        destination=HOME,
        port=port,
        universe=universe,
        packet_size=size,
        even_packet_size=True,
        dmx_start_address=1,
        pixel_count=pixels,
        pixels_per_device=0,
        pre_amble=b"",
        post_amble=b"",
        rgb_order="RGB",
        white_mode=white,
        broadcast=False,
    )


def udp_socket(host=HOME, port=0):
    udp = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    try:
        udp.bind((host, port))
    except OSError:
        udp.close()
        raise
    return udp


def free_udp_port():
    with udp_socket() as probe:
        return probe.getsockname()[1]


def is_free(port):
    try:
        udp_socket(port=port).close()
    except OSError:
        return False
    return True


def send(port, *datagrams, host=HOME):
    """Send from one of this machine's loopback addresses."""
    with udp_socket(host) as udp:
        for datagram in datagrams:
            udp.sendto(datagram, (HOME, port))
