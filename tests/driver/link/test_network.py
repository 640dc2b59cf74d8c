"""Bridges behind a serial server."""

import asyncio
import socket

import pytest

from custom_components.ws28xx.driver.errors import LinkError
from custom_components.ws28xx.driver.link import adalight, port
from custom_components.ws28xx.driver.link.open_pyserial import open_pyserial
from custom_components.ws28xx.driver.link.port import Port, PortSettings
from custom_components.ws28xx.driver.link.protocols import probe
from scripts.lib.real_home_assistant import free_port
from tests.cable import NativeReceiver, uart_receiver
from tests.harness import add_bridge, add_strip, call, submit_bridge, until
from tests.serial_servers import Rfc2217Server, Ser2net
from tests.stock_receivers import AdalightReceiver, WledReceiver

pytestmark = pytest.mark.usefixtures("socket_enabled")
WHITE = b"\xff" * 3


@pytest.fixture
def serve(plug_in):
    """Returns a function that notes a server, to stop it before its cable goes."""
    servers = []
    yield lambda server: servers.append(server) or server
    for server in servers:
        server.stop()


@pytest.mark.parametrize(
    ("protocol", "receiver", "pin", "leds"),
    [("native", NativeReceiver, 2, 1000), ("adalight", AdalightReceiver, 0, 50)],
)
async def test_a_bridge_behind_ser2net_works_and_outlives_the_server(
    plug_in, serve, hass, tmp_path, protocol, receiver, pin, leds
):
    cable = plug_in(receiver())
    await (server := serve(Ser2net(cable, tmp_path))).start()
    entry = await add_bridge(hass, f"socket://127.0.0.1:{server.port}", protocol=protocol)
    await add_strip(hass, entry, leds=leds)
    await call(hass, "light.turn_on", effect="rainbow")
    await until(lambda: len({frame.get(pin) for frame in cable.receiver.frames}) > 10)
    await call(hass, "light.turn_on", color_name="white")
    await until(lambda: cable.receiver.pins[pin] == WHITE * leds)
    server.stop()
    cable.unplug()
    cable.receiver.pins = {}
    cable.plug()
    await server.start()
    await until(lambda: cable.receiver.pins.get(pin) == WHITE * leds)


async def test_frames_are_dropped_while_the_network_takes_none(hass, monkeypatch):
    monkeypatch.setattr(adalight, "START_UP_SECONDS", 0)
    monkeypatch.setattr(adalight, "STALL_SECONDS", 0.5)
    with socket.socket() as server:
        # A server that never reads, with hardly a buffer, is a network that has stopped.
        server.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1)
        server.bind(("127.0.0.1", 0))
        server.listen()
        url = f"socket://127.0.0.1:{server.getsockname()[1]}"
        entry = await add_bridge(hass, url, protocol="adalight")
        await add_strip(hass, entry, leds=100)
        await call(hass, "light.turn_on", effect="rainbow")
        link = entry.runtime_data.link
        await until(lambda: link.error)
        assert link.error.key == "port_stalled"
        # What is on its way would last half a second at 115200 baud.
        assert link.session.counters.bytes_sent < 11520 / 2
        await hass.config_entries.async_unload(entry.entry_id)


async def test_ser2nets_rfc2217_is_named_as_the_cause(plug_in, serve, hass, tmp_path, monkeypatch):
    monkeypatch.setattr(port, "OPEN_SECONDS", 1)
    await (server := serve(Ser2net(plug_in(), tmp_path, "telnet(rfc2217),"))).start()
    result = await submit_bridge(hass, f"rfc2217://127.0.0.1:{server.port}")
    assert result["errors"] == {"base": "no_rfc2217"}


async def test_unloading_finishes_while_an_rfc2217_server_is_frozen(plug_in, serve, hass):
    cable = plug_in(uart_receiver(921600))
    server = serve(Rfc2217Server(cable))
    await add_strip(hass, entry := await add_bridge(hass, server.url), leds=1)
    await call(hass, "light.turn_on")
    await until(lambda: cable.receiver.pins.get(2) == WHITE)
    server.is_frozen = True
    await until(asyncio.create_task(hass.config_entries.async_unload(entry.entry_id)).done)


async def test_wled_is_not_sent_to_a_rate_that_an_rfc2217_server_refuses(plug_in, serve, hass):
    cable = plug_in(WledReceiver())
    server = serve(Rfc2217Server(cable))
    server.adapter.fastest = 460800
    result = await submit_bridge(hass, server.url, protocol="hyperserial")
    assert result["errors"] == {"base": "bad_baudrate"}
    await add_strip(hass, entry := await add_bridge(hass, server.url, protocol="wled"), leds=1)
    await until(lambda: cable.receiver.pins.get(0) == bytes(3))
    assert cable.receiver.baud == 460800
    await hass.config_entries.async_unload(entry.entry_id)


async def test_lines_are_released_over_rfc2217_without_a_reset(plug_in, serve, hass):
    server = serve(Rfc2217Server(plug_in()))
    entry = await add_bridge(hass, server.url, release_lines=True)
    await hass.config_entries.async_unload(entry.entry_id)
    assert server.adapter.lines[-1] == (False, False)
    # DTR low with RTS high resets an ESP.
    assert (False, True) not in server.adapter.lines


async def test_a_flood_is_survived_on_a_transport_that_cannot_pause():
    """Serialx's ESPHome transport leaves pause_reading to asyncio's, which raises."""

    async def opener(*_):
        return asyncio.Transport(), None

    proxy = await Port.open(opener, PortSettings("esphome://proxy"), 115200)
    for _ in range(3):
        proxy.data_received(bytes(port.INPUT_LIMIT))
    assert len(proxy.take()) == port.INPUT_LIMIT


@pytest.mark.parametrize(
    ("address", "cause"),
    [
        ("127.0.0.1:3333", "no_scheme"),
        ("localhost:3333", "no_scheme"),
        ("[::1]:3333", "no_scheme"),
        ("socket://127.0.0.1", "bad_address"),
        ("socket://127.0.0.1:99999", "bad_address"),
        ("socket://127.0.0.1:port", "bad_address"),
        ("socket://[::1:3333", "bad_address"),
        ("socket://a..b:3333", "bad_address"),
        ("rfc2217://:3333", "bad_address"),
        ("nonsense://user:secret@localhost:1", "unknown_scheme"),
        ("socket://user:secret@127.0.0.1:CLOSED", "no_server"),
        ("rfc2217://127.0.0.1:CLOSED?key=secret", "no_server"),
    ],
)
async def test_a_mistake_in_an_address_is_named(hass, address, cause):
    result = await submit_bridge(hass, address.replace("CLOSED", str(free_port())))
    assert result["errors"] == {"base": cause}
    assert "secret" not in str(result["description_placeholders"])


async def test_an_unknown_host_is_named(hass, monkeypatch):
    def fail(*_):
        raise socket.gaierror(socket.EAI_NONAME, "Name or service not known")

    monkeypatch.setattr(socket, "getaddrinfo", fail)
    assert (await submit_bridge(hass, "socket://localhost:1"))["errors"] == {"base": "unknown_host"}


async def test_the_command_names_the_same_causes():
    for scheme, cause in [("nonsense", "unknown_scheme"), ("socket", "no_server")]:
        url = f"{scheme}://127.0.0.1:{free_port()}"
        with pytest.raises(LinkError) as caught:
            await probe(open_pyserial, "native", PortSettings(url))
        assert caught.value.key == cause


async def test_a_librarys_own_reason_is_shown_without_secrets():
    url = "esphome://proxy/?port_name=leds&key=s3cr+t%3D"

    async def opener(*_):
        raise RuntimeError(f"Invalid key s3cr+t= in {url}")

    with pytest.raises(LinkError) as caught:
        await Port.open(opener, PortSettings(url), 115200)
    assert str(caught.value) == "Cannot open esphome://proxy/: Invalid key … in esphome://proxy/"
