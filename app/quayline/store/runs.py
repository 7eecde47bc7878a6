"""Submitting, finding and stopping runs, and reading their results."""

import logging
from collections.abc import Collection, Iterable
from datetime import datetime
from functools import lru_cache
from typing import Annotated, Self

from pydantic import AfterValidator, BaseModel, Field, model_validator
from sqlalchemy import select, update
from sqlalchemy.orm import Session

from quayline.desk.updating.known import Basis
from quayline.logs import logging_run
from quayline.planning.errors import InputError
from quayline.planning.methods import DEFAULT_METHOD, choose_method, refuse_unkept_rules
from quayline.planning.objectives import choose_objectives
from quayline.planning.plan import MAX_PLANS, Front, Plan
from quayline.planning.problem import Problem
from quayline.planning.record import Record, Text
from quayline.settings import Settings
from quayline.store.base import fetch, insert_row, utc_now
from quayline.store.errors import ConflictError, NotFoundError
from quayline.store.queue import require_room
from quayline.store.run_rows import UNFINISHED, PlanRow, RunInputRow, RunRow

DEFAULT_SECONDS = 10.0
# The key in `Session.info` that counts the runs to announce once the session commits.
SUBMITTED = "submitted runs"

_log = logging.getLogger(__name__)


class RunOptions(Record):
    objectives: Annotated[tuple[str, ...], AfterValidator(choose_objectives)]
    seconds: Annotated[float, Field(gt=0)] | None = None
    iterations: Annotated[int, Field(gt=0, le=10**12)] | None = None
    seed: Annotated[int, Field(ge=0, lt=2**32)] = 0
    method: Annotated[str, AfterValidator(choose_method)] = DEFAULT_METHOD
    label: Text = ""

    @model_validator(mode="after")
    def _has_one_limit(self) -> Self:
        if self.seconds and self.iterations:
            raise ValueError("give either seconds or iterations")
        return self


def submit_run(
    db: Session,
    settings: Settings,
    problem: Problem,
    options: RunOptions,
    *,
    user_id: int | None = None,
    author: str = "",
    terminal_id: int | None = None,
    schedule_id: int | None = None,
    parent_id: int | None = None,
    start_from: Iterable[Plan] = (),
    what_if: str | None = None,
    branched_at: datetime | None = None,
    basis: Basis | None = None,
) -> RunRow:
    if (options.seconds or 0) > settings.max_run_seconds:
        raise InputError(f"a run may search for at most {settings.max_run_seconds:g} seconds")
    refuse_unkept_rules(options.method, problem, options.objectives)
    require_room(db, settings, user_id)
    usual_seconds = None if options.iterations else min(DEFAULT_SECONDS, settings.max_run_seconds)
    run = RunRow(
        terminal_id=terminal_id,
        schedule_id=schedule_id,
        parent_id=parent_id,
        user_id=user_id,
        author=author,
        label=options.label,
        terminal_name=problem.terminal.name,
        call_count=len(problem.calls),
        what_if=what_if,
        branched_at=branched_at or utc_now(),
        given=RunInputRow(
            problem=problem.model_dump_json(exclude_none=True),
            basis=basis and basis.model_dump_json(exclude_none=True, exclude={"problem": {"tide"}}),
            start_from=[plan.to_document() for plan in start_from],
        ),
        objectives=list(options.objectives),
        method=options.method,
        seed=options.seed,
        seconds=options.seconds or usual_seconds,
        iterations=options.iterations,
    )
    insert_row(db, run)
    db.info[SUBMITTED] = db.info.get(SUBMITTED, 0) + 1
    with logging_run(run.id):
        _log.info("queued: %d calls, %s", run.call_count, ", ".join(run.objectives))
    return run


def get_run(db: Session, run_id: int) -> RunRow:
    return fetch(db, RunRow, run_id)


def list_runs(
    db: Session,
    *,
    terminal_id: int | None = None,
    schedule_id: int | None = None,
    parent_id: int | None = None,
    terminal_ids: Collection[int] | None = None,
    user_id: int | None = None,
    limit: int = 50,
    offset: int = 0,
) -> list[RunRow]:
    """Newest first. With `terminal_ids`, only their runs and the user's runs of no terminal."""
    given = {"terminal_id": terminal_id, "schedule_id": schedule_id, "parent_id": parent_id}
    query = select(RunRow).filter_by(**{name: at for name, at in given.items() if at is not None})
    if terminal_ids is not None:
        own = RunRow.terminal_id.is_(None) & (RunRow.user_id == user_id)
        query = query.where(RunRow.terminal_id.in_(terminal_ids) | own)
    return list(db.scalars(query.order_by(RunRow.id.desc()).limit(limit).offset(offset)))


def stop_run(db: Session, run: RunRow) -> None:
    """End the search and keep its best plans. A run that has not started is cancelled."""
    _cancel(db, run, ["queued"])
    running = update(RunRow).where(RunRow.id == run.id, RunRow.state == "running")
    db.execute(running.values(stop_requested=True))
    db.refresh(run)


def cancel_run(db: Session, run: RunRow) -> None:
    """End the run now, with no plans. Its worker finds the lease gone."""
    _cancel(db, run, UNFINISHED)
    db.refresh(run)


def load_problem(run: RunRow) -> Problem:
    return parse_problem(run.given.problem)


def load_front(db: Session, run: RunRow) -> Front:
    return _front(run, [Plan.model_validate_json(text) for text in _plan_documents(db, run)])


def load_front_figures(db: Session, run: RunRow) -> Front:
    """The front with no calls in its plans, only their figures: far quicker to read."""
    figures = (_Figures.model_validate_json(text) for text in _plan_documents(db, run))
    return _front(run, [Plan(calls=(), **dict(each)) for each in figures])


def load_plan(db: Session, run: RunRow, number: int) -> Plan:
    """Plans are numbered from 1."""
    _require_done(run)
    row = db.get(PlanRow, (run.id, number)) if 1 <= number <= MAX_PLANS else None
    if row is None:
        raise NotFoundError(f"run {run.id} has no plan {number}")
    return Plan.model_validate_json(row.document)


def load_baseline(run: RunRow) -> Plan | None:
    return None if run.baseline is None else Plan.model_validate(run.baseline)


def plan_objectives(db: Session, run: RunRow) -> list[dict[str, float]]:
    """Each plan's figures, without the cost of reading the plans."""
    figures = select(PlanRow.objectives).filter_by(run_id=run.id).order_by(PlanRow.number)
    return list(db.scalars(figures))


@lru_cache(maxsize=16)
def parse_problem(text: str) -> Problem:
    return Problem.model_validate_json(text)


class _Figures(BaseModel):
    objectives: dict[str, float]
    proved_optimal: bool


def _plan_documents(db: Session, run: RunRow) -> Iterable[str]:
    _require_done(run)
    return db.scalars(select(PlanRow.document).filter_by(run_id=run.id).order_by(PlanRow.number))


def _front(run: RunRow, plans: list[Plan]) -> Front:
    return Front.model_validate(
        {"plans": plans, "baseline": run.baseline, "bounds": run.bounds, "search": run.search}
    )


def _require_done(run: RunRow) -> None:
    if run.state != "done":
        reason = f": {run.error}" if run.error else ""
        raise ConflictError(f"run {run.id} has no plans, as its state is {run.state}{reason}")


def _cancel(db: Session, run: RunRow, states: Iterable[str]) -> None:
    unfinished = update(RunRow).where(RunRow.id == run.id, RunRow.state.in_(states))
    db.execute(unfinished.values(state="cancelled", stage=None, token=None, finished_at=utc_now()))
