"""A call that is months from the others, or that only one of two plans has."""

import pytest

from quayline.analysis.comparison import compare
from quayline.analysis.review import review_plan
from tests.builders import call, period, plan, problem, stay

TWO_MONTHS = 60 * 24


@pytest.mark.parametrize("hours", [(0, 4, TWO_MONTHS), (0, TWO_MONTHS, TWO_MONTHS + 4)])
def test_the_empty_months_before_or_after_a_stray_call_are_not_counted(hours):
    calls = [call(f"C{hour}", hour) for hour in hours]
    given = problem(*calls, outages=[period(100, 200, crane="Q1")])
    review = review_plan(given, plan(*(stay(f"C{hour}", hour, hour + 4) for hour in hours)))
    assert review.figures.quay_utilisation == pytest.approx(1 / 3)
    assert review.figures.crane_utilisation == 0.5
    assert [crane.utilisation for crane in review.cranes] == [1, 1, 0, 0]


def test_the_quiet_days_between_weekly_calls_are_counted():
    given = problem(call("A"), call("B", 168))
    review = review_plan(given, plan(stay("A", 0, 4), stay("B", 168, 172)))
    assert review.figures.crane_utilisation == pytest.approx(0.5 * 8 / 172)


def test_a_comparison_names_the_calls_that_only_one_plan_has():
    here = problem(call("A"), call("B", vessel="Bora")), plan(stay("A", 0, 4), stay("B", 4, 8))
    there = problem(call("A"), call("C", vessel="Cers")), plan(stay("A", 0, 4), stay("C", 4, 8))
    labels = compare(*here, *there).labels
    assert labels == {"B": here[0].calls[1].label, "C": there[0].calls[1].label}
