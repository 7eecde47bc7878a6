from datetime import date, datetime, timedelta
from itertools import pairwise

import pytest

from quayline.analysis.diagnosis import why_unplannable
from quayline.planning.water import Water
from quayline.sample import sample_problem
from quayline.sample.terminal import TERMINAL
from quayline.store.runs import get_run, load_front, load_problem

# Through a month of springs and neaps, and over both clock changes.
FIRST_DAYS = [date(2027, 3, 5) + timedelta(days=4 * n) for n in range(7)] + [date(2031, 10, 23)]


@pytest.mark.parametrize("first_day", FIRST_DAYS, ids=str)
def test_on_any_date_the_tide_holds_deep_ships_but_never_for_long(first_day):
    problem = sample_problem(first_day)
    deepest = max(call.draft_m for call in problem.calls)
    waits = [after[0] - before[1] for before, after in pairwise(Water(problem).windows(deepest))]
    assert why_unplannable(problem) == []
    assert 60 < min(waits) <= max(waits) < 13 * 60


def test_the_tide_turns_four_times_a_day_with_springs_and_neaps():
    turns = list(pairwise(sample_problem(date(2027, 1, 4)).tide.points))
    hours = [(after.time - before.time) / timedelta(hours=1) for before, after in turns]
    ranges = [abs(after.height_m - before.height_m) for before, after in turns]
    assert 5.7 < min(hours) <= max(hours) < 6.9
    assert max(ranges) > 1.5 * min(ranges)


def test_one_click_on_a_first_visit_gives_a_front_for_this_week(client, db, settings, work):
    settings.max_run_seconds = 0.5
    assert "Plan the sample week" in client.get("/").text

    answer = client.post("/sample", follow_redirects=False)
    work()

    run = get_run(db, int(answer.headers["location"].removeprefix("/runs/")))
    assert timedelta() <= datetime.now(TERMINAL.zone) - load_problem(run).start < timedelta(days=2)
    assert len(load_front(db, run).plans[0].calls) == 52
    home = client.get("/").text
    assert TERMINAL.name in home
    assert "Plan the sample week" not in home
