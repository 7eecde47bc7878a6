"""Signing in and out."""

import re
from typing import Annotated

from fastapi import APIRouter, Form, Query, Request, Response

from quayline.access.context import Db
from quayline.access.identity import set_session_cookie
from quayline.access.origins import address_of
from quayline.access.passwords import THROTTLE_MINUTES, ThrottledError, check_password
from quayline.access.rules import Anyone, SignedIn
from quayline.services.actor import STRANGER, Actor
from quayline.services.audit import audit
from quayline.store.credentials import CredentialRow, issue_credential, revoke_credentials
from quayline.store.people import get_user
from quayline.web.rendering import redirect, render

router = APIRouter()

Onward = Annotated[str, Query(alias="next")]
Given = Annotated[str, Form()]

# Browsers read "//host" and "/\host" as another site, and drop tabs before they look.
_OWN_PAGE = re.compile(r"/(?![/\\])[!-~]*")
# In the order to try: Edge also calls itself Chrome, and Chrome calls itself Safari.
_BROWSERS = {"Edg/": "Edge", "Firefox/": "Firefox", "Chrome/": "Chrome", "Safari/": "Safari"}


@router.get("/sign-in")
def ask_for_password(request: Request, actor: Anyone, onward: Onward = "/") -> Response:
    if actor is not STRANGER:
        return redirect(_own_page(onward))
    return render(request, "access/sign_in.html", name="", error=None)


@router.post("/sign-in")
def sign_in(
    request: Request,
    actor: Anyone,
    db: Db,
    name: Given = "",
    password: Given = "",
    onward: Onward = "/",
) -> Response:
    address = address_of(request)
    try:
        user = check_password(db, name, password, address)
    except ThrottledError as error:
        refusal = render(request, "access/sign_in.html", 429, name=name, error=str(error))
        refusal.headers["Retry-After"] = str(THROTTLE_MINUTES * 60)
        return refusal
    if user is None:
        wrong = "That name and password do not go together."
        return render(request, "access/sign_in.html", 401, name=name, error=wrong)
    secret = issue_credential(db, user, "session", f"{_browser(request)} at {address}")
    audit(db, Actor(user.name), "signed in", f"from {address}")
    response = redirect(_own_page(onward))
    set_session_cookie(request, response, secret)
    return response


@router.get("/session")
def show_session(actor: SignedIn) -> dict[str, str]:
    """For a page that has stood open, and whose session may since have ended or been replaced."""
    return {"csrf_token": actor.csrf_token}


@router.post("/sign-out")
def sign_out(request: Request, actor: SignedIn, db: Db) -> Response:
    if actor.user_id and actor.session_id:
        revoke_credentials(db, get_user(db, actor.user_id), CredentialRow.id == actor.session_id)
    response = redirect("/sign-in")
    set_session_cookie(request, response, None)
    return response


def _own_page(address: str) -> str:
    return address if _OWN_PAGE.fullmatch(address) else "/"


def _browser(request: Request) -> str:
    agent = request.headers.get("user-agent", "")
    return next((name for sign, name in _BROWSERS.items() if sign in agent), "A browser")
