"""Facts beat the plan, never make it impossible, and leave what is about to happen alone."""

import pytest

from quayline.desk.actuals import Actual
from quayline.desk.updating.known import Basis, InForce, Known
from quayline.desk.updating.update import update
from tests.builders import at, berth, call, hours, period, plan, problem, quay, stay

WEEK = problem(call("A", moves=480), call("B", 6), call("C", 20))
PLAN = plan(stay("A", 0, 8), stay("B", 6, 10, 300, "Q3 Q4"), stay("C", 20, 24))


def updated(now, edits=None, periods=None, **actuals):
    """The calls of the new problem by id, and the update."""
    calls = [each.replace(**(edits or {}).get(each.id, {})) for each in WEEK.calls]
    known = Known(
        problem=WEEK.replace(calls=calls, **periods or {}),
        actuals={name: Actual(**told) for name, told in actuals.items()},
    )
    made = update(known, InForce(WEEK, PLAN, Basis(problem=WEEK)), at(now))
    return {each.id: each for each in made.problem.calls}, made


@pytest.mark.parametrize(
    ("edit", "told", "left"),
    [
        ({"due": at(16)}, {"moves_done": 60, "as_of": at(4)}, 420),
        ({"due": at(16)}, {}, 360),
        ({}, {}, 240),
    ],
)
def test_work_left_is_by_moves_done_or_the_etd_or_the_plan(edit, told, left):
    calls, _ = updated(4, {"A": edit}, A={"berthed_at": at(0), **told})
    assert calls["A"].moves == left


def test_a_late_arrival_typed_as_an_eta_does_not_restart_the_ship():
    calls, _ = updated(4, {"A": {"eta": at(1)}})
    assert (calls["A"].status, hours(calls["A"].berthed_at)) == ("alongside", 1)
    assert calls["A"].moves == 300


def test_a_call_that_the_list_still_expects_has_not_berthed():
    calls, _ = updated(4, A={"status": "expected"})
    assert (calls["A"].status, calls["A"].moves) == ("expected", 480)


def test_two_ships_reported_at_one_place_lie_side_by_side_with_a_note():
    there = {"quay": "Q", "position_m": 0}
    calls, made = updated(7, A={"berthed_at": at(1), **there}, B={"berthed_at": at(6), **there})
    assert [calls[name].pinned.position_m for name in "AB"] == [0, 200]
    assert made.notes == [
        "B is said to lie at Q 0 m, where it does not fit. The nearest room is Q 200 m."
    ]


def test_only_a_call_within_the_freeze_is_held():
    calls, _ = updated(1)
    assert (calls["B"].pinned.position_m, hours(calls["B"].pinned.berth_at)) == (300, 6)
    assert calls["C"].pin is None


@pytest.mark.parametrize(
    ("edits", "periods", "why"),
    [
        ({"B": {"eta": at(9)}}, {}, "its ETA is now Mon 4 Jan 09:00"),
        ({}, {"closures": [period(5, 30, quay="Q", from_m=250)]}, "will not be free"),
    ],
)
def test_the_freeze_gives_way_to_the_impossible_and_says_why(edits, periods, why):
    calls, made = updated(1, edits, periods)
    assert calls["B"].pin is None
    assert why in made.notes[-1]
    assert made.basis.reasons.keys() == {"B"}


def test_a_ship_that_was_crowded_out_stays_so_until_the_other_report_is_corrected():
    there = {"quay": "Q", "position_m": 0, "status": "berthed"}
    told = {"A": Actual(berthed_at=at(1), **there), "B": Actual(berthed_at=at(6), **there)}
    first = update(Known(problem=WEEK, actuals=told), None, at(7))
    in_force = InForce(first.problem, first.plan, first.basis)

    def place_of_b(**news):
        made = update(Known(problem=WEEK, actuals=told | news), in_force, at(7.5))
        return next(c.pinned.position_m for c in made.problem.calls if c.id == "B"), made.notes

    assert place_of_b() == (200, ["B did not fit where it is said to lie, and stays at Q 200 m."])
    assert place_of_b(A=told["A"].replace(unberthed_at=at(7.2)))[0] == 200
    assert place_of_b(A=told["A"].replace(position_m=400))[0] == 0
    assert place_of_b(A=Actual(status="expected"))[0] == 0


@pytest.mark.parametrize(("length_m", "has_shifted"), [(280, False), (200, True)])
def test_a_ship_that_takes_two_berths_stays_when_the_list_names_the_other(length_m, has_shifted):
    berths = [berth("T1", 0, 300), berth("T2", 300, 600)]
    week = problem(
        call("A", length_m=length_m), quays=[quay(berths=berths)], rules={"margin_m": 15}
    )

    def listed_at(name):
        return Known(problem=week, actuals={"A": Actual(berthed_at=at(0), berth=name)})

    first = update(listed_at("T2"), None, at(1))
    second = update(listed_at("T1"), InForce(first.problem, first.plan, first.basis), at(1.5))
    assert (second.problem.calls[0].pin != first.problem.calls[0].pin) == has_shifted
    assert ("has shifted" if has_shifted else "takes two berths") in second.notes[0]


def test_a_ship_alongside_waits_for_its_cranes_before_the_freeze_gives_way():
    """A must have all four cranes to make way for C, and C all four as soon as it has berthed."""
    week = problem(call("A"), call("B", moves=480), call("C", 2, min_cranes=4))
    before = plan(stay("A", 0, 2, 0, "Q1 Q2 Q3 Q4"), stay("B", 0, 8, 300), stay("C", 2, 4))
    told = {name: Actual(berthed_at=at(0)) for name in "AB"}
    known = Known(problem=week, actuals=told)
    made = update(known, InForce(week, before, Basis(problem=week)), at(0))
    assert (made.basis.held.keys(), made.notes, made.clashes) == ({"C"}, [], [])


def test_a_ship_alongside_hurries_once_cranes_are_free_before_the_freeze_gives_way():
    """A needs all four cranes to make way for C, and B all four after that to make way for D."""
    week = problem(call("A"), call("B"), call("C", 2, handling_min=60), call("D", 4))
    slow = stay("B", 0, 8, 300, "Q4")
    before = plan(stay("A", 0, 2), slow, stay("C", 2, 3, cranes=""), stay("D", 4, 8, 300))
    told = {name: Actual(berthed_at=at(0), moves_done=0, as_of=at(0)) for name in "AB"}
    known = Known(problem=week, actuals=told)
    made = update(known, InForce(week, before, Basis(problem=week)), at(0))
    assert (made.basis.held.keys(), made.notes) == ({"C", "D"}, [])


def test_an_inbound_ship_that_has_lost_its_place_does_not_take_that_of_a_frozen_one():
    """A overstays at B's place. The nearest room is C's, but there is more beyond."""
    calls = call("A", moves=600), call("B", 1), call("C", 2)
    week = problem(*calls, quays=[quay(cranes=6)], channel={"transit_min": 60})
    before = plan(stay("A", 1, 2), stay("B", 2, 6), stay("C", 3, 7, 200, "Q3 Q4"))
    told = {"A": Actual(berthed_at=at(1), moves_done=0, as_of=at(1.5))}
    known = Known(problem=week, actuals=told)
    made = update(known, InForce(week, before, Basis(problem=week)), at(1.5))
    inbound, frozen = made.problem.calls[1:]
    assert (inbound.status, inbound.pinned.position_m) == ("inbound", None)
    assert (frozen.pinned.position_m, frozen.pinned.berth_at) == (200, at(3))
