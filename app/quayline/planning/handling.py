"""How much of a call's work is done by when, and when it ends."""

import math
from collections.abc import Sequence

from quayline.planning.prepared import Prepared, Visit
from quayline.planning.stays import Berthing, Place, WorkSpell
from quayline.planning.timeline import FOREVER

UNNAMED = ""


def worked_min(prepared: Prepared, stay: Berthing, spell: WorkSpell) -> int:
    """The minutes of a spell that count toward the work. Without cranes, all do."""
    if spell.cranes:
        return prepared.calendar.worked(stay.quay.id, spell.start, spell.end)
    return max(0, spell.end - spell.start)


def spell_end(prepared: Prepared, place: Place, spell: WorkSpell, minutes: int) -> int:
    """The first grid time by which so many minutes count, if the spell goes on."""
    if spell.cranes:
        return prepared.problem.round_up(
            prepared.calendar.work_end(place.quay.id, spell.start, minutes)
        )
    return prepared.problem.round_up(spell.start + minutes)


def share_done(prepared: Prepared, stay: Berthing, until: int = FOREVER) -> float:
    """How much of the call's work its spells have done by then; 1 is all of it."""
    done = 0.0
    for spell in stay.work:
        minutes = worked_min(
            prepared, stay, spell._replace(end=until) if until < spell.end else spell
        )
        count = len(spell.cranes)
        done += minutes / prepared.handling_min(stay.visit, count, stay.position_m, stay.berth)
    return done


def worked_stay(
    prepared: Prepared, visit: Visit, place: Place, start: int, spells: Sequence[WorkSpell]
) -> Berthing:
    """The stay that keeps to the spells until its work is done, and leaves as soon as it can.

    The last spell goes on for as long as that takes.
    """
    stay = Berthing(visit, *place, start, start, ())
    left = prepared.enough_done(visit, place.position_m)
    for spell in spells if visit.has_work else ():
        whole = prepared.handling_min(visit, len(spell.cranes), place.position_m, place.berth)
        done = spell_end(prepared, place, spell, math.ceil(left * whole))
        if done <= spell.end or spell is spells[-1]:
            stay.work += (spell._replace(end=done),)
            break
        stay.work += (spell,)
        left -= worked_min(prepared, stay, spell) / whole
    ready = stay.work_end + prepared.unmooring
    sails = prepared.water.next_transit(visit.call.leaving_draft_m, ready)
    stay.end = ready if sails is None or prepared.rules.tide_wait == "anchorage" else sails
    return stay


def steady_stay(
    prepared: Prepared, visit: Visit, place: Place, start: int, cranes: int
) -> Berthing:
    """A stay worked by a steady number of cranes, not yet named."""
    begins = start + visit.mooring
    return worked_stay(prepared, visit, place, start, [unnamed(begins, begins, cranes)])


def unnamed(start: int, end: int, cranes: int) -> WorkSpell:
    return WorkSpell(start, end, (UNNAMED,) * cranes)
