"""The gang order: for each shift, the gangs that a plan needs and what they will do."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import datetime
from itertools import groupby

from quayline.analysis.figures import busy_periods
from quayline.analysis.report import Report
from quayline.planning.calendar import NO_LIMIT, DatedShift
from quayline.planning.gangs import gangs_at_work, gangs_to_order
from quayline.planning.handling import share_done
from quayline.planning.prepared import Prepared
from quayline.planning.stays import Berthing, WorkSpell


class ShipWork(Report):
    """One call's work in one shift. A call that is timed and not counted has no `moves`."""

    call: str
    quay: str
    start: datetime
    end: datetime
    cranes: list[str]
    gangs: int
    worked_h: float
    moves: int | None


class ShiftOrder(Report):
    """`gangs` are the most at work at once, so a gang may serve one ship and then another.

    `available` is the most that the shift has at any time, if there is a limit. `idle_h` are the
    gangs' hours without work, stoppages included and breaks aside.
    """

    shift: str
    start: datetime
    end: datetime
    gangs: int
    available: int | None
    moves: int | None
    worked_h: float
    idle_h: float
    cost: float
    ships: list[ShipWork]


class GangsAtWork(Report):
    start: datetime
    end: datetime
    gangs: int


def gang_order(prepared: Prepared, stays: Sequence[Berthing]) -> list[ShiftOrder]:
    """Every shift until the last departure, with work or without, but for those in a long lull."""
    if not prepared.problem.terminal.shifts:
        return []
    ships: dict[DatedShift, list[ShipWork]] = defaultdict(list)
    for stay in sorted(stays, key=lambda stay: (stay.start, stay.position_m)):
        for shift, work in _work_by_shift(prepared, stay):
            ships[shift].append(work)
    gangs = gangs_to_order(prepared, stays)
    periods = (period for period in busy_periods(stays) if period[0] < period[1])
    shifts = (shift for period in periods for shift in prepared.calendar.shifts(*period))
    return [_order(prepared, shift, gangs.get(shift, 0), ships[shift]) for shift in shifts]


def gang_timeline(prepared: Prepared, stays: Sequence[Berthing]) -> list[GangsAtWork]:
    """Empty where gangs are neither ordered nor limited."""
    if not prepared.problem.terminal.shifts and not prepared.calendar.limits_gangs:
        return []
    time = prepared.problem.time
    return [
        GangsAtWork(start=time(stretch.start), end=time(stretch.end), gangs=gangs)
        for stretch, gangs in gangs_at_work(prepared, stays)
    ]


def _work_by_shift(prepared: Prepared, stay: Berthing) -> Iterator[tuple[DatedShift, ShipWork]]:
    time, rail = prepared.problem.time, prepared.rails[stay.quay.id]
    parts = [
        (stretch.shift, WorkSpell(stretch.start, stretch.end, spell.cranes))
        for spell in stay.work
        for stretch in prepared.calendar.stretches(stay.quay.id, spell.start, spell.end)
        if spell.cranes and stretch.shift
    ]
    total, moves_before = stay.visit.call.moves, 0
    for shift, group in groupby(parts, key=lambda part: part[0]):
        spells = [spell for _, spell in group]
        # The running total is rounded, so that a call's shifts add up to its moves exactly.
        moves_by_now = round((total or 0) * min(1, share_done(prepared, stay, spells[-1].end)))
        used = {crane for spell in spells for crane in spell.cranes}
        work = ShipWork(
            call=stay.id,
            quay=stay.quay.id,
            start=time(spells[0].start),
            end=time(spells[-1].end),
            cranes=[crane for crane in rail if crane in used],
            gangs=max(len(spell.cranes) for spell in spells),
            worked_h=sum((end - start) * len(cranes) for start, end, cranes in spells) / 60,
            moves=None if total is None else moves_by_now - moves_before,
        )
        moves_before = moves_by_now
        yield shift, work


def _order(prepared: Prepared, dated: DatedShift, gangs: int, ships: list[ShipWork]) -> ShiftOrder:
    # What a shift did before the plan's start is not known.
    paid = set(range(max(0, dated.start), dated.end))
    paid.difference_update(*(range(*rest) for rest in dated.breaks))
    stretches = prepared.calendar.stretches(None, dated.start, dated.end)
    available = max((each.gangs for each in stretches), default=dated.shift.gangs)
    worked_h = sum(ship.worked_h for ship in ships)
    moves = [ship.moves for ship in ships if ship.moves is not None]
    return ShiftOrder(
        shift=dated.shift.name,
        start=prepared.problem.time(dated.start),
        end=prepared.problem.time(dated.end),
        gangs=gangs,
        available=None if available == NO_LIMIT else available,
        moves=sum(moves) if moves or not ships else None,
        worked_h=worked_h,
        idle_h=max(0, round(gangs * len(paid) / 60 - worked_h, 6)),
        cost=gangs * dated.shift.gang_cost,
        ships=ships,
    )
