"""Values over time, for looking up what holds in a period."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from heapq import heappop, heappush
from itertools import accumulate, pairwise
from typing import Generic, TypeVar

# Later than any time that a file can state.
FOREVER = 10**9

T = TypeVar("T")


class Timeline(Generic[T]):
    """Periods with a value each. Where they overlap, the one that is given first holds."""

    def __init__(self, periods: Iterable[tuple[int, int, T]]) -> None:
        given = list(periods)
        ahead = sorted(range(len(given)), key=lambda rank: -given[rank][0])
        self.periods: list[tuple[int, int, T]] = []
        begun: list[int] = []
        before = None
        for start, end in pairwise(sorted({time for each in given for time in each[:2]})):
            while ahead and given[ahead[-1]][0] <= start:
                heappush(begun, ahead.pop())
            while begun and given[begun[0]][1] <= start:
                heappop(begun)
            if begun:
                since = self.periods.pop()[0] if begun[0] == before else start
                before = begun[0]
                self.periods.append((since, end, given[before][2]))
        self._ends = [end for _, end, _ in self.periods]

    def within(self, start: int, end: int) -> Iterator[tuple[int, int, T]]:
        """The periods that meet this one, in order and cut to it."""
        for index in range(bisect_right(self._ends, start), len(self.periods)):
            since, until, value = self.periods[index]
            if max(since, start) >= end:
                return
            yield max(since, start), min(until, end), value


class Periods(Generic[T]):
    """Periods with a value each, which all hold however they overlap."""

    def __init__(self, periods: Iterable[tuple[int, int, T]]) -> None:
        self._periods = sorted(periods, key=lambda period: period[:2])
        self._latest_ends = list(accumulate((end for _, end, _ in self._periods), max))

    def meeting(self, start: int, end: int) -> Iterator[T]:
        """The values of those that meet this period, the earliest first."""
        for index in range(bisect_right(self._latest_ends, start), len(self._periods)):
            since, until, value = self._periods[index]
            if since >= end:
                return
            if until > start:
                yield value
