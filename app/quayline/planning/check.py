"""The rules check, which every plan passes before use.

Solvers share with it only `Water` and `WorkCalendar`, which say when the channel is open and when
cranes work. Tests hold both to a plain reference that tries every minute.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice

from quayline.planning.plan import Plan
from quayline.planning.prepared import Prepared, prepare
from quayline.planning.problem import Problem
from quayline.planning.rules import labour, passage, place, work
from quayline.planning.stays import Berthing, alongside_together, read_plan

# Thousands of calls in one heap would make millions of pairs.
MAX_VIOLATIONS = 1000

STAY_RULES = (
    ("quay", place.quay_faults),
    ("pin", place.pin_faults),
    ("fit", place.fit_faults),
    ("depth", place.depth_faults),
    ("closure", place.closure_faults),
    ("grid", passage.grid_faults),
    ("way_in", passage.way_in_faults),
    ("water", passage.water_faults),
    ("way_out", passage.way_out_faults),
    ("deadline", passage.deadline_faults),
    ("work", work.work_faults),
    ("crane_count", work.crane_count_faults),
    ("cranes", work.crane_faults),
)


@dataclass(frozen=True)
class Violation:
    """A broken rule, the ids of the calls that break it, and a sentence for the planner."""

    rule: str
    calls: tuple[str, ...]
    message: str


def check_plan(problem: Problem | Prepared, plan: Plan) -> list[Violation]:
    """The rules that the plan breaks, up to MAX_VIOLATIONS. A valid plan gives an empty list."""
    prepared = prepare(problem)
    return Check(prepared).plan(plan, read_plan(prepared, plan))


def violations(prepared: Prepared, stays: Sequence[Berthing]) -> Iterator[Violation]:
    """What these stays break, alone or together, whichever other calls the problem has."""
    return Check(prepared).stays(stays)


class Check:
    """Remembers the stays and pairs that it found sound, as the plans of a front share most."""

    def __init__(self, prepared: Prepared) -> None:
        self._prepared = prepared
        self._sound: set[Berthing | tuple[Berthing, Berthing]] = set()

    def plan(self, plan: Plan, stays: Sequence[Berthing]) -> list[Violation]:
        found = chain(_roll_call(self._prepared, plan), self.stays(stays))
        return list(dict.fromkeys(islice(found, MAX_VIOLATIONS)))

    def stays(self, stays: Sequence[Berthing]) -> Iterator[Violation]:
        prepared, sound = self._prepared, self._sound
        for stay in (stay for stay in stays if stay not in sound):
            found = [
                (rule, fault) for rule, faults in STAY_RULES for fault in faults(prepared, stay)
            ]
            for rule, fault in found:
                yield Violation(rule, (stay.id,), f"{stay.label} {fault}.")
            if not found:
                sound.add(stay)
        for first, second in (pair for pair in alongside_together(stays) if pair not in sound):
            # Hulls that collide are the cause; that their cranes then clash adds nothing.
            if fault_of_pair := place.collision(prepared, first, second):
                yield Violation("overlap", (first.id, second.id), f"{fault_of_pair}.")
            elif fault_of_pair := work.crane_clash(prepared, first, second):
                yield Violation("crane_order", (first.id, second.id), f"{fault_of_pair}.")
            else:
                sound.add((first, second))
        for working, shortage in labour.gang_shortages(prepared, stays):
            yield Violation("gangs", tuple(stay.id for stay in working), f"{shortage}.")


def _roll_call(prepared: Prepared, plan: Plan) -> Iterator[Violation]:
    counts = Counter(stay.call for stay in plan.calls)
    for name, visit in prepared.visits.items():
        if counts[name] != 1:
            fault = f"is in the plan {counts[name]} times" if counts[name] else "is not in the plan"
            yield Violation("calls", (name,), f"{visit.call.label} {fault}.")
    for stay in plan.calls:
        if stay.call not in prepared.visits:
            message = f"The plan has a call {stay.call}, which the schedule does not."
            yield Violation("calls", (stay.call,), message)
        elif stay.quay not in prepared.quays:
            label = prepared.visits[stay.call].call.label
            message = f"{label} is at quay {stay.quay}, which the terminal does not have."
            yield Violation("quay", (stay.call,), message)
