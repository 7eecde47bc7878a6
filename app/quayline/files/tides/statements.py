"""What a tide table says of its own unit, zone and datum."""

import re
from dataclasses import dataclass
from datetime import tzinfo

from quayline.files.cells.headers import unit_in
from quayline.files.cells.numbers import METRES
from quayline.files.cells.zones import stated_zone, zone_around
from quayline.files.questions import listing, quoted
from quayline.files.tides.datums import stated_datum
from quayline.files.tides.layout import Layout
from quayline.planning.errors import InputError

_ABOUT_HEIGHTS = re.compile(
    r"(?i)unit|einheit|eenheid|heights?\b|levels?\b|höhe|hauteur|altura"
    r"|(?:predictions?|tides?|values?) in|tide.*\(|단위|单位|単位"
)
_TOPICS = {"station": "Station", "unit": "Unit", "zone": "Time zone", "reference": "Datum"}
# Neither "mean level 2.3 m" nor "p.m." states the table's unit.
_NO_STATEMENT = re.compile(r"(?i)\d ?(?:m|cm|ft|feet|metres|meters)\b|\b[ap]\.m\b")


@dataclass
class Statements:
    """None stands for what the file does not state."""

    unit: str | None = None
    zone: tzinfo | None = None
    datum: str | None = None
    # What to add to a height to have it above chart datum.
    datum_offset_m: float | None = None
    # Whether each time carries its own UTC offset, which makes a zone needless.
    has_offsets: bool = False


def find_statements(layout: Layout, local: tzinfo) -> Statements:
    """A column's own header counts before the lines around the table."""
    height = layout.slots[0].height
    remarks = [*layout.table.remarks[:300], *_constant_columns(layout)]
    units = {slot.height.unit for slot in layout.slots} - {None}
    if len(units) > 1:
        raise InputError("The columns of heights are in different units.")
    zone = stated_zone(layout.time_headers.replace("_", " "), local)
    return Statements(
        units.pop() if units else _unit(remarks),
        zone or zone_around(remarks, local),
        *stated_datum(height.header, remarks) or (),
    )


def _constant_columns(layout: Layout) -> list[str]:
    """Some tables repeat the station, unit, zone or datum in every row."""
    lines = []
    for column in layout.table.columns:
        if topic := column.topic:
            height = layout.slots[0].height.index
            rows = (row for row in layout.table.rows if row[height] and not row[height].isalpha())
            values = {row[column.index] for row in rows} - {"", column.header}
            if len(values) > 1 and topic != "zone":
                raise InputError(
                    f"The column {quoted(column.label)} holds {listing(sorted(values))}. "
                    "A tide table has one of them."
                )
            lines.append(f"{_TOPICS[topic]}: {'/'.join(sorted(values))}")
    return lines


def _unit(remarks: list[str]) -> str | None:
    lines = [_NO_STATEMENT.sub("", line) for line in remarks if _ABOUT_HEIGHTS.search(line)]
    named = {unit for line in lines for unit in METRES if unit_in(line, (unit,))}
    return named.pop() if len(named) == 1 else None
