"""Small cases, worked by hand, whose best plan needs more than greed."""

from quayline_worker.generators import tidal
from quayline_worker.solve import Limit, solve
from tests.builders import call, hours, period, problem, quay, stay_of, tidal_problem


def best(problem, objective="port_time"):
    return solve(problem, [objective], Limit(iterations=2000), threads=1).plans[0]


def test_a_call_waits_at_a_free_quay_for_a_short_one_behind_it():
    # Long first: 10 + 10 hours. Short first: 1 + 12.
    long, short = call("Long", handling_min=600), call("Short", eta=1, handling_min=60)
    plan = best(problem(long, short, quays=[quay(length_m=200)]))
    assert plan.objectives["port_time"] == 13
    assert hours(stay_of(plan, "Long").berth_at) == 2


def test_a_call_lies_off_its_position_to_leave_room_for_another():
    # Both want the middle of a quay that just holds the two: 100 m off each, and nobody waits.
    calls = [call(name, eta=eta, preferred_position_m=100) for name, eta in [("A", 0), ("B", 1)]]
    rates = {"waiting_hour": 1000, "off_position_m": 1}
    plan = best(problem(*calls, quays=[quay(length_m=400)], rates=rates), "cost")
    assert plan.objectives["cost"] == 200


def test_flexible_cranes_move_to_a_short_call_and_back():
    # The short call borrows three of four cranes for an hour; 13 crane hours take the other 4.
    long, short = call("Long", moves=390, max_cranes=4), call("Short", 1, moves=90, max_cranes=3)
    plan = best(problem(long, short, rules={"crane_mode": "flexible", "time_step_min": 60}))
    assert [len(spell.cranes) for spell in stay_of(plan, "Long").work] == [4, 1, 4]
    assert plan.objectives["port_time"] == 4 + 1


def test_ships_that_need_the_tide_share_cranes_to_enter_on_the_same_one():
    # Jiao's annealer shares cranes out at every step. Taking them first come, first served loses.
    def total(method):
        problems = (tidal(30, seed, window_hours=6, mix=(7, 2, 1)) for seed in range(3))
        limit = Limit(iterations=6000)
        fronts = (solve(each, ["port_time"], limit, 0, method, threads=1) for each in problems)
        return sum(front.plans[0].objectives["port_time"] for front in fronts)

    assert total("engine") < total("hsa")


def test_a_block_of_cranes_skips_one_that_is_out_of_service():
    plan = best(problem(call("A", max_cranes=3), outages=[period(0, 24, crane="Q2")]))
    assert stay_of(plan, "A").work[0].cranes == ("Q1", "Q3", "Q4")


def test_a_hull_lies_where_all_its_cranes_reach_it():
    cranes = [{"id": "Low", "to_m": 310}, {"id": "High", "from_m": 490}]
    plan = best(problem(call("A"), quays=[quay(length_m=1000, cranes=cranes)]))
    assert stay_of(plan, "A").work[0].cranes == ("Low", "High")


def test_a_call_waits_at_sea_rather_than_pay_to_wait_for_the_tide_at_the_berth():
    # It can leave only from 3 o'clock, and needs one hour.
    deep_out = call("A", handling_min=60, draft_m=9, draft_out_m=12)
    plan = best(tidal_problem(deep_out, rates={"berth_hour": 100}), "cost")
    assert (hours(plan.calls[0].berth_at), plan.objectives["cost"]) == (2, 100)


def test_a_deadline_puts_a_later_arrival_first():
    early = call("Early", handling_min=120)
    urgent = call("Urgent", eta=1, handling_min=300, deadline=6)
    plan = best(problem(early, urgent, quays=[quay(length_m=200)]))
    assert [hours(stay.berth_at) for stay in plan.calls] == [6, 1]


def test_a_front_holds_the_plans_in_its_hollows():
    # 2 cranes lie above the line from 1 to 3, so no weighted sum would choose them.
    table = {"1": 600, "2": 540, "3": 120}
    case = problem(call("A", handling_min_by_cranes=table))
    front = solve(case, ["cranes", "port_time"], Limit(iterations=500), threads=1)
    assert [plan.objectives["port_time"] for plan in front.plans] == [10, 9, 2]


def test_a_front_reaches_from_no_buffer_to_a_full_one():
    calls = [call(name, handling_min=120) for name in "AB"]
    case = problem(*calls, quays=[quay(length_m=200)])
    front = solve(case, ["port_time", "robustness"], Limit(iterations=3000), threads=1)
    ends = [front.plans[0].objectives, front.plans[-1].objectives]
    assert [(end["port_time"], end["robustness"]) for end in ends] == [(6, 0.5), (8, 1)]
