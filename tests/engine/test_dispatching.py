"""Annealing the rules of dispatch, and the plans that their simulation gives."""

import math
from pathlib import Path

import numpy as np
import pytest

from quayline.planning.check import check_plan
from quayline.planning.measures import measure
from quayline.planning.problem import Problem
from quayline_worker.engine.aims import Aim, Goals
from quayline_worker.engine.annealer import Annealer
from quayline_worker.engine.core.build import build_port
from quayline_worker.engine.core.layout import unplaced_stays
from quayline_worker.engine.core.plans import PlanWriter
from quayline_worker.engine.core.prices import tariff_for
from quayline_worker.engine.dispatch.build import new_dispatch
from quayline_worker.engine.dispatch.search import anneal_rules
from quayline_worker.engine.dispatching import is_worth_dispatching
from quayline_worker.solve import Limit, solve
from tests.builders import at, call, period, problem, shift, stay_of
from tests.random_problems import random_problem

FLEXIBLE = {"crane_mode": "flexible", "time_step_min": 15}
SHIFTS = [
    shift("Night", "00:00", "08:00"),
    shift("Day", "08:00", "16:00"),
    shift("Evening", "16:00", "00:00"),
]
WEEK = Problem.model_validate_json(
    (Path(__file__).parents[2] / "examples" / "labour-week-flexible.json").read_bytes()
)


def with_rules(case, **rules):
    document = case.model_dump()
    document["terminal"]["rules"] |= rules
    return Problem.model_validate(document)


def dispatch_from_arrival_order(case, wage):
    """None if that order is no valid plan. Its energy is `port_time` + `wage` * `gang_shifts`."""
    port = build_port(case)
    annealer = Annealer(Goals(case, port, ("port_time",)), 1, np.random.default_rng(0))
    annealer.aim(Aim(np.ones(1)))
    annealer.start_from(unplaced_stays(annealer.calls))
    state, tariff = annealer.state, tariff_for(case, "port_time")
    if state.tally["faults"]:
        return None
    tariff["gang_shift"] = wage
    stays = state.stays[: annealer.calls]
    dispatch = new_dispatch(port, tariff, state.rng, stays, state.orders["gangs"])
    dispatch.tariff["short_job"] = 0
    return dispatch


def best_plans(case, dispatch):
    writer = PlanWriter(case, dispatch.port)
    found = zip(dispatch.best_energies, dispatch.best_stays, strict=True)
    return [(energy, writer.write(stays)) for energy, stays in found if energy < math.inf]


def test_every_plan_keeps_the_rules_and_is_worth_what_the_simulation_believes():
    plans = 0
    for seed in range(150):
        case = with_rules(random_problem(seed, 3 + seed % 12, labour=True), crane_mode="flexible")
        if not case.terminal.shifts or not (dispatch := dispatch_from_arrival_order(case, 3)):
            continue
        # Far too warm, so that it tries many odd plans. Their deadlines are free.
        anneal_rules(dispatch, 20_000, 300.0)
        for energy, plan in best_plans(case, dispatch):
            broken = [each for each in check_plan(case, plan) if each.rule != "deadline"]
            assert broken == [], seed
            values, plans = measure(case, plan), plans + 1
            assert energy == pytest.approx(values["port_time"] + 3 * values["gang_shifts"]), seed
    assert plans > 200


def test_two_ships_share_the_gangs_that_one_would_leave_idle():
    # Each has 12 crane hours. Three gangs do both in one shift, if all three work one at a time.
    ships = (call(name, moves=360, max_cranes=4) for name in "AB")
    case = problem(*ships, rules=FLEXIBLE | {"idle_alongside": True}, shifts=SHIFTS)
    dispatch = dispatch_from_arrival_order(case, 100)
    anneal_rules(dispatch, 20_000, 300.0)
    values = measure(case, min(best_plans(case, dispatch), key=lambda found: found[0])[1])
    assert (values["gang_shifts"], values["port_time"]) == (3, 4 + 8)


def test_a_call_that_its_first_rules_leave_in_a_closure_is_hurried():
    # Arrival order gives Long all four gangs, just in time. The rules prefer the short calls.
    long = call("Long", moves=960, max_cranes=4, pin={"position_m": 0})
    others = (call(f"S{n}", eta=1, moves=240, pin={"position_m": 300}) for n in range(3))
    closure = period(8, 200, quay="Q", from_m=0, to_m=250)
    rules = FLEXIBLE | {"idle_alongside": True}
    case = problem(long, *others, rules=rules, shifts=SHIFTS, closures=[closure])
    dispatch = dispatch_from_arrival_order(case, 1)
    dispatch.candidate.jobs["priority"][0] = -99
    anneal_rules(dispatch, 1, 1.0)
    assert dispatch.tally["faults"]
    anneal_rules(dispatch, 100, 1.0)
    plan = min(best_plans(case, dispatch), key=lambda found: found[0])[1]
    assert stay_of(plan, "Long").unberth_at == at(8)


@pytest.mark.parametrize(
    ("mode", "objectives", "is_worth_it"),
    [
        ("flexible", ("port_time", "gang_shifts"), True),
        ("flexible", ("cost",), True),
        ("constant", ("port_time", "gang_shifts"), False),
        ("flexible", ("port_time", "cranes"), False),
        ("flexible", ("changes", "gang_shifts"), False),
        ("flexible", ("robustness", "gang_shifts"), False),
    ],
)
def test_it_is_only_for_flexible_cranes_and_objectives_that_it_can_price(
    mode, objectives, is_worth_it
):
    case = with_rules(WEEK, crane_mode=mode, max_crane_change=None)
    assert is_worth_dispatching(Goals(case, build_port(case), objectives)) == is_worth_it


def test_a_short_run_saves_gangs_on_a_full_week_without_slowing_the_ships():
    # Without dispatching, a run of five times the length saves 6 %.
    front = solve(WEEK, ["port_time", "gang_shifts"], Limit(iterations=20_000), threads=2)
    usual, values = front.baseline.objectives, [plan.objectives for plan in front.plans]
    fewest = min(each["gang_shifts"] for each in values if each["port_time"] <= usual["port_time"])
    assert fewest <= 0.93 * usual["gang_shifts"]
