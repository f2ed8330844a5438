"""Starting the dashboard's web server."""

import ipaddress
import logging
import os
import socket
import threading
import time
import tomllib
import webbrowser
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import streamlit as st
from starlette.datastructures import Headers
from starlette.middleware import Middleware
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Receive, Scope, Send

from core.messages import FiaboError, message
from dashboard.cli.output import notify
from db import Store

_HERE = Path(__file__).parent
_USUAL_PORTS = range(8501, 8601)


def run(host: str, port: int | None, db: str | None, *, demo: bool, open_browser: bool) -> None:
    Store(db).close()  # migrates, and reports a bad store before a browser opens
    if db:
        os.environ["FIABO_DB"] = db
    if demo:
        os.environ["FIABO_DEMO"] = "1"
    port = _free_port(host, [port] if port else _USUAL_PORTS)
    local = is_loopback(host)
    if not local:
        notify(
            message(
                "Fiabo has no sign-in: anyone who can reach {host} can read and change the data.", host=host
            )
        )
    reachable = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    threading.Thread(target=_announce, args=(reachable, port, open_browser), daemon=True).start()
    app = st.App(
        _HERE / "app.py", middleware=[Middleware(OwnPagesOnly, local=local)], on_script_error=_apologise
    )
    app.run(config=streamlit_options() | {"server.address": host, "server.port": port})


def streamlit_options() -> dict[str, Any]:
    """`.streamlit/config.toml`, which is beside this file in a wheel and one folder up in a checkout."""
    paths = (folder / ".streamlit" / "config.toml" for folder in (_HERE, _HERE.parent))
    return dict(_flattened(tomllib.loads(next(filter(Path.exists, paths)).read_text(encoding="utf-8"))))


def _flattened(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value


def is_loopback(host: str | None) -> bool:
    try:
        return host == "localhost" or ipaddress.ip_address(host or "").is_loopback
    except ValueError:
        return False


class OwnPagesOnly:
    """Refuses requests that another site makes through the user's browser.

    Streamlit would also look the machine's public address up to judge such a request.
    """

    def __init__(self, app: ASGIApp, local: bool) -> None:
        self.app, self.local = app, local

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan" or self._allows(Headers(scope=scope)):
            await self.app(scope, receive, send)
        elif scope["type"] == "websocket":
            await send({"type": "websocket.close"})
        else:
            await PlainTextResponse("Fiabo answers only its own pages.", 403)(scope, receive, send)

    def _allows(self, headers: Headers) -> bool:
        host = headers.get("host", "")
        try:
            same_origin = "origin" not in headers or urlsplit(headers["origin"]).netloc == host
            return same_origin and (not self.local or is_loopback(urlsplit(f"//{host}").hostname))
        except ValueError:
            return False


def _free_port(host: str, ports: range | list[int]) -> int:
    cause = ""
    for port in ports:
        try:
            with socket.create_server(
                (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
            ):
                return port
        except OSError as error:
            cause = str(error.strerror)
    raise FiaboError(
        message(
            "Fiabo cannot listen on {host}: {cause}. Try another --port or --host.", host=host, cause=cause
        )
    )


def _announce(host: str, port: int, open_browser: bool) -> None:
    while True:
        try:
            socket.create_connection((host, port), timeout=1).close()
            break
        except OSError:
            time.sleep(0.1)
    address = f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
    notify(message("Fiabo is at {address}. Press Ctrl+C to stop it.", address=address))
    if open_browser:
        webbrowser.open(address)


def _apologise(error: Exception) -> bool:
    from dashboard.ui.text import _, say

    if isinstance(error, FiaboError):
        st.error(say(error.reason))
    else:
        logging.getLogger("fiabo").error("A page failed", exc_info=error)
        st.error(
            _("Fiabo could not draw this page. Your data are as they were; the details are in its terminal.")
        )
    return True
