"""Telling who is asking, from an API token or a session cookie."""

import hmac
from datetime import timedelta

from fastapi import Request, Response
from sqlalchemy import update
from sqlalchemy.orm import Session

from quayline.access.origins import is_secure
from quayline.services.actor import LOCAL_USER, STRANGER, Actor
from quayline.store.base import utc_now
from quayline.store.credentials import (
    SESSION_LIFE,
    CredentialKind,
    CredentialRow,
    find_credential,
)
from quayline.store.people import has_accounts

SESSION_COOKIE = "quayline_session"
# Noting every use would make every request a write.
_USE_NOTED_EVERY = timedelta(minutes=10)


def identify(request: Request, db: Session, token: str | None) -> Actor:
    kind: CredentialKind = "token" if token else "session"
    secret = token or request.cookies.get(SESSION_COOKIE, "")
    credential = find_credential(db, kind, secret) if secret else None
    if credential is None:
        return STRANGER if accounts_are_on(request, db) else LOCAL_USER
    _note_use(db, credential)
    user = credential.user
    if token:
        return Actor(user.name, user.id, user.is_admin, user.roles)
    csrf_token = hmac.digest(secret.encode(), b"csrf", "sha256").hex()
    return Actor(user.name, user.id, user.is_admin, user.roles, credential.id, csrf_token)


def accounts_are_on(request: Request, db: Session) -> bool:
    """Once a running server has seen an account, nothing opens it up again."""
    state = request.app.state
    if not state.has_seen_accounts and has_accounts(db):
        state.has_seen_accounts = True
    return bool(state.has_seen_accounts)


def set_session_cookie(request: Request, response: Response, secret: str | None) -> None:
    """None takes the cookie away."""
    response.set_cookie(
        SESSION_COOKIE,
        secret or "",
        max_age=int(SESSION_LIFE.total_seconds()) if secret else 0,
        httponly=True,
        samesite="lax",
        secure=is_secure(request),
    )


def _note_use(db: Session, credential: CredentialRow) -> None:
    now = utc_now()
    if credential.last_used_at is None or now - credential.last_used_at > _USE_NOTED_EVERY:
        db.execute(update(CredentialRow).filter_by(id=credential.id).values(last_used_at=now))
        db.commit()
