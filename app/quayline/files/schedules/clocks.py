"""Pairing a column of dates with the column that holds their times of day."""

from quayline.files.cells.dates import parse_clock, parse_stamp, with_zeros
from quayline.files.cells.headers import is_qualifier, phrases_of
from quayline.files.schedules.columns import Column, column_for
from quayline.files.vocabulary import squash, words

_COUNTING = ("no", "nr", "num", "number", "count", "qty", "total", "moves", "code")


def pair_dates_with_clocks(columns: list[Column], free: list[Column]) -> None:
    """Only the `free` columns, which the planner has not chosen a field for, are taken."""
    # Weekdays may stand between a date and its time.
    line = [column for column in columns if column.reads_as or not _holds_weekdays(column)]
    dated = [column for column in line if column.reads_as in ("eta", "due")]
    # Times of day follow their dates, unless more of them precede.
    side = max((1, -1), key=lambda s: sum(bool(_clocks_beside(c, s, line, free)) for c in dated))
    for name in ("eta", "due"):
        dates = column_for(name, columns)
        if (dates and dates.has_times) or column_for(f"{name}_clock", columns):
            continue
        unused = [column for column in free if not column.reads_as]
        clocks = _named_clocks(name, dates, unused)
        if dates and not clocks:
            clocks = _clocks_beside(dates, side, line, unused)
        if clocks:
            clocks.reads_as = f"{name}_clock"
        if clocks and not dates and name == "due" and clocks in line:
            _find_departure_dates(clocks, line, unused)


def _beside(column: Column, step: int, line: list[Column]) -> Column | None:
    place = line.index(column) + step
    return line[place] if 0 <= place < len(line) else None


def _clocks_beside(
    dates: Column, step: int, line: list[Column], unused: list[Column]
) -> Column | None:
    """The neighbour, if it holds times of day and its header gives them to nothing else."""
    column = _beside(dates, step, line)
    if not (column and column in unused and _holds_clocks(column)):
        return None
    is_nameless = column.label == f"Column {column.index + 1}"
    is_plain = all(":" in cell or (is_nameless and len(cell) == 4) for cell in column.sample)
    is_ours = is_qualifier(column.header) or dates.reads_as in column.meanings
    return column if is_ours or (is_plain and not column.meanings) else None


def _named_clocks(name: str, dates: Column | None, unused: list[Column]) -> Column | None:
    """The time of an estimate never goes with the date of an actual arrival."""
    named = [column for column in unused if name in column.meanings and _holds_clocks(column)]
    if dates and not is_qualifier(dates.header):
        rank = dates.meanings[name].rank if name in dates.meanings else 0
        named = [column for column in named if abs(column.meanings[name].rank - rank) < 1]

    def preference(column: Column) -> tuple[bool, float, int]:
        is_plain = any(":" in cell for cell in column.sample)
        return not is_plain, column.meanings[name].rank, abs(column.index - place)

    place = dates.index + 1 if dates else 0
    return min((c for c in named if _is_meant_as_clock(c, name)), key=preference, default=None)


def _is_meant_as_clock(column: Column, name: str) -> bool:
    """A bare 2 or 8.50 could as well count the tugs at departure, or give the draft."""
    if any(":" in cell or "h" in cell.lower() for cell in column.sample):
        return True
    is_timed = not words("time_fillers").isdisjoint(phrases_of(column.header))
    meaning = column.meanings[name]
    if meaning.is_partial:
        return is_timed and any(len(cell) > 2 for cell in column.sample)
    is_counted = not phrases_of(column.header).isdisjoint(_COUNTING)
    return is_timed or not is_counted


def _find_departure_dates(clocks: Column, line: list[Column], unused: list[Column]) -> None:
    """In "Date, ETA, Date, ETD" the second date is the departure's."""
    arrival, its_clocks = column_for("eta", line), column_for("eta_clock", line)
    if arrival and its_clocks:
        dates = _beside(clocks, -1 if arrival.index < its_clocks.index else 1, line)
        if dates and dates in unused and is_qualifier(dates.header) and _holds_dates(dates):
            dates.reads_as = "due"


def _holds_clocks(column: Column) -> bool:
    cells = with_zeros(column.sample)
    return sum(parse_clock(cell) is not None for cell in cells) * 2 > len(cells)


def _holds_dates(column: Column) -> bool:
    return any((stamp := parse_stamp(cell)) and stamp.days for cell in column.sample)


def _holds_weekdays(column: Column) -> bool:
    return bool(column.sample) and all(squash(cell) in words("weekdays") for cell in column.sample)
