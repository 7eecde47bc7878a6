"""Two plans side by side, and what moved between them. Their problems may differ."""

from datetime import timedelta

from quayline.planning.figures import Figures
from quayline.planning.plan import Plan, Stay
from quayline.planning.problem import Problem
from quayline.planning.report import Report
from quayline.planning.review import review_plan
from quayline.planning.rules.work import cranes_in_words

_MINUTE = timedelta(minutes=1)


class Side(Report):
    plan: Plan
    figures: Figures


class Change(Report):
    """`is_moved` if its place or berthing time differs, and not only its cranes or its end."""

    call: str
    vessel: str
    before: Stay
    after: Stay
    is_moved: bool
    later_min: int
    leaves_later_min: int
    message: str


class Comparison(Report):
    """What changes from the `other` plan to `this` one.

    `hours_lost` sums how much later the shared calls leave. Unlike the objectives, it compares
    like with like when one plan has calls that the other has not.
    """

    this: Side
    other: Side
    moved: list[Change]
    added: list[str]
    removed: list[str]
    hours_lost: float


def compare(problem: Problem, plan: Plan, other_problem: Problem, other: Plan) -> Comparison:
    moved = changes(problem, plan, other_problem, other)
    here, there = ({stay.call for stay in each.calls} for each in (plan, other))
    return Comparison(
        this=_side(problem, plan),
        other=_side(other_problem, other),
        moved=moved,
        added=sorted(here - there),
        removed=sorted(there - here),
        hours_lost=sum(change.leaves_later_min for change in moved) / 60,
    )


def changes(problem: Problem, plan: Plan, other_problem: Problem, other: Plan) -> list[Change]:
    """The shared calls whose place, times or number of cranes differ, in order of berthing."""
    before, calls = {stay.call: stay for stay in other.calls}, {c.id: c for c in problem.calls}
    # A replan shows a call that is alongside as berthing at its own start.
    now = max(problem.start, other_problem.start)
    found = []
    for new in sorted(plan.calls, key=lambda stay: stay.berth_at):
        if (old := before.get(new.call)) is None:
            continue
        later = (max(new.berth_at, now) - max(old.berth_at, now)) // _MINUTE
        leaves_later = (new.unberth_at - old.unberth_at) // _MINUTE
        place = _other_place(old, new)
        cranes = [
            max((len(s.cranes) for s in each.work if s.end > now), default=0) for each in (old, new)
        ]
        words = [
            place,
            _shift("berths", later),
            f"has {cranes_in_words(cranes[1])}, not {cranes[0]}" if cranes[0] != cranes[1] else "",
            _shift("leaves", leaves_later) if leaves_later != later else "",
        ]
        if any(words):
            change = Change(
                call=new.call,
                vessel=calls[new.call].vessel,
                before=old,
                after=new,
                is_moved=bool(place or later),
                later_min=later,
                leaves_later_min=leaves_later,
                message=f"{calls[new.call].label} {'; '.join(filter(None, words))}.",
            )
            found.append(change)
    return found


def _side(problem: Problem, plan: Plan) -> Side:
    review = review_plan(problem, plan)
    return Side(plan=review.plan, figures=review.figures)


def _other_place(old: Stay, new: Stay) -> str:
    if (old.quay, old.position_m) == (new.quay, new.position_m):
        return ""
    spots = [
        (f"{stay.quay} " if old.quay != new.quay else "")
        + (
            f"berth {stay.berth}"
            if stay.berth and old.berth != new.berth
            else f"{stay.position_m} m"
        )
        for stay in (old, new)
    ]
    return f"moves from {spots[0]} to {spots[1]}"


def _shift(verb: str, later_min: int) -> str:
    hours, minutes = divmod(abs(later_min), 60)
    amount = " ".join(
        f"{count} {unit}" for count, unit in ((hours, "h"), (minutes, "min")) if count
    )
    return f"{verb} {amount} {'later' if later_min > 0 else 'earlier'}" if later_min else ""
