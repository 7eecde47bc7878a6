"""The work calendar: in which minutes cranes work, in which shift, and with how many gangs.

Times are minutes since the problem's start. A `quay` of None stands for the terminal as a whole,
which the stoppages of single quays do not stop.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from itertools import accumulate
from typing import Literal, NamedTuple

from quayline.planning.problem import Problem, Stoppage
from quayline.planning.record import LAST_YEAR
from quayline.planning.shifts import DAY_MIN, WEEKDAYS, Shift
from quayline.planning.timeline import FOREVER, Timeline

# As a number of gangs, more than any plan could use.
NO_LIMIT = 10**6
_FIRST_HORIZON = 32 * DAY_MIN


@dataclass(frozen=True, slots=True, eq=False)
class DatedShift:
    """One day's turn of a shift. A calendar makes each once, so it can be a key."""

    shift: Shift
    day: date
    start: int
    end: int
    breaks: tuple[tuple[int, int], ...]

    def working(self) -> list[tuple[int, int]]:
        """The periods between its breaks. A skipped hour can leave a break empty or outside."""
        start, periods = self.start, []
        for rest_from, rest_to in self.breaks:
            if rest_from < rest_to:
                periods.append((start, min(rest_from, self.end)))
                start = max(start, rest_to)
        return [(since, until) for since, until in (*periods, (start, self.end)) if since < until]


class Stretch(NamedTuple):
    """Working minutes of one shift, if there are shifts, under one limit on gangs."""

    start: int
    end: int
    shift: DatedShift | None
    gangs: int


class Pause(NamedTuple):
    """Minutes without work, and the stoppage's reason or the name of the shift that rests."""

    start: int
    end: int
    kind: Literal["stoppage", "break", "no_shift"]
    reason: str | None


_Layer = Pause | DatedShift | None


class _Table(NamedTuple):
    """The stretches from the problem's start, and the working minutes before each and after all."""

    horizon: int
    stretches: list[Stretch]
    ends: list[int]
    totals: list[int]

    def worked_by(self, minute: int) -> int:
        index = bisect_right(self.ends, minute)
        begun = minute - self.stretches[index].start if index < len(self.ends) else 0
        return self.totals[index] + max(0, begun)


class WorkCalendar:
    """One problem's calendar. It is worked out as far ahead as it is asked, and remembered."""

    def __init__(self, problem: Problem) -> None:
        shifts = problem.terminal.shifts
        pausing = {"shifts": shifts, "stoppages": problem.stoppages}
        given = pausing | {"gang limits": problem.gang_limits}
        # In words, so that a method that knows no calendar can refuse each by name.
        self.rules = [name for name, entries in given.items() if entries]
        self.has_pauses = any(pausing.values())
        self.limits_gangs = bool(problem.gang_limits) or any(shift.gangs for shift in shifts)
        self.quays_stopped_alone = {each.quay for each in problem.stoppages if each.quay}
        self._problem = problem
        self.last_minute = problem.minute(datetime(LAST_YEAR + 1, 1, 2, tzinfo=UTC))
        lowest_first = sorted(problem.gang_limits, key=lambda limit: limit.gangs)
        limits = [(*problem.minutes(limit), limit.gangs) for limit in lowest_first]
        self._limits = Timeline([*limits, (-FOREVER, FOREVER, 0)])
        self._stoppages: dict[str | None, Timeline[Stoppage]] = {
            quay: Timeline(
                (*problem.minutes(each), each)
                for each in problem.stoppages
                if each.quay in (None, quay)
            )
            for quay in (None, *self.quays_stopped_alone)
        }
        self._days: dict[date, list[DatedShift]] = {}
        self._tables: dict[str | None, _Table] = {}

    def worked(self, quay: str | None, start: int, end: int) -> int:
        """The working minutes in a period."""
        if not self.has_pauses or end <= start:
            return max(0, end - start)
        table = self._table(quay, end)
        return table.worked_by(end) - table.worked_by(start)

    def work_end(self, quay: str | None, start: int, minutes: int) -> int:
        """When so many working minutes from `start` are over. It need not be on the grid."""
        if not self.has_pauses or minutes <= 0:
            return start + minutes
        table = self._table(quay, start + minutes)
        total = table.worked_by(start) + minutes
        while table.totals[-1] < total:
            if table.horizon >= self.last_minute:
                return max(start, table.horizon) + total - table.totals[-1]
            table = self._table(quay, table.horizon + 1)
        index = bisect_left(table.totals, total)
        return table.ends[index - 1] - (table.totals[index] - total)

    def stretches(self, quay: str | None, start: int, end: int) -> Iterator[Stretch]:
        """The working minutes of a period, in order. None lie before the problem's start."""
        table = self._table(quay, end)
        for index in range(bisect_right(table.ends, start), len(table.ends)):
            since, until, shift, gangs = table.stretches[index]
            if max(since, start) >= end:
                return
            yield Stretch(max(since, start), min(until, end), shift, gangs)

    def pauses(self, quay: str | None, start: int, end: int) -> list[Pause]:
        """The other minutes of a period, in order. A stoppage hides a break or a night."""
        return [
            what._replace(start=since, end=until)
            for since, until, what in self._layers(quay, start, end).within(start, end)
            if isinstance(what, Pause)
        ]

    def shifts(self, start: int, end: int) -> list[DatedShift]:
        """The shifts that meet a period, in order and whole."""
        if not self._problem.terminal.shifts:
            return []
        zone = self._problem.terminal.zone
        first, last = (self._problem.time(at).astimezone(zone).toordinal() for at in (start, end))
        days = (self._shifts_on(date.fromordinal(day)) for day in range(first - 1, last + 1))
        found = (each for day in days for each in day if each.start < end and start < each.end)
        return sorted(found, key=lambda each: each.start)

    def _shifts_on(self, day: date) -> list[DatedShift]:
        if day in self._days:
            return self._days[day]
        midnight = datetime.combine(day, time(), self._problem.terminal.zone)

        def dated(span: tuple[int, int]) -> tuple[int, int]:
            # The sum keeps to the wall clock, with the offset from before a change of the clocks.
            start, end = (self._problem.minute(midnight + timedelta(minutes=at)) for at in span)
            return start, end

        found = []
        for shift in self._problem.terminal.shifts:
            if WEEKDAYS[day.weekday()] in shift.days:
                span = shift.minutes()
                breaks = sorted(dated(each.minutes(span[0])) for each in shift.breaks)
                found.append(DatedShift(shift, day, *dated(span), tuple(breaks)))
        return self._days.setdefault(day, found)

    def _layers(self, quay: str | None, start: int, end: int) -> Timeline[_Layer]:
        """What holds in each minute of a period: a pause, or work in a shift or without one."""
        stopped = self._stoppages.get(quay, self._stoppages[None]).within(start, end)
        layers: list[tuple[int, int, _Layer]] = [
            (since, until, Pause(since, until, "stoppage", stoppage.reason))
            for since, until, stoppage in stopped
        ]
        listed = self._problem.terminal.shifts
        # A skipped hour can push one shift's end into the next. The one listed first then counts.
        shifts = sorted(self.shifts(start, end), key=lambda s: (s.day, listed.index(s.shift)))
        layers += [(*span, each) for each in shifts for span in each.working()]
        layers += [(s.start, s.end, Pause(s.start, s.end, "break", s.shift.name)) for s in shifts]
        otherwise = Pause(start, end, "no_shift", None) if listed else None
        return Timeline([*layers, (start, end, otherwise)])

    def _table(self, quay: str | None, minute: int) -> _Table:
        quay = quay if quay in self.quays_stopped_alone else None
        table = self._tables.get(quay)
        if table is None or table.horizon < min(minute, self.last_minute):
            horizon = min(max(2 * minute, _FIRST_HORIZON), self.last_minute)
            stretches = [
                Stretch(since, until, what, limit or (what and what.shift.gangs) or NO_LIMIT)
                for start, end, what in self._layers(quay, 0, horizon).within(0, horizon)
                if not isinstance(what, Pause)
                for since, until, limit in self._limits.within(start, end)
            ]
            totals = accumulate((each.end - each.start for each in stretches), initial=0)
            table = _Table(horizon, stretches, [each.end for each in stretches], list(totals))
            self._tables[quay] = table
        return table
