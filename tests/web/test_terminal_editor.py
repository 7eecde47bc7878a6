import pytest

from quayline.planning.terminal import Channel, Rates, Rules
from quayline.sample.terminal import TERMINAL
from quayline.store.problems import build_problem, import_problem
from quayline.store.terminals import add_terminal, list_terminals
from quayline.web.forms.terminal_fields import SETTINGS
from tests.builders import call, period, problem
from tests.page_forms import invalid_in, text_of, values_in
from tests.random_problems import random_problem

EDIT = "/terminals/1/edit"


@pytest.fixture
def form(client, db):
    add_terminal(db, TERMINAL)
    db.commit()
    return values_in(client.get(EDIT))


def stored(db):
    db.expire_all()
    return list_terminals(db)[0].terminal


def test_every_rule_and_rate_of_the_model_has_an_input():
    parts = {"channel": Channel, "rules": Rules, "rates": Rates}
    paths = {f"{part}.{name}" for part, model in parts.items() for name in model.model_fields}
    assert {field.path for field in SETTINGS} == paths


def test_a_name_and_a_zone_are_enough_for_a_new_terminal(client, db):
    form = values_in(client.get("/terminals/new"))
    form |= {"terminal.name": "Pier 7", "terminal.time_zone": "Asia/Seoul"}
    assert client.post("/terminals/new", data=form).url.path == "/terminals/1"
    assert (stored(db).name, len(stored(db).quays[0].cranes)) == ("Pier 7", 8)


def test_bollards_outlast_an_edit_to_something_else(client, db, form):
    client.post(EDIT, data=form | {"terminal.name": "Renamed"})
    assert TERMINAL.quays[0].bollards
    assert stored(db) == TERMINAL.replace(name="Renamed")


@pytest.mark.parametrize(
    "text", ["R 1: 5, R2: 30", "R 1\t5\r\nR2\t29.6\r\n", "R 1,5\nR2,30", "R 1;5 m\nR2 30"]
)
def test_bollards_are_typed_or_pasted(client, db, form, text):
    client.post(EDIT, data=form | {"quays.1.bollards": text, "quays.1.zero_mark": "right"})
    river = stored(db).quays[1]
    assert [(each.id, each.at_m) for each in river.bollards] == [("R 1", 5), ("R2", 30)]
    assert river.zero_mark == "right"


@pytest.mark.parametrize("seed", range(3, 6))
def test_saving_an_untouched_form_changes_nothing(client, db, seed):
    terminal = random_problem(seed).terminal
    add_terminal(db, terminal)
    db.commit()
    assert client.post(EDIT, data=values_in(client.get(EDIT))).url.path == "/terminals/1"
    assert stored(db) == terminal


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("quays.0.berths.1.depth_m", "deep", "Quay Ocean, berth O2, Depth: “deep” is not a number"),
        ("quays.0.berths.1.to_m", "10", "Quay Ocean, berth O2, To: berth O2: “To” must be above"),
        ("quays.1.length_m", "", "Quay River, Length: this is needed"),
        ("quays.1.cranes.0.id", "QC3", "Quay River, crane QC3, Crane: another crane has this name"),
        ("quays.1.bollards", "R1: 0, R2", "Quay River, Bollards: “R2” is not a name and its"),
        ("quays.1.bollards", "7: 20", "Bollards: another bollard of the terminal is named 7"),
        ("quays.1.bollards", "R1: 441", "bollard R1 is past the end of quay River"),
        ("terminal.time_zone", "Mars", "Time zone: 'Mars' is not a time zone"),
        ("terminal.channel.under_keel_fraction", "150", "clearance: must be at most 100"),
        ("terminal.channel.transit_min", "50", "“Transit time” must be a multiple of “Time step”"),
    ],
)
def test_a_mistake_names_its_row_and_field_and_loses_nothing(client, db, form, name, text, message):
    form |= {name: text, "terminal.name": "Renamed"}
    answer = client.post(EDIT, data=form)
    assert (answer.status_code, invalid_in(answer)) == (422, [name])
    assert message in text_of(answer)
    assert values_in(answer) == form
    assert stored(db) == TERMINAL


def test_a_change_made_meanwhile_is_replaced_only_after_a_warning(client, db, form):
    client.post(EDIT, data=form | {"terminal.name": "Theirs"})
    warned = client.post(EDIT, data=form | {"terminal.name": "Mine"})
    assert "someone changed this terminal" in warned.text
    assert stored(db).name == "Theirs"
    client.post(EDIT, data=values_in(warned))
    assert stored(db).name == "Mine"


def week_at(here, there, berth, crane):
    place = {"quay": here, "position_m": 0, "berth_at": 0}
    berths = [{"id": berth, "from_m": 0, "to_m": 300}]
    return problem(
        call("A", quays=[here], pin={"quay": here}, previous=place),
        call("B", quays=[there], handling_min_by_berth={berth: 60}),
        quays=[
            {"id": here, "length_m": 600, "cranes": [{"id": crane}]},
            {"id": there, "length_m": 300, "layout": "discrete", "berths": berths},
        ],
        closures=[period(30, 40, quay=there)],
        outages=[period(30, 40, crane=crane)],
    )


def test_schedules_follow_new_names_even_swapped_ones_and_after_a_mistake(client, db):
    schedule = import_problem(db, week_at("North", "South", "B1", "QC1"), "Week")
    db.commit()
    names = {"0": "South", "1": "North", "1.berths.0": "Pier", "0.cranes.0": "Goliath"}
    form = values_in(client.get(EDIT)) | {f"quays.{row}.id": names[row] for row in names}
    refused = client.post(EDIT, data=form | {"terminal.name": ""})
    client.post(EDIT, data=values_in(refused) | {"terminal.name": form["terminal.name"]})

    db.expire_all()
    assert build_problem(db, schedule) == week_at("South", "North", "Pier", "Goliath")
    assert [row.uploaded for row in schedule.calls] == [row.document for row in schedule.calls]
    assert "QC1 → Goliath" in text_of(client.get("/log"))


def test_a_terminal_with_over_a_thousand_inputs_can_be_saved(client, db, form):
    for quay in range(2, 10):
        form |= {f"quays.{quay}.id": f"Q{quay}", f"quays.{quay}.length_m": "900"}
        for crane in range(50):
            row = f"quays.{quay}.cranes.{crane}"
            form |= {f"{row}.id": f"{quay}-{crane}", f"{row}.from_m": "", f"{row}.to_m": ""}
    client.post(EDIT, data=form)
    assert len(stored(db).quays) == 10


def test_a_terminal_can_be_deleted(client, db, form):
    assert client.post("/terminals/1/delete").url.path == "/"
    assert list_terminals(db) == []
