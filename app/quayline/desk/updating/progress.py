"""How much work a call alongside has left: by moves done, else by its ETD, else by the plan."""

from datetime import datetime, timedelta

from quayline.desk.replan import work_size
from quayline.desk.updating.whereabouts import Standing
from quayline.planning.calendar import WorkCalendar
from quayline.planning.handling import share_done
from quayline.planning.prepared import Prepared, visit_of
from quayline.planning.problem import Problem
from quayline.planning.stays import Berthing

_MINUTE = timedelta(minutes=1)
# An ETD that needs over this many times the cranes' best pace was missed before the work began.
_BELIEVABLE_PACE = 2
# No stay is followed further back than this.
_LONGEST_STAY = timedelta(days=60)
_FORGOTTEN_AFTER = timedelta(days=1)


def share_left(standing: Standing, problem: Problem, now: datetime, quay: str | None) -> float:
    """`problem` is the schedule's, with the stoppages that are over."""
    call, actual, rules = standing.call, standing.actual, problem.terminal.rules
    visit = visit_of(problem, call)
    usual_min = work_size(call) if call.moves is None else visit.usual_handling_min(None)
    if not usual_min:
        return 0
    berthed = min(max(standing.berthed_at or now, now - _LONGEST_STAY), now)
    # The schedule's own call alongside states what was left at the schedule's start.
    is_partial = call.status == "alongside"
    begun = problem.start if is_partial else berthed + rules.mooring_min * _MINUTE
    calendar = WorkCalendar(problem.model_copy(update={"start": begun}))

    def worked_by(time: datetime) -> int:
        minutes = max(0, (min(time, now + _LONGEST_STAY) - begun) // _MINUTE)
        return calendar.worked(quay, 0, minutes) if visit.most_cranes else minutes

    quickest_min = usual_min * (visit.fewest_cranes + visit.most_cranes or 1)
    quickest_min /= 2 * visit.most_cranes or 1
    if call.moves and actual.moves_done is not None and actual.as_of:
        counted = actual.moves_done / call.moves
        pace = min(counted / max(1, worked_by(actual.as_of)), 1 / quickest_min)
        done = counted + pace * max(0, worked_by(now) - worked_by(actual.as_of))
    elif (
        call.due
        and not (standing.is_assumed or is_partial)
        and (window := worked_by(call.due - rules.unmooring_min * _MINUTE))
        and _BELIEVABLE_PACE * window >= quickest_min
    ):
        done = worked_by(now) / window
    elif standing.old and standing.stay:
        done = _done_by_plan(standing, standing.old, standing.stay, now)
    else:
        done = worked_by(now) / usual_min
    return min(1, max(0, 1 - done))


def _done_by_plan(standing: Standing, old: Prepared, stay: Berthing, now: datetime) -> float:
    """The plan's work, put off by as long as the berthing was."""
    late = (standing.berthed_at or now) - (standing.planned_at or now)
    left = max(0, 1 - share_done(old, stay, old.problem.minute(now - late)))
    call, then = standing.call, standing.then or standing.call
    whole = work_size(then, stay.berth)
    done = whole - left * work_size(stay.visit.call, stay.berth)
    if call.moves and then.moves is not None:
        return done / call.moves
    return done / whole if whole else 0


def is_long_overdue(standing: Standing, problem: Problem, now: datetime) -> bool:
    """Whether its sailing must have gone unreported: no list has it, and its work is long done."""
    call, berthed = standing.call, standing.berthed_at or now
    visit = visit_of(problem, call)
    usual_min = work_size(call) if call.moves is None else visit.usual_handling_min(None)
    signs = (berthed + usual_min * _MINUTE, call.due, standing.actual.as_of)
    is_silent = now - max(filter(None, signs)) > _FORGOTTEN_AFTER
    return is_silent and not standing.left and standing.actual.status != "berthed"
