"""The checks that apply to every request, whatever its route."""

from http import HTTPStatus

from fastapi import Request
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import JSONResponse
from sqlalchemy.orm import Session
from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from quayline.access.headers import add_security_headers
from quayline.access.identity import accounts_are_on
from quayline.access.origins import is_cross_site, is_from_this_machine, is_loopback, is_write
from quayline.planning.errors import InputError
from quayline.store.people import has_accounts

_MAKE_AN_ACCOUNT = "make an administrator first, with `quayline user add NAME`"


def require_safe_address(db: Session, host: str) -> None:
    if not is_loopback(host) and not has_accounts(db):
        raise InputError(
            f"with no accounts, Quayline listens on loopback, not {host}: {_MAKE_AN_ACCOUNT}"
        )


class Guards:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        request = Request(scope)

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                add_security_headers(request, MutableHeaders(scope=message))
            await send(message)

        reason = await _why_refused(request)
        answer = JSONResponse({"detail": reason}, HTTPStatus.FORBIDDEN) if reason else self._app
        await answer(scope, receive, send_with_headers)


async def _why_refused(request: Request) -> str | None:
    if is_write(request) and is_cross_site(request):
        return "another site's page may not change anything here"
    if request.app.state.has_seen_accounts or is_from_this_machine(request):
        return None
    if await run_in_threadpool(_look_for_accounts, request):
        return None
    return f"with no accounts, Quayline answers only at localhost: {_MAKE_AN_ACCOUNT}"


def _look_for_accounts(request: Request) -> bool:
    with request.app.state.database.session() as db:
        return accounts_are_on(request, db)
