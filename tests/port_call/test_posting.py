from datetime import datetime

import pytest

from tests.builders import at, hours
from tests.page_forms import text_of
from tests.port_call.events import event, moves

ETA = "PILOT_BOARDING_PLACE ARRI EST"
VISIT = {"terminalCallID": "0342254a-5927-4856-b9c9-aa12e7c00563"}
SERVICE = {"portCallServiceID": "3910eb91-8791-4699-8029-8bba8cedb6f5"}


def hour_of(exchange, name, field="eta"):
    stored = exchange.calls()[name]
    time = (stored["call"] | stored.get("actual", {})).get(field)
    return time and hours(datetime.fromisoformat(time))


def severities(feedback):
    return [(each["severity"], each["propertyPath"]) for each in feedback]


def test_events_update_the_eta_the_actuals_and_the_moves(exchange):
    feedback = exchange.send(
        event(ETA, 9, imo="9000002"),
        event("ANCHORAGE STRT ACT", 0.5, vessel="AURORA"),
        event("BERTH ARRI ACT", 1, reference="A"),
        event("BERTH DEPA ACT", 7, vessel="Aurora", voyage="12W"),
        moves(300, "MAEU", vessel="Borealis"),
        moves(45, vessel="Borealis"),
    )
    assert feedback == []
    assert (hour_of(exchange, "B"), exchange.calls()["B"]["call"]["moves"]) == (9, 345)
    times = [hour_of(exchange, "A", name) for name in ("arrived_at", "berthed_at", "unberthed_at")]
    assert times == [0.5, 1, 7]
    assert "Borealis (B) in Week, by Port Call: eta" in text_of(exchange.client.get("/log"))


def test_an_event_is_news_to_the_plan_in_force(exchange):
    exchange.publish(exchange.update(0))
    exchange.send(event(ETA, 12, vessel="Borealis"))
    assert ("eta", "B") in exchange.news()
    assert exchange.update(0)["calls"]["B"]["eta"] == exchange.calls()["B"]["call"]["eta"]


@pytest.mark.parametrize(
    ("stray", "said"),
    [
        (event(ETA, 9, vessel="Nobody"), "none of the vessel Nobody"),
        (event(ETA, 9), "names no vessel"),
        (event(ETA, 9, vessel="Borealis", imo="9999999"), "matches no call"),
        (event(ETA, 6 + 7 * 24, vessel="Borealis"), "none of Borealis (B), due 2027-01-04"),
        (event(ETA, 1, vessel="Aurora", voyage="13E"), "none of Aurora (A) on voyage 11E/12W"),
        (event(ETA, 21, vessel="Corvus"), "several calls: Corvus (C) on voyage 31N"),
        (moves(10, vessel="Corvus"), "several calls"),
        (event(ETA, 9, reference="B", vessel="Aurora"), "names another vessel"),
        (event(ETA, 24 * 365, reference="B"), "over 45 days"),
    ],
)
def test_an_event_that_matches_no_call_or_several_is_never_guessed(exchange, stray, said):
    before = exchange.record()
    feedback = exchange.send(event(ETA, 0, reference="A"), stray)
    assert severities(feedback) == [("ERROR", "$.events[1]")]
    assert said in feedback[0]["message"]
    assert exchange.record() == before


def test_a_voyage_tells_a_ships_calls_apart_even_nearer_to_the_other(exchange):
    assert exchange.send(event(ETA, 65, vessel="Corvus", voyage="31n")) == []
    assert (hour_of(exchange, "C"), hour_of(exchange, "D")) == (65, 70)


def test_an_event_with_only_an_id_counts_once_another_says_whose_it_is(exchange):
    assert severities(exchange.send(event(ETA, 9, terminal=VISIT))) == [("ERROR", "$.events[0]")]
    assert exchange.send(moves(100, terminal=VISIT, vessel="Borealis")) == []
    assert hour_of(exchange, "B") == 9


def test_a_stale_event_is_told_so(exchange):
    exchange.send(event(ETA, 9, updated=-5, reference="B"))
    feedback = exchange.send(
        event(ETA, 11, updated=-6, reference="B"), event(ETA, 12, updated=None, reference="B")
    )
    assert [each["severity"] for each in feedback] == ["INFO", "WARN"]
    assert hour_of(exchange, "B") == 9


def test_a_cancelled_service_takes_back_what_it_said(exchange):
    before = exchange.record()
    exchange.send(event("BERTH ARRI ACT", 7, reference="B", service=SERVICE))
    assert hour_of(exchange, "B", "berthed_at") == 7
    assert exchange.send(event(updated=-9, service=SERVICE | {"isCanceled": True})) == []
    assert exchange.record() == before


def test_a_revision_of_an_event_replaces_it_even_for_another_ship(exchange):
    mistaken = event(ETA, 9, vessel="Aurora")
    exchange.send(mistaken)
    exchange.send(event(ETA, 9, updated=-9, vessel="Borealis", eventID=mistaken["eventID"]))
    assert (hour_of(exchange, "A"), hour_of(exchange, "B")) == (0, 9)


def test_an_omitted_call_is_dropped_until_it_is_reinstated(exchange):
    before = exchange.record()
    assert exchange.send(event(vessel="Borealis", terminal={"isOmitted": True})) == []
    assert "B" not in exchange.calls()
    exchange.send(event(updated=-9, vessel="Borealis", terminal={"isOmitted": False}))
    assert exchange.record() == before


def test_what_cannot_be_true_is_refused_and_the_rest_is_taken(exchange):
    feedback = exchange.send(
        event("BERTH DEPA ACT", 6, reference="B"),
        event("BERTH ARRI ACT", 7, reference="B"),
        event(reference="B", port={"isOmitted": True}),
        moves(2_000_000, reference="A"),
    )
    assert severities(feedback) == [("ERROR", f"$.events[{place}]") for place in (0, 2, 3)]
    assert "cannot have sailed" in feedback[0]["message"]
    assert exchange.calls()["B"]["actual"].keys() == {"berthed_at", "assumed"}


def test_a_request_or_another_service_changes_nothing(exchange):
    before = exchange.record()
    feedback = exchange.send(
        event("BERTH ARRI REQ", 9, reference="B"), event("BUNKERING STRT EST", 9, reference="B")
    )
    assert [each["severity"] for each in feedback] == ["INFO", "INFO"]
    assert exchange.record() == before


def test_agreeing_to_a_berthing_time_does_not_push_it_back(exchange):
    exchange.send(event("BERTH ARRI PLN", 9, reference="B"))
    assert hour_of(exchange, "B") == 8.5


def test_the_other_ports_of_a_voyage_are_not_taken_for_ours(exchange):
    ours, theirs = ({"UNLocationCode": code} for code in ("NLRTM", "DEHAM"))
    rotation = [
        event(ETA, 2, vessel="Aurora", port=ours),
        event(ETA, 50, updated=-9, vessel="Aurora", port=theirs),
    ]
    assert [each["severity"] for each in exchange.send(*rotation)] == ["ERROR", "ERROR"]
    assert hour_of(exchange, "A") == 0
    exchange.send(event(reference="A", port=ours))
    assert hour_of(exchange, "A") == 2


def test_a_planners_word_stands_until_the_events_say_something_new(exchange):
    first = event(ETA, 9, reference="B", service=SERVICE)
    exchange.send(first)
    exchange.edit("B", eta=at(10))
    exchange.send(first, moves(50, reference="B"))
    assert hour_of(exchange, "B") == 10
    exchange.send(event(ETA, 11, updated=-9, reference="B", service=SERVICE))
    assert hour_of(exchange, "B") == 11
    exchange.send(event(updated=-8, service=SERVICE | {"isCanceled": True}))
    assert hour_of(exchange, "B") == 10


def test_a_newer_file_wins_only_where_it_has_news_of_its_own(exchange):
    def upload(*etas):
        rows = [f"{name},{name},{at(eta):%Y-%m-%d %H:%M},200,240" for name, eta in etas]
        file = "\n".join(["id,vessel,eta,length_m,moves", *rows])
        answer = exchange.client.post(
            "/api/v1/terminals/1/schedules",
            files={"file": ("week.csv", file)},
            data={"schedule_id": 1},
        )
        assert answer.is_success, answer.text

    upload(("X", 30), ("Y", 40))
    exchange.send(event(ETA, 33, reference="X"), event(ETA, 43, reference="Y"))
    upload(("X", 30), ("Y", 45))
    assert (hour_of(exchange, "X"), hour_of(exchange, "Y")) == (33, 45)


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("timestamp.serviceDateTime", "2027-01-04T09:00:00"),
        ("timestamp.serviceDateTime", "0001-01-01T00:00:00+05:00"),
        ("timestamp.classifierCode", "GUESS"),
        ("portCallService.portCallServiceEventTypeCode", None),
        ("terminalCall.isOmitted", "yes"),
        ("eventUpdatedDateTime", "yesterday"),
        ("eventID", "\x00"),
        ("vessel", "Borealis"),
        ("movesForecasts", [{"restowUnits": {"totalUnits": -4}}]),
    ],
)
def test_a_faulty_event_is_named_by_its_path_and_stops_no_other(exchange, path, value):
    faulty = event(ETA, 9, reference="B")
    *parent, name = path.split(".")
    (faulty[parent[0]] if parent else faulty)[name] = value
    feedback = exchange.send(faulty, 7, event(ETA, 1, reference="A"))
    assert severities(feedback) == [("ERROR", f"$.events[0].{path}"), ("ERROR", "$.events[1]")]
    assert (hour_of(exchange, "A"), hour_of(exchange, "B")) == (1, 6)


def test_every_answer_has_the_standards_headers_and_every_refusal_its_form(exchange):
    parties = {"Request-Sending-Party": "Carrier-1", "Request-Receiving-Party": "Terminal-2"}
    client, events = exchange.client, exchange.events
    answers = [
        client.post(events, json={}, headers=parties),
        client.post(events, json={"events": 3}, headers=parties),
        client.post(events, json={"events": [{}] * 5001}, headers=parties),
        client.get(events, headers=parties | {"API-Version": "1.2.0"}),
        client.get(events, params={"cursor": "?"}, headers=parties),
        client.get(events, params={"eventTimestampMin": "soon"}, headers=parties),
        client.get("/api/v1/schedules/9/port-call/events", headers=parties),
    ]
    assert [answer.status_code for answer in answers] == [200, 400, 400, 400, 400, 400, 404]
    names = ("API-Version", "Response-Sending-Party", "Response-Receiving-Party")
    for answer in answers:
        assert [answer.headers[name] for name in names] == ["2.0.0", "Terminal-2", "Carrier-1"]
        kinds = [each["severity"] for each in answer.json()["feedbackElements"]]
        assert kinds == ([] if answer.is_success else ["ERROR"])
