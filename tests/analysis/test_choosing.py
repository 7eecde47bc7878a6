"""Which plan of a front is recommended, and which few are offered beside it."""

import random

from quayline.analysis.choosing import BASELINE, recommend, shortlist

CRANES = ("port_time", "cranes")
CHANGES = ("port_time", "changes")
UPDATE = [(400, 20), (402, 12), (408, 5), (430, 2), (520, 0)]


def figures(objectives, *points):
    return [dict(zip(objectives, point, strict=True)) for point in points]


def test_a_little_time_is_given_up_for_a_real_saving_but_not_for_a_slight_one():
    assert recommend(figures(CRANES, (400, 90), (408, 70), (900, 30)), CRANES) == 2
    assert recommend(figures(CRANES, (400, 90), (411, 89), (900, 30)), CRANES) == 1


def test_an_update_is_nearly_the_quickest_with_far_fewer_changes_in_either_order():
    plans = figures(CHANGES, *UPDATE)
    assert recommend(plans, CHANGES) == recommend(plans, CHANGES[::-1]) == 3


def test_the_baseline_itself_is_recommended_if_it_beats_every_plan():
    baseline, *plans = figures(CRANES, (390, 99), (400, 90), (408, 70))
    assert recommend(plans, CRANES, baseline) == BASELINE
    assert shortlist(plans, CRANES, BASELINE, baseline) == [BASELINE, 1, 2]


def test_a_what_if_is_given_the_best_plan_that_spends_no_more_than_the_plan_before():
    before, *plans = figures(CRANES, (600, 50), (400, 90), (500, 50), (900, 30))
    assert recommend(plans, CRANES, before=before) == 2


def test_near_twins_and_plans_beyond_reason_are_not_offered():
    plans = figures(CRANES, (400, 90), (401, 89), (440, 70), (441, 69), (490, 60), (900, 30))
    assert shortlist(plans, CRANES, 1) == [1, 3, 5]


def test_moving_no_ship_is_always_offered():
    assert shortlist(figures(CHANGES, *UPDATE), CHANGES, 3) == [3, 1, 2, 4, 5]


def test_any_front_gets_a_plan_no_worse_than_the_baseline_and_at_most_five_choices():
    rng = random.Random(0)
    names = ["port_time", "lateness", "cranes", "changes", "robustness"]
    for _ in range(300):
        objectives = rng.sample(names, rng.randint(1, 3))
        points = [[rng.randrange(9) for _ in objectives] for _ in range(rng.randint(3, 30))]
        before, *numbered = figures(objectives, *points)
        baseline, *plans = numbered
        number = recommend(plans, objectives, baseline, rng.choice([None, before]))
        gain = baseline[objectives[0]] - numbered[number][objectives[0]]
        assert gain <= 0 if objectives[0] == "robustness" else gain >= 0
        offered = [
            tuple(numbered[n].values()) for n in shortlist(plans, objectives, number, baseline)
        ]
        assert offered[0] == tuple(numbered[number].values())
        assert len(set(offered)) == len(offered) <= 5
