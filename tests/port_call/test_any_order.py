"""A day's events, twice, in any order and split over any requests, leave the same schedule."""

from random import Random

import pytest

from tests.port_call.events import WEEK, event, moves

TIMES = [
    *("PILOT_BOARDING_PLACE ARRI EST", "BERTH ARRI EST", "BERTH ARRI PLN", "BERTH DEPA EST"),
    *("ANCHORAGE STRT ACT", "BERTH ARRI ACT", "ALL_FAST ARRI ACT", "BERTH DEPA ACT"),
]


def a_days_events(rng):
    """With ties, clashes, revisions, retractions, omissions, and events that have only an id."""
    events = []
    for _ in range(40):
        call = rng.choice(WEEK.calls)
        visit = {"terminalCallID": f"visit {rng.choice([call.id] * 30 + ['A'])}"}
        ship = {"vessel": call.vessel}
        naming = rng.choice([{"reference": call.id}, ship | {"voyage": call.voyage}, ship, {}])
        what = rng.choice(TIMES)
        more = naming | {
            "updated": rng.choice([None, *range(8)]),
            "eventID": f"event {rng.randrange(150)}",
            "service": {"portCallServiceID": f"{call.id} {what}", "isCanceled": rng.random() < 0.1},
            "terminal": visit | {"isOmitted": rng.choice([None] * 12 + [True, False])},
            "port": {"UNLocationCode": rng.choice([None] * 9 + ["NLRTM"] * 9 + ["DEHAM"])},
        }
        hour = (call.eta - WEEK.start).total_seconds() / 3600 + rng.choice([0, 1, 3, 8, 30, 110])
        carrier = rng.choice([None, "MAEU"])
        is_moves = rng.random() < 0.15
        events.append(
            moves(rng.randrange(500), carrier, **more) if is_moves else event(what, hour, **more)
        )
    return events


@pytest.mark.parametrize("seed", range(2))
def test_neither_order_nor_repeats_nor_requests_change_the_outcome(open_exchange, seed):
    rng = Random(seed)
    events = a_days_events(rng)
    once, jumbled = open_exchange(), open_exchange()
    for exchange in (once, jumbled) if seed % 2 else ():
        # So that sailed calls leave for the record, and some berthings are only assumed.
        exchange.publish(exchange.update(0))
        exchange.publish(exchange.update(8))
    before = once.record()
    once.send(*events)
    twice = rng.sample(events * 2, 2 * len(events))
    while twice:
        jumbled.send(*(twice.pop() for _ in range(min(len(twice), rng.randint(1, 6)))))

    assert jumbled.record() == once.record() != before
    problems = [each.client.get(f"/api/v1{each.path}/problem").json() for each in (once, jumbled)]
    assert problems[0] == problems[1]
    tag = once.client.get(f"/api/v1{once.path}").headers["ETag"]
    once.send(*events)
    assert once.client.get(f"/api/v1{once.path}").headers["ETag"] == tag
