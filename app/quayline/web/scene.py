"""What a chart needs to know of a problem. Plain numbers of minutes count from its start."""

from typing import Any

import numpy as np

from quayline.planning.prepared import prepare
from quayline.planning.problem import Problem
from quayline.planning.water import Water

_DAY = 24 * 60
# Room to drag a call past the end of its plan and still see the tide there.
_MARGIN_MIN = 3 * _DAY
_FINE_STEP_MIN, _COARSE_STEP_MIN = 20, 60
_FINE_UP_TO_MIN = 31 * _DAY


def describe_scene(problem: Problem, last_minute: int) -> dict[str, Any]:
    """The problem, with the tide from just before its first call until well after `last_minute`."""
    prepared = prepare(problem)
    etas = [visit.eta for visit in prepared.visits.values()]
    first = max(0, min(etas)) - _DAY
    last = max(last_minute, *etas) + _MARGIN_MIN
    needs = prepared.water.tide_needed_m
    drafts = {draft for call in problem.calls for draft in (call.draft_m, call.draft_out_m)}
    return {
        "problem": problem.model_dump(mode="json", exclude_none=True, exclude={"tide"}),
        "unmooring_min": prepared.unmooring,
        "crane_ranges": [problem.crane_range(call) for call in problem.calls],
        "margins_m": [visit.margin_m for visit in prepared.visits.values()],
        "tide": _tide_curve(prepared.water, first, last),
        "deep_drafts": [
            _water_for(prepared.water, draft, first, last)
            for draft in drafts
            if needs(draft) is not None
        ],
    }


def _tide_curve(water: Water, first: int, last: int) -> list[tuple[int, float]]:
    if water.table is None:
        return []
    first, last = max(first, water.table[0]), min(last, water.table[1])
    step = _FINE_STEP_MIN if last - first <= _FINE_UP_TO_MIN else _COARSE_STEP_MIN
    minutes = np.arange(first, last + 1, step)
    return list(zip(minutes.tolist(), water.heights(minutes).round(2).tolist(), strict=True))


def _water_for(water: Water, draft_m: float | None, first: int, last: int) -> dict[str, Any]:
    return {
        "draft_m": draft_m,
        "needs_m": water.tide_needed_m(draft_m),
        "windows": [each for each in water.afloat(draft_m) if each[1] >= first and each[0] <= last],
    }
