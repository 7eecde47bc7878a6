"""A constant number of cranes of limited reach, which may be exchanged during the work.

Cranes that suit the calls at one moment go on suiting them until another call begins, or a crane
leaves or returns to service. So it is enough to find blocks for those moments.
"""

from collections.abc import Iterator, Sequence

from quayline_worker.exact.builder import Builder, Number
from quayline_worker.exact.dedicated import Block
from quayline_worker.exact.port import AxisQuay, Port, Span, overlap
from quayline_worker.exact.space import Pair
from quayline_worker.exact.stay import StayModel


def add_moments(
    build: Builder, port: Port, stays: Sequence[StayModel], pairs: Sequence[Pair]
) -> None:
    for pair in pairs:
        build.any_of(*pair.earlier, *pair.lower)
    for moment, steps, quays in _moments(port, stays):
        present = [
            stay
            for stay in stays
            if not quays.isdisjoint(stay.quays)
            and overlap(steps, (stay.options.work_steps.start, stay.options.work_steps.stop))
        ]
        works = {stay: build.flag() for stay in present}
        blocks = {}
        for stay, is_at_work in works.items():
            is_idle = build.implying(stay.begin > moment), build.implying(stay.end <= moment)
            build.any_of(is_at_work, *is_idle)
            blocks[stay] = Block(build, port, stay, (moment, moment + 1), is_at_work)
        for pair in (pair for pair in pairs if pair.one in works and pair.other in works):
            for (below, above), is_lower in zip(pair.orders, pair.lower, strict=True):
                in_order = blocks[below].top <= blocks[above].first
                build.require(in_order, is_lower, works[below], works[above])


def _moments(
    port: Port, stays: Sequence[StayModel]
) -> Iterator[tuple[Number, Span, set[AxisQuay]]]:
    """Each with the steps in which it may fall, and the quays that it may concern."""
    for stay in stays:
        yield (
            stay.begin,
            (stay.first_berth + stay.options.mooring, stay.last_begin + 1),
            set(stay.quays),
        )
    for quay in port.quays.values():
        outages = (span for number in quay.cranes for span in port.rail[number].outages)
        for step in sorted({step for span in outages for step in span}):
            yield step, (step, step + 1), {quay}
