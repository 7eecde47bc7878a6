import pytest

from quayline.files.templates import WINDOWS_TEMPLATE
from tests.windows.conftest import window

USUAL = window(day="sun", time="22:00", berth="B2", length_m=200, moves=1200).to_document()


def read(port, text, status=200):
    return port.send_file(f"{port.path}/readings", text, status)


@pytest.mark.parametrize(
    "text",
    [
        "service,day,time,hours,berth,length_m,moves\nAX,Sun,22:00,10,B2,200,1200",
        "Loop\tFrom\tTo\tBerth\tLOA\tMoves\nAX\tSunday 2200\tMon 08:00\tb2\t200 m\t1,200",
        "Service,Window,Berth,LOA,Moves\nAX,Sun 22:00 - Mon 08:00,B2,200,1200",
        "Dienst;Wochentag;Uhrzeit;Dauer;Berth;Länge;Moves\nAX;So;22:00;10,0;B2;200;1200".encode(
            "cp1252"
        ),
        "항로,요일,시간,hours,선석,LOA,moves\nAX,일,22:00,10,B2,200,1200".encode("utf-16"),
    ],
)
def test_lists_in_other_words_read_the_same(port, text):
    [only] = read(port, text)["windows"]
    assert only["window"] == USUAL | {"grace_h": 6}


def test_a_bad_row_is_named_and_the_others_are_read(port):
    rows = (
        "A,Mon,08:00,9,",
        "B,Someday,08:00,9,",
        "C,Mon,08:00,9,B7",
        "A,Mon,08:00,4,",
        "D,Mon,8:00,,",
    )
    answer = read(port, "\n".join(["service,day,time,hours,berth", *rows]))
    assert [each["window"]["service"] for each in answer["windows"]] == ["A"]
    reasons = (
        "3 (B): “Someday”",
        "4 (C): there is no berth",
        "5 (A): it repeats row 2",
        "6 (D): hours",
    )
    for fault, reason in zip(answer["faults"], reasons, strict=True):
        assert reason in fault


def test_another_kind_of_file_is_refused(port):
    assert "needs headers" in read(port, "time,height\n2027-01-04 02:10,0.6", 422)["detail"]


def test_the_template_reads_cleanly(port):
    answer = read(port, WINDOWS_TEMPLATE)
    assert (len(answer["windows"]), answer["notes"], answer["faults"]) == (2, [], [])
