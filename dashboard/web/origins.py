"""Refusing requests that another site makes through the user's browser."""

import ipaddress
from urllib.parse import urlsplit

from starlette.datastructures import Headers
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Receive, Scope, Send

_PROXY_HEADERS = ("forwarded", "x-forwarded-for", "x-forwarded-host", "x-real-ip")


def is_loopback(host: str | None) -> bool:
    try:
        return host == "localhost" or ipaddress.ip_address(host or "").is_loopback
    except ValueError:
        return False


class OwnPagesOnly:
    """Streamlit would look the machine's public address up to judge such a request.

    With `local`, nobody signs in, so a request under another name or through a proxy is refused too.
    """

    def __init__(self, app: ASGIApp, local: bool) -> None:
        self.app, self.local = app, local

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan" or self._allows(Headers(scope=scope)):
            await self.app(scope, receive, send)
        elif scope["type"] == "websocket":
            await send({"type": "websocket.close"})
        else:
            refusal = "Fiabo answers only its own pages. Behind a proxy, it needs --sign-in."
            await PlainTextResponse(refusal, 403)(scope, receive, send)

    def _allows(self, headers: Headers) -> bool:
        host = headers.get("host", "")
        try:
            same_origin = "origin" not in headers or urlsplit(headers["origin"]).netloc == host
            direct = is_loopback(urlsplit(f"//{host}").hostname) and not any(map(headers.get, _PROXY_HEADERS))
        except ValueError:
            return False
        return same_origin and (direct or not self.local)
