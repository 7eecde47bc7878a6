from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from quayline.planning.errors import InputError
from quayline.web.forms.kinds import NUMBER, PERCENT, WHOLE, LocalTime, MinutesBy, Names

MADRID = LocalTime(ZoneInfo("Europe/Madrid"))
BY_BERTH = MinutesBy("B1: 300")


@pytest.mark.parametrize(
    ("kind", "text", "value"),
    [
        (NUMBER, "12,5", 12.5),
        (NUMBER, ".5", 0.5),
        (PERCENT, "2.5", 0.025),
        (PERCENT, "0.07", 0.0007),
        (WHOLE, "-40", -40),
        (MADRID, "2027-07-01 9:05", datetime(2027, 7, 1, 7, 5, tzinfo=UTC)),
        (MADRID, "2027-07-01T0905Z", datetime(2027, 7, 1, 9, 5, tzinfo=UTC)),
        (Names(), 'North, "East, old"', ["North", "East, old"]),
        (BY_BERTH, "B1: 300,B:2:60", {"B1": 300, "B:2": 60}),
    ],
)
def test_a_value_is_read_as_meant_and_shown_so_that_it_reads_the_same(kind, text, value):
    assert kind.read(text) == value
    assert kind.read(kind.show(value)) == value


@pytest.mark.parametrize(
    ("kind", "text", "reason"),
    [
        (NUMBER, "1,200", "not a number"),
        (NUMBER, "nan", "not a number"),
        (WHOLE, "1.000", "not a whole number"),
        (MADRID, "01/02/2027 10:00", "not a date and time"),
        (MADRID, "2027-02-30 10:00", "no such date"),
        (MADRID, "0001-01-01 00:00", "the year must be"),
        (MADRID, "2027-03-28 02:30", "skip"),
        (MADRID, "2027-10-31 02:30", r"02:30\+02:00 for the first or .*02:30\+01:00"),
        (BY_BERTH, "B1: 300, B1: 200", "each once"),
    ],
)
def test_a_doubtful_value_is_refused_rather_than_guessed(kind, text, reason):
    with pytest.raises(InputError, match=reason):
        kind.read(text)


def test_times_round_a_clock_change_survive_being_shown_and_read():
    night = [datetime(2027, 10, 30, 23, tzinfo=UTC) + timedelta(minutes=30 * n) for n in range(8)]
    assert [MADRID.read(MADRID.show(time)).astimezone(UTC) for time in night] == night
