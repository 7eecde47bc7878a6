"""What is past a limit is refused, and no bytes make the readers crash."""

import io
import json
import struct
import zipfile
from contextlib import suppress

import pytest
import xlsxwriter
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from quayline.files import limits
from quayline.files.tables import workbook as workbook_reader
from quayline.planning.errors import InputError
from quayline.planning.tide import MAX_TIDE_POINTS, Tide
from tests.files.helpers import SCHEDULE, read_calls, read_points, workbook
from tests.files.test_formats import SAVED, TYPED
from tests.files.test_published_forms import FOLDER
from tests.files.test_tide_layouts import LAYOUTS
from tests.files.test_tide_pages import FORMS

SEEDED = settings(
    derandomize=True, deadline=None, max_examples=300, suppress_health_check=list(HealthCheck)
)


@pytest.mark.parametrize(
    ("piece", "count", "reason"),
    [
        (b"x", limits.MAX_FILE_BYTES, "25 MB"),
        (b"a,b\n", limits.MAX_ROWS, "rows"),
        (b",", limits.MAX_COLUMNS, "columns"),
        (b"," * 500 + b"\n", limits.MAX_CELLS // 500, "cells"),
    ],
    ids=["bytes", "rows", "columns", "cells"],
)
def test_text_past_a_limit_is_refused(piece, count, reason):
    with pytest.raises(InputError, match=reason):
        read_calls(SCHEDULE.encode() + piece * count)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ('{"a":' * 40 + "1" + "}" * 40, "more deeply than the limit"),
        ("<a>" * 40 + "1" + "</a>" * 40, "more deeply than the limit"),
        ('[{"a":' * 300 + "1" + "}]" * 300, "more deeply than the limit"),
        (json.dumps({"id": 1} | {f"t{n}": [{"a": 1}, {"a": 2}] for n in range(201)}), "200 tables"),
        (json.dumps([{f"c{n}": 1 for n in range(1001)}]), "columns"),
        (f"<html><script>{'[]' * limits.MAX_CELLS}</script>", "more values than the limit"),
        (f"<html><script>{'[' * 100_000}</script>", "no table"),
        ('<html><p role="row">' + '<p role="cell">a' * 1001, "columns"),
        ("UNB+UNOA:2'UNH+1+IFTSAI:D:00B:UN'" + "FTX+AAI'" * limits.MEGABYTE, "5 MB"),
        (json.dumps([{f"c{n}": 1 for n in range(900)} | {"x": [{"a": 1}] * 3000}] * 2), "cells"),
    ],
    ids=lambda value: value[:20],
)
def test_a_document_past_a_limit_is_refused(text, reason):
    with pytest.raises(InputError, match=reason):
        read_calls(text)


def test_too_many_tides_are_refused():
    with pytest.raises(InputError, match="200,000 heights"):
        read_points("time,height_m\n" + "2027-01-01 00:00,1\n" * (MAX_TIDE_POINTS + 5000))


@pytest.mark.parametrize("is_honest", [True, False])
def test_a_workbook_that_unpacks_too_far_is_refused_whatever_size_it_states(monkeypatch, is_honest):
    monkeypatch.setattr(workbook_reader, "MAX_UNPACKED_BYTES", 2 * limits.MEGABYTE)
    size = 3 * limits.MEGABYTE
    file = io.BytesIO(workbook(Calls=TYPED))
    with zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", bytes(size))
    stated = struct.pack("<I", size if is_honest else 100)
    with pytest.raises(InputError, match="unpacks to more"):
        read_calls(file.getvalue().replace(struct.pack("<I", size), stated))


@pytest.mark.parametrize("corner", ["XFD1048576", "A900000"])
def test_a_huge_sparse_sheet_is_refused(corner):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "vessel")
        sheet.write(corner, "stray")
    with pytest.raises(InputError, match="limit"):
        read_calls(file.getvalue())


def read_or_refuse(data):
    """Any other exception fails the test."""
    with suppress(InputError):
        calls, _ = read_calls(data, year=2027)
        assert all("eta" in call for call in calls)
        json.dumps(calls, allow_nan=False, ensure_ascii=False).encode()
    with suppress(InputError):
        kind, points, _ = read_points(data, unit="m", year=2027)
        Tide(kind=kind, points=[{"time": time, "height_m": height} for time, height in points])


TEXTS = [text for text in (*SAVED.values(), *LAYOUTS.values()) if isinstance(text, str)]
TEXTS += [path.read_text() for path in sorted(FOLDER.iterdir())]
TEXTS += FORMS.values()
PIECES = st.sampled_from(
    [*',;\t\n"<>/:.-+ 0[]{}²٣', "99", "24:00", "1e999", " UTC+99", "null", "CST"]
)
EDITS = st.lists(
    st.tuples(st.floats(0, 1), st.integers(0, 12), PIECES | st.text(max_size=3)), max_size=5
)


@SEEDED
@given(st.binary(max_size=300))
def test_arbitrary_bytes_give_a_reading_or_a_clear_error(data):
    read_or_refuse(data)


@SEEDED
@given(st.sampled_from(TEXTS), EDITS)
def test_a_mangled_file_gives_a_reading_or_a_clear_error(text, edits):
    for share, length, piece in edits:
        place = int(share * len(text))
        text = text[:place] + piece + text[place + length :]
    read_or_refuse(text.encode())


KEYS = st.sampled_from(
    ["vessel", "eta", "t", "v", "calls", "vesselSchedules", "transportCalls", "timestamps", "error"]
)
DOCUMENTS = st.recursive(
    st.none() | st.floats() | st.integers() | st.text(max_size=3) | st.just("2027-01-12 06:00"),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(KEYS, inner, max_size=4),
    max_leaves=12,
)


@SEEDED
@given(DOCUMENTS)
def test_arbitrary_json_gives_a_reading_or_a_clear_error(document):
    read_or_refuse(json.dumps(document).encode())


@settings(SEEDED, max_examples=10)
@given(st.floats(0, 1), st.binary(min_size=1, max_size=4))
def test_a_damaged_workbook_gives_a_reading_or_a_clear_error(share, junk):
    data = SAVED["workbook"]
    place = int(share * len(data))
    read_or_refuse(data[:place] + junk + data[place + len(junk) :])
