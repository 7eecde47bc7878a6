"""The plans that a page offers to compare with. Each has the API's query that names it."""

from typing import Any

from sqlalchemy.orm import Session

from quayline.services.actor import Actor
from quayline.services.recommending import recommended_plan
from quayline.store.drafts import list_drafts
from quayline.store.kept_plans import Lineage
from quayline.store.origins import find_origin
from quayline.store.run_rows import RunRow
from quayline.store.runs import get_run, list_runs, plan_objectives
from quayline.store.versions import list_versions
from quayline.web.plan_names import marked, name_plans
from quayline.web.trade_offs import describe_run

_RECENT = 15

Choice = dict[str, Any]


def _choice(name: str, remark: str, what_if: str | None, **query: int) -> Choice:
    label = name[0].upper() + name[1:] + (f": {remark[:60]}" if remark else "")
    return {
        "name": f"{name} (a what-if)" if what_if else name,
        "label": marked(label, what_if),
        "query": query,
    }


def _run_choice(db: Session, run: RunRow) -> Choice:
    names = name_plans(plan_objectives(db, run), run.objectives, recommended_plan(db, run))
    plans = [" · ".join([f"Plan {number}", *own]) for number, own in enumerate(names, 1)]
    return _choice(f"run {run.id}", describe_run(run), run.what_if, other_run_id=run.id) | {
        "plans": plans
    }


def _of_own_run(db: Session, run: RunRow) -> list[Choice]:
    choices = []
    if origin := find_origin(db, run.id):
        choices.append(
            _choice("the plan before", origin.title, origin.what_if, origin_run_id=run.id)
        )
    if run.baseline is not None:
        remark = "first come, first served"
        choices.append(
            _choice("the baseline", remark, run.what_if, other_run_id=run.id, other_plan=0)
        )
    return [*choices, _run_choice(db, run)]


def other_plans(db: Session, actor: Actor, lineage: Lineage) -> list[Choice]:
    """Those of the plan's own run first, then the terminal's latest versions, drafts and runs."""
    nearby: dict[str, Any] = {
        "terminal_id": lineage.terminal_id,
        "terminal_ids": actor.terminal_ids,
        "user_id": actor.user_id,
        "limit": _RECENT,
    }
    runs = (run for run in list_runs(db, **nearby) if run.state == "done")
    return [
        *(_of_own_run(db, get_run(db, lineage.run_id)) if lineage.run_id else ()),
        *(
            _choice(f"version {each.number}", each.note, each.what_if, other_version_id=each.id)
            for each in list_versions(db, **nearby)
        ),
        *(
            _choice(f"draft {each.id}", each.name, each.what_if, other_draft_id=each.id)
            for each in list_drafts(db, **nearby)
        ),
        *(_run_choice(db, run) for run in runs if run.id != lineage.run_id),
    ]
