"""Cases for the rules on where and when a call lies."""

from tests.builders import berth, call, period, problem, quay, stay, tidal_problem

DISCRETE = quay(layout="discrete", berths=[berth("B1", 0, 250), berth("B2", 250, 400)])
STEPPED = quay(berths=[berth("Deep", 0, 300, 15), berth("Shallow", 300, 600, 10)])
A, B = call("A"), call("B")
AT_ONCE = stay("A", 0, 4)


def beside(position_m, cranes="Q3 Q4"):
    return [AT_ONCE, stay("B", 0, 4, position_m, cranes)]


# The rule, the problem, valid stays, stays that break the rule alone, and words of the message.
PLACE_CASES = {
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
}
