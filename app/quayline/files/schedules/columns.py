"""A column of a schedule, and the notes that say how the columns were read."""

import re
from dataclasses import dataclass, field

from quayline.files.cells.dates import parse_stamp
from quayline.files.cells.headers import Meaning
from quayline.files.questions import listing, quoted
from quayline.files.schedules.fields import FIELDS, PARTS_OF_MOVES
from quayline.files.vocabulary import squash

_COPY_NUMBER = re.compile(r" #\d+$")


@dataclass
class Column:
    index: int
    label: str
    sample: list[str]
    # The field that it is read as, and the unit that its header states.
    reads_as: str | None = None
    unit: str | None = None
    meanings: dict[str, Meaning] = field(default_factory=dict)

    @property
    def header(self) -> str:
        return _COPY_NUMBER.sub("", self.label)

    @property
    def holds_codes(self) -> bool:
        """Such as ALBY or V0123, which stand for vessels but are not their names."""
        cells = set(self.sample)
        if not all(cell == cell.upper() and cell.isascii() and " " not in cell for cell in cells):
            return False
        lengths = set(map(len, cells))
        is_numbered = sum(any(map(str.isdigit, cell)) for cell in cells) * 2 > len(cells)
        return is_numbered or max(lengths, default=0) <= 4 or (len(lengths) == 1 < len(cells) - 1)

    @property
    def has_times(self) -> bool:
        return any((stamp := parse_stamp(cell)) and stamp.seconds for cell in self.sample)


def column_for(name: str, columns: list[Column]) -> Column | None:
    return next((column for column in columns if column.reads_as == name), None)


def remarks_on_moves(columns: list[Column]) -> list[str]:
    read = {column.reads_as for column in columns if column.sample}
    parts = [name for name in PARTS_OF_MOVES if name in read]
    if "moves" in read and parts:
        return [f"Moves are {' plus '.join(parts)} where a row has them, or else its total."]
    if parts and not read >= {"discharge", "load"}:
        return [f"Moves count only {' and '.join(parts)}: no other column of moves was recognised."]
    return []


def describe_columns(columns: list[Column]) -> list[str]:
    read = [
        f"{quoted(column.label)} as {column.reads_as}"
        + (f" (from {column.unit})" if column.unit not in (None, "m", "min") else "")
        for column in columns
        if column.reads_as and column.sample and squash(column.label) != squash(column.reads_as)
    ]
    unread = [quoted(column.label) for column in columns if column.sample and not column.reads_as]
    notes = [f"Read {listing(read, len(FIELDS))}."] if read else []
    return notes + ([f"Columns not read: {listing(unread, 30)}."] if unread else [])
