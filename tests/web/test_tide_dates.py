"""A tide table for other dates than the calls' is named, wherever a run may start."""

from datetime import timedelta

from quayline.analysis.tide_dates import tide_notes
from quayline.store.problems import import_problem
from tests.builders import call, tidal_problem, tide
from tests.page_forms import text_of


def later(days):
    points = [each | {"time": each["time"] + timedelta(days)} for each in tide()["points"]]
    return tide() | {"points": points}


NEXT_YEARS = tidal_problem(call("A", draft_m=12), call("B", eta=50), tide=later(365))
NOTE = (
    "The tide table begins on 4 Jan 2028 at 00:00, but 2 calls are in port before that, "
    "from 4 Jan 2027 to 6 Jan 2027. A needs the tide, and would wait until it begins"
)


def test_a_table_that_covers_the_calls_gets_no_note():
    assert tide_notes(tidal_problem(call("A", draft_m=12, due=30))) == []


def test_only_the_calls_beyond_a_table_that_ends_too_soon_are_counted():
    week = tidal_problem(call("A", draft_m=12), call("B", eta=110, due=130, draft_m=8))
    assert tide_notes(week) == [
        "The tide table ends on 9 Jan 2027 at 00:00, but 1 call is in port after that, "
        "from 8 Jan 2027 to 9 Jan 2027. No call among them needs the tide."
    ]


def test_the_schedules_page_and_every_start_of_a_run_name_the_dates(client, db, work):
    import_problem(db, NEXT_YEARS, "Week")
    db.commit()
    assert NOTE in text_of(client.get("/schedules/1"))
    request = {"schedule_id": 1, "objectives": ["port_time"], "method": "fcfs"}
    assert NOTE in client.post("/api/v1/runs", json=request).json()["notes"][0]
    assert NOTE in text_of(client.get("/runs/1"))
    work()
    assert NOTE in text_of(client.get("/runs/1"))
    assert NOTE in client.post("/api/v1/runs/1/plans/1/resolves").json()["notes"][0]
