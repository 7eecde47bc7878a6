"""`quayline read`."""

import json

import pytest

from quayline.cli.main import main
from tests.files.helpers import SCHEDULE

TIDE = "time,height\n2027-01-13 02:10,1\n2027-01-13 08:20,10"


@pytest.fixture
def read(tmp_path, capsys):
    """The exit status, and what was printed: JSON, or else the error."""

    def read(kind, text, *flags):
        (tmp_path / "file").write_text(text)
        with pytest.raises(SystemExit) as ended:
            main(["read", kind, str(tmp_path / "file"), "--time-zone", "Asia/Seoul", *flags])
        printed = capsys.readouterr()
        return ended.value.code, json.loads(printed.out) if printed.out else printed.err

    return read


def test_calls_leave_out_what_the_file_lacks_and_say_so(read):
    status, printed = read("calls", SCHEDULE, "--column", "moves=")
    assert (status, list(printed)) == (0, ["calls", "notes"])
    assert printed["calls"][0]["eta"] == "2027-01-12T06:00:00+09:00"
    assert "moves" not in printed["calls"][0]
    assert "The file gives no moves or working time." in printed["notes"]


def test_a_tide_is_printed_in_metres_above_chart_datum(read):
    status, printed = read("tide", TIDE, "--unit", "ft", "--datum-offset-m", "-0.048")
    assert (status, list(printed)) == (0, ["kind", "points", "notes"])
    assert printed["points"][1] == {"time": "2027-01-13T08:20:00+09:00", "height_m": 3}


@pytest.mark.parametrize(
    ("kind", "text", "flag"),
    [("tide", TIDE, "--unit"), ("calls", "ship,eta\nTern,03/04/2027 08:00", "--date-order")],
)
def test_an_open_question_names_its_flag(read, kind, text, flag):
    status, error = read(kind, text)
    assert status == 2
    assert flag in error
