"""Each figure of the record, worked by hand."""

from dataclasses import replace

import pytest

from quayline.analysis.performance.calls import Logged, Promise, call_performance
from quayline.analysis.performance.totals import grouped, over_time, totals
from quayline.analysis.performance.usual import usual
from quayline.planning.problem import Stoppage
from tests.builders import at, call, period, problem, shift, stay

TERMINAL = problem(call("A"), channel={"transit_min": 60}).terminal


def logged(name, first_eta, times, planned=None, *, assumed=(), is_reported=True, **fields):
    """`times` are of arrival, berthing and sailing; `planned` has those three and the due time."""
    own = problem(call(name, **{"eta": first_eta} | fields)).calls[0]
    arrived, berthed, sailed = (None if hour is None else at(hour) for hour in times)
    promise = None
    if planned:
        eta, start, end, due = planned
        promise = Promise(stay(name, start, end), 1, at(eta), due and at(due), own.moves)
    marks = {"assumed": assumed, "is_reported": is_reported}
    return Logged(own, at(first_eta), berthed, arrived, sailed, promise=promise, **marks)


RECORD = [
    # Waits 2 h, which is still on arrival, and sails just within the hour.
    logged("A", 0, (1, 4, 11), (0, 1, 9, 10), moves=700, line="Red"),
    # Waits 6 h for the planned 3. The list has moved its ETD along, which does not excuse it.
    logged("B", 10, (15, 22, 27), (12, 16, 20, 22), moves=200, line="Red", due=27),
    # No arrival was reported, so its ETA stands in. It is still alongside.
    logged("C", 30, (None, 31, None), (29, 30, 34, None), eta=29, line="Blue"),
    # Never planned. Its sailing is its last ETD, so nothing tells whether it was on time.
    logged("D", 40, (42, 43, 51), moves=300, due=51, assumed={"unberthed_at"}),
]
CALLS = [call_performance(TERMINAL, one) for one in RECORD]


@pytest.mark.parametrize(
    ("name", "actual", "calls", "assumed", "planned", "planned_calls"),
    [
        ("berth_on_arrival", 3 / 4, 4, 1, 2 / 3, 3),
        ("mean_wait_h", (2 + 6 + 1 + 0) / 4, 4, 1, (0 + 3 + 0) / 3, 3),
        ("departures_on_time", 1 / 2, 2, 0, 1, 2),
        ("moves_per_hour", (700 + 200 + 300) / (7 + 5 + 8), 3, 1, (700 + 200) / (8 + 4), 2),
        ("eta_slip_h", (1 + 5 - 1 + 2) / 4, 4, 1, None, 0),
        ("berthing_slip_h", (3 + 6 + 1) / 3, 3, 0, None, 0),
    ],
)
def test_each_figure(name, actual, calls, assumed, planned, planned_calls):
    expected = [actual, calls, assumed, planned, planned_calls]
    assert list(getattr(totals(CALLS), name).model_dump().values()) == pytest.approx(expected)


def test_lines_have_their_own_figures_and_the_nameless_come_last():
    lines = grouped(CALLS, lambda one: one.line)
    waits = [(line.name, line.calls, line.mean_wait_h.actual) for line in lines]
    assert waits == [("Blue", 1, 1), ("Red", 2, 4), (None, 1, 0)]
    assert lines[0].departures_on_time.actual is None


def test_a_list_with_only_the_berthing_time_shows_its_slip_but_no_wait():
    known = call_performance(TERMINAL, logged("A", 5, (None, 8, None), (5, 6, 10, None), eta=8))
    assert (known.actual.wait_h, known.actual.on_arrival, known.eta_slip_h) == (None, None, 3)
    first_seen_alongside = call_performance(TERMINAL, logged("A", 8, (None, 8, None)))
    assert first_seen_alongside.eta_slip_h is None


def test_without_a_due_time_the_sailing_is_held_against_the_plan():
    sailings = (logged("A", 0, (0, 1, hour), (0, 1, 5, None)) for hour in (6, 6.1))
    assert [call_performance(TERMINAL, one).actual.on_time for one in sailings] == [True, False]


@pytest.mark.parametrize(
    ("days", "step", "names"),
    [
        (3, "day", ["2027-01-03", "2027-01-06"]),
        (40, "week", ["2026-12-28", "2027-02-08"]),
        (200, "month", ["2027-01-01", "2027-07-01"]),
    ],
)
def test_periods_are_local_days_weeks_or_months(days, step, names):
    terminal = TERMINAL.replace(time_zone="America/New_York")
    record = (logged("A", hour, (hour, hour + 1, None)) for hour in (0, 24 * days))
    found, periods = over_time([call_performance(terminal, one) for one in record], terminal.zone)
    assert (found, [each.name for each in periods]) == (step, names)


def daily(count, late=(0, 0, 0.5, 6), hours=(4, 6), **fields):
    """A ship a day, each planned from 8:00 to 12:00 with two cranes for its 240 moves."""
    return [
        logged(
            f"C{day}",
            (start := 24 * day + 8) - 7,
            (start - 7 + late[day % len(late)], start, start + hours[day % len(hours)]),
            (start - 7, start, start + 4, None),
            **fields,
        )
        for day in range(count)
    ]


def test_the_usual_delays_and_crane_rate():
    found = usual(TERMINAL, daily(20, line="Red"))
    late = {"late_share": 0.25, "late_mean_h": 6, "calls": 20, "assumed": 0}
    assert found.lateness.model_dump() == late
    # Half of the ships take 6 hours for 4. On average, two cranes do 240 moves in 5 hours.
    assert found.slowness.model_dump() == {"slow_mean": 0.25, "calls": 20, "assumed": 0}
    assert found.crane_rate.moves_per_crane_hour == 24
    assert [(rate.line, rate.calls) for rate in found.line_rates] == [("Red", 20)]


def test_ships_whose_arrival_is_unknown_do_not_water_down_the_delays():
    unknown = [replace(one, arrived_at=None) for one in daily(20)]
    found = (usual(TERMINAL, unknown + daily(count, late=[3])).lateness for count in (5, 20))
    assert [(f.late_share, f.calls, f.assumed) for f in found] == [(0.2, 25, 20), (1, 20, 0)]


def test_a_rate_taken_from_the_record_is_not_allowed_for_twice():
    slower = TERMINAL.replace(rules={"moves_per_crane_hour": 20})
    assert usual(slower, daily(20, hours=[6])).slowness.slow_mean == 0


def test_mooring_breaks_and_stoppages_do_not_count_against_the_cranes():
    shifts = [shift("Day", "06:00", "22:00", "12:30-13:00")]
    rules = {"mooring_min": 15, "unmooring_min": 15, "interference": 0.5}
    terminal = problem(call("A"), shifts=shifts, rules=rules).terminal
    wind = [Stoppage(**period(24 * day + 13, 24 * day + 14)) for day in range(20)]
    # Of 8 hours alongside, 6 were worked, by two cranes that work like √2.
    rate = usual(terminal, daily(20, hours=[8]), wind).crane_rate
    assert rate.moves_per_crane_hour == pytest.approx(240 / 6 / 2**0.5)


def test_a_lists_last_etd_gives_a_rate_until_enough_sailings_are_reported():
    implied = [
        replace(one, call=one.call.replace(due=one.unberthed_at), assumed={"unberthed_at"})
        for one in daily(20, hours=[6])
    ]
    rates = (usual(TERMINAL, implied + daily(count, hours=[4])).crane_rate for count in (10, 20))
    # 30 ships did 240 moves each in 160 hours, with two cranes.
    assert [(r.moves_per_crane_hour, r.calls, r.assumed) for r in rates] == [
        (22.5, 30, 20),
        (30, 20, 0),
    ]


def test_nothing_is_offered_from_a_short_or_an_assumed_record():
    nothing = usual(TERMINAL, [])
    assert usual(TERMINAL, daily(19)) == usual(TERMINAL, daily(30, is_reported=False)) == nothing
    implied = usual(TERMINAL, daily(30, assumed={"unberthed_at"}))
    assert (implied.lateness.calls, implied.slowness, implied.crane_rate) == (30, None, None)
    assert usual(TERMINAL, daily(30, assumed={"moves"})).crane_rate is None
