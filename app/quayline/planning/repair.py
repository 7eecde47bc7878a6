"""Mending a plan that breaks rules, by changing as few calls as possible.

A call that breaks a rule by itself must change, and of two that clash, one must. So the calls to
take out are a smallest cover of the clashes. Each then goes to the nearest gap, where it moves
nobody. Only a call that finds no gap, because of a pin, a deadline or the tide, ousts others.
"""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import islice

from quayline.planning.berthing import Berthing, read_plan, replaced, write_plan
from quayline.planning.check import MAX_VIOLATIONS, check_plan, violations
from quayline.planning.diagnosis import why_unplannable
from quayline.planning.editing import rename_clashing
from quayline.planning.errors import NoPlanError
from quayline.planning.fitting import fit_as_it_is, fit_nearby, upset
from quayline.planning.placing import quickest_stay, steady_stay
from quayline.planning.plan import Plan
from quayline.planning.prepared import Prepared, Visit, prepare
from quayline.planning.problem import Problem

# Past this many calls to move, a search gives a far better plan, and sooner.
MAX_MOVES = 60
COVERS_LISTED, COVERS_TRIED = 500, 4
OUSTINGS = 12

Clash = tuple[str, ...]


def repair(problem: Problem | Prepared, plan: Plan, keep: Collection[str] = ()) -> Plan:
    """A valid plan, or NoPlanError. The calls in `keep` move only if they must."""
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
    for cover in _smallest_covers(prepared, stays, keep):
        out = [stay for stay in stays if stay.id in cover] + new
        try:
            results.append(_refit(prepared, [s for s in stays if s.id not in cover], out, keep))
        except NoPlanError as error:
            refusal = refusal or error
    if refusal and not results:
        raise refusal
    best = min(results, key=lambda found: sum(upset(old, found[old.id]) for old in stays))
    mended = write_plan(prepared, (best[stay.id] for stay in stays + new))
    if broken := check_plan(prepared, mended):
        raise NoPlanError(f"Repair could not mend this: {broken[0].message}")
    return mended


def starting_plans(problem: Problem, plan: Plan) -> list[Plan]:
    """What a search should start from: the plan, after its repair if it needs and has one."""
    try:
        mended = repair(problem, plan)
    except NoPlanError:
        return [plan]
    return [plan] if mended is plan else [mended, plan]


def _smallest_covers(
    prepared: Prepared, stays: Sequence[Berthing], keep: Collection[str]
) -> list[frozenset[str]]:
    faults = [fault.calls for fault in islice(violations(prepared, stays), MAX_VIOLATIONS)]
    at_fault = frozenset(calls[0] for calls in faults if len(calls) == 1)
    weights = {stay.id: _reluctance(stay.visit, keep) for stay in stays}
    listed = islice(_covers(faults, at_fault, weights), COVERS_LISTED)
    weighed = {cover: sum(weights[name] for name in cover) for cover in listed}
    least = min(weighed.values())
    return [cover for cover, weight in weighed.items() if weight == least][:COVERS_TRIED]


def _reluctance(visit: Visit, keep: Collection[str]) -> int:
    if visit.is_place_pinned and visit.pinned_at is not None:
        return 10**6
    return 10**3 if visit.call.id in keep else 1


def _covers(
    clashes: Sequence[Clash], given: frozenset[str], weights: Mapping[str, int]
) -> Iterator[frozenset[str]]:
    """Sets of calls that hold one of every clashing pair, the most promising first."""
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


def _refit(
    prepared: Prepared, placed: list[Berthing], out: list[Berthing], keep: Collection[str]
) -> dict[str, Berthing]:
    if len(out) > MAX_MOVES:
        raise NoPlanError(f"Repair would have to move over {MAX_MOVES} calls. Re-solve instead.")
    wishes = {stay.id: stay for stay in placed + out}
    insisted: list[str] = []
    while out:
        out.sort(key=lambda stay: (stay.visit.pinned_at is None, stay.id not in keep, stay.start))
        placed, out = _put_back(prepared, placed, out)
        if not out:
            break
        wish = out.pop(0)
        if found := fit_nearby(prepared, wish, placed):
            placed = replaced(placed, found)
        else:
            placed, ousted = _insist(prepared, wish, placed, insisted)
            out += [wishes[name] for name in ousted]
            insisted.append(wish.id)
    return {stay.id: stay for stay in placed}


def _put_back(
    prepared: Prepared, placed: list[Berthing], out: Sequence[Berthing]
) -> tuple[list[Berthing], list[Berthing]]:
    """Returns to the plan those calls that fit again as they were, now that others are out."""
    still_out = []
    for stay in out:
        if found := fit_as_it_is(prepared, stay, placed, like=stay):
            placed = replaced(placed, found)
        else:
            still_out.append(stay)
    return placed, still_out


def _insist(
    prepared: Prepared, wish: Berthing, placed: list[Berthing], insisted: Sequence[str]
) -> tuple[list[Berthing], list[str]]:
    """Places a call that finds no gap. Gives the stays that are left, and the calls ousted."""
    firm = [stay for stay in placed if stay.id in insisted]
    timed = [stay for stay in placed if stay.id in insisted or stay.visit.pinned_at is not None]
    # Among calls that cannot wait either, it must make do with few cranes, or they would take
    # turns to oust each other.
    lean = steady_stay(prepared, wish.visit, wish.place, wish.start, wish.visit.fewest_cranes)
    tries = (fit_nearby(prepared, *each) for each in ((wish, timed), (lean, firm), (lean, [])))
    found = next(filter(None, tries), None) if len(insisted) < OUSTINGS else None
    if found is None:
        raise NoPlanError(
            f"Repair found no place for {wish.label}. Loosen a pin or a deadline, or re-solve."
        )
    placed = replaced(placed, found)
    clashing = {name for fault in violations(prepared, placed) for name in fault.calls}
    ousted = sorted(clashing - {stay.id for stay in found})
    return [stay for stay in placed if stay.id not in ousted], ousted
