import pytest

from quayline.analysis.diagnosis import why_unplannable
from quayline.planning.check import check_plan
from tests.builders import berth, call, period, problem, quay, shift, tidal_problem
from tests.planned import planned

DISCRETE = quay(layout="discrete", berths=[berth("B1", 0, 250, 10), berth("B2", 250, 400, 15)])
HERE = {"quay": "Q", "position_m": 0}


def alongside(name, position_m):
    return call(name, status="alongside", min_cranes=2, pin={"quay": "Q", "position_m": position_m})


def pinned(name, position_m):
    return call(name, min_cranes=2, pin={"position_m": position_m, "berth_at": 0})


CASES = {
    "too long for every berth": problem(call("A", length_m=590), rules={"margin_m": 6}),
    "draws 12 m, too deep for every berth": problem(call("A", draft_m=12), quays=[DISCRETE]),
    "no tide is high enough": tidal_problem(call("A", draft_m=14.1)),
    "no tide stays high enough": tidal_problem(
        call("A", draft_m=13.99), channel={"transit_min": 60}
    ),
    "there is no tide table": tidal_problem(call("A", draft_m=11), tide=None),
    "to enter with its 12 m draft, and has no chance": tidal_problem(call("A", 118, draft_m=12)),
    "the table ends too early, at Sat 9 Jan 00:00": tidal_problem(call("A", 116, draft_m=12)),
    "cannot meet its deadline": problem(call("A", deadline=1.75)),
    "needs 5 cranes, but no more than 4": problem(call("A", min_cranes=5)),
    "needs 2 cranes at once, but no shift has more than 1 gang": problem(
        call("A", min_cranes=2), shifts=[shift("Day", "06:00", "18:00", gangs=1)]
    ),
    "even with the port to itself it leaves at Mon 4 Jan 07:00": problem(
        call("A", deadline=6), stoppages=[period(1, 6)]
    ),
    "cannot wait for gangs: even at their fewest, 4 cranes are at work": problem(
        pinned("A", 0), pinned("B", 300), gang_limits=[period(1, 9, gangs=3)]
    ),
    "off the 5-minute grid": problem(call("A", pin={"berth_at": 0.1})),
    "its ETA is Mon 4 Jan 02:00": problem(call("A", 2, pin={"berth_at": 1})),
    "the tide is too low": tidal_problem(call("A", draft_m=12, pin={"berth_at": 1})),
    "is pinned at 500 m": problem(call("A", pin={"position_m": 500})),
    "which it may not use": problem(call("A", quays=["R"], pin=HERE), quays=[quay(), quay("R")]),
    "can be worked only at B2": problem(
        call("A", handling_min_by_berth={"B2": 60}), quays=[DISCRETE]
    ),
    "is closed": problem(call("A", pin=HERE | {"berth_at": 0}), closures=[period(1, 2, quay="Q")]),
    "Two pins collide, however fast the work: A and B": problem(
        call("A", pin=HERE | {"berth_at": 0}), call("B", pin=HERE | {"berth_at": 1})
    ),
    "too few are in service and in reach beside A": problem(
        pinned("A", 0), pinned("B", 300), outages=[period(1, 9, crane="Q4")]
    ),
    "is 200 m long, too large for every crane that it could use: the largest takes up to 180 m": (
        problem(call("A"), quays=[quay(cranes=[{"id": "Q1", "max_vessel_m": 180}])])
    ),
}


@pytest.mark.parametrize(("words", "given"), CASES.items(), ids=CASES)
def test_an_unplannable_problem_says_why(words, given):
    (reason,) = why_unplannable(given)
    assert words in reason
    assert reason.startswith(("A ", "B ", "Two pins", "Pinned calls"))


@pytest.mark.parametrize(
    "given",
    [
        problem(call("A", length_m=588), rules={"margin_m": 6}),
        problem(call("A", deadline=2)),
        problem(call("A", pin=HERE | {"berth_at": 0}), call("B", pin=HERE | {"berth_at": 2})),
        problem(pinned("A", 0), pinned("B", 300), outages=[period(4, 9, crane="Q4")]),
        # A ship that is alongside already may wait for its cranes.
        problem(alongside("A", 0), alongside("B", 300), outages=[period(1, 9, crane="Q4")]),
        # Only from 99 m do both cranes reach the hull.
        problem(
            call("A", min_cranes=2),
            quays=[quay(cranes=[{"id": "L", "to_m": 100}, {"id": "H", "from_m": 298}])],
        ),
    ],
)
def test_a_problem_that_is_only_just_plannable_is_not_refused(given):
    assert why_unplannable(given) == []


@pytest.mark.parametrize("seed", range(40))
def test_a_problem_drawn_tight_round_a_valid_plan_is_not_refused(seed):
    given, valid = planned(seed, labour=seed % 2 == 1)
    stays = {each.call: each for each in valid.calls}
    pins = {
        name: each.model_dump(include={"quay", "position_m", "berth_at"})
        for name, each in stays.items()
    }
    calls = [
        each.replace(pin=pins[each.id], deadline=stays[each.id].unberth_at) for each in given.calls
    ]
    tight = given.replace(calls=calls)
    assert check_plan(tight, valid) == []
    assert why_unplannable(tight) == []
