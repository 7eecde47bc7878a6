"""What DCSA Port Call 2.0 events say of a call. They may come twice, and in any order."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any, NamedTuple

from quayline.files.cells.numbers import METRES
from quayline.files.schedules.fields import NO_VOYAGE

_PILOT, _ANCHOR = ("PILOT_BOARDING_PLACE", "ARRI"), ("ANCHORAGE", "STRT")
_BERTH, _FAST, _LEAVING = ("BERTH", "ARRI"), ("ALL_FAST", "ARRI"), ("BERTH", "DEPA")
# The events that give each time, best first. Every classifier but ACT gives an ETA or an ETD.
_EXPECTED = {"eta": (_PILOT, _ANCHOR, _BERTH), "due": (_LEAVING,)}
_ACTUAL = {
    "arrived_at": (_ANCHOR, _PILOT),
    "berthed_at": (_BERTH, _FAST),
    "unberthed_at": (_LEAVING,),
}
# The specification's own example has a berth start, where its text has an arrival.
_AT_BERTH: dict[str | None, str] = {"STRT": "ARRI", "CMPL": "DEPA"}
# A request is no forecast, so it counts only where nothing else is known.
_FORECASTS = ("EST", "PLN")
_NEVER = datetime.min.replace(tzinfo=UTC)
# Events that name no call are of one call while they follow each other this closely.
_SAME_CALL = timedelta(days=4)

_DETAILS = {
    "id": "terminalCall.terminalCallReference",
    "vessel": "vessel.vesselName",
    "imo": "vessel.vesselIMONumber",
    "service": "terminalCall.serviceCodeOrReference.carrierServiceCode",
    "voyage": "terminalCall.importVoyageNumberOrReference.carrierVoyageNumber",
    "port": "portCall.UNLocationCode",
}
_DESCRIPTION = {*_DETAILS, "terminal", "length_m", "draft_m", "omitted", "port omitted"}


class Fact(NamedTuple):
    """Of two about one thing, the greater holds."""

    # When its event was last updated. Of events that do not say, an estimate beats a plan.
    updated: datetime
    is_estimate: bool
    # Settles what is still tied, so that the order of the events never does.
    text: str
    value: Any


@dataclass(frozen=True)
class Event:
    terminal_call_id: str | None
    port_call_id: str | None
    # By subject: a call's field, or a time as "BERTH ARRI ACT", "… EST" (also PLN) or "… REQ".
    facts: dict[str, Fact]
    time: datetime | None
    updated: datetime
    service_id: str | None
    # The service's type, its event type and the classifier, as far as they are given.
    topic: tuple[str | None, str | None, str | None]
    # Whether it says that its service is cancelled or declined.
    is_void: bool

    def get(self, subject: str) -> Any:
        return self.facts[subject].value if subject in self.facts else None

    @property
    def news(self) -> dict[str, Fact]:
        """Its times and moves, without what only describes the call."""
        return {s: fact for s, fact in self.facts.items() if s not in _DESCRIPTION}

    def retracts(self, other: "Event") -> bool:
        """A cancellation takes back what was said of its service until then."""
        if not self.is_void or other.updated > self.updated:
            return False
        if self.service_id and other.service_id:
            return self.service_id == other.service_id
        parts = zip(self.topic, other.topic, strict=True)
        return bool(self.topic[0]) and all(own in (None, theirs) for own, theirs in parts)


def is_event(value: Mapping[str, Any]) -> bool:
    return not value.keys().isdisjoint(("portCallService", "terminalCall", "movesForecasts"))


def read_event(event: Mapping[str, Any]) -> Event:
    """Whatever is missing or of the wrong type says nothing."""
    updated = _moment(text_at(event, "eventUpdatedDateTime")) or _NEVER
    classifier = text_at(event, "timestamp.classifierCode")
    said: dict[str, Any] = {name: text_at(event, path) for name, path in _DETAILS.items()}
    said |= _sizes(event) | _omission(event)
    if said["voyage"] == NO_VOYAGE:
        del said["voyage"]
    service = text_at(event, "portCallService.portCallServiceTypeCode")
    if service in ("BERTH", "MOVES", "CARGO_OPERATIONS"):
        said["terminal"] = text_at(event, "portCallService.serviceLocation.facility.facilityCode")
    said = {subject: value for subject, value in said.items() if value is not None}
    time = text_at(event, "timestamp.serviceDateTime")
    kind = text_at(event, "portCallService.portCallServiceEventTypeCode")
    kind = _AT_BERTH.get(kind, kind) if service == "BERTH" else kind
    topic = (service, kind, "EST" if classifier in _FORECASTS else classifier)
    if time and classifier and text_at(event, "portCallService.portCallPhaseTypeCode") != "SHIF":
        said[" ".join(map(str, topic))] = time
    said |= {f"moves {carrier}": moves for carrier, moves in _moves(event)}
    return Event(
        text_at(event, "terminalCall.terminalCallID"),
        text_at(event, "portCall.portCallID"),
        {s: Fact(updated, classifier == "EST", repr(value), value) for s, value in said.items()},
        _moment(time),
        updated,
        text_at(event, "portCallService.portCallServiceID"),
        topic,
        any(
            value_at(event, f"portCallService.{flag}") is True
            for flag in ("isCanceled", "isDeclined")
        ),
    )


def facts_of(events: Collection[Event]) -> dict[str, Fact]:
    """What the events of one call come to, without what they have taken back."""
    voids = [event for event in events if event.is_void]

    def standing(event: Event) -> Mapping[str, Fact]:
        if any(void.retracts(event) for void in voids) or event.is_void:
            return {s: fact for s, fact in event.facts.items() if s in _DESCRIPTION}
        return event.facts

    return _latest(map(standing, events))


def _latest(facts: Iterable[Mapping[str, Fact]]) -> dict[str, Fact]:
    """The latest fact on each subject. Neither order nor repeats change the outcome."""
    known: dict[str, Fact] = {}
    for subject, fact in (item for one in facts for item in one.items()):
        if subject not in known or fact[:3] > known[subject][:3]:
            known[subject] = fact
    return known


def call_values(facts: Mapping[str, Fact]) -> dict[str, Any]:
    """A call's fields and actuals in the model's names, with None for what is not known."""
    said = {subject: fact.value for subject, fact in facts.items()}
    values = {name: said.get(name) for name in (*_DETAILS, "terminal", "length_m", "draft_m")}

    def first(events: Iterable[tuple[str, str]], *classifiers: str) -> Any:
        subjects = (f"{' '.join(event)} {one}" for one in classifiers for event in events)
        return next(filter(None, map(said.get, subjects)), None)

    values |= {name: first(events, "EST", "REQ") for name, events in _EXPECTED.items()}
    values |= {name: first(events, "ACT") for name, events in _ACTUAL.items()}
    moves = [count for subject, count in said.items() if subject.startswith("moves ") and count]
    values["moves"] = sum(moves) or None
    values["status"] = "omitted" if said.get("port omitted") or said.get("omitted") else None
    return values


def calls_of(events: Iterable[Mapping[str, Any]]) -> list[dict[str, Any]]:
    """The values of each call that some events speak of."""
    calls = [call_values(facts_of(own)) for own in _by_call([*map(read_event, events)])]
    return sorted(
        calls, key=lambda call: (_moment(call["eta"] or call["berthed_at"]) or _NEVER, repr(call))
    )


def _by_call(events: list[Event]) -> Iterator[list[Event]]:
    """By terminal call, or else by port call, or else by vessel and time."""
    calls: dict[str, list[Event]] = defaultdict(list)
    in_port: dict[str | None, set[str]] = defaultdict(set)
    loose: dict[str, list[Event]] = defaultdict(list)
    for event in events:
        if key := event.terminal_call_id or event.get("id"):
            calls[key].append(event)
            in_port[event.port_call_id].add(key)
    for event in (e for e in events if not (e.terminal_call_id or e.get("id"))):
        if event.port_call_id:
            # The pilot boards once, before the first of the port's terminals.
            keys = in_port[event.port_call_id] or {event.port_call_id}
            calls[min(keys, key=lambda key: (_start(calls[key]), key))].append(event)
        else:
            loose[event.get("imo") or event.get("vessel") or ""].append(event)
    yield from calls.values()
    for own in loose.values():
        yield from _by_time(own)


def _start(events: list[Event]) -> datetime:
    return min((event.time for event in events[:100] if event.time), default=_NEVER)


def _by_time(events: list[Event]) -> Iterator[list[Event]]:
    call: list[Event] = []
    last, has_left = None, False
    for event in sorted(events, key=lambda event: event.time or _NEVER):
        is_arrival = any(" ARRI " in subject for subject in event.facts)
        if last and event.time and is_arrival and (has_left or event.time - last > _SAME_CALL):
            yield call
            call, has_left = [], False
        call.append(event)
        last = event.time
        has_left |= any(subject.startswith("BERTH DEPA") for subject in event.facts)
    yield call


def value_at(value: Any, path: str) -> Any:
    for key in path.split("."):
        value = value.get(key) if isinstance(value, Mapping) else None
    return value


def text_at(value: Any, path: str) -> str | None:
    found = value_at(value, path)
    return str(found).strip() or None if type(found) in (str, int) else None


def _number(value: Any, path: str) -> float:
    found = value_at(value, path)
    return float(found) if type(found) in (int, float) and 0 < found < 1e9 else 0


def _moment(text: str | None) -> datetime | None:
    try:
        time = datetime.fromisoformat(text or "")
        return time.astimezone(UTC) if time.tzinfo else time.replace(tzinfo=UTC)
    except (ValueError, OverflowError):
        return None


def _sizes(event: Mapping[str, Any]) -> dict[str, float | None]:
    def metres(key: str, unit: str) -> float:
        factor = METRES["ft" if value_at(event, f"vessel.{unit}") == "FOT" else "m"]
        return round(_number(event, f"vessel.{key}") * factor, 3)

    ends = max(metres(key, "draftUnit") for key in ("aftDraft", "forwardDraft"))
    is_leaving = value_at(event, "portCallService.portCallPhaseTypeCode") == "OUTB"
    return {
        "length_m": metres("lengthOverall", "vesselSizeUnit") or None,
        "draft_m": None if is_leaving else metres("draft", "draftUnit") or ends or None,
    }


def _omission(event: Mapping[str, Any]) -> dict[str, bool]:
    flags = {"port omitted": "portCall.isOmitted", "omitted": "terminalCall.isOmitted"}
    return {
        name: flag for name, path in flags.items() if type(flag := value_at(event, path)) is bool
    }


def _moves(event: Mapping[str, Any]) -> Iterator[tuple[str, int]]:
    """By carrier. A forecast without one is for all those that have none of their own."""
    forecasts = event.get("movesForecasts")
    for forecast in forecasts if isinstance(forecasts, list) else ():
        moves = _boxes(value_at(forecast, "restowUnits"))
        for units in (value_at(forecast, "loadUnits"), value_at(forecast, "dischargeUnits")):
            kinds = ("ladenUnits", "emptyUnits", "pluggedReeferUnits", "outOfGaugeUnits")
            by_kind = sum(_boxes(value_at(units, kind)) for kind in kinds)
            moves += by_kind or _boxes(value_at(units, "totalUnits"))
        yield text_at(forecast, "carrierCode") or "", moves


def _boxes(count: Any) -> int:
    """The specification has a total count only where its parts are not given."""
    by_size = sum(_number(count, f"size{feet}Units") for feet in (20, 40, 45))
    return round(by_size or _number(count, "totalUnits"))
