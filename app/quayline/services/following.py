"""What a link that follows a schedule tells: its ships, the quay's other use, the last change."""

from datetime import datetime, timedelta
from typing import Literal
from uuid import UUID

from pydantic import BaseModel
from sqlalchemy.orm import Session

from quayline.analysis.comparison import duration
from quayline.desk.actuals import NO_NEWS, Actual, in_words
from quayline.planning.terminal import Terminal
from quayline.services.bookings import Booking, Slot, bookings_of, call_uuid
from quayline.store.record import calls_named, version_in_force
from quayline.store.schedule_rows import ScheduleRow

_MINUTE = timedelta(minutes=1)


class Ship(Booking):
    """`change` words its last change. `reported` is how far it has come by now, if known.

    It `is_assumed` to be alongside, or to have sailed, where only the plan said that it would.
    """

    uid: UUID
    change: str
    reported: Literal["arrived", "berthed", "sailed"] | None
    is_assumed: bool


class Occupied(BaseModel):
    quay: str
    from_m: int
    to_m: int
    start: datetime
    end: datetime


class Followed(BaseModel):
    """With a `line`, nothing in it but `occupied` comes from another line's call."""

    terminal: str
    time_zone: str
    line: str | None
    version: int | None = None
    published_at: datetime | None = None
    note: str = ""
    ships: list[Ship] = []
    occupied: list[Occupied] = []

    @property
    def last_changed(self) -> list[Ship]:
        """By the latest version to change any: those still to come first. None in a first plan."""
        latest = max((ship.changed_in for ship in self.ships), default=0)
        if all(ship.changed_in == latest and ship.was is None for ship in self.ships):
            return []
        ships = [ship for ship in self.ships if ship.changed_in == latest]
        return sorted(ships, key=lambda ship: (ship.state == "sailed", ship.state == "alongside"))


def followed(db: Session, schedule: ScheduleRow, line: str | None) -> Followed:
    terminal, version = schedule.terminal.terminal, version_in_force(db, schedule.id)
    told = Followed(terminal=terminal.name, time_zone=terminal.time_zone, line=line)
    if version is None:
        return told
    own = bookings_of(db, schedule, version, line)
    planned = {each.call for each in own if each.is_in_plan}
    # A cancelled call may be another line's by now, and so may the news of it.
    rows = calls_named(db, schedule, [each.call for each in own if each.state != "cancelled"])
    actuals = {row.call_id: row.actual for row in rows}
    told.version, told.published_at = version.number, version.published_at
    told.ships = [_ship(schedule, terminal, each, actuals.get(each.call, NO_NEWS)) for each in own]
    if line is None:
        told.note = version.note
    else:
        rest = (each for each in bookings_of(db, schedule, version) if each.call not in planned)
        occupied = (_occupied(each.slot) for each in rest if each.is_in_plan)
        told.occupied = sorted(occupied, key=lambda each: (each.start, each.quay, each.from_m))
    return told


def _ship(schedule: ScheduleRow, terminal: Terminal, booking: Booking, actual: Actual) -> Ship:
    phase = actual.reported.phase
    return Ship(
        **dict(booking),
        uid=call_uuid(schedule, booking.call),
        change=_change(booking, terminal),
        reported=None if phase == "expected" else phase,
        is_assumed=booking.state != "planned" and actual.phase != phase,
    )


def _occupied(slot: Slot) -> Occupied:
    return Occupied(
        quay=slot.quay, from_m=slot.from_m, to_m=slot.to_m, start=slot.berth_at, end=slot.unberth_at
    )


def _change(booking: Booking, terminal: Terminal) -> str:
    now, was = booking.slot, booking.was
    if booking.state == "cancelled":
        return f"is no longer planned for {in_words(now.berth_at, terminal)}"
    if booking.state == "sailed":
        return "has sailed"
    if was is None:
        return f"is new in the plan, for {in_words(now.berth_at, terminal)}"

    def shift(verb: str, new: datetime, old: datetime) -> str:
        by = f"{duration(abs(new - old) // _MINUTE)} {'later' if new > old else 'earlier'}"
        return f"{verb} {by}, {in_words(new, terminal)}" if new != old else ""

    is_alongside = booking.state == "alongside"
    is_as_long = now.unberth_at - now.berth_at == was.unberth_at - was.berth_at
    is_moved = (now.quay, now.from_m) != (was.quay, was.from_m)
    parts = (
        "is alongside" if is_alongside else shift("berths", now.berth_at, was.berth_at),
        "" if is_as_long and not is_alongside else shift("leaves", now.unberth_at, was.unberth_at),
        f"{'lies at' if is_alongside else 'moves to'} {now.place}" if is_moved else "",
    )
    return "; ".join(filter(None, parts)) or "has new particulars, at the same time and place"
