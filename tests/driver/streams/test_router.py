"""What a port remembers of its packets."""

import tracemalloc

from custom_components.ws28xx.driver.streams.router import Router
from tests.senders import HOME, ddp


async def test_memory_is_bounded_however_many_hosts_and_offsets_there_are(receiver):
    light = receiver("ddp", 1)
    router = Router(light.config.protocol, [light])
    tracemalloc.start()
    try:
        for number in range(1, 10_000):
            router.deliver(f"127.1.{number >> 8}.{number & 255}", ddp(b"xyz"))
            router.deliver(HOME, ddp(b"xyz", 3 * number, push=False))
        kept, _ = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    # Remembering them all would take over 6 MB.
    assert kept < 1_500_000
    router.deliver(HOME, ddp(b"abc"))
    assert light.shown == [b"abc"]
