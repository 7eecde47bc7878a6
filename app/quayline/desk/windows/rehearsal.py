"""Playing through some weeks of the windows' ships, as a planner would berth them one by one.

Rehearsals that differ in one ship a week are mostly alike. So a ship's stay is remembered with the
stays that were around it, and is worked out again only where those differ.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from itertools import accumulate

from quayline.desk.insertion import fit_as_it_is, fit_nearby
from quayline.desk.windows.pro_forma import UsualCall
from quayline.desk.windows.supplying import Wants, place_of, supplied, supplies
from quayline.planning.check import Check
from quayline.planning.empty_port import crane_counts, earliest_berthing, places
from quayline.planning.errors import NoPlanError
from quayline.planning.handling import steady_stay
from quayline.planning.prepared import prepare
from quayline.planning.problem import Problem
from quayline.planning.service_windows import WEEK_MIN
from quayline.planning.stays import Berthing, Place
from quayline.planning.terminal import Terminal

# A ship that has missed its window lets those go first that come on theirs within this time.
GIVES_WAY_MIN = 12 * 60
MOST_EFFORT = 120_000

Around = tuple[Berthing, ...]


class Rehearsal:
    """Holds every ship that may be played. `effort` counts the stays weighed so far."""

    def __init__(
        self, terminal: Terminal, monday: date, ships: Iterable[UsualCall], priority: float
    ) -> None:
        self._ships = {ship.call.id: ship for ship in ships}
        start = datetime.combine(monday - timedelta(days=1), time(), terminal.zone)
        calls = tuple(ship.call for ship in self._ships.values())
        bare = Problem(start=start, terminal=terminal, calls=calls)
        wants = {name: Wants(ship.match) for name, ship in self._ships.items()}
        self.prepared = prepare(supplied(bare, supplies(bare, wants, priority)))
        self.effort = 0
        self._gives_way = GIVES_WAY_MIN if priority > 1 else 0
        self._check = Check(self.prepared)
        self._wishes: dict[str, Berthing] = {}
        self._found: dict[tuple[str, Around, Berthing | None], list[Berthing]] = {}
        self._alike: dict[object, Berthing] = {}

    def play(self, names: Iterable[str], keeping: Iterable[Berthing] = ()) -> list[Berthing]:
        """The stays of these ships, which have passed the rules check.

        A ship has its stay in `keeping` if that is still free. Berthed afresh, a long queue comes
        out better or worse by chance, and by far more than one more ship costs it.
        """
        kept = {stay.id: stay for stay in keeping}
        order = sorted(names, key=self._turn)
        etas = [self.prepared.visits[name].eta for name in order]
        # Whatever has left by then is in the way of no ship still to come.
        soonest = reversed(list(accumulate(reversed(etas), min)))
        stays: dict[str, Berthing] = {}
        around: Around = ()
        for name, since in zip(order, soonest, strict=True):
            # Ships in port may get other cranes, which concerns all that they have lain beside.
            first = min((stay.start for stay in around if stay.end > since), default=since)
            around = tuple(stay for stay in around if stay.end > min(first, since))
            found = self._berth(name, around, since, kept.get(name))
            found = found or self._fit(name, list(stays.values()), kept.get(name))
            stays |= {stay.id: stay for stay in found}
            around = (*(stays[stay.id] for stay in around), found[0])
        if fault := next(self._check.stays(list(stays.values())), None):
            raise NoPlanError(f"The windows could not be rehearsed: {fault.message}")
        return list(stays.values())

    def room_for(self, name: str, stays: Sequence[Berthing]) -> Place | None:
        """Where the ship could have its whole window, taking nothing from those of the others."""
        prepared, wish = self.prepared, self._wish(name)
        held = self._whole_window(replace(wish, end=wish.start))
        near = [box for stay in stays if _overlap(box := self._whole_window(stay), held)]
        clear = wish.visit.margin_m
        edges = [box.space() for box in near]
        beside = [
            at for low, high in edges for at in (low - clear - wish.visit.hull_m, high + clear)
        ]
        for place in places(prepared, wish.visit, beside):
            spot = Berthing(wish.visit, *place, held.start, held.end, ())
            if any(box.is_in_way_of(spot) for box in near):
                continue
            for count in crane_counts(prepared, wish.visit, place):
                stay = steady_stay(prepared, wish.visit, place, wish.start, count)
                if stay.end <= held.end and fit_as_it_is(prepared, stay, stays, stay):
                    return place
        return None

    def _whole_window(self, stay: Berthing) -> Berthing:
        problem = self.prepared.problem
        closes = problem.round_up(problem.minute(self._ships[stay.id].match.turn.closes))
        return replace(stay, end=max(stay.end, closes))

    def _turn(self, name: str) -> int:
        is_on_window = self._ships[name].match.is_on_window
        return self.prepared.visits[name].eta + (0 if is_on_window else self._gives_way)

    def _berth(
        self, name: str, around: Around, since: int, kept: Berthing | None
    ) -> list[Berthing] | None:
        """None if it takes other cranes for a ship that has left, with neighbours unknown."""
        if (name, around, kept) not in self._found:
            self._found[name, around, kept] = self._fit(name, around, kept)
        found = self._found[name, around, kept]
        return found if all(stay.end > since for stay in found) else None

    def _fit(self, name: str, others: Sequence[Berthing], kept: Berthing | None) -> list[Berthing]:
        wish = self._wish(name)
        present = sum(other.end > wish.start for other in others)
        found = fit_as_it_is(self.prepared, kept, others, kept) if kept else None
        found = found or fit_as_it_is(self.prepared, wish, others, wish)
        self.effort += 1 if found else 1 + present**2
        found = found or fit_nearby(self.prepared, wish, others, per_move=0)
        if not found:
            raise self._no_place(name)
        if found[0].start - wish.start > WEEK_MIN or self.effort > MOST_EFFORT:
            raise NoPlanError(
                "The ships fill the terminal, so that queues grow from week to week. "
                "Check their lengths and moves, or try fewer slots."
            )
        # Equal stays become one object, by which they are known again.
        keys = ((s.id, s.quay.id, s.berth, s.position_m, s.start, s.end, s.work) for s in found)
        return list(map(self._alike.setdefault, keys, found))

    def _wish(self, name: str) -> Berthing:
        """On arrival, at its window's place, with the fewest cranes that keep to its hours."""
        if name in self._wishes:
            return self._wishes[name]
        prepared, visit = self.prepared, self.prepared.visits[name]
        window = self._ships[name].match.window
        quay, position_m = place_of(window, prepared.problem.terminal)
        wanted = sorted(
            places(prepared, visit, [position_m or 0]),
            key=lambda place: (
                quay is not None and place.quay.id != quay.id,
                abs(place.position_m - (position_m or 0)),
            ),
        )
        place = next((each for each in wanted if crane_counts(prepared, visit, each)), None)
        start = earliest_berthing(prepared, visit)
        if place is None or start is None:
            raise self._no_place(name)
        counts = crane_counts(prepared, visit, place)
        stays = (steady_stay(prepared, visit, place, start, count) for count in counts)
        self._wishes[name] = min(stays, key=lambda s: max(s.end - start, 60 * window.hours))
        return self._wishes[name]

    def _no_place(self, name: str) -> NoPlanError:
        call = self._ships[name].call
        ship = f"the {call.length_m:g} m ship of {call.service}"
        return NoPlanError(f"No quay has the room, cranes and gangs for {ship}.")


def _overlap(one: Berthing, other: Berthing) -> bool:
    return one.start < other.end and other.start < one.end
