import pytest

from quayline.planning.call import Call, Pin, Previous
from quayline.store.problems import build_problem, import_problem
from quayline.web.forms.schedule_fields import CALL_VIEWS, call_fields
from tests.builders import at, call, period, problem, quay
from tests.page_forms import invalid_in, text_of, values_in
from tests.random_problems import random_problem

PAGE = "/schedules/1"
# Nine hours ahead of the builders' times.
WEEK = problem(
    call("A"),
    call("B", eta=2),
    quays=[quay("Q"), quay("R")],
    time_zone="Asia/Seoul",
    closures=[period(30, 40, quay="Q")],
)


@pytest.fixture
def store(db):
    """Stores a problem, and gives a function that reads it back."""

    def store(problem):
        schedule = import_problem(db, problem, "Week")
        db.commit()
        return lambda: db.expire_all() or build_problem(db, schedule)

    return store


@pytest.fixture
def stored(store):
    return store(WEEK)


def test_every_field_of_a_call_has_a_column_in_some_view():
    parts = {"pin": Pin, "previous": Previous}
    paths = {f"{part}.{name}" for part, model in parts.items() for name in model.model_fields}
    paths |= Call.model_fields.keys() - parts.keys()
    assert {field.path for field in call_fields(WEEK.terminal)} == paths
    assert {"vessel"}.union(*CALL_VIEWS.values()) == paths


@pytest.mark.parametrize("seed", range(3, 6))
def test_calls_typed_in_as_they_are_shown_are_the_same_calls(client, store, seed):
    stored = store(random_problem(seed))
    before, shown = stored(), values_in(client.get(PAGE))
    cells = {name: text for name, text in shown.items() if name.startswith("calls.")}
    removals = {f"calls.{name.split('.')[1]}.remove": "on" for name in cells}
    retyped = {name.replace("calls.", "calls.new"): text for name, text in cells.items()}
    assert client.post(PAGE, data=removals | retyped).status_code == 200
    assert values_in(client.get(PAGE)).keys() != shown.keys()
    # A pin that fixes nothing is shown as no pin.
    assert [call.replace(pin=call.pinned) for call in stored().calls] == [
        call.replace(pin=call.pinned) for call in before.calls
    ]


def test_times_are_typed_on_the_terminals_clock(client, stored):
    assert values_in(client.get(PAGE))["calls.2.eta"] == "2027-01-04 11:00"
    client.post(PAGE, data={"calls.2.eta": "2027-01-04 14:30", "schedule.start": "2027-01-04 8:00"})
    assert (stored().calls[1].eta, stored().start) == (at(5.5), at(-1))


def test_two_planners_edits_of_one_call_merge(client, stored):
    client.post(PAGE, data={"calls.1.moves": "500"})
    client.post(PAGE, data={"calls.1.pin.quay": "R", "calls.1.pin.position_m": "50"})
    assert stored().calls[0] == WEEK.calls[0].replace(moves=500, pin=Pin(quay="R", position_m=50))
    assert "edited A (Moves: 240 → 500) in schedule Week" in text_of(client.get("/log"))


def test_emptying_a_pins_cells_unpins_the_call(client, stored):
    client.post(PAGE, data={"calls.1.pin.quay": "R"})
    client.post(PAGE, data={"calls.1.pin.quay": ""})
    assert stored().calls[0].pin is None


def test_rows_are_added_and_removed_in_one_save(client, stored):
    when = {"start": "2027-01-04 10:00", "end": "2027-01-04 12:00"}
    rows = {
        "calls.new": {"vessel": "Mira", "eta": when["end"], "length_m": "150", "moves": "90"},
        "calls.1": {"remove": "on"},
        "closures.1": {"remove": "on"},
        "outages.new": {"crane": "Q2", **when},
        "channel_closures.new": {"reason": "Fog", **when},
    }
    client.post(PAGE, data={f"{row}.{k}": v for row in rows for k, v in rows[row].items()})
    after = stored()
    assert [call.label for call in after.calls] == ["B", "Mira (C02)"]
    assert after.closures == ()
    assert (after.outages[0].crane, after.channel_closures[0].end) == ("Q2", at(3))


@pytest.mark.parametrize(
    ("typed", "invalid", "message"),
    [
        ({"calls.2.length_m": "0"}, ["calls.2.length_m"], "B, Length: must be more than 0"),
        ({"calls.2.eta": "Monday"}, ["calls.2.eta"], "B, ETA: “Monday” is not a date and time"),
        ({"calls.2.moves": "many"}, ["calls.2.moves"], "B, Moves: “many” is not a whole number"),
        ({"calls.2.handling_min": "60"}, ["calls.2.moves"], "found “Moves” and “Work time”"),
        ({"calls.2.status": "inbound"}, ["calls.2.pin.berth_at"], "needs a “Pinned berthing”"),
        ({"calls.2.quays": "Z"}, ["calls.2.quays"], "no quay “Z”; the terminal has Q, R"),
        ({"calls.2.preferred_position_m": "9"}, ["calls.2.quays"], "name one quay"),
        ({"calls.2.id": "A"}, [], "B: the schedule already has a call with the id 'A'"),
        ({"closures.1.end": "2027-01-01 00:00"}, [], "Quay closure 1: end must be after start"),
        ({"closures.1.from_m": "700"}, ["closures.1.to_m"], "“To” must be above “From”"),
        ({"schedule.name": ""}, ["schedule.name"], "Schedule, Name: this is needed"),
    ],
)
def test_a_mistake_names_its_row_and_field_and_loses_nothing(
    client, stored, typed, invalid, message
):
    typed = typed | {"calls.1.vessel": "Renamed"}
    answer = client.post(PAGE, data=typed)
    assert (answer.status_code, invalid_in(answer)) == (422, invalid)
    assert message in text_of(answer)
    assert values_in(answer).items() >= typed.items()
    assert stored() == WEEK


def test_an_edit_of_a_call_that_was_removed_meanwhile_is_kept_on_the_page(client, stored):
    client.post(PAGE, data={"calls.2.remove": "on"})
    answer = client.post(PAGE, data={"calls.2.moves": "77"})
    assert "A call removed meanwhile" in answer.text
    assert values_in(answer)["calls.2.moves"] == "77"


def test_filled_work_is_marked_and_gives_way_to_what_the_planner_types(client, db):
    schedule = import_problem(db, problem(call("A", handling_min=600)), "Week")
    schedule.calls[0].filled = {"handling_min": "from ETA to ETD"}
    db.commit()
    assert "Not in the file: from ETA to ETD" in client.get(PAGE).text
    assert "Not in the file" not in client.post(PAGE, data={"calls.1.moves": "300"}).text
    db.expire_all()
    assert (schedule.calls[0].call.moves, schedule.calls[0].call.handling_min) == (300, None)


def test_the_page_says_why_a_schedule_cannot_be_planned(client, stored):
    assert "cannot be planned" not in client.get(PAGE).text
    assert "B is too long" in client.post(PAGE, data={"calls.2.length_m": "900"}).text


def test_a_long_schedule_is_paged_and_can_be_searched(client, store):
    store(problem(*(call(f"V{number:03}", eta=number) for number in range(105))))

    def vessels(**query):
        cells = values_in(client.get(PAGE, params=query))
        return [text for name, text in cells.items() if name.endswith(".vessel")]

    assert vessels(page=2) == ["V100", "V101", "V102", "V103", "V104"]
    assert vessels(find="v077") == ["V077"]


def test_an_empty_schedule_can_be_started_and_deleted(client, stored):
    assert client.post("/terminals/1/schedules/empty").url.path == "/schedules/2"
    assert "New schedule" not in client.post("/schedules/2/delete").text
