"""The four kinds of stored plan, so that one route serves them all."""

import inspect
from collections.abc import Callable
from functools import partial, update_wrapper
from typing import Annotated, Any

from fastapi import APIRouter, Depends

from quayline.access.context import Db
from quayline.planning.errors import InputError
from quayline.services.plan_in_force import require_in_force
from quayline.store import drafts, origins, runs, versions
from quayline.store.errors import NotFoundError
from quayline.store.kept_plans import Lineage, Source
from quayline.store.schedules import get_schedule

Route = Callable[..., Any]


def run_plan(db: Db, run_id: int, number: int) -> Source:
    """Plan 0 is the first-come-first-served baseline."""
    run = runs.get_run(db, run_id)
    plan = runs.load_plan(db, run, number) if number else runs.load_baseline(run)
    if plan is None:
        raise NotFoundError(f"run {run_id} has no baseline")
    title = f"{f'plan {number}' if number else 'the baseline'} of run {run_id}"
    return Source(title, runs.load_problem(run), plan, Lineage.of(run))


def run_origin(db: Db, run_id: int) -> Source:
    return origins.origin_source(db, run_id)


def draft_plan(db: Db, draft_id: int) -> Source:
    return drafts.draft_source(db, drafts.get_draft(db, draft_id))


def version_plan(db: Db, version_id: int) -> Source:
    return versions.version_source(versions.get_version(db, version_id))


def plan_in_force(db: Db, schedule_id: int) -> Source:
    return versions.version_source(require_in_force(db, get_schedule(db, schedule_id)))


def other_plan(
    db: Db,
    other_run_id: int | None = None,
    other_plan: int = 1,
    origin_run_id: int | None = None,
    other_draft_id: int | None = None,
    other_version_id: int | None = None,
) -> Source:
    given = [other_run_id, origin_run_id, other_draft_id, other_version_id]
    if given.count(None) != len(given) - 1:
        raise InputError(
            "give one of other_run_id, origin_run_id, other_draft_id, other_version_id"
        )
    if other_run_id is not None:
        return run_plan(db, other_run_id, other_plan)
    if origin_run_id is not None:
        return run_origin(db, origin_run_id)
    if other_draft_id is not None:
        return draft_plan(db, other_draft_id)
    return version_plan(db, other_version_id or 0)


OtherPlan = Annotated[Source, Depends(other_plan)]

_KINDS: dict[str, Callable[..., Source]] = {
    "/runs/{run_id}/plans/{number:int}": run_plan,
    "/runs/{run_id}/origin": run_origin,
    "/drafts/{draft_id:int}": draft_plan,
    "/versions/{version_id:int}": version_plan,
}
_IN_FORCE: dict[str, Callable[..., Source]] = {"/schedules/{schedule_id}/plan": plan_in_force}


def for_any_plan(
    router: APIRouter, method: str, path: str, *, in_force: bool = False, **options: Any
) -> Callable[[Route], Route]:
    """Adds a route under each kind of plan. Its `source` parameter is given that plan.

    With `in_force`, it is also added under a schedule's plan in force.
    Put the access rule before `source`, so that a stranger learns nothing of what exists.
    """

    def add(route: Route) -> Route:
        signature = inspect.signature(route)
        for prefix, load in (_KINDS | _IN_FORCE if in_force else _KINDS).items():
            loaded = signature.parameters["source"].replace(
                annotation=Annotated[Source, Depends(load)]
            )
            parameters = (signature.parameters | {"source": loaded}).values()
            bound: Any = update_wrapper(partial(route), route)
            bound.__signature__ = signature.replace(parameters=list(parameters))
            router.add_api_route(prefix + path, bound, methods=[method], **options)
        return route

    return add
