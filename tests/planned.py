"""Random problems with valid plans, made without a solver."""

from functools import cache

from quayline.desk.repair import repair
from quayline.planning.errors import NoPlanError
from tests.builders import plan
from tests.random_problems import random_problem


@cache
def planned(seed, calls=6):
    """The few problems that have no plan give way to another."""
    problem = random_problem(seed, calls)
    try:
        return problem, repair(problem, plan())
    except NoPlanError:
        # Only once, so that a repair that always fails cannot pass unseen.
        problem = random_problem(seed + 1000, calls)
        return problem, repair(problem, plan())
