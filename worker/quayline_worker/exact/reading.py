"""The plan that a solution of the model stands for."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import TypeVar

import numpy as np
from ortools.sat.python.cp_model import CpSolver

from quayline.planning.plan import Plan, Spell, Stay
from quayline_worker.engine.core import naming
from quayline_worker.engine.core.layout import OUTAGE
from quayline_worker.exact.builder import Literal
from quayline_worker.exact.model import Model
from quayline_worker.exact.port import AxisQuay, Port, Span
from quayline_worker.exact.stay import StayModel

Key = TypeVar("Key")


@dataclass(frozen=True)
class Worked:
    """A call's work. `cranes` holds their numbers on the rail for each step, once named."""

    quay: AxisQuay
    length_m: float
    hull: Span
    counts: Mapping[int, int]
    cranes: dict[int, tuple[int, ...]] = field(default_factory=dict)


def read_plan(model: Model, solution: CpSolver) -> Plan:
    work = {stay: _work(model, solution, stay) for stay in model.stays}
    for stay, block in model.blocks.items():
        cranes = tuple(
            number
            for number in range(solution.value(block.first), solution.value(block.top))
            if number not in block.uses or solution.boolean_value(block.uses[number])
        )
        work[stay].cranes.update(dict.fromkeys(work[stay].counts, cranes))
    if not model.blocks:
        _name_cranes(model.port, list(work.values()))
    return Plan(calls=tuple(_stay(model, solution, stay, own) for stay, own in work.items()))


def _name_cranes(port: Port, calls: Sequence[Worked]) -> None:
    outages = [(k, *span) for k, crane in enumerate(port.rail) for span in crane.outages]
    demands = []
    for number, call in enumerate(calls):
        usable = sum(
            1 << k for k in call.quay.cranes if port.rail[k].can_work(call.length_m, call.hull)
        )
        for period, count in _runs(call.counts):
            if count:
                demands.append((call.hull[0], number, *period, count, usable))
    shortest = port.steps_up(naming.SHORTEST_JOB_MIN)
    rows = np.array(outages, OUTAGE), np.array(demands, naming.DEMAND)
    for number, begin, end, block in naming.spells_of(
        naming.name_cranes(len(port.rail), *rows, shortest)
    ):
        calls[number].cranes.update(dict.fromkeys(range(begin, end), naming.members(block)))


def _runs(by_step: Mapping[int, Key]) -> Iterator[tuple[Span, Key]]:
    """The periods of steps that follow each other and have one value."""
    keyed = ((step - place, value, step) for place, (step, value) in enumerate(by_step.items()))
    for (_, value), run in groupby(keyed, key=lambda each: each[:2]):
        steps = [step for _, _, step in run]
        yield (steps[0], steps[-1] + 1), value


def _picked(solution: CpSolver, choice: Mapping[Key, Literal]) -> Key:
    return next(key for key, literal in choice.items() if solution.boolean_value(literal))


def _work(model: Model, solution: CpSolver, stay: StayModel) -> Worked:
    """The count in each step, up to the one in which the work is complete."""
    place, position = _picked(solution, stay.places), solution.value(stay.position)
    workload, preferred = stay.options.workload, stay.options.preferred
    off = 0 if preferred is None else abs(position - preferred)
    begin = solution.value(stay.begin)
    if stay.is_steady:
        count = _picked(solution, stay.counts)
        counts = dict.fromkeys(range(begin, begin + workload.steps(place, count, off)), count)
    else:
        counts, left = {}, workload.need(place) + workload.need_per_m * off
        port, own = model.port, model.by_step[stay]
        for step in range(begin, solution.value(stay.end)):
            if left > 0 and solution.boolean_value(own.works[step]):
                count = counts[step] = solution.value(own.count[step])
                share = port.working_ticks(place.quay, step, count) / port.ticks_a_step
                left -= workload.pace(count) * share
    return Worked(place.quay, stay.call.length_m, (position, position + stay.call.hull_m), counts)


def _stay(model: Model, solution: CpSolver, stay: StayModel, work: Worked) -> Stay:
    port, place = model.port, _picked(solution, stay.places)
    spells = []
    for period, cranes in _runs({step: work.cranes.get(step, ()) for step in work.counts}):
        start, end = (port.problem.time(step * port.step) for step in period)
        spells.append(Spell(start=start, end=end, cranes=tuple(port.rail[k].id for k in cranes)))
    ready = max(work.counts, default=solution.value(stay.begin) - 1) + 1 + stay.options.unmooring
    unberth = (solution.value(stay.unberth) if stay.may_linger else ready) * port.step
    if port.rules.tide_wait == "berth":
        unberth = port.water.next_transit(stay.call.leaving_draft_m, unberth) or unberth
    return Stay(
        call=stay.call.id,
        quay=place.quay.quay.id,
        berth=place.berth.id if place.berth else None,
        position_m=work.hull[0] - place.quay.zero,
        berth_at=port.problem.time(solution.value(stay.berth) * port.step),
        unberth_at=port.problem.time(unberth),
        work=tuple(spells),
    )
