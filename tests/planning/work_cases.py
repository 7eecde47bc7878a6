"""Cases for the rules on work and cranes, in the form of those in place_cases.py."""

from tests.builders import call, period, problem, quay, spell, stay
from tests.planning.place_cases import AT_ONCE, DISCRETE, A, B, beside

SHORT_REACH = quay(cranes=[{"id": "Q1", "to_m": 100}, {"id": "Q2"}])


def split(first, second, end=4):
    return stay("A", 0, end, work=[spell(0, 2, first), spell(2, end, second)])


WORK_CASES = {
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
