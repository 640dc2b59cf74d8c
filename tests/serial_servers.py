"""Servers that put a cable on the loopback network."""

import contextlib
import re
import select
import shutil
import socket
import subprocess
import threading

import psutil
import serial
from serial import rfc2217

from scripts.lib.real_home_assistant import ROOT, free_port
from tests.harness import until


class Ser2net:
    """The real ser2net, with the recipe in the docs."""

    def __init__(self, cable, folder, accepter=""):
        assert shutil.which("ser2net"), "ser2net is missing: use scripts/test"
        self.port, self._process = free_port(), None
        recipe = re.search(r"```yaml\n(.*?)```", (ROOT / "docs/bridges.md").read_text(), re.S)[1]
        for theirs, ours in [
            ("tcp(nodelay),3333", f"{accepter}tcp(nodelay),127.0.0.1,{self.port}"),
            ("serialdev,/dev/serial/by-id/YOUR-BRIDGE", f"serialdev(nouucplock),{cable.path}"),
        ]:
            assert theirs in recipe
            recipe = recipe.replace(theirs, ours)
        self._config = folder / "ser2net.yaml"
        self._config.write_text(recipe)

    async def start(self):
        self._process = subprocess.Popen(["ser2net", "-n", "-c", self._config])  # noqa: ASYNC220
        await until(psutil.Process(self._process.pid).net_connections)

    def stop(self):
        if self._process:
            self._process.kill()
            self._process.wait()


class _Adapter(serial.Serial):
    """A pseudo-terminal with the modem lines that it lacks, and a highest rate."""

    cts = dsr = ri = cd = False
    fastest = 10**9

    def _update_rts_state(self):
        self.lines.append((self.dtr, self.rts))

    _update_dtr_state = _update_rts_state

    def _reconfigure_port(self, force_update=False):
        if self.baudrate > self.fastest:
            raise ValueError
        super()._reconfigure_port(force_update)


class _Manager(rfc2217.PortManager):
    """Adds the two acknowledgements that RFC 2217 asks for and pyserial's server leaves out."""

    def _telnet_process_subnegotiation(self, suboption):
        super()._telnet_process_subnegotiation(suboption)
        if suboption[1:2] in (rfc2217.SET_LINESTATE_MASK, rfc2217.SET_MODEMSTATE_MASK):
            self.rfc2217_send_subnegotiation(bytes([suboption[1] + 100]), suboption[2:3])


class Rfc2217Server:
    """Pyserial's server, made complete enough for serialx."""

    def __init__(self, cable):
        self.adapter = _Adapter(timeout=0)
        self.adapter.lines, self.adapter.port = [], cable.path
        self.adapter.open()
        self.is_frozen, self._is_running = False, True
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.url = f"rfc2217://127.0.0.1:{self._listener.getsockname()[1]}"
        self._thread = threading.Thread(target=self._serve)
        self._thread.start()

    def write(self, data):
        self._client.sendall(data)

    def _serve(self):
        while self._is_running:
            if select.select([self._listener], [], [], 0.01)[0]:
                self._client = self._listener.accept()[0]
                self._client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
                with self._client, contextlib.suppress(ConnectionError):
                    self._carry(_Manager(self.adapter, self))

    def _carry(self, manager):
        while self._is_running:
            ends = [] if self.is_frozen else [self._client, self.adapter]
            ready = select.select(ends, [], [], 0.01)[0]
            if self.adapter in ready:
                self.write(b"".join(manager.escape(self.adapter.read(4096))))
            if self._client in ready:
                if not (data := self._client.recv(4096)):
                    return
                self.adapter.write(b"".join(manager.filter(data)))

    def stop(self):
        self._is_running = False
        self._thread.join()
        self._listener.close()
        self.adapter.close()
