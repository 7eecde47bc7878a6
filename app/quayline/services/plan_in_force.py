"""A schedule's plan in force: how it stands against the record, and updating it."""

from dataclasses import dataclass, replace
from datetime import datetime
from typing import Annotated, Any

from pydantic import Field, ValidationError
from sqlalchemy.orm import Session

from quayline.analysis.run_notes import run_notes
from quayline.desk.actuals import in_words
from quayline.desk.repair import starting_plans
from quayline.desk.updating.clock import likely_now
from quayline.desk.updating.known import Basis, InForce, Known, soonest
from quayline.desk.updating.news import NewsItem, clashes
from quayline.desk.updating.update import DEFAULT_FREEZE_H, Update, update
from quayline.planning.errors import InputError, NoPlanError
from quayline.planning.methods import DEFAULT_METHOD
from quayline.planning.problem import Problem
from quayline.planning.record import Record, Text, Time
from quayline.planning.validation import describe_errors
from quayline.services.actor import Actor
from quayline.services.audit import audit
from quayline.services.news import basis_for, news_of
from quayline.settings import Settings
from quayline.store.base import utc_now
from quayline.store.errors import NotFoundError
from quayline.store.kept_plans import Source
from quayline.store.origins import add_origin
from quayline.store.problems import build_known
from quayline.store.record import last_sailing, version_in_force
from quayline.store.run_rows import RunRow
from quayline.store.runs import RunOptions, submit_run
from quayline.store.schedule_rows import ScheduleRow
from quayline.store.versions import VersionRow, version_source

UPDATE_OBJECTIVES = ("port_time", "changes")
UPDATE_SECONDS = 5.0
# Months of a busy terminal. A clash further off is not the day's news, and is slow to look for.
OUTLOOK_CALLS = 500


class UpdateRequest(Record):
    """Without `now`, the clock's time or, for a schedule of other days, that of its latest news.

    A call that berths within `freeze_h` hours keeps its place and time if it can. The objectives
    are `port_time` and `changes`, and the limit is 5 seconds, unless given.
    """

    now: Time | None = None
    freeze_h: Annotated[float, Field(ge=0, le=24 * 366)] = DEFAULT_FREEZE_H
    objectives: tuple[str, ...] | None = None
    seconds: float | None = None
    iterations: int | None = None
    seed: int = 0
    method: str = DEFAULT_METHOD
    label: Text = ""


@dataclass(frozen=True)
class Today:
    """A schedule's record beside its plan in force. `known` is None once every call has sailed."""

    schedule: ScheduleRow
    version: VersionRow | None
    source: Source | None
    in_force: InForce | None
    known: Known | None
    now: datetime
    is_by_clock: bool


@dataclass(frozen=True)
class Outlook:
    """The news, and what an update would start from, or else why there can be none."""

    news: list[NewsItem]
    update: Update | None
    obstacle: str | None


def today_of(db: Session, schedule: ScheduleRow, now: datetime | None = None) -> Today:
    version, known = version_in_force(db, schedule.id), build_known(db, schedule)
    source = version_source(version) if version else None
    in_force = InForce(source.problem, source.plan, basis_for(source, known)) if source else None
    is_by_clock = False
    if now is None:
        earliest = start.problem.start if (start := in_force or known) else utc_now()
        calls = ((row.call, row.actual) for row in schedule.calls)
        sailed = last_sailing(db, schedule, in_force.basis) if in_force else None
        now, is_by_clock = likely_now(calls, earliest, sailed, utc_now())
    return Today(schedule, version, source, in_force, known, now, is_by_clock)


def require_in_force(db: Session, schedule: ScheduleRow) -> VersionRow:
    if version := version_in_force(db, schedule.id):
        return version
    raise NotFoundError(f"no plan of the schedule {schedule.name} has been published")


def outlook(db: Session, today: Today) -> Outlook:
    in_force, news = today.in_force, []
    if in_force:
        news = news_of(db, today.schedule, in_force.basis, in_force.problem, today.known)
    if in_force and today.known:
        today = replace(today, known=soonest(today.known, in_force.plan, today.now, OUTLOOK_CALLS))
    try:
        made = _update(today, freeze_h=0)
    except (InputError, NoPlanError) as error:
        return Outlook(news, None, str(error))
    return Outlook([*news, *clashes(made)] if news else [], made, None)


def start_update(
    db: Session, settings: Settings, actor: Actor, schedule: ScheduleRow, request: UpdateRequest
) -> tuple[RunRow, list[str]]:
    """The queued run, and its notes. With nothing published, it makes a first plan."""
    today = today_of(db, schedule, request.now)
    options = _options(settings, today, request)
    made = _update(today, request.freeze_h)
    run = submit_run(
        db,
        settings,
        made.problem,
        options,
        user_id=actor.user_id,
        author=actor.name,
        terminal_id=schedule.terminal_id,
        schedule_id=schedule.id,
        start_from=starting_plans(made.problem, made.plan),
        basis=made.basis,
    )
    if today.source:
        add_origin(db, run.id, "replan", today.source, made.notes)
    audit(db, actor, "started", f"run {run.id} ({options.label})", schedule.terminal_id)
    return run, [*made.notes, *run_notes(run.method, made.problem, run.objectives)]


def snapshot_basis(schedule: ScheduleRow, problem: Problem) -> Basis:
    """For a run of the schedule as it stands, which heeds no actuals."""
    sailed = (row.call_id for row in schedule.calls if row.actual.phase == "sailed")
    return Basis(problem=problem, sailed=tuple(sailed))


def snapshot_notes(db: Session, schedule: ScheduleRow) -> list[str]:
    version = version_in_force(db, schedule.id)
    if not (version or has_ships_in_port(schedule)):
        return []
    unheeded = f"the plan in force, version {version.number}, and " if version else ""
    return [
        f"This run plans every call afresh. It ignores {unheeded}which ships are alongside: "
        "update the plan to start from those."
    ]


def has_ships_in_port(schedule: ScheduleRow) -> bool:
    return any(row.actual.phase in ("arrived", "berthed") for row in schedule.calls)


def _update(today: Today, freeze_h: float) -> Update:
    if today.known is None:
        raise InputError(f"The schedule {today.schedule.name} has no calls left to plan.")
    try:
        return update(today.known, today.in_force, today.now, freeze_h)
    except ValidationError as error:
        when = f"{today.now.astimezone(today.known.problem.terminal.zone):%Y-%m-%d %H:%M}"
        faults = "; ".join(describe_errors(error))
        raise InputError(f"There can be no plan from {when}: {faults}") from error


def _options(settings: Settings, today: Today, request: UpdateRequest) -> RunOptions:
    when = in_words(today.now, today.schedule.terminal.terminal)
    usual: dict[str, Any] = {
        "objectives": UPDATE_OBJECTIVES if today.version else UPDATE_OBJECTIVES[:1],
        "label": f"Update of version {today.version.number} at {when}"
        if today.version
        else f"First plan, from {when}",
    }
    if request.iterations is None:
        usual["seconds"] = min(UPDATE_SECONDS, settings.max_run_seconds)
    given = request.model_dump(exclude={"now", "freeze_h"}, exclude_defaults=True)
    return RunOptions.model_validate(usual | given)
