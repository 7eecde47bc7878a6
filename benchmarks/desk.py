"""How quick the desk is, and what its tools offer. Needs the dev extra.

python -m benchmarks.desk speed      edits through the JSON API, repair, the check and simulation
python -m benchmarks.desk replan     what a replan offers when one ship is 8 hours late
python -m benchmarks.desk absorbed   overruns absorbed by the least and the most robust plan
"""

import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from datetime import timedelta
from functools import partial
from pathlib import Path
from random import Random
from typing import Any

import numpy as np
import typer
from fastapi.testclient import TestClient

from benchmarks.tables import figure, markdown
from quayline.analysis.stress import OVERRUNS, StressOptions, stress
from quayline.cli.documents import read_document, write_document
from quayline.desk.repair import starting_plans
from quayline.desk.replan import replan as bring_up_to_date
from quayline.desk.situation import News
from quayline.planning.check import check_plan
from quayline.planning.measures import measure
from quayline.planning.plan import Plan
from quayline.planning.prepared import Prepared
from quayline.planning.problem import Problem
from quayline.server.app import create_app
from quayline.settings import Settings
from quayline.store.database import open_database
from quayline.store.drafts import add_draft
from quayline.store.kept_plans import Lineage, Source
from quayline_worker.solve import Limit, solve

EXAMPLES = Path(__file__).parent.parent / "examples"
DELAY = timedelta(hours=8)

# Milliseconds of processor time, and of wall time.
Timing = tuple[float, float]

app = typer.Typer(help=__doc__, add_completion=False)


@app.command()
def speed(edits: int = 30) -> None:
    rows = []
    for name in ("harbour-week", "harbour-week-flexible"):
        problem, plan = _solved(name, seconds=2)
        moves, repairs = zip(*_edit_times(problem, plan, edits), strict=True)
        simulations = [_ms(partial(stress, problem, plan, StressOptions(seed=n))) for n in range(5)]
        rows += [
            _row(name, "An edit: moved, checked, explained and saved", moves),
            _row(name, "Repair of that edit", repairs),
            _row(name, "Both stress tests, 1,000 weeks each", simulations),
        ]
    problem, plan = _solved("harbour-70-days", seconds=2)
    prepared = Prepared(problem)
    checks = [_ms(lambda: (check_plan(prepared, plan), measure(prepared, plan))) for _ in range(20)]
    rows.append(_row("harbour-70-days", f"Checking and measuring {len(plan.calls)} calls", checks))
    print(markdown(["Problem", "Task", "Processor, median", "Wall, median", "Wall, slowest"], rows))


@app.command()
def replan(ships: int = 6, seconds: float = 5, out: Path | None = None) -> None:
    """With --out, each replan's problem and front are written to that folder."""
    problem, plan = _solved("harbour-week", seconds=10)
    free = sorted((call for call in problem.calls if not call.pin), key=lambda call: call.eta)
    rows = []
    for call in free[len(free) // ships // 2 :: len(free) // ships][:ships]:
        now = max(problem.start, call.eta - timedelta(hours=12))
        new = bring_up_to_date(problem, plan, News(now=now, etas={call.id: call.eta + DELAY}))
        starts = starting_plans(new.problem, new.plan)
        front = solve(new.problem, ["changes", "port_time"], Limit(seconds), start_from=starts)
        if out:
            write_document(out / f"{call.id}.json", new.problem.to_document())
            write_document(out / f"{call.id}.front.json", front.to_document())
        few = [each for each in front.plans if each.objectives["changes"] <= 5] or front.plans[:1]
        offers = (each.objectives for each in (front.plans[0], few[-1], front.plans[-1]))
        rows.append([call.id, *(f"{o['changes']:.0f}: {figure(o['port_time'])}" for o in offers)])
    print(markdown(["Late call", "Fewest changes", "Best within 5", "Least port time"], rows))


@app.command()
def absorbed(seconds: float = 30, seed: int = 0) -> None:
    problem = read_document(EXAMPLES / "congested-100.json", Problem)
    front = solve(problem, ["robustness", "port_time"], Limit(seconds), seed)
    rows = []
    for name, plan in (("Least robust", front.plans[-1]), ("Most robust", front.plans[0])):
        shares = stress(problem, plan, StressOptions(runs=10_000)).absorbed
        values = (figure(plan.objectives[each]) for each in ("robustness", "port_time"))
        rows.append([name, *values, *(f"{100 * each.share:.2f}" for each in shares)])
    print(markdown(["Plan", "robustness", "port_time", *map(str, OVERRUNS)], rows))


def _solved(name: str, seconds: float) -> tuple[Problem, Plan]:
    problem = read_document(EXAMPLES / f"{name}.json", Problem)
    return problem, solve(problem, ["port_time"], Limit(seconds)).plans[0]


def _edit_times(problem: Problem, plan: Plan, edits: int) -> Iterator[tuple[Timing, Timing]]:
    """Drags a random call up to 12 hours later and 300 m along, repairs, and undoes both."""
    random = Random(0)
    free = {call.id for call in problem.calls if not call.pin}
    with _draft(problem, plan) as write:
        for stay in random.choices([stay for stay in plan.calls if stay.call in free], k=edits):
            later = stay.berth_at + timedelta(minutes=random.randint(30, 720))
            position = stay.position_m + random.randint(-300, 300)
            move = {"call": stay.call, "berth_at": later.isoformat(), "position_m": position}
            yield _ms(partial(write, "moves", **move)), _ms(partial(write, "repair"))
            while write("undo")["can_undo"]:
                pass


@contextmanager
def _draft(problem: Problem, plan: Plan) -> Iterator[Callable[..., dict[str, Any]]]:
    """A function that writes to a new draft of the plan, in a store of its own."""
    with tempfile.TemporaryDirectory() as folder:
        settings = Settings(data_dir=Path(folder), database_url=None, broker_url=None)
        with closing(open_database(settings)) as database:
            with database.transaction() as db:
                source = Source("a plan", problem, plan, Lineage(None, None, None, ["port_time"]))
                path = f"/api/v1/drafts/{add_draft(db, source, 'Draft', '', None).id}"
            with TestClient(create_app(settings, database), base_url="http://127.0.0.1") as client:
                draft: dict[str, Any] = client.get(path).json()

                def write(action: str, **body: Any) -> dict[str, Any]:
                    sent = body | {"revision": draft["revision"]}
                    draft.update(
                        client.post(f"{path}/{action}", json=sent).raise_for_status().json()
                    )
                    return draft

                yield write


def _ms(task: Callable[[], object]) -> Timing:
    processor, wall = time.process_time(), time.perf_counter()
    task()
    return 1000 * (time.process_time() - processor), 1000 * (time.perf_counter() - wall)


def _row(name: str, task: str, timings: Sequence[Timing]) -> list[str]:
    processor, wall = zip(*timings, strict=True)
    figures = np.median(processor), np.median(wall), max(wall)
    return [f"`{name}`", task, *(f"{each:,.0f}" for each in figures)]


if __name__ == "__main__":
    app()
