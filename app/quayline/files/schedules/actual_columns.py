"""Finding the columns of actual times among those that the estimates have left."""

from quayline.files.cells.dates import parse_clock, parse_stamp
from quayline.files.cells.headers import header_meanings, is_qualifier, phrases_of
from quayline.files.schedules.columns import Column, column_for
from quayline.files.vocabulary import meanings, squash, words


def find_actuals(columns: list[Column], free: list[Column]) -> None:
    """Only the `free` columns, which the planner has not chosen a field for, are taken."""
    spare = [column for column in free if column.reads_as in (None, "other_eta")]
    events = {column.index: actual_event(column) for column in spare}
    dated = [column for column in spare if _holds_dates(column)]
    found = {events[column.index] for column in dated}
    # Beside a time at the anchorage, an actual arrival is at the berth.
    fields = {"anchored": "ata", "ata": "atb"} if "anchored" in found else {}
    for event in ("atb", "anchored", "ata", "atd"):
        name = fields.get(event, event)
        own = [column for column in dated if events[column.index] == event]
        if not own or column_for(name, columns):
            continue
        dates = max(own, key=lambda column: column.has_times)
        dates.reads_as = name
        if dates.has_times or column_for(f"{name}_clock", columns):
            continue
        for column in spare:
            is_beside = column.index == dates.index + 1 and is_qualifier(column.header)
            is_own = events[column.index] == event or is_beside
            if is_own and not column.reads_as and _holds_clocks(column):
                column.reads_as = f"{name}_clock"
                break


def actual_event(column: Column) -> str | None:
    """Which of "anchored", "ata", "atb" and "atd" its header names, if any."""
    kinds = {meanings("certainty").get(word) for word in phrases_of(column.header)} - {None}
    whole = squash(column.header)
    # Scripts without spaces run the qualifier into the word.
    kinds |= {
        k for word, k in meanings("certainty").items() if not word.isascii() and word in whole
    }
    if kinds - {"actual"}:
        return None
    for meaning in header_meanings(column.header, "actuals"):
        return meaning.field
    if not kinds:
        return None
    if "due" in column.meanings:
        return "atd"
    if "eta" not in column.meanings:
        return None
    return "atb" if speaks_of(column, "at_berth") else "ata"


def speaks_of(column: Column, place: str) -> bool:
    """Whether its header has a word of the list `at_berth` or `off_port`."""
    phrases, whole = phrases_of(column.header), squash(column.header)
    return any(word in (phrases if word.isascii() else whole) for word in words(place))


def _holds_dates(column: Column) -> bool:
    dated = sum(bool((stamp := parse_stamp(cell)) and stamp.days) for cell in column.sample)
    # One that is empty today still says that nothing has happened.
    return 2 * dated > len(column.sample) or not column.sample


def _holds_clocks(column: Column) -> bool:
    return 2 * sum(parse_clock(cell) is not None for cell in column.sample) > len(column.sample)
