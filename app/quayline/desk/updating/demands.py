"""What each call asks of the new plan, what it can do without, and the note that says so."""

import math
from collections.abc import Iterator
from datetime import datetime

from quayline.desk.actuals import in_words
from quayline.desk.editing import repinned
from quayline.desk.replan import work_left, work_size
from quayline.desk.updating.holding import Claim, Demand
from quayline.desk.updating.mooring import planned_quay
from quayline.desk.updating.whereabouts import Standing
from quayline.planning.call import WORK_FIELDS, Call, Pin, Previous
from quayline.planning.prepared import visit_of
from quayline.planning.problem import Problem
from quayline.planning.stays import Place

_NO_PIN = Pin()


def alongside_ladder(standing: Standing, place: Place, problem: Problem) -> list[Demand]:
    """It lies where it lies, whatever its own limits say. Its deadline is settled afterwards."""
    quay, at = place.quay.id, place.position_m
    call = standing.call
    is_elsewhere = place.quay not in problem.quays_for(call)
    call = call.replace(
        **work_left(call, standing.left, place.berth or ""),
        status="alongside",
        pin=Pin(quay=quay, position_m=at),
        previous=Previous(quay=quay, position_m=at, berth_at=problem.start),
        berthed_at=standing.berthed_at,
        deadline=None,
        quays=None if is_elsewhere else call.quays,
        preferred_position_m=None if is_elsewhere else call.preferred_position_m,
    )
    ways = [
        way
        for worked in _with_fewer_cranes(call, problem)
        for way in (worked, worked.replace(draft_m=None, draft_out_m=None))
    ]
    return [Demand(way, Claim.ALONGSIDE) for way in ways]


def _with_fewer_cranes(call: Call, problem: Problem) -> Iterator[Call]:
    yield call
    visit = visit_of(problem, call)
    if call.moves:
        yield call.replace(min_cranes=1, max_cranes=visit.most_cranes)
    minutes = work_size(call) if call.moves is None else visit.usual_handling_min(None)
    for cranes in (1, 0) if minutes else ():
        work = dict.fromkeys(WORK_FIELDS) | {"handling_min": math.ceil(minutes)}
        yield call.replace(**work, min_cranes=cranes, max_cranes=None)


def expected_ladder(standing: Standing, problem: Problem, frozen_until: datetime) -> list[Demand]:
    call, previous = standing.call, _previous(standing, problem)
    eta = standing.actual.arrived_at or call.eta
    if standing.actual.reported.phase in ("arrived", "berthed") and not standing.actual.arrived_at:
        eta = min(eta, problem.start)
    work = work_left(call, standing.left, None) if standing.left < 1 else {}
    quays = {quay.id for quay in problem.terminal.quays}
    pin = standing.pin if standing.pin.quay in (None, *quays) else _NO_PIN
    call = call.replace(**work, eta=eta, status="expected", berthed_at=None, previous=previous)
    if not (call.pin or call.deadline or pin != _NO_PIN):
        # Most calls have nothing to give up, and a long plan has thousands of them.
        return [*_about_to_berth(standing, call, problem, frozen_until), Demand(call, Claim.FREE)]
    pins = [pin, pin.replace(berth_at=None)]
    ladder = []
    for kept in (call, _without_deadline(call)) if call.deadline else (call,):
        ladder += _about_to_berth(standing, kept, problem, frozen_until)
        ladder += [_as_pinned(kept, each) for each in dict.fromkeys(pins)]
    return [*ladder, _as_pinned(_without_deadline(call), Pin())]


def _previous(standing: Standing, problem: Problem) -> Previous | None:
    quay = planned_quay(standing, problem)
    if quay is None or standing.old is None or standing.stay is None:
        return None if standing.old else standing.call.previous
    berth_at = standing.old.problem.time(standing.stay.start)
    return Previous(quay=quay.id, position_m=standing.stay.position_m, berth_at=berth_at)


def _without_deadline(call: Call) -> Call:
    return call.replace(
        deadline=None, due=min(filter(None, (call.due, call.deadline)), default=None)
    )


def _as_pinned(call: Call, pin: Pin) -> Demand:
    claim = Claim.PINNED if pin.berth_at else Claim.DEADLINE if call.deadline else Claim.FREE
    return Demand(repinned(call, pin), claim)


def _about_to_berth(
    standing: Standing, call: Call, problem: Problem, frozen_until: datetime
) -> list[Demand]:
    previous, is_inbound = call.previous, standing.state == "inbound"
    if standing.stay is None or previous is None:
        inbound = [repinned(call, standing.pin, status="inbound")] if is_inbound else []
        return [Demand(each, Claim.INBOUND) for each in inbound]
    is_soon = problem.start <= previous.berth_at <= frozen_until and frozen_until > problem.start
    if not (is_inbound or is_soon):
        return []
    pin = Pin(**dict(previous))
    agrees = all(value in (None, getattr(pin, name)) for name, value in standing.pin)
    if is_inbound:
        ways = (pin, standing.pin.replace(berth_at=pin.berth_at))[not agrees :]
        return [Demand(repinned(call, way, status="inbound"), Claim.INBOUND) for way in ways]
    if not agrees or standing.was_alongside:
        return []
    return [Demand(repinned(call, pin), Claim.PINNED if standing.pin.berth_at else Claim.FROZEN)]


def what_was_given_up(
    standing: Standing, wanted: Demand, met: Demand, problem: Problem
) -> list[str]:
    asked, got, terminal = wanted.call, met.call, problem.terminal
    label, notes = asked.label, []
    if wanted.claim == Claim.ALONGSIDE:
        if asked.deepest_draft_m and not got.deepest_draft_m:
            notes.append(f"{label} is alongside, but no known tide lets it sail: check its draft.")
        if problem.crane_range(got)[0] < problem.crane_range(asked)[0]:
            notes.append(f"{label} lies where too few cranes can work it, so it makes do.")
    elif (pinned_at := asked.pinned.berth_at) and asked.pinned != got.pinned:
        when = in_words(pinned_at, terminal)
        if problem.minute(asked.eta) + terminal.channel.transit_min > problem.minute(pinned_at):
            why = f"its ETA is now {in_words(asked.eta, terminal)}"
        elif pinned_at < problem.start:
            why = "that time has passed"
        else:
            why = "its place, the cranes or the channel will not be free for it"
        lost = "is no longer pinned to" if standing.pin.berth_at else "cannot keep its berthing at"
        notes.append(f"{label} {lost} {when}: {why}.")
    if met.claim != Claim.ALONGSIDE and standing.pin.replace(berth_at=None) != Pin() == got.pinned:
        notes.append(f"{label} is no longer pinned to its place, where it cannot lie.")
    if standing.call.deadline and not got.deadline:
        when = in_words(standing.call.deadline, terminal)
        notes.append(f"{label} is not held to its deadline of {when}, which it may miss.")
    return notes
