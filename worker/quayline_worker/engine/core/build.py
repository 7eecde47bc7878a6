"""From a problem to the arrays that kernels read."""

import math
from typing import Any

import numpy as np

from quayline.planning.call import Call
from quayline.planning.problem import Problem
from quayline.planning.terminal import MAX_CRANES, Quay
from quayline_worker.engine.core import layout
from quayline_worker.engine.core.calendar import build_calendar, calendar_quays, has_calendar
from quayline_worker.engine.core.layout import NEVER, NOWHERE, Port, Row, Rows, rows
from quayline_worker.engine.core.naming import SHORTEST_JOB_MIN
from quayline_worker.engine.core.passages import Passages, merged
from quayline_worker.engine.core.places import Lane, places_for, split_into_lanes


def build_port(problem: Problem) -> Port:
    lanes, passages = split_into_lanes(problem), Passages(problem)
    calls: list[dict[str, Any]] = []
    places: list[dict[str, Any]] = []
    for call in problem.calls:
        own = places_for(problem, call, lanes) if _pinned_time_is_possible(problem, call) else []
        span = {"first_place": len(places), "end_place": len(places) + len(own)}
        calls.append(_call(problem, call) | _times(problem, call, passages) | span)
        places += own
    lane_rows, cranes, outages = _rails(problem, lanes)
    call_rows, place_rows = rows(layout.CALL, calls), rows(layout.PLACE, places)
    speeds = _speeds(problem)
    return Port(
        _rules(problem),
        call_rows,
        speeds,
        place_rows,
        lane_rows,
        cranes,
        outages,
        _closures(problem, lanes),
        *passages.arrays(),
        build_calendar(problem, _longest_work_min(problem, call_rows, place_rows, speeds)),
    )


def _longest_work_min(problem: Problem, calls: Rows, places: Rows, speeds: Rows) -> float:
    metres = max(quay.length_m for quay in problem.terminal.quays)
    steps = 0.0
    for call, speed in zip(calls, speeds, strict=True) if has_calendar(problem) else ():
        work = places["work"][call["first_place"] : call["end_place"]].max(initial=0)
        work *= 1 + call["slowdown"] * (metres + abs(call["preferred"]))
        steps += work / speed[call["min_cranes"] : call["max_cranes"] + 1].min()
    return steps * problem.terminal.rules.time_step_min


def _steps(problem: Problem, minutes: int) -> int:
    return -(-minutes // problem.terminal.rules.time_step_min)


def _covering_steps(problem: Problem, minutes: tuple[int, int]) -> tuple[int, int]:
    return minutes[0] // problem.terminal.rules.time_step_min, _steps(problem, minutes[1])


def _rules(problem: Problem) -> Row:
    rules = problem.terminal.rules
    change = MAX_CRANES if rules.max_crane_change is None else rules.max_crane_change
    modes = {
        "dedicated": layout.DEDICATED,
        "constant": layout.CONSTANT,
        "flexible": layout.FLEXIBLE if change else layout.CONSTANT,
    }
    fields = {
        "step_min": rules.time_step_min,
        "position_step": rules.position_step_m,
        "transit": _steps(problem, problem.terminal.channel.transit_min),
        "unmooring": _steps(problem, rules.unmooring_min),
        "crane_mode": modes[rules.crane_mode],
        "max_crane_change": change,
        "shortest_job": _steps(problem, SHORTEST_JOB_MIN),
        "has_calendar": has_calendar(problem),
        "waits_at_berth": rules.tide_wait == "berth",
        "loss_exponent": rules.loss_exponent,
    }
    return rows(layout.RULES, [fields])[0]


def _call(problem: Problem, call: Call) -> dict[str, Any]:
    rules, quays = problem.terminal.rules, [quay.id for quay in problem.terminal.quays]
    fewest, most = (0, 0) if call.moves == 0 else problem.crane_range(call)
    fields = {
        "hull": call.hull_m,
        "length": call.length_m,
        "min_cranes": fewest,
        "max_cranes": most,
        "priority": call.priority,
        "tolerance_hours": call.tolerance_min / 60,
        "position_is_pinned": call.pinned.position_m is not None,
        "is_alongside": call.status == "alongside",
        "may_idle": most > 0 and (rules.idle_alongside or call.status != "expected"),
    }
    if call.preferred_position_m is not None:
        fields["has_preferred"] = True
        fields["preferred"] = call.preferred_position_m
        fields["slowdown"] = rules.slowdown_per_m if call.moves else 0
    if previous := call.previous:
        start, off_grid = divmod(max(0, problem.minute(previous.berth_at)), rules.time_step_min)
        can_be_kept = previous.quay in quays and not off_grid
        fields["has_previous"] = True
        fields["previous_quay"] = quays.index(previous.quay) if can_be_kept else NOWHERE
        fields["previous_position"] = previous.position_m
        fields["previous_start"] = start
    return fields


def _first_berthing_min(problem: Problem, call: Call) -> int:
    if call.status != "expected":
        return 0
    return max(0, problem.minute(call.eta)) + problem.terminal.channel.transit_min


def _pinned_time_is_possible(problem: Problem, call: Call) -> bool:
    if call.pinned.berth_at is None:
        return True
    minute = problem.minute(call.pinned.berth_at)
    if call.status == "alongside":
        return minute == 0
    return minute == problem.round_up(minute) and minute >= _first_berthing_min(problem, call)


def _times(problem: Problem, call: Call, passages: Passages) -> dict[str, Any]:
    terminal, pin = problem.terminal, call.pinned.berth_at
    alongside, expected = call.status == "alongside", call.status == "expected"
    earliest = problem.minute(pin) if pin else _first_berthing_min(problem, call)
    step = terminal.rules.time_step_min
    return {
        "eta_min": -terminal.channel.transit_min if alongside else problem.minute(call.eta),
        "due_min": problem.minute(call.due) if call.due else NEVER * step,
        "deadline": problem.minute(call.deadline) // step if call.deadline else NEVER,
        "earliest": _steps(problem, earliest),
        "time_is_fixed": alongside or pin is not None,
        "mooring": 0 if alongside else _steps(problem, terminal.rules.mooring_min),
        "way_in": passages.for_draft(call.draft_m) if expected else layout.ALWAYS_OPEN,
        "way_out": passages.for_draft(call.leaving_draft_m),
    }


def _speeds(problem: Problem) -> Rows:
    rules = problem.terminal.rules
    counts = np.arange(1 + max(problem.crane_range(call)[1] for call in problem.calls))
    speeds = np.full((len(problem.calls), len(counts)), float(rules.time_step_min))
    for row, call in zip(speeds, problem.calls, strict=True):
        if call.moves:
            row *= problem.crane_rate(call) / 60 * counts**rules.interference
        for count, minutes in (call.handling_min_by_cranes or {}).items():
            row[count] /= minutes
    return speeds


def _outages(problem: Problem, quay: Quay) -> list[dict[str, Any]]:
    return [
        {"crane": number, "start": start, "end": end}
        for number, crane in enumerate(quay.cranes)
        for start, end in merged(
            _covering_steps(problem, problem.minutes(outage))
            for outage in problem.outages
            if outage.crane == crane.id
        )
        if end > 0
    ]


def _rails(problem: Problem, lanes: list[Lane]) -> tuple[Rows, Rows, Rows]:
    lane_rows = []
    cranes: list[dict[str, Any]] = []
    outages: list[dict[str, Any]] = []
    calendars, longest = calendar_quays(problem), max(call.length_m for call in problem.calls)
    for lane in lanes:
        quay = problem.terminal.quays[lane.quay]
        reaches = [quay.reach(crane) for crane in quay.cranes]
        is_short = any(low > 0 or high < quay.length_m for low, high in reaches)
        own_outages = _outages(problem, quay)
        lane_rows.append(
            {
                "quay": lane.quay,
                "cranes": len(reaches),
                "first_crane": len(cranes),
                "first_outage": len(outages),
                "end_outage": len(outages) + len(own_outages),
                "calendar": calendars.index(quay.id) if quay.id in calendars else 0,
                "has_short_reach": is_short or not all(c.can_work(longest) for c in quay.cranes),
            }
        )
        cranes += [
            {"low": low, "high": high, "max_length": crane.max_vessel_m or math.inf}
            for crane, (low, high) in zip(quay.cranes, reaches, strict=True)
        ]
        outages += sorted(own_outages, key=lambda outage: outage["start"])
    return rows(layout.LANE, lane_rows), rows(layout.CRANE, cranes), rows(layout.OUTAGE, outages)


def _closures(problem: Problem, lanes: list[Lane]) -> Rows:
    closures = []
    for closure in problem.closures:
        quay = problem.terminal.quay(closure.quay)
        low, high = closure.metres(quay)
        start, end = _covering_steps(problem, problem.minutes(closure))
        closures += [
            {"lane": number, "low": low, "high": high, "start": start, "end": end}
            for number, lane in enumerate(lanes)
            if problem.terminal.quays[lane.quay] is quay
            and low < lane.high
            and lane.low < high
            and end > 0
        ]
    return rows(layout.CLOSURE, closures)
