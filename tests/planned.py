"""Random problems with valid plans, made without a solver."""

from contextlib import suppress
from functools import cache

from quayline.desk.repair import repair
from quayline.planning.errors import NoPlanError
from tests.builders import plan
from tests.random_problems import random_problem


@cache
def planned(seed, calls=6, labour=False):
    """The few problems that have no plan give way to another."""
    # Only so often, so that a repair that always fails cannot pass unseen.
    for other in (seed, seed + 1000) if labour else (seed,):
        problem = random_problem(other, calls, labour)
        with suppress(NoPlanError):
            return problem, repair(problem, plan())
    problem = random_problem(other + 1000, calls, labour)
    return problem, repair(problem, plan())
