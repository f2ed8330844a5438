"""Not telling the browser that a page is on its way, unless it is slow to come.

Once told, the browser marks every element as stale, and then as fresh again. That restyles the whole page
twice, for a fading that a quick page never shows.
"""

import asyncio
from contextlib import suppress

from starlette.types import ASGIApp, Message, Receive, Scope, Send
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg


class QuietRuns:
    """The news that a script runs waits for `patience_s`, or for its end. All else passes at once."""

    def __init__(self, app: ASGIApp, patience_s: float = 0.25) -> None:
        self.app, self.patience_s = app, patience_s

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "websocket":
            return await self.app(scope, receive, send)
        telling: asyncio.Task[None] | None = None
        ended = asyncio.Event()

        async def tell_later(message: Message) -> None:
            with suppress(TimeoutError):
                await asyncio.wait_for(ended.wait(), self.patience_s)
            with suppress(OSError, RuntimeError):  # the tab has gone; Streamlit learns that by itself
                await send(message)

        async def forward(message: Message) -> None:
            nonlocal telling
            sent = ForwardMsg.FromString(message.get("bytes") or b"")
            if telling and sent.HasField("session_status_changed"):
                ended.set()
                await telling
            if sent.session_status_changed.script_is_running:
                ended.clear()
                telling = asyncio.create_task(tell_later(message))
            else:
                await send(message)

        try:
            await self.app(scope, receive, forward)
        finally:
            if telling:
                telling.cancel()
