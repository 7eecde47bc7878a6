"""The unit of lengths and drafts whose header gives none. Feet are never guessed."""

import re
from contextlib import suppress
from statistics import median

from quayline.files.cells.numbers import UNITS
from quayline.files.questions import OpenQuestionError, quoted
from quayline.files.schedules.columns import Column
from quayline.files.schedules.fields import cell_reader

# The middle ship of a schedule is no larger than this, in metres.
_LARGEST_USUAL = {"length_m": 420, "draft_m": 19, "draft_out_m": 19}
# A ship is about so many times as long as it is deep. In mixed units it would not be.
_LEAST_PROPORTION, _MOST_PROPORTION = 11, 45
_IN_FEET = re.compile(r"(?i)\b(?:in|units?:?) (?:feet|ft)\b")


def settle_units(columns: list[Column], remarks: list[str], given: str | None) -> list[str]:
    """Give the columns their units, and return notes on them. `remarks` stand around the table."""
    open_columns = [c for c in columns if c.reads_as in _LARGEST_USUAL and not c.unit]
    sizes = {column.index: _usual_size(column) for column in open_columns}
    open_columns = [column for column in open_columns if sizes[column.index]]
    large = [c for c in open_columns if sizes[c.index] > _LARGEST_USUAL[c.reads_as or ""]]
    is_stated = any(map(_IN_FEET.search, remarks))
    unit = "ft" if is_stated else given
    if large and unit is None:
        message = f"The column {quoted(large[0].label)} states no unit and is too large for metres."
        raise OpenQuestionError("unit", message, UNITS)
    by_field = {column.reads_as: sizes[column.index] for column in open_columns}
    if large and "length_m" in by_field and "draft_m" in by_field:
        proportion = by_field["length_m"] / by_field["draft_m"]
        if not _LEAST_PROPORTION < proportion < _MOST_PROPORTION:
            open_columns = large
    if unit is None or unit == "m" or not open_columns:
        return []
    for column in open_columns:
        column.unit = unit
    source = "as the text around the table states" if is_stated else "as given"
    labels = " and ".join(quoted(column.label) for column in open_columns)
    return [f"Read {labels} in {UNITS[unit]}, {source}."]


def _usual_size(column: Column) -> float:
    reader, sizes = cell_reader(column.reads_as or "", column.sample, None), []
    for cell in column.sample:
        with suppress(ValueError):
            sizes.append(reader(cell))
    return float(median(filter(None, sizes))) if any(sizes) else 0
