from datetime import timedelta
from pathlib import Path

import pytest

from benchmarks.labour import job_lengths
from quayline.planning.problem import Problem
from quayline_worker.engine import search
from quayline_worker.solve import Limit, solve

WEEK = Path(__file__).parents[2] / "examples" / "harbour-week-flexible.json"


def test_calming_leaves_fewer_short_jobs_for_the_same_time_in_port(monkeypatch):
    problem = Problem.model_validate_json(WEEK.read_bytes())

    def plans(tries):
        monkeypatch.setattr(search, "_tries", lambda *_: range(tries))
        limit = Limit(iterations=2000)
        return [solve(problem, ["port_time"], limit, seed, threads=1).plans[0] for seed in (1, 2)]

    def short_jobs(plans):
        return sum(job < timedelta(hours=1) for plan in plans for job in job_lengths(plan))

    plain, calm = plans(0), plans(100)
    for before, after in zip(plain, calm, strict=True):
        assert after.objectives["port_time"] == pytest.approx(before.objectives["port_time"])
    assert short_jobs(calm) < short_jobs(plain)
