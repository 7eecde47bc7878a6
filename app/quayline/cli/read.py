"""`quayline read`: what a schedule or a tide table holds, in the model's names and units."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from quayline.cli.documents import write_document
from quayline.files.limits import MAX_FILE_BYTES
from quayline.files.questions import OpenQuestionError
from quayline.planning.errors import InputError

app = typer.Typer(
    no_args_is_help=True, help="Print what a schedule or a tide table holds, as JSON."
)


@app.callback()
def _before_reading(context: typer.Context) -> None:
    # A large file makes millions of objects and no cycles; looking for some is slow.
    gc.disable()
    context.call_on_close(gc.enable)


File = Annotated[Path, typer.Argument(help="CSV, text, a workbook, JSON or XML.", dir_okay=False)]
TimeZone = Annotated[
    str, typer.Option(help="Of times that state none: a name such as Europe/Madrid, or UTC+1.")
]
Unit = Annotated[str | None, typer.Option(help="m, cm or ft, where the file states none.")]
Sheet = Annotated[str | None, typer.Option(help="The sheet or table, of several.")]
Encoding = Annotated[str | None, typer.Option(help="Of text that is not Unicode, such as cp949.")]
DateOrder = Annotated[str | None, typer.Option(help="dmy, mdy or ymd, where dates leave it open.")]
Year = Annotated[int | None, typer.Option(help="Of the first date, where dates have none.")]
Only = Annotated[list[str] | None, typer.Option(help="Only rows with this value. Repeatable.")]
Day = Annotated[str | None, typer.Option(help="A limit on the day of the ETA, as YYYY-MM-DD.")]


@app.command()
def calls(
    file: File,
    time_zone: TimeZone,
    column: Annotated[
        list[str] | None,
        typer.Option(help="HEADER=FIELD to read a column so, or HEADER= to skip it. Repeatable."),
    ] = None,
    port: Only = None,
    terminal: Only = None,
    berth: Only = None,
    ship_type: Only = None,
    first_day: Day = None,
    last_day: Day = None,
    unit: Unit = None,
    sheet: Sheet = None,
    encoding: Encoding = None,
    date_order: DateOrder = None,
    year: Year = None,
) -> None:
    """Print a schedule's calls, and notes on how it was read."""
    from quayline.files.schedules.options import ScheduleOptions
    from quayline.files.schedules.reading import open_schedule, read_schedule

    options = ScheduleOptions.given(
        time_zone=time_zone,
        columns=dict(map(_column_choice, column or ())),
        port=port,
        terminal=terminal,
        berth=berth,
        ship_type=ship_type,
        first_day=first_day,
        last_day=last_day,
        unit=unit,
        sheet=sheet,
        encoding=encoding,
        date_order=date_order,
        year=year,
    )
    with _questions_as_flags():
        reading = read_schedule(open_schedule(_contents(file), options), options)
        write_document(None, reading.to_document())


@app.command()
def tide(
    file: File,
    time_zone: TimeZone,
    unit: Unit = None,
    datum_offset_m: Annotated[
        float | None, typer.Option(help="Added to each height to have it above chart datum.")
    ] = None,
    series: Annotated[str | None, typer.Option(help="The station or series, of several.")] = None,
    date_column: Annotated[str | None, typer.Option(help="The header over the dates.")] = None,
    time_column: Annotated[str | None, typer.Option(help="The header over the times.")] = None,
    height_column: Annotated[str | None, typer.Option(help="The header over the heights.")] = None,
    sheet: Sheet = None,
    encoding: Encoding = None,
    date_order: DateOrder = None,
    year: Year = None,
) -> None:
    """Print a tide table's heights above chart datum, and notes on how it was read."""
    from quayline.files.tides.reading import TideOptions, open_tide, read_tide

    options = TideOptions.given(
        time_zone=time_zone,
        unit=unit,
        datum_offset_m=datum_offset_m,
        series=series,
        date_column=date_column,
        time_column=time_column,
        height_column=height_column,
        sheet=sheet,
        encoding=encoding,
        date_order=date_order,
        year=year,
    )
    with _questions_as_flags():
        reading = read_tide(open_tide(_contents(file), options), options)
        write_document(None, reading.to_document() | {"notes": reading.notes})


def _contents(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(MAX_FILE_BYTES + 1)


def _column_choice(text: str) -> tuple[str, str]:
    header, equals, field = text.rpartition("=")
    if not equals:
        raise InputError(f"--column takes HEADER=FIELD, not {text!r}.")
    return header, field


@contextmanager
def _questions_as_flags() -> Iterator[None]:
    try:
        yield
    except OpenQuestionError as question:
        flag = "column HEADER=FIELD" if question.option == "columns" else question.option
        raise question.asking_for("--" + flag.replace("_", "-")) from None
