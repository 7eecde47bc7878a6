"""Lists as ports publish them: in sections, as movements, and with a page's trimmings."""

import json

import pytest

from quayline.files.questions import OpenQuestionError
from tests.files.helpers import html_table, lines, read_calls, stays, values

IN, OUT, NEXT = "15/03/2027 06:00", "15/03/2027 22:00", "16/03/2027 08:00"
TERN, SKUA = ("Tern", "15T06:00", "15T22:00"), ("Skua", "16T08:00", "")
RECORD = {"vessel": "Tern", "eta": IN, "etd": OUT}


def test_a_later_table_with_more_columns_does_not_hide_those_above():
    page = (
        "<h3>Expected Arrivals</h3>"
        + html_table("Ship|Date & Time|Agent", f"Tern|{IN}|X", f"Skua|{NEXT}|X")
        + "<h3>Expected Departures (next 48 hours)</h3>"
        + html_table("Ship|Date & Time|Agent", f"Tern|{OUT}|X")
        + html_table("Ship|Berth|Arrived|ETD", f"Auk|4|14/03/2027 01:00|{IN}")
    )
    assert stays(page) == [TERN, SKUA, ("Auk", "14T01:00", "15T06:00")]


def test_a_later_header_in_another_unit_or_zone_is_not_taken_for_the_first():
    text = lines(
        "Vessel,ETA,LOA (m)", [f"Tern,{IN},172", "Ship,Arrival,Length (ft)", f"A,{IN},400"]
    )
    assert values("length_m", text) == [172, None]
    text = lines("Vessel,ETA", [f"Tern,{IN}", "Vessel,ETA (UTC)", f"Skua,{IN}"])
    assert ("Skua", "15T06:00", "") not in stays(text)


def test_arrivals_and_departures_may_each_have_their_own_header():
    text = f"Arrivals\nVessel,ETA\nTern,{IN}\nSkua,{NEXT}\nDepartures\nVessel,ETD\nTern,{OUT}"
    assert stays(text) == [TERN, SKUA]


def test_a_row_with_both_times_is_a_call_under_any_title():
    header = "Vessel,Arrives,Departs"
    text = f"Arrivals\n{header}\nSkua,{NEXT},\nDeparted vessels\n{header}\nTern,{IN},{OUT}"
    assert stays(text) == [SKUA, TERN]


def test_a_list_of_departures_alone_is_pointed_out():
    assert "speaks of departures" in read_calls(f"Departures\nShip,Time\nTern,{OUT}")[1]


def test_dated_rows_above_the_header_are_named():
    text = f"Auk,{IN},150\nVessel,ETA,LOA\nTern,{IN},172"
    assert "above the header: row 1" in read_calls(text)[1]


@pytest.mark.parametrize(
    ("header", "arrival", "departure", "shift"),
    [
        ("Tipo", "ENTRADA", "SAÍDA", "MUDANÇA"),
        ("I/O", "I", "O", "S"),
        ("Mouvement", "E", "S", "D2"),
        ("Richtung", "E", "A", "V"),
        ("Arr/Move/Sail", "Arrival", "Sail", "Move"),
        ("From,To", "Sea,Berth 4", "Berth 4,SEA", "Berth 4,Berth 2"),
    ],
)
def test_what_tells_a_departure(header, arrival, departure, shift):
    rows = [f"Tern,{IN},{arrival}", f"Tern,{OUT},{departure}", f"Skua,{NEXT},{arrival}"]
    assert stays(lines(f"Vessel,Time,{header}", [*rows, f"Auk,{IN},{shift}"])) == [TERN, SKUA]


def test_where_nothing_tells_a_departure_a_second_row_is_doubted():
    rows = [f"Tern,{IN}", f"Tern,{OUT}"]
    assert "may be the departure of the call in row 2" in read_calls(lines("Ship,Time", rows))[1]
    assert "departure of" not in read_calls(lines("Ship,ETA", rows))[1]


def test_lists_side_by_side_are_one_where_their_keys_say_so():
    tern, skua = {"ship": "Tern", "time": IN}, {"ship": "Skua", "time": NEXT}
    movements = {"arrivals": [tern, skua], "departures": [tern | {"time": OUT}]}
    assert stays(json.dumps(movements)) == [TERN, SKUA]
    quays = json.dumps({"north": [tern], "south": [skua]})
    with pytest.raises(OpenQuestionError) as question:
        read_calls(quays)
    assert list(question.value.choices) == ["north", "south", "north + south"]
    assert values("vessel", quays, sheet="north + south") == ["Tern", "Skua"]


@pytest.mark.parametrize(
    "text",
    [
        f"Vessel,ETA / ETD\nTern,{IN} - {OUT}",
        html_table("Vessel<br>Voyage|ETA<br>ETD", f"Tern<br>012E|{IN}<br>{OUT}"),
        html_table("Vessel|ETA|ETD", f"Tern|15/03/2027<br>06:00|<del>{NEXT}</del> {OUT}"),
        html_table("Vessel|ETA|ETD", f'Tern|<span style="display: none">0315</span>{IN}|{OUT}'),
        html_table("Vessel|ETA|ETD", f'<b class="ui-table-cell-label">Vessel</b>Tern|{IN}|{OUT}'),
        json.dumps([{"vessel": '<a href="/v/1">Tern</a>', "eta": IN, "etd": OUT}]),
        f"show({json.dumps([{'vessel': 'Tern', 'eta': IN, 'etd': OUT}])});",
        json.dumps([{"vessel": "Tern", "eta": "/Date(1805086800000+0100)/", "etd": OUT}]),
        html_table("Vessel|ETA|ETD|IMO", f"VesselTern|ETA: {IN}|ETD {OUT}|IMO"),
        html_table("Vessel|ETA|ETD", f'<b aria-hidden="true">Ship</b>Tern|{IN}|{OUT}'),
        f"<html><script>show({{size: 9, rows: {json.dumps([RECORD])}}})</script></html>",
        "<html>"
        + "".join(
            '<div role="row">'
            + "".join(f'<div role="cell"><div>{cell}</div></div>More' for cell in row)
            + "</div>"
            for row in (RECORD, RECORD.values())
        ),
        f"// Week 11\n{json.dumps([RECORD])}",
        f"Vessel,ETA,,ETD,\nTern,Mon,{IN},Mon,{OUT}",
        f"Vessel,ETA,ETD\nTern,Estimated: {IN},{OUT}(P)",
        "Vessel,ETA,ETD\nTern,15.03.27/0600,1805144400.0",
        f"Vessel,Berthed on,Expected Completion\nTern,{IN},{OUT}",
        f"Navio,Data,Berço,Horário,ETD\nTern,15/03/2027,2,06:00 ETB,{OUT}",
    ],
)
def test_cells_as_pages_and_their_scripts_write_them(text):
    assert stays(text) == [TERN]


def test_a_row_that_is_struck_out_is_named():
    page = html_table("Vessel|ETA", f"Tern|{IN}", f"<s>Skua</s>|<s>{NEXT}</s>")
    assert "strikes it out: row 3" in read_calls(page)[1]


@pytest.mark.parametrize("cell", ["0001-01-01T00:00:00", "0000-00-00 00:00", "01/01/1900 00:00"])
def test_what_a_database_writes_for_no_date_is_empty(cell):
    rows = [f"Tern,{IN},{OUT}", *[f"Skua,{NEXT},{cell}"] * 3]
    assert stays(lines("Vessel,ETA,ETD", rows)) == [TERN, SKUA, SKUA, SKUA]


@pytest.mark.parametrize(
    "cell", ["10,80 EK", "10,8 MAX", "F 9.1 A 10.8", "A 10.8 F 9.1", "9,10/10,80"]
)
def test_drafts_as_pilots_write_them(cell):
    assert values("draft_m", f"Vessel;ETA;Draft\nTern;{IN};{cell}") == [10.8]


def test_a_name_may_say_that_the_call_is_off():
    text = lines("Vessel,ETA", [f"BLANK SAILING,{IN}", f"Tern (OMIT),{IN}", f"Skua,{IN}"])
    assert values("vessel", text) == ["Tern (OMIT)", "Skua"]
    assert "Row 3 (Tern (OMIT)): it is read as a call, although" in read_calls(text)[1]


def test_the_end_of_a_movement_is_no_departure():
    rows = [f"ARR,Tern,{IN},15/03/2027 09:00", f"DEP,Tern,{OUT},{NEXT}"]
    for kind in ("Job type", "Activity"):
        assert stays(lines(f"{kind},Ship,Start time,End time", rows)) == [TERN]
    assert stays(f"Ship,Start time,End time\nTern,{IN},{OUT}") == [TERN]


def test_a_header_may_stand_for_either_time():
    rows = [f"Tern,{IN},Berthing", f"Tern,{OUT},Unberthing"]
    assert stays(lines("Ship,Arr/Dep time,Activity", rows)) == [TERN]


def test_a_morning_or_an_afternoon_is_read_and_pointed_out():
    text = "Vessel,ETA,ETD\nTern,15/03/2027 AM,16/03/2027 PM"
    assert stays(text) == [("Tern", "15T06:00", "16T18:00")]
    assert "ETD gives only a half of its day, so 18:00 is taken" in read_calls(text)[1]


def test_times_of_day_that_a_spreadsheet_made_numbers():
    text = "Vessel,Arrival date,Arrival time\nTern,15/03/2027,630\nSkua,16/03/2027,15"
    assert stays(text) == [("Tern", "15T06:30", ""), ("Skua", "16T00:15", "")]
    assert stays(text.replace("630", "6")) == [("Tern", "15T06:00", ""), ("Skua", "16T15:00", "")]


def test_etas_that_are_all_at_midnight_are_pointed_out():
    def notes(clock):
        return read_calls(lines("Ship,ETA", [f"{n},2027-03-15 {clock}" for n in "ABC"]))[1]

    assert "Most ETAs are at 00:00" in notes("00:00")
    assert "Most ETAs" not in notes("06:00")


def test_the_parts_of_the_moves_may_have_thousands_marks():
    assert values("moves", f"Vessel;ETA;Disch/Load/Shift\nTern;{IN};1,200/800/4") == [2004]


@pytest.mark.parametrize(
    ("title", "header"), [("Expected", "Time|Agent"), ("Today", "ETA/ETD|Job")]
)
def test_the_ships_in_port_do_not_displace_those_expected(title, header):
    page = f"<h2>{title}</h2>" + html_table(f"Ship|{header}", f"Skua|{NEXT}|In", f"Auk|{OUT}|Out")
    page += "<h2>At berth</h2>" + html_table("Ship|Arrived|Flag", f"Tern|{IN}|UK")
    assert SKUA in stays(page)


def test_four_digits_under_a_day_s_title_are_its_times():
    text = "Monday 15 March 2027\nTime,Ship,From,To\n0600,Tern,Sea,Q1\n2200,Tern,Q1,Sea"
    assert stays(text + "\nTuesday 16 March 2027\n0800,Skua,Sea,Q2") == [TERN, SKUA]


def test_a_column_of_half_days_may_hold_only_pm():
    assert stays("Vessel,ETA,Time,AM/PM\nTern,15/03/2027,6:00,PM") == [("Tern", "15T18:00", "")]


@pytest.mark.parametrize(
    "text",
    [
        f"Vessel,ETA,Import,Export\nTern,{IN},612,613\nSkua,{NEXT},104E,105W",
        f"Vessel,Voyage,,ETA\n,Import,Export,\nTern,612,613,{IN}\nSkua,104,105,{NEXT}",
    ],
)
def test_voyages_under_import_and_export_are_no_moves(text):
    assert values("moves", text) == [None, None]


def test_moves_that_look_like_tonnes_are_doubted():
    assert "may be tonnes" in read_calls(f"Navio,ETA,Carga,Descarga\nTern,{IN},30000,0")[1]


def test_a_stray_comma_in_a_list_whose_movements_are_told_by_places():
    rows = [f"Tern,{IN},Sea,Q1", f"Tern,{OUT},Q1,Sea", f"Skua,{NEXT},Sea,Q1,North"]
    assert stays(lines("Ship,Time,From,To", rows))[0] == TERN


def test_a_voyage_that_a_data_frame_gave_a_point():
    assert values("voyage", f"Ship,ETA,Voyage\nTern,{IN},612.0\nAuk,{IN},A.0") == ["612", "A.0"]
