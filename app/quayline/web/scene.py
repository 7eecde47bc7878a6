"""What a chart needs to know of a problem. Plain numbers of minutes count from its start."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from datetime import UTC, datetime
from operator import itemgetter
from typing import Any

import numpy as np

from quayline.planning.bollards import side_to
from quayline.planning.calendar import NO_LIMIT, WorkCalendar
from quayline.planning.objectives import objectives_for
from quayline.planning.plan import Plan
from quayline.planning.prepared import Prepared, prepare
from quayline.planning.problem import MAX_DAYS_AHEAD, Problem
from quayline.planning.water import Water, Window
from quayline.planning.zones import offsets

_DAY = 24 * 60
# Room to drag a call past the end of its plan and still see the tide there.
_MARGIN_MIN = 3 * _DAY
_FINE_STEP_MIN, _COARSE_STEP_MIN = 20, 60
_FINE_UP_TO_MIN = 31 * _DAY
# Drafts times days: past this, a page would be mostly tide windows that nobody looks at.
_MOST_DRAFT_DAYS = 20_000


def describe_scene(problem: Problem, plan: Plan, last_minute: int = 0) -> dict[str, Any]:
    """The problem, with the tide from just before its first call until well after the plan's end.

    Other plans that the page may show end by `last_minute`.
    """
    prepared = prepare(problem)
    etas = [visit.eta for visit in prepared.visits.values()]
    ends = (problem.minute(stay.unberth_at) for stay in plan.calls)
    first = max(0, min(etas)) - _DAY
    last = max(last_minute, *etas, *ends) + _MARGIN_MIN
    return {
        "problem": problem.model_dump(mode="json", exclude_none=True, exclude={"tide"}),
        "utc_offsets": _utc_offsets(problem, last),
        "mooring_min": problem.round_up(prepared.rules.mooring_min),
        "unmooring_min": prepared.unmooring,
        "crane_ranges": [problem.crane_range(call) for call in problem.calls],
        "sides": [side_to(call.side) for call in problem.calls],
        "objectives": objectives_for(problem.terminal),
        "pauses": prepared.calendar.pauses(None, first, last),
        "gangs_available": _gangs_available(prepared.calendar, first, last),
        "tide": _tide_curve(prepared.water, first, last),
        "deep_drafts": _deep_drafts(prepared, plan, first, last),
    }


def _utc_offsets(problem: Problem, last: int) -> list[tuple[int, int]]:
    """For any time that a call may have or be moved to, and for today, when drafts are saved."""
    reach = MAX_DAYS_AHEAD * _DAY
    times = problem.time(-reach), problem.time(max(last, reach)), datetime.now(UTC)
    return offsets(problem.terminal.zone, min(times).year - 1, max(times).year + 1)


def _gangs_available(calendar: WorkCalendar, first: int, last: int) -> list[tuple[int, int, int]]:
    """The start, end and limit of the working time that has one."""
    stretches = calendar.stretches(None, first, last) if calendar.limits_gangs else ()
    return [(start, end, gangs) for start, end, _, gangs in stretches if gangs != NO_LIMIT]


def _tide_curve(water: Water, first: int, last: int) -> list[tuple[int, float]]:
    if water.table is None:
        return []
    first, last = max(first, water.table[0]), min(last, water.table[1])
    step = _FINE_STEP_MIN if last - first <= _FINE_UP_TO_MIN else _COARSE_STEP_MIN
    minutes = np.arange(first, last + 1, step)
    return list(zip(minutes.tolist(), water.heights(minutes).round(2).tolist(), strict=True))


def _deep_drafts(prepared: Prepared, plan: Plan, first: int, last: int) -> list[dict[str, Any]]:
    """Each draft's windows throughout or, in a very long plan, around its own calls' passages."""
    water, minute = prepared.water, prepared.problem.minute
    passages: dict[float | None, list[int]] = defaultdict(list)
    for stay in plan.calls:
        call = prepared.visits[stay.call].call
        passages[call.draft_m].append(minute(stay.berth_at))
        passages[call.draft_out_m or call.draft_m].append(minute(stay.unberth_at))
    deep = [draft for draft in passages if water.tide_needed_m(draft) is not None]
    is_long = len(deep) * (last - first) > _MOST_DRAFT_DAYS * _DAY
    return [
        {
            "draft_m": draft,
            "needs_m": water.tide_needed_m(draft),
            "windows": _meeting(
                water.afloat(draft),
                [(at - _DAY, at + _DAY) for at in passages[draft]] if is_long else [(first, last)],
            ),
        }
        for draft in deep
    ]


def _meeting(windows: list[Window], stretches: list[Window]) -> list[Window]:
    met: set[Window] = set()
    for first, last in stretches:
        low = bisect_left(windows, first, key=itemgetter(1))
        met.update(windows[low : bisect_right(windows, last, key=itemgetter(0))])
    return sorted(met)
