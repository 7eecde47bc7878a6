"""Everything that the desk shows about one plan."""

from quayline.analysis.figures import CraneTimeline, Figures, crane_timelines, figures
from quayline.analysis.gang_order import GangsAtWork, ShiftOrder, gang_order, gang_timeline
from quayline.analysis.report import Report
from quayline.analysis.waits import Explanation, explain
from quayline.planning.call import Pin
from quayline.planning.check import Violation, check_plan
from quayline.planning.measures import measured
from quayline.planning.plan import Plan
from quayline.planning.prepared import Prepared, prepare
from quayline.planning.problem import Problem
from quayline.planning.stays import read_plan


class Review(Report):
    plan: Plan
    violations: list[Violation]
    pins: dict[str, Pin]
    # How far each hull must stay from a quay's ends, which a pin changes.
    end_margins_m: dict[str, int]
    calls: list[Explanation]
    figures: Figures
    cranes: list[CraneTimeline]
    gang_order: list[ShiftOrder]
    gangs_at_work: list[GangsAtWork]


def review_plan(problem: Problem | Prepared, plan: Plan) -> Review:
    prepared = prepare(problem)
    stays = read_plan(prepared, plan)
    explanations = explain(prepared, stays)
    return Review(
        plan=measured(prepared, plan),
        violations=check_plan(prepared, plan),
        pins={call.id: call.pin for call in prepared.problem.calls if call.pin},
        end_margins_m={stay.id: stay.visit.end_margin_m for stay in stays},
        calls=explanations,
        figures=figures(prepared, stays, explanations),
        cranes=crane_timelines(prepared, stays),
        gang_order=gang_order(prepared, stays),
        gangs_at_work=gang_timeline(prepared, stays),
    )
