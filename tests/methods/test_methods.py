"""What every one of the twelve methods must do."""

from random import Random

import pytest

from benchmarks.papers.hsu import TABLE_4
from quayline.planning.check import check_plan
from quayline.planning.errors import NoPlanError
from quayline.planning.measures import measure
from quayline.planning.objectives import objectives_for
from quayline.planning.prepared import Prepared
from quayline_worker import methods
from quayline_worker.task import PUBLISHED_LENGTH, Limit, Monitor, Task
from tests.builders import call, problem
from tests.random_problems import random_problem

ROBUST = ("port_time", "robustness", "robustness_spread")
PAPERS = [
    (("aemohco", "mohco"), "shanghai-11", ("cranes", "port_time")),
    (("moga-sa", "nsga2", "spea2"), "congested-10", ROBUST),
    (("mpso", "pso"), "shifting-15", ("cost",)),
    (("ga", "hpso", "hsa"), "tidal-20", ("port_time",)),
    (("imocs", "mocs"), "service-20", ("dissatisfaction", "cost")),
]
AT_HOME = [(method, name, goals) for group, name, goals in PAPERS for method in group]
METHODS = [method for method, _, _ in AT_HOME]
# The others of each paper have the same decoder.
ONE_OF_EACH_PAPER = [group[0] for group, _, _ in PAPERS]


def run(method, week, objectives, iterations, seed=0, **watchers):
    monitor = Monitor(Limit(iterations=iterations), **watchers)
    return methods.run(method, Task(week, objectives, monitor, seed))


def with_shifting_cranes(week):
    """Few random problems let cranes shift, so half are changed until they do."""
    quays = [
        quay.replace(cranes=[{"id": crane.id} for crane in quay.cranes])
        for quay in week.terminal.quays
    ]
    rules = week.terminal.rules.replace(crane_mode="flexible")
    return week.replace(terminal=week.terminal.replace(quays=quays, rules=rules), outages=())


@pytest.mark.parametrize(("method", "name", "objectives"), AT_HOME)
def test_it_solves_its_own_papers_problem_repeatably(method, name, objectives, example):
    week = example(name)
    outcome = run(method, week, objectives, 2000)
    prepared = Prepared(week)
    assert not any(check_plan(prepared, plan) for plan in outcome.plans)
    assert run(method, week, objectives, 2000) == outcome
    assert run(method, week, objectives, 2000, seed=1) != outcome


@pytest.mark.parametrize("method", METHODS)
def test_it_reports_progress_as_it_improves(method, example):
    reports = []
    run(method, example("tidal-20"), ("port_time",), 3000, on_progress=reports.append)
    searching = [report for report in reports if report.stage == "searching"]
    shares = [report.share for report in searching]
    assert len(shares) > 3
    assert shares == sorted(shares)
    assert searching[-1].points[0]["port_time"] < searching[0].points[0]["port_time"]


@pytest.mark.parametrize("method", METHODS)
def test_it_stops_when_asked_and_keeps_what_it_has(method, example):
    outcome = run(method, example("tidal-6"), ("port_time",), 10**9, should_stop=lambda: True)
    assert len(outcome.plans) == 1
    assert outcome.iterations <= 200


@pytest.mark.parametrize("method", METHODS)
def test_it_plans_a_lone_call_with_nothing_to_choose(method):
    week = problem(call("A", length_m=600, handling_min=60))
    (plan,) = run(method, week, ROBUST, 1000).plans
    assert measure(week, plan)["port_time"] == 1


@pytest.mark.parametrize("seed", range(24))
def test_every_rule_is_kept_and_every_objective_is_measured_rightly(seed):
    week = random_problem(seed, calls=7)
    prepared = Prepared(with_shifting_cranes(week) if seed % 2 else week)
    for method in METHODS:
        objectives = tuple(Random(f"{method}{seed}").sample(objectives_for(week.terminal), 2))
        reports = []
        outcome = run(method, prepared.problem, objectives, 300, seed, on_progress=reports.append)
        for plan, point in zip(outcome.plans, reports[-1].points, strict=True):
            assert check_plan(prepared, plan) == [], method
            values = measure(prepared, plan)
            assert point == pytest.approx({name: values[name] for name in point}, abs=1e-6), method


@pytest.mark.parametrize("method", ONE_OF_EACH_PAPER)
def test_deadlines_that_random_genomes_miss_are_kept(method):
    calls = [call(f"C{n}", eta=2 * n, length_m=500, deadline=2 * n + 2) for n in range(30)]
    week = problem(*calls)
    (plan,) = run(method, week, ("port_time",), 1).plans
    assert check_plan(week, plan) == []


@pytest.mark.parametrize("method", METHODS)
def test_it_says_so_when_it_has_no_valid_plan(method):
    week = problem(*(call(name, length_m=500, deadline=3) for name in "AB"))
    with pytest.raises(NoPlanError, match="deadline"):
        run(method, week, ("port_time", "cranes"), 1000)


def test_a_method_made_for_one_objective_gives_a_front_for_two(example):
    week = example("shanghai-11")
    plans = run("hpso", week, ("cranes", "port_time"), 3000).plans
    values = [measure(week, plan) for plan in plans]
    cranes, hours = zip(
        *sorted((each["cranes"], each["port_time"]) for each in values), strict=True
    )
    assert len(set(cranes)) == len(plans) > 5
    assert list(hours) == sorted(set(hours), reverse=True)


def test_mpso_finds_the_times_of_hsus_table_4(example):
    week = example("shifting-15")
    (plan,) = methods.run("mpso", Task(week, ("cost",), Monitor(PUBLISHED_LENGTH))).plans
    times = [week.minute(t) / 60 for stay in plan.calls for t in (stay.berth_at, stay.unberth_at)]
    assert times == pytest.approx([hour for ship in TABLE_4 for hour in ship[:2]], abs=0.05)


@pytest.mark.parametrize("method", ["ga", "hpso", "hsa"])
def test_the_tidal_methods_reach_the_optimum_of_six_calls(method, example):
    week = example("tidal-6")
    (plan,) = run(method, week, ("port_time",), 20_000).plans
    assert measure(week, plan)["port_time"] == 97


def test_a_run_of_the_published_length_is_not_followed_by_another(example):
    task = Task(example("shifting-15"), ("cost",), Monitor(PUBLISHED_LENGTH))
    # 64 particles, at the start and in each of 20 iterations.
    assert methods.run("pso", task).iterations == 64 * 21
