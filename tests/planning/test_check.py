"""For each rule, a plan that only just keeps it and one that the check refuses."""

import pytest

from quayline.planning.check import MAX_VIOLATIONS, check_plan
from quayline.planning.judge import Judge
from quayline.planning.measures import measured
from quayline.planning.prepared import Prepared
from tests.builders import call, plan, problem, spell, stay, tidal_problem
from tests.planning.labour_cases import LABOUR_CASES
from tests.planning.place_cases import AT_ONCE, PLACE_CASES, beside
from tests.planning.work_cases import WORK_CASES

CASES = PLACE_CASES | WORK_CASES | LABOUR_CASES


@pytest.mark.parametrize(("rule", "given", "valid", "broken", "words"), CASES.values(), ids=CASES)
def test_the_check_refuses(rule, given, valid, broken, words):
    assert check_plan(given, plan(*valid)) == []
    found = check_plan(given, plan(*broken))
    assert {violation.rule for violation in found} == {rule}
    assert words in found[0].message


def test_pinned_hulls_may_touch():
    calls = call("A", pin={"position_m": 0}), call("B", pin={"position_m": 200})
    assert check_plan(problem(*calls, rules={"margin_m": 10}), plan(*beside(200))) == []


def test_an_inbound_call_needs_no_tide_to_come_in():
    inbound = call("A", draft_m=12, status="inbound", pin={"berth_at": 0})
    assert check_plan(tidal_problem(inbound, channel={"transit_min": 60}), plan(AT_ONCE)) == []


def test_a_message_names_the_vessel_and_gives_local_time():
    given = problem(call("C7", 1, vessel="Aurora"), time_zone="Asia/Seoul")
    (found,) = check_plan(given, plan(stay("C7", 0, 4)))
    assert found.calls == ("C7",)
    assert (
        found.message == "Aurora (C7) cannot berth at Mon 4 Jan 09:00: its ETA is Mon 4 Jan 10:00."
    )


def test_nonsense_is_refused_without_a_crash():
    backwards = stay("A", 9, -3, -(10**400), berth="Z", work=[spell(5, 1, ""), spell(0, 0, "X X")])
    rules = {
        violation.rule
        for violation in check_plan(problem(call("A", preferred_position_m=0)), plan(backwards))
    }
    assert rules == {"fit", "way_out", "work", "crane_count", "cranes"}


def test_a_heap_of_calls_gives_a_bounded_list():
    names = [f"C{number}" for number in range(100)]
    heap = plan(*(stay(name, 0, 4) for name in names))
    assert len(check_plan(problem(*map(call, names)), heap)) == MAX_VIOLATIONS


@pytest.mark.parametrize(("rule", "given", "valid", "broken", "words"), CASES.values(), ids=CASES)
def test_a_judge_that_has_seen_some_of_the_stays_agrees(rule, given, valid, broken, words):
    judge = Judge(Prepared(given))
    for each in (plan(*valid), plan(*broken), plan(*broken[:1]), plan(*broken), plan(*valid)):
        assert judge.verdict(each) == (check_plan(given, each), measured(given, each))
