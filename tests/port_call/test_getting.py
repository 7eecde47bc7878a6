from datetime import datetime

import pytest

from tests.builders import at, hours
from tests.port_call.events import event, named

ASKED, BERTHING, LEAVING = "PILOT_BOARDING_PLACE ARRI REQ", "BERTH ARRI PLN", "BERTH DEPA PLN"


@pytest.fixture
def live(exchange):
    """B cannot come in before 8:00."""
    exchange.edit("B", pin={"berth_at": at(8)})
    exchange.publish(exchange.update(0))
    return exchange


def by_name(events):
    return {named(each): each for each in events}


def hour_of(event):
    return hours(datetime.fromisoformat(event["timestamp"]["serviceDateTime"]))


def test_with_nothing_published_there_are_no_events(exchange):
    assert exchange.fetch() == []


def test_each_call_has_its_berth_times_and_is_asked_to_come_one_transit_before(live):
    events = by_name(live.fetch(vesselIMONumber="9000002"))
    times = {name: hour_of(each) for name, each in events.items()}
    assert times == {f"B {ASKED}": 7.5, f"B {BERTHING}": 8, f"B {LEAVING}": 12}


def test_a_new_version_updates_events_in_place_and_cancels_those_of_a_dropped_call(live):
    first = by_name(live.fetch())
    live.send(
        event("PILOT_BOARDING_PLACE ARRI EST", 30, reference="C"),
        event(reference="D", terminal={"isOmitted": True}),
    )
    live.publish(live.update(0))
    second = by_name(live.fetch())

    assert len({each["eventID"] for each in first.values()}) == 12
    assert [each["eventID"] for each in second.values()] == [e["eventID"] for e in first.values()]
    assert second[f"B {BERTHING}"] == first[f"B {BERTHING}"]
    moved, was = second[f"C {BERTHING}"], first[f"C {BERTHING}"]
    assert hour_of(moved) == 30.5
    assert moved["eventUpdatedDateTime"] > was["eventUpdatedDateTime"]
    assert {name[0] for name, e in second.items() if e["portCallService"]["isCanceled"]} == {"D"}


def test_nothing_is_asked_of_a_ship_alongside_and_nothing_planned_for_one_that_has_sailed(live):
    live.report("A", berthed_at=at(0.5), unberthed_at=at(5))
    live.report("B", berthed_at=at(8.25))
    live.publish(live.update(9))
    events = by_name(live.fetch(eventTimestampMax=at(15).isoformat()))
    assert list(events) == [f"B {BERTHING}", f"B {LEAVING}"]
    assert hour_of(events[f"B {BERTHING}"]) == 8.25


def test_our_own_events_sent_back_change_nothing_but_a_reply_to_one_finds_its_call(live):
    before, events = live.record(), live.fetch()
    assert {each["severity"] for each in live.send(*events)} == {"INFO"}
    assert live.record() == before
    visit = {"terminalCallID": by_name(events)[f"D {ASKED}"]["terminalCall"]["terminalCallID"]}
    assert live.send(event("PILOT_BOARDING_PLACE ARRI PLN", 72, terminal=visit)) == []
    assert live.calls()["D"]["call"]["eta"] == "2027-01-07T00:00:00Z"


def test_a_call_with_long_names_stays_within_the_standards_lengths(exchange):
    exchange.edit("A", id="A" * 101, vessel="V" * 200, imo="IMO pending")
    exchange.publish(exchange.update(0))
    first = exchange.fetch(limit=1)[0]
    assert first["vessel"] == {"vesselName": "V" * 50}
    assert "terminalCallReference" not in first["terminalCall"]
    assert len(first["eventUpdatedDateTime"]) <= 30


def test_the_filters(live):
    def calls(**query):
        return "".join(named(each)[0] for each in live.fetch(**query))

    unknown = live.client.get(live.events, params={"UNLocationCode": "NLRTM", "colour": "red"})
    assert len(unknown.json()["events"]) == 12
    assert [each["severity"] for each in unknown.json()["feedbackElements"]] == ["WARN", "WARN"]
    port = {"UNLocationCode": "NLRTM", "portVisitReference": "NLRTM77"}
    live.send(event(vessel="Borealis", port=port, terminal={"terminalCallID": "theirs"}))
    one = by_name(live.fetch())[f"C {LEAVING}"]

    assert calls(UNLocationCode="NLRTM", classifierCode="REQ") == "ABCD"
    assert calls(UNLocationCode="DEHAM") == calls(classifierCode="ACT") == ""
    assert calls(vesselName="corvus", portCallServiceTypeCode="BERTH") == "CCDD"
    assert calls(carrierServiceCode="FE1") == calls(carrierExportVoyageNumber="12W") == "AAA"
    assert calls(carrierImportVoyageNumber="12W") == calls(vesselMMSINumber="1") == ""
    assert calls(portVisitReference="NLRTM77") == calls(terminalCallID="theirs") == "BBB"
    assert calls(terminalCallID=one["terminalCall"]["terminalCallID"]) == "CCC"
    assert calls(portCallServiceID=one["portCallService"]["portCallServiceID"]) == "C"
    assert calls(timestampID=one["eventID"]) == "C"
    assert calls(eventTimestampMin=at(8).isoformat(), eventTimestampMax=at(20).isoformat()) == "BBC"


def test_pages_hold_every_event_once_even_when_a_version_comes_between(live):
    everything, seen, query = [each["eventID"] for each in live.fetch()], [], {"limit": 5}
    for size in (5, 5, 2):
        page = live.client.get(live.events, params=query)
        assert len(page.json()["events"]) == size
        seen += [each["eventID"] for each in page.json()["events"]]
        query["cursor"] = page.headers.get("Next-Page-Cursor")
        if len(seen) == 5:
            live.edit("A", eta=at(100))
            live.publish(live.update(0))
    assert (seen, query["cursor"]) == (everything, None)
