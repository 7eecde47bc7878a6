"""EDIFACT IFTSAI."""

import re
from textwrap import wrap

import pytest

from quayline.files.questions import OpenQuestionError
from quayline.planning.errors import InputError
from tests.files.helpers import read_calls, values

SHIP = "TDT+20+014W+1++BLU:172:20+++9123456:146:11:KING?'S TERN"
ROTATION = (
    SHIP,
    "LOC+11+ESBCN:139:6+BEST:72:306",
    "DTM+132:202701120600:203",
    "LOC+9+ESBCN:139:6",
    "DTM+180:202701110600:203",
    "DTM+133:202701130400:203",
    "LOC+11+NLRTM:139:6",
    "DTM+132:202701180600:203",
    "TDT+30+7+1+++++FEED:103::FEEDER",
    "LOC+9+ESBCN:139:6",
    "DTM+132:202701200600:203",
)
CALL = {
    "vessel": "KING'S TERN",
    "imo": "9123456",
    "line": "BLU",
    "voyage": "014W",
    "eta": "2027-01-12T06:00:00+01:00",
    "due": "2027-01-13T04:00:00+01:00",
}


def message(*segments, function=9, kind="IFTSAI"):
    parts = (f"UNH+1+{kind}:D:00B:UN", f"BGM+TS2+1+{function}", *segments, "UNT+9+1")
    return "".join(f"{part}'" for part in parts)


def interchange(*messages):
    return f"UNB+UNOA:2+LINE+TERMINAL+270110:1200+1'{''.join(messages)}UNZ+1+1'"


TEXT = interchange(message(*ROTATION))
SAVED = {
    "one line": TEXT,
    "a segment a line": re.sub(r"(?<!\?)'", "'\r\n", TEXT),
    "broken at 80 characters": "\n".join(wrap(TEXT, 80, drop_whitespace=False)),
    "other separators": "UNA>*.! ~"
    + TEXT.translate(str.maketrans(":+'", ">*~")).replace("?~", "'"),
    "no envelope": message(*ROTATION),
}


@pytest.mark.parametrize("way", SAVED)
def test_a_rotation_gives_the_call_at_our_port(way):
    assert read_calls(SAVED[way], port=["ESBCN"])[0] == [CALL]


def test_a_rotation_asks_for_the_port():
    with pytest.raises(OpenQuestionError, match="2 ports: ESBCN, NLRTM"):
        read_calls(TEXT)


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ("2701120600:201", "06:00"),
        ("20270112060000:204", "06:00"),
        ("202701120600UTC:303", "07:00"),
        ("202701120600?+03:303", "04:00"),
        ("202701120600-0330:205", "10:30"),
    ],
)
def test_the_forms_of_a_time(written, expected):
    text = message(SHIP, "LOC+11+ESBCN", f"DTM+132:{written}")
    assert values("eta", text) == [f"2027-01-12T{expected}:00+01:00"]


def test_a_later_message_replaces_or_cancels_a_call():
    later = (SHIP, "LOC+11+ESBCN", "DTM+132:202701120900:203")
    replaced = interchange(message(*ROTATION), message(*later, function=5))
    assert values("eta", replaced, port=["ESBCN"]) == ["2027-01-12T09:00:00+01:00"]
    cancelled = interchange(message(*ROTATION), message(*later, function=1))
    assert values("eta", cancelled, port=["ESBCN"]) == []


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (interchange(message(SHIP, kind="BAPLIE")), "is “BAPLIE”. Only IFTSAI"),
        (TEXT[: TEXT.index("LOC+9")], "has no end"),
        (TEXT[: TEXT.index("ESBCN") + 2], "breaks off"),
        (message(SHIP, "LOC+11+ESBCN", "DTM+132:202702:616"), "no ETA"),
        (message(SHIP), "lists no calls"),
        (TEXT * 20_000, "limited to 5 MB"),
    ],
    ids=lambda value: value if len(value) < 30 else "",
)
def test_what_cannot_be_read_is_refused_with_the_reason(text, reason):
    with pytest.raises(InputError, match=reason):
        read_calls(text)
