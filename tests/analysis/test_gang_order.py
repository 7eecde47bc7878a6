"""The gangs to order for each shift, and what they do in it."""

from collections import Counter

import pytest

from quayline.analysis.review import review_plan
from tests.builders import call, hours, period, plan, problem, shift, stay
from tests.planned import planned

SHIFTS = [
    shift("Early", "06:00", "14:00", "10:00-11:00", gangs=4, gang_cost=1000),
    shift("Late", "14:00", "22:00"),
]


def test_a_day_worked_by_hand():
    # A's two cranes do 60 moves an hour: 7 h early, and 2 h late around the wind.
    given = problem(
        call("A", moves=540),
        call("B", moves=60),
        call("C", handling_min=60, min_cranes=1),
        shifts=SHIFTS,
        stoppages=[period(15, 17, reason="Wind")],
    )
    stays = stay("A", 6, 18), stay("B", 6, 8, 300, "Q3"), stay("C", 8, 9, 300, "Q4")
    review = review_plan(given, plan(*stays))
    early, late = review.gang_order
    assert review.violations == []
    assert (early.gangs, early.available, early.moves, early.cost) == (3, 4, 480, 3000)
    assert [(ship.call, ship.cranes, ship.gangs, ship.moves) for ship in early.ships] == [
        ("A", ["Q1", "Q2"], 2, 420),
        ("B", ["Q3"], 1, 60),
        ("C", ["Q4"], 1, None),
    ]
    assert (early.worked_h, early.idle_h) == (17, 3 * 7 - 17)
    assert (late.gangs, late.available, late.moves, late.idle_h) == (2, None, 120, 2 * 8 - 4)
    assert [(hours(ship.start), hours(ship.end)) for ship in late.ships] == [(14, 18)]
    assert review.figures.cost["gangs"] == 3000
    # Four cranes could have worked for 7 h and 2 h.
    assert review.figures.crane_utilisation == 21 / 36


def test_shifts_without_work_are_listed_but_not_those_of_a_long_lull():
    given = problem(call("A", moves=60), call("B", 2400, moves=60), shifts=SHIFTS)
    order = review_plan(given, plan(stay("A", 14, 15), stay("B", 2406, 2407))).gang_order
    assert [(hours(each.start), each.gangs) for each in order] == [(6, 0), (14, 2), (2406, 2)]


def test_a_terminal_without_shifts_has_no_order():
    review = review_plan(problem(call("A")), plan(stay("A", 0, 4)))
    assert (review.gang_order, review.gangs_at_work) == ([], [])


@pytest.mark.parametrize("seed", range(12))
def test_the_order_adds_up_to_the_plans_gang_shifts_and_each_calls_moves(seed):
    given, valid = planned(seed, labour=True)
    review = review_plan(given, valid)
    assert sum(each.gangs for each in review.gang_order) == review.plan.objectives["gang_shifts"]
    moves = Counter()
    for ship in (ship for each in review.gang_order for ship in each.ships):
        moves[ship.call] += ship.moves or 0
    assert +moves == {c.id: c.moves for c in given.calls if c.moves and given.terminal.shifts}
