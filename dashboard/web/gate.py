"""Nothing reaches Streamlit without a live session: no page, websocket, upload or download."""

from collections.abc import Collection
from urllib.parse import quote

from starlette.concurrency import run_in_threadpool
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse, RedirectResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from core.messages import FiaboError
from dashboard.web.sign_in import COOKIE, SIGN_IN, language_of, unavailable
from db import Store


class SignedInOnly:
    def __init__(self, app: ASGIApp, store: Store, open_paths: Collection[str]) -> None:
        self.app, self.accounts, self.open_paths = app, store.accounts, open_paths

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan" or (scope["type"] == "http" and scope["path"] in self.open_paths):
            return await self.app(scope, receive, send)
        request = HTTPConnection(scope)
        try:
            refusal = None if await self._is_signed_in(request) else _turned_away(request)
        except FiaboError as error:
            refusal = unavailable(error, language_of(request))
        if scope["type"] == "http":
            return await (refusal or self.app)(scope, receive, send)
        if refusal:
            return await send({"type": "websocket.close"})
        return await self.app(scope, self._while_signed_in(request, receive, send), send)

    async def _is_signed_in(self, request: HTTPConnection) -> bool:
        token = request.cookies.get(COOKIE)
        return bool(token and await run_in_threadpool(self.accounts.holder, token))

    def _while_signed_in(self, request: HTTPConnection, receive: Receive, send: Send) -> Receive:
        """A websocket outlives the check made when it opened, so each of its messages is checked too."""

        async def checked() -> Message:
            received = await receive()
            try:
                if received["type"] != "websocket.receive" or await self._is_signed_in(request):
                    return received
            except FiaboError:
                return received  # the page will fail on the same store, and say why
            await send({"type": "websocket.close", "code": 1008})
            return {"type": "websocket.disconnect", "code": 1008}

        return checked


def _turned_away(request: HTTPConnection) -> Response:
    if request.scope.get("method") == "GET" and "text/html" in request.headers.get("accept", ""):
        wanted = request.url.path + (f"?{request.url.query}" if request.url.query else "")
        return RedirectResponse(f"{SIGN_IN}?next={quote(wanted, safe='')}", 303)
    return PlainTextResponse("Sign in first.", 401)
