"""The objectives, each signed so that less is better."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from quayline.planning.calendar import DatedShift
from quayline_worker.exact.builder import Builder, Literal, Number, total
from quayline_worker.exact.port import Port
from quayline_worker.exact.stay import StayModel
from quayline_worker.exact.stepwise import StepCounts
from quayline_worker.exact.sums import ScaledSum, Term


@dataclass(frozen=True)
class ObjectiveModel:
    """A variable here may exceed the amount that it stands for, but never fall short of it."""

    build: Builder
    port: Port
    stays: Sequence[StayModel]
    by_step: Mapping[StayModel, StepCounts]
    gangs: Mapping[DatedShift, Number]

    def sum_for(self, name: str) -> ScaledSum:
        hours = self.port.step / 60
        if name == "makespan":
            first = max(stay.first_unberth for stay in self.stays)
            last = self.build.number(first, max(stay.last_unberth for stay in self.stays))
            for stay in self.stays:
                self.build.require(last >= stay.unberth)
            return ScaledSum(first * hours, [(hours, last - first)])
        if name == "gang_shifts":
            return ScaledSum(0, [(1, gangs) for gangs in self.gangs.values()])
        of_call: Callable[[StayModel], Iterator[Term]] = {
            "port_time": self._port_time,
            "waiting": self._waiting,
            "lateness": self._lateness,
            "cranes": self._cranes,
            "cost": self._cost,
            "dissatisfaction": self._dissatisfaction,
            "robustness": self._missing_cover,
            "changes": self._changes,
        }[name]
        terms = [term for stay in self.stays for term in of_call(stay)]
        if name == "cost":
            terms += [(dated.shift.gang_cost, gangs) for dated, gangs in self.gangs.items()]
        constants = [weight * number for weight, number in terms if isinstance(number, int)]
        variable = [term for term in terms if not isinstance(term[1], int)]
        return ScaledSum(sum(constants) - (name == "robustness"), variable)

    def _port_time(self, stay: StayModel) -> Iterator[Term]:
        port, per_minute = self.port, stay.call.priority / 60
        yield per_minute, (stay.first_unberth + port.transit) * port.step - stay.options.eta
        yield per_minute * port.step, stay.sail - stay.first_unberth

    def _waiting(self, stay: StayModel, rate: float = 1) -> Iterator[Term]:
        per_minute = rate * stay.call.priority / 60
        yield per_minute, self._least_wait(stay)
        yield per_minute * self.port.step, stay.berth - stay.first_berth

    def _least_wait(self, stay: StayModel) -> int:
        """In minutes. Only a call in the channel can be early, and its time is pinned."""
        return max(0, (stay.first_berth - self.port.transit) * self.port.step - stay.options.eta)

    def _lateness(self, stay: StayModel, rate: float = 1, per_call: float = 0) -> Iterator[Term]:
        is_late, first_minutes, more_steps = self._late(stay)
        priority = stay.call.priority
        if first_minutes == self.port.step and not per_call:
            yield priority * rate * self.port.step / 60, is_late + more_steps
        else:
            yield priority * (rate * first_minutes / 60 + per_call), is_late
            yield priority * rate * self.port.step / 60, more_steps

    def _late(self, stay: StayModel) -> tuple[Number, int, Number]:
        """Whether the call is late, the minutes of its first late step, and its further steps."""
        if stay.call.due is None:
            return 0, 0, 0
        due, step = self.port.problem.minute(stay.call.due), self.port.step
        first_late = due // step + 1
        if stay.last_unberth < first_late:
            return 0, 0, 0
        is_late, more = self.build.flag(), self.build.number(0, stay.last_unberth - first_late)
        self.build.require(stay.unberth < first_late + is_late + more)
        self.build.require(more == 0, ~is_late)
        return is_late, first_late * step - due, more

    def _cranes(self, stay: StayModel) -> Iterator[Term]:
        yield 1, stay.count if stay.counts else self.by_step[stay].peak()

    def _cost(self, stay: StayModel) -> Iterator[Term]:
        rates, hours = self.port.problem.terminal.rates, self.port.step / 60
        yield from self._waiting(stay, rates.waiting_hour)
        yield from self._lateness(stay, rates.late_hour, rates.late_call)
        yield rates.off_position_m, stay.metres_off
        if rates.berth_hour:
            alongside = self.build.number(stay.options.shortest_stay, stay.last_unberth)
            self.build.require(alongside == stay.unberth - stay.berth)
            yield rates.berth_hour * hours, alongside
        if rates.crane_hour and stay.is_steady:
            yield rates.crane_hour * hours, stay.crane_steps()
        elif rates.crane_hour:
            yield (
                rates.crane_hour * hours / self.port.ticks_a_step,
                self.by_step[stay].crane_ticks(),
            )

    def _dissatisfaction(self, stay: StayModel) -> Iterator[Term]:
        """A staircase: one literal for each value that the loss can take."""
        if not stay.call.priority:
            return
        rules, step = self.port.rules, self.port.step
        is_late, first_minutes, more_steps = self._late(stay)
        least = self._least_wait(stay) - stay.call.tolerance_min
        loss = least + step * (stay.berth - stay.first_berth + more_steps) + first_minutes * is_late
        most = least + step * (stay.last_berth - stay.first_berth)
        if stay.call.due and first_minutes:
            most += step * stay.last_unberth - self.port.problem.minute(stay.call.due)
        offsets = {least % step, (least + first_minutes) % step}
        values = sorted({0, *(v for offset in offsets for v in range(offset, most + 1, step))})
        weight, below = stay.call.priority * rules.loss_aversion, self.build.true
        climbed = []
        for lower, value in pairwise(values):
            reached = self.build.flag()
            self.build.require(loss <= lower, ~reached)
            self.build.any_of(~reached, below)
            rise = (value / 60) ** rules.loss_exponent - (lower / 60) ** rules.loss_exponent
            yield weight * rise, reached
            climbed.append((value - lower) * reached)
            below = reached
        self.build.require(total(climbed) >= loss)

    def _missing_cover(self, stay: StayModel) -> Iterator[Term]:
        if not stay.longest_buffer:
            return
        at_places: dict[float, list[Literal]] = {}
        for place, literal in stay.places.items():
            at_places.setdefault(stay.options.workload.full_cover(place), []).append(literal)
        for full, literals in at_places.items():
            steps, per_step = math.ceil(full), 1 / (full * len(self.stays))
            # The first step that is missing costs only what it holds of the full cover.
            is_short, more = self.build.flag(), self.build.number(0, steps - 1)
            self.build.require(stay.buffer + is_short + more >= steps * total(literals))
            self.build.require(more == 0, ~is_short)
            yield per_step * (full - steps + 1), is_short
            yield per_step, more

    def _changes(self, stay: StayModel) -> Iterator[Term]:
        if (was := stay.call.previous) is None:
            return
        quay = self.port.quays.get(was.quay)
        if quay is None or quay not in stay.quays:
            yield 1, 1
            return
        is_kept = self.build.implying(
            stay.quays[quay] == 1,
            stay.position == quay.zero + was.position_m,
            stay.berth * self.port.step == max(0, self.port.problem.minute(was.berth_at)),
        )
        yield 1, ~is_kept
