import numpy as np
import pytest

from quayline.analysis.delays import Delay, propagate
from quayline.analysis.stress import StressOptions, stress
from quayline.planning.check import check_plan
from quayline.planning.errors import InputError
from quayline.planning.measures import measure
from quayline.planning.prepared import Prepared
from quayline.planning.stays import read_plan
from tests.builders import call, period, plan, problem, quay, shift, spell, stay, tidal_problem
from tests.planned import planned

A, B, C = call("A"), call("B"), call("C")


def sailings(given, *stays, late=0, slow=0):
    """When each call sails if A is so many hours late, or its work slower by that share."""
    assert check_plan(given, plan(*stays)) == []
    prepared, none = Prepared(given), np.zeros(1)
    delays = dict.fromkeys(prepared.visits, Delay(none, none, none))
    delays["A"] = Delay(none + 60 * late, none + slow, none)
    courses = propagate(prepared, read_plan(prepared, plan(*stays)), delays)
    return [courses[each.call].sails[0] / 60 for each in stays]


def test_a_delay_runs_down_the_quay_and_buffers_wear_it_away():
    stays = stay("A", 0, 4), stay("B", 5, 9, 100, "Q3 Q4"), stay("C", 10.5, 14.5, 250)
    assert sailings(problem(A, B, C), *stays, late=3) == [7, 11, 15]


@pytest.mark.parametrize(("late", "sails"), [(0, 4), (1, 5), (2, 25), (7, 28)])
def test_work_that_slips_past_the_shift_waits_for_the_next(late, sails):
    given = problem(A, shifts=[shift("Night", "00:00", "05:00")])
    assert sailings(given, stay("A", 0, 4), late=late) == [sails]


def test_work_that_slips_into_a_shift_with_fewer_gangs_slows_down():
    given = problem(A, gang_limits=[period(4, 99, gangs=1)])
    assert sailings(given, stay("A", 0, 4), late=1) == [6]


@pytest.mark.parametrize(("gangs", "sails"), [(3, 9), (4, 8)])
def test_a_delay_passes_to_another_quay_through_the_gangs(gangs, sails):
    given = problem(A, B, quays=[quay(), quay("R")], gang_limits=[period(0, 99, gangs=gangs)])
    stays = stay("A", 0, 4), stay("B", 4, 8, quay="R", cranes="R1 R2")
    assert sailings(given, *stays, late=1) == [5, sails]


def test_an_overrun_that_ends_before_the_gangs_run_short_holds_nobody():
    given = problem(A, B, quays=[quay(), quay("R")], gang_limits=[period(6, 99, gangs=2)])
    stays = stay("A", 0, 4), stay("B", 4, 8, quay="R", cranes="R1 R2")
    assert sailings(given, *stays, late=1) == [5, 8]


def test_a_neighbour_with_cranes_of_its_own_is_not_delayed():
    assert sailings(problem(A, B), stay("A", 0, 4), stay("B", 4, 8, 300, "Q3 Q4"), slow=0.5) == [
        6,
        8,
    ]


@pytest.mark.parametrize("cranes", ["Q3 Q4", "Q1 Q2"], ids=["shared", "crossing"])
def test_a_delay_passes_through_cranes(cranes):
    stays = stay("A", 0, 4, 0, "Q3 Q4"), stay("B", 4, 8, 300, cranes)
    assert sailings(problem(A, B), *stays, slow=0.5) == [6, 10]


def test_a_crane_that_is_handed_over_late_delays_the_rest_of_the_work():
    given = problem(call("A", moves=120), B, rules={"crane_mode": "flexible"})
    work = [spell(0, 2, "Q4"), spell(2, 4, "Q2 Q3 Q4")]
    assert sailings(given, stay("A", 0, 2), stay("B", 0, 4, 300, work=work), slow=0.5) == [3, 5]


def test_a_late_arrival_within_the_planned_wait_costs_nothing():
    assert sailings(problem(A), stay("A", 3, 7), late=3) == [7]


@pytest.mark.parametrize(("tide_wait", "next_sails"), [("berth", 19), ("anchorage", 14)])
def test_an_hour_late_misses_the_tide_and_blocks_the_berth_unless_it_can_anchor(
    tide_wait, next_sails
):
    given = tidal_problem(call("A", 5, draft_m=12), B, rules={"tide_wait": tide_wait})
    assert sailings(given, stay("A", 5, 9), stay("B", 9, 13), late=1) == [15, next_sails]


def test_a_call_that_misses_the_tide_in_comes_on_the_next():
    given = tidal_problem(call("A", 9, draft_m=12, draft_out_m=9))
    assert sailings(given, stay("A", 9, 13), late=0.25) == [19]


def test_a_late_call_that_would_run_into_a_closure_waits_for_its_end():
    assert sailings(problem(A, closures=[period(4, 6, quay="Q")]), stay("A", 0, 4), late=1) == [10]


def test_work_that_slips_into_an_outage_goes_on_with_the_other_crane():
    assert sailings(problem(A, outages=[period(4, 9, crane="Q1")]), stay("A", 0, 4), late=1) == [6]


@pytest.mark.parametrize("seed", range(40))
def test_with_no_delays_the_simulation_gives_back_the_plan(seed):
    given, valid = planned(seed, labour=seed % 2 == 1)
    found = stress(given, valid, StressOptions(runs=2, late_share=0, slow_mean=0))
    port_time = measure(given, valid)["port_time"]
    assert list(dict(found.port_time).values()) == pytest.approx([port_time] * 3)
    assert not any(c.mean_delay_min or c.held_share or c.missed_tide_share for c in found.calls)
    assert (found.at_risk, found.past_tide_table) == ([], 0)


def test_the_share_absorbed_follows_from_the_buffer():
    # Half of the overruns fall on B, which is last. A absorbs those of up to 2 of its 4 hours.
    found = stress(
        problem(A, B), plan(stay("A", 0, 4), stay("B", 6, 10)), StressOptions(runs=20_000)
    )
    expected = [(1 + min(1, 0.5 / each.overrun)) / 2 for each in found.absorbed]
    assert [each.share for each in found.absorbed] == pytest.approx(expected, abs=0.01)


def test_the_call_at_the_end_of_a_tight_queue_is_most_at_risk_and_a_seed_repeats():
    given, queue = problem(A, B, C), plan(stay("A", 0, 4), stay("B", 4, 8), stay("C", 8, 12))
    found = stress(given, queue, StressOptions(seed=1))
    assert found.at_risk == ["C", "B"], "nothing holds A up but its own delays"
    assert found.port_time.planned < found.port_time.median < found.port_time.p90
    assert found == stress(given, queue, StressOptions(seed=1))
    assert found.calls != stress(given, queue, StressOptions(seed=2)).calls


def test_slipping_past_the_tide_table_is_reported():
    given = tidal_problem(call("A", 113, draft_m=12))
    assert stress(given, plan(stay("A", 113, 117)), StressOptions()).past_tide_table == 1


def test_a_broken_plan_is_not_simulated():
    with pytest.raises(InputError, match="A has only 75 %"):
        stress(problem(A), plan(stay("A", 0, 3)), StressOptions())
