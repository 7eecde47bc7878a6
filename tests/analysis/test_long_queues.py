"""The work of judging and explaining a plan grows with its calls, not with their square."""

import sys

import pytest

from quayline.analysis.bounds import simple_bounds
from quayline.analysis.diagnosis import why_unplannable
from quayline.analysis.review import review_plan
from quayline.analysis.stress import StressOptions, stress
from quayline.planning.objectives import OBJECTIVES
from tests.builders import call, period, plan, problem, stay

TASKS = {
    "review": review_plan,
    "stress": lambda given, queue: stress(given, queue, StressOptions(runs=5)),
    "bounds": lambda given, queue: simple_bounds(given, OBJECTIVES),
    "diagnosis": lambda given, queue: why_unplannable(given),
}


def overloaded(count):
    """All come at once, and queue for two places. A crane and a stretch of quay are often shut."""
    days = range(0, 2 * count, 8)
    given = problem(
        *(call(f"C{n}") for n in range(count)),
        outages=[period(day, day + 1, crane="Q4") for day in days],
        closures=[period(day, day + 1, quay="Q", from_m=550) for day in days],
    )
    spots = [{"position_m": 0, "cranes": "Q1 Q2"}, {"position_m": 300, "cranes": "Q2 Q3"}]
    return given, plan(*(stay(f"C{n}", 4 * n, 4 * n + 4, **spots[n % 2]) for n in range(count)))


def lines_run(task, count):
    given, queue = overloaded(count)
    lines = 0

    def trace(frame, event, arg):
        nonlocal lines
        lines += 1
        return trace if "quayline" in frame.f_globals.get("__name__", "") else None

    before = sys.gettrace()
    sys.settrace(trace)
    try:
        task(given, queue)
    finally:
        sys.settrace(before)
    return lines


@pytest.mark.parametrize("task", TASKS.values(), ids=TASKS)
def test_ten_times_the_queue_is_at_most_twelve_times_the_work(task):
    assert lines_run(task, 300) <= 12 * lines_run(task, 30)
