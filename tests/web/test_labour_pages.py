"""Stoppages and gang limits in a schedule, the gang order's files, and what outsiders see."""

import csv
import io

import pytest
from python_calamine import CalamineWorkbook

from quayline.store.kept_plans import Lineage, Source
from quayline.store.problems import build_problem, import_problem
from quayline.store.share_links import add_link
from quayline.store.versions import publish
from tests.builders import call, period, plan, problem, quay, shift, stay
from tests.page_forms import text_of, values_in

SHIFTS = [
    shift("=Early", "06:00", "14:00", gangs=2971, gang_cost=7351),
    shift("Late", "14:00", "22:00"),
]
LABOUR = problem(
    call("A", moves=540),
    call("B", moves=60),
    quays=[quay(), quay("R")],
    shifts=SHIFTS,
    stoppages=[period(15, 17, reason="Wind", quay="Q")],
    gang_limits=[period(14, 22, gangs=2, reason="Dispute")],
)
PLAN = plan(stay("A", 6, 15), stay("B", 6, 8, 300, "Q3"))


@pytest.fixture
def schedule(db):
    schedule = import_problem(db, LABOUR, "Week")
    db.commit()
    return schedule


@pytest.fixture
def version(db, schedule):
    lineage = Lineage(schedule.terminal_id, schedule.id, None, ["port_time"])
    version = publish(db, Source("a plan", LABOUR, PLAN, lineage), "", "", None)
    db.commit()
    return version


def test_an_imported_problem_keeps_its_stoppages_and_limits(db, schedule):
    assert build_problem(db, schedule) == LABOUR


def test_a_stoppage_follows_its_quays_new_name_and_needs_a_quay_that_exists(client, schedule):
    form = values_in(client.get("/terminals/1/edit")) | {"quays.0.id": "North"}
    client.post("/terminals/1/edit", data=form)
    (stored,) = client.get("/api/v1/schedules/1/stoppages").json()
    assert stored["period"]["quay"] == "North"
    refusal = client.post("/api/v1/schedules/1/stoppages", json=stored["period"] | {"quay": "Q"})
    assert "there is no quay 'Q'" in refusal.json()["detail"].replace("There", "there")


def test_only_a_terminal_with_shifts_is_offered_gang_limits(client, db, schedule):
    plain = import_problem(db, problem(call("A")), "Plain")
    db.commit()
    tab = 'aria-controls="gang_limits"'
    assert tab in client.get(f"/schedules/{schedule.id}").text
    assert tab not in client.get(f"/schedules/{plain.id}").text


def test_the_gang_order_as_a_file_has_each_shifts_own_figures_once(client, version):
    text = client.get("/api/v1/schedules/1/plan.gangs.csv").content.decode("utf-8-sig")
    columns = ("shift", "gangs_to_order", "idle_hours", "call", "cranes", "moves")
    assert [[row[name] for name in columns] for row in csv.DictReader(io.StringIO(text))] == [
        ["'=Early", "3", "6", "A", "Q1 Q2", "480"],
        ["'=Early", "", "", "B", "Q3", "60"],
        ["Late", "2", "14", "A", "Q1 Q2", "60"],
    ]
    workbook = io.BytesIO(client.get(f"/api/v1/versions/{version.id}.xlsx").content)
    sheet = CalamineWorkbook.from_filelike(workbook).get_sheet_by_name("Gang order").to_python()
    assert [row[3] for row in sheet] == ["gangs_to_order", 3, "", 2]


def test_a_read_only_link_shows_when_work_stops_but_nothing_of_the_labour(client, db, version):
    link = add_link(db, version, "Agents", "")
    db.commit()
    inside, outside = client.get(f"/versions/{version.id}"), client.get(f"/shared/{link.token}")
    assert "Wind" in outside.text
    assert ("Gang order" in text_of(inside), "Gang order" in text_of(outside)) == (True, False)
    for secret in ("7351", "2971", "Dispute"):
        assert (secret in inside.text, secret in outside.text) == (True, False)
