"""Dedicated cranes: each call keeps one block of the rail for all of its work."""

from collections.abc import Sequence

from quayline_worker.exact.builder import Builder, Literal, Number, total
from quayline_worker.exact.cranes import can_work
from quayline_worker.exact.port import Port, RailCrane, Span, overlap
from quayline_worker.exact.space import Pair
from quayline_worker.exact.stay import StayModel


class Block:
    """The cranes from `first` up to `top`, less any that are skipped for being out of service.

    They serve the call from the start to the end of `time`, if `is_needed`.
    """

    def __init__(
        self,
        build: Builder,
        port: Port,
        stay: StayModel,
        time: tuple[Number, Number],
        is_needed: Literal,
        *,
        name_all: bool = False,
    ) -> None:
        self._build, self._stay, self._time = build, stay, time
        self.first, self.top = build.number(0, len(port.rail)), build.number(0, len(port.rail))
        self.is_empty = stay.counts.get(0, ~build.true)
        for quay, literal in stay.quays.items():
            build.require(self.first >= quay.cranes.start, literal)
            build.require(self.top <= quay.cranes.stop, literal)
        # Only a crane that differs from the rest needs literals of its own.
        self.uses: dict[int, Literal] = {}
        self._skips: list[Literal] = []
        steps = stay.options.work_steps
        for number in (number for quay in stay.quays for number in quay.cranes):
            crane = port.rail[number]
            outages = [span for span in crane.outages if overlap(span, (steps.start, steps.stop))]
            if name_all or crane.reach or outages:
                self._add_crane(number, crane, outages)
        build.require(self.top == self.first + stay.count + total(self._skips), is_needed)
        build.require(self.top == self.first, ~is_needed)

    def _add_crane(self, number: int, crane: RailCrane, outages: list[Span]) -> None:
        build, (since, until) = self._build, self._time
        used = self.uses[number] = build.implying(self.first <= number, self.top > number)
        skips = [
            build.implying(self.first < number, self.top > number + 1, since >= start, until <= end)
            for start, end in outages
        ]
        self._skips += skips
        outside = build.implying(self.top <= number), build.implying(self.first > number)
        build.model.add_exactly_one(used, *skips, *outside)
        for start, end in outages:
            build.any_of(~used, build.implying(until <= start), build.implying(since >= end))
        if crane.reach:
            build.any_of(~used, can_work(build, self._stay, crane))


def add_blocks(
    build: Builder, port: Port, stays: Sequence[StayModel], pairs: Sequence[Pair]
) -> dict[StayModel, Block]:
    buffered = any(stay.longest_buffer for stay in stays)
    # Where a crane may be skipped, blocks that overlap need not have a crane in common.
    name_all = buffered and bool(port.problem.outages)
    blocks = {
        stay: Block(build, port, stay, (stay.begin, stay.end), build.true, name_all=name_all)
        for stay in stays
    }
    for pair in pairs:
        _keep_in_order(build, pair, blocks)
        if buffered:
            _keep_buffers(build, pair, blocks, name_all)
    return blocks


def _keep_in_order(build: Builder, pair: Pair, blocks: dict[StayModel, Block]) -> None:
    """Of two calls worked at once, the lower has the lower cranes."""
    ways = [blocks[pair.one].is_empty, blocks[pair.other].is_empty]
    is_plain = all(_works_whole_stay(stay) for stay in (pair.one, pair.other))
    for (first, second), earlier, lower in zip(pair.orders, pair.earlier, pair.lower, strict=True):
        in_order = blocks[first].top <= blocks[second].first
        if is_plain:
            build.require(in_order, lower)
            ways += [earlier, lower]
        else:
            done_before, below = build.implying(first.end <= second.begin), build.implying(in_order)
            build.any_of(~earlier, done_before)
            build.any_of(~below, lower)
            ways += [done_before, below]
    build.any_of(*ways)


def _works_whole_stay(stay: StayModel) -> bool:
    """Then sharing time is sharing work, and the literals for space serve the cranes too."""
    options = stay.options
    has_idle_time = options.mooring or options.unmooring or stay.may_wait_to_sail
    has_idle_time = has_idle_time or options.may_idle
    return not (has_idle_time or stay.longest_buffer or 0 in stay.counts)


def _keep_buffers(
    build: Builder, pair: Pair, blocks: dict[StayModel, Block], name_all: bool
) -> None:
    """A call's buffer also ends when one of its cranes next works."""
    one, other = blocks[pair.one], blocks[pair.other]
    ways = [build.implying(a.end + a.buffer <= b.begin) for a, b in pair.orders]
    if name_all:
        ways.append(build.flag())
        for number in one.uses.keys() & other.uses.keys():
            build.any_of(~ways[-1], ~one.uses[number], ~other.uses[number])
    else:
        ways += [build.implying(one.top <= other.first), build.implying(other.top <= one.first)]
    build.any_of(one.is_empty, other.is_empty, *ways)
