"""Opening a file by what it holds. Its name is not asked: names are often wrong."""

import re
from collections.abc import Callable
from itertools import chain
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, field_validator

from quayline.files.cells.days import DateOrder
from quayline.files.cells.zones import parse_zone
from quayline.files.limits import check_file_size
from quayline.files.questions import OpenQuestionError, listing, quoted
from quayline.files.tables.choosing import Judge, choose_table, top_of
from quayline.files.tables.code_pages import ENCODINGS
from quayline.files.tables.grid import Grid
from quayline.files.tables.markup import markup_grids
from quayline.files.tables.records import parse_json
from quayline.files.tables.split_times import join_split_times
from quayline.files.tables.text import decode
from quayline.files.tables.workbook import is_workbook, read_sheet
from quayline.planning.errors import InputError
from quayline.planning.record import FIRST_YEAR, LAST_YEAR

_MOST_SHEETS_TRIED = 8
_JSON = re.compile(r'\s*(\{\s*["}]|\[\s*[\[{\]])')
_COMMENTS = re.compile(r"(?:(?://|#).*\n){0,50}")
_MARKUP = re.compile(r"\s*<[A-Za-z?!]")
_FENCE = re.compile(r"\s*```\w*\s(.*)```\s*", re.DOTALL)
# JSON that a page loads as a script: show({…}); or var calls = […];
_SCRIPT = re.compile(r"\s*(?:[\w$.]+\(|(?:var|let|const) [\w$]+ ?= ?)(?=\[\s*\{|\{\s*\")")
_OTHER_FORMATS = {
    b"%PDF": "a PDF",
    b"BEGIN:VCALENDAR": "a calendar",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\x1f\x8b": "a compressed archive",
}


class FileOptions(BaseModel):
    """What any file may leave open."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    time_zone: str
    sheet: str | None = None
    encoding: str | None = None
    date_order: DateOrder | None = None
    year: Annotated[int, Field(ge=FIRST_YEAR, le=LAST_YEAR)] | None = None
    unit: Literal["m", "cm", "ft"] | None = None

    @field_validator("time_zone")
    @classmethod
    def _is_a_zone(cls, name: str) -> str:
        parse_zone(name)
        return name

    @classmethod
    def given(cls, **options: Any) -> Self:
        """From flags or form fields, where None and "" stand for an option not given."""
        return cls.model_validate({k: v for k, v in options.items() if v not in (None, "")})


def open_grid(
    data: bytes,
    options: FileOptions,
    *,
    judge: Judge,
    from_document: Callable[[Any], list[Grid]],
    from_text: Callable[[str], list[Grid]],
) -> Grid:
    """The table chosen, or else a workbook's first sheet that suits or a document's best table."""
    check_file_size(len(data))
    if is_workbook(data):
        return _choose_sheet(data, options.sheet, judge)
    for signature, kind in _OTHER_FORMATS.items():
        if data.startswith(signature):
            raise InputError(
                f"The file is {kind}, not a table. Use CSV or XLSX, or paste the rows."
            )
    text, encodings = decode(data, options.time_zone, options.encoding)
    if not text.strip():
        raise InputError("The file is empty.")
    if (fenced := _FENCE.fullmatch(text)) and _JSON.match(fenced[1]):
        text = fenced[1]
    elif script := _SCRIPT.match(text):
        text = text[script.end() :].rstrip("); \r\n")
    if (comments := _COMMENTS.match(text)) and _JSON.match(text, comments.end()):
        grids = from_document(parse_json("\n" * comments[0].count("\n") + text[comments.end() :]))
        for grid in grids:
            grid.details += comments[0].splitlines()
    elif _MARKUP.match(text):
        grids = markup_grids(text, from_document, from_text)
    else:
        grids = from_text(text)
    for grid in grids:
        join_split_times(grid)
    grid = choose_table(grids, options.sheet, judge)
    grid.encoding = next(iter(encodings), None)
    if grid.encoding and not options.encoding:
        grid.notes.append(
            f"The file does not state its encoding; it was read as {grid.encoding}, "
            f"{ENCODINGS[grid.encoding]}. Check that the names look right."
        )
    if len(encodings) > 1:
        grid.encoding_question = _which_encoding(data, encodings)
    return grid


def _which_encoding(data: bytes, encodings: list[str]) -> OpenQuestionError:
    choices = {}
    for encoding in encodings:
        word = re.search(r"[^\x00-\x7f]+", data.decode(encoding, "replace"))
        choices[encoding] = f"{ENCODINGS[encoding]}, {quoted(word[0] if word else '')}"
    return OpenQuestionError(
        "encoding",
        "The file does not state its encoding, and has too little text to tell it: "
        f"it could be {', or '.join(choices.values())}.",
        choices,
    )


def _choose_sheet(data: bytes, name: str | None, judge: Judge) -> Grid:
    grid = _sheet(data, name)
    if name is None and len(grid.sheets) > 1:
        later = (_sheet(data, other) for other in grid.sheets[1:_MOST_SHEETS_TRIED])
        grid = next((one for one in chain([grid], later) if judge(top_of(one))), grid)
    if others := [quoted(other) for other in grid.sheets if other != grid.sheet]:
        grid.notes.append(f"Read the sheet {quoted(grid.sheet or '')}, not {listing(others)}.")
    return grid


def _sheet(data: bytes, name: str | None) -> Grid:
    grid = read_sheet(data, name)
    join_split_times(grid)
    return grid
