"""Reading a stay's spells: who works when, what gets done, and how workable that is."""

from quayline_worker.engine.core.layout import NEVER, Port, Row
from quayline_worker.engine.core.timing import first_period, working_steps
from quayline_worker.jit import helper


@helper
def cranes_at(stay: Row, time: int) -> tuple[int, int]:
    """How many cranes work a stay at `time`, and until when."""
    if time < stay.begin:
        return 0, int(stay.begin)
    for spell in range(stay.spells):
        if time < stay.spell_end[spell]:
            return int(stay.spell_cranes[spell]), int(stay.spell_end[spell])
    return 0, NEVER


@helper
def work_done(port: Port, number: int, stay: Row) -> float:
    done, begin = 0.0, stay.begin
    for spell in range(stay.spells):
        end, cranes = stay.spell_end[spell], stay.spell_cranes[spell]
        if cranes > 0 or stay.cranes == 0:
            done += working_steps(port, stay, begin, end) * port.speeds[number, cranes]
        begin = end
    return done


@helper
def short_job(port: Port, stay: Row, spell: int, after: int) -> tuple[int, int]:
    """If cranes that leave as a spell ends, so that `after` remain, have only just come: when they
    came, and how many cranes there are without them. Otherwise the spell's own end and count."""
    cranes, end, first = int(stay.spell_cranes[spell]), int(stay.spell_end[spell]), spell
    while first > 0 and stay.spell_cranes[first - 1] >= cranes:
        first -= 1
    since = int(stay.spell_end[first - 1] if first > 0 else stay.begin)
    without = max(after, stay.spell_cranes[first - 1] if first > 0 else 0)
    is_short = end - since < port.rules.shortest_job and 0 < without < cranes
    return (since, int(without)) if is_short else (end, cranes)


@helper
def is_turn(port: Port, time: int) -> bool:
    period = port.calendar.periods[first_period(port, time)]
    return bool(period.is_turn and time <= period.first)


@helper
def sum_up_spells(port: Port, stay: Row) -> None:
    """Fill in the fields that follow from the spells of a stay with cranes."""
    stay.crane_steps, stay.cranes, stay.short_jobs, stay.changes_at_turns = 0.0, 0, 0, 0
    begin = stay.begin
    for spell in range(stay.spells):
        end, cranes = stay.spell_end[spell], stay.spell_cranes[spell]
        after = stay.spell_cranes[spell + 1] if spell + 1 < stay.spells else 0
        stay.cranes = max(stay.cranes, cranes)
        stay.crane_steps += cranes * working_steps(port, stay, begin, end)
        if after < cranes and stay.spells > 1:
            stay.short_jobs += cranes - short_job(port, stay, spell, after)[1]
        if port.rules.has_calendar and spell + 1 < stay.spells:
            stay.changes_at_turns += is_turn(port, end)
        begin = end


@helper
def work_differs(stay: Row, other: Row) -> bool:
    differs = stay.place != other.place or stay.start != other.start
    differs |= stay.begin != other.begin or stay.spells != other.spells
    for spell in range(stay.spells):
        differs |= stay.spell_end[spell] != other.spell_end[spell]
        differs |= stay.spell_cranes[spell] != other.spell_cranes[spell]
    return bool(differs)
