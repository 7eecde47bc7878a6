"""Bringing a problem and its plan up to a new "now", with the news since."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import datetime
from statistics import fmean
from typing import Any

from quayline.desk.editing import repinned
from quayline.desk.situation import CallNow, News, loses_time_pin, situation, whole_work
from quayline.planning.call import WORK_FIELDS, Call, Pin, Previous
from quayline.planning.errors import InputError
from quayline.planning.plan import Plan
from quayline.planning.prepared import Prepared, prepare
from quayline.planning.problem import EPSILON, PERIOD_TYPES, Closure, Problem
from quayline.planning.record import Period
from quayline.planning.stays import Berthing, read_plan, write_plan


@dataclass(frozen=True)
class Replan:
    """`plan` is what is left of the old plan. The news may have made it break rules."""

    problem: Problem
    plan: Plan
    notes: list[str]


def replan(problem: Problem, plan: Plan, news: News) -> Replan:
    prepared, seen = prepare(problem), situation(problem, plan, news)
    now = problem.minute(seen.start)
    calls, carried, closures = [], [], [*problem.closures, *news.closures]
    for stay, call in zip(read_plan(prepared, plan), seen.calls, strict=True):
        if call.state == "leaving":
            closures.append(while_unmooring(problem, stay, now))
        elif call.state not in ("departed", "cancelled"):
            calls.append(_revised(prepared, stay, call, news, now))
            carried.append(_from_now(stay, now, call))
    if not calls and not news.new_calls:
        raise InputError(f"Every call has left by {prepared.clock(now)}: there is nothing to plan.")
    added = {kind: [*getattr(problem, kind), *getattr(news, kind)] for kind in PERIOD_TYPES}
    ahead = periods_ahead(problem, seen.start, **added | {"closures": closures})
    revised = problem.replace(start=seen.start, calls=[*calls, *news.new_calls], **ahead)
    return Replan(revised, write_plan(prepared, carried), seen.notes)


def periods_ahead(problem: Problem, now: datetime, **instead: Iterable[Period]) -> dict[str, Any]:
    """By kind, the periods that have not ended: the problem's, or those given `instead`."""
    return {
        kind: [each for each in instead.get(kind, getattr(problem, kind)) if each.end > now]
        for kind in PERIOD_TYPES
    }


def counting_changes_from(problem: Problem, plan: Plan) -> Problem:
    """The problem, with the plan as the `previous` one of every call that has none."""
    planned = {stay.id: _previous(problem, stay) for stay in read_plan(prepare(problem), plan)}
    calls = [call.replace(previous=call.previous or planned.get(call.id)) for call in problem.calls]
    return problem.replace(calls=calls)


def _previous(problem: Problem, stay: Berthing) -> Previous:
    berth_at = problem.time(stay.start)
    return Previous(quay=stay.quay.id, position_m=stay.position_m, berth_at=berth_at)


def _revised(prepared: Prepared, stay: Berthing, seen: CallNow, news: News, now: int) -> Call:
    call = stay.visit.call
    place = {"quay": stay.quay.id, "position_m": stay.position_m}
    changes: dict[str, Any] = {
        "eta": seen.eta,
        "status": seen.state,
        "previous": _previous(prepared.problem, stay),
    }
    if seen.state == "alongside":
        whole = whole_work(prepared, stay)
        work = work_left(call, (seen.remaining or 0) / whole, stay.berth) if whole else {}
        work |= {"moves": seen.remaining} if call.moves is not None else {}
        changes["berthed_at"] = call.berthed_at or prepared.problem.time(stay.start)
        return repinned(call, Pin.model_validate(place), **changes, **work)
    changes["berthed_at"] = None
    pin = Pin() if call.id in news.unpin or call.status == "alongside" else call.pinned
    if seen.state == "inbound":
        pin = pin.replace(berth_at=prepared.problem.time(stay.start))
    elif loses_time_pin(prepared, stay, seen):
        pin = pin.replace(berth_at=None)
    return repinned(call, pin, **changes)


def work_size(call: Call, berth: str | None = None) -> float:
    """In moves, or else in minutes: at that berth, or as a mean of the call's table."""
    if call.moves is not None:
        return call.moves
    by_berth = call.handling_min_by_berth or {}
    table = call.handling_min_by_cranes or by_berth
    return call.handling_min or by_berth.get(berth or "") or fmean(table.values())


def work_left(call: Call, share: float, berth: str | None) -> dict[str, Any]:
    """The fields that leave the call a share of its work. With a `berth`, it is done there."""

    def part(whole: float) -> int:
        # Rounding down counts a move under way as done, and so keeps the old plan valid.
        return int(whole * share + EPSILON)

    cleared = dict.fromkeys(WORK_FIELDS)
    if call.moves is not None:
        return {"moves": part(call.moves)}
    if not part(work_size(call, berth)):
        return cleared | {"moves": 0, "min_cranes": None, "max_cranes": None}
    if by_cranes := call.handling_min_by_cranes:
        return {"handling_min_by_cranes": {n: max(1, part(m)) for n, m in by_cranes.items()}}
    if (by_berth := call.handling_min_by_berth) and berth is None:
        return {"handling_min_by_berth": {at: max(1, part(m)) for at, m in by_berth.items()}}
    return cleared | {"handling_min": part(work_size(call, berth))}


def _from_now(stay: Berthing, now: int, call: CallNow) -> Berthing:
    """What is left of a stay. A call that is still mooring counts as moored, and waits for work."""
    if call.state != "alongside":
        return stay
    left = (spell for spell in stay.work if spell.end > now and call.remaining)
    work = tuple(spell._replace(start=max(now, spell.start)) for spell in left)
    return replace(stay, start=now, end=max(now, stay.end), work=work)


def while_unmooring(problem: Problem, stay: Berthing, now: int) -> Closure:
    """As a call alongside it would start to unmoor afresh, and be late for the next vessel."""
    return Closure(
        quay=stay.quay.id,
        from_m=stay.position_m,
        to_m=stay.hull_end_m,
        start=problem.time(now),
        end=problem.time(stay.end),
        reason=f"{stay.visit.call.vessel} unmooring",
    )
