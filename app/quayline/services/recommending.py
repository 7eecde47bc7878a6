"""The plan that a finished run opens on."""

from sqlalchemy.orm import Session

from quayline.analysis.choosing import recommend
from quayline.planning.measures import measure
from quayline.store.origins import find_origin, origin_source
from quayline.store.run_rows import RunRow
from quayline.store.runs import plan_objectives


def recommended_plan(db: Session, run: RunRow) -> int:
    source = origin_source(db, run.id) if find_origin(db, run.id) else None
    before = measure(source.problem, source.plan) if source else None
    baseline = run.baseline["objectives"] if run.baseline else None
    return recommend(plan_objectives(db, run), run.objectives, baseline, before)
