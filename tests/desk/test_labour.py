"""Dragging and repair under shifts, gangs, stoppages and crane sizes."""

from datetime import timedelta
from random import Random

import pytest

from quayline.desk.editing import Move, move_call
from quayline.desk.repair import repair
from quayline.desk.what_if import WhatIf, suppose
from quayline.planning.check import check_plan
from quayline.planning.errors import InputError
from tests.builders import at, call, hours, period, plan, problem, quay, shift, stay, stay_of
from tests.planned import planned

A, B, C = call("A"), call("B"), call("C")
DAY = shift("Day", "00:00", "12:00", "06:00-07:00")
TWO_QUAYS = [quay(), quay("R")]
OPPOSITE = stay("B", 0, 4, quay="R", cranes="R1 R2")
HERE = {"quay": "Q", "position_m": 0}


def work_of(found, name):
    return [(hours(s.start), hours(s.end), len(s.cranes)) for s in stay_of(found, name).work]


def rules_broken(given, found):
    return {violation.rule for violation in check_plan(given, found)}


@pytest.mark.parametrize(("start", "end"), [(4, 9), (10, 26), (6, 11), (2, 6)])
def test_a_dragged_call_is_worked_only_in_working_time(start, end):
    given = problem(A, shifts=[DAY])
    _, moved = move_call(given, plan(stay("A", 9, 25)), Move(call="A", berth_at=at(start)))
    assert (work_of(moved, "A"), check_plan(given, moved)) == ([(start, end, 2)], [])


def test_a_dragged_call_leaves_cranes_that_are_too_small():
    small = [{"id": "R1", "max_vessel_m": 150}, {"id": "R2"}, {"id": "R3"}]
    given = problem(A, quays=[quay(), quay("R", cranes=small)])
    _, moved = move_call(given, plan(stay("A", 0, 4)), Move(call="A", quay="R"))
    assert moved.calls[0].work[0].cranes == ("R2", "R3")


@pytest.mark.parametrize(
    ("rules", "work", "broken"),
    [
        ({}, [(2, 6, 2)], {"gangs"}),
        ({"crane_mode": "flexible"}, [(2, 4, 1), (4, 7, 2)], set()),
        ({"idle_alongside": True}, [(4, 8, 2)], set()),
    ],
)
def test_a_dragged_call_makes_do_with_the_gangs_that_other_quays_leave(rules, work, broken):
    given = problem(A, B, quays=TWO_QUAYS, rules=rules, gang_limits=[period(0, 99, gangs=3)])
    _, moved = move_call(given, plan(stay("A", 4, 8), OPPOSITE), Move(call="A", berth_at=at(2)))
    assert (work_of(moved, "A"), rules_broken(given, moved)) == (work, broken)


def test_repair_takes_out_as_many_calls_as_the_gangs_require():
    calls = [call(name, min_cranes=2, max_cranes=2) for name in "ABC"]
    given = problem(*calls, quays=[*TWO_QUAYS, quay("S")], gang_limits=[period(0, 99, gangs=2)])
    at_once = plan(stay("A", 0, 4), OPPOSITE, stay("C", 0, 4, quay="S", cranes="S1 S2"))
    assert sorted(hours(each.berth_at) for each in repair(given, at_once).calls) == [0, 4, 8]


def test_repair_waits_for_a_shift_with_enough_gangs():
    shifts = [shift("Night", "00:00", "08:00", gangs=1), shift("Day", "08:00", "16:00", gangs=2)]
    mended = repair(problem(call("A", min_cranes=2), shifts=shifts), plan(stay("A", 0, 4)))
    assert work_of(mended, "A") == [(8, 12, 2)]


def test_wind_lengthens_a_stay_and_moves_the_next():
    given = problem(A, call("B", length_m=500), stoppages=[period(1, 4, reason="Wind")])
    fixed = given.replace(calls=[given.calls[0].replace(max_cranes=2), given.calls[1]])
    mended = repair(fixed, plan(stay("A", 0, 4), stay("B", 4, 8)), keep=["A"], spread=True)
    assert (work_of(mended, "A"), hours(stay_of(mended, "B").berth_at)) == ([(0, 7, 2)], 7)


@pytest.mark.parametrize(
    ("mode", "work"), [("dedicated", [(9, 13, 2)]), ("flexible", [(0, 1, 2), (9, 12, 2)])]
)
def test_a_call_alongside_waits_out_an_outage_of_every_crane(mode, work):
    given = problem(
        call("A", status="alongside", pin=HERE, max_cranes=2),
        rules={"crane_mode": mode},
        outages=[period(1, 9, crane=f"Q{number}") for number in (1, 2, 3, 4)],
    )
    assert work_of(repair(given, plan(stay("A", 0, 4))), "A") == work


@pytest.mark.parametrize("seed", range(16))
def test_repair_mends_a_drag_under_every_rule(seed):
    (given, valid), random = planned(seed, labour=True), Random(seed)
    dragged = random.choice([each for each in given.calls if each.pin is None])
    to = random.choice(valid.calls).berth_at + timedelta(hours=1)
    given, moved = move_call(given, valid, Move(call=dragged.id, berth_at=to))
    assert "work" not in rules_broken(given, moved)
    assert check_plan(given, repair(given, moved)) == []


def test_a_what_if_adds_a_gang_to_a_shift():
    given = problem(A, B, quays=TWO_QUAYS, shifts=[DAY | {"gangs": 3}])
    what_if, both = WhatIf(add_gangs={"Day": 1}), plan(stay("A", 0, 4), OPPOSITE)
    assert (rules_broken(given, both), rules_broken(suppose(given, what_if), both)) == (
        {"gangs"},
        set(),
    )
    assert what_if.describe() == "1 more gang in the Day shift"


@pytest.mark.parametrize(("name", "words"), [("Day", "no limit on gangs"), ("X", "no shift 'X'")])
def test_a_what_if_needs_a_shift_with_a_limit(name, words):
    with pytest.raises(InputError, match=words):
        suppose(problem(A, shifts=[DAY]), WhatIf(add_gangs={name: 1}))


def test_spreading_ends_when_two_late_calls_want_the_same_gangs():
    late = [call(name, 1, priority=9, min_cranes=2, max_cranes=2) for name in "AB"]
    third = call("C", 4, min_cranes=2, max_cranes=2)
    given = problem(*late, third, quays=[quay(cranes=6)], gang_limits=[period(0, 99, gangs=4)])
    before = plan(stay("A", 0, 4), stay("B", 0, 4, 200, "Q3 Q4"), stay("C", 4, 8, 400, "Q5 Q6"))
    assert check_plan(given, repair(given, before, spread=True)) == []
