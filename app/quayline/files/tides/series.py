"""Tables that hold several series, such as two stations, or measurements beside predictions."""

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from quayline.files.cells.calendar import distinct_dates, possible_orders
from quayline.files.cells.dates import parse_clock, parse_stamp
from quayline.files.cells.days import PLAIN
from quayline.files.cells.headers import phrases_of, unit_in
from quayline.files.cells.numbers import METRES, Numbers, is_number
from quayline.files.questions import OpenQuestionError, listing
from quayline.files.tides.columns import TideColumn, TideTable, table_from
from quayline.files.tides.datums import names_chart_datum
from quayline.files.tides.layout import date_column, height_columns
from quayline.files.vocabulary import meanings, squash

_KINDS = ("predicted", "forecast", None, "measured")
_MOST_COLUMNS_TRIED = 20

# The places of rows in the table, by what they hold in some columns.
_Groups = dict[tuple[str, ...], list[int]]


def series_rank(text: str) -> int:
    """Least for what speaks of a prediction, and most for a measurement."""
    kinds = {meanings("series").get(word) for word in phrases_of(text[:200])} - {None}
    return min(map(_KINDS.index, kinds or {None}))


@dataclass
class Series:
    """The series of a table, by name. There are none where it is all one."""

    tables: dict[str, TideTable] = field(default_factory=dict)

    def choose(self, wanted: str | None) -> str:
        """The one wanted, or else one station's only prediction."""
        named = [name for name in self.tables if squash(wanted or "") in map(squash, _parts(name))]
        stations = {_stated(table, "station") for table in self.tables.values()}
        names = list(self.tables) if not wanted and len(stations) == 1 else named
        merits = {name: _merit(self.tables[name]) for name in names}
        best = [name for name in names if merits[name] == min(merits.values())]
        if len(best) == 1:
            return best[0]
        message = f"The table holds {listing(self.tables)}. Which station or series is meant?"
        raise OpenQuestionError("series", message, {name: name for name in [*self.tables][:500]})


def find_series(table: TideTable) -> Series:
    columns = _telling_columns(table)
    groups = _grouped(table, columns) if columns else {}
    tables = {}
    for key, places in groups.items():
        rows, numbers = [table.rows[i] for i in places], [table.numbers[i] for i in places]
        part = table_from([column.header for column in table.columns], rows, numbers, table.remarks)
        tables[" / ".join(filter(None, key)) or "(none)"] = part
    return Series({name: part for name, part in tables.items() if _has_heights(part)})


def _parts(name: str) -> list[str]:
    return [name, *name.split(" / ")]


def _stated(table: TideTable, topic: str) -> str:
    return " ".join(c.sample[0] for c in table.columns if c.topic == topic and c.sample)


def _has_heights(table: TideTable) -> bool:
    """A series may give only the kind of each tide, or be of wind speeds."""
    unit = _stated(table, "unit")
    is_length = not unit or (unit_in(unit, (*METRES,)) and "/" not in unit)
    return bool(is_length and height_columns(table.columns))


def _merit(table: TideTable) -> tuple[int, bool]:
    said = [c.sample[0] for c in table.columns if c.kind == "text" and len(set(c.sample)) == 1]
    rank = series_rank(" ".join(text for text in said if series_rank(text) != _KINDS.index(None)))
    return rank, not names_chart_datum(_stated(table, "reference"))


def _grouped(table: TideTable, columns: list[TideColumn]) -> _Groups:
    """A name may stand only on the first of its rows."""
    groups: _Groups = defaultdict(list)
    key: tuple[str, ...] = ()
    for place, row in enumerate(table.rows):
        own = tuple(row[column.index] for column in columns)
        is_header = any(cell == column.header for cell, column in zip(own, columns, strict=True))
        if sum(map(bool, row)) > 1 and not is_header:
            key = own if any(own) or not key else key
            groups[key].append(place)
    return groups


def _telling_columns(table: TideTable) -> list[TideColumn]:
    """Those that name the station, unit or datum, and those by which the times go back."""
    varying = [
        column
        for column in table.columns
        if column.topic in ("station", "unit", "reference") or column.kind == "text"
        if len({row[column.index] for row in table.rows} - {"", column.header}) > 1
    ]
    chosen = [column for column in varying if column.topic in ("station", "unit", "reference")]
    others = [column for column in varying if column not in chosen][:_MOST_COLUMNS_TRIED]
    if not others or not (times := _times(table)):
        return chosen
    setbacks = _setbacks(_grouped(table, chosen), times)
    while setbacks and others:
        tried = {column: _grouped(table, [*chosen, column]) for column in others}
        left = {
            column: (_setbacks(groups, times), len(groups), -len(str([*groups][:9])))
            for column, groups in tried.items()
            if _run_side_by_side(table, groups, times)
        }
        best = min(left, key=left.__getitem__, default=None)
        if best is None or left[best][0] >= setbacks:
            break
        setbacks = left[best][0]
        chosen.append(best)
        others.remove(best)
    return chosen


def _times(table: TideTable) -> list[Any]:
    """For each row its day and its seconds, or None. These only serve to put rows in order."""
    dates = date_column(table.columns)
    clocks = next((column for column in table.columns if column.holds_clocks), None)
    if dates is None or not (dates.has_times or clocks):
        return []
    stamps = [parse_stamp(row[dates.index]) for row in table.rows]
    order = possible_orders(distinct_dates(stamps))[0]
    times: list[Any] = []
    for row, stamp in zip(table.rows, stamps, strict=True):
        day = stamp and (stamp.days.get(PLAIN) or stamp.days.get(order))
        clock = parse_clock(row[clocks.index]) if clocks and not dates.has_times else stamp
        times.append(((day[0] or 0, *day[1:]), clock.seconds or 0) if day and clock else None)
    return times


def _setbacks(groups: _Groups, times: list[Any]) -> int:
    """How often a row goes against the order in time of the rest."""
    own = ([times[place] for place in places if times[place]] for places in groups.values())
    steps = [step for one in own for step in pairwise(one)]
    return min(sum(a >= b for a, b in steps), sum(a <= b for a, b in steps))


def _run_side_by_side(table: TideTable, groups: _Groups, times: list[Any]) -> bool:
    """Series share their days, unlike weekdays or a moon's phases, and have several heights."""
    days = [{times[place][0] for place in places if times[place]} for places in groups.values()]
    every = set().union(*days)
    shared = sum(map(len, days)) - len(every)
    is_overlapping = shared > 0 and shared * 2 >= min(map(len, days))
    is_long = len(groups) * 2 <= len(table.rows)
    return is_overlapping and is_long and not _are_highs_and_lows(table, groups, times)


def _are_highs_and_lows(table: TideTable, groups: _Groups, times: list[Any]) -> bool:
    """In words that are not known: two groups that take turns, one always above the other."""
    heights = min(height_columns(table.columns), key=lambda c: c.height_rank, default=None)
    if len(groups) != 2 or heights is None:
        return False
    rows = [
        (times[p], side, p) for side, own in enumerate(groups.values()) for p in own if times[p]
    ]
    rises = set()
    for (time, side, place), (later, next_side, next_place) in pairwise(sorted(rows)):
        cells = [table.rows[p][heights.index].replace(",", ".") for p in (place, next_place)]
        hours = (later[1] - time[1]) % 86_400 / 3600
        if side == next_side or hours < 2 or not all(map(is_number, cells)):
            return False
        first, second = (Numbers().read(cell) for cell in cells)
        rises.add((second > first) == side)
    return len(rises) == 1
