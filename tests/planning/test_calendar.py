from datetime import datetime, time, timedelta
from random import Random

import pytest
from pydantic import ValidationError

from quayline.planning.calendar import NO_LIMIT, WorkCalendar
from quayline.planning.errors import InputError
from quayline.planning.measures import measure, measured
from quayline.planning.methods import refuse_unkept_rules
from quayline.planning.plan import Plan
from quayline.planning.shifts import WEEKDAYS
from quayline.planning.validation import describe_errors
from tests.builders import call, period, plan, problem, quay, shift, stay
from tests.random_problems import random_problem

DAY = shift("Day", "06:00", "14:00", "10:00-10:30", gangs=3, gang_cost=100)
NIGHT = shift("Night", "22:00", "06:00", gang_cost=150)
SPAN = 3000


def gangs_by_minute(given, quay_id):
    """The working minutes and their gangs, by walking each shift on the wall clock."""
    zone, gangs = given.terminal.zone, {}

    def minutes(span, since):
        walk = (since + timedelta(minutes=n) for n in range(2 * 24 * 60 + 1))
        start, end = (next(t for t in walk if t.time() == at) for at in clocks(span))
        return start, range(*(given.minute(t.replace(tzinfo=zone)) for t in (start, end)))

    def clocks(span):
        return time.fromisoformat(span.start), time.fromisoformat(span.end)

    for day in (given.start.date() + timedelta(days=n) for n in range(-2, 4)):
        for each in given.terminal.shifts:
            if WEEKDAYS[day.weekday()] in each.days:
                start, whole = minutes(each, datetime.combine(day, time()))
                for minute in set(whole).difference(*(minutes(b, start)[1] for b in each.breaks)):
                    gangs.setdefault(minute, each.gangs or NO_LIMIT)
    if not given.terminal.shifts:
        gangs = dict.fromkeys(range(SPAN), NO_LIMIT)
    for limit in sorted(given.gang_limits, key=lambda limit: -limit.gangs):
        gangs |= dict.fromkeys(gangs.keys() & range(*given.minutes(limit)), limit.gangs)
    stopped = (range(*given.minutes(s)) for s in given.stoppages if s.quay in (None, quay_id))
    return {minute: gangs[minute] for minute in (gangs.keys() & range(SPAN)).difference(*stopped)}


@pytest.mark.parametrize("seed", range(24))
def test_the_calendar_agrees_with_trying_every_minute_as_the_clocks_change(seed):
    given, random = random_problem(seed, calls=1, labour=True), Random(seed)
    given = given.replace(terminal=given.terminal.replace(time_zone="Europe/Madrid"))
    if seed % 3 == 0:
        given = given.replace(start=datetime.fromisoformat("2027-10-30T07:00Z"))
    calendar, expected = WorkCalendar(given), gangs_by_minute(given, "A")
    stretches = calendar.stretches("A", 0, SPAN)
    assert {t: s.gangs for s in stretches for t in range(s.start, s.end)} == expected
    paused = [t for each in calendar.pauses("A", 0, SPAN) for t in range(each.start, each.end)]
    assert sorted([*expected, *paused]) == list(range(SPAN))
    for start, end in (sorted(random.sample(range(SPAN), 2)) for _ in range(20)):
        working = expected.keys() & range(start, end)
        assert calendar.worked("A", start, end) == len(working)
        assert calendar.work_end("A", start, len(working)) == max(working, default=start - 1) + 1


def test_work_may_end_years_ahead():
    weekly = WorkCalendar(problem(call("A"), shifts=[shift("S", "00:00", "01:00", days=["mon"])]))
    assert weekly.work_end("Q", 0, 60 * 200 + 1) == 200 * 7 * 24 * 60 + 1


def test_pauses_say_what_they_are():
    given = problem(call("A"), shifts=[DAY], stoppages=[period(13, 16, reason="Wind")])
    assert WorkCalendar(given).pauses("Q", 0, 20 * 60) == [
        (0, 360, "no_shift", None),
        (600, 630, "break", "Day"),
        (780, 960, "stoppage", "Wind"),
        (960, 1200, "no_shift", None),
    ]


def test_gangs_are_paid_for_the_shift_and_cranes_for_working_minutes():
    given = problem(call("A"), call("B"), shifts=[DAY, NIGHT], rates={"crane_hour": 1})
    values = measure(given, plan(stay("A", 4, 8), stay("B", 7, 15.5, 300, "Q3")))
    # The night has A's two gangs, and the day those and B's one, which stops at 14:00.
    assert (values["gang_shifts"], values["cost"]) == (2 + 3, 2 * 150 + 3 * 100 + 8 + 6.5)


def test_a_plan_stored_before_there_were_shifts_has_no_gang_shifts():
    stored = measured(problem(call("A")), plan(stay("A", 0, 4))).to_document()
    del stored["objectives"]["gang_shifts"]
    assert Plan.model_validate(stored).objectives["gang_shifts"] == 0


@pytest.mark.parametrize(
    ("shifts", "words"),
    [
        (
            [DAY, shift("Late", "13:00", "21:00")],
            "shifts Day (06:00 to 14:00) and Late (13:00 to 21:00) overlap on Mon",
        ),
        (
            [shift("Night", "22:00", "07:00", days=["sun"]), DAY],
            "Night (22:00 to 07:00) and Day (06:00 to 14:00) overlap on Mon",
        ),
        (
            [shift("Day", "06:00", "14:00", "13:45-14:15")],
            "shift Day: the break 13:45 to 14:15 is outside the shift, 06:00 to 14:00",
        ),
        ([shift("Day", "06:00", "07:00", "06:00-07:00")], "leave no time to work"),
        ([shift("Day", "6 am", "14:00")], "shift Day, start: should be a time of day"),
    ],
)
def test_bad_shifts_are_named(shifts, words):
    with pytest.raises(ValidationError) as refusal:
        problem(call("A"), shifts=shifts)
    assert words in describe_errors(refusal.value, {"terminal": {"shifts": shifts}})[0]


@pytest.mark.parametrize(
    ("rule", "fields"),
    [
        ("shifts", {"shifts": [DAY]}),
        ("stoppages", {"stoppages": [period(0, 1)]}),
        ("gang limits", {"gang_limits": [period(0, 1, gangs=1)]}),
        ("crane sizes", {"quays": [quay(cranes=[{"id": "Q1", "max_vessel_m": 150}])]}),
    ],
)
def test_a_method_refuses_a_rule_that_it_would_ignore(rule, fields):
    refuse_unkept_rules("engine", problem(call("A"), **fields), ["port_time"])
    with pytest.raises(InputError, match=f"mpso cannot plan with {rule}"):
        refuse_unkept_rules("mpso", problem(call("A"), **fields), ["port_time"])


def test_gang_shifts_cannot_be_chosen_without_shifts():
    with pytest.raises(InputError, match="gang_shifts needs shifts"):
        refuse_unkept_rules("engine", problem(call("A")), ["gang_shifts"])
