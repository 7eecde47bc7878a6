from datetime import timedelta
from pathlib import Path

from benchmarks.labour import job_lengths
from quayline.planning.problem import Problem
from quayline_worker.engine import search
from quayline_worker.solve import Limit, solve

WEEK = Path(__file__).parents[2] / "examples" / "harbour-week-flexible.json"


def test_calming_leaves_fewer_short_jobs_for_hardly_more_time_in_port(monkeypatch):
    problem = Problem.model_validate_json(WEEK.read_bytes())

    def plans(tries):
        monkeypatch.setattr(search, "_tries", lambda *_: range(tries))
        limit = Limit(iterations=2000)
        return [solve(problem, ["port_time"], limit, seed, threads=1).plans[0] for seed in (1, 2)]

    def short_jobs(plans):
        return sum(job < timedelta(hours=1) for plan in plans for job in job_lengths(plan))

    plain, calm = plans(0), plans(100)
    for before, after in zip(plain, calm, strict=True):
        assert after.objectives["port_time"] <= 1.002 * before.objectives["port_time"]
    assert short_jobs(calm) < short_jobs(plain)


def test_calming_never_makes_a_plan_worse_than_one_that_the_search_was_given(monkeypatch):
    problem = Problem.model_validate_json(WEEK.read_bytes())
    monkeypatch.setattr(search, "_tries", lambda *_: range(0))
    given = solve(problem, ["port_time"], Limit(iterations=6000), threads=1).plans
    monkeypatch.setattr(search, "_tries", lambda *_: range(500))
    (plan,) = solve(problem, ["port_time"], Limit(iterations=1), threads=1, start_from=given).plans
    assert plan.objectives["port_time"] <= given[0].objectives["port_time"] + 1e-6
