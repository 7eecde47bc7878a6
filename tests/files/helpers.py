"""Reading small files that a test writes for itself."""

import io
from datetime import datetime, timedelta

import xlsxwriter

from quayline.files.schedules.options import ScheduleOptions
from quayline.files.schedules.reading import open_schedule, read_schedule
from quayline.files.tides.reading import TideOptions, open_tide, read_tide

SCHEDULE = """\
vessel,line,eta,due,length_m,draft_m,moves
Northern Tern,BLU,2027-01-12 06:00,2027-01-13 04:00,294.1,12.4,1850
Cape Sorrel,ORB,2027-01-13 13:30,2027-01-14 00:00,172,9.1,640
Amber Strait,BLU,2027-01-14 02:00,2027-01-15 01:00,260,11.85,1420
"""


def as_bytes(contents):
    return contents.encode() if isinstance(contents, str) else contents


def schedule_reading(contents, time_zone="Europe/Madrid", **given):
    options = ScheduleOptions(time_zone=time_zone, **given)
    return read_schedule(open_schedule(as_bytes(contents), options), options)


def read_calls(contents, **options):
    """The calls, and the notes as one text."""
    document = schedule_reading(contents, **options).to_document()
    return document["calls"], "\n".join(document["notes"])


def values(field, contents, **options):
    return [call.get(field) for call in read_calls(contents, **options)[0]]


def stays(contents, **options):
    """Each call's vessel, and the day of the month and time of its ETA and ETD."""
    calls = read_calls(contents, **options)[0]
    return [(call["vessel"], call["eta"][8:16], call.get("due", "")[8:16]) for call in calls]


def read_points(contents, time_zone="UTC", **given):
    """The kind, the (time, height) pairs, and the notes as one text."""
    options = TideOptions(time_zone=time_zone, **given)
    reading = read_tide(open_tide(as_bytes(contents), options), options)
    document = reading.to_document()
    points = [(point["time"], point["height_m"]) for point in document["points"]]
    return document["kind"], points, "\n".join(reading.notes)


def tides(count=8, first="2027-01-13T02:10"):
    """Low and high waters in turn, as (time, height)."""
    start = datetime.fromisoformat(first)
    return [(start + timedelta(minutes=373 * n), 4.1 if n % 2 else 0.6) for n in range(count)]


def lines(header, rows):
    return "\n".join([header, *rows]) + "\n"


def html_table(*rows):
    """From rows with bars between their cells."""
    return "<table>" + "".join(f"<tr><td>{row.replace('|', '<td>')}" for row in rows) + "</table>"


def workbook(**sheets):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"default_date_format": "dd/mm/yyyy hh:mm"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return file.getvalue()
