"""A planner's own changes to a plan: moving a call, and pinning it."""

from collections.abc import Iterator, Sequence
from datetime import timedelta
from itertools import chain, islice
from typing import Annotated, Any

from pydantic import Field

from quayline.desk.crane_counts import as_before, making_do
from quayline.planning.call import Call, Pin
from quayline.planning.check import MAX_VIOLATIONS, violations
from quayline.planning.crane_assignment import force_cranes, name_cranes
from quayline.planning.empty_port import crane_counts
from quayline.planning.errors import InputError
from quayline.planning.gangs import has_gangs
from quayline.planning.handling import steady_stay
from quayline.planning.plan import Plan
from quayline.planning.prepared import Prepared, prepare
from quayline.planning.problem import MAX_DAYS_AHEAD, Problem
from quayline.planning.record import MAX_METRES, Name, Record, Time
from quayline.planning.rules.work import crane_range_in_words
from quayline.planning.stays import Berthing, Place, read_plan, read_stay, replaced, write_plan
from quayline.planning.terminal import CraneCount, Quay

CRANE_RULES = ("cranes", "crane_order")


class Move(Record):
    """What is left out stays as it is. The time and the position are snapped to the grid."""

    call: Name
    quay: Name | None = None
    berth: Name | None = None
    position_m: Annotated[float, Field(ge=-MAX_METRES, le=MAX_METRES)] | None = None
    berth_at: Time | None = None
    cranes: CraneCount | None = None


def move_call(problem: Problem, plan: Plan, move: Move) -> tuple[Problem, Plan]:
    """The plan with one call moved, whatever rules that breaks. The call's pin follows it."""
    prepared = prepare(problem)
    old = _stay_of(prepared, plan, move.call)
    place, start = _snapped_place(prepared, old, move), _snapped_time(prepared, old, move)
    if old.visit.call.pin is not None:
        problem = _with_pin_following(problem, old, place, start)
        prepared = prepare(problem)
        place = place._replace(quay=prepared.quays[place.quay.id])
    stays = read_plan(prepared, plan)
    old = next(stay for stay in stays if stay.id == move.call)
    others = [stay for stay in stays if stay is not old]
    ways = _ways_to_work(prepared, old, place, start, move.cranes, others)
    first = next(ways)
    manned = (way for way in chain([first], ways) if has_gangs(prepared, way, others))
    named = (name_cranes(prepared, way, others, like=old.cranes) for way in chain(manned, [first]))
    changed = next(filter(None, named), None) or [force_cranes(prepared, first, others)]
    return problem, write_plan(prepared, rename_clashing(prepared, replaced(stays, changed)))


def pin_call(problem: Problem, plan: Plan, call_id: str, *, place: bool, time: bool) -> Problem:
    """Pins a call's place, time, both or neither, as the plan has them."""
    stay = _stay_of(prepare(problem), plan, call_id)
    call = stay.visit.call
    if call.status == "alongside":
        raise InputError(f"{call.label} is alongside, so its place and time are fixed.")
    pin: dict[str, Any] = {"quay": stay.quay.id, "position_m": stay.position_m} if place else {}
    if time or call.status == "inbound":
        pin["berth_at"] = problem.time(stay.start)
    return _with_call(problem, repinned(call, Pin(**pin)))


def repinned(call: Call, pin: Pin, **changes: Any) -> Call:
    """The call under another pin. An empty pin is none."""
    if call.preferred_position_m is not None and call.pinned.quay and pin.quay is None:
        # A preferred position needs a single quay, and the old pin may have been what chose it.
        changes["quays"] = (call.pinned.quay,) if len(call.quays or ()) != 1 else call.quays
    return call.replace(pin=None if pin == Pin() else pin, **changes)


def rename_clashing(prepared: Prepared, stays: list[Berthing]) -> list[Berthing]:
    """The stays, with those crane faults mended that other names alone can mend."""
    found = islice(violations(prepared, stays), MAX_VIOLATIONS)
    faults = (fault for fault in found if fault.rule in CRANE_RULES)
    for name in dict.fromkeys(name for fault in faults for name in fault.calls):
        stay = next(stay for stay in stays if stay.id == name)
        others = [other for other in stays if other is not stay]
        stays = replaced(stays, name_cranes(prepared, stay, others) or ())
    return stays


def _stay_of(prepared: Prepared, plan: Plan, call_id: str) -> Berthing:
    for stay in plan.calls:
        if stay.call == call_id:
            return read_stay(prepared, stay)
    raise InputError(f"The plan has no call {call_id!r}.")


def _with_call(problem: Problem, call: Call) -> Problem:
    return problem.replace(calls=[call if each.id == call.id else each for each in problem.calls])


def _with_pin_following(problem: Problem, old: Berthing, place: Place, start: int) -> Problem:
    call = old.visit.call
    if call.status != "expected" and start != old.start:
        raise InputError(f"{call.label} is {call.status} already, so its time cannot change.")
    if call.status == "alongside" and (place.quay, place.position_m) != (old.quay, old.position_m):
        raise InputError(f"{call.label} is alongside already, so it cannot be moved.")
    now = {"quay": place.quay.id, "position_m": place.position_m, "berth_at": problem.time(start)}
    pin = Pin.model_validate({name: now[name] for name in call.pinned.to_document()})
    return _with_call(problem, repinned(call, pin))


def _snapped_time(prepared: Prepared, old: Berthing, move: Move) -> int:
    if move.berth_at is None:
        return old.start
    if abs(move.berth_at - prepared.problem.start) >= timedelta(days=MAX_DAYS_AHEAD - 1):
        raise InputError(f"{old.label} cannot berth over two years from the plan's start.")
    minute = prepared.problem.minute(move.berth_at)
    return max(0, round(minute / prepared.step) * prepared.step)


def _snapped_place(prepared: Prepared, old: Berthing, move: Move) -> Place:
    quay, visit = _quay(prepared, old, move), old.visit
    wanted = old.position_m if move.position_m is None else move.position_m
    if quay is old.quay and wanted == old.position_m and move.berth in (None, old.berth):
        return old.place
    table = visit.call.handling_min_by_berth
    berths = [berth for berth in quay.berths if move.berth in (None, berth.id)]
    if table:
        berths = [berth for berth in berths if berth.id in table and quay.is_discrete]
        if not berths:
            raise InputError(f"{old.label} can be worked only at berth {', '.join(table)}.")
    if quay.is_discrete:
        middle = wanted + visit.hull_m / 2
        nearest = min(berths, key=lambda berth: max(berth.from_m - middle, middle - berth.to_m))
        return Place(quay, nearest.id, nearest.from_m)
    if move.berth is not None and move.position_m is None:
        wanted = berths[0].from_m
    step, margin = prepared.rules.position_step_m, visit.end_margin_m
    lowest, highest = -(-margin // step), (quay.length_m - visit.hull_m - margin) // step
    return Place(quay, None, max(lowest, min(highest, round(wanted / step))) * step)


def _quay(prepared: Prepared, old: Berthing, move: Move) -> Quay:
    if move.quay is not None and move.quay not in prepared.quays:
        raise InputError(f"There is no quay {move.quay!r}.")
    if move.berth is None:
        return prepared.quays[move.quay or old.quay.id]
    for quay, berth in prepared.berths:
        if berth == move.berth and move.quay in (None, quay):
            return prepared.quays[quay]
    raise InputError(f"There is no berth {move.berth!r}{f' at {move.quay}' if move.quay else ''}.")


def _ways_to_work(
    prepared: Prepared,
    old: Berthing,
    place: Place,
    start: int,
    cranes: int | None,
    others: Sequence[Berthing],
) -> Iterator[Berthing]:
    """The moved stay with the cranes asked for, or else those that it had; best way first."""
    visit = old.visit
    if cranes is not None and visit.has_work:
        if not visit.fewest_cranes <= cranes <= visit.most_cranes:
            raise InputError(f"{old.label} takes {crane_range_in_words(visit)}, not {cranes}.")
        if cranes > len(place.quay.cranes):
            raise InputError(f"Quay {place.quay.id} does not have {cranes} cranes.")
    if cranes is None:
        counts = crane_counts(prepared, visit, place)
        if old.work and all(len(spell.cranes) in counts for spell in old.work):
            yield as_before(prepared, old, place, start)
        cranes = max(visit.fewest_cranes, min(old.most_cranes, max(counts, default=0)))
    steady = steady_stay(prepared, visit, place, start, cranes)
    yield steady
    yield from making_do(prepared, steady, others, may_wait=True)
