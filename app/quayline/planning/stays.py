"""A plan's stays in minutes and metres, and which of them are alongside together."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from operator import attrgetter
from typing import NamedTuple

from quayline.planning.plan import Plan, Spell, Stay
from quayline.planning.prepared import Prepared, Visit
from quayline.planning.terminal import Quay

# A front file may state any number. This one is as wrong as any beyond it, and fits a float.
_FAR_M = 10**15


class Place(NamedTuple):
    quay: Quay
    berth: str | None
    position_m: int


class WorkSpell(NamedTuple):
    """A spell of work, in minutes since the problem's start."""

    start: int
    end: int
    cranes: tuple[str, ...]


@dataclass(slots=True, eq=False)
class Berthing:
    """A stay, in minutes since the problem's start."""

    visit: Visit
    quay: Quay
    berth: str | None
    position_m: int
    start: int
    end: int
    work: tuple[WorkSpell, ...]

    @property
    def id(self) -> str:
        return self.visit.call.id

    @property
    def label(self) -> str:
        return self.visit.call.label

    @property
    def place(self) -> Place:
        return Place(self.quay, self.berth, self.position_m)

    @property
    def hull_end_m(self) -> int:
        return self.position_m + self.visit.hull_m

    @property
    def work_start(self) -> int:
        return self.work[0].start if self.work else self.start + self.visit.mooring

    @property
    def work_end(self) -> int:
        return self.work[-1].end if self.work else self.start + self.visit.mooring

    @property
    def most_cranes(self) -> int:
        return max((len(spell.cranes) for spell in self.work), default=0)

    @property
    def cranes(self) -> set[str]:
        return {name for spell in self.work for name in spell.cranes}

    def cranes_at(self, minute: int) -> tuple[str, ...]:
        return next((cranes for start, end, cranes in self.work if start <= minute < end), ())

    def space(self) -> tuple[int, int]:
        """The metres that it takes: its whole berth, or its hull and margins."""
        if self.quay.is_discrete:
            for berth in self.quay.berths:
                if berth.id == self.berth:
                    return berth.from_m, berth.to_m
            return self.position_m, self.hull_end_m
        return self.position_m - self.visit.margin_m, self.hull_end_m + self.visit.margin_m

    def is_in_way_of(self, other: "Berthing") -> bool:
        """Whether the two could not be alongside at once. Pinned hulls may touch."""
        (low, high), (other_low, other_high) = self.space(), other.space()
        if self.quay is not other.quay or high <= other_low or other_high <= low:
            return False
        if self.visit.is_place_pinned and other.visit.is_place_pinned and not self.quay.is_discrete:
            return self.position_m < other.hull_end_m and other.position_m < self.hull_end_m
        return True

    def meets(self, other: "Berthing") -> bool:
        """Whether the two are at one quay at one time."""
        return self.quay is other.quay and self.start < other.end and other.start < self.end


def read_stay(prepared: Prepared, stay: Stay) -> Berthing:
    minute = prepared.problem.minute
    return Berthing(
        prepared.visits[stay.call],
        prepared.quays[stay.quay],
        stay.berth,
        min(max(stay.position_m, -_FAR_M), _FAR_M),
        minute(stay.berth_at),
        minute(stay.unberth_at),
        tuple(
            WorkSpell(minute(spell.start), minute(spell.end), spell.cranes) for spell in stay.work
        ),
    )


def read_plan(
    prepared: Prepared, plan: Plan, read: Callable[[Prepared, Stay], Berthing] = read_stay
) -> list[Berthing]:
    """The stays whose call and quay exist; of a call that is there twice, the first."""
    berthings: dict[str, Berthing] = {}
    for stay in plan.calls:
        is_known = stay.call in prepared.visits and stay.quay in prepared.quays
        if is_known and stay.call not in berthings:
            berthings[stay.call] = read(prepared, stay)
    return list(berthings.values())


def write_plan(prepared: Prepared, berthings: Iterable[Berthing]) -> Plan:
    """The berthings as a plan, not yet checked or measured."""
    time = prepared.problem.time
    stays = (
        Stay(
            call=berthing.id,
            quay=berthing.quay.id,
            berth=berthing.berth
            or berthing.quay.main_berth(berthing.position_m, berthing.hull_end_m),
            position_m=berthing.position_m,
            berth_at=time(berthing.start),
            unberth_at=time(berthing.end),
            work=tuple(
                Spell(start=time(start), end=time(end), cranes=cranes)
                for start, end, cranes in berthing.work
            ),
        )
        for berthing in berthings
    )
    return Plan(calls=tuple(stays))


def replaced(berthings: Iterable[Berthing], changed: Iterable[Berthing]) -> list[Berthing]:
    """The berthings with those of some calls changed or added."""
    return list({berthing.id: berthing for berthing in (*berthings, *changed)}.values())


def by_quay(berthings: Iterable[Berthing]) -> list[list[Berthing]]:
    """Each quay's berthings, in order of time."""
    quays: dict[str, list[Berthing]] = {}
    for berthing in sorted(berthings, key=attrgetter("start")):
        quays.setdefault(berthing.quay.id, []).append(berthing)
    return list(quays.values())


def alongside_together(berthings: Iterable[Berthing]) -> Iterator[tuple[Berthing, Berthing]]:
    """Each pair that is at one quay at one time, the earlier first."""
    for in_order in by_quay(berthings):
        present: list[Berthing] = []
        for berthing in in_order:
            present = [other for other in present if other.end > berthing.start]
            for other in present:
                if other.start < berthing.end:
                    yield other, berthing
            present.append(berthing)
