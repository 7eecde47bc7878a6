"""Names for the cranes of calls that have only a count in each step."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from quayline_worker.exact.port import AxisQuay, Port, Span


@dataclass(frozen=True)
class Worked:
    """A call's work. `cranes` holds their numbers on the rail for each step, once named."""

    quay: AxisQuay
    hull: Span
    counts: Mapping[int, int]
    cranes: dict[int, tuple[int, ...]] = field(default_factory=dict)


def name_cranes(port: Port, calls: Sequence[Worked]) -> None:
    for quay in port.quays.values():
        by_step: dict[int, list[Worked]] = {}
        for call in sorted((call for call in calls if call.quay is quay), key=lambda c: c.hull):
            for step, count in call.counts.items():
                if count:
                    by_step.setdefault(step, []).append(call)
        for step in sorted(by_step):
            _name_step(port, port.in_service(quay, step), by_step[step], step)


def _name_step(port: Port, rail: list[int], calls: Sequence[Worked], step: int) -> None:
    """Going down the quay, find how high each block may lie. Going up, move each the least."""
    choices, ceiling = [], len(rail)
    for call in reversed(calls):
        count = call.counts[step]
        firsts = [
            first
            for first in range(ceiling - count + 1)
            if all(port.rail[number].reaches(call.hull) for number in rail[first : first + count])
        ]
        choices.append(firsts)
        ceiling = firsts[-1]
    floor = 0
    for call, firsts in zip(calls, reversed(choices), strict=True):
        count, wanted = call.counts[step], _wanted_middle(call, step)
        _, first = min(
            (abs((rail[first] + rail[first + count - 1]) / 2 - wanted), first)
            for first in firsts
            if first >= floor
        )
        floor = first + count
        call.cranes[step] = tuple(rail[first:floor])


def _wanted_middle(call: Worked, step: int) -> float:
    """Where the call's cranes were, or else where its hull lies along the rail."""
    if before := call.cranes.get(step - 1):
        return (before[0] + before[-1]) / 2
    at = call.quay
    share = (sum(call.hull) / 2 - at.zero) / at.quay.length_m
    return at.cranes.start + share * len(at.cranes) - 0.5
