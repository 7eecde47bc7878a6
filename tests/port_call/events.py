"""Port Call events in a line. Times are hours after START."""

from uuid import uuid4

from quayline.files.schedules.port_call import value_at
from tests.builders import at, call, problem, quay
from tests.updating.conftest import Office

WEEK = problem(
    call("A", 0, vessel="Aurora", imo="9000001", voyage="11E/12W", service="FE1", max_cranes=2),
    call("B", 6, vessel="Borealis", imo="9000002", max_cranes=2),
    call("C", 20, vessel="Corvus", voyage="31N", max_cranes=2),
    call("D", 70, vessel="Corvus", voyage="32N", max_cranes=2),
    quays=[quay(length_m=450)],
    channel={"transit_min": 30},
)


def event(what="", hour=None, updated=-10, *, service=None, terminal=None, port=None, **more):
    """`what` is as in "BERTH ARRI EST". `vessel`, `imo`, `voyage` and `reference` name a call."""
    kind = dict(zip(("type", "event", "classifier"), what.split(), strict=False))
    whole = {
        "eventID": str(uuid4()),
        "eventUpdatedDateTime": None if updated is None else at(updated).isoformat(),
        "portCall": port,
        "terminalCall": {
            "terminalCallReference": more.pop("reference", None),
            "importVoyageNumberOrReference": {"carrierVoyageNumber": more.pop("voyage", None)},
            **(terminal or {}),
        },
        "portCallService": {
            "portCallServiceTypeCode": kind.get("type"),
            "portCallServiceEventTypeCode": kind.get("event"),
            **(service or {}),
        },
        "vessel": {
            "vesselName": more.pop("vessel", None),
            "vesselIMONumber": more.pop("imo", None),
        },
        "timestamp": {
            "classifierCode": kind.get("classifier"),
            "serviceDateTime": None if hour is None else at(hour).isoformat(),
        },
    }
    return _without_nulls(whole | more)


def moves(count, carrier=None, updated=-10, **more):
    forecast = {"carrierCode": carrier, "loadUnits": {"totalUnits": {"totalUnits": count}}}
    return event("MOVES ARRI", None, updated, movesForecasts=[_without_nulls(forecast)], **more)


def _without_nulls(part):
    inner = {k: _without_nulls(v) if isinstance(v, dict) else v for k, v in part.items()}
    return {name: value for name, value in inner.items() if value not in (None, {})}


class Exchange(Office):
    """A schedule, and a line's system that talks to it."""

    @property
    def events(self):
        return f"/api/v1{self.path}/port-call/events"

    def send(self, *events):
        """The feedback."""
        answer = self.client.post(self.events, json={"events": events})
        assert answer.status_code == 200, answer.text
        return answer.json()["feedbackElements"]

    def fetch(self, **query):
        answer = self.client.get(self.events, params=query)
        assert answer.status_code == 200, answer.text
        return answer.json()["events"]

    def record(self):
        return {name: {**each, "row": None} for name, each in self.calls().items()}


def named(event):
    """As in "A BERTH ARRI PLN"."""
    paths = (
        "terminalCall.terminalCallReference",
        *(f"portCallService.portCallService{part}TypeCode" for part in ("", "Event")),
        "timestamp.classifierCode",
    )
    return " ".join(value_at(event, path) for path in paths)
