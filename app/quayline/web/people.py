"""The administrators' pages: who has an account, and what each may do."""

from collections.abc import Mapping
from http import HTTPStatus
from typing import Annotated, NamedTuple

from fastapi import APIRouter, Depends, HTTPException, Request, Response
from sqlalchemy.orm import Session

from quayline.access.context import Db
from quayline.access.passwords import MIN_LENGTH, hash_password, set_password
from quayline.access.rules import Admin
from quayline.planning.errors import InputError
from quayline.services.actor import Actor
from quayline.services.audit import audit
from quayline.store.credentials import list_credentials, revoke_credentials
from quayline.store.people import (
    Role,
    UserRow,
    add_user,
    get_user,
    list_users,
    remove_user,
    set_access,
)
from quayline.store.terminals import list_terminals
from quayline.web.rendering import redirect, render

router = APIRouter(prefix="/people")

_ROLES: dict[str, Role] = {"viewer": "viewer", "planner": "planner"}


class _Person(NamedTuple):
    name: str
    is_admin: bool
    roles: Mapping[int, Role]
    password: str = ""


async def _in_browser(actor: Admin) -> Actor:
    if actor.session_id is None:
        raise HTTPException(
            HTTPStatus.FORBIDDEN,
            "sign in to manage people; `quayline user add NAME` makes the first account",
        )
    return actor


async def _typed_person(request: Request) -> _Person:
    form = {name: str(value) for name, value in (await request.form()).items()}
    roles = {
        int(terminal): _ROLES[role]
        for name, role in form.items()
        if role in _ROLES and (terminal := name.partition("role.")[2][:10]).isdecimal()
    }
    return _Person(form.get("name", ""), "is_admin" in form, roles, form.get("password", ""))


AdminInBrowser = Annotated[Actor, Depends(_in_browser)]
TypedPerson = Annotated[_Person, Depends(_typed_person)]


@router.get("")
def list_people(request: Request, actor: Admin, db: Db) -> Response:
    return render(request, "access/people.html", users=list_users(db), terminals=list_terminals(db))


@router.get("/new")
def new_person(request: Request, actor: AdminInBrowser, db: Db) -> Response:
    return _form(request, db, _Person("", False, {}))


@router.post("/new")
def add_person(request: Request, actor: AdminInBrowser, person: TypedPerson, db: Db) -> Response:
    try:
        user = add_user(db, person.name, hash_password(person.password))
    except InputError as error:
        return _form(request, db, person, error=error)
    set_access(db, user, person.is_admin, person.roles)
    audit(db, actor, "added", f"the account of {user.name} ({_rights(db, user)})")
    return redirect("/people")


@router.get("/{user_id}")
def show_person(request: Request, user_id: int, actor: AdminInBrowser, db: Db) -> Response:
    user = get_user(db, user_id)
    return _form(request, db, _Person(user.name, user.is_admin, user.roles), user)


@router.post("/{user_id}")
def change_person(
    request: Request, user_id: int, actor: AdminInBrowser, person: TypedPerson, db: Db
) -> Response:
    user = get_user(db, user_id)
    try:
        if person.password:
            set_password(db, user, person.password, keep_session=actor.session_id)
            audit(db, actor, "set", f"the password of {user.name}")
        set_access(db, user, person.is_admin, person.roles)
    except InputError as error:
        db.rollback()
        return _form(request, db, person, user, error)
    audit(db, actor, "set", f"the rights of {user.name} ({_rights(db, user)})")
    return redirect("/people")


@router.post("/{user_id}/sign-out")
def sign_person_out(user_id: int, actor: AdminInBrowser, db: Db) -> Response:
    user = get_user(db, user_id)
    revoke_credentials(db, user)
    audit(db, actor, "ended", f"the sessions and API tokens of {user.name}")
    return redirect(f"/people/{user_id}")


@router.post("/{user_id}/delete")
def remove_person(user_id: int, actor: AdminInBrowser, db: Db) -> Response:
    user = get_user(db, user_id)
    remove_user(db, user)
    audit(db, actor, "removed", f"the account of {user.name}")
    return redirect("/people")


def _rights(db: Session, user: UserRow) -> str:
    if user.is_admin:
        return "administrator"
    rights = (f"{user.roles[row.id]} of {row.name}" for row in list_terminals(db, user.roles))
    return ", ".join(rights) or "no terminal"


def _form(
    request: Request,
    db: Session,
    person: _Person,
    user: UserRow | None = None,
    error: InputError | None = None,
) -> Response:
    return render(
        request,
        "access/person.html",
        422 if error else 200,
        person=person,
        user=user,
        error=error,
        terminals=list_terminals(db),
        sessions=list_credentials(db, user, "session") if user else [],
        tokens=list_credentials(db, user, "token") if user else [],
        min_length=MIN_LENGTH,
    )
