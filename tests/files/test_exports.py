"""Plans as CSV files and workbooks."""

import csv
import io
import zipfile
from datetime import datetime

import pytest
from python_calamine import CalamineWorkbook

from quayline.files.exports import cranes_csv, plan_csv, plan_workbook
from quayline.planning.call import Call
from tests.builders import at, call, plan, problem, spell, stay
from tests.files.helpers import SCHEDULE, read_calls

PROBLEM = problem(
    call("A", vessel="=1+1", line="한진", draft_m=11.5, due=9, quays=["Q"], pin={"position_m": 0}),
    call("B", eta=1, vessel='"Lark", 2', handling_min_by_cranes={1: 360, 2: 180}, priority=2.5),
    call("C", eta=20, vessel="@home", moves=0, due=30),
    time_zone="Asia/Seoul",
    rules={"crane_mode": "flexible"},
)
PLAN = plan(
    stay("B", 4, 8, work=[spell(4, 6, "Q1"), spell(6, 8, "Q1 Q2")]),
    stay("A", 0, 4),
    stay("C", 20, 21, work=[]),
)


def local(hours):
    return at(hours).astimezone(PROBLEM.terminal.zone)


def rows_of(data):
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"))))


def test_the_csv_has_a_row_a_call_in_order_of_berthing():
    data = plan_csv(PROBLEM, PLAN)
    assert data.startswith(b"\xef\xbb\xbf")
    first, second, _ = rows_of(data)
    assert first["line"] == "한진"
    expected = {
        "vessel": '"Lark", 2',
        "position_m": "0",
        "end_m": "200",
        "berth_at": local(4).isoformat(),
        "recommended_arrival": local(4).isoformat(),
        "waiting_min": "180",
        "crane_count": "2",
        "cranes": "Q1 Q2",
    }
    assert second.items() >= expected.items()


def test_a_crane_that_stays_on_a_call_has_one_job():
    jobs = [(row["crane"], row["call"], row["hours"]) for row in rows_of(cranes_csv(PROBLEM, PLAN))]
    assert jobs == [("Q1", "A", "4"), ("Q1", "B", "4"), ("Q2", "A", "4"), ("Q2", "B", "2")]


@pytest.mark.parametrize("write", [plan_csv, cranes_csv])
def test_a_name_like_a_formula_stays_text_in_csv(write):
    assert rows_of(write(PROBLEM, PLAN))[0]["vessel"] == "'=1+1"


def test_the_workbook_has_real_dates_and_no_formulas():
    data = plan_workbook(PROBLEM, PLAN)
    sheet = CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_name("Berth plan")
    first = dict(zip(*sheet.to_python()[:2], strict=True))
    assert isinstance(first["unberth_at"], datetime)
    assert (first["vessel"], first["unberth_at"]) == ("=1+1", local(4).replace(tzinfo=None))
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        assert not any(b"<f>" in archive.read(name) for name in archive.namelist())


@pytest.mark.parametrize("write", [plan_csv, plan_workbook])
def test_an_exported_plan_reads_back_as_its_calls_in_any_zone(write):
    calls = [Call(**document) for document in read_calls(write(PROBLEM, PLAN))[0]]
    assert tuple(one.replace(previous=None) for one in calls) == PROBLEM.calls
    assert calls[1].previous.berth_at == at(4)


@pytest.fixture
def plan_url(client, upload, work):
    run = {
        "schedule_id": upload(SCHEDULE).json()["id"],
        "objectives": ["waiting"],
        "method": "fcfs",
    }
    run_id = client.post("/api/v1/runs", json=run).json()["id"]
    work()
    return f"/api/v1/runs/{run_id}/plans/1"


def test_a_runs_plan_downloads_in_each_form(client, plan_url, upload, stored_calls):
    for ending in (".csv", ".xlsx"):
        answer = client.get(plan_url + ending)
        assert f'{ending}"' in answer.headers["content-disposition"]
        assert len(stored_calls(upload(answer.content))) == 3
    assert "crane" in rows_of(client.get(plan_url + ".cranes.csv").content)[0]
    assert client.get(plan_url + "9.csv").status_code == 404


def test_a_draft_is_exported_only_while_it_keeps_the_rules(client, plan_url):
    draft = client.post(plan_url + "/drafts", json={}).json()
    url = f"/api/v1/drafts/{draft['id']}"
    assert len(rows_of(client.get(url + ".csv").content)) == 3
    early = {"revision": draft["revision"], "call": "C02", "berth_at": "2027-01-12T08:00+01:00"}
    client.post(url + "/moves", json=early).raise_for_status()
    assert client.get(url + ".csv").status_code == 409
