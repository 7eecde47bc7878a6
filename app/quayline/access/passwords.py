"""Choosing and checking passwords."""

import secrets
import threading
import unicodedata
from datetime import timedelta
from functools import cache

from pwdlib import PasswordHash
from pwdlib.hashers.argon2 import Argon2Hasher
from sqlalchemy.orm import Session

from quayline.planning.errors import InputError
from quayline.store.attempts import add_attempt, count_attempts, forget_attempts
from quayline.store.base import utc_now
from quayline.store.credentials import CredentialRow, revoke_credentials
from quayline.store.people import UserRow, find_user

MIN_LENGTH, MAX_LENGTH = 10, 1000

THROTTLE_MINUTES = 15
# The tight limit is for one name from one address, so a stranger cannot easily lock anyone out.
TRIES_FOR_NAME_AND_ADDRESS = 5
TRIES_FOR_NAME = 50
TRIES_FOR_ADDRESS = 50

_hasher = PasswordHash([Argon2Hasher()])
# Each hash takes 64 MB while it runs.
_hashing = threading.Semaphore(2)


class ThrottledError(Exception):
    """Too many wrong passwords were tried lately."""


def hash_password(password: str) -> str:
    if not MIN_LENGTH <= len(password) <= MAX_LENGTH:
        raise InputError(f"a password has from {MIN_LENGTH} to {MAX_LENGTH:,} characters")
    with _hashing:
        return _hasher.hash(_encoded(password))


def set_password(db: Session, user: UserRow, password: str, keep_session: int | None) -> None:
    """Whoever knew the old password loses the sessions that it opened."""
    user.password_hash = hash_password(password)
    revoke_credentials(db, user, CredentialRow.kind == "session", CredentialRow.id != keep_session)
    forget_attempts(db, user.name)


def check_password(db: Session, name: str, password: str, address: str) -> UserRow | None:
    """The person, if that is their password. Commits, so that a wrong try stays counted."""
    _count_try(db, name, address)
    user = find_user(db, name)
    with _hashing:
        # An unknown name takes as long as a known one.
        known = user.password_hash if user else _unguessable_hash()
        is_right, stronger_hash = _hasher.verify_and_update(_encoded(password), known)
    if not (user and is_right):
        return None
    user.password_hash = stronger_hash or user.password_hash
    forget_attempts(db, name, address)
    return user


def _count_try(db: Session, name: str, address: str) -> None:
    # Stored before it is counted, so that tries sent all at once count against each other.
    attempt = add_attempt(db, name, address, utc_now() - timedelta(minutes=THROTTLE_MINUTES))
    db.commit()
    if (
        count_attempts(db, name, address) > TRIES_FOR_NAME_AND_ADDRESS
        or count_attempts(db, name=name) > TRIES_FOR_NAME
        or count_attempts(db, address=address) > TRIES_FOR_ADDRESS
    ):
        db.delete(attempt)
        db.commit()
        raise ThrottledError(f"Too many wrong passwords. Try again in {THROTTLE_MINUTES} minutes.")


def _encoded(password: str) -> bytes:
    """Keyboards differ in how they compose accented letters."""
    return unicodedata.normalize("NFKC", password).encode(errors="surrogatepass")


@cache
def _unguessable_hash() -> str:
    return _hasher.hash(secrets.token_bytes())
