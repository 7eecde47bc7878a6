"""The actual times of the formats of the trade become a call's actuals."""

import json

import pytest

from quayline.files.schedules.actuals import ActualsReader
from quayline.files.schedules.options import ScheduleOptions
from tests.builders import call, problem
from tests.files.helpers import schedule_reading
from tests.files.test_dcsa import dcsa, event, transport_call
from tests.files.test_edifact import SHIP, message

TIMES = ["12T01:00", "12T04:00", "13T02:00"]


def as_schedule(count):
    stamps = (
        f"{what} ACT {time}"
        for what, time in zip(("ARRI", "ARRI", "DEPA"), TIMES[:count], strict=False)
    )
    stop = transport_call("ESBCN", "BEST", *stamps, "ARRI EST 12T00:00")
    stop["timestamps"][0]["facilityTypeCode"] = "PBPL"
    return dcsa(stop)


def as_events(count):
    kinds = ("PILOT_BOARDING_PLACE ARRI", "BERTH ARRI", "BERTH DEPA")
    events = [
        event("a", f"{kind} ACT", time) for kind, time in zip(kinds, TIMES[:count], strict=False)
    ]
    return json.dumps({"events": [*events, event("a", "BERTH ARRI EST", "12T00:00")]})


def as_iftsai(count):
    digits = (time.replace("T", "").replace(":", "") for time in TIMES[:count])
    times = (
        f"DTM+{code}:202701{time}:203" for code, time in zip((821, 178, 186), digits, strict=False)
    )
    return message(SHIP, "LOC+11+ESBCN", "DTM+132:202701120000:203", *times)


@pytest.mark.parametrize("write", [as_schedule, as_events, as_iftsai])
@pytest.mark.parametrize(
    ("count", "phase"), [(0, None), (1, "arrived"), (2, "berthed"), (3, "sailed")]
)
def test_actual_times_say_how_far_a_call_has_come(write, count, phase):
    reading = schedule_reading(write(count), time_zone="UTC")
    options = ScheduleOptions(time_zone="UTC")
    assert not ActualsReader(
        reading.rows, reading.columns, problem(call("A")).terminal, options
    ).unclear
    actual = reading.rows[0].actual
    times = (actual.arrived_at, actual.berthed_at, actual.unberthed_at)
    assert [f"{time:%dT%H:%M}" for time in times if time] == TIMES[:count]
    assert actual.phase == phase
