"""Headers, numbers and the sense of a schedule's rows."""

import pytest

from quayline.files.questions import OpenQuestionError
from quayline.planning.errors import InputError
from tests.files.helpers import SCHEDULE, lines, read_calls, values

ETA, ETD = "2027-01-12 06:00", "2027-01-13 04:00"


def with_columns(header, *cells):
    rows = (f"Ship {n};{ETA};{ETD};{cell}" for n, cell in enumerate(cells))
    return lines(f"Vessel;ETA;ETD;{header}", rows)


@pytest.mark.parametrize(
    "header",
    [
        "Vessel Name;Estimated Time of Arrival;Estimated Time of Departure;L.O.A.",
        "Schiffsname;Ankunft (Soll);Abfahrt (Soll);Länge [m]",
        "Vessel;Arrives;Departs;Length overall (metres)",
        "Buque;Fecha de llegada prevista;Fecha de salida;Eslora",
        "Navire;Date d'arrivée;Départ prévu;Longueur",
        "Navio;Previsão de chegada;Saída;Comprimento",
        "Schip;Verwachte aankomst;Vertrek;Lengte",
        "선박명;접안(예정)일시;출항(예정)일시;전장",
        "英文船名;计划靠泊时间;计划离泊时间;船长(米)",
        "船名 Vessel;入港予定 ETA;出港予定 ETD;全長 LOA",
        "vesselName;etaDateTime;etdDateTime;vesselLengthM",
        "Vessel's name;ETA Rotterdam;Departure from the berth;Length o.a.",
        "1. Name of the ship;2. Pilot ETA;3. Berth ETD;4. LOA¹",
        "vessel.name;portCall.eta;portCall.etd;vessel.dimensions.length",
        "Schiffsname;Ankunftszeit;Geplante Abfahrt;Länge ü.a.",
        "Nome della nave;Data di arrivo;Data di partenza;Lunghezza f.t.",
        "Наименование судна;Дата прихода;Дата отхода;Длина, м",
    ],
)
def test_headers_are_recognised(header):
    call = read_calls(f"{header}\nTern;{ETA};{ETD};294")[0][0]
    assert call == {
        "vessel": "Tern",
        "eta": "2027-01-12T06:00:00+01:00",
        "due": "2027-01-13T04:00:00+01:00",
        "length_m": 294,
    }


@pytest.mark.parametrize(
    "other", ["ATA", "Ankunft (Ist)", "Cargo cut-off", "ETA (next port)", "ETB", "Proforma arrival"]
)
def test_the_expected_arrival_is_preferred_to_other_times(other):
    text = f"Vessel;{other};Arrival\nTern;2027-01-11 01:00;{ETA}"
    assert values("eta", text) == ["2027-01-12T06:00:00+01:00"]


@pytest.mark.parametrize(
    "header",
    [
        "Air draft",
        "Berth length",
        "Discharge (TEU)",
        "Discharge time",
        "Vessel ID",
        "Working time",
        "Load (MT)",
    ],
)
def test_a_header_that_only_resembles_a_field_is_not_read(header):
    calls, notes = read_calls(with_columns(header, "12"))
    assert set(calls[0]) == {"vessel", "eta", "due"}
    assert f"Columns not read: “{header}”" in notes


def test_a_revised_arrival_is_preferred_to_a_scheduled_one():
    text = f"Vessel;Scheduled ETA;Revised ETA\nTern;2027-01-11 01:00;{ETA}"
    assert values("eta", text) == ["2027-01-12T06:00:00+01:00"]


def test_the_arrivals_at_two_ports_are_asked_about():
    with pytest.raises(OpenQuestionError, match="“ETA Genoa”, “ETA Fos”"):
        read_calls(f"Vessel;ETA Genoa;ETA Fos\nTern;{ETA};{ETD}")


def test_unknown_headers_are_asked_about_and_can_be_given():
    text = f"Boot;Wann\nTern;{ETA}"
    with pytest.raises(OpenQuestionError, match="“Boot”, “Wann”"):
        read_calls(text)
    assert values("vessel", text, columns={"Boot": "vessel", "Wann": "eta"}) == ["Tern"]


def test_rows_pasted_without_a_header_can_be_mapped():
    columns = {"Column 1": "vessel", "Column 2": "eta"}
    assert values("vessel", f"Tern\t{ETA}\nLark\t{ETD}", columns=columns) == ["Tern", "Lark"]


@pytest.mark.parametrize(
    ("header", "cell", "field", "expected"),
    [
        ("LOA (ft)", "1,000", "length_m", 304.8),
        ("LOA", "294 m", "length_m", 294),
        ("LOA (m)", "1000 ft", "length_m", 304.8),
        ("LOA", "294,130", "length_m", 294.13),
        ("Draft", "40' 6\"", "draft_m", 12.3444),
        ("Diepgang (dm)", "124", "draft_m", 12.4),
        *(
            ("Moves", cell, "moves", 1850)
            for cell in ("1,850", "1.850", "1 850", "1'850", "1850.0")
        ),
        ("Moves", "640.000", "moves", 640),
        *(("Moves", cell, "moves", 1850) for cell in ("900 + 950", "900/950/1850", "~1850")),
        ("Disch/Load", "900 / 950", "moves", 1850),
        ("LOA x Beam", "294 x 32.2", "length_m", 294),
        ("LOA", "294 m (965 ft)", "length_m", 294),
        ("Draft F/A", "11.2/12.4", "draft_m", 12.4),
        ("Max draft;Arrival draft", "15;12.4", "draft_m", 12.4),
        ("Handling (h)", "12,5", "handling_min", 750),
        ("Duration", "12:30", "handling_min", 750),
        ("Lloyd's No", "IMO 9321483", "imo", "9321483"),
    ],
)
def test_numbers_and_units(header, cell, field, expected):
    assert values(field, with_columns(header, cell)) == [expected]


def test_feet_that_are_not_stated_are_asked_about():
    text = with_columns("LOA;Draft", "1000;40", "700;31")
    with pytest.raises(OpenQuestionError, match="too large for metres"):
        read_calls(text)
    assert values("draft_m", text, unit="ft") == [12.192, 9.4488]


def test_a_unit_given_for_the_drafts_leaves_lengths_in_metres():
    call = read_calls(with_columns("LOA;Draft", "294;40"), unit="ft")[0][0]
    assert (call["length_m"], call["draft_m"]) == (294, 12.192)


@pytest.mark.parametrize("cell", ["about 200", "-200", "#REF!", "200 yd", "200-210", "inf"])
def test_a_bad_number_names_its_row(cell):
    calls, notes = read_calls(with_columns("LOA", "294", cell))
    assert len(calls) == 1
    assert f"Row 3 (Ship 1): left out, as Length “{cell}”" in notes


@pytest.mark.parametrize("cell", ["", "n/a", "TBA", "-", "0"])
def test_a_missing_length_is_left_out_and_said(cell):
    calls, notes = read_calls(with_columns("LOA", "294", cell))
    assert "length_m" not in calls[1]
    assert "no length (length_m) in row 3" in notes


@pytest.mark.parametrize(
    ("cells", "moves"),
    [("100;200;30;330", 330), ("100;200;30;300", 330), (";;;300", 300), ("0;0;0;0", None)],
)
def test_moves_are_the_parts_or_the_total_and_never_both(cells, moves):
    assert values("moves", with_columns("Discharge;Load;Restows;Total moves", cells)) == [moves]


@pytest.mark.parametrize(
    "text",
    [
        with_columns("Discharge full;Discharge empty;Load 20';Load 40'", "100;20;300;40"),
        f"Ship;ETA;Discharge;;Load;\n;;Full;Empty;20;40\nTern;{ETA};100;20;300;40",
        with_columns("Disch full;Disch MT;Disch reefer;Total load", "100;20;7;340"),
        f";;TEU;;Boxes;\nShip;ETA;Discharge;Load;Discharge;Load\nTern;{ETA};200;600;120;340",
    ],
)
def test_kinds_of_boxes_add_up(text):
    assert values("moves", text) == [460]


def test_a_last_number_is_a_total_only_if_it_is_one_in_every_row():
    assert values("moves", with_columns("Moves", "0/20/20", "100/-/5")) == [40, 105]


def test_the_deeper_of_two_drafts_counts():
    assert values("draft_m", with_columns("Draft fwd;Draft aft", "10;11", "12;9")) == [11, 12]


def test_a_unit_repeated_under_its_header_is_still_that_unit():
    assert values("draft_m", f"vessel;eta;draft_m\n;;m\nTern;{ETA};12") == [12]


def test_feet_may_be_stated_above_the_table():
    assert values("length_m", "Lengths in feet\n" + with_columns("LOA", "400")) == [121.92]


def test_an_actual_arrival_stands_in_for_a_cleared_eta():
    calls, notes = read_calls(f"Ship;ETA;ATA\nTern;;{ETA}\nLark;{ETD};")
    assert calls[0]["eta"] == "2027-01-12T06:00:00+01:00"
    assert "Row 2 (Tern): it has no ETA" in notes


def test_a_total_that_disagrees_with_its_parts_is_pointed_out():
    assert "add up to 300" in read_calls(with_columns("Discharge;Load;Moves", "100;200;900"))[1]


def test_repeated_ids_are_told_apart():
    assert values("id", with_columns("Visit", "A", "A", "A/2")) == ["A", "A/3", "A/2"]


def test_another_systems_status_is_not_the_models():
    calls, notes = read_calls(with_columns("Phase", "Inbound", "Cancelled"))
    assert [call.get("status") for call in calls] == [None]
    assert "Row 3 (Ship 1): left out, as its status is “Cancelled”" in notes


def test_a_remark_that_only_mentions_cancelling_is_pointed_out():
    calls, notes = read_calls(with_columns("Remarks", "May omit Fos", "Cancelled"))
    assert [call["vessel"] for call in calls] == ["Ship 0"]
    assert "although it is marked “May omit Fos”" in notes


def test_a_list_of_movements_gives_a_call_for_each_arrival():
    rows = [f"{ETD};DEP;Tern", f"{ETA};ARR;Tern", f"{ETA};DEP;Lark", f"{ETD};Shift;Swan"]
    calls, notes = read_calls(lines("Date & time;Movement;Vessel", rows))
    assert calls == read_calls(f"Vessel;ETA;ETD\nTern;{ETA};{ETD}")[0]
    assert "Row 4 (Lark): left out, as its movement is “DEP”" in notes


def test_a_vessel_called_total_is_a_call():
    assert values("vessel", SCHEDULE.replace("Cape Sorrel", "Total"))[1] == "Total"


def test_filters_say_how_many_rows_they_take_out():
    text = with_columns("Terminal;Ship type", "North SA;Box", "North SA;Tanker", "South;Box")
    calls, notes = read_calls(text, terminal=["north"], ship_type=["Box"])
    assert [call["vessel"] for call in calls] == ["Ship 0"]
    assert "Only the terminal “North SA”: 1 row filtered out" in notes
    with pytest.raises(InputError, match="No row has the terminal “West”"):
        read_calls(text, terminal=["West"])


def test_the_days_of_a_filter_are_inclusive():
    assert values("vessel", SCHEDULE, first_day="2027-01-13", last_day="2027-01-13") == [
        "Cape Sorrel"
    ]
