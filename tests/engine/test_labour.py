"""Shifts, gangs and stoppages, in cases worked by hand."""

import pytest

from quayline_worker.solve import Limit, solve
from tests.builders import call, hours, period, problem, quay, shift

MODES = ["dedicated", "constant", "flexible"]


def around_the_clock(**fields):
    turns = [("Night", "00:00", "08:00"), ("Day", "08:00", "16:00"), ("Late", "16:00", "00:00")]
    return [shift(*turn, **fields) for turn in turns]


def plans(case, *objectives, method="engine"):
    return solve(case, objectives, Limit(iterations=2000), method=method, threads=1).plans


@pytest.mark.parametrize("method", ["engine", "fcfs"])
@pytest.mark.parametrize("mode", MODES)
def test_work_pauses_for_a_break_and_for_wind(mode, method):
    shifts, wind = [shift("Day", "00:00", "12:00", "01:00-01:30")], [period(3, 5)]
    case = problem(
        call("A", max_cranes=2), shifts=shifts, stoppages=wind, rules={"crane_mode": mode}
    )
    (plan,) = plans(case, "port_time", method=method)
    assert hours(plan.calls[0].unberth_at) == 4 + 0.5 + 2


@pytest.mark.parametrize("mode", MODES)
def test_two_quays_share_the_gangs(mode):
    # Two gangs: one ship after the other takes 4 + 8 hours, both at once 8 + 8.
    calls, quays = [call(name, quays=[name]) for name in "AB"], [quay("A"), quay("B")]
    case = problem(
        *calls, quays=quays, shifts=around_the_clock(gangs=2), rules={"crane_mode": mode}
    )
    assert plans(case, "port_time")[0].objectives["port_time"] == 4 + 8


@pytest.mark.parametrize("mode", MODES)
def test_a_call_waits_for_the_next_shift_to_save_gangs(mode):
    only_two = call("A", eta=6, min_cranes=2, max_cranes=2)
    case = problem(only_two, shifts=around_the_clock(), rules={"crane_mode": mode})
    front = [plan.objectives for plan in plans(case, "port_time", "gang_shifts")]
    assert [(each["port_time"], each["gang_shifts"]) for each in front] == [(4, 4), (6, 2)]


def test_a_ship_lies_under_the_cranes_that_are_large_enough():
    cranes = [{"id": "Small", "max_vessel_m": 150}, {"id": "Large"}, {"id": "Larger"}]
    (plan,) = plans(problem(call("A"), quays=[quay(cranes=cranes)]), "port_time")
    assert [spell.cranes for spell in plan.calls[0].work] == [("Large", "Larger")]
