from collections import Counter
from statistics import fmean

import pytest

from quayline.analysis.diagnosis import why_unplannable
from quayline.planning.errors import InputError
from quayline.planning.water import Water
from quayline_worker.generators import congested, service, shifting, tidal

RECIPES = [congested, service, shifting, tidal]


@pytest.mark.parametrize("recipe", RECIPES)
def test_a_seed_always_gives_the_same_problem(recipe):
    assert recipe(12, seed=3) == recipe(12, seed=3) != recipe(12, seed=4)


@pytest.mark.parametrize("recipe", RECIPES)
@pytest.mark.parametrize("calls", [1, 40])
def test_every_call_can_be_served(recipe, calls):
    problem = recipe(calls)
    assert len(problem.calls) == calls
    assert why_unplannable(problem) == []


@pytest.mark.parametrize("recipe", RECIPES)
@pytest.mark.parametrize("calls", [0, 5001])
def test_the_number_of_calls_is_limited(recipe, calls):
    with pytest.raises(InputError, match="from 1 to 5000"):
        recipe(calls)


def test_congested_arrivals_are_twenty_time_units_apart():
    problem = congested(1000)
    assert problem.minute(problem.calls[-1].eta) / 999 == pytest.approx(100, rel=0.1)
    assert fmean(call.length_m for call in problem.calls) == pytest.approx(235, rel=0.05)
    assert fmean(call.moves for call in problem.calls) == pytest.approx(550, rel=0.05)


def test_shifting_calls_come_within_a_week_and_prefer_a_place_on_the_quay():
    problem = shifting(300)
    assert problem.minute(problem.calls[-1].eta) < 168 * 60
    assert all(0 <= call.preferred_position_m <= 800 - call.length_m for call in problem.calls)


def test_service_calls_are_mostly_feeders_and_due_when_their_most_cranes_would_finish():
    problem = service(50)
    classes = Counter((call.priority, call.max_cranes) for call in problem.calls)
    assert classes == {(1, 2): 30, (2, 4): 15, (3, 6): 5}
    for call in problem.calls:
        allowed = (call.due - call.eta).total_seconds() / 3600
        assert allowed - 1 < call.moves / 30 / call.max_cranes**0.9 <= allowed
        assert 0 <= call.preferred_position_m <= 1000 - call.length_m


def test_service_has_the_terminal_of_the_examples(example):
    assert service(50).terminal == example("service-50").terminal


def test_the_mix_sets_the_number_of_each_class():
    problem = tidal(30, mix=(0.1, 0.3, 0.6))
    assert Counter(call.min_cranes for call in problem.calls) == {4: 3, 2: 9, 1: 18}


@pytest.mark.parametrize("hours", [6, 12])
def test_only_jumbos_wait_for_the_window(hours):
    water = Water(tidal(window_hours=hours))
    span = 60 * hours
    assert water.windows(14)[:2] == [(0, span - 60), (2 * span, 3 * span - 60)]
    assert water.tide_needed_m(10) is None


def test_without_a_tide_the_same_calls_pass_freely():
    free = tidal(window_hours=0)
    assert free.calls == tidal(window_hours=12).calls
    assert Water(free).tide_needed_m(14) is None


@pytest.mark.parametrize("mix", [(1, 2), (0, 0, 0), (-1, 2, 3), (float("nan"), 1, 1)])
def test_a_bad_mix_is_refused(mix):
    with pytest.raises(InputError, match="three shares"):
        tidal(mix=mix)
