"""No two calls, nor a call and a closure, share space and time."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from quayline.planning.terminal import Quay
from quayline_worker.exact.builder import Builder, Literal
from quayline_worker.exact.options import Options
from quayline_worker.exact.port import AxisQuay, Port, overlap
from quayline_worker.exact.stay import StayModel


@dataclass
class Pair:
    """Two calls that may meet. A literal is true only if what it names holds."""

    build: Builder
    one: StayModel
    other: StayModel

    @property
    def orders(self) -> tuple[tuple[StayModel, StayModel], ...]:
        return (self.one, self.other), (self.other, self.one)

    @cached_property
    def shares_margins(self) -> bool:
        return may_share_margins(self.one.options, self.other.options)

    @cached_property
    def earlier(self) -> list[Literal]:
        """For each order, whether the first has left before the second berths."""
        return [
            self.build.implying((a.unberth if self.shares_margins else a.release) <= b.berth)
            if a.first_unberth <= b.last_berth
            else ~self.build.true
            for a, b in self.orders
        ]

    @cached_property
    def lower(self) -> list[Literal]:
        """For each order, whether the first lies wholly below the second."""
        if not self.shares_margins:
            return [self.build.implying(a.high <= b.low) for a, b in self.orders]
        return [self._hull_is_lower(a, b) for a, b in self.orders]

    def _hull_is_lower(self, lower: StayModel, upper: StayModel) -> Literal:
        literal = self.build.implying(lower.position + lower.call.hull_m <= upper.position)
        for place, at_place in lower.places.items():
            if place.berth:
                self.build.require(lower.high <= upper.low, literal, at_place)
        return literal


def may_share_margins(one: Options, other: Options) -> bool:
    """Two calls with pinned positions need no margin between them on a continuous quay."""
    if one.call.pinned.position_m is None or other.call.pinned.position_m is None:
        return False
    return any(
        a.quay is b.quay
        and not a.berth
        and overlap(
            (a.positions[0] - a.below, a.positions[0] + a.above),
            (b.positions[0] - b.below, b.positions[0] + b.above),
        )
        and a.below + b.below > 0
        for a in one.places
        for b in other.places
    )


def meeting_pairs(build: Builder, stays: Sequence[StayModel]) -> list[Pair]:
    return [
        Pair(build, one, other)
        for one, other in combinations(stays, 2)
        if not one.quays.keys().isdisjoint(other.quays)
        and overlap((one.first_berth, one.last_release), (other.first_berth, other.last_release))
    ]


def add_space(build: Builder, port: Port, stays: Sequence[StayModel], pairs: list[Pair]) -> None:
    by_berth = {quay for quay in port.quays.values() if _has_separate_berths(quay.quay)}
    for quay in port.quays.values():
        # A stay of no length upsets the intervals of CP-SAT, so its pairs alone place it.
        here = [stay for stay in stays if quay in stay.quays and stay.options.shortest_stay]
        (_add_berth_queues if quay in by_berth else _add_quay_length)(build, quay, here)
    for pair in pairs:
        shared = pair.one.quays.keys() & pair.other.quays.keys()
        have_length = pair.one.options.shortest_stay and pair.other.options.shortest_stay
        if not (shared <= by_berth and have_length):
            _keep_apart(build, pair)
    for stay in stays:
        if stay.call.status != "alongside":
            _avoid_closures(build, stay)


def _has_separate_berths(quay: Quay) -> bool:
    spans = [(berth.from_m, berth.to_m) for berth in quay.berths]
    return quay.is_discrete and not any(overlap(a, b) for a, b in combinations(spans, 2))


def _keep_apart(build: Builder, pair: Pair) -> None:
    build.any_of(*pair.earlier, *pair.lower)
    if not pair.shares_margins:
        return
    # They may lie alongside together, yet one that berths later still ends the other's buffer.
    for first, second in pair.orders:
        if first.longest_buffer:
            build.any_of(
                build.implying(second.berth < first.unberth),
                build.implying(second.berth >= first.release),
                build.implying(first.high <= second.low),
                build.implying(second.high <= first.low),
            )


def _add_berth_queues(build: Builder, quay: AxisQuay, stays: Sequence[StayModel]) -> None:
    for berth in quay.quay.berths:
        build.model.add_no_overlap(
            build.interval(stay.berth, stay.release, _time_held(stay), literal)
            for stay in stays
            for place, literal in stay.places.items()
            if place.berth is berth
        )


def _add_quay_length(build: Builder, quay: AxisQuay, stays: Sequence[StayModel]) -> None:
    """Implied by the pairs, but it shows the search early that the quay is full."""
    times = [build.interval(s.berth, s.unberth, _time_held(s), s.quays[quay]) for s in stays]
    metres = [
        stay.call.hull_m
        if stay.call.pinned.position_m is not None
        else min(place.below + place.above for place in stay.places if place.quay is quay)
        for stay in stays
    ]
    build.model.add_cumulative(times, metres, quay.quay.length_m)


def _time_held(stay: StayModel) -> tuple[int, int]:
    options = stay.options
    if stay.may_wait_to_sail or stay.may_linger:
        return options.shortest_stay, stay.last_release - stay.first_berth
    return options.shortest_stay, options.longest_stay + stay.longest_buffer


def _avoid_closures(build: Builder, stay: StayModel) -> None:
    for quay in stay.quays:
        for (low, high), (start, end) in quay.closures:
            if overlap((start, end), (stay.first_berth, stay.last_unberth)):
                build.any_of(
                    build.implying(stay.unberth <= start),
                    build.implying(stay.berth >= end),
                    build.implying(stay.high <= low),
                    build.implying(stay.low >= high),
                    ~stay.quays[quay],
                )
