"""Refusing a request that is too large, before it is read and in words that give the limit."""

from fastapi import HTTPException
from starlette.datastructures import Headers
from starlette.types import ASGIApp, Message, Receive, Scope, Send


class BodyLimit:
    """Starlette's own limit answers in bare text, which neither a page nor a script can use."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        megabytes = scope["app"].state.settings.max_request_mb
        received = 0

        def require_within(size: int) -> None:
            if size > megabytes * 2**20:
                raise HTTPException(413, f"this is too large: the limit is {megabytes} MB")

        async def receive_within_limit() -> Message:
            nonlocal received
            require_within(int(Headers(scope=scope).get("content-length", 0)))
            message = await receive()
            received += len(message.get("body", b""))
            require_within(received)
            return message

        await self._app(scope, receive_within_limit, send)
