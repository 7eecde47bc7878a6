"""The columns of a tide table, told apart by their cells, since many tables have no header."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property, lru_cache

from quayline.files.cells.dates import parse_clock, parse_stamp, with_zeros
from quayline.files.cells.headers import header_meanings, unit_in
from quayline.files.cells.numbers import METRES, is_blank, is_number
from quayline.files.cells.zones import ABBREVIATIONS, ZONE_IN_TEXT
from quayline.files.tables.table import distinct_labels
from quayline.files.vocabulary import meanings, squash

_UNNAMED = 9.0
_SKY = re.compile(r"(?i)sun|moon|sonne|mond|soleil|lune|quarter")


@lru_cache(maxsize=256)
def water_in(text: str) -> str | None:
    """Whether the text says "high" or "low"."""
    return meanings("waters").get(squash(text))


def is_of_sky(text: str) -> bool:
    """Whether it speaks of the sun or the moon, whose times stand among the tides."""
    return bool(_SKY.search(text))


def cell_kind(cell: str) -> str:
    if stamp := parse_stamp(cell):
        return "date" if stamp.days else "clock"
    if is_number(cell, METRES):
        return "number"
    return "water" if water_in(cell) else "month" if squash(cell) in meanings("months") else "text"


@dataclass(eq=False)
class TideColumn:
    index: int
    header: str
    label: str
    sample: list[str]

    @cached_property
    def kind(self) -> str:
        """What most of its cells are."""
        kinds = Counter(cell_kind(cell) for cell in self.sample if not is_blank(cell))
        return kinds.most_common(1)[0][0] if kinds else "blank"

    @cached_property
    def has_times(self) -> bool:
        """A date that is always at midnight, or at noon, does not give the time."""
        clocks = [stamp.seconds for stamp in map(parse_stamp, self.sample) if stamp]
        return len(set(clocks)) > 1 if len(clocks) > 1 else any(clocks)

    @cached_property
    def holds_clocks(self) -> bool:
        """0423 is a time under a header that says so, or where all such cells have four digits."""
        if is_of_sky(self.header):
            return False
        if self.kind != "number":
            return self.kind == "clock"
        cells = [cell for cell in self.sample if not is_blank(cell)]
        is_padded = all(len(cell) == 4 and cell.isdecimal() for cell in cells)
        # A column of years has four digits too, and hardly changes.
        is_padded &= min(cells) < "1" or (len(set(cells)) > 2 and not self.unit)
        is_named = self.rank("when") < _UNNAMED or self.rank("hour") < _UNNAMED
        return (is_named or is_padded) and all(map(parse_clock, with_zeros(cells)))

    @property
    def holds_codes(self) -> bool:
        """A station's number or latitude never changes, and a flag is a single digit."""
        cells = set(self.sample)
        is_flag = len(cells) < 5 and all(len(cell) == 1 for cell in cells)
        return len(self.sample) > 1 and (len(cells) == 1 or is_flag)

    @property
    def states_zone(self) -> bool:
        return bool(ZONE_IN_TEXT.search(self.header))

    @property
    def water(self) -> str | None:
        return water_in(self.header.partition("(")[0])

    @cached_property
    def topic(self) -> str | None:
        """What it states for every row: the "station", "unit", "zone" or "reference" level."""
        # Where "Datum" holds no dates, it is the English word.
        if self.header.lower().rpartition(".")[2] == "datum" and self.kind == "text":
            return "reference"
        if not self.header and self.kind == "text":
            usual = Counter(self.sample).most_common(1)[0][0]
            is_unit = usual.islower() and meanings("units").get(usual) in METRES
            return "unit" if is_unit else "zone" if usual in ABBREVIATIONS and usual[1:] else None
        topics = ("station", "unit", "zone", "reference")
        return next((name for name in topics if self.rank(name) < 0.5), None)

    @property
    def is_no_tide(self) -> bool:
        return self.rank("other") < _UNNAMED

    @cached_property
    def unit(self) -> str | None:
        named = [m.unit for m in header_meanings(self.header, "tide") if m.unit in METRES]
        return named[0] if named else unit_in(self.header, (*METRES,))

    @property
    def is_named_as_height(self) -> bool:
        return self.height_rank < _UNNAMED

    @property
    def height_rank(self) -> float:
        """Least for the column that is likeliest to hold the heights."""
        return (
            min(self.rank("height") // 1, _UNNAMED - bool(self.unit)) + _UNNAMED * self.is_no_tide
        )

    def rank(self, field: str) -> float:
        # "Time 2" and "Height 2" belong to the day's second tide.
        found = header_meanings(self.header.rstrip("0123456789"), "tide")
        return min((max(0, one.rank) for one in found if one.field == field), default=_UNNAMED)

    def is_whole(self, largest: int) -> bool:
        whole = [
            cell.isdecimal() and len(cell) < 5 and int(cell) <= largest for cell in self.sample
        ]
        return sum(whole) > 0.8 * len(whole)


@dataclass
class TideTable:
    columns: list[TideColumn]
    rows: list[list[str]]
    numbers: list[int]
    # The lines above and below the rows, which may state a unit, a zone or a datum.
    remarks: list[str]


def table_from(
    header: list[str], rows: list[list[str]], numbers: list[int], remarks: list[str]
) -> TideTable:
    columns = [
        TideColumn(index, header[index], label, _sample(rows, index))
        for index, label in enumerate(distinct_labels(header))
    ]
    return TideTable(columns, rows, numbers, remarks)


def _sample(rows: list[list[str]], index: int) -> list[str]:
    # An odd step does not fall into the rhythm of two or four tides a day.
    step = len(rows) // 200 * 2 + 1
    return [row[index] for row in (*rows[:20], *rows[20::step]) if row[index]]
