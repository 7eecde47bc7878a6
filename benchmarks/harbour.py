"""A harbour that follows its published plan as far as real life lets it, and reports carelessly.

Each call's fate depends only on the seed and its id, so every way of planning meets the same one.
"""

from dataclasses import dataclass
from datetime import timedelta
from random import Random
from typing import Any

from quayline.desk.actuals import Actual
from quayline.desk.updating.known import Known
from quayline.planning.empty_port import places
from quayline.planning.plan import Plan
from quayline.planning.prepared import Prepared, Visit
from quayline.planning.problem import Outage, Problem
from quayline.planning.stays import Berthing, Place, read_plan

HOUR, DAY = 60, 24 * 60
# How far ahead the schedule lists its calls, and from when on an ETA begins to show its slip.
LISTED_MIN, SLIP_SHOWS_MIN = 7 * DAY, 2 * DAY
OUTAGE_MIN = 36 * HOUR


@dataclass
class Ship:
    """Times are minutes since the start. `done` is the share of its work."""

    visit: Visit
    slip: int
    slowness: float
    # It takes another place than the planned one, if one is free.
    strays: bool
    # How its place is reported: "metres", "wrong metres" or "berth".
    reported_by: str
    is_sailing_reported_late: bool
    lies: Berthing | None = None
    cranes: int = 0
    done: float = 0
    finished: int | None = None
    unberthed: int | None = None
    sailed: int | None = None

    @property
    def arrives(self) -> int:
        return self.visit.eta + self.slip


def _ship(visit: Visit, seed: int) -> Ship:
    rng = Random(f"{seed} {visit.call.id}")
    return Ship(
        visit,
        slip=round(rng.expovariate(1 / (5 * HOUR))) if rng.random() < 0.35 else 0,
        slowness=1 + rng.expovariate(1 / 0.25) if rng.random() < 0.3 else 1,
        strays=rng.random() < 0.06,
        reported_by=rng.choices(["metres", "wrong metres", "berth"], [7, 1, 2])[0],
        is_sailing_reported_late=rng.random() < 0.08,
    )


class Harbour:
    def __init__(self, problem: Problem, seed: int, days: int) -> None:
        broken = problem.terminal.quays[0].cranes[3].id
        begins = days * DAY // 3 + 5 * HOUR
        self.outage = Outage(
            crane=broken, start=problem.time(begins), end=problem.time(begins + OUTAGE_MIN)
        )
        self.problem, self.now = problem, 0
        self.prepared = Prepared(problem.replace(outages=[*problem.outages, self.outage]))
        self.ships = {name: _ship(visit, seed) for name, visit in self.prepared.visits.items()}

    def known(self, left_out: set[str]) -> Known:
        """The schedule as it stands now. A breakdown is known only once it has happened."""
        calls, actuals = [], {}
        for name, ship in self.ships.items():
            ahead = ship.visit.eta - self.now
            is_told = ship.unberthed is not None and not (
                ship.is_sailing_reported_late and self.now - ship.unberthed < 6 * HOUR
            )
            if ahead > LISTED_MIN or is_told or name in left_out:
                continue
            # An ETA admits half the slip at first, and all of it half a day ahead.
            shown = 0 if ahead > SLIP_SHOWS_MIN else ship.slip // (2 if ahead > 12 * HOUR else 1)
            call = ship.visit.call
            calls.append(call.replace(eta=call.eta + timedelta(minutes=shown)))
            actuals[name] = self._report(ship)
        has_broken = self.problem.minute(self.outage.start) <= self.now
        outages = [*self.problem.outages, *([self.outage] if has_broken else [])]
        return Known(problem=self.problem.replace(calls=calls, outages=outages), actuals=actuals)

    def _report(self, ship: Ship) -> Actual:
        time, stay = self.problem.time, ship.lies
        if ship.arrives > self.now:
            return Actual(status="expected")
        told: dict[str, Any] = {"arrived_at": time(ship.arrives)}
        if stay is None or stay.start > self.now:
            return Actual(**told)
        told |= {"berthed_at": time(stay.start), "quay": stay.quay.id}
        berth = stay.berth or stay.quay.main_berth(stay.position_m, stay.hull_end_m)
        if ship.reported_by == "berth" and berth:
            told["berth"] = berth
        else:
            error = 120 if ship.reported_by == "wrong metres" else 0
            told["position_m"] = max(0, stay.position_m - error)
        if moves := ship.visit.call.moves:
            told |= {"moves_done": int(moves * min(1, ship.done)), "as_of": time(self.now)}
        return Actual(**told)

    def follow(self, plan: Plan, until: int) -> None:
        """Ships berth where the plan says, at its time or as soon after as they can."""
        stays = sorted(read_plan(self.prepared, plan), key=lambda stay: stay.start)
        for stay in stays:
            self.ships[stay.id].cranes = stay.most_cranes or self.ships[stay.id].cranes
        for self.now in range(self.now, until, self.prepared.step):  # noqa: B020
            lying = [each for each in self.ships.values() if each.lies and each.unberthed is None]
            self._work(lying)
            in_the_way = [ship.lies for ship in lying if ship.lies]
            for stay in stays:
                if stay.start - self.prepared.transit > self.now:
                    break
                if self.ships[stay.id].lies is None and self.ships[stay.id].arrives <= self.now:
                    in_the_way.append(self._enter(self.ships[stay.id], stay, in_the_way) or stay)
        self.now = until

    def _enter(self, ship: Ship, stay: Berthing, in_the_way: list[Berthing]) -> Berthing | None:
        """It enters the channel if its place will be free by the time that it gets there."""
        prepared, visit = self.prepared, ship.visit
        start = self.now + prepared.transit
        if prepared.water.next_transit(visit.call.draft_m, self.now) != self.now:
            return None
        staying = [each for each in in_the_way if self._leaves(each) > start]
        others = places(prepared, visit, [stay.position_m + 60]) if ship.strays else ()
        choices: list[Place] = [*(at for at in others if at != stay.place), stay.place]
        for place in choices[-1:] if not ship.strays else choices:
            lies = Berthing(visit, *place, start, start + stay.end - stay.start, ())
            if not any(lies.is_in_way_of(each) for each in staying):
                ship.lies = lies
                return lies
        return None

    def _leaves(self, stay: Berthing) -> float:
        ship = self.ships[stay.id]
        if ship.lies is not stay:
            return float("inf")
        ready = ship.finished
        if ready is None:
            pace = self._pace(ship, ship.cranes)
            begins = max(self.now, stay.start + ship.visit.mooring)
            ready = begins + int((1 - ship.done) / pace) if pace else begins + DAY
        draft, unmoored = ship.visit.call.leaving_draft_m, ready + self.prepared.unmooring
        return self.prepared.water.next_transit(draft, unmoored) or float("inf")

    def _pace(self, ship: Ship, cranes: int) -> float:
        """The share of its work that is done in a minute."""
        stay = ship.lies
        if stay is None:
            return 0
        whole = self.prepared.handling_min(ship.visit, cranes, stay.position_m, stay.berth)
        return 1 / (whole * ship.slowness)

    def _work(self, lying: list[Ship]) -> None:
        """For one step. Each ship has its planned cranes if the ships before it leave so many."""
        prepared, now = self.prepared, self.now
        spare = {
            quay.id: sum(not prepared.outage(crane.id, now, now + 1) for crane in quay.cranes)
            for quay in prepared.quays.values()
        }
        for ship in sorted(lying, key=lambda each: each.lies.start if each.lies else 0):
            stay = ship.lies
            if stay is None or now < stay.start + ship.visit.mooring:
                continue
            if ship.finished is None:
                cranes = min(max(ship.cranes, ship.visit.fewest_cranes), spare[stay.quay.id])
                if cranes >= ship.visit.fewest_cranes:
                    spare[stay.quay.id] -= cranes
                    ship.done += prepared.step * self._pace(ship, cranes)
                ship.finished = now + prepared.step if ship.done >= 1 - 1e-6 else None
            elif self._leaves(stay) <= now:
                ship.unberthed, ship.sailed = now, now + prepared.transit

    def hours_in_port(self, before: int) -> float:
        """Of the calls due before then, by priority. One still in port counts until now."""
        due = (ship for ship in self.ships.values() if ship.visit.eta < before)
        return sum(
            ship.visit.call.priority * max(0, (ship.sailed or self.now) - ship.arrives) / HOUR
            for ship in due
        )
