"""Shifts in the terminal editor."""

import pytest

from quayline.store.terminals import add_terminal, list_terminals
from tests.builders import call, problem, quay, shift
from tests.page_forms import text_of, values_in

EDIT = "/terminals/1/edit"
TERMINAL = problem(
    call("A"),
    quays=[quay(cranes=[{"id": "Q1", "max_vessel_m": 250.5}])],
    rules={"idle_alongside": True},
    shifts=[
        shift("Day", "06:00", "14:00", "10:00-10:30", "12:00-12:15", gangs=3, gang_cost=2400.5),
        shift("Night", "22:00", "06:00", days=["mon", "tue", "wed", "sun"]),
    ],
).terminal


@pytest.fixture
def form(client, db):
    add_terminal(db, TERMINAL)
    db.commit()
    return values_in(client.get(EDIT))


def stored(db):
    db.expire_all()
    return list_terminals(db)[0].terminal


def test_an_untouched_form_keeps_the_shifts_and_the_page_lists_them(client, db, form):
    page = client.post(EDIT, data=form)
    assert stored(db) == TERMINAL
    assert "Mon-Wed, Sun" in text_of(page)


@pytest.mark.parametrize(
    ("field", "text", "value"),
    [
        ("start", "2130", "21:30"),
        ("start", "21", "21:00"),
        ("end", "5.45", "05:45"),
        ("end", "530", "05:30"),
        ("days", "Friday to mon; wed", ["mon", "wed", "fri", "sat", "sun"]),
        ("breaks", "23:30 to 0:15", [{"start": "23:30", "end": "00:15"}]),
    ],
)
def test_times_and_days_are_read_as_people_write_them(client, db, form, field, text, value):
    client.post(EDIT, data=form | {f"shifts.1.{field}": text})
    assert stored(db).shifts[1].to_document()[field] == value


@pytest.mark.parametrize(
    ("field", "text", "message"),
    [
        ("end", "07:00", "Shift Night, From: shifts Night (22:00 to 07:00) and Day (06:00"),
        ("breaks", "12:00-12:30", "Shift Night: the break 12:00 to 12:30 is outside the shift"),
        ("breaks", "02:00", "Shift Night, Breaks: write each break with its start and end"),
        ("breaks", "02:00-27:00", "Shift Night, Breaks: should be a time of day"),
        ("days", "T", "Shift Night, Days: “t” is not a day"),
        ("gangs", "0", "Shift Night, Gangs: must be at least 1"),
    ],
)
def test_a_mistake_names_its_shift_and_keeps_what_was_typed(client, db, form, field, text, message):
    page = client.post(EDIT, data=form | {f"shifts.1.{field}": text})
    assert message in text_of(page)
    assert (values_in(page)[f"shifts.1.{field}"], stored(db)) == (text, TERMINAL)
