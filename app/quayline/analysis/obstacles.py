"""What last stood in a call's way at the quay: a vessel, a closure, cranes, gangs or a pause."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from operator import attrgetter, itemgetter
from typing import Literal, NamedTuple, TypeVar

from quayline.planning.calendar import Pause
from quayline.planning.gangs import GangsFree
from quayline.planning.prepared import Closed, Prepared
from quayline.planning.rules.labour import gangs_in_words
from quayline.planning.rules.work import cranes_cross
from quayline.planning.stays import Berthing, WorkSpell

Cause = Literal[
    "tide",
    "channel",
    "vessel",
    "cranes",
    "gangs",
    "break",
    "no_shift",
    "stoppage",
    "closure",
    "pin",
    "start",
    "choice",
]


class Obstacle(NamedTuple):
    cause: Cause
    until: int
    message: str
    call: str | None = None
    tide_loss_min: int = 0


class _Shortage(NamedTuple):
    """When a period with too few cranes or gangs ends, and how many it has free."""

    end: int
    free: int


Ending = TypeVar("Ending", _Shortage, Closed)


class Obstacles:
    """A plan, sorted so that each question looks back only as far as its answer."""

    def __init__(self, prepared: Prepared, stays: Sequence[Berthing]) -> None:
        self._prepared = prepared
        self._stays: dict[str, list[Berthing]] = defaultdict(list)
        self._spells: dict[str, list[tuple[int, WorkSpell, Berthing]]] = defaultdict(list)
        for stay in sorted(stays, key=attrgetter("end")):
            self._stays[stay.quay.id].append(stay)
            self._spells[stay.quay.id] += [(s.end, s, stay) for s in stay.work if s.cranes]
        for spells in self._spells.values():
            spells.sort(key=itemgetter(0))
        self._closures: dict[str, dict[tuple[int, int], list[Closed]]] = defaultdict(dict)
        for quay, closures in prepared.closures.items():
            for closed in sorted(closures, key=attrgetter("end")):
                self._closures[quay].setdefault((closed.low_m, closed.high_m), []).append(closed)
        self._outages = {
            crane: sorted(_Shortage(end, 0) for _, end in periods)
            for crane, periods in prepared.outages.items()
        }
        self._last = max((stay.work_end for stay in stays), default=0)
        self._gangs = GangsFree(prepared, stays, 0, self._last)
        self._shortages = cache(self._find_shortages)

    def to_berthing(self, stay: Berthing, free: int) -> Iterator[Obstacle]:
        """The last vessel and the closures in its place, between `free` and its berthing."""
        clock, on_quay = self._prepared.clock, self._stays[stay.quay.id]
        for index in reversed(range(bisect_right(on_quay, stay.start, key=attrgetter("end")))):
            other = on_quay[index]
            if other.end <= free:
                break
            if other is not stay and other.is_in_way_of(stay):
                message = f"Waits for {other.label} to leave, at {clock(other.end)}."
                yield Obstacle("vessel", other.end, message, other.id)
                break
        low, high = stay.space()
        ended = (
            _last_ended(closures, free, stay.start)
            for (from_m, to_m), closures in self._closures[stay.quay.id].items()
            if from_m < high and low < to_m
        )
        if closed := max(filter(None, ended), key=attrgetter("end"), default=None):
            reason = f" ({closed.closure.reason})" if closed.closure.reason else ""
            message = f"Waits for the quay, which is closed{reason} until {clock(closed.end)}."
            yield Obstacle("closure", self._prepared.problem.round_up(closed.end), message)

    def to_work(self, stay: Berthing, spell: WorkSpell, ready: int) -> list[Obstacle]:
        """What last kept its gangs, and its cranes, from a spell since it could have begun."""
        cranes = sorted(self._cranes(stay, spell, ready), key=lambda each: -each.until)
        return [*self._too_few_gangs(stay, spell, ready), *cranes[:1]]

    def pauses(self, stay: Berthing, spell: WorkSpell, ready: int) -> Iterator[Obstacle]:
        """The breaks, nights and stoppages that follow each other from `ready` on."""
        prepared, quay = self._prepared, stay.quay.id
        if not spell.cranes or ready >= spell.start:
            return
        resumes = prepared.calendar.work_end(quay, ready, 1) - 1
        for pause in prepared.calendar.pauses(quay, ready, resumes) if resumes > ready else ():
            if pause.start < spell.start:
                until = min(spell.start, prepared.problem.round_up(pause.end))
                yield Obstacle(pause.kind, until, _waits_out(pause, prepared.clock(pause.end)))

    def _cranes(self, stay: Berthing, spell: WorkSpell, ready: int) -> Iterator[Obstacle]:
        prepared, spells = self._prepared, self._spells[stay.quay.id]
        over = bisect_right(spells, spell.start, key=itemgetter(0)) if spell.cranes else 0
        for index in reversed(range(over)):
            end, theirs, other = spells[index]
            if end <= ready:
                break
            if cranes_cross(prepared, stay, spell, other, theirs):
                message = f"Waits for cranes, which work {other.label} until {prepared.clock(end)}."
                yield Obstacle("cranes", end, message, other.id)
                break
        for crane in spell.cranes:
            if out := _last_ended(self._outages.get(crane, ()), ready, spell.start):
                until = prepared.clock(out.end)
                message = f"Waits for crane {crane}, out of service until {until}."
                yield Obstacle("cranes", prepared.problem.round_up(out.end), message)

    def _too_few_gangs(self, stay: Berthing, spell: WorkSpell, ready: int) -> Iterator[Obstacle]:
        needed = len(spell.cranes)
        shortages = self._shortages(stay.quay.id, needed) if needed else []
        if shortage := _last_ended(shortages, ready, spell.start):
            free = max(0, shortage.free)
            left = {0: "none is", 1: "only 1 is"}.get(free, f"only {free} are")
            until = self._prepared.clock(shortage.end)
            message = f"Waits for {gangs_in_words(needed)}: {left} free until {until}."
            yield Obstacle("gangs", self._prepared.problem.round_up(shortage.end), message)

    def _find_shortages(self, quay: str, needed: int) -> list[_Shortage]:
        free = self._gangs.within(quay, 0, self._last)
        return [_Shortage(end, gangs) for _, end, gangs in free if gangs < needed]


def _last_ended(by_end: Sequence[Ending], after: int, by: int) -> Ending | None:
    index = bisect_right(by_end, by, key=attrgetter("end"))
    return by_end[index - 1] if index and by_end[index - 1].end > after else None


def _waits_out(pause: Pause, until: str) -> str:
    if pause.kind == "break":
        return f"Waits for the {pause.reason} shift's break to end, at {until}."
    if pause.kind == "no_shift":
        return f"Waits for the next shift, until {until}."
    return f"Waits until {until}: work is stopped{f' ({pause.reason})' if pause.reason else ''}."
