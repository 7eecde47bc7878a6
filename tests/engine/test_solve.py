"""What `solve` promises, whatever the method."""

from itertools import permutations

import pytest

from quayline.planning.errors import InputError, NoPlanError
from quayline.planning.objectives import OBJECTIVES, minimised
from quayline_worker import methods
from quayline_worker.fronts import best_spread
from quayline_worker.generators import congested
from quayline_worker.solve import Limit, solve
from quayline_worker.task import Outcome
from tests.builders import call, hours, plan, problem, quay, stay

BUSY = congested(20, seed=1)
ONE_BERTH = [quay(length_m=200)]


@pytest.mark.parametrize("threads", [1, 2, 3])
def test_the_same_seed_and_threads_give_the_same_front(threads):
    def run(seed):
        return solve(BUSY, ["port_time", "cranes"], Limit(iterations=4000), seed, threads=threads)

    first = run(7)
    assert first.plans == run(7).plans
    assert first.plans != run(8).plans
    assert first.search.iterations == 4000


def test_a_front_holds_at_most_a_hundred_plans_and_none_beats_another():
    chosen = ["port_time", "robustness", "robustness_spread"]
    front = solve(BUSY, chosen, Limit(iterations=4000), threads=1)
    points = [minimised(plan.objectives, chosen) for plan in front.plans]
    assert len(points) == 100
    assert points == sorted(points)
    assert not any(all(map(float.__le__, one, other)) for one, other in permutations(points, 2))
    assert all(plan.objectives.keys() == OBJECTIVES.keys() for plan in front.plans)


def test_a_run_that_is_stopped_keeps_its_best_so_far():
    seen = []
    front = solve(
        BUSY,
        ["port_time"],
        Limit(iterations=10**9),
        threads=1,
        on_progress=lambda progress: seen.extend(progress.points),
        should_stop=lambda: len(seen) >= 2,
    )
    first, last = (point["port_time"] for point in seen)
    assert front.plans[0].objectives["port_time"] == pytest.approx(last)
    assert front.bounds["port_time"] < last < first
    assert last < front.baseline.objectives["port_time"]


def test_first_come_is_first_served_and_is_every_runs_baseline():
    long, short = call("Long", handling_min=600), call("Short", 1, handling_min=60, priority=9)
    case = problem(short, long, quays=ONE_BERTH)
    (served,) = solve(case, ["port_time"], Limit(iterations=1), method="fcfs").plans
    assert [hours(stay.berth_at) for stay in served.calls] == [10, 0]
    assert solve(case, ["cranes"], Limit(iterations=100)).baseline == served


def test_first_come_leaves_cranes_for_every_call_alongside():
    calls = [
        call(name, status="alongside", pin={"quay": "Q", "position_m": position})
        for name, position in [("A", 0), ("B", 300)]
    ]
    (served,) = solve(problem(*calls), ["port_time"], Limit(iterations=1), method="fcfs").plans
    work = [(hours(s.start), len(s.cranes)) for stay in served.calls for s in stay.work]
    assert work == [(0, 2), (0, 2)]


def test_there_is_no_baseline_where_arrival_order_misses_a_deadline():
    urgent = call("Urgent", eta=1, handling_min=300, deadline=6)
    case = problem(call("Early", handling_min=120), urgent, quays=ONE_BERTH)
    assert solve(case, ["port_time"], Limit(iterations=500)).baseline is None
    with pytest.raises(NoPlanError, match="Urgent misses its deadline"):
        solve(case, ["port_time"], Limit(iterations=1), method="fcfs")


def test_deadlines_that_cannot_both_be_met_name_a_call():
    calls = [call(name, handling_min=120, deadline=3) for name in "AB"]
    with pytest.raises(NoPlanError, match=r"[AB] misses its deadline"):
        solve(problem(*calls, quays=ONE_BERTH), ["port_time"], Limit(iterations=500))


def test_a_search_keeps_what_is_sound_of_the_plan_it_starts_from():
    # Letting Short go first saves 7 hours. Clash and Also overlap, and Gone is no call.
    long, short = call("Long", handling_min=600), call("Short", 1, handling_min=60)
    later = [call(name, 20, handling_min=60) for name in ("Clash", "Also")]
    sound = [stay("Short", 1, 2, cranes=""), stay("Long", 2, 12, cranes="")]
    broken = [stay(name, 20, 21, cranes="") for name in ("Clash", "Also", "Gone")]
    case, seen = problem(long, short, *later, quays=ONE_BERTH), []
    front = solve(
        case,
        ["port_time"],
        Limit(iterations=100),
        start_from=[plan(*sound, *broken)],
        on_progress=seen.append,
        should_stop=lambda: True,
    )
    assert seen[-1].iterations == 0
    assert front.baseline.objectives["port_time"] == 20 + 3
    assert front.plans[0].objectives["port_time"] == 13 + 3


def test_a_plan_that_breaks_a_rule_is_never_given(monkeypatch):
    too_quick = plan(stay("A", 0, 1))
    monkeypatch.setattr(methods, "run", lambda *_: Outcome([too_quick, plan(stay("A", 0, 4))]))
    front = solve(problem(call("A")), ["port_time"], Limit(iterations=1), method="ga")
    assert [plan.objectives["port_time"] for plan in front.plans] == [4]


@pytest.mark.parametrize(
    ("objectives", "options", "message"),
    [
        (["speed"], {}, "'speed' is not an objective"),
        (["cost", "cost"], {}, "given twice"),
        ([], {}, "one to 3 objectives"),
        (["cost"], {"method": "magic"}, "'magic' is not a method"),
        (["cost"], {"threads": 0}, "threads must be"),
    ],
)
def test_a_bad_request_is_refused_by_name(objectives, options, message):
    with pytest.raises(InputError, match=message):
        solve(BUSY, objectives, Limit(iterations=1), **options)


def test_thinning_a_front_keeps_its_ends_and_drops_the_crowded():
    points = [(0, 10), (5, 5), (5, 5), (5.01, 4.999), (6, 6), (10, 0)]
    assert best_spread(points, 10) == [0, 1, 3, 5]
    assert best_spread(points, 3) == [0, 1, 5]
