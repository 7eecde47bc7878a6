"""The sample week. Its calls are the same whatever the date; its tides follow the calendar."""

import random
from collections.abc import Iterator
from datetime import UTC, date, datetime, time, timedelta
from itertools import cycle

from quayline.planning.call import Call
from quayline.planning.problem import Closure, Outage, Problem
from quayline.sample.fleet import FLEETS, SHIP_CLASSES, ShipClass
from quayline.sample.terminal import OCEAN_QUAY, TERMINAL
from quayline.sample.tides import tide_table

_SEED = 11
_ARRIVAL_HOURS = 158
# No call has a deadline, so with tides this far ahead even the slowest plan is valid.
_TIDE_DAYS = 35
_SWUNG_FROM_M = 330
_DEEP_WATER_END_M = OCEAN_QUAY.berths[1].to_m


def sample_problem(first_day: date) -> Problem:
    start = datetime.combine(first_day, time(), TERMINAL.zone).astimezone(UTC)

    def at(day: int, hour: int) -> datetime:
        return datetime.combine(first_day + timedelta(days=day), time(hour), TERMINAL.zone)

    fenders = Closure(
        quay="Ocean", from_m=1050, to_m=1300, start=at(2, 7), end=at(2, 19), reason="Fender repair"
    )
    ropes = Outage(crane="QC5", start=at(4, 6), end=at(4, 22), reason="Hoist rope change")
    return Problem(
        start=at(0, 0),
        terminal=TERMINAL,
        calls=tuple(_calls(start)),
        tide=tide_table(start - timedelta(days=1), _TIDE_DAYS),
        closures=(fenders,),
        outages=(ropes,),
    )


def _calls(start: datetime) -> Iterator[Call]:
    rng = random.Random(_SEED)
    lines = cycle(FLEETS)
    # Each class is spread over the week, as weekly services are, and then runs early or late.
    arrivals = sorted(
        ((slot + rng.random()) * _ARRIVAL_HOURS / ships.calls_a_week, next(lines), ships)
        for ships in SHIP_CLASSES
        for slot in range(ships.calls_a_week)
    )
    names = {line: iter(words.split()) for line, (_, words) in FLEETS.items()}
    for number, (hour, line, ships) in enumerate(arrivals, 1):
        vessel = f"{FLEETS[line][0]} {next(names[line])}"
        eta = start + timedelta(minutes=30 * round(2 * hour))
        yield _call(f"C{number:02}", vessel, eta, ships, rng).replace(line=line)


def _call(call_id: str, vessel: str, eta: datetime, ships: ShipClass, rng: random.Random) -> Call:
    size = rng.random()

    def sized(span: tuple[float, float]) -> float:
        share = 0.75 * size + 0.25 * rng.random()
        return span[0] + share * (span[1] - span[0])

    length_m = round(sized(ships.length_m))
    draft_m = round(sized(ships.draft_m), 1)
    moves = round(sized(ships.moves) / 10) * 10
    call = Call(
        id=call_id,
        vessel=vessel,
        eta=eta,
        length_m=length_m,
        draft_m=draft_m,
        draft_out_m=round(draft_m - rng.uniform(0, 0.8), 1),
        moves=moves,
        min_cranes=ships.min_cranes,
        due=eta + timedelta(hours=round(5 + moves / ships.agreed_moves_an_hour)),
        priority=ships.priority,
        tolerance_min=120,
        service=rng.choice(ships.services),
        voyage=f"{rng.randint(101, 652)}{rng.choice('EW' if ships.is_deep_sea else 'NS')}",
    )
    if not ships.is_deep_sea:
        return call
    # Export boxes are stacked behind a stretch of quay that is deep enough for their ship.
    end_m = OCEAN_QUAY.length_m if draft_m <= 13 else _DEEP_WATER_END_M
    stack_m = rng.randrange(20, end_m - length_m - 15, 10)
    # The largest ships are swung on arrival, so as to sail bow first.
    side = "port" if length_m > _SWUNG_FROM_M else "starboard"
    return call.replace(quays=(OCEAN_QUAY.id,), preferred_position_m=stack_m, side=side)
