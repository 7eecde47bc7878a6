"""A person's own page: their password, sessions and API tokens."""

from http import HTTPStatus
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Form, HTTPException, Path, Request, Response
from sqlalchemy.orm import Session

from quayline.access.context import Db
from quayline.access.origins import address_of
from quayline.access.passwords import MIN_LENGTH, ThrottledError, check_password, set_password
from quayline.access.rules import SignedIn
from quayline.planning.errors import InputError
from quayline.planning.record import Name
from quayline.services.audit import audit
from quayline.store.base import MAX_ID
from quayline.store.credentials import (
    CredentialRow,
    issue_credential,
    list_credentials,
    revoke_credentials,
)
from quayline.store.errors import NotFoundError
from quayline.store.people import UserRow, get_user
from quayline.web.rendering import redirect, render

router = APIRouter(prefix="/account")

Given = Annotated[str, Form()]


def _own_account(actor: SignedIn, db: Db) -> UserRow:
    if actor.user_id is None:
        raise NotFoundError("there are no accounts yet")
    # A stolen token must not be able to make itself a successor.
    if actor.session_id is None:
        raise HTTPException(HTTPStatus.FORBIDDEN, "an API token cannot manage accounts: sign in")
    return get_user(db, actor.user_id)


OwnAccount = Annotated[UserRow, Depends(_own_account)]


@router.get("")
def show_account(request: Request, actor: SignedIn, user: OwnAccount, db: Db) -> Response:
    return _page(request, db, user)


@router.post("/password")
def change_password(
    request: Request,
    actor: SignedIn,
    user: OwnAccount,
    db: Db,
    current: Given = "",
    new: Given = "",
    again: Given = "",
) -> Response:
    if new != again:
        return _page(request, db, user, errors={"again": "The two new passwords differ."})
    try:
        if not check_password(db, user.name, current, address_of(request)):
            return _page(request, db, user, errors={"current": "This is not your password."})
        set_password(db, user, new, keep_session=actor.session_id)
    except ThrottledError as error:
        return _page(request, db, user, errors={"current": str(error)})
    except InputError as error:
        return _page(request, db, user, errors={"new": str(error)})
    audit(db, actor, "changed", "their password")
    return _page(request, db, user, is_password_changed=True)


@router.post("/tokens")
def make_token(
    request: Request, actor: SignedIn, user: OwnAccount, db: Db, label: Annotated[Name, Form()]
) -> Response:
    token = issue_credential(db, user, "token", label)
    audit(db, actor, "made", f"the API token {label}")
    return _page(request, db, user, new_token=token)


@router.post("/credentials/{credential_id}/end")
def end_session_or_token(
    credential_id: Annotated[int, Path(gt=0, le=MAX_ID)], actor: SignedIn, user: OwnAccount, db: Db
) -> Response:
    if not revoke_credentials(db, user, CredentialRow.id == credential_id):
        raise NotFoundError("you have no such session or token")
    audit(db, actor, "ended", "one of their sessions or API tokens")
    return redirect("/account")


def _page(request: Request, db: Session, user: UserRow, **outcome: Any) -> Response:
    nothing_done: dict[str, Any] = {"errors": {}, "new_token": None, "is_password_changed": False}
    return render(
        request,
        "access/account.html",
        422 if "errors" in outcome else 200,
        sessions=list_credentials(db, user, "session"),
        tokens=list_credentials(db, user, "token"),
        min_length=MIN_LENGTH,
        **nothing_done | outcome,
    )
