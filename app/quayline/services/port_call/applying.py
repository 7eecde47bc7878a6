"""Bringing a call into line with all of its events.

The call is worked out afresh each time, from how it stood before them, so their order and their
repeats leave no trace. Once a planner, a file or a publication has touched it, that is where it
starts from, and only what the events have said since is applied.
"""

from collections.abc import Mapping
from datetime import UTC, datetime, timedelta
from typing import Any

from pydantic import BaseModel, ValidationError
from sqlalchemy.orm import Session

from quayline.desk.actuals import amended, impossible
from quayline.files.schedules.port_call import Fact, call_values
from quayline.planning.errors import InputError
from quayline.planning.terminal import Terminal
from quayline.planning.validation import describe_errors
from quayline.services.actor import Actor
from quayline.services.actuals import record_actual
from quayline.services.audit import audit
from quayline.store.base import Document
from quayline.store.calls import change_call, put_call
from quayline.store.record import set_actual, version_in_force
from quayline.store.schedule_rows import CallRow, ScheduleRow, save_schedule

_ESTIMATES = ("eta", "due", "moves")
_ACTUALS = ("arrived_at", "berthed_at", "unberthed_at")
# In the order in which they are applied: of two that clash, the first stands.
_FIELDS = (*_ESTIMATES, "berthed_at", "unberthed_at", "arrived_at", "omitted")
_STATE = ("document", "filled", "actual_document", "standing")

# By field, with times as text in UTC.
Values = dict[str, Any]


class _Heard(BaseModel):
    # The call when it was last touched by something else, and what the events had said by then.
    base: Document
    spent: Values = {}
    # What each field was before events changed it, and is again if they take that back.
    unheard: Values
    # What the events say now, and the call as they left it.
    taken: Values = {}
    left: Document = {}


def unheard(row: CallRow) -> Values:
    """Each field that events can change, as a file or a planner last gave it."""
    return _heard(row).unheard


def heard_fields(row: CallRow) -> set[str]:
    """The fields whose values come from events."""
    taken = row.heard["taken"] if row.heard else {}
    return {name for name, value in taken.items() if value and value == _values(row)[name]}


def said_by(facts: Mapping[str, Fact], terminal: Terminal) -> Values:
    """A request is no news of the ship, so it changes nothing."""
    facts = {subject: fact for subject, fact in facts.items() if not subject.endswith(" REQ")}
    values = call_values(facts)
    said = {name: _utc(values[name]) for name in ("eta", "due", *_ACTUALS)}
    at_berth = facts.get("BERTH ARRI EST")
    # A line that agrees to a berthing time would otherwise push it back by a transit each time.
    if at_berth and not at_berth.is_estimate and values["eta"] == at_berth.value:
        said["eta"] = _utc(at_berth.value, timedelta(minutes=terminal.channel.transit_min))
    return said | {"moves": values["moves"], "omitted": values["status"] == "omitted" or None}


def apply(
    db: Session, actor: Actor, schedule: ScheduleRow, row: CallRow, said: Values
) -> dict[str, str]:
    """Returns, by field, why what was said is not taken. Lock the schedule first."""
    heard, terminal = _heard(row), schedule.terminal.terminal
    worked, refused = CallRow(**heard.base), {}
    # Its other columns follow from its document.
    worked.call = worked.call
    for name in _FIELDS:
        if said[name] != heard.spent.get(name):
            try:
                _put(worked, name, said[name] or heard.unheard[name], terminal)
            except InputError as error:
                refused[name] = str(error)
            except ValidationError as error:
                refused[name] = f"{row.call.label}, {describe_errors(error)[0]}."
    if worked.standing != "dropped" or worked.actual.reported.phase in ("berthed", "sailed"):
        set_actual(worked, worked.actual, is_live=version_in_force(db, schedule.id) is not None)
    _store(db, actor, schedule, row, worked)
    heard.taken = said | {name: heard.spent.get(name) for name in refused}
    heard.left = _state(row)
    row.heard = heard.model_dump()
    return refused


def _put(row: CallRow, name: str, value: Any, terminal: Terminal) -> None:
    call, actual = row.call, row.actual
    if name == "omitted":
        if value and actual.reported.phase in ("berthed", "sailed"):
            raise InputError(f"{call.label} has berthed, so the call cannot be omitted.")
        row.standing = "dropped" if value else "current"
        row.actual = actual.reported if value else actual
        return
    if isinstance(value, str):
        value = datetime.fromisoformat(value).astimezone(terminal.zone)
    if name in _ACTUALS:
        actual = amended(actual, {name: value})
        if reason := impossible(call, actual, terminal):
            raise InputError(reason)
        row.actual = actual
    elif name == "moves" and call.moves is None:
        raise InputError(f"{call.label} is planned by its working time, and not by moves.")
    else:
        put_call(row, call.replace(**{name: value}))
        row.filled = {field: how for field, how in row.filled.items() if field != name}


def _store(db: Session, actor: Actor, schedule: ScheduleRow, row: CallRow, worked: CallRow) -> None:
    if _state(row) == _state(worked):
        return
    before, after = _values(row), _values(worked)
    change_call(db, schedule, row, worked.call)
    record_actual(db, actor, schedule, row, worked.actual)
    row.document, row.filled, row.standing = worked.document, worked.filled, worked.standing
    save_schedule(db, schedule)
    edits = [f"{name} {after[name]}" for name in _ESTIMATES if after[name] != before[name]]
    if after["omitted"] != before["omitted"]:
        edits.append("omitted" if after["omitted"] else "no longer omitted")
    if edits:
        subject = f"{row.call.label} in {schedule.name}, by Port Call: {', '.join(edits)}"
        audit(db, actor, "reported", subject, schedule.terminal_id)


def _heard(row: CallRow) -> _Heard:
    if row.heard is None:
        return _Heard(base=_state(row), unheard=_values(row))
    heard = _Heard.model_validate(row.heard)
    if heard.left == _state(row):
        return heard
    before = {name: heard.unheard[name] for name in heard_fields(row)}
    return _Heard(base=_state(row), spent=heard.taken, unheard=_values(row) | before)


def _state(row: CallRow) -> Document:
    return {name: getattr(row, name) for name in _STATE}


def _values(row: CallRow) -> Values:
    call, actual = row.document, row.actual_document or {}
    reported = (name for name in _ACTUALS if name not in actual.get("assumed", ()))
    return {
        **dict.fromkeys(_ACTUALS),
        **{name: _utc(actual.get(name)) for name in reported},
        **{name: _utc(call.get(name)) for name in ("eta", "due")},
        "moves": call.get("moves"),
        "omitted": row.standing == "dropped" or None,
    }


def _utc(time: str | None, earlier_by: timedelta = timedelta()) -> str | None:
    if time is None:
        return None
    moment = datetime.fromisoformat(time).astimezone(UTC) - earlier_by
    return moment.replace(second=0, microsecond=0).isoformat()
