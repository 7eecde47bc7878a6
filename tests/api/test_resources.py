"""Terminals, schedules, calls, periods and tide tables over JSON."""

import pytest
from fastapi.encoders import jsonable_encoder as as_json

from quayline.store.problems import import_problem
from tests.builders import at, call, period, tidal_problem

PROBLEM = tidal_problem(call("A"), call("B", eta=30))


@pytest.fixture
def schedule(db):
    row = import_problem(db, PROBLEM, "Week 1")
    db.commit()
    return f"/api/v1/schedules/{row.id}"


def test_a_terminal_is_created_read_changed_and_deleted(client):
    terminal = PROBLEM.terminal.to_document()
    created = client.post("/api/v1/terminals", json=terminal)
    assert created.status_code == 201
    url = f"/api/v1/terminals/{created.json()['id']}"

    client.put(url, json=terminal | {"name": "North"})
    assert client.get(url).json()["name"] == "North"
    assert [each["name"] for each in client.get("/api/v1/terminals").json()] == ["North"]
    assert client.delete(url).status_code == 204
    assert client.get(url).status_code == 404


def test_a_terminal_as_read_can_be_sent_back(client, schedule):
    terminal = client.get("/api/v1/terminals/1").json()
    assert client.put("/api/v1/terminals/1", json=terminal).json() == terminal


def test_edited_calls_reach_the_problem(client, schedule):
    first, second = (each["row"] for each in client.get(f"{schedule}/calls").json())
    client.post(f"{schedule}/calls", json=as_json(call("C", eta=1)))
    client.put(f"{schedule}/calls/{first}", json=as_json(call("A", moves=99)))
    client.delete(f"{schedule}/calls/{second}")

    calls = client.get(f"{schedule}/problem").json()["calls"]
    assert [(each["id"], each["moves"]) for each in calls] == [("A", 99), ("C", 240)]


@pytest.mark.parametrize(
    ("kind", "fields"),
    [
        ("closures", {"quay": "Q"}),
        ("channel_closures", {}),
        ("outages", {"crane": "Q2"}),
        ("stoppages", {"quay": "Q"}),
        ("gang_limits", {"gangs": 2}),
    ],
)
def test_edited_periods_reach_the_problem(client, schedule, kind, fields):
    row = client.post(f"{schedule}/{kind}", json=as_json(period(1, 2, **fields))).json()["row"]
    client.put(f"{schedule}/{kind}/{row}", json=as_json(period(1, 3, reason="Works", **fields)))
    assert [each["reason"] for each in client.get(f"{schedule}/problem").json()[kind]] == ["Works"]

    client.delete(f"{schedule}/{kind}/{row}")
    assert client.get(f"{schedule}/{kind}").json() == []


def test_a_patch_leaves_what_it_omits_and_null_undoes_a_choice(client, schedule):
    client.patch(schedule, json={"start": at(-2).isoformat()})
    assert client.patch(schedule, json={"name": "New"}).json()["start"] == "2027-01-03T22:00:00Z"
    client.patch(schedule, json={"start": None})
    assert client.get(f"{schedule}/problem").json()["start"] == "2027-01-04T00:00:00Z"


def test_a_tide_table_is_corrected_and_deleted(client, schedule):
    (table,) = client.get("/api/v1/terminals/1/tides").json()
    url = f"/api/v1/tides/{table['id']}"
    client.put(f"{url}/points", json={"time": at(0).isoformat(), "height_m": 0.3})
    assert client.get(f"{schedule}/problem").json()["tide"]["points"][0]["height_m"] == 0.3

    client.delete(url)
    assert "tide" not in client.get(f"{schedule}/problem").json()


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        ({"lenght": 1}, "lenght: is not a known field"),
        ({"quays": ["Z"]}, "call A: there is no quay 'Z'"),
    ],
)
def test_a_refused_edit_says_why_and_changes_nothing(client, schedule, fields, reason):
    before = client.get(f"{schedule}/calls").json()
    answer = client.put(f"{schedule}/calls/{before[0]['row']}", json=as_json(call("A", **fields)))
    assert (answer.status_code, answer.json()) == (422, {"detail": reason})
    assert client.get(f"{schedule}/calls").json() == before
