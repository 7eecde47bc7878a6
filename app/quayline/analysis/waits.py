"""Why each call waits, and when it could arrive instead."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from datetime import datetime
from operator import attrgetter
from typing import Literal, NamedTuple

from quayline.analysis.report import Report
from quayline.planning.measures import is_changed, late_min, sails_at, wait_min
from quayline.planning.plan import Plan
from quayline.planning.prepared import Prepared, prepare
from quayline.planning.problem import Problem
from quayline.planning.rules.passage import channel_closure_at
from quayline.planning.rules.place import closures_met
from quayline.planning.rules.work import cranes_cross
from quayline.planning.stays import Berthing, by_quay, read_plan

Cause = Literal["tide", "channel", "vessel", "cranes", "closure", "pin", "start", "choice"]


class Hold(Report):
    """Something that keeps a call from berthing before `until`. `call` is the one in its way."""

    cause: Cause
    until: datetime
    call: str | None
    message: str


class Explanation(Report):
    call: str
    wait_min: int
    late_min: int
    tide_loss_min: int
    sails_at: datetime
    recommended_arrival: datetime | None
    holds: list[Hold]
    reason: str
    departure: str


class _Hold(NamedTuple):
    cause: Cause
    until: int
    message: str
    call: str | None = None
    tide_loss_min: int = 0


def recommended_arrivals(problem: Problem | Prepared, plan: Plan) -> dict[str, datetime]:
    """For each call still to come, the latest arrival at the channel that loses nothing."""
    prepared = prepare(problem)
    arrivals = {stay.id: _recommended(prepared, stay) for stay in read_plan(prepared, plan)}
    return {name: arrival for name, arrival in arrivals.items() if arrival}


def explain(prepared: Prepared, stays: Sequence[Berthing]) -> list[Explanation]:
    by_end = {each[0].quay.id: sorted(each, key=attrgetter("end")) for each in by_quay(stays)}
    return [_explain(prepared, stay, by_end[stay.quay.id]) for stay in stays]


def _recommended(prepared: Prepared, stay: Berthing) -> datetime | None:
    if stay.visit.call.status != "expected":
        return None
    return prepared.problem.time(stay.visit.eta + wait_min(prepared, stay))


def _explain(prepared: Prepared, stay: Berthing, by_end: Sequence[Berthing]) -> Explanation:
    time, sails = prepared.problem.time, sails_at(prepared, stay)
    holds = _holds(prepared, stay, by_end) if wait_min(prepared, stay) else []
    ready = _ready_to_leave(prepared, stay)
    leaving = _channel_hold(prepared, stay.visit.call.leaving_draft_m, ready, sails)
    where = "alongside" if prepared.rules.tide_wait == "berth" else "at the anchorage"
    # A tide that turns while the berth is still taken costs nothing.
    last_hold = [hold for hold in holds if hold.cause not in ("choice", "pin")][-1:]
    return Explanation(
        call=stay.id,
        wait_min=wait_min(prepared, stay),
        late_min=late_min(stay),
        tide_loss_min=sum(hold.tide_loss_min for hold in last_hold + leaving),
        sails_at=time(sails),
        recommended_arrival=_recommended(prepared, stay),
        holds=[
            Hold(cause=hold.cause, until=time(hold.until), call=hold.call, message=hold.message)
            for hold in holds
        ],
        reason=_in_turn(holds),
        departure="".join(
            f"After work, {where}: {hold.message.replace('Waits', 'waits', 1)}" for hold in leaving
        ),
    )


def _in_turn(holds: Sequence[_Hold]) -> str:
    later = (re.sub("^Waits", "Then waits", hold.message) for hold in holds[1:])
    return " ".join([holds[0].message, *later]) if holds else ""


def _ready_to_leave(prepared: Prepared, stay: Berthing) -> int:
    return stay.work_end + prepared.unmooring


def _holds(prepared: Prepared, stay: Berthing, by_end: Sequence[Berthing]) -> list[_Hold]:
    """What the call waits for in turn, each lasting longer than the one before."""
    visit = stay.visit
    if visit.call.status == "inbound":
        return [
            _Hold("start", stay.start, "It waited before the plan's start, and is now inbound.")
        ]
    free = prepared.problem.round_up(max(visit.eta, 0)) + prepared.transit
    holds = []
    if visit.eta < 0:
        holds.append(
            _Hold("start", free, f"It arrived before the plan's start, {prepared.clock(0)}.")
        )
    holds += _way_in_hold(prepared, stay, free)
    for hold in sorted(_at_the_quay(prepared, stay, free, by_end), key=attrgetter("until")):
        if hold.until > (holds[-1].until if holds else free):
            # Waiting for a vessel's cranes and then for its place is one wait.
            holds = [each for each in holds if hold.call is None or each.call != hold.call] + [hold]
    holds += _way_in_hold(prepared, stay, holds[-1].until if holds else free)
    free = holds[-1].until if holds else free
    return [*holds, _free_wait(prepared, stay, free)] if free < stay.start else holds


def _way_in_hold(prepared: Prepared, stay: Berthing, free: int) -> list[_Hold]:
    transit = prepared.transit
    holds = _channel_hold(prepared, stay.visit.call.draft_m, free - transit, stay.start - transit)
    if not holds or not transit:
        return holds
    until = holds[0].until + transit
    message = f"{holds[0].message[:-1]}, and can berth from {prepared.clock(until)}."
    return [holds[0]._replace(until=until, message=message)]


def _channel_hold(prepared: Prepared, draft_m: float | None, ready: int, goes: int) -> list[_Hold]:
    """What keeps a vessel that is ready from the channel, if anything does."""
    chance = prepared.water.next_transit(draft_m, ready)
    if chance is None or not ready < chance <= goes:
        return []
    on_tide = prepared.tide_alone.next_transit(draft_m, ready) or 0
    until = prepared.clock(chance)
    if closed := channel_closure_at(prepared, on_tide):
        return [_Hold("channel", chance, f"Waits until {until}: {closed}.", None, on_tide - ready)]
    return [_Hold("tide", chance, f"Waits for the tide until {until}.", None, on_tide - ready)]


def _at_the_quay(
    prepared: Prepared, stay: Berthing, free: int, by_end: Sequence[Berthing]
) -> Iterator[_Hold]:
    """The last vessel, closure and crane that were in the call's way while it waited."""
    clock, round_up = prepared.clock, prepared.problem.round_up
    since = by_end[bisect_right(by_end, free, key=attrgetter("end")) :]
    before = [other for other in since if other.start < stay.start + stay.visit.mooring]
    in_way = (
        each for each in reversed(before) if each.end <= stay.start and each.is_in_way_of(stay)
    )
    if other := next(in_way, None):
        yield _Hold(
            "vessel",
            other.end,
            f"Waits for {other.label} to leave, at {clock(other.end)}.",
            other.id,
        )
    waited = Berthing(stay.visit, stay.quay, stay.berth, stay.position_m, free, stay.start, ())
    for closed in closures_met(prepared, waited):
        reason = f" ({closed.closure.reason})" if closed.closure.reason else ""
        if closed.end <= stay.start:
            message = f"Waits for the quay, which is closed{reason} until {clock(closed.end)}."
            yield _Hold("closure", round_up(closed.end), message)
    if crane_holds := list(_crane_holds(prepared, stay, free, before)):
        yield max(crane_holds, key=attrgetter("until"))


def _crane_holds(
    prepared: Prepared, stay: Berthing, free: int, others: Sequence[Berthing]
) -> Iterator[_Hold]:
    if not stay.work:
        return
    first, mooring = stay.work[0], stay.visit.mooring
    for other in others:
        for spell in other.work:
            if free + mooring < spell.end <= first.start and cranes_cross(
                prepared, stay, first, other, spell
            ):
                message = (
                    f"Waits for cranes, which work {other.label} until {prepared.clock(spell.end)}."
                )
                yield _Hold("cranes", spell.end - mooring, message, other.id)
    for crane in first.cranes:
        for _, end in prepared.outages.get(crane, ()):
            if free + mooring < end <= first.start:
                message = f"Waits for crane {crane}, out of service until {prepared.clock(end)}."
                yield _Hold("cranes", prepared.problem.round_up(end) - mooring, message)


def _free_wait(prepared: Prepared, stay: Berthing, free: int) -> _Hold:
    """Why the call still waits once nothing is in its way."""
    if stay.visit.pinned_at is not None:
        return _Hold("pin", stay.start, f"It is pinned to {prepared.clock(stay.start)}.")
    sooner = _ready_to_leave(prepared, stay) - (stay.start - free)
    sails = sails_at(prepared, stay)
    if prepared.water.next_transit(stay.visit.call.leaving_draft_m, sooner) == sails:
        why = f"it could not sail before {prepared.clock(sails)} anyway"
    elif stay.visit.call.previous and not is_changed(prepared, stay):
        why = "this plan keeps its earlier time"
    elif len({len(spell.cranes) for spell in stay.work}) > 1:
        why = "this plan times it to the cranes that come free later"
    else:
        why = "this plan leaves a buffer before it"
    return _Hold("choice", stay.start, f"Its place is free from {prepared.clock(free)}, but {why}.")
