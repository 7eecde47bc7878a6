"""The access rules. Every route declares exactly one, as the type of a parameter.

A rule finds the ids in a request by their names (see `owners.KINDS`), wherever they stand: in the
path, the query, a form or the top of a JSON body. So a route has no checks of its own to forget.
"""

import hmac
from contextlib import suppress
from dataclasses import dataclass
from http import HTTPStatus
from typing import Annotated, Literal
from urllib.parse import urlencode

from fastapi import Depends, HTTPException, Request
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer
from sqlalchemy.orm import Session

from quayline.access.context import Config, Db
from quayline.access.identity import identify
from quayline.access.origins import is_for_programs, is_write
from quayline.access.owners import Kind, named_ids, owner_of
from quayline.access.templating import CSRF_FIELD
from quayline.services.actor import STRANGER, Actor
from quayline.store.errors import NotFoundError

Parameters = list[tuple[str, object]]

# The terminal editor sends every berth and crane in one form.
_MAX_FORM_FIELDS = 50_000
_bearer = HTTPBearer(auto_error=False, description="An API token. Needed once accounts exist.")


async def _parameters(request: Request, settings: Config) -> Parameters:
    found: Parameters = [*request.path_params.items(), *request.query_params.multi_items()]
    if not is_write(request):
        return found
    if request.headers.get("content-type", "").partition(";")[0].strip().lower().endswith("json"):
        # A route that wants a body has refused a malformed one by now.
        with suppress(ValueError, RecursionError):
            if isinstance(body := await request.json(), dict):
                found += body.items()
        return found
    most_bytes = settings.max_request_mb * 2**20
    form = await request.form(max_fields=_MAX_FORM_FIELDS, max_part_size=most_bytes)
    return [*found, *form.multi_items()]


@dataclass(frozen=True)
class Rule:
    name: Literal["anyone", "signed in", "viewer", "planner", "administrator"]

    def __call__(
        self,
        request: Request,
        parameters: Annotated[Parameters, Depends(_parameters)],
        bearer: Annotated[HTTPAuthorizationCredentials | None, Depends(_bearer)],
        db: Db,
    ) -> Actor:
        actor = request.state.actor = identify(request, db, bearer.credentials if bearer else None)
        if self.name == "anyone":
            return actor
        if actor is STRANGER:
            raise _sign_in_first(request, has_token=bearer is not None)
        if actor.session_id and is_write(request):
            _require_csrf_token(request, parameters, actor)
        if self.name == "administrator" and not actor.is_admin:
            raise HTTPException(HTTPStatus.FORBIDDEN, "only an administrator may do this")
        request.state.can_plan = actor.is_admin or _may_plan_all(db, actor, parameters)
        if self.name == "planner" and not request.state.can_plan:
            raise HTTPException(HTTPStatus.FORBIDDEN, "only the terminal's planners may do this")
        return actor


Anyone = Annotated[Actor, Depends(Rule("anyone"))]
SignedIn = Annotated[Actor, Depends(Rule("signed in"))]
Viewer = Annotated[Actor, Depends(Rule("viewer"))]
Planner = Annotated[Actor, Depends(Rule("planner"))]
Admin = Annotated[Actor, Depends(Rule("administrator"))]


def _may_plan_all(db: Session, actor: Actor, parameters: Parameters) -> bool:
    # A list, not a generator: each id must be looked at, whatever the first one gives.
    verdicts = [_may_plan(db, actor, kind, given) for kind, given in named_ids(parameters)]
    return actor.is_planner and all(verdicts)


def _may_plan(db: Session, actor: Actor, kind: Kind, given_id: object) -> bool:
    """What the actor may not even view is reported just like what does not exist."""
    if owner := owner_of(db, kind, given_id):
        if owner.terminal_id is not None and actor.may_view(owner.terminal_id):
            return actor.may_plan(owner.terminal_id)
        if owner.terminal_id is None and owner.user_id == actor.user_id:
            return True
    raise NotFoundError(f"there is no {kind.noun} {given_id}")


def _require_csrf_token(request: Request, parameters: Parameters, actor: Actor) -> None:
    sent = str(request.headers.get("x-csrf-token") or dict(parameters).get(CSRF_FIELD))
    if not (sent.isascii() and hmac.compare_digest(sent, actor.csrf_token)):
        raise HTTPException(
            HTTPStatus.FORBIDDEN, "this page is from before you last signed in: reload it"
        )


def _sign_in_first(request: Request, has_token: bool) -> HTTPException:
    if has_token or is_for_programs(request):
        message = "sign in, or send a valid API token as `Authorization: Bearer TOKEN`"
        return HTTPException(HTTPStatus.UNAUTHORIZED, message, {"WWW-Authenticate": "Bearer"})
    path, query = request.url.path, request.url.query
    wanted = f"{path}?{query}" if query else path
    onward = "" if is_write(request) or wanted == "/" else f"?{urlencode({'next': wanted})}"
    return HTTPException(HTTPStatus.SEE_OTHER, "sign in first", {"Location": f"/sign-in{onward}"})
