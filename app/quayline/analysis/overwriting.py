"""What someone else has put into a plan that another plan, made without knowing it, lacks."""

from quayline.analysis.comparison import changes
from quayline.planning.plan import Plan
from quayline.planning.prepared import prepare
from quayline.planning.problem import Problem
from quayline.planning.record import Period

Planned = tuple[Problem, Plan]


def undone(ours: Planned, theirs: Planned, base: Planned | None) -> list[str]:
    """A sentence for each change from `base` to `theirs` that `ours` does not have."""
    reverted = changes(*ours, *theirs)
    if base:
        touched = {change.call for change in changes(*theirs, *base)}
        touched |= _ids(theirs) - _ids(base)
        reverted = [change for change in reverted if change.call in touched]
    return [
        *(change.message for change in reverted),
        *_calls_lost_or_back(ours, theirs, base or ours),
        *_periods_lost(ours[0], theirs[0], (base or ours)[0]),
    ]


def _ids(planned: Planned) -> set[str]:
    return {stay.call for stay in planned[1].calls}


def _calls_lost_or_back(ours: Planned, theirs: Planned, base: Planned) -> list[str]:
    labels = {call.id: call.label for call in (*ours[0].calls, *theirs[0].calls)}
    # A call that has left before a plan starts is missing from it by nobody's choice.
    now = max(ours[0].start, theirs[0].start)
    added, dropped = _ids(theirs) - _ids(base) - _ids(ours), _ids(base) - _ids(theirs)
    lost = [stay.call for stay in theirs[1].calls if stay.call in added and stay.unberth_at > now]
    back = [stay.call for stay in ours[1].calls if stay.call in dropped and stay.berth_at > now]
    return [
        *(f"{labels[call]} is left out." for call in lost),
        *(f"{labels[call]} comes back." for call in back),
    ]


def _periods_lost(ours: Problem, theirs: Problem, base: Problem) -> list[str]:
    known = {period for problem in (ours, base) for _, period in _periods(problem)}
    clock = prepare(ours).clock
    return [
        f"The {noun} from {clock(ours.minute(period.start))} is left out."
        for noun, period in _periods(theirs)
        if period not in known and period.end > ours.start
    ]


def _periods(problem: Problem) -> list[tuple[str, Period]]:
    return [
        *((f"closure of {each.quay}", each) for each in problem.closures),
        *(("channel closure", each) for each in problem.channel_closures),
        *((f"outage of {each.crane}", each) for each in problem.outages),
        *(("stoppage", each) for each in problem.stoppages),
        *(("gang limit", each) for each in problem.gang_limits),
    ]
