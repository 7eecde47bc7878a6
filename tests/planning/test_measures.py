import pytest

from quayline.planning.measures import measure
from tests.builders import call, plan, problem, spell, stay, tidal_problem

RATES = {
    "waiting_hour": 100,
    "late_hour": 1000,
    "late_call": 7,
    "berth_hour": 10,
    "crane_hour": 1,
    "off_position_m": 0.5,
}


def test_all_objectives_of_a_case_worked_by_hand():
    previous = {"quay": "Q", "position_m": 0, "berth_at": 1}
    given = problem(
        call("A", max_cranes=3, previous=previous),
        call(
            "B", 1, priority=2, due=8, tolerance_min=120, preferred_position_m=40, previous=previous
        ),
        channel={"transit_min": 60},
        rules={"loss_exponent": 0.5, "loss_aversion": 3},
        rates=RATES,
    )
    # B waits 4 hours and is 2 late. A has 1 hour of buffer, and usually takes 4.
    assert measure(given, plan(stay("A", 1, 5), stay("B", 6, 10))) == pytest.approx(
        {
            "port_time": 6 + 2 * 10,
            "waiting": 2 * 4,
            "lateness": 2 * 2,
            "makespan": 10,
            "cranes": 4,
            "cost": 2 * (400 + 2000 + 7) + 80 + 16 + 20,
            "dissatisfaction": 2 * 3 * (4 + 2 - 2) ** 0.5,
            "robustness": (0.25 + 1) / 2,
            "robustness_spread": 0.375,
            "changes": 1,
            "gang_shifts": 0,
        }
    )


@pytest.mark.parametrize(("mode", "robustness"), [("dedicated", 0.625), ("constant", 1)])
def test_only_dedicated_cranes_limit_a_buffer(mode, robustness):
    given = problem(call("A", max_cranes=3, risk=2), call("B"), rules={"crane_mode": mode})
    assert measure(given, plan(stay("A", 0, 4), stay("B", 6, 10, 300)))["robustness"] == robustness


def test_a_wait_at_the_anchorage_is_time_in_port_but_not_at_the_berth():
    given = tidal_problem(call("A", 6, draft_m=12), rules={"tide_wait": "anchorage"})
    values = measure(given, plan(stay("A", 6, 10)))
    assert (values["port_time"], values["makespan"]) == (9, 10)


def test_a_call_alongside_counts_from_one_transit_before_the_start():
    place = {"quay": "Q", "position_m": 0}
    alongside = call("A", -30, status="alongside", pin=place, previous=place | {"berth_at": -20})
    values = measure(problem(alongside, channel={"transit_min": 60}), plan(stay("A", 0, 4)))
    assert (values["port_time"], values["waiting"], values["changes"]) == (6, 0, 0)


def test_a_call_counts_its_largest_number_of_cranes():
    work = [spell(0, 2, "Q1"), spell(2, 4, "Q1 Q2 Q3")]
    given = problem(call("A"), rules={"crane_mode": "flexible"}, rates={"crane_hour": 1})
    values = measure(given, plan(stay("A", 0, 4, work=work)))
    assert (values["cranes"], values["cost"]) == (3, 8)
