"""Two plans side by side, and what moved between them. Their problems may differ."""

from datetime import datetime, timedelta

from quayline.analysis.figures import Figures, figures
from quayline.analysis.report import Report
from quayline.analysis.waits import explain
from quayline.planning.call import Call
from quayline.planning.measures import measured
from quayline.planning.plan import Plan, Stay
from quayline.planning.prepared import prepare
from quayline.planning.problem import Problem
from quayline.planning.rules.work import cranes_in_words
from quayline.planning.stays import read_plan

_MINUTE = timedelta(minutes=1)
_MOVES, _LIES = "moves from {old} to {new}", "lies at {new}, not {old}"


class Side(Report):
    plan: Plan
    figures: Figures


class Change(Report):
    """`is_moved` if its place or berthing time differs, and not only its cranes or its end.

    A ship that `has_berthed` since the other plan was made is not moved, wherever it lies.
    """

    call: str
    vessel: str
    before: Stay
    after: Stay
    is_moved: bool
    has_berthed: bool
    later_min: int
    leaves_later_min: int
    message: str


class Comparison(Report):
    """What changes from the `other` plan to `this` one.

    `added` and `removed` are the calls that only this plan or only the other has, and `labels`
    names them as messages do. `hours_lost` sums how much later the shared calls leave. It holds
    even where the figures are not `like_for_like`, as when a replan has dropped calls or part of
    their work.
    """

    this: Side
    other: Side
    moved: list[Change]
    added: list[str]
    removed: list[str]
    labels: dict[str, str]
    hours_lost: float
    like_for_like: bool


def compare(problem: Problem, plan: Plan, other_problem: Problem, other: Plan) -> Comparison:
    moved = changes(problem, plan, other_problem, other)
    here, there = ({stay.call for stay in each.calls} for each in (plan, other))
    unshared = here ^ there
    calls = (*other_problem.calls, *problem.calls)
    return Comparison(
        this=side(problem, plan),
        other=side(other_problem, other),
        moved=moved,
        added=sorted(here - there),
        removed=sorted(there - here),
        labels={call.id: call.label for call in calls if call.id in unshared},
        hours_lost=sum(change.leaves_later_min for change in moved) / 60,
        like_for_like=here == there and _alongside(problem) == _alongside(other_problem),
    )


def changes(problem: Problem, plan: Plan, other_problem: Problem, other: Plan) -> list[Change]:
    """The shared calls whose place, times or number of cranes differ, in order of berthing."""
    before, calls = {stay.call: stay for stay in other.calls}, {c.id: c for c in problem.calls}
    # A replan shows a call that is alongside as berthing at its own start.
    now = max(problem.start, other_problem.start)
    shared = sorted((s for s in plan.calls if s.call in before), key=lambda stay: stay.berth_at)
    berthed = {name for name, _ in _alongside(problem)} if now > other_problem.start else set()
    found = (
        _change(calls[new.call], before[new.call], new, now, has_berthed=new.call in berthed)
        for new in shared
    )
    return list(filter(None, found))


def _change(call: Call, old: Stay, new: Stay, now: datetime, *, has_berthed: bool) -> Change | None:
    later = (max(new.berth_at, now) - max(old.berth_at, now)) // _MINUTE
    leaves_later = (new.unberth_at - old.unberth_at) // _MINUTE
    place = _other_place(old, new, _LIES if has_berthed else _MOVES)
    had, has = _cranes_after(old, now), _cranes_after(new, now)
    is_over = any(stay.work and stay.work[-1].end <= now for stay in (old, new))
    words = [
        place,
        "has berthed already" if has_berthed and later else _shift("berths", later),
        f"has {cranes_in_words(has)}, not {had}" if has != had and not is_over else "",
        _shift("leaves", leaves_later) if leaves_later != later or has_berthed else "",
    ]
    if not any(words):
        return None
    return Change(
        call=call.id,
        vessel=call.vessel,
        before=old,
        after=new,
        is_moved=bool(place or later) and not has_berthed,
        has_berthed=has_berthed,
        later_min=later,
        leaves_later_min=leaves_later,
        message=f"{call.label} {'; '.join(filter(None, words))}.",
    )


def side(problem: Problem, plan: Plan) -> Side:
    """A plan's objectives and figures, without the rest of its review."""
    prepared = prepare(problem)
    stays = read_plan(prepared, plan)
    return Side(
        plan=measured(prepared, plan), figures=figures(prepared, stays, explain(prepared, stays))
    )


def _alongside(problem: Problem) -> set[tuple[str, datetime]]:
    """The calls whose figures count only from the start, each with that start."""
    return {(call.id, problem.start) for call in problem.calls if call.status == "alongside"}


def _cranes_after(stay: Stay, now: datetime) -> int:
    return max((len(spell.cranes) for spell in stay.work if spell.end > now), default=0)


def _other_place(old: Stay, new: Stay, wording: str) -> str:
    if (old.quay, old.position_m) == (new.quay, new.position_m):
        return ""

    def spot(stay: Stay) -> str:
        quay = f"{stay.quay} " if old.quay != new.quay else ""
        berth = f" ({stay.berth})" if stay.berth and old.berth != new.berth else ""
        return f"{quay}{stay.position_m} m{berth}"

    return wording.format(old=spot(old), new=spot(new))


def _shift(verb: str, later_min: int) -> str:
    way = "later" if later_min > 0 else "earlier"
    return f"{verb} {duration(abs(later_min))} {way}" if later_min else ""


def duration(minutes: int) -> str:
    parts = zip(divmod(minutes, 60), ("h", "min"), strict=True)
    return " ".join(f"{count} {unit}" for count, unit in parts if count)
