"""The problem to plan now, with a plan to start from."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta, timezone
from itertools import islice
from typing import Any

from quayline.analysis.diagnosis import why_unplannable
from quayline.desk.actuals import in_words
from quayline.desk.replan import periods_ahead, while_unmooring
from quayline.desk.updating.demands import alongside_ladder, expected_ladder, what_was_given_up
from quayline.desk.updating.holding import Claim, Demand, Held, hold
from quayline.desk.updating.known import Basis, InForce, Known
from quayline.desk.updating.mooring import moor
from quayline.desk.updating.whereabouts import Standing, whereabouts
from quayline.planning.call import Call
from quayline.planning.check import MAX_VIOLATIONS, Violation, violations
from quayline.planning.errors import InputError, NoPlanError
from quayline.planning.plan import Plan
from quayline.planning.prepared import Prepared, prepare
from quayline.planning.problem import Closure, Problem
from quayline.planning.stays import Berthing, WorkSpell, read_plan, replaced, write_plan

DEFAULT_FREEZE_H = 6.0
_MOST_NAMED = 12


@dataclass(frozen=True)
class Update:
    """`plan` is valid for the calls that cannot wait. The rest lie where they were planned."""

    problem: Problem
    plan: Plan
    basis: Basis
    standings: list[Standing]
    # Where `plan` breaks a rule.
    clashes: list[Violation]

    @property
    def notes(self) -> list[str]:
        return list(self.basis.notes)


def update(
    known: Known, in_force: InForce | None, now: datetime, freeze_h: float = DEFAULT_FREEZE_H
) -> Update:
    start = _start(known, in_force, now)
    standings = whereabouts(known, in_force, start)
    places = moor(standings, known.problem, start)
    staying = [each for each in standings if each.state not in ("departed", "leaving")]
    if not staying:
        when = in_words(start, known.problem.terminal)
        raise InputError(f"Every call has left by {when}: there is nothing to plan.")
    closures = [*known.problem.closures, *_unmooring(standings, known.problem, start)]
    ahead: dict[str, Any] = periods_ahead(known.problem, start, closures=closures)
    problem = known.problem.replace(start=start, calls=[each.call for each in staying], **ahead)
    frozen_until = now + timedelta(hours=freeze_h) if freeze_h else start
    ladders = [
        alongside_ladder(each, places[each.call.id], problem)
        if each.state == "alongside"
        else expected_ladder(each, problem, frozen_until)
        for each in staying
    ]
    prepared = Prepared(problem)
    before = {stay.id: stay for stay in read_plan(prepared, in_force.plan)} if in_force else {}
    before |= {name: _from_start(before[name]) for name in before.keys() & places.keys()}
    held = hold(prepared, ladders, before)
    calls = [
        call
        for standing, ladder in zip(staying, ladders, strict=True)
        if (call := _as_held(standing, ladder, held, problem))
    ]
    if not calls:
        raise NoPlanError(" ".join(note for each in staying for note in each.notes))
    notes = [*_assumptions(standings), *(note for each in standings for note in each.notes)]
    kept = (before[call.id] for call in calls if call.id in before)
    plan = write_plan(prepared, replaced(kept, held.stays))
    problem = problem.replace(calls=calls)
    clashes = _clashes(problem, plan) if in_force else []
    basis = _basis(known, standings, held).replace(notes=notes, reasons=_reasons(staying, clashes))
    return Update(problem, plan, basis, standings, clashes)


def _clashes(problem: Problem, plan: Plan) -> list[Violation]:
    """One for each call or pair. For other cranes, or more work, no ship need move at once."""
    prepared, found = prepare(problem), dict[tuple[str, ...], Violation]()
    for fault in islice(violations(prepared, read_plan(prepared, plan)), MAX_VIOLATIONS):
        if fault.rule not in ("crane_order", "gangs", "work"):
            found.setdefault(fault.calls, fault)
    return list(found.values())


def _reasons(standings: Sequence[Standing], clashes: Sequence[Violation]) -> dict[str, str]:
    """Why a call may have to move: a rule that it would break."""
    reasons = {}
    labels = {each.call.id: each.call.label for each in standings}
    for fault in reversed(clashes):
        for name in fault.calls:
            rest = fault.message.removeprefix(labels.get(name, name))
            is_own = len(fault.calls) == 1 and rest != fault.message and rest.startswith(" ")
            reasons[name] = f"It{rest}" if is_own else f"As planned, {fault.message}"
    return reasons


def _start(known: Known, in_force: InForce | None, now: datetime) -> datetime:
    """On the grid of the plan in force, so that its times can be kept."""
    terminal, origin = known.problem.terminal, (in_force or known).problem.start
    if in_force and now < origin:
        when = in_words(origin, terminal)
        raise InputError(f'"Now" cannot be before the start of the plan in force, {when}.')
    step = timedelta(minutes=terminal.rules.time_step_min)
    local = (now - (now - origin) % step).astimezone(terminal.zone)
    # Python adds to a time of a named zone by the wall clock; a fixed offset is safe.
    return local.replace(tzinfo=timezone(local.utcoffset() or timedelta()))


def _unmooring(standings: Sequence[Standing], problem: Problem, start: datetime) -> list[Closure]:
    quays = {quay.id for quay in problem.terminal.quays}
    return [
        while_unmooring(each.old.problem, each.stay, each.old.problem.minute(start))
        for each in standings
        if each.state == "leaving" and each.old and each.stay and each.stay.quay.id in quays
    ]


def _from_start(stay: Berthing) -> Berthing:
    work = tuple(WorkSpell(max(0, s.start), s.end, s.cranes) for s in stay.work if s.end > 0)
    return replace(stay, start=0, end=max(0, stay.end), work=work)


def _as_held(
    standing: Standing, ladder: Sequence[Demand], held: Held, problem: Problem
) -> Call | None:
    """The call as the problem will have it. A call that no plan could hold needs mending."""
    met = held.demands.get(standing.call.id)
    if met is None:
        reasons = " ".join(why_unplannable(problem.replace(calls=[ladder[-1].call])))
        if standing.actual.reported.phase in (None, "expected") and not standing.berthed_at:
            raise NoPlanError(reasons)
        standing.notes.append(f"{standing.call.label} is in port, but not in the plan. {reasons}")
        return None
    if met.claim == Claim.ALONGSIDE and (deadline := standing.call.deadline):
        leaves = next(stay.end for stay in held.stays if stay.id == standing.call.id)
        if problem.time(leaves) <= deadline:
            met = met._replace(call=met.call.replace(deadline=deadline))
    standing.notes += what_was_given_up(standing, ladder[0], met, problem)
    return met.call


def _assumptions(standings: Sequence[Standing]) -> list[str]:
    groups: dict[str, list[str]] = {}
    for each in standings:
        if each.is_assumed and each.state != "inbound":
            what = "be alongside" if each.state == "alongside" else "have sailed"
            why = "as planned" if each.stay else "as the ETD has passed"
            groups.setdefault(f"Assumed to {what}, {why}", []).append(each.call.label)
    notes = []
    for heading, labels in groups.items():
        more = f" and {len(labels) - _MOST_NAMED} more" if labels[_MOST_NAMED:] else ""
        notes.append(f"{heading}, for want of news: {', '.join(labels[:_MOST_NAMED])}{more}.")
    return notes


def _basis(known: Known, standings: Sequence[Standing], held: Held) -> Basis:
    return Basis(
        problem=known.problem,
        actuals=known.actuals,
        held={
            each.call.id: each.pin
            for each in standings
            if (met := held.demands.get(each.call.id))
            and met.claim != Claim.ALONGSIDE
            and met.call.pinned.berth_at
        },
        sailed=tuple(each.call.id for each in standings if each.state in ("departed", "leaving")),
    )
