"""Which call an event is about. Nothing that events change has a say, so their order has none."""

import json
import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property
from typing import Any

from quayline.files.questions import listing
from quayline.files.schedules.fields import NO_VOYAGE
from quayline.files.schedules.port_call import Event, read_event, text_at
from quayline.files.vocabulary import squash
from quayline.services.bookings import call_uuid
from quayline.services.port_call.applying import unheard
from quayline.store.port_call_events import EventRow
from quayline.store.schedule_rows import CallRow, ScheduleRow

# Less than a week, or a weekly service's next call would pass for this one running late.
_MOST_SLIP = timedelta(days=4)
_MOST_SLIP_OF_A_NAMED_CALL = timedelta(days=45)
_VOYAGES = [
    f"terminalCall.{way}VoyageNumberOrReference.{name}"
    for way in ("import", "export")
    for name in ("carrierVoyageNumber", "universalVoyageReference")
]
_HOW_TO_NAME = "Give the voyage, or the call's id as terminalCallReference."


@dataclass(eq=False)
class Received:
    row: EventRow

    @cached_property
    def document(self) -> dict[str, Any]:
        document: dict[str, Any] = json.loads(self.row.document)
        return document

    @cached_property
    def event(self) -> Event:
        return read_event(self.document)

    @cached_property
    def voyages(self) -> set[str]:
        given = (text_at(self.document, path) for path in _VOYAGES)
        return {squash(voyage) for voyage in given if voyage and voyage != NO_VOYAGE}


@dataclass(frozen=True, eq=False)
class Candidate:
    row: CallRow
    name: str
    imo: str
    voyages: frozenset[str]
    # As a file or a planner last gave it.
    eta: datetime

    def is_other_ship(self, event: Event) -> bool:
        if self.imo and (imo := _imo(event.get("imo"))):
            return imo != self.imo
        return _name(event.get("vessel")) not in ("", self.name)

    def is_other_voyage(self, received: Received) -> bool:
        return bool(self.voyages and received.voyages) and self.voyages.isdisjoint(received.voyages)

    def is_within(self, slip: timedelta, event: Event) -> bool:
        return event.time is None or abs(event.time - self.eta) <= slip


class Calls:
    """A schedule's whole record, by all that an event may know a call by."""

    def __init__(self, schedule: ScheduleRow, rows: Iterable[CallRow]) -> None:
        self.by_row: dict[int, Candidate] = {}
        self._known_as: dict[tuple[str, str | None], list[Candidate]] = defaultdict(list)
        for row in rows:
            own, call = unheard(row), row.document
            voyage = call.get("voyage") or ""
            voyages = frozenset(map(squash, (voyage, *re.split(r"[/,;|\s]+", voyage)))) - {""}
            eta = datetime.fromisoformat(own["eta"])
            one = Candidate(row, _name(row.vessel), _imo(call.get("imo")), voyages, eta)
            self.by_row[row.id] = one
            uuid = str(call_uuid(schedule, row.call_id))
            for key in (("uuid", uuid), ("id", row.call_id), ("name", one.name), ("imo", one.imo)):
                if key[1] and not own["omitted"]:
                    self._known_as[key].append(one)

    def named_by(self, received: Received) -> Candidate | str:
        """The call that the event itself names, or else why there is not just one."""
        event = received.event
        keys = (("uuid", received.row.terminal_call_id), ("id", event.get("id")))
        for one in (one for key in keys for one in self._known_as.get(key, ())):
            if one.is_other_ship(event):
                return f"The event is for call {one.row.call.label}, but names another vessel."
            if not one.is_within(_MOST_SLIP_OF_A_NAMED_CALL, event):
                days = _MOST_SLIP_OF_A_NAMED_CALL.days
                return f"The timestamp is over {days} days from the ETA of {one.row.call.label}."
            return one
        keys = (("imo", _imo(event.get("imo"))), ("name", _name(event.get("vessel"))))
        alike = dict.fromkeys(one for key in keys for one in self._known_as.get(key, ()))
        if hers := [one for one in alike if not one.is_other_ship(event)]:
            return _one_of(hers, received)
        if ship := " / ".join(filter(None, (event.get("vessel"), event.get("imo")))):
            return f"The event matches no call: the schedule has none of the vessel {ship}."
        return "The event matches no call: it names no vessel, and none of its ids is known."

    def joined(self, received: Received, rows: Iterable[int]) -> Candidate | None:
        """The one call, among those of other events with an id of its, that it can be about."""
        event = received.event
        possible = [
            one
            for one in map(self.by_row.__getitem__, rows)
            if not (one.is_other_ship(event) or one.is_other_voyage(received))
            and one.is_within(_MOST_SLIP_OF_A_NAMED_CALL, event)
        ]
        return possible[0] if len(possible) == 1 else None


def match(calls: Calls, events: list[Received], posted: Iterable[Received]) -> dict[Received, str]:
    """Give each event its call, and say why for the posted ones that name none.

    `events` must hold all that share an id with a posted one.
    """
    reasons = {}
    for received in (each for each in posted if not each.row.names_call):
        if isinstance(named := calls.named_by(received), str):
            reasons[received] = named
        else:
            received.row.call_row, received.row.names_call = named.row.id, True
    for received in events:
        if not received.row.names_call:
            received.row.call_row = None
    for name in ("terminal_call_id", "port_call_id", "service_id"):
        known = defaultdict(set)
        for row in (each.row for each in events if each.row.call_row):
            known[getattr(row, name)].add(row.call_row or 0)
        for received in (each for each in events if each.row.call_row is None):
            # A port call may have other terminal calls than ours.
            is_elsewhere = name == "port_call_id" and received.row.terminal_call_id
            if (key := getattr(received.row, name)) and not is_elsewhere:
                one = calls.joined(received, known[key])
                received.row.call_row = one.row.id if one else None
    return reasons


def _one_of(hers: list[Candidate], received: Received) -> Candidate | str:
    event = received.event
    on_voyage = [one for one in hers if one.voyages & received.voyages]
    possible = [one for one in on_voyage if one.is_within(_MOST_SLIP_OF_A_NAMED_CALL, event)] or [
        one
        for one in hers
        if not one.is_other_voyage(received) and one.is_within(_MOST_SLIP, event)
    ]
    if len(possible) > 1 and event.time:
        possible = [one for one in possible if one.is_within(_MOST_SLIP, event)] or possible
    elif len(possible) > 1:
        # Moves are not forecast for a call that is long over.
        possible = [one for one in possible if one.eta + _MOST_SLIP >= event.updated] or possible
    if len(possible) == 1:
        return possible[0]
    if possible:
        return f"The event matches several calls: {_in_words(possible)}. {_HOW_TO_NAME}"
    return (
        "The event matches no call: by its voyage or its time, it is none of "
        f"{_in_words(hers[-5:])}. If it is, give that call's id as terminalCallReference."
    )


def _in_words(calls: list[Candidate]) -> str:
    def described(one: Candidate) -> str:
        voyage = f" on voyage {one.row.call.voyage}" if one.voyages else ""
        return f"{one.row.call.label}{voyage}, due {one.eta:%Y-%m-%d}"

    return listing(map(described, calls), 5, "; ")


def _name(vessel: str | None) -> str:
    return squash(vessel or "") or vessel or ""


def _imo(number: str | None) -> str:
    return re.sub(r"\D", "", number or "").lstrip("0")
