"""Splitting text into cells."""

import csv
import re
from collections import Counter
from itertools import islice

from quayline.files.cells.headers import is_known_word
from quayline.files.limits import MAX_ROWS, check_table_size
from quayline.files.tables.grid import Grid
from quayline.planning.errors import InputError

SEPARATORS = ("\t", ";", "|", ",")
_SAMPLE_LINES = 200
_MOST_STRAY_QUOTES = 500
_DECLARATION = re.compile(r'"?sep=([^"\n])"?[,;\t]*\n', re.IGNORECASE)
# A Markdown fence, or the rule under a header.
_DECORATION = re.compile(r"^(?:```\w*|[ |:+]*[-=]{3}[-= |:+]*)$", re.MULTILINE)
_QUOTED_WHOLE = re.compile(r'"(?:[^"]|"")*+"')
_WIDE_SPACE = re.compile(r" {2,}")
_ALIGNED_CELL = re.compile(r"[^ ]+(?: [^ ]+)*")
_WIDEST_ALIGNED = 40
_SPACE = re.compile(r" +(?![ (\[]|[AaPp]\.?[Mm]\b|(?:m|cm|ft)\b)")


def split_text(text: str, most_rows: int = MAX_ROWS) -> Grid:
    text = text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\n\x1a\x00")
    check_table_size(rows=text.count("\n") + 1, most_rows=most_rows)
    declared = _DECLARATION.match(text)
    if declared:
        text = text[declared.end() - 1 :]
    if "```" in text or "---" in text or "===" in text:
        text = _DECORATION.sub("", text)
    lines = text.split("\n")
    # A spreadsheet that opened the file as one column saves each line in quotes.
    if all(_QUOTED_WHOLE.fullmatch(line) for line in lines if line):
        lines = [line[1:-1].replace('""', '"') for line in lines]
    sample = [line[:20_000] for line in islice(filter(str.strip, lines), _SAMPLE_LINES)]
    separator = declared[1] if declared else max((*SEPARATORS, "  ", " "), key=_Fit(sample))
    check_table_size(cells=text.count(separator) if separator.strip(" ") else len(text) // 8)
    rows = _split(lines, separator)
    if separator == "  ":
        _keep_empty_cells(lines, rows)
    check_table_size(columns=max(map(len, rows)))
    return Grid(rows, separator=separator if separator.strip(" ") else None)


class _Fit:
    """How well a separator suits some lines: by the headers that it lays bare, then by evenness."""

    def __init__(self, lines: list[str]) -> None:
        self.lines = lines

    def __call__(self, separator: str) -> tuple[bool, bool, int, int]:
        rows = [row for row in _split(self.lines, separator) if len(row) > 1]
        headers = max((sum(map(is_known_word, row[:60])) for row in rows[:60]), default=0)
        even = max(Counter(map(len, rows)).values(), default=0)
        is_common = len(rows) * 2 > len(self.lines)
        is_mark = separator in SEPARATORS and (is_common or (headers > 1 and even > 1))
        return is_mark, is_common or is_mark, headers if headers > 1 else 0, even


def _split(lines: list[str], separator: str) -> list[list[str]]:
    if not separator.strip(" "):
        spaces = _SPACE if separator == " " else _WIDE_SPACE
        return [spaces.split(line.strip()) for line in lines]
    rows: list[list[str]] = []
    position = 0
    for _ in range(_MOST_STRAY_QUOTES):
        position += _read_until_stray_quote(lines[position:], separator, rows)
        if position >= len(lines):
            return rows
        rows.append([cell.strip('"') for cell in lines[position].split(separator)])
        position += 1
    raise InputError(
        f"Row {len(rows)} opens a quotation mark that never closes, as do many others."
    )


def _keep_empty_cells(lines: list[str], rows: list[list[str]]) -> None:
    """In aligned text, only its place on the line tells the column of a cell after a gap."""
    width = max(map(len, rows))
    full = [line for line, row in zip(lines, rows, strict=True) if len(row) == width]
    columns = [
        (min(start for start, _ in spans), max(end for _, end in spans))
        for spans in zip(*map(_spans, full[:_SAMPLE_LINES]), strict=False)
    ]
    for line, row in zip(lines, rows, strict=True):
        if 1 < len(row) < width <= _WIDEST_ALIGNED:
            places = [
                index
                for start, end in _spans(line)
                for index, (left, right) in enumerate(columns)
                if start < right and left < end
            ]
            if len(set(places)) == len(places) == len(row):
                placed = dict(zip(places, row, strict=True))
                row[:] = [placed.get(index, "") for index in range(width)]


def _spans(line: str) -> list[tuple[int, int]]:
    return [cell.span() for cell in _ALIGNED_CELL.finditer(line)]


def _read_until_stray_quote(lines: list[str], separator: str, rows: list[list[str]]) -> int:
    """Add rows up to one whose open quote would swallow the rows after it; count the lines used."""
    spaced = any(f'{separator} "' in line for line in lines[:_SAMPLE_LINES])
    reader = csv.reader(
        (line + "\n" for line in lines), delimiter=separator, skipinitialspace=spaced
    )
    used = 0
    try:
        for row in reader:
            if reader.line_num > used + 1 and _swallowed_rows(row, lines[used], separator):
                break
            rows.append(row)
            used = reader.line_num
    except csv.Error:
        pass  # The swallowed text outgrew the csv module's limit for a cell.
    return used


def _swallowed_rows(row: list[str], first_line: str, separator: str) -> bool:
    held = max(cell.count(separator) for cell in row if "\n" in cell)
    return held >= max(2, first_line.count(separator), len(row) - 1)
