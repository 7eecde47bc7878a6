"""For each rule, a plan that only just keeps it and one that the check refuses."""

import pytest

from quayline.planning.check import MAX_VIOLATIONS, check_plan
from tests.builders import berth, call, period, plan, problem, quay, spell, stay, tidal_problem

DISCRETE = quay(layout="discrete", berths=[berth("B1", 0, 250), berth("B2", 250, 400)])
STEPPED = quay(berths=[berth("Deep", 0, 300, 15), berth("Shallow", 300, 600, 10)])
SHORT_REACH = quay(cranes=[{"id": "Q1", "to_m": 100}, {"id": "Q2"}])
A, B = call("A"), call("B")
AT_ONCE = stay("A", 0, 4)


def split(first, second, end=4):
    return stay("A", 0, end, work=[spell(0, 2, first), spell(2, end, second)])


def beside(position_m, cranes="Q3 Q4"):
    return [AT_ONCE, stay("B", 0, 4, position_m, cranes)]


# The rule, the problem, valid stays, stays that break the rule alone, and words of the message.
CASES = {
    "a call is missing": ("calls", problem(A, B), beside(200), [AT_ONCE], "B is not in the plan"),
    "a call is there twice": (
        "calls",
        problem(A),
        [AT_ONCE],
        [AT_ONCE, stay("A", 5, 9)],
        "2 times",
    ),
    "a call is unknown": ("calls", problem(A), [AT_ONCE], beside(200), "schedule does not"),
    "a quay is unknown": ("quay", problem(A), [AT_ONCE], [stay("A", 0, 4, quay="X")], "quay X"),
    "a quay is not allowed": (
        "quay",
        problem(call("A", quays=["Q"]), quays=[quay(), quay("R")]),
        [AT_ONCE],
        [stay("A", 0, 4, quay="R", cranes="R1 R2")],
        "may not use quay R",
    ),
    "a pinned quay": (
        "pin",
        problem(call("A", pin={"quay": "Q"}), quays=[quay(), quay("R")]),
        [AT_ONCE],
        [stay("A", 0, 4, quay="R", cranes="R1 R2")],
        "pinned at quay Q",
    ),
    "a pinned position, which needs no grid or margin": (
        "pin",
        problem(call("A", pin={"position_m": 3}), rules={"position_step_m": 10, "margin_m": 9}),
        [stay("A", 0, 4, 3)],
        [stay("A", 0, 4, 10)],
        "pinned at 3 m",
    ),
    "a pinned time": (
        "pin",
        problem(call("A", pin={"berth_at": 1})),
        [stay("A", 1, 5)],
        [AT_ONCE],
        "Mon 4 Jan 01:00",
    ),
    "a call alongside stays, deep or closed as its berth may be": (
        "pin",
        problem(
            call("A", -9, draft_m=14, status="alongside", pin={"quay": "Q", "position_m": 350}),
            quays=[STEPPED],
            rules={"mooring_min": 30},
            closures=[period(0, 9, quay="Q")],
        ),
        [stay("A", 0, 4, 350)],
        [stay("A", 1, 5, 350)],
        "lies alongside",
    ),
    "a deadline": (
        "deadline",
        problem(call("A", deadline=4)),
        [AT_ONCE],
        [stay("A", 1, 5)],
        "after its deadline",
    ),
    "the margin at the quay's end": (
        "fit",
        problem(A, rules={"margin_m": 5, "margin_fraction": 0.025}),
        [stay("A", 0, 4, 390)],
        [stay("A", 0, 4, 391)],
        "1 m past the end",
    ),
    "the position grid": (
        "fit",
        problem(A, rules={"position_step_m": 10}),
        [AT_ONCE],
        [stay("A", 0, 4, 5)],
        "10 m grid",
    ),
    "a named stretch must be touched": (
        "fit",
        problem(A, quays=[STEPPED]),
        [stay("A", 0, 4, 101, berth="Shallow")],
        [stay("A", 0, 4, 100, berth="Shallow")],
        "not lie there",
    ),
    "the start of a berth": (
        "fit",
        problem(A, quays=[DISCRETE]),
        [stay("A", 0, 4, berth="B1")],
        [stay("A", 0, 4, 10, berth="B1")],
        "start of berth B1",
    ),
    "the length of a berth": (
        "fit",
        problem(A, quays=[DISCRETE]),
        [stay("A", 0, 4, berth="B1")],
        [stay("A", 0, 4, 250, berth="B2")],
        "too long for berth B2",
    ),
    "a discrete quay needs a berth": (
        "fit",
        problem(A, quays=[DISCRETE]),
        [stay("A", 0, 4, berth="B1")],
        [AT_ONCE],
        "needs a berth",
    ),
    "the depth on leaving": (
        "depth",
        problem(call("A", draft_m=9, draft_out_m=11), quays=[STEPPED]),
        [stay("A", 0, 4, 100)],
        [stay("A", 0, 4, 101)],
        "too deep for berth Shallow",
    ),
    "a closure": (
        "closure",
        problem(A, closures=[period(1, 2, quay="Q", from_m=200, reason="Dredging")]),
        [AT_ONCE],
        [stay("A", 0, 4, 1)],
        "Dredging",
    ),
    "hulls overlap": ("overlap", problem(A, B), beside(200), beside(199), "A and B overlap by 1 m"),
    "a berth holds one call": (
        "overlap",
        problem(A, B, quays=[DISCRETE]),
        [stay("A", 0, 4, berth="B1"), stay("B", 4, 8, berth="B1")],
        [stay("A", 0, 4, berth="B1"), stay("B", 3, 7, berth="B1")],
        "both at berth B1",
    ),
    "margins between hulls": (
        "overlap",
        problem(call("A", pin={"position_m": 0}), B, rules={"margin_m": 10}),
        beside(220),
        beside(219),
        "19 m apart",
    ),
    "the time grid": (
        "grid",
        problem(A, rules={"time_step_min": 60}),
        [AT_ONCE],
        [stay("A", 0.5, 4.5)],
        "60-minute",
    ),
    "the way in": (
        "way_in",
        problem(call("A", 1), channel={"transit_min": 60}),
        [stay("A", 2, 6)],
        [stay("A", 1.5, 5.5)],
        "the way in takes 60 min",
    ),
    "the plan's start": (
        "way_in",
        problem(call("A", -5)),
        [AT_ONCE],
        [stay("A", -1, 3)],
        "the plan starts",
    ),
    "the tide on the way in": (
        "water",
        tidal_problem(call("A", draft_m=12)),
        [stay("A", 3, 7)],
        [stay("A", 2.75, 6.75)],
        "the next chance is Mon 4 Jan 03:00",
    ),
    "the tide until the end of the way out": (
        "water",
        tidal_problem(call("A", draft_m=12), channel={"transit_min": 60}),
        [stay("A", 4, 8)],
        [stay("A", 4.25, 8.25)],
        "cannot sail",
    ),
    "the dates of the tide table, even at the anchorage": (
        "water",
        tidal_problem(call("A", draft_m=9, draft_out_m=12), rules={"tide_wait": "anchorage"}),
        [stay("A", 6, 10)],
        [stay("A", 120, 124)],
        "the table does not give",
    ),
    "fog": (
        "water",
        problem(A, channel={"transit_min": 60}, channel_closures=[period(1, 2, reason="Fog")]),
        [stay("A", 1, 5)],
        [stay("A", 1.25, 5.25)],
        "closed (Fog)",
    ),
    "work waits for mooring": (
        "work",
        problem(A, rules={"mooring_min": 28}),
        [stay("A", 0, 4.5, work=[spell(0.5, 4.5)])],
        [AT_ONCE],
        "once moored",
    ),
    "work starts at once": (
        "work",
        problem(A),
        [AT_ONCE],
        [stay("A", 0, 5, work=[spell(1, 5)])],
        "once moored",
    ),
    "work never pauses": (
        "work",
        problem(A),
        [split("Q1 Q2", "Q1 Q2")],
        [stay("A", 0, 5, work=[spell(0, 2), spell(3, 5)])],
        "without a break",
    ),
    "moves are done": ("work", problem(A), [AT_ONCE], [stay("A", 0, 3)], "only 75 %"),
    "cranes interfere": (
        "work",
        problem(A, rules={"interference": 0.5}),
        [stay("A", 0, 4, cranes="Q1 Q2 Q3 Q4")],
        [AT_ONCE],
        "only 70 %",
    ),
    "distance slows work": (
        "work",
        problem(call("A", preferred_position_m=100), rules={"slowdown_per_m": 0.0025}),
        [stay("A", 0, 5)],
        [AT_ONCE],
        "only 80 %",
    ),
    "a table by cranes": (
        "work",
        problem(
            call("A", handling_min_by_cranes={1: 360, 2: 180}), rules={"crane_mode": "flexible"}
        ),
        [split("Q1", "Q1 Q2")],
        [split("Q1", "Q1")],
        "only 66 %",
    ),
    "a table by berth": (
        "work",
        problem(call("A", 0, 100, handling_min_by_berth={"B1": 60, "B2": 120}), quays=[DISCRETE]),
        [stay("A", 0, 1, 0, "", berth="B1")],
        [stay("A", 0, 1, 250, "", berth="B2")],
        "only 50 %",
    ),
    "no moves, no spell": (
        "work",
        problem(call("A", moves=0)),
        [stay("A", 0, 0, work=[])],
        [AT_ONCE],
        "has no moves",
    ),
    "unmooring": (
        "way_out",
        problem(A, rules={"unmooring_min": 30}),
        [stay("A", 0, 4.5, work=[spell(0, 4)])],
        [AT_ONCE],
        "not ready to leave until Mon 4 Jan 04:30",
    ),
    "the range of cranes": (
        "crane_count",
        problem(call("A", max_cranes=2)),
        [AT_ONCE],
        [stay("A", 0, 4, cranes="Q1 Q2 Q3")],
        "takes 1 to 2 cranes",
    ),
    "dedicated cranes": (
        "crane_count",
        problem(A),
        [split("Q1 Q2", "Q2 Q1")],
        [split("Q1 Q2", "Q2 Q3")],
        "same cranes",
    ),
    "a constant number": (
        "crane_count",
        problem(A, rules={"crane_mode": "constant"}),
        [split("Q1 Q2", "Q2 Q3")],
        [split("Q1 Q2", "Q1 Q2 Q3")],
        "same number",
    ),
    "a limit on change": (
        "crane_count",
        problem(A, rules={"crane_mode": "flexible", "max_crane_change": 1}),
        [split("Q1 Q2", "Q1 Q2 Q3")],
        [split("Q1", "Q1 Q2 Q3")],
        "by 1 at most",
    ),
    "a crane is unknown": (
        "cranes",
        problem(A),
        [AT_ONCE],
        [stay("A", 0, 4, 0, "Q1 X")],
        "crane X",
    ),
    "a crane counts once": (
        "cranes",
        problem(A),
        [AT_ONCE],
        [stay("A", 0, 4, 0, "Q1 Q1")],
        "twice",
    ),
    "a crane is skipped only while it is out": (
        "cranes",
        problem(A, outages=[period(0, 2, crane="Q2"), period(2, 4, crane="Q2")]),
        [stay("A", 0, 4, 0, "Q1 Q3")],
        [stay("A", 1, 5, 0, "Q1 Q3")],
        "Q2 stands between",
    ),
    "an outage": (
        "cranes",
        problem(A, outages=[period(4, 5, crane="Q2")]),
        [AT_ONCE],
        [stay("A", 1, 5)],
        "out of service",
    ),
    "reach": (
        "cranes",
        problem(A, quays=[SHORT_REACH]),
        [stay("A", 0, 4, 99)],
        [stay("A", 0, 4, 100)],
        "reach of crane Q1",
    ),
    "a crane is shared": (
        "crane_order",
        problem(A, B),
        beside(200),
        beside(200, "Q2 Q3"),
        "both need Q2",
    ),
    "cranes cross": (
        "crane_order",
        problem(A, B),
        beside(200),
        [stay("A", 0, 4, 0, "Q3 Q4"), stay("B", 0, 4, 200)],
        "pass each other",
    ),
}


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
    backwards = stay("A", 9, -3, -(10**12), berth="Z", work=[spell(5, 1, ""), spell(0, 0, "X X")])
    rules = {violation.rule for violation in check_plan(problem(A), plan(backwards))}
    assert rules == {"fit", "way_out", "work", "crane_count", "cranes"}


def test_a_heap_of_calls_gives_a_bounded_list():
    names = [f"C{number}" for number in range(100)]
    heap = plan(*(stay(name, 0, 4) for name in names))
    assert len(check_plan(problem(*map(call, names)), heap)) == MAX_VIOLATIONS
