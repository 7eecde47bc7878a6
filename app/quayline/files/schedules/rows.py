"""One row of a schedule on its way to becoming a call."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from quayline.desk.actuals import NO_NEWS, Actual
from quayline.files.questions import counted, listing, rows_named
from quayline.planning.call import Call

_MODEL_FIELDS = frozenset(Call.model_fields)


@dataclass(slots=True)
class Row:
    number: int
    # By field: the text in the file, and what was read from it.
    texts: dict[str, str] = field(default_factory=dict)
    values: dict[str, Any] = field(default_factory=dict)
    # By field. A fault keeps the row from being a call; a doubt only asks for a look.
    faults: dict[str, str] = field(default_factory=dict)
    doubts: dict[str, str] = field(default_factory=dict)
    # By field, how a value that the file lacks was filled.
    filled: dict[str, str] = field(default_factory=dict)
    # Why the row is not wanted, if it is not.
    left_out: str | None = None
    actual: Actual = NO_NEWS

    @property
    def label(self) -> str:
        name = self.texts.get("vessel") or self.texts.get("id") or self.texts.get("imo")
        return f"Row {self.number} ({name[:60]})" if name else f"Row {self.number}"

    def to_document(self) -> dict[str, Any]:
        """The values in the model's names, as they would stand in a problem file."""
        document: dict[str, Any] = {}
        for name, value in self.values.items():
            plain = value.isoformat() if type(value) is datetime else value
            if name in _MODEL_FIELDS:
                document[name] = plain
            elif "." in name:
                outer, inner = name.split(".")
                document.setdefault(outer, {})[inner] = plain
        return document


def grouped_notes(reasons: Iterable[tuple[Row, str]], prefix: str = "") -> list[str]:
    """A note for each reason, naming the rows to which it applies."""
    groups: dict[str, list[Row]] = defaultdict(list)
    for row, reason in reasons:
        groups[reason].append(row)
    notes = [f"{_name(rows)}: {prefix}{reason}." for reason, rows in groups.items()]
    most = 200
    if len(notes) > most:
        rest = sorted({row.number for rows in list(groups.values())[most:] for row in rows})
        notes[most:] = [f"Likewise, {prefix}{counted(len(rest), 'row')}: {listing(rest, 100)}."]
    return notes


def _name(rows: list[Row]) -> str:
    if len(rows) == 1:
        return rows[0].label
    numbers = rows_named((row.number for row in rows), 100)
    return numbers.capitalize() + (f" ({len(rows):,} in all)" if len(rows) > 5 else "")
