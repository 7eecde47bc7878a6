"""The plan in force as events: each call's planned berth times, and the arrival asked of it."""

import json
import re
from base64 import urlsafe_b64decode, urlsafe_b64encode
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any, NamedTuple
from uuid import UUID, uuid5

from sqlalchemy.orm import Session

from quayline.files.schedules.port_call import text_at
from quayline.planning.errors import InputError
from quayline.services.bookings import Booking, bookings_of, call_uuid
from quayline.services.port_call.feedback import FeedbackElement, feedback
from quayline.store.port_call_events import EventRow, events_with
from quayline.store.record import calls_named, version_in_force
from quayline.store.schedule_rows import ScheduleRow

MAX_PAGE = 1000

Json = dict[str, Any]


class _Topic(NamedTuple):
    service: str
    kind: str
    classifier: str
    phase: str
    facility: str


_ASKED = _Topic("PILOT_BOARDING_PLACE", "ARRI", "REQ", "INBD", "PBPL")
_BERTHING = _Topic("BERTH", "ARRI", "PLN", "INBD", "BRTH")
_LEAVING = _Topic("BERTH", "DEPA", "PLN", "OUTB", "BRTH")
_TOPICS = (_ASKED, _BERTHING, _LEAVING)

_IMPORT, _EXPORT = (f"terminalCall.{way}VoyageNumberOrReference" for way in ("import", "export"))
# A call is found by these also where only the events sent to us have given them.
_FILTERS_OF_A_CALL = {
    "UNLocationCode": "portCall.UNLocationCode",
    "portVisitReference": "portCall.portVisitReference",
    "portCallID": "portCall.portCallID",
    "terminalCallID": "terminalCall.terminalCallID",
    "terminalCallReference": "terminalCall.terminalCallReference",
    "carrierServiceName": "terminalCall.carrierServiceName",
    "carrierServiceCode": "terminalCall.serviceCodeOrReference.carrierServiceCode",
    "universalServiceReference": "terminalCall.serviceCodeOrReference.universalServiceReference",
    "carrierImportVoyageNumber": f"{_IMPORT}.carrierVoyageNumber",
    "universalImportVoyageReference": f"{_IMPORT}.universalVoyageReference",
    "carrierExportVoyageNumber": f"{_EXPORT}.carrierVoyageNumber",
    "universalExportVoyageReference": f"{_EXPORT}.universalVoyageReference",
    "vesselIMONumber": "vessel.vesselIMONumber",
    "vesselName": "vessel.vesselName",
    "vesselMMSINumber": "vessel.vesselMMSINumber",
}
FILTERS = _FILTERS_OF_A_CALL | {
    "portCallServiceTypeCode": "portCallService.portCallServiceTypeCode",
    "portCallServiceID": "portCallService.portCallServiceID",
    "classifierCode": "timestamp.classifierCode",
    # The standard gives a timestamp no id but that of its event.
    "timestampID": "eventID",
}


@dataclass(frozen=True)
class Search:
    filters: Mapping[str, str]
    earliest: datetime | None
    latest: datetime | None
    limit: int
    cursor: str | None


@dataclass(frozen=True)
class Page:
    events: list[Json]
    next_cursor: str | None
    remarks: list[FeedbackElement]


def is_our_own(schedule: ScheduleRow, call_id: str, event: Json) -> bool:
    """Whether it is one of the events given here, which a relay has sent back."""
    call = call_uuid(schedule, call_id)
    given = text_at(event, "eventID"), text_at(event, "timestamp.classifierCode")
    return any(given == (_event_id(call, topic), topic.classifier) for topic in _TOPICS)


def find_events(db: Session, schedule: ScheduleRow, search: Search) -> Page:
    """In order of call id, which no new version changes, so that paging loses no event."""
    after = _read_cursor(search.cursor) if search.cursor else ("", 0)
    version = version_in_force(db, schedule.id)
    if version is None:
        return Page([], None, [feedback("INFO", "No plan of this schedule has been published.")])
    bookings = sorted(bookings_of(db, schedule, version), key=lambda each: each.call)
    filters, remarks = dict(search.filters), []
    heard = _heard_of(db, schedule, bookings) if filters.keys() & _FILTERS_OF_A_CALL else {}
    if port := filters.pop("UNLocationCode", None):
        ports = {_value(each, "UNLocationCode") for own in heard.values() for each in own} - {""}
        if not ports:
            message = "UNLocationCode is ignored, as no event has said which port this is."
            remarks.append(feedback("WARN", message))
        elif port.casefold() not in ports:
            bookings = []
    events: list[Json] = []
    for booking in bookings:
        for number, time, event in _events_of(schedule, booking):
            is_in_time = (search.earliest or time) <= time <= (search.latest or time)
            is_wanted = _passes(event, heard.get(booking.call, []), filters)
            if is_in_time and is_wanted and (booking.call, number) > after:
                if len(events) == min(search.limit, MAX_PAGE):
                    return Page(events, _cursor(*after), remarks)
                events.append(event)
                after = booking.call, number
    return Page(events, None, remarks)


def _heard_of(db: Session, schedule: ScheduleRow, bookings: list[Booking]) -> dict[str, list[Json]]:
    ids = {row.id: row.call_id for row in calls_named(db, schedule, [b.call for b in bookings])}
    heard = defaultdict(list)
    for row in events_with(db, schedule, EventRow.call_row, ids):
        heard[ids[row.call_row or 0]].append(json.loads(row.document))
    return heard


def _value(event: Json, name: str) -> str:
    return (text_at(event, FILTERS[name]) or "").casefold()


def _passes(event: Json, heard: list[Json], filters: Mapping[str, str]) -> bool:
    return all(
        any(
            _value(each, name) == wanted.strip().casefold()
            for each in (event, *(heard if name in _FILTERS_OF_A_CALL else ()))
        )
        for name, wanted in filters.items()
    )


def _events_of(schedule: ScheduleRow, booking: Booking) -> Iterator[tuple[int, datetime, Json]]:
    if booking.state == "sailed":
        return
    call, slot = call_uuid(schedule, booking.call), booking.slot
    times = (booking.arrive_at, slot.berth_at, slot.unberth_at)
    for number, (topic, time) in enumerate(zip(_TOPICS, times, strict=True), 1):
        if topic is _ASKED and booking.state == "alongside":
            continue
        place = {"locationName": (slot.berth or slot.quay)[:100]}
        event = {
            "eventID": _event_id(call, topic),
            "eventUpdatedDateTime": _stamp(booking.changed_at, "milliseconds"),
            **_call(call, booking),
            "portCallService": {
                "portCallServiceID": str(uuid5(call, f"{topic.service} {topic.kind}")),
                "portCallServiceTypeCode": topic.service,
                "portCallServiceEventTypeCode": topic.kind,
                "portCallPhaseTypeCode": topic.phase,
                "facilityTypeCode": topic.facility,
                "serviceLocation": None if topic is _ASKED else place,
                "isCanceled": booking.state == "cancelled",
            },
            "timestamp": {
                "classifierCode": topic.classifier,
                "serviceDateTime": _stamp(time, "seconds"),
                "remark": None if topic is _ASKED else slot.place[:500],
            },
        }
        yield number, time, _without_blanks(event)


def _call(call: UUID, booking: Booking) -> Json:
    """Within the standard's lengths. A list may give both voyages, as in 012E/013W."""
    voyages = [part.strip() for part in (booking.voyage or "").split("/")]
    voyage_in, voyage_out = voyages if len(voyages) == 2 else (booking.voyage, booking.voyage)
    is_imo = re.fullmatch(r"[0-9]{7,8}", booking.imo or "")
    return {
        "portCall": {"portCallID": str(uuid5(call, "port call"))},
        "terminalCall": {
            "terminalCallID": str(call),
            "terminalCallReference": booking.call if len(booking.call) <= 100 else None,
            "serviceCodeOrReference": {"carrierServiceCode": booking.service},
            "importVoyageNumberOrReference": {"carrierVoyageNumber": voyage_in},
            "exportVoyageNumberOrReference": {"carrierVoyageNumber": voyage_out},
        },
        "vessel": {
            "vesselName": booking.vessel[:50],
            "vesselIMONumber": booking.imo if is_imo else None,
        },
    }


def _event_id(call: UUID, topic: _Topic) -> str:
    return str(uuid5(call, f"{topic.service} {topic.kind} {topic.classifier}"))


def _stamp(time: datetime, precision: str) -> str:
    return time.astimezone(UTC).isoformat(timespec=precision).replace("+00:00", "Z")


def _without_blanks(part: Json) -> Json:
    inner = {k: _without_blanks(v) if isinstance(v, dict) else v for k, v in part.items()}
    return {name: value for name, value in inner.items() if value not in (None, "", {})}


def _cursor(call_id: str, number: int) -> str:
    return urlsafe_b64encode(f"{number}:{call_id}".encode()).decode().rstrip("=")


def _read_cursor(cursor: str) -> tuple[str, int]:
    try:
        number, call_id = urlsafe_b64decode(f"{cursor}==").decode().split(":", 1)
        return call_id, int(number)
    except ValueError:
        raise InputError("cursor: should be the Next-Page-Cursor of the page before") from None
