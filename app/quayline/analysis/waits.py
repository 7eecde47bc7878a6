"""Why each call waits, and when it could arrive instead."""

import re
from collections.abc import Iterator, Sequence
from datetime import datetime
from itertools import pairwise
from operator import attrgetter

from quayline.analysis.obstacles import Cause, Obstacle, Obstacles
from quayline.analysis.report import Report
from quayline.planning.measures import is_changed, late_min, sails_at, wait_min
from quayline.planning.plan import Plan
from quayline.planning.prepared import Prepared, prepare
from quayline.planning.problem import Problem
from quayline.planning.rules.passage import channel_closure_at
from quayline.planning.stays import Berthing, read_plan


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


def recommended_arrivals(problem: Problem | Prepared, plan: Plan) -> dict[str, datetime]:
    """For each call still to come, the latest arrival at the channel that loses nothing."""
    prepared = prepare(problem)
    arrivals = {stay.id: _recommended(prepared, stay) for stay in read_plan(prepared, plan)}
    return {name: arrival for name, arrival in arrivals.items() if arrival}


def explain(prepared: Prepared, stays: Sequence[Berthing]) -> list[Explanation]:
    obstacles = Obstacles(prepared, stays)
    return [_explain(prepared, stay, obstacles) for stay in stays]


def _recommended(prepared: Prepared, stay: Berthing) -> datetime | None:
    if stay.visit.call.status != "expected":
        return None
    return prepared.problem.time(stay.visit.eta + wait_min(prepared, stay))


def _explain(prepared: Prepared, stay: Berthing, obstacles: Obstacles) -> Explanation:
    time, sails = prepared.problem.time, sails_at(prepared, stay)
    holds = _holds(prepared, stay, obstacles) if wait_min(prepared, stay) else []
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
        reason=" ".join([*_in_turn(holds), *_alongside(prepared, stay, obstacles)]),
        departure="".join(f"After work, {where}: {_lower(hold.message)}" for hold in leaving),
    )


def _in_turn(holds: Sequence[Obstacle]) -> list[str]:
    later = (
        re.sub("^Waits", "Then waits" if hold.until > before.until else "Also waits", hold.message)
        for before, hold in pairwise(holds)
    )
    return [holds[0].message, *later] if holds else []


def _ready_to_leave(prepared: Prepared, stay: Berthing) -> int:
    return stay.work_end + prepared.unmooring


def _holds(prepared: Prepared, stay: Berthing, obstacles: Obstacles) -> list[Obstacle]:
    """What the call waits for in turn, each lasting no less than the one before."""
    visit = stay.visit
    if visit.call.status == "inbound":
        return [
            Obstacle("start", stay.start, "It waited before the plan's start, and is now inbound.")
        ]
    free = prepared.problem.round_up(max(visit.eta, 0)) + prepared.transit
    holds = []
    if visit.eta < 0:
        holds.append(
            Obstacle("start", free, f"It arrived before the plan's start, {prepared.clock(0)}.")
        )
    holds += _way_in_hold(prepared, stay, free)
    mooring, at_quay = visit.mooring, list(obstacles.to_berthing(stay, free))
    # Work that begins late anyway did not hold up the berthing.
    if stay.work and stay.work_start == stay.start + mooring:
        to_work = obstacles.to_work(stay, stay.work[0], free + mooring)
        at_quay += [hold._replace(until=hold.until - mooring) for hold in to_work]
    for hold in sorted(at_quay, key=lambda each: (each.until, each.cause != "gangs")):
        # Another place or other cranes would not have helped, so a want of gangs is always told.
        follows_gangs = bool(holds) and holds[-1].cause == "gangs"
        if follows_gangs or hold.until > (holds[-1].until if holds else free):
            # Waiting for a vessel's cranes and then for its place is one wait.
            holds = [each for each in holds if hold.call is None or each.call != hold.call] + [hold]
    holds += _way_in_hold(prepared, stay, holds[-1].until if holds else free)
    for spell in stay.work[:1]:
        for pause in obstacles.pauses(stay, spell, (holds[-1].until if holds else free) + mooring):
            until = min(stay.start, pause.until - mooring)
            if until > (holds[-1].until if holds else free):
                holds.append(pause._replace(until=until))
    holds += _way_in_hold(prepared, stay, holds[-1].until if holds else free)
    free = holds[-1].until if holds else free
    return [*holds, _free_wait(prepared, stay, free)] if free < stay.start else holds


def _way_in_hold(prepared: Prepared, stay: Berthing, free: int) -> list[Obstacle]:
    transit = prepared.transit
    holds = _channel_hold(prepared, stay.visit.call.draft_m, free - transit, stay.start - transit)
    if not holds or not transit:
        return holds
    until = holds[0].until + transit
    message = f"{holds[0].message[:-1]}, and can berth from {prepared.clock(until)}."
    return [holds[0]._replace(until=until, message=message)]


def _channel_hold(
    prepared: Prepared, draft_m: float | None, ready: int, goes: int
) -> list[Obstacle]:
    """What keeps a vessel that is ready from the channel, if anything does."""
    chance = prepared.water.next_transit(draft_m, ready)
    if chance is None or not ready < chance <= goes:
        return []
    on_tide = prepared.tide_alone.next_transit(draft_m, ready) or 0
    until = prepared.clock(chance)
    if closed := channel_closure_at(prepared, on_tide):
        return [
            Obstacle("channel", chance, f"Waits until {until}: {closed}.", None, on_tide - ready)
        ]
    return [Obstacle("tide", chance, f"Waits for the tide until {until}.", None, on_tide - ready)]


def _alongside(prepared: Prepared, stay: Berthing, obstacles: Obstacles) -> Iterator[str]:
    """Why a call that is moored is not worked. Breaks and nights go without saying."""
    clock = prepared.clock
    readies = [stay.start + stay.visit.mooring, *(spell.end for spell in stay.work)]
    gaps = [(at, spell) for at, spell in zip(readies, stay.work, strict=False) if at < spell.start]
    if gaps:
        ready, spell = max(gaps, key=lambda gap: gap[1].start - gap[0])
        last = max(obstacles.to_work(stay, spell, ready), key=attrgetter("until"), default=None)
        last = [last, *obstacles.pauses(stay, spell, last.until if last else ready)][-1]
        why = _lower(last.message) if last else f"its work waits until {clock(spell.start)}."
        yield f"Alongside from {clock(ready)}, {why}"
    if gaps[1:]:
        yield f"That is the longest of {len(gaps)} waits alongside."
    if prepared.problem.stoppages and stay.most_cranes:
        for start, end, kind, reason in prepared.calendar.pauses(
            stay.quay.id, stay.work_start, stay.work_end
        ):
            if kind == "stoppage":
                why = f" ({reason})" if reason else ""
                yield f"Work is stopped{why} from {clock(start)} to {clock(end)}."


def _lower(message: str) -> str:
    return message[0].lower() + message[1:]


def _free_wait(prepared: Prepared, stay: Berthing, free: int) -> Obstacle:
    """Why the call still waits once nothing is in its way."""
    if stay.visit.pinned_at is not None:
        return Obstacle("pin", stay.start, f"It is pinned to {prepared.clock(stay.start)}.")
    sooner = _ready_to_leave(prepared, stay) - (stay.start - free)
    sails = sails_at(prepared, stay)
    if prepared.water.next_transit(stay.visit.call.leaving_draft_m, sooner) == sails:
        why = f"it could not sail before {prepared.clock(sails)} anyway"
    elif stay.visit.call.previous and not is_changed(prepared, stay):
        why = "this plan keeps its earlier time"
    elif shift := _begins_with_shift(prepared, stay):
        why = f"this plan begins its work with the {shift} shift"
    elif len({len(spell.cranes) for spell in stay.work}) > 1:
        why = "this plan times it to the cranes that come free later"
    else:
        why = "this plan leaves a buffer before it"
    return Obstacle(
        "choice", stay.start, f"Its place is free from {prepared.clock(free)}, but {why}."
    )


def _begins_with_shift(prepared: Prepared, stay: Berthing) -> str | None:
    begins = stay.work_start
    shifts = prepared.calendar.shifts(begins, begins + 1) if stay.most_cranes else ()
    return next((s.shift.name for s in shifts if begins - s.start < prepared.step), None)
