"""One question for CP-SAT, and what is known about the size of its model before building it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

from quayline.planning.errors import InputError
from quayline.planning.plan import Plan
from quayline_worker.exact.horizon import until, within_horizon
from quayline_worker.exact.options import Options
from quayline_worker.exact.port import Port, overlap

MAX_CONSTRAINTS = 1_000_000


class TooLargeError(InputError):
    def __init__(self, size: str) -> None:
        super().__init__(
            f"this problem is too large for the exact method: {size}. "
            "Plan fewer calls, use a longer time step, or choose another method"
        )


@dataclass(frozen=True)
class Question:
    """The least of an objective. `caps` holds the most allowed of it and of any other in play."""

    port: Port
    calls: Sequence[Options]
    objective: str
    caps: Mapping[str, float]
    # The terminal's own, or "dedicated" for a plan that is valid in any.
    crane_mode: str

    @property
    def is_stepwise(self) -> bool:
        """Whether cranes have to be counted in every step."""
        if self.port.has_labour_rules:
            return any(options.takes_cranes for options in self.calls)
        can_change = any(len(o.workload.counts) > 1 or o.may_idle for o in self.calls)
        return can_change and self.crane_mode == "flexible"

    @property
    def is_relaxed(self) -> bool:
        return any(o.counted_steps != o.work_steps for o in self.calls if o.takes_cranes)

    def relaxed(self, delay: int, known: Plan | None) -> Self:
        """Without the crane rules for work that a longer delay has put off. It gives bounds."""
        ends = self._ends(delay, known)
        calls = [replace(o, counted_until=end) for o, end in ends.items()]
        return replace(self, calls=within_horizon(self.port, calls, self.caps))

    def restricted(self, delay: int, known: Plan | None) -> Self:
        """With no call delayed by longer. It gives plans."""
        ends = self._ends(delay, known)
        return replace(self, calls=[until(o, end, end) for o, end in ends.items()])

    def _ends(self, delay: int, known: Plan | None) -> dict[Options, int]:
        """Late enough to leave the known plan in."""
        minute, step = self.port.problem.minute, self.port.step
        planned = {s.call: minute(s.unberth_at) // step for s in known.calls} if known else {}
        return {
            o: max(o.berthings.min() + o.shortest_stay + delay, planned.get(o.call.id, 0))
            for o in self.calls
        }

    def estimated_constraints(self) -> int:
        port, calls = self.port, self.calls
        times = [(o.berthings.min(), o.last_unberth + o.longest_buffer) for o in calls]
        neighbours = [sum(overlap(one, other) for other in times) for one in times]
        limited = sum(crane.reach is not None for crane in port.rail)
        size = 5 * sum(neighbours)
        obstacles = len(port.problem.closures) + len(port.problem.outages)
        size += sum(5 * obstacles + 3 * len(options.places) for options in calls)
        if "dissatisfaction" in self.caps:
            size += 4 * sum(o.last_unberth - o.berthings.min() for o in calls if o.call.priority)
        if self.is_stepwise:
            naming = 2 * limited + len(calls) if limited else 0
            for options in (options for options in calls if options.takes_cranes):
                choices = len(options.workload.counts) * len({p.quay for p in options.places})
                size += len(options.counted_steps) * (8 + choices + naming)
        elif limited and self.crane_mode != "dedicated":
            at_a_moment = [count * (count + 10 * limited) for count in neighbours]
            size += sum(at_a_moment) + 2 * len(port.problem.outages) * max(at_a_moment)
        return size

    def refuse_if_too_large(self) -> None:
        if (size := self.estimated_constraints()) > MAX_CONSTRAINTS:
            raise TooLargeError(f"about {size:,} constraints, and the most is {MAX_CONSTRAINTS:,}")
