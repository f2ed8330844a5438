"""A real Fiabo on loopback."""

import os
import socket
import subprocess
import sys
import time
from contextlib import closing
from http.client import HTTPConnection


class Server:
    def __init__(self, home, friends=()):
        """`friends` are the addresses of the test's other servers."""
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.url, self.home, self.friends = f"http://127.0.0.1:{self.port}", home, friends
        self._log, self._checked = home / "server.log", 0

    def start(self, *options):
        self.options, self._checked = options, 0
        command = [sys.executable, "-m", "dashboard", "serve", "--no-browser", "--port", str(self.port)]
        environment = {name: value for name, value in os.environ.items() if not name.startswith("FIABO_")}
        with self._log.open("w") as log:
            self.process = subprocess.Popen(
                [*command, *options],
                cwd=self.home,
                env=environment | {"FIABO_HOME": str(self.home)},
                stdout=log,
                stderr=log,
            )
        deadline = time.monotonic() + 90
        while self.url not in (logged := self._log.read_text(encoding="utf-8")):
            assert self.process.poll() is None and time.monotonic() < deadline, logged
            time.sleep(0.1)

    def ask(self, path, method="GET", body=None, **headers):
        with closing(HTTPConnection("127.0.0.1", self.port)) as connection:
            connection.request(method, path, body, headers)
            response = connection.getresponse()
            response.text = response.read().decode(errors="replace")
        return response

    def assert_no_traceback(self):
        logged = self._log.read_text(encoding="utf-8")
        new, self._checked = logged[self._checked :], len(logged)
        assert "Traceback" not in new

    def stop(self):
        self.process.kill()
        self.process.wait()
        self.assert_no_traceback()
