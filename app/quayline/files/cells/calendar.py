"""Settling over a whole file what its dates leave open: their order, year and zone."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, timedelta, tzinfo

from quayline.files.cells.dates import Stamp
from quayline.files.cells.days import PLAIN, Day
from quayline.files.cells.zones import midnight, zone_called
from quayline.files.questions import OpenQuestionError

_MINUTE = timedelta(minutes=1)
ORDERS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}


@dataclass(frozen=True)
class Calendar:
    order: str = PLAIN
    # For dates without a year: the year, and the month in which the table starts.
    year: int | None = None
    first_month: int = 1
    # A spreadsheet set to the other order converts the dates that it can, and leaves the rest.
    may_be_swapped: bool = False

    def time(self, stamp: Stamp, zone: tzinfo) -> datetime:
        """The stamp to the nearest minute, in its own zone or else `zone`. Raises ValueError."""
        day = stamp.days.get(PLAIN) or stamp.days.get(self.order)
        if day is None:
            others = f", read {ORDERS[self.order]} like the others" if self.order else ""
            raise ValueError(f"is not a date{others}" if stamp.days else "has no date")
        year, month, day_of_month = day
        if year is None:
            if self.year is None:
                raise ValueError("has no year")
            year = self.year + (month < self.first_month)
        zone = zone_called(stamp.zone, zone) if stamp.zone else zone
        try:
            start = midnight(year, month, day_of_month, zone)
        except ValueError:
            raise ValueError(f"is not a day of {year}") from None
        return start + _MINUTE * int(((stamp.seconds or 0) + 30) // 60)

    @property
    def notes(self) -> list[str]:
        notes = [f"Dates are read {ORDERS[self.order]}."] if self.order else []
        return notes + ([f"Dates without a year start in {self.year}."] if self.year else [])


def distinct_dates(stamps: Iterable[Stamp | None]) -> list[dict[str, Day]]:
    # Readings come from a cache, so their identity thins them out cheaply.
    thinned = {id(stamp.days): stamp.days for stamp in stamps if stamp and stamp.days}
    return list({tuple(days.items()): days for days in thinned.values()}.values())


def possible_orders(dates: list[dict[str, Day]]) -> list[str]:
    """The orders that the dates leave possible, of those that read them differently."""
    open_dates = [days for days in dates if PLAIN not in days]
    if not open_dates:
        return [PLAIN]
    fitting = [order for order in ORDERS if all(order in days for days in open_dates)]
    if not fitting:
        return _orders_despite_slips(open_dates)
    # Read year first, 24/03/25 and 28/03/25 would be four years apart.
    spans = {order: _years_spanned(open_dates, order) for order in fitting}
    readings = {
        tuple(days[order] for days in open_dates): order
        for order in reversed(fitting)
        if spans[order] == min(spans.values())
    }
    return [order for order in ORDERS if order in readings.values()]


def _years_spanned(dates: list[dict[str, Day]], order: str) -> int:
    years = [year for days in dates if (year := days[order][0])]
    return max(years) - min(years) if years else 0


def _orders_despite_slips(dates: list[dict[str, Day]]) -> list[str]:
    """An order that a few slips contradict still holds; those cells are then refused."""
    votes = {order: sum(set(days) == {order} for days in dates) for order in ORDERS}
    best = max(votes, key=votes.__getitem__)
    is_clear = votes[best] > 0.8 * sum(votes.values())
    return [best] if is_clear else [order for order in ORDERS if any(order in d for d in dates)]


def choose_order(dates: list[dict[str, Day]], given: str | None) -> str:
    orders = possible_orders(dates)
    if len(orders) == 1:
        return orders[0]
    if given in orders:
        return given
    example = max(dates, key=lambda days: len({days[order] for order in orders if order in days}))
    choices = {
        order: ORDERS[order] + (f" ({_spelt(example[order])})" if order in example else "")
        for order in orders
    }
    raise OpenQuestionError(
        "date_order",
        f"The order of day and month is ambiguous: dates could be {' or '.join(choices.values())}.",
        choices,
    )


def calendar_for(dates: list[dict[str, Day]], order: str, year: int | None) -> Calendar:
    days = [day for one in dates if (day := one.get(PLAIN) or one.get(order))]
    months = sorted({month for written, month, _ in days if written is None})
    if not months:
        converted = [one[PLAIN][2] <= 12 for one in dates if PLAIN in one]
        left = [not {"dmy", "mdy"} <= one.keys() for one in dates if PLAIN not in one]
        return Calendar(order, may_be_swapped=bool(converted and left) and all(converted + left))
    # A departure may go without the year that its arrival has.
    if year is None and len(dated := [day for day in days if day[0]]) * 2 >= len(days):
        return Calendar(order, *min(dated)[:2])
    if year is None:
        raise OpenQuestionError("year", "The file's dates have no year.")
    # The table starts after the longest run of absent months, so December may precede January.
    first = max(months, key=lambda month: (month - months[months.index(month) - 1]) % 12)
    return Calendar(order, year, first)


def _spelt(day: Day) -> str:
    year, month, day_of_month = day
    return f"{day_of_month} {date(2000, month, 1):%b} {year or ''}".strip()
