"""The one shape to which every format is brought: rows of text."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import chain

from quayline.files.questions import OpenQuestionError

_TIDY_ALREADY = re.compile(r"(?!['=])(?:[!-~]++(?: (?!\Z))?)*+")
_TERMINAL_COLOURS = re.compile(r"\x1b\[[0-9;]*m")
_INVISIBLE = re.compile("[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")
_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff]")
# Spreadsheets keep a cell as text when it is written '=1+1 or ="0123".
_KEPT_AS_TEXT = re.compile(r"""'('*[=+\-@].*)|="([^"]*)\"""")


class Numeral(str):
    """A number that its file stored as a number, so that a point in it is a decimal point."""

    __slots__ = ()

    @classmethod
    def of(cls, number: float) -> "Numeral":
        return cls(number if isinstance(number, int) else f"{number:.15g}")


@dataclass
class Grid:
    """Rows as they stand in the file, empty ones included, so that their numbers hold."""

    rows: list[list[str]]
    notes: list[str] = field(default_factory=list)
    # Only in delimited text, where a stray one shifts the cells after it.
    separator: str | None = None
    # Only where the text was not Unicode.
    encoding: str | None = None
    # Set where the bytes make as much sense in another code page.
    encoding_question: OpenQuestionError | None = None
    # The name of this sheet of a workbook or table of a document, and all of a workbook's.
    sheet: str | None = None
    sheets: list[str] = field(default_factory=list)
    # The heading over a table of a page.
    title: str = ""
    # Set where several of them suit equally.
    sheet_question: OpenQuestionError | None = None
    # The first rows of each table of a document, by its name, for the planner to choose from.
    glimpses: dict[str, list[list[str]]] = field(default_factory=dict)
    # The tables that this one is a part of, which are read instead unless it suits better.
    within: tuple[str, ...] = ()
    # Whether it is only read when the planner chooses it.
    is_optional: bool = False
    # Whether it is only read when no other table suits.
    is_last_resort: bool = False
    # What a JSON, XML or HTML file says outside its table, as lines.
    details: list[str] = field(default_factory=list)
    first_row: int = 1
    # Whether the rows are every port of some rotations, of which one has to be chosen.
    lists_rotations: bool = False


def tidy(cell: str) -> str:
    """The cell as a reader sees it: trimmed, on one line, without invisible characters."""
    if isinstance(cell, Numeral) or _TIDY_ALREADY.fullmatch(cell):
        return cell
    if not cell.isprintable():
        cell = _CONTROLS.sub(" ", _INVISIBLE.sub("", _TERMINAL_COLOURS.sub("", cell)))
    cell = " ".join(cell.split())
    if cell.startswith(("'", "=")) and (kept := _KEPT_AS_TEXT.fullmatch(cell)):
        cell = kept[1] or kept[2]
    return cell if cell.isascii() else unicodedata.normalize("NFC", cell)


def tidy_all(cells: list[str]) -> list[str]:
    """Most columns need no tidying, which one look at all their text tells quickly."""
    return cells if _are_tidy(cells) else list(map(tidy, cells))


def tidy_rows(rows: list[list[str]]) -> list[list[str]]:
    """New rows, which may be changed without changing the file's."""
    is_tidy = _are_tidy(chain.from_iterable(rows))
    return list(map(list, rows if is_tidy else map(tidy_all, rows)))


def _are_tidy(cells: Iterable[str]) -> bool:
    text = f"|{'|'.join(cells)}|"
    is_plain = text.isascii() and text.isprintable()
    return is_plain and not any(sign in text for sign in ("  ", "| ", " |", "|'", "|="))


def line_of(cells: list[str]) -> str:
    return tidy(" ".join(cells))
