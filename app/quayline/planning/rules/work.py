"""How a call must be worked, and by which cranes."""

import math
from collections.abc import Iterator
from itertools import pairwise, product

from quayline.planning.handling import share_done
from quayline.planning.prepared import Prepared, Visit
from quayline.planning.stays import Berthing, WorkSpell


def work_faults(prepared: Prepared, stay: Berthing) -> Iterator[str]:
    clock, work = prepared.clock, stay.work
    if not stay.visit.has_work:
        if work:
            yield "has no moves, yet is given work"
        return
    if not work:
        yield "has no work planned"
        return
    moored = stay.start + stay.visit.mooring
    may_idle = stay.visit.may_idle
    if work[0].start < moored and may_idle:
        yield f"is worked from {clock(work[0].start)}, but is not moored until {clock(moored)}"
    elif work[0].start != moored and not may_idle:
        yield f"must be worked once moored, at {clock(moored)}, not from {clock(work[0].start)}"
    if any(spell.end <= spell.start for spell in work):
        yield "has a spell of work that does not end after it starts"
    may_pause = may_idle and prepared.rules.crane_mode == "flexible"
    for earlier, later in pairwise(work):
        if earlier.end > later.start or (earlier.end < later.start and not may_pause):
            yield (
                f"must be worked without a break, but one spell ends at {clock(earlier.end)} "
                f"and the next starts at {clock(later.start)}"
            )
    done = share_done(prepared, stay)
    if done < prepared.enough_done(stay.visit, stay.position_m):
        yield f"has only {math.floor(100 * done)} % of its work done by {clock(work[-1].end)}"


def crane_count_faults(prepared: Prepared, stay: Berthing) -> Iterator[str]:
    fewest, most = stay.visit.fewest_cranes, stay.visit.most_cranes
    for count in sorted({len(spell.cranes) for spell in stay.work}):
        if not fewest <= count <= most:
            yield f"has {cranes_in_words(count)}, but takes {crane_range_in_words(stay.visit)}"
    mode, most_change = prepared.rules.crane_mode, prepared.rules.max_crane_change
    for earlier, later in pairwise(stay.work):
        change = abs(len(later.cranes) - len(earlier.cranes))
        if mode == "dedicated" and set(later.cranes) != set(earlier.cranes):
            broken = "must keep the same cranes"
        elif mode == "constant" and change:
            broken = "must keep the same number"
        elif mode == "flexible" and most_change is not None and change > most_change:
            if earlier.end != later.start:
                continue
            broken = f"their number may change by {most_change} at most"
        else:
            continue
        yield f"changes cranes at {prepared.clock(later.start)}, but {broken}"


def crane_faults(prepared: Prepared, stay: Berthing) -> Iterator[str]:
    for spell in stay.work:
        block = prepared.block(stay.quay.id, spell.cranes)
        is_plain = (
            block.is_unbroken
            and block.reach_from_m < stay.hull_end_m
            and stay.position_m < block.reach_to_m
            and stay.visit.call.length_m <= block.max_vessel_m
            and prepared.outages.keys().isdisjoint(spell.cranes)
        )
        if spell.cranes and not is_plain:
            yield from _spell_faults(prepared, stay, spell)


def _spell_faults(prepared: Prepared, stay: Berthing, spell: WorkSpell) -> Iterator[str]:
    quay, rail = stay.quay, prepared.rails[stay.quay.id]
    if strangers := [name for name in spell.cranes if name not in rail]:
        yield f"is given crane {strangers[0]}, which quay {quay.id} does not have"
        return
    places = {rail[name] for name in spell.cranes}
    if len(places) < len(spell.cranes):
        yield "is given the same crane twice"
    for place in range(min(places), max(places) + 1):
        crane = quay.cranes[place]
        if place not in places:
            if not prepared.is_out_throughout(crane.id, spell.start, spell.end):
                yield f"has cranes that are not neighbours: {crane.id} stands between them"
            continue
        if outage := prepared.outage(crane.id, spell.start, spell.end):
            start, end = map(prepared.clock, outage)
            yield f"is given crane {crane.id}, which is out of service from {start} to {end}"
        low, high = quay.reach(crane)
        if high <= stay.position_m or stay.hull_end_m <= low:
            yield f"is out of reach of crane {crane.id}, which works from {low} to {high} m"
        elif not crane.can_work(stay.visit.call.length_m):
            yield f"is too large for crane {crane.id}, which takes up to {crane.max_vessel_m:g} m"


def cranes_cross(
    prepared: Prepared, first: Berthing, spell: WorkSpell, second: Berthing, other_spell: WorkSpell
) -> bool:
    """Whether two calls' spells could not be worked at once: they share cranes or swap order."""
    is_lower = first.position_m <= second.position_m
    below, above = (spell, other_spell) if is_lower else (other_spell, spell)
    quay = first.quay.id
    return prepared.block(quay, above.cranes).lowest <= prepared.block(quay, below.cranes).highest


def crane_clash(prepared: Prepared, first: Berthing, second: Berthing) -> str | None:
    """Why the cranes of two calls at one quay are in each other's way, if they are."""
    for one, other in product(first.work, second.work):
        at_once = one.start < other.end and other.start < one.end
        if at_once and cranes_cross(prepared, first, one, second, other):
            both = f"{first.label} and {second.label}"
            when = prepared.clock(max(one.start, other.start))
            if shared := [name for name in one.cranes if name in other.cranes]:
                return f"{both} both need {', '.join(shared)} at {when}"
            return f"The cranes of {both} would have to pass each other on the rail at {when}"
    return None


def cranes_in_words(count: int) -> str:
    return {0: "no cranes", 1: "1 crane"}.get(count, f"{count} cranes")


def crane_range_in_words(visit: Visit) -> str:
    most = cranes_in_words(visit.most_cranes)
    return most if visit.fewest_cranes == visit.most_cranes else f"{visit.fewest_cranes} to {most}"
