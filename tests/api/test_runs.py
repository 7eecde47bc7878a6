import threading

import pytest
from fastapi.encoders import jsonable_encoder as as_json

from quayline.planning.check import check_plan
from quayline.planning.errors import NoPlanError
from quayline.planning.plan import Front
from quayline.planning.problem import Problem
from quayline.store.problems import import_problem
from tests.builders import call, problem

PROBLEM = problem(call("A"), call("B", eta=1), call("C", eta=2))
REQUEST = {"objectives": ["port_time", "cranes"], "iterations": 200}


def start(client, **fields):
    answer = client.post("/api/v1/runs", json=REQUEST | fields)
    assert answer.status_code == 202, answer.text
    return f"/api/v1/runs/{answer.json()['id']}"


def test_a_whole_problem_gives_a_front_of_valid_plans(client, work):
    run = start(client, problem=PROBLEM.to_document())
    waiting = client.get(run).json()
    assert waiting.items() >= {"state": "queued", "queue_position": 1, "workers": "absent"}.items()
    assert client.get(f"{run}/front").status_code == 409

    work()
    assert client.get(run).json()["progress"] == 1
    assert Problem.model_validate(client.get(f"{run}/problem").json()) == PROBLEM
    front = Front.model_validate(client.get(f"{run}/front").json())
    assert [check_plan(PROBLEM, plan) for plan in front.plans] == [[]] * len(front.plans)
    assert client.get(f"{run}/plans/1").json() == front.plans[0].to_document()
    assert client.get(f"{run}/plans/0").status_code == 404


def test_a_run_outlives_edits_to_its_schedule(client, db, work):
    schedule = import_problem(db, PROBLEM, "Week 1")
    db.commit()
    run = start(client, schedule_id=schedule.id)
    client.put(f"/api/v1/schedules/{schedule.id}/calls/1", json=as_json(call("A", moves=9)))
    client.delete(f"/api/v1/schedules/{schedule.id}")

    work()
    assert client.get(run).json()["state"] == "done"
    assert Problem.model_validate(client.get(f"{run}/problem").json()) == PROBLEM
    assert len(client.get("/api/v1/runs", params={"terminal_id": schedule.terminal_id}).json()) == 1


def test_a_problem_with_no_plan_fails_naming_the_call(client, work):
    run = start(client, problem=problem(call("Giant", length_m=900)).to_document())
    work()
    status = client.get(run).json()
    assert status["state"] == "failed"
    assert "Giant" in status["error"]


def test_an_error_in_the_solver_fails_the_run_and_is_logged(client, work, monkeypatch, caplog):
    monkeypatch.setattr("quayline_worker.jobs.job.solve", lambda *_, **__: 1 / 0)
    run = start(client, problem=PROBLEM.to_document())
    work()
    assert "internal error" in client.get(run).json()["error"]
    assert "ZeroDivisionError" in caplog.text


def test_a_run_bounded_by_iterations_is_held_to_the_time_limit(client, settings, work):
    settings.max_run_seconds = 0.2
    run = start(client, problem=PROBLEM.to_document(), iterations=10**12)
    work()
    assert client.get(run).json()["state"] == "done"


def test_a_solver_that_never_stops_fails_its_run_and_ends_its_process(
    client, settings, work, monkeypatch
):
    exited = threading.Event()

    def stuck(*_, **__):
        assert exited.wait(60)
        raise NoPlanError("too late to be stored")

    monkeypatch.setattr("quayline_worker.jobs.job.solve", stuck)
    monkeypatch.setattr("quayline_worker.jobs.job.GRACE_SECONDS", -settings.max_run_seconds)
    monkeypatch.setattr("os._exit", lambda _: exited.set())
    run = start(client, problem=PROBLEM.to_document())
    work()
    assert "did not stop" in client.get(run).json()["error"]


@pytest.mark.parametrize("action", ["stop", "cancel"])
def test_a_queued_run_that_is_ended_never_starts(client, work, action):
    run = start(client, problem=PROBLEM.to_document())
    client.post(f"{run}/{action}")
    work()
    status = client.get(run).json()
    assert (status["state"], status["attempts"]) == ("cancelled", 0)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"problem": None}, "either schedule_id or problem"),
        ({"schedule_id": 1}, "either schedule_id or problem"),
        ({"objectives": ["speed"]}, "'speed' is not an objective"),
        ({"method": "magic"}, "'magic' is not a method"),
        ({"seconds": 5}, "either seconds or iterations"),
        ({"secnds": 5}, "secnds"),
        (
            {"problem": PROBLEM.to_document() | {"calls": [as_json(call("Z", length_m=0))]}},
            "call Z",
        ),
    ],
)
def test_a_bad_request_is_refused_with_its_reason(client, fields, message):
    answer = client.post("/api/v1/runs", json=REQUEST | {"problem": PROBLEM.to_document()} | fields)
    assert answer.status_code == 422
    assert message in answer.json()["detail"]
    assert client.get("/api/v1/runs").json() == []


def test_a_full_queue_answers_429(client, settings):
    settings.max_queued_runs = 1
    start(client, problem=PROBLEM.to_document())
    request = REQUEST | {"problem": PROBLEM.to_document()}
    assert client.post("/api/v1/runs", json=request).status_code == 429
