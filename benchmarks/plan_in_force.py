"""The plan in force over a month, and over a year of record. Needs the dev extra.

python -m benchmarks.plan_in_force month   updating beside first come, first served and afresh
python -m benchmarks.plan_in_force year    the day's page and an update, with 3,000 calls past
"""

import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass
from datetime import timedelta
from pathlib import Path
from statistics import fmean, median

import typer
from fastapi.testclient import TestClient

from benchmarks.command import note
from benchmarks.harbour import DAY, HOUR, Harbour
from benchmarks.tables import figure, markdown
from quayline.analysis.choosing import recommend
from quayline.cli.documents import read_document
from quayline.desk.actuals import Actual
from quayline.desk.repair import starting_plans
from quayline.desk.updating.known import InForce
from quayline.desk.updating.update import DEFAULT_FREEZE_H, Update, update
from quayline.planning.call import Pin
from quayline.planning.errors import NoPlanError
from quayline.planning.plan import Plan
from quayline.planning.problem import Problem
from quayline.server.app import create_app
from quayline.services.plan_in_force import UPDATE_OBJECTIVES
from quayline.settings import Settings
from quayline.store.calls import append_rows
from quayline.store.database import open_database
from quayline.store.problems import import_problem
from quayline.store.schedule_rows import CallRow
from quayline_worker.jobs.job import claim_job
from quayline_worker.solve import Limit, solve

EXAMPLES = Path(__file__).parent.parent / "examples"
UPDATE_EVERY_MIN = 12 * HOUR
# The calls of the last days would be cut off unfinished.
UNCOUNTED_MIN = 2 * DAY
WAYS = ("Updating", "Planning afresh", "First come, first served")

app = typer.Typer(help=__doc__, add_completion=False)


@dataclass
class Outcome:
    hours_in_port: float = 0
    calls_changed: int = 0
    updates: int = 0
    notes: int = 0
    moved_alongside: int = 0
    thawed: int = 0
    thawed_without_cause: int = 0


def live(way: str, days: int, seed: int, iterations: int) -> Outcome:
    """An update that fails raises its error."""
    problem = read_document(EXAMPLES / "harbour-70-days.json", Problem)
    harbour, outcome = Harbour(problem, seed, days), Outcome()
    in_force, gone = None, set[str]()
    freeze_h = DEFAULT_FREEZE_H if way == "Updating" else 0
    for now in range(0, days * DAY, UPDATE_EVERY_MIN):
        made = update(harbour.known(gone), in_force, problem.time(now), freeze_h)
        plan = _plan(way, made, seed, iterations)
        if in_force:
            _judge(outcome, in_force, made, plan, freeze_h)
        in_force = InForce(made.problem, plan, made.basis)
        gone.update(name for name in made.basis.sailed if harbour.ships[name].unberthed)
        harbour.follow(plan, now + UPDATE_EVERY_MIN)
    outcome.hours_in_port = harbour.hours_in_port(days * DAY - UNCOUNTED_MIN)
    return outcome


def _plan(way: str, made: Update, seed: int, iterations: int) -> Plan:
    problem, limit = made.problem, Limit(iterations=iterations)
    if way != "Updating":
        method = "engine" if way == "Planning afresh" else "fcfs"
        return solve(problem, ["port_time"], limit, seed, method, threads=1).plans[0]
    start_from = starting_plans(problem, made.plan)
    front = solve(problem, UPDATE_OBJECTIVES, limit, seed, threads=1, start_from=start_from)
    figures = [plan.objectives for plan in front.plans]
    baseline = front.baseline
    number = recommend(figures, UPDATE_OBJECTIVES, baseline and baseline.objectives)
    return baseline if baseline and not number else front.plans[number - 1]


def _judge(outcome: Outcome, before: InForce, made: Update, plan: Plan, freeze_h: float) -> None:
    outcome.updates += 1
    outcome.notes += len(made.notes)
    outcome.calls_changed += round(plan.objectives["changes"])
    old, new = ({stay.call: stay for stay in each.calls} for each in (before.plan, plan))
    was_alongside = {call.id for call in before.problem.calls if call.status == "alongside"}
    start = made.problem.start
    for call in (call for call in made.problem.calls if call.id in old):
        was, now = old[call.id], new[call.id]
        is_in_place = (was.quay, was.position_m) == (now.quay, now.position_m)
        is_frozen = start <= was.berth_at < start + timedelta(hours=freeze_h)
        is_kept = is_in_place and was.berth_at == now.berth_at
        if call.id in was_alongside:
            outcome.moved_alongside += not is_in_place
        elif is_frozen and not is_kept and call.status != "alongside":
            outcome.thawed += 1
            pin = Pin(quay=was.quay, position_m=was.position_m, berth_at=was.berth_at)
            outcome.thawed_without_cause += _could_be_pinned(made, call.id, pin)


def _could_be_pinned(made: Update, call_id: str, pin: Pin) -> bool:
    """Whether a search, which shares no code with the freeze, finds a plan that keeps it."""
    calls = [
        call.replace(pin=pin) if call.id == call_id else call
        for call in made.problem.calls
        if call.id == call_id or call.status != "expected" or call.pinned.berth_at
    ]
    try:
        solve(made.problem.replace(calls=calls), ["port_time"], Limit(iterations=500), threads=1)
    except NoPlanError:
        return False
    return True


@app.command()
def month(days: int = 30, seeds: int = 1, iterations: int = 20_000) -> None:
    rows = []
    for way in WAYS:
        note(way)
        outcomes = [vars(live(way, days, seed, iterations)) for seed in range(seeds)]
        rows.append([way, *(figure(fmean(o[name] for o in outcomes)) for name in outcomes[0])])
    header = [name.replace("_", " ").capitalize() for name in vars(Outcome())]
    print(markdown(["Way", *header], rows))


@app.command()
def year(past_calls: int = 3000, repeats: int = 9) -> None:
    first, later = (_costs(count, repeats) for count in (0, past_calls))
    rows = [
        [name, figure(first[name]), figure(later[name]), figure(later[name] / first[name])]
        for name in first
    ]
    print(markdown(["Processor ms", "First week", f"{past_calls:,} calls past", "Ratio"], rows))


def _costs(past_calls: int, repeats: int) -> dict[str, float]:
    """The same week and the same news, with so many calls spread over the year before it."""
    week = read_document(EXAMPLES / "harbour-week.json", Problem)
    with tempfile.TemporaryDirectory() as folder:
        settings = Settings(data_dir=Path(folder), threads=1)
        with closing(open_database(settings)) as database:
            with database.transaction() as db:
                schedule = import_problem(db, week, "Week")
                append_rows(db, schedule, list(_past(week, past_calls)))
                path = f"/schedules/{schedule.id}"
            client = TestClient(create_app(settings, database), base_url="http://127.0.0.1")

            def post(to: str, **body: object) -> dict[str, object]:
                return dict(client.post(f"/api/v1{to}", json=body).raise_for_status().json())

            def updated(hours: int) -> object:
                now = week.time(hours * HOUR).isoformat()
                run = post(f"{path}/replans", now=now, iterations=100)["id"]
                while job := claim_job(settings, database):
                    job.run()
                return run

            draft = post(f"/runs/{updated(0)}/plans/1/drafts")
            post(f"/drafts/{draft['id']}/versions", revision=draft["revision"])
            query = {"now": week.time(DAY).isoformat()}
            return {
                "The day's page": _ms(
                    lambda: client.get(path, params=query).raise_for_status(), repeats
                ),
                "An update, with a search of 100 iterations": _ms(lambda: updated(24), repeats),
            }


def _past(week: Problem, count: int) -> Iterator[CallRow]:
    for number in range(count):
        eta = week.start - timedelta(days=1, minutes=number * 365 * DAY // count)
        call = week.calls[number % len(week.calls)].replace(id=f"P{number}", eta=eta, pin=None)
        row = CallRow(call=call, filled={}, standing="past")
        left = eta + timedelta(hours=14)
        row.actual = Actual(berthed_at=eta, unberthed_at=left, quay="North", position_m=0)
        yield row


def _ms(action: Callable[[], object], repeats: int) -> float:
    times = []
    for _ in range(repeats + 1):
        began = time.process_time()
        action()
        times.append(1000 * (time.process_time() - began))
    return median(times[1:])


if __name__ == "__main__":
    app()
