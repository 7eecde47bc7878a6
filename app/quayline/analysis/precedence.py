"""What a berthing or a spell must wait for, of all that a plan puts before it.

Whatever a later stay or spell has waited for is forgotten, as waiting for that one covers it. So
the work for each does not grow with the plan, however far behind the simulated runs fall.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from quayline.planning.stays import Berthing, WorkSpell
from quayline.planning.work_clock import Minutes


class _Left(NamedTuple):
    stay: Berthing
    leaves: Minutes
    # A bit for each metre of its space that no later stay has had.
    metres: int


class Space:
    """The stays that have left one quay."""

    def __init__(self) -> None:
        self._left: list[_Left] = []

    def cleared_for(self, stay: Berthing) -> Iterator[Minutes]:
        return (each.leaves for each in self._left if each.stay.is_in_way_of(stay))

    def leave(self, stay: Berthing, leaves: Minutes) -> None:
        low, high = stay.space()
        metres = (1 << high) - (1 << max(0, low))
        earlier = (
            each._replace(metres=each.metres & ~metres) if each.stay.is_in_way_of(stay) else each
            for each in self._left
        )
        self._left = [*(each for each in earlier if each.metres), _Left(stay, leaves, metres)]


class _Job(NamedTuple):
    position_m: int
    planned_end: int
    ends: Minutes
    latest_end: float


class Rail:
    """The spells that one quay's cranes have begun.

    For each crane it keeps those that lay higher than all its later ones, and those that lay lower.
    """

    def __init__(self, places: dict[str, int]) -> None:
        self._places = places
        self._highest: list[list[_Job]] = [[] for _ in places]
        self._lowest: list[list[_Job]] = [[] for _ in places]

    def cleared_for(self, stay: Berthing, spell: WorkSpell) -> Iterator[Minutes]:
        """The ends of the spells that share or cross its cranes, and may last into its time."""
        if not spell.cranes:
            return
        own, at = [self._places[name] for name in spell.cranes], stay.position_m
        above = (_last(jobs, at, is_above=True) for jobs in self._highest[: max(own) + 1])
        below = (_last(jobs, at, is_above=False) for jobs in self._lowest[min(own) :])
        for job in {id(job): job for job in (*above, *below)}.values():
            if job and job.latest_end > spell.start:
                yield job.ends

    def overrunning(self, spell: WorkSpell) -> Iterator[Minutes]:
        """For each other crane that the plan has idle when the spell starts, when it is so."""
        for name, place in self._places.items():
            for job in self._highest[place][-1:]:
                if job.planned_end <= spell.start < job.latest_end and name not in spell.cranes:
                    yield job.ends

    def work(self, stay: Berthing, spell: WorkSpell, ends: Minutes) -> None:
        job = _Job(stay.position_m, spell.end, ends, ends.max())
        for name in spell.cranes:
            for sign, jobs in ((1, self._highest), (-1, self._lowest)):
                kept = jobs[self._places[name]]
                while kept and sign * kept[-1].position_m <= sign * job.position_m:
                    kept.pop()
                kept.append(job)


def _last(jobs: Sequence[_Job], position_m: int, *, is_above: bool) -> _Job | None:
    return next((job for job in reversed(jobs) if (job.position_m >= position_m) == is_above), None)


def gangs_released(
    overrunning: Sequence[Minutes], spare: Iterable[tuple[int, int, int]]
) -> Iterator[Minutes]:
    """When enough cranes have finished, if they overrun into a period with too few spare gangs."""
    fewest, in_order = len(overrunning), None
    for start, _, gangs in spare:
        if gangs < fewest:
            in_order = np.sort(overrunning, axis=0) if in_order is None else in_order
            fewest, released = gangs, in_order[-1 - gangs]
            yield np.where(released > start, released, 0)
