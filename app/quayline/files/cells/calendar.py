"""Settling over a whole file what its dates leave open: their order, year and zone."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta, tzinfo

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
    # Where dates without a year are written the other way round from those with one.
    yearless_order: str | None = None

    def time(self, stamp: Stamp, zone: tzinfo) -> datetime:
        """The stamp to the nearest minute, in its own zone or else `zone`. Raises ValueError."""
        day = stamp.days.get(PLAIN) or stamp.days.get(self.order)
        if self.yearless_order and _is_yearless(stamp.days):
            day = stamp.days.get(PLAIN) or stamp.days.get(self.yearless_order)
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
        if self.yearless_order:
            notes.append(f"Dates without a year are read {ORDERS[self.yearless_order]}.")
        if self.year and self.first_month == 1:
            notes.append(f"Dates without a year start in {self.year}.")
        elif self.year:
            start = date(self.year, self.first_month, 1)
            notes.append(f"Dates without a year are taken in the twelve months from {start:%B %Y}.")
        return notes


def distinct_dates(stamps: Iterable[Stamp | None]) -> list[dict[str, Day]]:
    # Readings come from a cache, so their identity thins them out cheaply.
    thinned = {id(stamp.days): stamp.days for stamp in stamps if stamp and stamp.days}
    return list({tuple(days.items()): days for days in thinned.values()}.values())


def possible_orders(dates: list[dict[str, Day]]) -> list[str]:
    """The orders that the dates leave possible, of those that read them differently."""
    open_dates = [days for days in dates if PLAIN not in days]
    # Dates without a year may have been typed by another hand, and are settled apart.
    dated = [days for days in open_dates if not _is_yearless(days)]
    if not open_dates:
        return [PLAIN]
    if 0 < len(dated) < len(open_dates) and len(orders := possible_orders(dated)) == 1:
        return orders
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


def _is_yearless(days: dict[str, Day]) -> bool:
    return all(year is None for year, _, _ in days.values())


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
    if orders == ["dmy", "ymd"] and all(map(_is_current_day_first, dates)):
        return "dmy"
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


def _is_current_day_first(days: dict[str, Day]) -> bool:
    """Excel's 15-Mar-27 is not of 2015. Navis N4's 26-Oct-08 is of 2026, so it stays open."""
    if PLAIN in days:
        return True
    first, last = (days.get(order, (0,))[0] or 0 for order in ("ymd", "dmy"))
    this_year = datetime.now(UTC).year
    return first < this_year and first < last <= this_year + 1


def calendar_for(
    dates: list[dict[str, Day]], order: str, year: int | None, given_order: str | None = None
) -> Calendar:
    yearless = [days for days in dates if _is_yearless(days)]
    if not yearless:
        converted = [one[PLAIN][2] <= 12 for one in dates if PLAIN in one]
        left = [not {"dmy", "mdy"} <= one.keys() for one in dates if PLAIN not in one]
        return Calendar(order, may_be_swapped=bool(converted and left) and all(converted + left))
    dated = sorted(12 * y + month - 1 for y, month, _ in _read_as(dates, order) if y)
    own_order = _order_of_yearless(yearless, order, dated, given_order) if dated else order
    other_order = own_order if own_order != order else None
    months = sorted({month for _, month, _ in _read_as(yearless, own_order)})
    # A departure may go without the year that its arrival has.
    is_told = len(dated) >= len(yearless) or (
        len(dated) > 1
        and len(dated) * 3 >= len(yearless)
        and _months_away(yearless, own_order, dated) <= 3
    )
    if year is None and is_told:
        # Around the middle date, so that one old row does not set the year of the others.
        middle = dated[len(dated) // 2]
        near = [month for month in dated if abs(month - middle) <= 6]
        start = (near[0] + near[-1]) // 2 - 5
        return Calendar(order, start // 12, start % 12 + 1, yearless_order=other_order)
    if year is None:
        raise OpenQuestionError("year", "The file's dates have no year.")
    # The table starts after the longest run of absent months, so December may precede January.
    first = max(months, key=lambda m: (m - months[months.index(m) - 1]) % 12, default=1)
    return Calendar(order, year, first, yearless_order=other_order)


def _read_as(dates: list[dict[str, Day]], order: str) -> list[Day]:
    return [day for days in dates if (day := days.get(PLAIN) or days.get(order))]


def _months_away(yearless: list[dict[str, Day]], order: str, dated: list[int]) -> int:
    """How far the farthest of these dates lies from the middle one of the `dated` months."""
    middle = dated[len(dated) // 2] + 1
    return max((abs((m - middle + 6) % 12 - 6) for _, m, _ in _read_as(yearless, order)), default=0)


def _order_of_yearless(
    yearless: list[dict[str, Day]], order: str, dated: list[int], given: str | None
) -> str:
    """That of the other dates, unless they rule it out or it sends them far from those."""
    orders = possible_orders(yearless)
    if len(orders) == 1:
        return order if all(PLAIN in days or order in days for days in yearless) else orders[0]
    away = {one: _months_away(yearless, one, dated) for one in orders}
    if order in away and away[order] <= min(away.values()) + 1:
        return order
    return choose_order(yearless, given)


def _spelt(day: Day) -> str:
    year, month, day_of_month = day
    return f"{day_of_month} {date(2000, month, 1):%b} {year or ''}".strip()
