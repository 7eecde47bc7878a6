import math

import numpy as np
import pytest

from quayline.planning.water import Water
from tests.builders import at, call, period, tidal_problem
from tests.random_problems import random_problem


def test_extremes_are_joined_by_half_cosines():
    water = Water(tidal_problem(call("A")))
    assert water.heights([0, 120, 180, 360]) == pytest.approx([0, 1, 2, 4])
    assert math.isnan(water.heights(-1))


def test_a_series_is_joined_by_straight_lines():
    points = [{"time": at(0), "height_m": 0}, {"time": at(4), "height_m": 4}]
    water = Water(tidal_problem(call("A"), tide={"kind": "series", "points": points}))
    assert water.heights(60) == pytest.approx(1)
    assert water.windows(11) == [(60, 240)]


def test_a_window_ends_one_transit_before_the_water_does():
    water = Water(tidal_problem(call("A"), channel={"transit_min": 60}))
    assert water.afloat(12)[0] == (180, 540)
    assert water.windows(12)[:2] == [(180, 480), (900, 1200)]
    assert [water.next_transit(12, minute) for minute in (0, 181, 481)] == [180, 185, 900]


def test_fog_cuts_a_window_in_two():
    water = Water(tidal_problem(call("A"), channel_closures=[period(4, 6), period(5, 5.5)]))
    assert water.windows(12)[:2] == [(180, 235), (360, 540)]


def test_only_a_vessel_that_floats_at_the_lowest_tide_can_pass_outside_the_table():
    water = Water(tidal_problem(call("A")))
    assert water.next_transit(10, 10**6) == 10**6
    assert water.next_transit(10.1, 10**6) is None


@pytest.mark.parametrize("seed", range(20))
def test_windows_agree_with_trying_every_minute(seed):
    problem = random_problem(seed)
    water, channel = Water(problem), problem.terminal.channel
    needed, transit = water.tide_needed_m(12), channel.transit_min
    fog = [problem.minutes(closure) for closure in problem.channel_closures]
    for minute in range(0, 1500, max(5, problem.terminal.rules.time_step_min)):
        heights = water.heights(np.arange(minute, minute + transit + 1))
        floats = needed is None or (heights >= needed - 1e-6).all()
        is_shut = any(start < minute + max(1, transit) and minute < end for start, end in fog)
        assert (water.next_transit(12, minute) == minute) == (floats and not is_shut)
