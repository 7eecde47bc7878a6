"""One schedule, saved in many ways, reads the same."""

import json
import re
from datetime import datetime, time
from pathlib import Path

import pytest

from quayline.files.questions import OpenQuestionError
from quayline.planning.errors import InputError
from tests.files.helpers import SCHEDULE, read_calls, values, workbook

HEADER, *ROWS = SCHEDULE.splitlines()
CELLS = [line.split(",") for line in SCHEDULE.splitlines()]
TYPED = [CELLS[0]] + [
    [*row[:2], *map(datetime.fromisoformat, row[2:4]), *map(float, row[4:])] for row in CELLS[1:]
]


def markup(row_tag, cell):
    rows = (f"<{row_tag}>{''.join(map(cell.format, row))}</{row_tag}>" for row in CELLS)
    return f"<table>{''.join(rows)}</table>"


SAVED = {
    "byte-order mark": SCHEDULE.encode("utf-8-sig"),
    "UTF-16": SCHEDULE.replace(",", "\t").encode("utf-16"),
    "UTF-16 without a mark": SCHEDULE.encode("utf-16-be"),
    "old Mac line ends": SCHEDULE.replace("\n", "\r"),
    "decimal commas": SCHEDULE.replace(",", ";").replace(".", ","),
    "declared separator": "sep=^\n" + SCHEDULE.replace(",", "^"),
    "aligned with spaces": SCHEDULE.replace(",", "    "),
    "quoted and spaced": "\n".join(", ".join(f'"{cell}"' for cell in row) for row in CELLS),
    "each line quoted whole": "\n".join(f'"{line}"' for line in SCHEDULE.splitlines()),
    "Markdown": "\n".join(f"| {' | '.join(row)} |" for row in [CELLS[0], ["---"] * 7, *CELLS[1:]]),
    "title and export details": "Week 2\nPrinted,2027-01-08 09:00 UTC\n\n" + SCHEDULE,
    "title in two cells": "Vessel arrivals at the gate,Week two\n" + SCHEDULE,
    "empty rows": SCHEDULE.replace("\n", "\n,,,,,,\n\n"),
    "totals": SCHEDULE + "Total,,,,726.1,,3910\nPage 1 of 1\n",
    "repeated header": "\n".join([HEADER, ROWS[0], HEADER, *ROWS[1:]]),
    "second table reversed": "\n".join(
        [HEADER, ROWS[0], *(",".join(row[::-1]) for row in (CELLS[0], *CELLS[2:]))]
    ),
    "row of units": "\n".join(["vessel,line,eta,due,length,draft,moves", ",,,,m,m,", *ROWS]),
    "trailing separators": "\n".join([HEADER, *(row + "," for row in ROWS)]),
    "workbook": workbook(Calls=TYPED),
    "workbook with a cover sheet": workbook(Cover=[["Berth plan"]], Calls=[[], *TYPED]),
    "Excel 97": Path(__file__).with_name("schedule.xls").read_bytes(),
    "group names above the header": "Details,,,,Figures,,\n" + SCHEDULE,
    "HTML": markup("tr", "<td><b>{}</b></td>"),
    "Excel 2003 XML": markup("Row", '<Cell><Data ss:Type="String">{}</Data></Cell>'),
    "XML records": "<calls>"
    + "".join(
        f"<call>{''.join(map('<{0}>{1}</{0}>'.format, CELLS[0], row))}</call>" for row in CELLS[1:]
    )
    + "</calls>",
    "JSON by column": json.dumps({name: cells for name, *cells in zip(*CELLS, strict=True)}),
    "JSON with a header": json.dumps({"columns": CELLS[0], "data": CELLS[1:]}),
    "JSON": json.dumps({"data": [dict(zip(CELLS[0], row, strict=True)) for row in CELLS[1:]]}),
}


def test_the_models_own_names_need_no_options():
    assert read_calls(SCHEDULE)[0][0] == {
        "vessel": "Northern Tern",
        "line": "BLU",
        "eta": "2027-01-12T06:00:00+01:00",
        "due": "2027-01-13T04:00:00+01:00",
        "length_m": 294.1,
        "draft_m": 12.4,
        "moves": 1850,
    }


@pytest.mark.parametrize("way", SAVED)
def test_the_way_of_saving_changes_nothing(way):
    assert read_calls(SAVED[way])[0] == read_calls(SCHEDULE)[0]


@pytest.mark.parametrize(
    ("encoding", "header", "name"),
    [
        ("cp949", "선명,입항예정일시", "한진 부산"),
        ("gbk", "船名,预计抵港时间", "新青岛"),
        ("cp932", "船名,入港予定日時", "さくら丸"),
        ("cp950", "船舶名稱,預計進港時間", "長榮之星"),
        ("cp1251", "Судно,Прибытие", "Капитан Маслов"),
        ("cp1251", "vessel,eta", "Капитан Маслов"),
        ("gbk", "vessel,eta", "中远亚洲"),
        ("cp949", "vessel,eta", "한진 부산"),
        ("gbk", "vessel,eta", "仁建唐山"),
        ("cp950", "vessel,eta", "長榮之星"),
        ("cp932", "vessel,eta", "さくら丸"),
        ("cp850", "vessel,eta", "Köln Express"),
        ("cp1252", "Navio,Chegada", "São João"),
    ],
)
def test_a_code_page_is_worked_out_and_named(encoding, header, name):
    calls, notes = read_calls(f"{header}\n{name},2027-01-12 06:00\n".encode(encoding))
    assert calls[0]["vessel"] == name
    assert "encoding" in notes


def test_text_too_short_to_tell_its_script_is_asked_about_unless_the_zone_tells():
    data = "vessel,eta\nBlue 한진,2027-01-12 06:00\n".encode("cp949")
    with pytest.raises(OpenQuestionError, match="Korean, “한진”, or Simplified Chinese"):
        read_calls(data)
    assert values("vessel", data, time_zone="Asia/Seoul") == ["Blue 한진"]


def test_chinese_is_not_read_as_korean_even_in_korea():
    data = "vessel,eta\n新青岛,2027-01-12 06:00\n".encode("gbk")
    assert data.decode("cp949") != data.decode("gbk")
    assert values("vessel", data, time_zone="Asia/Seoul") == ["新青岛"]


def test_an_encoding_can_be_given():
    data = "vessel,eta\nŁeba,2027-01-12 06:00\n".encode("cp1250")
    assert values("vessel", data, encoding="cp1250") == ["Łeba"]


def test_a_sheet_can_be_chosen_and_the_others_are_named():
    book = workbook(North=TYPED[:2], South=[TYPED[0], TYPED[2]])
    assert "not “South”" in read_calls(book)[1]
    assert values("vessel", book, sheet="South") == ["Cape Sorrel"]
    with pytest.raises(InputError, match="North, South"):
        read_calls(book, sheet="West")


def test_a_workbook_may_hold_date_and_time_apart():
    rows = [["Ship", "ETA date", "ETA time"], ["Tern", TYPED[1][2].date(), time(6, 30)]]
    assert values("eta", workbook(Calls=rows)) == ["2027-01-12T06:30:00+01:00"]


def test_an_unquoted_comma_is_joined_again_and_pointed_out():
    calls, notes = read_calls(SCHEDULE.replace("ORB", "Orbit, Inc"))
    assert calls[1] == read_calls(SCHEDULE)[0][1] | {"line": "Orbit, Inc"}
    assert "Row 3 (Cape Sorrel): an unquoted separator" in notes


def test_a_comma_that_could_belong_to_either_number_is_not_guessed():
    calls, notes = read_calls(SCHEDULE.replace("172,9.1,640", "172,9,1,640"))
    assert [call["vessel"] for call in calls] == ["Northern Tern", "Amber Strait"]
    assert "Row 3 (Cape Sorrel): left out, as it has more cells" in notes


def test_a_row_that_lacks_a_cell_is_pointed_out():
    assert "Row 3 (Cape Sorrel): it has fewer cells" in read_calls(SCHEDULE.replace("172,", ""))[1]


def test_an_empty_cell_of_aligned_text_shifts_nothing():
    rows = [CELLS[0], CELLS[1], [cell.replace("172", "") for cell in CELLS[2]]]
    text = "\n".join("".join(cell.ljust(18) for cell in row) for row in rows)
    assert (values("length_m", text), values("draft_m", text)) == ([294.1, None], [12.4, 9.1])


def test_a_stray_quote_swallows_no_rows():
    assert values("moves", SCHEDULE.replace("Northern", '"Northern')) == [1850, 640, 1420]


def test_a_quoted_line_break_stays_in_its_cell():
    assert values("vessel", SCHEDULE.replace("Cape Sorrel", '"Cape\nSorrel"'))[1] == "Cape Sorrel"


@pytest.mark.parametrize(
    ("contents", "reason"),
    [
        (b"", "empty"),
        (HEADER, "no rows"),
        (b"%PDF-1.7", "a PDF"),
        (b"PK\x03\x04junk", "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        ('{"calls": [', "line 1"),
        ("[" * 100_000, "nested"),
        ("<html><p>Sign in</p></html>", "no table"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "no table"),
        ("Dear planner, no ships today.", "No table"),
    ],
    ids=lambda value: value if len(value) < 12 else "",
)
def test_what_is_not_a_schedule_is_refused_with_the_reason(contents, reason):
    with pytest.raises(InputError, match=re.escape(reason)):
        read_calls(contents)
