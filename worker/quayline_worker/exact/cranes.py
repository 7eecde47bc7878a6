"""What the crane modes share: how many cranes are free, and which of them can work a hull."""

from collections.abc import Sequence

from quayline_worker.exact.builder import Builder, Literal
from quayline_worker.exact.port import Port, RailCrane
from quayline_worker.exact.stay import StayModel


def add_crane_totals(build: Builder, port: Port, stays: Sequence[StayModel]) -> None:
    """No quay works with more cranes than it has in service.

    A call whose count may change is taken at its fewest, and one that may pause is left out.
    """
    stays = [stay for stay in stays if not stay.may_pause]
    demands = []
    for stay in stays:
        counts = stay.options.workload.counts
        demands.append(build.number(counts[0], counts[-1]))
        build.require(demands[-1] == (stay.count if stay.counts else counts[0]))
    for quay in port.quays.values():
        uses = [
            (build.model.new_optional_interval_var(s.begin, s.length, s.end, at_quay, ""), demand)
            for s, demand in zip(stays, demands, strict=True)
            if (at_quay := s.quays.get(quay)) is not None
        ]
        outages = [
            build.model.new_fixed_size_interval_var(start, end - start, "")
            for number in quay.cranes
            for start, end in port.rail[number].outages
        ]
        build.model.add_cumulative(
            [interval for interval, _ in uses] + outages,
            [*(demand for _, demand in uses), *[1] * len(outages)],
            len(quay.cranes),
        )


def can_work(build: Builder, stay: StayModel, crane: RailCrane) -> Literal:
    if crane.reach is None:
        return build.true
    if not crane.crane.can_work(stay.call.length_m):
        return ~build.true
    low, high = crane.reach
    return build.implying(stay.position < high, stay.position + stay.call.hull_m > low)
