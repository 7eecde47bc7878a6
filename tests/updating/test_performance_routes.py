"""How did we do? Through the API, the workbook and the page."""

import io

import pytest
from python_calamine import CalamineWorkbook

from quayline.desk.actuals import Actual
from quayline.store.schedule_rows import CallRow
from tests.builders import at, call, problem, stay
from tests.updating.test_lists import MONDAY, TUESDAY, lists  # noqa: F401


@pytest.fixture
def worked(live):
    """A, planned from 0 to 8 hours, lay from 3 to 13. B, planned from 6, berthed at 25."""
    live.report("A", arrived_at=at(0), berthed_at=at(3), unberthed_at=at(13))
    live.report("B", arrived_at=at(24), berthed_at=at(25))
    return live


def performance(office, query=""):
    return office.ask("GET", f"{office.path}/performance?{query}", 200)


def test_each_call_that_has_berthed_is_set_beside_its_plan(worked):
    found = performance(worked)
    first, second = found["calls"]
    sides = (first["planned"], first["actual"])
    figures = [(side["wait_h"], side["moves_per_hour"], side["on_time"]) for side in sides]
    assert figures == [(0, 60, True), (3, 48, False)]
    assert (second["call"], second["eta_slip_h"], second["berthing_slip_h"]) == ("B", 18, 19)
    assert found["totals"]["berth_on_arrival"]["actual"] == 0.5
    assert [band["calls"] for band in found["eta_slips"]] == [0, 0, 1, 0, 0, 0, 1, 0]


def test_what_was_planned_stays_as_it_was_before_the_ship_berthed(worked):
    before = performance(worked)["calls"][1]
    worked.edit("B", moves=300, due=at(40))
    worked.publish(worked.update(26))
    # A run of the schedule as it stands plans B once more, as if it were still to come.
    run = worked.post("/runs", 202, schedule_id=1, objectives=["port_time"], iterations=50)
    worked.work()
    worked.publish(run | {"recommended": 1})
    after = performance(worked)["calls"][-1]
    assert (after["planned"], after["due"]) == (before["planned"], before["due"])


@pytest.mark.parametrize(
    ("query", "names"),
    [
        ("start=2027-01-05", ["B"]),
        ("end=2027-01-04&start=", ["A"]),
        ("start=2027-01-04T03:00Z&end=2027-01-05T01:00Z", ["A"]),
        ("line=Nobody", []),
    ],
)
def test_a_period_is_given_in_days_or_times(worked, query, names):
    assert [each["call"] for each in performance(worked, query)["calls"]] == names


@pytest.mark.parametrize("query", ["start=2027-01-06&end=2027-01-04", "end=9999-12-31", "end=May"])
def test_an_impossible_period_is_refused(worked, client, query):
    for prefix in ("", "/api/v1"):
        answer = client.get(f"{prefix}{worked.path}/performance?{query}")
        assert (answer.status_code, "end" in answer.text) == (422, True)


def test_a_sailing_that_a_list_only_implies_is_marked(lists):  # noqa: F811
    lists.upload(*MONDAY)
    lists.publish(lists.update())
    lists.upload(*TUESDAY)
    tern, lark = performance(lists)["calls"]
    assert ("unberthed_at" in tern["assumed"], "berthed_at" in tern["assumed"]) == (True, False)
    assert (tern["planned"], tern["actual"]["moves_per_hour"]) == (None, 50)
    assert (lark["eta_slip_h"], lark["actual"]["wait_h"]) == (pytest.approx(70 / 60), None)


def test_the_workbook_has_the_same_figures_and_keeps_text_as_text(worked, client):
    worked.edit("B", line="=1+1")
    file = io.BytesIO(client.get(f"/api/v1{worked.path}/performance.xlsx").content)
    sheet = CalamineWorkbook.from_filelike(file).get_sheet_by_name
    assert sheet("Summary").to_python()[2] == ["Mean wait (h)", 0, 2, 2, 0]
    assert sheet("By line").to_python()[1][:2] == ["=1+1", 1]
    header, first, _ = sheet("Calls").to_python()
    row = dict(zip(header, first, strict=True))
    assert (row["actual_berthed_at"], row["actual_on_time"]) == (at(3).replace(tzinfo=None), "no")


def test_the_page_says_what_to_do_while_there_is_no_record(live, client):
    assert "No ship has berthed yet" in client.get(f"{live.path}/performance").text
    assert performance(live)["totals"]["mean_wait_h"]["actual"] is None


def add_record(db, schedule_id, count):
    """Ships of the line Red that came 2 hours late, and took 5 hours for a planned 4."""
    for number in range(count):
        name, eta = f"P{number}", -24 * (number + 1)
        row = CallRow(call=problem(call(name, eta, line="Red")).calls[0], filled={})
        row.schedule_id, row.standing = schedule_id, "past"
        row.actual = Actual(
            arrived_at=at(eta + 2), berthed_at=at(eta + 2), unberthed_at=at(eta + 7)
        )
        kept = {"version_id": 1, "eta": at(eta).isoformat()}
        row.planned = stay(name, eta, eta + 4).to_document() | kept
        db.add(row)
    db.commit()


def test_a_long_record_is_offered_to_the_stress_test_and_as_crane_rates(live, client, db):
    add_record(db, 1, 20)
    live.edit("C", line="Red")
    usual = live.get("/versions/1/usual")
    assert usual["lateness"] == {"late_share": 1, "late_mean_h": 2, "calls": 20, "assumed": 0}
    page = f"{live.path}/performance"
    assert client.get(page).text.count('name="rate" value="24.0"') == 2

    client.post(f"{page}/crane-rate", data={"rate": 24, "line": "Red"})
    rates = [live.calls()[name]["call"].get("moves_per_crane_hour") for name in ("B", "C", "P0")]
    assert rates == [None, 24, None]
    assert client.post(f"{page}/crane-rate", data={"rate": 24}).text.count("In use") == 2
    assert live.get("/versions/1/usual")["slowness"]["slow_mean"] == 0
    assert client.post(f"{page}/crane-rate", data={"rate": "nan"}).status_code == 422
