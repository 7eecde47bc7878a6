"""Each paper's worked example, and what its decoder must do with a given genome."""

import numpy as np

from quayline.planning.check import check_plan
from quayline_worker.methods.hsu import mpso
from quayline_worker.methods.jiao import ga
from quayline_worker.methods.rodriguez import nsga2
from quayline_worker.methods.search import Search
from quayline_worker.methods.zhang import imocs
from quayline_worker.methods.zhong import mohco
from quayline_worker.task import Limit, Monitor, Task
from tests.builders import berth, call, hours, period, problem, quay, tidal_problem

FLEXIBLE = {"crane_mode": "flexible", "time_step_min": 60}


def decoded(method, week, genome, objective="port_time"):
    """The stays of the genome's plan, by call."""
    task = Task(week, (objective,), Monitor(Limit(iterations=1)))
    plan = Search(task, method.ALGORITHM).plan(np.array(genome))
    assert check_plan(week, plan) == []
    return {stay.call: stay for stay in plan.calls}


def hourly_cranes(stay):
    return [
        len(spell.cranes)
        for spell in stay.work
        for _ in range(round(hours(spell.end) - hours(spell.start)))
    ]


def three_berths(*calls):
    berths = [berth("B1", 0, 200), berth("B2", 200, 400), berth("B3", 400, 600)]
    rules = {"time_step_min": 1, "crane_mode": "constant", "moves_per_crane_hour": 40}
    return problem(*calls, quays=[quay(layout="discrete", berths=berths)], rules=rules)


def test_zhong_figure_3_unloads_420_containers_in_2_63_hours():
    stay = decoded(mohco, three_berths(call("S3", eta=9, moves=420)), [[2.3, 3.8]])["S3"]
    assert (stay.berth, len(stay.work[0].cranes), hours(stay.berth_at)) == ("B3", 4, 9)
    assert round(hours(stay.unberth_at) - 9, 2) == 2.63


def test_zhong_serves_the_fuller_vessel_first_and_reassigns_the_other():
    week = three_berths(call("light", moves=100), call("full", moves=300))
    stays = decoded(mohco, week, [[1.5, 2.0], [1.5, 2.0]])
    assert stays["full"].berth == "B2"
    assert stays["light"].berth != "B2"
    assert hours(stays["light"].berth_at) == 0


def test_zhong_waits_at_its_own_berth_for_cranes():
    week = three_berths(call("A", moves=480), call("B", moves=100))
    stay = decoded(mohco, week, [[0.5, 3.0], [2.5, 2.0]])["B"]
    assert (stay.berth, hours(stay.berth_at)) == ("B3", 4)


def test_rodriguez_places_nearest_an_end_and_keeps_the_buffer_free():
    week = problem(call("A"), call("B"), call("C", length_m=500), rules={"time_step_min": 60})
    stays = decoded(nsga2, week, [[1, 2, 3], [0, 2, 0], [2, 4, 0]])
    assert (stays["B"].position_m, stays["A"].position_m) == (0, 400)
    assert hours(stays["C"].berth_at) == 4 + 3


def test_hsu_resolves_an_overlap_in_the_cheapest_direction():
    def second_stay(preferred, waiting_hour):
        week = problem(
            call("A", max_cranes=2, preferred_position_m=200),
            call("B", max_cranes=2, preferred_position_m=preferred),
            rules=FLEXIBLE,
            rates={"waiting_hour": waiting_hour, "off_position_m": 1},
        )
        stay = decoded(mpso, week, [[0], [1]], "cost")["B"]
        return stay.position_m, hours(stay.berth_at)

    assert second_stay(250, waiting_hour=100) == (400, 0)
    assert second_stay(150, waiting_hour=100) == (0, 0)
    assert second_stay(250, waiting_hour=10) == (250, 4)


def test_hsu_checks_each_earlier_call_once_and_mends_what_is_left_when_the_call_berths():
    week = problem(
        call("A", max_cranes=1, preferred_position_m=0),
        call("B", max_cranes=1, preferred_position_m=300),
        call("C", max_cranes=1, preferred_position_m=150),
        quays=[quay(length_m=1000)],
        rules=FLEXIBLE,
        rates={"waiting_hour": 1000, "off_position_m": 1},
    )
    # C steps down from B to 100 m, then up from A to 200 m, and so onto B again. From there one
    # step up is free. With A and B exchanged it ends on A, finds B one step up, and waits.
    assert decoded(mpso, week, [[0], [1], [2]], "cost")["C"].position_m == 500
    stay = decoded(mpso, week, [[1], [0], [2]], "cost")["C"]
    assert (stay.position_m, hours(stay.berth_at)) == (100, 8)


def test_hsu_hands_released_cranes_on():
    week = problem(
        call("A", moves=180, max_cranes=3), call("B", moves=240, max_cranes=3), rules=FLEXIBLE
    )
    assert hourly_cranes(decoded(mpso, week, [[0], [1]])["B"]) == [1, 1, 3, 3]


def test_cranes_stay_with_their_call_where_shifting_would_overrun_into_a_closure():
    week = problem(
        call("A", moves=180, max_cranes=3),
        call("B", moves=270, max_cranes=3),
        call("C", moves=180, max_cranes=3, eta=1),
        rules=FLEXIBLE,
        closures=[period(4, 9, quay="Q")],
    )
    stays = decoded(mpso, week, [[0], [1], [2]])
    assert all(len(set(hourly_cranes(stay))) == 1 for stay in stays.values())


def test_jiao_table_1():
    # Name, first step of work, 50 m segments, crane-steps, most cranes, preset handling time.
    vessels = [
        ("V3", 3, 2, 5, 2, 4),
        ("V1", 2, 3, 9, 3, 3),
        ("V2", 2, 3, 9, 3, 3),
        ("V5", 7, 4, 14, 4, 4),
        ("V4", 5, 4, 14, 4, 4),
        ("V7", 9, 3, 11, 3, 4),
        ("V6", 14, 5, 15, 5, 3),
    ]
    calls = [
        call(name, eta=step, length_m=50 * segments, moves=30 * work, max_cranes=most)
        for name, step, segments, work, most, _ in vessels
    ]
    rules = FLEXIBLE | {"position_step_m": 50, "max_crane_change": 1}
    week = problem(*calls, quays=[quay(length_m=400, cranes=7)], rules=rules)
    stays = decoded(ga, week, [[row, vessel[-1]] for row, vessel in enumerate(vessels)])
    assert {name: (hours(stay.berth_at), hourly_cranes(stay)) for name, stay in stays.items()} == {
        "V1": (2, [3, 3, 3]),
        "V2": (2, [3, 3, 3]),
        "V3": (3, [1, 1, 2, 2]),
        "V4": (5, [4, 4, 3, 3]),
        "V5": (7, [4, 4, 4, 3]),
        "V7": (9, [3, 3, 3, 3]),
        "V6": (14, [5, 5, 5]),
    }


def test_jiao_holds_a_call_for_its_preset_handling_time():
    week = problem(call("A", moves=240, length_m=600, max_cranes=4), call("B"), rules=FLEXIBLE)
    stays = decoded(ga, week, [[0, 4], [1, 4]])
    # All four cranes finish it in two hours. Algorithm 2 then leaves it its fewest.
    assert hourly_cranes(stays["A"]) == [4, 4, 1, 1]
    assert hours(stays["B"].berth_at) == 4


def test_jiao_places_bottom_left_within_the_tide_window():
    week = tidal_problem(call("deep", draft_m=12), call("shallow"), rules=FLEXIBLE)
    stays = decoded(ga, week, [[0, 4], [1, 4]])
    assert (hours(stays["deep"].berth_at), stays["deep"].position_m) == (3, 0)
    assert (hours(stays["shallow"].berth_at), stays["shallow"].position_m) == (0, 200)


def test_zhang_takes_the_earliest_first_and_gives_it_the_nearest_cranes():
    week = problem(call("A"), call("B"), quays=[quay(cranes=6)], rules={"time_step_min": 60})
    stays = decoded(imocs, week, [[1.0, 250.0, 2.0], [0.0, 200.0, 2.0]])
    assert (stays["B"].position_m, stays["B"].work[0].cranes) == (200, ("Q3", "Q4"))
    assert (stays["A"].position_m, stays["A"].work[0].cranes) == (400, ("Q5", "Q6"))
