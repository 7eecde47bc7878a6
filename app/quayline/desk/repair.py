"""Mending a plan that breaks rules.

A call that breaks a rule by itself must change, and of two that clash, one must. So the calls to
take out are a smallest cover of the clashes. They are then fitted in again.
"""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import partial
from itertools import islice

from quayline.analysis.diagnosis import why_unplannable
from quayline.desk.editing import rename_clashing
from quayline.desk.insertion import LAST_RESORT, is_moved, upset
from quayline.desk.reinsertion import MAX_MOVES, refit
from quayline.desk.toll import Toll, toll
from quayline.planning.check import MAX_VIOLATIONS, check_plan, violations
from quayline.planning.empty_port import quickest_stay
from quayline.planning.errors import NoPlanError
from quayline.planning.plan import Plan
from quayline.planning.prepared import Prepared, Visit, prepare
from quayline.planning.problem import Problem
from quayline.planning.rules.labour import gang_shortages
from quayline.planning.stays import Berthing, read_plan, replaced, write_plan

COVERS_LISTED, COVERS_TRIED = 500, 4
# A repair that delays no call by more than this needs no alternative.
BEARABLE_DELAY_MIN = 4 * 60

Clash = tuple[str, ...]


def repair(
    problem: Problem, plan: Plan, keep: Collection[str] = (), *, spread: bool = False
) -> Plan:
    """A valid plan that changes the fewest calls, or NoPlanError.

    With `spread`, more calls move a little, rather than a few a long way. The calls in `keep` move
    only if they must.
    """
    prepared = prepare(problem)
    if not check_plan(prepared, plan):
        return plan
    if reasons := why_unplannable(prepared):
        raise NoPlanError(" ".join(reasons))
    stays = rename_clashing(prepared, read_plan(prepared, plan))
    planned = {stay.id for stay in stays}
    missing = (visit for name, visit in prepared.visits.items() if name not in planned)
    new = list(filter(None, (quickest_stay(prepared, visit) for visit in missing)))
    results, refusal = [], None
    # Spreading a delay is many times the work of finding a gap.
    for cover in _smallest_covers(prepared, stays, keep)[: 1 if spread else COVERS_TRIED]:
        cover = _freeing_gangs(prepared, stays, cover, keep)
        staying = [stay for stay in stays if stay.id not in cover]
        out = [stay for stay in stays if stay.id in cover] + new
        try:
            results.append(
                replaced(stays + new, refit(prepared, staying, out, keep, spread=spread))
            )
        except NoPlanError as error:
            refusal = refusal or error
    if refusal and not results:
        raise refusal
    mended = write_plan(prepared, min(results, key=partial(_total_upset, stays)))
    if broken := check_plan(prepared, mended):
        raise NoPlanError(f"Repair could not mend this: {broken[0].message}")
    return mended


def gentler_repair(
    problem: Problem, plan: Plan, keep: Collection[str], fewest: Toll
) -> Toll | None:
    """What spreading the delay would cost, if that halves a long one that `fewest` causes."""
    if fewest.longest_delay_min <= BEARABLE_DELAY_MIN:
        return None
    try:
        spread = toll(problem, plan, repair(problem, plan, keep, spread=True))
    except NoPlanError:
        return None
    return spread if 2 * spread.longest_delay_min <= fewest.longest_delay_min else None


def starting_plans(problem: Problem, plan: Plan) -> list[Plan]:
    """What a search should start from: the plan, after its repair if it needs and has one."""
    try:
        mended = repair(problem, plan)
    except NoPlanError:
        return [plan]
    return [plan] if mended is plan else [mended, plan]


def _total_upset(before: Sequence[Berthing], after: Sequence[Berthing]) -> float:
    """The calls moved count first, then how far: each by its priority."""
    return sum(
        LAST_RESORT * is_moved(old, new) + old.visit.call.priority * upset(old, new, per_move=0)
        for old, new in zip(before, after, strict=False)
    )


def _smallest_covers(
    prepared: Prepared, stays: Sequence[Berthing], keep: Collection[str]
) -> list[frozenset[str]]:
    faults = [fault.calls for fault in islice(violations(prepared, stays), MAX_VIOLATIONS)]
    at_fault = frozenset(calls[0] for calls in faults if len(calls) == 1)
    weights = {stay.id: _reluctance(stay.visit, keep) for stay in stays}
    listed = islice(_covers(faults, at_fault, weights), COVERS_LISTED)
    weighed = {cover: sum(weights[name] for name in cover) for cover in listed}
    least = min(weighed.values())
    return [cover for cover, weight in weighed.items() if weight == least]


def _freeing_gangs(
    prepared: Prepared, stays: Sequence[Berthing], cover: frozenset[str], keep: Collection[str]
) -> frozenset[str]:
    """The cover and further calls, where taking out one call does not free enough gangs."""
    while len(cover) <= MAX_MOVES:
        shortage = next(gang_shortages(prepared, [s for s in stays if s.id not in cover]), None)
        if shortage is None:
            break
        easiest = min(shortage[0], key=lambda s: (_reluctance(s.visit, keep), -s.most_cranes))
        cover |= {easiest.id}
    return cover


def _reluctance(visit: Visit, keep: Collection[str]) -> int:
    if visit.is_place_pinned and visit.pinned_at is not None:
        return 10**6
    return 10**3 if visit.call.id in keep else 1


def _covers(
    clashes: Sequence[Clash], given: frozenset[str], weights: Mapping[str, int]
) -> Iterator[frozenset[str]]:
    """Sets of calls that hold one of every clash, the most promising first."""
    waiting = [given]
    while waiting:
        cover = waiting.pop()
        left = [clash for clash in clashes if cover.isdisjoint(clash)]
        if not left:
            yield cover
            continue
        counts = Counter(name for clash in left for name in clash)
        worst = max(counts, key=lambda name: counts[name] / weights[name])
        rivals = {name for clash in left if worst in clash for name in clash} - {worst}
        waiting += [cover | rivals, cover | {worst}]
