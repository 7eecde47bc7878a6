import pytest

from quayline.analysis.review import review_plan
from quayline.analysis.waits import recommended_arrivals
from quayline.planning.check import check_plan
from tests.builders import at, call, period, plan, problem, quay, shift, spell, stay, tidal_problem
from tests.planned import planned

A, B = call("A"), call("B")
DAY = shift("Day", "06:00", "14:00", "10:00-10:30")
FIRST = stay("A", 0, 4)

# The problem, the stays, and the causes and words that explain the last stay's wait.
WAITS = {
    "nothing": (problem(A), [FIRST], [], ""),
    "the tide": (
        tidal_problem(call("A", draft_m=12)),
        [stay("A", 3, 7)],
        ["tide"],
        "the tide until Mon 4 Jan 03:00",
    ),
    "a night and then wind": (
        problem(A, shifts=[DAY], stoppages=[period(6, 8, reason="Wind")]),
        [stay("A", 8, 12.5)],
        ["no_shift", "stoppage"],
        "until Mon 4 Jan 06:00. Then waits until Mon 4 Jan 08:00: work is stopped (Wind)",
    ),
    "a break": (
        problem(call("A", 10), shifts=[DAY]),
        [stay("A", 10.5, 30.5)],
        ["break"],
        "the Day shift's break to end, at Mon 4 Jan 10:30",
    ),
    "gangs on another quay": (
        problem(A, B, quays=[quay(), quay("R")], gang_limits=[period(0, 9, gangs=3)]),
        [FIRST, stay("B", 4, 8, quay="R", cranes="R1 R2")],
        ["gangs"],
        "Waits for 2 gangs: only 1 is free until Mon 4 Jan 04:00",
    ),
    "gangs as well as a vessel": (
        problem(A, B, gang_limits=[period(0, 9, gangs=2)]),
        [FIRST, stay("B", 4, 8)],
        ["gangs", "vessel"],
        "none is free until Mon 4 Jan 04:00. Also waits for A to leave",
    ),
    "wind while alongside": (
        problem(A, stoppages=[period(1, 3, reason="Wind")]),
        [stay("A", 0, 6)],
        [],
        "Work is stopped (Wind) from Mon 4 Jan 01:00 to Mon 4 Jan 03:00",
    ),
    "cranes while alongside": (
        problem(A, B, rules={"idle_alongside": True}),
        [FIRST, stay("B", 0, 8, 300, work=[spell(4, 8)])],
        [],
        "Alongside from Mon 4 Jan 00:00, waits for cranes, which work A until Mon 4 Jan 04:00",
    ),
    "fog": (
        problem(A, channel_closures=[period(0, 2, reason="Fog")]),
        [stay("A", 2, 6)],
        ["channel"],
        "(Fog)",
    ),
    "a vessel": (
        problem(A, B),
        [FIRST, stay("B", 4, 8)],
        ["vessel"],
        "Waits for A to leave, at Mon 4 Jan 04:00",
    ),
    "cranes": (
        problem(A, B),
        [FIRST, stay("B", 4, 8, 300)],
        ["cranes"],
        "cranes, which work A until",
    ),
    "an outage": (
        problem(A, outages=[period(0, 2, crane="Q1")]),
        [stay("A", 2, 6)],
        ["cranes"],
        "crane Q1",
    ),
    "a closure": (
        problem(A, closures=[period(0, 2, quay="Q", reason="Works")]),
        [stay("A", 2, 6)],
        ["closure"],
        "(Works)",
    ),
    "a pin": (problem(call("A", pin={"berth_at": 2})), [stay("A", 2, 6)], ["pin"], "pinned"),
    "a buffer": (
        problem(A, B),
        [FIRST, stay("B", 6, 10)],
        ["vessel", "choice"],
        "free from Mon 4 Jan 04:00",
    ),
    "the tide out": (
        tidal_problem(call("A", 8, draft_m=9, draft_out_m=12)),
        [stay("A", 11, 15)],
        ["choice"],
        "could not sail before",
    ),
    "a vessel and then the tide": (
        tidal_problem(A, call("B", 5, draft_m=12)),
        [stay("A", 6, 10), stay("B", 15, 19)],
        ["vessel", "tide"],
        "Then waits for the tide until Mon 4 Jan 15:00",
    ),
}


@pytest.mark.parametrize(("given", "stays", "causes", "words"), WAITS.values(), ids=WAITS)
def test_a_call_says_what_holds_it(given, stays, causes, words):
    review = review_plan(given, plan(*stays))
    assert review.violations == []
    assert [hold.cause for hold in review.calls[-1].holds] == causes
    assert words in review.calls[-1].reason


def test_the_recommended_arrival_is_one_transit_before_berthing():
    given = problem(A, B, channel={"transit_min": 60})
    assert recommended_arrivals(given, plan(stay("A", 1, 5), stay("B", 5, 9))) == {
        "A": at(0),
        "B": at(4),
    }


@pytest.mark.parametrize("seed", range(40))
def test_arriving_as_recommended_keeps_the_plan_and_ends_all_waiting(seed):
    given, valid = planned(seed, labour=seed % 2 == 1)
    arrivals = recommended_arrivals(given, valid)
    slowed = given.replace(
        calls=[each.replace(eta=arrivals.get(each.id, each.eta)) for each in given.calls]
    )
    assert check_plan(slowed, valid) == []
    assert not any(
        each.wait_min for each in review_plan(slowed, valid).calls if each.call in arrivals
    )
    step = given.terminal.rules.time_step_min
    assert all(each.reason for each in review_plan(given, valid).calls if each.wait_min >= step)


def test_the_figures_of_a_case_worked_by_hand():
    given = tidal_problem(
        A,
        call("B", draft_m=12, moves=480),
        rates={"waiting_hour": 100, "crane_hour": 1},
        outages=[period(0, 12, crane="Q1"), period(2, 9, crane="Q1")],
    )
    stays = stay("A", 0, 4, 0, "Q2 Q3"), stay("B", 4, 15, 0, work=[spell(4, 12, "Q2 Q3")])
    review = review_plan(given, plan(*stays))
    figures = review.figures
    assert (figures.berth_on_arrival, figures.mean_wait_h) == (0.5, 2)
    assert (figures.worst_wait_call, figures.worst_wait_h) == ("B", 4)
    assert figures.quay_utilisation == pytest.approx(1 / 3)
    assert figures.crane_utilisation == 24 / (4 * 15 - 12)
    # B's wait for the tide on its way in cost nothing, as A had its place.
    assert figures.tide_loss_h == 3
    assert (
        review.calls[1].departure
        == "After work, alongside: waits for the tide until Mon 4 Jan 15:00."
    )
    assert (figures.cost["waiting"], figures.cost["cranes"]) == (400, 24)
    assert sum(figures.cost.values()) == review.plan.objectives["cost"]


def test_a_crane_that_works_on_through_two_spells_has_one_job():
    work = [spell(0, 2, "Q1"), spell(2, 4, "Q1 Q2 Q3")]
    review = review_plan(
        problem(A, rules={"crane_mode": "flexible"}), plan(stay("A", 0, 4, work=work))
    )
    assert [(each.crane, each.utilisation) for each in review.cranes] == [
        ("Q1", 1),
        ("Q2", 0.5),
        ("Q3", 0.5),
        ("Q4", 0),
    ]
    assert [(job.start, job.end) for job in review.cranes[0].jobs] == [(at(0), at(4))]
