"""Putting calls that were taken out of a plan back in, one at a time."""

from collections.abc import Collection, Sequence

from quayline.desk.insertion import LAST_RESORT, fit_as_it_is, fit_nearby
from quayline.planning.check import violations
from quayline.planning.errors import NoPlanError
from quayline.planning.handling import steady_stay
from quayline.planning.prepared import Prepared
from quayline.planning.stays import Berthing, replaced

# Past this many calls to move, a search gives a far better plan, and sooner.
MAX_MOVES = 60
MAX_INSISTING = 12
# When a delay is spread, moving one more call must save this many minutes.
PER_PUSH = 120


def refit(
    prepared: Prepared,
    placed: list[Berthing],
    out: list[Berthing],
    keep: Collection[str],
    *,
    spread: bool,
) -> list[Berthing]:
    """Each call that is out takes the nearest gap or, with `spread`, may push later calls on."""
    wishes = {stay.id: stay for stay in placed + out}
    moved, pushed_in, insisted = set[str](), set[str](), list[str]()
    while out:
        if len(moved) + len(out) > MAX_MOVES:
            raise NoPlanError(f"Repair would move over {MAX_MOVES} calls. Re-solve instead.")
        out.sort(key=lambda stay: (stay.visit.pinned_at is None, stay.id not in keep, stay.start))
        placed, out = _put_back(prepared, placed, out)
        if not out:
            break
        wish = out.pop(0)
        # Only once, or two calls that want the same gangs would oust each other for ever.
        if spread and wish.id not in pushed_in:
            found = _push_in(prepared, wish, placed, {*keep, *moved})
            pushed_in.add(wish.id)
        else:
            found = fit_nearby(prepared, wish, placed, LAST_RESORT)
        if not found:
            found = _insist(prepared, wish, placed, insisted)
            insisted.append(wish.id)
        ousted = _in_the_way(prepared, found, placed)
        placed = [stay for stay in replaced(placed, found) if stay.id not in ousted]
        out += [wishes[name] for name in ousted]
        moved = (moved | {wish.id}).difference(ousted)
    return placed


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


def _push_in(
    prepared: Prepared, wish: Berthing, placed: Sequence[Berthing], keep: Collection[str]
) -> list[Berthing] | None:
    """A stay that keeps the call's turn ahead of later calls, unless a gap is nearly as soon."""
    firm = [
        stay
        for stay in placed
        if stay.start < wish.start or stay.id in keep or stay.visit.pinned_at is not None
    ]
    in_turn = fit_nearby(prepared, wish, firm, PER_PUSH)
    if not in_turn or not (pushed := _in_the_way(prepared, in_turn, placed)):
        return in_turn
    gap = fit_nearby(prepared, wish, placed, PER_PUSH)
    if gap and wish.visit.call.priority * (gap[0].end - in_turn[0].end) <= PER_PUSH * len(pushed):
        return gap
    return in_turn


def _insist(
    prepared: Prepared, wish: Berthing, placed: Sequence[Berthing], insisted: Sequence[str]
) -> list[Berthing]:
    """A stay for a call that finds no gap, clear only of the calls that cannot give way."""
    firm = [stay for stay in placed if stay.id in insisted]
    timed = [stay for stay in placed if stay.id in insisted or stay.visit.pinned_at is not None]
    # Among calls that cannot wait either, it must make do with few cranes, or they would take
    # turns to oust each other.
    lean = steady_stay(prepared, wish.visit, wish.place, wish.start, wish.visit.fewest_cranes)
    tries = ((wish, timed), (lean, firm), (lean, [])) if len(insisted) < MAX_INSISTING else ()
    for stay, others in tries:
        if found := fit_nearby(prepared, stay, others, LAST_RESORT):
            return found
    raise NoPlanError(
        f"Repair found no place for {wish.label}. Loosen a pin or a deadline, or re-solve."
    )


def _in_the_way(
    prepared: Prepared, coming: Sequence[Berthing], placed: Sequence[Berthing]
) -> list[str]:
    start, end = min(each.start for each in coming), max(each.end for each in coming)
    near = (stay for stay in placed if stay.start < end and start < stay.end)
    faults = violations(prepared, replaced(near, coming))
    return sorted({name for fault in faults for name in fault.calls} - {each.id for each in coming})
