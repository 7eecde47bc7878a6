"""DCSA Operational Vessel Schedules and Port Call events."""

import json
from itertools import permutations
from random import Random

import pytest

from quayline.files.questions import OpenQuestionError
from quayline.planning.errors import InputError
from tests.files.helpers import read_calls, values


def transport_call(port, terminal, *times, **fields):
    stamps = [
        {"eventTypeCode": event, "eventClassifierCode": kind, "eventDateTime": f"2027-01-{time}Z"}
        for event, kind, time in map(str.split, times)
    ]
    location = {"UNLocationCode": port, "facilitySMDGCode": terminal}
    return {"location": location, "timestamps": stamps, **fields}


def dcsa(*calls):
    vessel = {"vesselName": "Tern", "vesselOperatorSMDGLinerCode": "BLU", "transportCalls": calls}
    return json.dumps([{"carrierServiceCode": "FE1", "vesselSchedules": [vessel]}])


def test_dcsa_takes_actual_before_estimated_before_planned():
    times = ("ARRI PLN 12T01:00", "ARRI ACT 12T03:00", "ARRI EST 12T02:00")
    call = transport_call("ESBCN", "BEST", *times, "DEPA EST 13T02:00", "DEPA PLN 13T01:00")
    assert read_calls(dcsa(call), time_zone="UTC")[0] == [
        {
            "vessel": "Tern",
            "line": "BLU",
            "service": "FE1",
            "eta": "2027-01-12T03:00:00+00:00",
            "due": "2027-01-13T02:00:00+00:00",
        }
    ]


def test_dcsa_needs_one_port_and_terminal():
    places = [("ESBCN", "BEST", 12), ("ESBCN", "APMT", 13), ("NLRTM", "ECT", 18)]
    text = dcsa(*(transport_call(*place, f"ARRI PLN {day}T01:00") for *place, day in places))
    with pytest.raises(OpenQuestionError, match="2 ports"):
        read_calls(text)
    with pytest.raises(OpenQuestionError, match="2 terminals"):
        read_calls(text, port=["ESBCN"])
    assert values("eta", text, port=["ESBCN"], terminal=["APMT"]) == ["2027-01-13T02:00:00+01:00"]


@pytest.mark.parametrize(
    ("status", "count"),
    [
        ({"statusCode": "OMIT"}, 0),
        ({"statusCodes": ["PHIN", "BLNK"]}, 0),
        ({"statusCodes": ["DRYD"]}, 0),
        ({"statusCodes": ["OOSV"]}, 0),
        ({"statusCode": "OMIT", "statusCodes": ["ADHO"]}, 1),
    ],
)
def test_dcsa_calls_that_are_omitted_or_blanked_are_not_planned(status, count):
    call = transport_call("ESBCN", "BEST", "ARRI PLN 12T01:00", **status)
    assert len(read_calls(dcsa(call))[0]) == count


def test_dcsa_arrives_at_the_pilot_station_and_leaves_the_berth_in_any_order():
    times = ("ARRI EST 12T01:00", "ARRI EST 12T04:00", "DEPA EST 13T01:00", "DEPA EST 13T04:00")
    call = transport_call("ESBCN", "BEST", *times)
    stamps = call["timestamps"]
    stamps[0]["facilityTypeCode"] = stamps[3]["facilityTypeCode"] = "PBPL"
    stamps[1]["facilityTypeCode"] = "BRTH"
    for order in permutations(stamps):
        (read,) = read_calls(dcsa(call | {"timestamps": order}), time_zone="UTC")[0]
        assert (read["eta"][8:16], read["due"][8:16]) == ("12T01:00", "13T01:00")


def test_the_placeholder_is_no_voyage():
    call = transport_call("ESBCN", "BEST", "ARRI PLN 12T01:00", carrierImportVoyageNumber="9999R")
    assert values("voyage", dcsa(call)) == [None]


ERROR = {
    "statusCode": 400,
    "errorDateTime": "2027-01-12T01:00:00Z",
    "errors": [{"errorCodeText": "invalidData", "errorCodeMessage": "Spaces are not allowed"}],
}


@pytest.mark.parametrize(
    ("text", "reason"),
    [("[]", "empty"), (dcsa(), "lists no calls"), (json.dumps(ERROR), "Spaces are not allowed")],
)
def test_a_reply_without_calls_says_why(text, reason):
    with pytest.raises(InputError, match=reason):
        read_calls(text)


def event(call, what, time, updated=1, **parts):
    service, kind, classifier = what.split()
    return {
        "eventUpdatedDateTime": f"2027-01-{updated:02}T00:00:00Z",
        "terminalCall": {"terminalCallID": call},
        "vessel": {"vesselName": "Tern", "lengthOverall": 1000, "vesselSizeUnit": "FOT"},
        "portCallService": {
            "portCallServiceTypeCode": service,
            "portCallServiceEventTypeCode": kind,
        },
        "timestamp": {"classifierCode": classifier, "serviceDateTime": f"2027-01-{time}Z"},
    } | parts


def forecast(carrier, loads, updated):
    moves = {
        "carrierCode": carrier,
        "restowUnits": {"totalUnits": 10},
        "loadUnits": {"ladenUnits": {"size20Units": loads, "size40Units": 100}},
        "dischargeUnits": {"totalUnits": {"totalUnits": 200}},
    }
    return event("a", "MOVES ARRI EST", "12T00:00", updated, movesForecasts=[moves])


EVENTS = [
    event("a", "PILOT_BOARDING_PLACE ARRI EST", "12T01:00"),
    event("a", "PILOT_BOARDING_PLACE ARRI PLN", "12T03:00", updated=2),
    event("a", "PILOT_BOARDING_PLACE ARRI REQ", "12T02:00", updated=3),
    event("a", "BERTH ARRI EST", "12T05:00"),
    event("a", "BERTH DEPA EST", "13T05:00"),
    event("a", "BUNKERING CMPL EST", "13T09:00"),
    forecast("BLU", 900, updated=1),
    forecast("BLU", 50, updated=2),
    forecast("ORB", 5, updated=1),
    event("b", "BERTH ARRI EST", "14T05:00"),
    event("c", "BERTH ARRI EST", "15T05:00"),
    event(
        "c",
        "BERTH ARRI EST",
        "15T05:00",
        2,
        terminalCall={"terminalCallID": "c", "isOmitted": True},
    ),
]


@pytest.mark.parametrize("seed", range(5))
def test_the_latest_port_call_events_win_in_any_order_and_twice_over(seed):
    events = Random(seed).sample(EVENTS * 2, len(EVENTS) * 2)
    ship = {"vessel": "Tern", "length_m": 304.8}
    times = {"eta": "2027-01-12T03:00:00+00:00", "due": "2027-01-13T05:00:00+00:00"}
    assert read_calls(json.dumps({"events": events}), time_zone="UTC")[0] == [
        ship | times | {"moves": 360 + 315},
        ship | {"eta": "2027-01-14T05:00:00+00:00"},
    ]
