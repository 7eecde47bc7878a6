"""DCSA Operational Vessel Schedules."""

import json

import pytest

from quayline.files.questions import OpenQuestionError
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
        ({"statusCode": "OMIT", "statusCodes": ["ADHO"]}, 1),
    ],
)
def test_dcsa_calls_that_are_omitted_or_blanked_are_not_planned(status, count):
    call = transport_call("ESBCN", "BEST", "ARRI PLN 12T01:00", **status)
    assert len(read_calls(dcsa(call))[0]) == count
