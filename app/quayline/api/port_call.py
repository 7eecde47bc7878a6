"""A schedule as the `/events` of DCSA Port Call 2.0."""

from collections.abc import Mapping
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Header, Query, Request, Response
from pydantic import AwareDatetime, BaseModel, Field, create_model

from quayline.access.context import Db
from quayline.access.rules import Planner, Viewer
from quayline.planning.errors import InputError
from quayline.services.port_call.feedback import API_VERSION, FeedbackElement, feedback
from quayline.services.port_call.giving import FILTERS, MAX_PAGE, Search, find_events
from quayline.services.port_call.receiving import MAX_EVENTS, receive
from quayline.store.schedules import get_schedule, lock_schedule

router = APIRouter(tags=["port call"])

_PATH = "/port-call/events"
_ANSWERING = {
    "Response-Sending-Party": "Request-Receiving-Party",
    "Response-Receiving-Party": "Request-Sending-Party",
}


class PostedEvents(BaseModel):
    """Each event is judged alone, so that a faulty one does not stop the rest."""

    events: list[Any] = Field([], max_length=MAX_EVENTS)


class Feedback(BaseModel):
    feedback_elements: list[FeedbackElement] = Field(serialization_alias="feedbackElements")


class FoundEvents(Feedback):
    events: list[dict[str, Any]]


class _Paging(BaseModel):
    earliest: AwareDatetime | None = Field(None, alias="eventTimestampMin")
    latest: AwareDatetime | None = Field(None, alias="eventTimestampMax")
    limit: int = Field(MAX_PAGE, ge=1)
    cursor: str | None = None


_FILTER_FIELDS: dict[str, Any] = dict.fromkeys(FILTERS, (str | None, None))
_Wanted = create_model("EventQuery", __base__=_Paging, **_FILTER_FIELDS)


def is_port_call(request: Request) -> bool:
    return request.url.path.endswith(_PATH)


def port_call_headers(asked: Mapping[str, str]) -> dict[str, str]:
    parties = {name: asked[theirs] for name, theirs in _ANSWERING.items() if theirs in asked}
    return {"API-Version": API_VERSION} | parties


def port_call_error(message: str) -> dict[str, Any]:
    """A refusal in the standard's form."""
    errors = [feedback("ERROR", line) for line in message.splitlines()]
    return Feedback(feedback_elements=errors).model_dump(by_alias=True, exclude_none=True)


def _speak_version(
    request: Request,
    response: Response,
    version: Annotated[str, Header(alias="API-Version")] = API_VERSION,
) -> None:
    if version.partition(".")[0] != API_VERSION.partition(".")[0]:
        raise InputError(f"API-Version: this is Port Call {API_VERSION}, not {version}")
    response.headers.update(port_call_headers(request.headers))


Version = Annotated[None, Depends(_speak_version)]


@router.post(f"/schedules/{{schedule_id}}{_PATH}", response_model_exclude_none=True)
def post_events(
    schedule_id: int, posted: PostedEvents, actor: Planner, db: Db, _: Version
) -> Feedback:
    """Update ETAs, actuals and moves. An event with no feedback has been taken."""
    schedule = lock_schedule(db, schedule_id)
    return Feedback(feedback_elements=receive(db, actor, schedule, posted.events))


@router.get(f"/schedules/{{schedule_id}}{_PATH}", response_model_exclude_none=True)
def get_events(
    schedule_id: int,
    wanted: Annotated[_Wanted, Query()],
    request: Request,
    response: Response,
    actor: Viewer,
    db: Db,
    _: Version,
) -> FoundEvents:
    """The planned berth times of the plan in force, and the arrival asked of each call."""
    paging: _Paging = wanted
    filters = paging.model_dump(include=set(FILTERS), exclude_none=True)
    search = Search(filters, paging.earliest, paging.latest, paging.limit, paging.cursor)
    page = find_events(db, get_schedule(db, schedule_id), search)
    if page.next_cursor:
        response.headers["Next-Page-Cursor"] = page.next_cursor
    known = {field.alias or name for name, field in _Wanted.model_fields.items()}
    unknown = (name for name in request.query_params if name not in known)
    ignored = [feedback("WARN", f"{name} is no filter, and is ignored.") for name in unknown]
    return FoundEvents(events=page.events, feedback_elements=[*page.remarks, *ignored])
