from datetime import timedelta

import pytest

from quayline.desk.repair import repair
from quayline.desk.replan import replan
from quayline.desk.situation import News, situation
from quayline.planning.check import check_plan
from quayline.planning.errors import InputError
from quayline.planning.measures import measure
from tests.builders import at, call, period, plan, problem, quay, spell, stay
from tests.planned import planned

DAY = problem(
    call("Gone"),
    call("Here"),
    call("Coming"),
    call("Later", pin={"berth_at": 12}),
    channel={"transit_min": 60},
    rules={"time_step_min": 15},
    outages=[period(0, 1, crane="Q1")],
)
PLAN = plan(
    stay("Gone", 1, 5),
    stay("Here", 4, 8, 300, "Q3 Q4"),
    stay("Coming", 6.5, 10.5),
    stay("Later", 12, 16),
)


def calls_after(**news):
    return {each.id: each for each in replan(DAY, PLAN, News(now=at(6), **news)).problem.calls}


def test_calls_have_left_or_are_alongside_or_inbound_as_the_plan_has_it():
    seen = situation(DAY, PLAN, News(now=at(6.2)))
    assert seen.start == at(6)
    assert [(each.state, each.remaining) for each in seen.calls] == [
        ("departed", None),
        ("alongside", 120),
        ("inbound", None),
        ("expected", None),
    ]


def test_the_new_problem_fixes_what_can_no_longer_change_and_remembers_the_rest():
    calls = calls_after()
    assert list(calls) == ["Here", "Coming", "Later"]
    assert (calls["Here"].moves, calls["Here"].pin.position_m) == (120, 300)
    assert calls["Coming"].pin.to_document().keys() == {"berth_at"}
    assert calls["Later"].previous.berth_at == at(12)


def test_the_news_joins_the_problem_and_what_is_past_drops_out():
    news = News(
        now=at(6),
        outages=[period(7, 9, crane="Q4")],
        channel_closures=[period(20, 22)],
        closures=[period(30, 32, quay="Q")],
        new_calls=[call("New", 9)],
        cancelled=["Later"],
    )
    new = replan(DAY, PLAN, news)
    assert [each.id for each in new.problem.calls] == ["Here", "Coming", "New"]
    assert (new.problem.outages, new.problem.closures) == (news.outages, news.closures)
    assert new.problem.channel_closures == news.channel_closures
    assert measure(new.problem, repair(new.problem, new.plan))["changes"] == 0


def test_remaining_work_can_be_corrected_even_on_a_call_that_should_have_left():
    calls = calls_after(remaining={"Here": 0, "Gone": 30})
    assert (calls["Here"].moves, calls["Gone"].moves, calls["Gone"].status) == (0, 30, "alongside")


def test_a_later_eta_shows_that_a_call_has_not_come_and_lifts_a_time_pin_with_a_note():
    news = News(now=at(6), etas={"Here": at(9), "Later": at(20)})
    calls = calls_after(etas=news.etas)
    assert (calls["Here"].status, calls["Here"].moves, calls["Later"].pin) == (
        "expected",
        240,
        None,
    )
    not_come, unpinned = replan(DAY, PLAN, news).notes
    assert "Here would be alongside" in not_come
    assert "Later is no longer pinned" in unpinned


def test_a_pin_can_be_lifted():
    assert calls_after(unpin=["Later"])["Later"].pin is None


@pytest.mark.parametrize(
    ("work", "left"),
    [
        ({"handling_min": 240, "min_cranes": 2}, {"handling_min": 180}),
        (
            {"handling_min_by_cranes": {1: 400, 2: 240}},
            {"handling_min_by_cranes": {1: 300, 2: 180}},
        ),
    ],
)
def test_work_given_as_time_is_scaled(work, left):
    (now,) = replan(
        problem(call("A", **work)), plan(stay("A", 0, 4)), News(now=at(1))
    ).problem.calls
    assert {name: getattr(now, name) for name in left} == left


def test_a_call_that_is_mooring_does_not_take_cranes_that_are_still_busy():
    given = problem(
        call("A", min_cranes=2), call("B"), quays=[quay(cranes=2)], rules={"mooring_min": 60}
    )
    stays = stay("A", 0, 5, work=[spell(1, 5)]), stay("B", 4, 9, 300, work=[spell(5, 9)])
    new = replan(given, plan(*stays), News(now=at(4.5)))
    assert new.plan.calls[1] == stay("B", 4.5, 9, 300, work=[spell(5, 9)])
    assert check_plan(new.problem, new.plan) == []


def test_a_call_that_is_unmooring_holds_its_place_only_until_it_was_to_leave():
    given = problem(call("A"), call("B"), quays=[quay(length_m=200)], rules={"unmooring_min": 60})
    stays = stay("A", 0, 5, work=[spell(0, 4)]), stay("B", 5, 10, work=[spell(5, 9)])
    new = replan(given, plan(*stays), News(now=at(4.5)))
    assert [(each.end, each.reason) for each in new.problem.closures] == [(at(5), "A unmooring")]
    assert check_plan(new.problem, new.plan) == []
    in_fog = situation(given, plan(*stays), News(now=at(4.5), channel_closures=[period(4, 7)]))
    assert in_fog.calls[0].state == "alongside"


@pytest.mark.parametrize(
    ("news", "words"),
    [
        ({"now": at(-1)}, "before the plan's start"),
        ({"now": at(16)}, "Every call has left"),
        ({"etas": {"Z": at(1)}}, "no call 'Z'"),
        ({"remaining": {"Later": 5}}, "Later is not alongside"),
    ],
)
def test_news_that_makes_no_sense_is_refused(news, words):
    with pytest.raises(InputError, match=words):
        replan(DAY, PLAN, News(**{"now": at(6)} | news))


@pytest.mark.parametrize("seed", range(40))
def test_without_news_no_call_has_to_change(seed):
    given, valid = planned(seed, labour=seed % 2 == 1)
    middle = sorted(each.berth_at for each in valid.calls)[2]
    new = replan(given, valid, News(now=middle + timedelta(minutes=45)))
    assert measure(new.problem, repair(new.problem, new.plan))["changes"] == 0
