"""Cases for the rules on shifts, gangs and crane sizes, in the form of those in place_cases.py."""

from tests.builders import call, period, problem, quay, shift, spell, stay
from tests.planning.place_cases import AT_ONCE, A, B

TWO_QUAYS = [quay(), quay("R")]
OPPOSITE = stay("B", 0, 4, quay="R", cranes="R1 R2")
IDLING = {"idle_alongside": True, "crane_mode": "flexible", "max_crane_change": 1}


def paused(second_from, second_cranes="Q1 Q2", end=5):
    return stay("A", 0, end, work=[spell(0, 2), spell(second_from, end, second_cranes)])


LABOUR_CASES = {
    "a break does not count": (
        "work",
        problem(A, shifts=[shift("Night", "22:00", "06:00", "01:00-01:28")]),
        [stay("A", 0, 4.5)],
        [stay("A", 0, 53 / 12)],
        "only 98 % of its work",
    ),
    "a day without a shift does not count": (
        "work",
        problem(A, shifts=[shift("Day", "00:00", "02:00", days=["mon", "wed"])]),
        [stay("A", 0, 50)],
        [stay("A", 0, 26)],
        "only 50 %",
    ),
    "a stoppage stops its own quay": (
        "work",
        problem(A, B, quays=TWO_QUAYS, stoppages=[period(1, 3, quay="Q")]),
        [stay("A", 0, 6), OPPOSITE],
        [AT_ONCE, OPPOSITE],
        "A has only 50 %",
    ),
    "quays share the gangs": (
        "gangs",
        problem(A, B, quays=TWO_QUAYS, shifts=[shift("Day", "00:00", "12:00", gangs=3)]),
        [AT_ONCE, stay("B", 0, 8, quay="R", cranes="R1")],
        [AT_ONCE, OPPOSITE],
        "4 cranes are at work at Mon 4 Jan 00:00 on A, B, but the Day shift has 3 gangs then",
    ),
    "a stopped quay needs no gangs": (
        "gangs",
        problem(
            A,
            B,
            quays=TWO_QUAYS,
            stoppages=[period(0, 4, quay="Q")],
            gang_limits=[period(0, 9, gangs=2)],
        ),
        [stay("A", 0, 8), OPPOSITE],
        [stay("A", 0, 8), stay("B", 1, 5, quay="R", cranes="R1 R2")],
        "at Mon 4 Jan 04:00",
    ),
    "the lowest limit replaces the shift's": (
        "gangs",
        problem(
            A,
            shifts=[shift("Day", "00:00", "12:00", gangs=1)],
            gang_limits=[period(0, 9, gangs=4), period(1, 9, gangs=2)],
        ),
        [AT_ONCE],
        [stay("A", 0, 2, cranes="Q1 Q2 Q3 Q4")],
        "at Mon 4 Jan 01:00 on A, but the Day shift has 2 gangs",
    ),
    "a crane is large enough": (
        "cranes",
        problem(
            A, quays=[quay(cranes=[{"id": f"Q{n}", "max_vessel_m": 202 - n} for n in (1, 2, 3)])]
        ),
        [AT_ONCE],
        [stay("A", 0, 4, cranes="Q2 Q3")],
        "too large for crane Q3, which takes up to 199 m",
    ),
    "a call that may idle still moors first": (
        "work",
        problem(A, rules=IDLING | {"mooring_min": 30}),
        [stay("A", 0, 6, work=[spell(2, 6)])],
        [AT_ONCE],
        "not moored until Mon 4 Jan 00:30",
    ),
    "only flexible work pauses": (
        "work",
        problem(call("A", status="alongside", pin={"quay": "Q", "position_m": 0})),
        [stay("A", 0, 5, work=[spell(1, 5)])],
        [paused(3)],
        "without a break",
    ),
    "after a pause the number of cranes is free": (
        "crane_count",
        problem(A, rules=IDLING),
        [paused(3, "Q1 Q2 Q3 Q4", end=4)],
        [paused(2, "Q1 Q2 Q3 Q4", end=3)],
        "by 1 at most",
    ),
}
