"""Tables in HTML and XML. Many terminals' "Excel" downloads are one of these."""

import re
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from html.parser import HTMLParser
from itertools import pairwise
from typing import Any
from xml.etree import ElementTree

from quayline.files.limits import MAX_CELLS, MAX_COLUMNS, MAX_DEPTH, check_table_size
from quayline.files.questions import rows_named
from quayline.files.tables.grid import Grid, Numeral, tidy
from quayline.files.tables.records import json_within
from quayline.files.tables.shapes import TEXT
from quayline.files.tables.table import has_date
from quayline.planning.errors import InputError

_MOST_TAGS = MAX_CELLS // 5
_MOST_DETAILS = 100
_ROWS = ("tr", "row")
_CELLS = ("td", "th", "cell")
_HEADINGS = ("caption", "h1", "h2", "h3", "h4", "h5", "h6")
_CELL_TAG = re.compile(r"(?i)<(?:ss:)?(?:td|th|pre|worksheet|script)[\s>/]| role=.row\b")
# Text that a page holds for sorting or for small screens, or has struck out.
_UNSEEN = re.compile(r"(?i)display: ?none|sr-only|visually-hidden|^hidden=|^class=d-none$")
_LOOKS = ("style", "class", "hidden", "aria-hidden")
_LABEL = re.compile(r"(?i)cell-label|aria-hidden=true")
_ROLES = {"row": "tr", "cell": "td", "gridcell": "td", "columnheader": "th", "rowheader": "th"}
_ROLES |= dict.fromkeys(("table", "grid"), "table")
_STRUCK = ("s", "del", "strike")
_EMPTY_TAGS = ("br", "img", "input", "hr", "wbr")
_MOST_TABLES, _DATED_WITHIN = 50, 1000
_NO_TABLE = "The file is a web page or XML with no table. Save it as CSV or XLSX."


def markup_grids(
    text: str, from_document: Callable[[Any], list[Grid]], from_text: Callable[[str], list[Grid]]
) -> list[Grid]:
    """A page's tables or its preformatted text. Other XML is read as JSON would be."""
    if text.count("<") > _MOST_TAGS:
        raise InputError(f"The file has more than the limit of {_MOST_TAGS:,} tags.")
    parser = _Tables()
    try:
        parser.feed(text if _is_page(text) else "")
    except AssertionError:  # How html.parser refuses a malformed declaration.
        raise InputError("The file's markup is broken. Save it as CSV or XLSX.") from None
    parser.end_cell()
    is_filled = parser.preformatted or any(map(has_date, parser.rows[:_DATED_WITHIN]))
    if not is_filled and (loaded := _script_grids(parser.scripts, from_document)):
        return [*(parser.grids() if parser.starts else ()), *loaded]
    if any(len(row) > 1 for row in parser.rows) or (parser.starts and not parser.preformatted):
        return parser.grids()
    if parser.preformatted:
        return from_text("".join(parser.preformatted))
    # Entities can unfold to any size, and no table needs them.
    if "<!ENTITY" in text or "<html" in text[:1000].lower():
        raise InputError(_NO_TABLE)
    try:
        document = _document(ElementTree.fromstring(text.strip()))
    except ElementTree.ParseError as error:
        is_xml = text.lstrip().startswith("<?xml")
        raise InputError(f"The XML is broken: {error}." if is_xml else _NO_TABLE) from None
    except RecursionError:
        raise InputError(f"The file is nested more deeply than the limit of {MAX_DEPTH}.") from None
    return from_document(document)


def _script_grids(scripts: list[str], from_document: Callable[[Any], list[Grid]]) -> list[Grid]:
    """The dated lists in a page's scripts, from which a browser would fill its table."""
    grids = []
    for number, document in enumerate(json_within(scripts), 1):
        # A page's settings may be nested past any limit, beside a plain list of calls.
        with suppress(InputError):
            for grid in from_document({f"script {number}": document}):
                if not grid.is_last_resort and any(map(has_date, grid.rows[:_DATED_WITHIN])):
                    grids.append(grid)
    return grids[:_MOST_TABLES]


def _is_page(text: str) -> bool:
    """Cells whose columns are named in a list of their own are read as a document."""
    return bool(
        _CELL_TAG.search(text) or (re.search(r"(?i)<cell\b", text) and "<column" not in text)
    )


def _document(element: ElementTree.Element) -> Any:
    """The element as JSON would have it."""
    text = (element.text or "").strip()
    # Names in a namespace are XML's own, such as xsi:nil.
    attributes = {name: value for name, value in element.attrib.items() if name[0] != "{"}
    if not len(element):
        return attributes | {TEXT: text} if text and attributes else attributes or text
    children = defaultdict(list)
    for child in element:
        children[child.tag.rpartition("}")[2]].append(_document(child))
    return attributes | {tag: own if len(own) > 1 else own[0] for tag, own in children.items()}


def _lines(pieces: list[str]) -> str:
    return "\n".join(filter(None, map(tidy, "".join(pieces).split("\n"))))


class _Tables(HTMLParser):
    """Collects the rows of HTML and of Excel 2003 XML, and the text around them."""

    def __init__(self) -> None:
        super().__init__()
        self.rows: list[list[str]] = []
        self.details: list[str] = []
        self.preformatted: list[str] = []
        self.scripts: list[str] = []
        # The row at which each table starts.
        self.starts: list[int] = []
        self._heading: list[str] | None = None
        self._heading_row = -1
        self._in_pre = False
        self._tag = ""
        # The tag of a cell that is one by its role, and how many such tags are open.
        self._cell_tag, self._cell_depth = "", 0
        self._text: list[str] | None = None
        self._attributes: dict[str, str] = {}
        # The cell's text that is set aside, and the open tags from the one that began it.
        self._aside: list[str] = []
        self._aside_tags: list[str] = []
        self._is_struck = self._has_label = False
        self._struck_rows: dict[int, None] = {}
        self._cells = 0
        # By column: the text of a cell that spans rows, and the last row that it covers.
        self._spanning: dict[int, tuple[str, int]] = {}

    def grids(self) -> list[Grid]:
        """All the rows together, as a list may go on over several tables, and then each table."""
        details = self.details[:_MOST_DETAILS]
        grids = [Grid(self.rows or [[]], sheet="the whole page", details=details)]
        spans = [
            (start, end)
            for start, end in pairwise([*self.starts, len(self.rows)])
            if sum(len(row) > 1 for row in self.rows[start:end]) > 1
        ]
        spans = sorted(sorted(spans, key=lambda span: span[0] - span[1])[:_MOST_TABLES])
        for number, (start, end) in enumerate(spans if len(self.starts) > 1 else (), 1):
            rows = [list(row) for row in self.rows[start:end]]
            grid = Grid(rows, sheet=f"table {number}", details=details, first_row=start + 1)
            grid.within = ("the whole page",)
            grid.title = tidy(rows[0][0])[:60] if len(rows[0]) == 1 else ""
            grids.append(grid)
        for grid in grids:
            own = range(grid.first_row, grid.first_row + len(grid.rows))
            if struck := [number for number in self._struck_rows if number in own]:
                grid.notes.append(f"Read although the page strikes it out: {rows_named(struck)}.")
        return grids

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._tag = tag = tag.removeprefix("ss:")
        attributes = {name.removeprefix("ss:"): value or "" for name, value in attrs}
        self._in_pre |= tag == "pre"
        if tag == self._cell_tag:
            self._cell_depth += 1
        # Scripts build their tables of other elements, and say in a role what each is.
        if tag not in (*_ROWS, *_CELLS) and (role := _ROLES.get(attributes.get("role", ""))):
            self._cell_tag, self._cell_depth, tag = tag if role in _CELLS else "", 1, role
        if tag in _HEADINGS and self._text is None:
            self._heading = []
        elif tag == "table":
            self.end_cell()
            # A heading is the title of the table under it.
            self.starts.append(len(self.rows) - (self._heading_row == len(self.rows)))
        if tag in _ROWS:
            self.end_cell()
            self.rows.append([])
        if tag in _CELLS and self.rows:
            self.end_cell()
            self._text, self._attributes = [], attributes
            self._aside, self._aside_tags, self._is_struck = [], [], False
            self._has_label = False
        elif self._text is not None:
            if tag in ("br", "p", "div", "li"):
                (self._aside if self._aside_tags else self._text).append("\n")
            looks = [f"{name}={attributes[name]}" for name in _LOOKS if name in attributes]
            is_label = any(map(_LABEL.search, looks))
            is_aside = is_label or tag in _STRUCK or any(map(_UNSEEN.search, looks))
            is_aside = is_aside or bool(self._aside_tags)
            if is_aside and tag not in _EMPTY_TAGS:
                self._aside_tags.append(tag)
                self._is_struck |= tag in _STRUCK
                self._has_label |= is_label
            if tag == "data":
                self._attributes |= attributes

    def handle_endtag(self, tag: str) -> None:
        self._tag = ""
        self._in_pre &= tag != "pre"
        if self._aside_tags[-1:] == [tag]:
            self._aside_tags.pop()
        if tag in _HEADINGS and self._heading:
            self.rows.append([tidy("".join(self._heading))])
            self._heading, self._heading_row = None, len(self.rows)
        self._cell_depth -= tag == self._cell_tag
        if tag == self._cell_tag and not self._cell_depth:
            self._cell_tag, tag = "", "td"
        if tag.removeprefix("ss:") in (*_CELLS, *_ROWS, "table"):
            self.end_cell()

    def handle_data(self, data: str) -> None:
        if self._tag == "script":
            self.scripts.append(data)
        if self._tag in ("script", "style"):
            return
        if self._in_pre:
            self.preformatted.append(data)
        if self._heading is not None:
            self._heading.append(data)
        if self._text is not None:
            (self._aside if self._aside_tags else self._text).append(data.replace("\n", " "))
        elif data.strip():
            self.details.append(tidy(data))

    def end_cell(self) -> None:
        if self._text is None:
            return
        row, text = self.rows[-1], _lines(self._text)
        aside = "" if text or (self._has_label and not self._is_struck) else _lines(self._aside)
        if (text := text or aside) and aside and self._is_struck:
            self._struck_rows[len(self.rows)] = None
        before, self._text = len(row), None
        while self._spanning.get(len(row), ("", 0))[1] >= len(self.rows):
            row.append(self._spanning[len(row)][0])
        row += [""] * (self._count("index") - 1 - len(row))
        if (height := self._count("rowspan")) > 1:
            self._spanning[len(row)] = text, len(self.rows) + height - 1
        row.append(Numeral(text) if self._attributes.get("type") == "Number" else text)
        row += [""] * max(self._count("colspan") - 1, self._count("mergeacross"))
        self._cells += len(row) - before
        check_table_size(len(self.rows), len(row), self._cells)

    def _count(self, attribute: str) -> int:
        digits = self._attributes.get(attribute, "")
        return min(int(digits[:9]), MAX_COLUMNS) if digits.isdecimal() else 0
