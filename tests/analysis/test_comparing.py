import pytest

from quayline.analysis.comparison import compare
from quayline.desk.replan import replan
from quayline.desk.situation import News
from quayline.desk.toll import toll
from quayline.desk.what_if import WhatIf, suppose
from quayline.planning.check import check_plan
from quayline.planning.errors import InputError
from tests.builders import at, call, plan, problem, quay, stay, tidal_problem

GIVEN = problem(call("A"), call("B"), call("C"))
BEFORE = plan(stay("A", 0, 4), stay("B", 4, 8), stay("C", 8, 12))


def test_a_comparison_says_what_moved():
    after = plan(
        stay("A", 0, 2, 0, "Q1 Q2 Q3 Q4"), stay("B", 2.5, 6.5, 300), stay("C", 8, 12, 0, "Q2 Q3")
    )
    found = compare(GIVEN, after, GIVEN, BEFORE)
    assert [(each.is_moved, each.message) for each in found.moved] == [
        (False, "A has 4 cranes, not 2; leaves 2 h earlier."),
        (True, "B moves from 0 m to 300 m; berths 1 h 30 min earlier."),
    ]
    assert found.hours_lost == -3.5
    assert found.this.plan.objectives["port_time"] == found.other.plan.objectives["port_time"] - 3.5


def test_a_toll_says_when_priorities_make_it_more_than_the_delay():
    later = plan(*BEFORE.calls[:2], stay("C", 10, 14))
    assert toll(problem(call("A"), call("B"), call("C", priority=3)), BEFORE, later).describe() == (
        "changes 1 call, delays it by 2 h, and adds 6.0 h in port, weighted by priority"
    )


@pytest.mark.parametrize(
    ("repaired", "words"),
    [
        (stay("A", 0, 4, 350), "changes 1 call, moves it by 350 m, and adds no time in port"),
        (stay("A", 0, 4, cranes="Q3 Q4"), "gives 1 call other cranes and adds no time in port"),
        (
            stay("A", 0, 2, quay="R", cranes="R1 R2 R3 R4"),
            "changes 1 call, takes it to another quay, and saves 2.0 h in port",
        ),
    ],
)
def test_a_toll_says_what_changed_though_no_time_is_lost(repaired, words):
    given = problem(call("A"), quays=[quay(), quay("R")])
    assert toll(given, plan(stay("A", 0, 4)), plan(repaired)).describe() == words


def test_a_call_that_is_alongside_in_a_replan_has_not_moved():
    new = replan(GIVEN, BEFORE, News(now=at(6)))
    found = compare(new.problem, new.plan, GIVEN, BEFORE)
    assert (found.moved, found.removed, found.added) == ([], ["A"], [])


@pytest.mark.parametrize(("now", "like_for_like"), [(0, True), (2, False), (4, False)])
def test_figures_are_not_like_for_like_once_work_is_done(now, like_for_like):
    new = replan(GIVEN, BEFORE, News(now=at(now)))
    assert compare(new.problem, new.plan, GIVEN, BEFORE).like_for_like == like_for_like


def test_more_cranes_leave_the_plan_valid_and_get_names_of_their_own():
    more = suppose(suppose(GIVEN, WhatIf(add_cranes={"Q": 1})), WhatIf(add_cranes={"Q": 1}))
    assert [crane.id for crane in more.terminal.quays[0].cranes[4:]] == ["Q-new1", "Q-new2"]
    assert check_plan(more, BEFORE) == []


@pytest.mark.parametrize("what_if", [WhatIf(no_tide=True), WhatIf(channel_depth_m=12)])
def test_more_water_lets_a_deep_vessel_in_at_low_tide(what_if):
    given, at_low_water = tidal_problem(call("A", draft_m=12)), plan(stay("A", 0, 4))
    assert check_plan(given, at_low_water) != []
    assert check_plan(suppose(given, what_if), at_low_water) == []


def test_quicker_cranes_finish_sooner():
    quicker = suppose(problem(call("A")), WhatIf(moves_per_crane_hour=40))
    assert check_plan(quicker, plan(stay("A", 0, 3))) == []


@pytest.mark.parametrize(
    ("what_if", "words"),
    [
        (WhatIf(), "must change something"),
        (WhatIf(add_cranes={"Z": 1}), "no quay 'Z'"),
        (WhatIf(no_tide=True, channel_depth_m=9), "not both"),
    ],
)
def test_a_what_if_that_makes_no_sense_is_refused(what_if, words):
    with pytest.raises(InputError, match=words):
        suppose(GIVEN, what_if)
