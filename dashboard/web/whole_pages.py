"""Sending a page to the browser in one go.

Streamlit sends a page piece by piece as its script runs. The browser then marks all of the old page as
stale, and goes over it again for each batch of pieces, which is a third of its work for a click.
"""

import asyncio
from contextlib import suppress

from starlette.types import ASGIApp, Message, Receive, Scope, Send
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg


class WholePages:
    """A run that takes longer than `patience_s` goes on piece by piece, so that its progress shows."""

    def __init__(self, app: ASGIApp, patience_s: float = 0.3) -> None:
        self.app, self.patience_s = app, patience_s

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "websocket":
            return await self.app(scope, receive, send)
        outbox = _Outbox(send, self.patience_s)
        try:
            await self.app(scope, receive, outbox.send)
        finally:
            outbox.stop_holding()


class _Outbox:
    def __init__(self, send: Send, patience_s: float) -> None:
        self._send, self._patience_s = send, patience_s
        self._running = False
        self._held: list[tuple[Message, bool]] = []  # each with whether it is a status
        self._deadline: asyncio.Task[None] | None = None
        self._sending = asyncio.Lock()

    async def send(self, message: Message) -> None:
        sent = ForwardMsg.FromString(message.get("bytes") or b"")
        is_status, was_running = sent.HasField("session_status_changed"), self._running
        self._held.append((message, is_status))
        if is_status:
            self._running = sent.session_status_changed.script_is_running
        else:
            self._running = message["type"] == "websocket.send" and (
                was_running or sent.HasField("new_session")
            )

        if self._running and not was_running:
            self._deadline = asyncio.create_task(self._lose_patience())
        elif self._deadline and not self._running:
            self.stop_holding()
            if is_status:  # told last that the script ran, the browser finds nothing stale
                self._held.sort(key=lambda held: held[1])
        if not self._deadline:
            await self._release()

    def stop_holding(self) -> None:
        if self._deadline:
            self._deadline.cancel()
        self._deadline = None

    async def _lose_patience(self) -> None:
        await asyncio.sleep(self._patience_s)
        self._deadline = None
        with suppress(OSError, RuntimeError):  # the tab has gone; Streamlit learns that by itself
            await self._release()

    async def _release(self) -> None:
        async with self._sending:
            held, self._held = self._held, []
            for message, _is_status in held:
                await self._send(message)
