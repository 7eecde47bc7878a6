"""Naming the cranes that move between calls."""

import numpy as np

from quayline_worker.engine.core.layout import OUTAGE
from quayline_worker.engine.core.naming import DEMAND, members, name_cranes, spells_of

ALL = 0b1111


def named(*demands, outages=(), shortest=4):
    """A demand is a position, a call, a begin, an end, a count and the cranes in reach."""
    rows = np.array(list(outages), OUTAGE), np.array(list(demands), DEMAND)
    pieces = name_cranes(4, *rows, shortest)
    spells = sorted((*when, members(block)) for *when, block in spells_of(pieces))
    return spells, pieces["new_jobs"].sum(), pieces["short_jobs"].sum()


def test_a_call_takes_the_cranes_that_it_can_keep_when_another_comes_below_it():
    spells, jobs, short = named((500, 0, 0, 20, 2, ALL), (100, 1, 10, 30, 2, ALL))
    assert spells == [(0, 0, 20, (2, 3)), (1, 10, 30, (0, 1))]
    assert (jobs, short) == (4, 0)


def test_a_block_skips_a_crane_that_is_out_and_closes_up_when_it_is_back():
    spells, jobs, _ = named((0, 0, 0, 20, 2, 0b0111), outages=[(1, 0, 10)])
    assert spells == [(0, 0, 10, (0, 2)), (0, 10, 20, (0, 1))]
    assert jobs == 3


def test_a_job_is_short_only_below_the_shortest():
    def short_jobs(steps):
        return named((0, 0, 0, steps, 3, ALL), (0, 0, steps, 20, 2, ALL))[2]

    assert (short_jobs(3), short_jobs(4)) == (1, 0)


def test_a_rail_without_work_has_no_spells():
    assert named(outages=[(1, 0, 10)]) == ([], 0, 0)
