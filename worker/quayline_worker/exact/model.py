"""The whole CP-SAT model of one question."""

import math
from collections.abc import Callable, Mapping, Sequence
from itertools import combinations

from ortools.sat.python.cp_model import IntVar

from quayline.planning.calendar import DatedShift
from quayline.planning.plan import Plan, Stay
from quayline_worker.exact.builder import Builder, Literal
from quayline_worker.exact.constant import add_moments
from quayline_worker.exact.cranes import add_crane_totals
from quayline_worker.exact.dedicated import Block, add_blocks
from quayline_worker.exact.labour import add_gangs
from quayline_worker.exact.objectives import ObjectiveModel
from quayline_worker.exact.options import Options
from quayline_worker.exact.question import Question
from quayline_worker.exact.space import add_space, may_share_margins, meeting_pairs
from quayline_worker.exact.stay import StayModel
from quayline_worker.exact.stepwise import StepCounts, add_busy_cranes, add_rail_order

Decision = tuple[IntVar | Literal, int]


class Model:
    def __init__(self, question: Question, pause: Callable[[], None]) -> None:
        question.refuse_if_too_large()
        port, calls, caps = question.port, question.calls, question.caps
        self.port = port
        self.is_relaxed = question.is_relaxed
        build = Builder(pause)
        self.cp_sat = build.model
        lingering = _sharing_margins(calls) if "robustness" in caps else set()
        self.stays = [
            StayModel(build, question, options, may_linger=options in lingering)
            for options in calls
        ]
        self.blocks: dict[StayModel, Block] = {}
        self.by_step: dict[StayModel, StepCounts] = {}
        self.gangs: dict[DatedShift, IntVar] = {}
        self._add_rules(build, question)
        objectives = ObjectiveModel(build, port, self.stays, self.by_step, self.gangs)
        self.sums = {name: objectives.sum_for(name) for name in caps}
        for name, cap in caps.items():
            if cap < math.inf:
                build.require(self.sums[name].expression <= self.sums[name].at_most(cap))
        self.objective = self.sums[question.objective]
        self.cp_sat.minimize(self.objective.expression)

    def _add_rules(self, build: Builder, question: Question) -> None:
        port, pairs = self.port, meeting_pairs(build, self.stays)
        add_space(build, port, self.stays, pairs)
        worked = [stay for stay in self.stays if stay.options.takes_cranes]
        pairs = [p for p in pairs if p.one.options.takes_cranes and p.other.options.takes_cranes]
        add_crane_totals(build, port, worked)
        if question.is_stepwise:
            self.by_step = {stay: StepCounts(build, port, stay) for stay in worked}
            self.gangs = add_gangs(build, port, add_busy_cranes(build, port, self.by_step.values()))
        # Where every crane can work every hull, any counts that fit can be named in quay order.
        if question.crane_mode == "dedicated":
            self.blocks = add_blocks(build, port, worked, pairs)
        elif port.has_limited_reach and question.is_stepwise:
            add_rail_order(build, port, self.by_step, pairs)
        elif port.has_limited_reach:
            add_moments(build, port, worked, pairs)

    def hint(self, plan: Plan) -> None:
        """Suggest the decisions of a valid plan; the other variables follow from them."""
        by_call = {stay.call: stay for stay in plan.calls}
        values: dict[int, int] = {}
        for stay in self.stays:
            for variable, value in self._decisions(stay, by_call[stay.call.id]):
                values[variable.index] = value
        self.hint_values(values)

    def hint_values(self, by_index: Mapping[int, int]) -> None:
        hint = self.cp_sat.proto.solution_hint
        hint.vars.clear()
        hint.values.clear()
        hint.vars.extend(list(by_index))
        hint.values.extend(list(by_index.values()))

    def _decisions(self, stay: StayModel, planned: Stay) -> list[Decision]:
        port, quay = self.port, self.port.quays[planned.quay]
        decisions: list[Decision] = [
            (stay.berth, port.problem.minute(planned.berth_at) // port.step),
            (stay.mark, (quay.zero + planned.position_m) // stay.grid),
        ]
        if not planned.work:
            return decisions
        cranes = planned.work[0].cranes
        if isinstance(stay.begin, IntVar):
            decisions.append((stay.begin, port.problem.minute(planned.work[0].start) // port.step))
        if len(cranes) in stay.counts:
            decisions.append((stay.counts[len(cranes)], 1))
        if stay in self.blocks and cranes:
            first = next(number for number in quay.cranes if port.rail[number].id in cranes)
            decisions.append((self.blocks[stay].first, first))
        if not stay.is_steady:
            choices = self.by_step[stay].choices
            for spell in planned.work:
                start, end = (port.problem.minute(t) // port.step for t in (spell.start, spell.end))
                steps = (step for step in range(start, end) if step in choices)
                decisions += [(choices[step][quay, len(spell.cranes)], 1) for step in steps]
        return decisions


def _sharing_margins(calls: Sequence[Options]) -> set[Options]:
    """By staying until such a neighbour has berthed, a call keeps it out of its buffer."""
    return {call for pair in combinations(calls, 2) if may_share_margins(*pair) for call in pair}
