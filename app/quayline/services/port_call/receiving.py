"""Taking posted events into a schedule, and answering each one that does not simply apply."""

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from sqlalchemy.orm import Session

from quayline.files.questions import listing
from quayline.files.schedules.port_call import Fact, facts_of, text_at
from quayline.planning.terminal import Terminal
from quayline.services.actor import Actor
from quayline.services.port_call.applying import Values, apply, said_by
from quayline.services.port_call.feedback import FeedbackElement, Severity, faults_in, feedback
from quayline.services.port_call.giving import is_our_own
from quayline.services.port_call.matching import Calls, Received, match
from quayline.store.base import fingerprint
from quayline.store.port_call_events import (
    EventRow,
    all_calls,
    events_with,
    forget_unmatched,
    with_relatives,
)
from quayline.store.schedule_rows import CallRow, ScheduleRow

MAX_EVENTS = 5000


@dataclass(frozen=True)
class _Outcome:
    """What became of one call's events. `refused` says why, by field."""

    row: CallRow
    facts: dict[str, Fact]
    said: Values
    refused: dict[str, str]
    set_aside: dict[Received, tuple[Severity, str]]


def receive(
    db: Session, actor: Actor, schedule: ScheduleRow, documents: Sequence[Any]
) -> list[FeedbackElement]:
    """Lock the schedule first."""
    answers, sound = [], {}
    for place, document in enumerate(documents):
        faults = list(faults_in(document))
        for path, fault in faults:
            where = f"$.events[{place}].{path}".rstrip(".")
            answers.append(feedback("ERROR", f"{path or 'The event'} {fault}.", where))
        if not faults:
            sound[place] = document
    forget_unmatched(db, schedule)
    rows = _stored(db, schedule, sound)
    events = {row: Received(row) for row in with_relatives(db, schedule, list(rows.values()))}
    calls = Calls(schedule, all_calls(db, schedule))
    touched = {row.call_row for row in events}
    reasons = match(calls, list(events.values()), [events[row] for row in rows.values()])
    touched |= {row.call_row for row in events}
    db.flush()

    of_calls: dict[int | None, list[Received]] = defaultdict(list)
    for row in events_with(db, schedule, EventRow.call_row, touched - {None}):
        of_calls[row.call_row].append(events.get(row) or Received(row))
    revisions = _latest_revisions(db, schedule, [*events.values()], of_calls)
    outcomes = {
        call: _settle(db, actor, schedule, calls.by_row[call].row, of_calls[call], revisions)
        for call in sorted(filter(None, touched))
    }
    terminal = schedule.terminal.terminal
    for place, row in rows.items():
        remarks: list[tuple[Severity, str]] = (
            list(_remarks(events[row], outcomes[row.call_row], terminal))
            if row.call_row
            else [("ERROR", reasons[events[row]])]
        )
        answers += (feedback(*remark, f"$.events[{place}]") for remark in remarks)
    return answers


def _stored(db: Session, schedule: ScheduleRow, documents: dict[int, Any]) -> dict[int, EventRow]:
    """By place in the request. An event that has come before has the row that it had."""
    texts = {place: json.dumps(each, sort_keys=True) for place, each in documents.items()}
    digests = {place: fingerprint(text) for place, text in texts.items()}
    rows = {row.digest: row for row in events_with(db, schedule, EventRow.digest, digests.values())}
    for place, document in documents.items():
        if digests[place] not in rows:
            row = EventRow(schedule_id=schedule.id, digest=digests[place], document=texts[place])
            row.event_id = _id(document, "eventID")
            row.port_call_id = _id(document, "portCall.portCallID")
            row.service_id = _id(document, "portCallService.portCallServiceID")
            row.terminal_call_id = _id(document, "terminalCall.terminalCallID")
            db.add(row)
            rows[digests[place]] = row
    db.flush()
    return {place: rows[digest] for place, digest in digests.items()}


def _id(document: Any, path: str) -> str | None:
    return (text_at(document, path) or "").lower() or None


def _latest_revisions(
    db: Session,
    schedule: ScheduleRow,
    events: list[Received],
    of_calls: dict[int | None, list[Received]],
) -> dict[str | None, datetime]:
    """By eventID, when it was last updated, whichever call that revision is about."""
    read = {each.row: each for own in (events, *of_calls.values()) for each in own}
    latest: dict[str | None, datetime] = {}
    ids = {row.event_id for row in read} - {None}
    for row in events_with(db, schedule, EventRow.event_id, ids):
        updated = (read.get(row) or Received(row)).event.updated
        latest[row.event_id] = max(updated, latest.get(row.event_id, updated))
    return latest


def _settle(
    db: Session,
    actor: Actor,
    schedule: ScheduleRow,
    row: CallRow,
    events: list[Received],
    revisions: dict[str | None, datetime],
) -> _Outcome:
    set_aside: dict[Received, tuple[Severity, str]] = {}
    for each in events:
        if each.event.updated < revisions.get(each.row.event_id, each.event.updated):
            set_aside[each] = "INFO", "A later revision of this event has replaced it."
        elif is_our_own(schedule, row.call_id, each.document):
            set_aside[each] = "INFO", "This event is Quayline's own plan, so it changes nothing."
    for place in ("port", "terminal"):
        standing = [each for each in events if each not in set_aside]
        set_aside |= _of_other_places(row, standing, place)
    facts = facts_of([each.event for each in events if each not in set_aside])
    said = said_by(facts, schedule.terminal.terminal)
    return _Outcome(row, facts, said, apply(db, actor, schedule, row, said), set_aside)


def _of_other_places(
    row: CallRow, events: list[Received], place: str
) -> dict[Received, tuple[Severity, str]]:
    """A voyage has many ports. Of several, ours is the one whose events give the call's id."""
    codes = {each: code for each in events if (code := each.event.get(place))}
    ours = {code for each, code in codes.items() if each.event.get("id") == row.call_id}
    if len(named := set(codes.values())) < 2:
        return {}
    message = (
        f"The events of {row.call.label} name several {place}s ({listing(sorted(named))}), and "
        f"this one is not known to be ours. Send one with terminalCallReference {row.call_id}."
    )
    return {each: ("ERROR", message) for each, code in codes.items() if code not in ours}


def _remarks(
    received: Received, outcome: _Outcome, terminal: Terminal
) -> Iterator[tuple[Severity, str]]:
    if received in outcome.set_aside:
        yield outcome.set_aside[received]
        return
    event, label = received.event, outcome.row.call.label
    if event.is_void:
        return
    own = {name: value for name, value in said_by(event.facts, terminal).items() if value}
    is_outdated = any(outcome.facts.get(subject) != fact for subject, fact in event.news.items())
    if is_outdated and not received.document.get("eventUpdatedDateTime"):
        yield "WARN", f"Without eventUpdatedDateTime, this gives way to another event of {label}."
    elif is_outdated:
        yield "INFO", f"A later event of {label} has replaced or cancelled this."
    elif reasons := [outcome.refused[name] for name in own if name in outcome.refused]:
        yield from (("ERROR", reason) for reason in reasons)
    elif outranked := [name for name in own if name != "moves" and own[name] != outcome.said[name]]:
        yield "INFO", f"{label} takes its {listing(outranked)} from another event."
    elif not own and event.facts.keys().isdisjoint(("omitted", "port omitted")):
        yield "INFO", f"This says nothing of {label} that Quayline plans with."
