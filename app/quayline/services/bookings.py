"""What the plan in force tells the world outside of each call, and when that last changed.

Links, calendar feeds and Port Call events are all made from these. Each version keeps its own, as
they follow from those of the version before.
"""

from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta
from typing import Any, Literal
from uuid import NAMESPACE_URL, UUID, uuid5

from pydantic import BaseModel, TypeAdapter
from sqlalchemy import select
from sqlalchemy.orm import Session

from quayline.planning.bollards import bollards_in_words
from quayline.planning.call import Call
from quayline.planning.plan import Stay
from quayline.planning.problem import Problem
from quayline.store.record import calls_named
from quayline.store.schedule_rows import CallRow, ScheduleRow
from quayline.store.versions import VersionRow, load_version

# For this long a call that has left the plan is still told, so that every calendar hears of it.
TOLD_FOR = timedelta(days=14)


class Slot(BaseModel):
    """A stretch of quay for a stretch of time."""

    quay: str
    berth: str | None
    from_m: int
    to_m: int
    # As in "bow at bollard 25, stern at 12".
    bollards: str | None = None
    berth_at: datetime
    unberth_at: datetime

    @property
    def metres(self) -> str:
        berth = f" {self.berth}" if self.berth else ""
        return f"{self.quay}{berth}, {self.from_m}–{self.to_m} m"

    @property
    def place(self) -> str:
        return f"{self.metres}, {self.bollards}" if self.bollards else self.metres


class Booking(BaseModel):
    call: str
    vessel: str
    line: str | None
    service: str | None
    voyage: str | None
    imo: str | None
    side: str | None
    slot: Slot
    # When she should be at the channel's outer end, to come in without waiting.
    arrive_at: datetime
    state: Literal["planned", "alongside", "sailed", "cancelled"]
    # The number of the version that last changed it, when that was, and its slot until then.
    changed_in: int
    changed_at: datetime
    was: Slot | None = None

    @property
    def is_in_plan(self) -> bool:
        return self.state in ("planned", "alongside")


_BOOKINGS = TypeAdapter(list[Booking])
_OF_THE_CHANGE = {"changed_in", "changed_at", "was"}


def call_uuid(schedule: ScheduleRow, call_id: str) -> UUID:
    """The same in every version, and unlike that of any other schedule or server."""
    return uuid5(
        NAMESPACE_URL, f"quayline:{schedule.created_at:%Y%m%d%H%M%S%f}/{schedule.id}/{call_id}"
    )


def line_key(line: str | None) -> str:
    return " ".join((line or "").split()).casefold()


def bookings_of(
    db: Session, schedule: ScheduleRow, version: VersionRow, line: str | None = None
) -> list[Booking]:
    """One for each call, in order of berthing; with a `line`, only for its own."""
    bookings = _kept(db, schedule, version)
    if line is not None:
        bookings = [each for each in bookings if line_key(each.line) == line_key(line)]
    # A call that went to another line has a cancelled booking with the first.
    bookings.sort(key=lambda each: (each.changed_in, each.state != "cancelled"))
    latest = {each.call: each for each in bookings}
    return sorted(latest.values(), key=lambda each: (each.slot.berth_at, each.call))


def keep_bookings(db: Session, schedule: ScheduleRow, version: VersionRow) -> None:
    """For a version that is being published, once the record knows of it."""
    version.bookings = _BOOKINGS.dump_json(_kept(db, schedule, version)).decode()


def _kept(db: Session, schedule: ScheduleRow, version: VersionRow) -> list[Booking]:
    """The first release kept none, so those of its versions are worked out."""
    if version.bookings:
        return _BOOKINGS.validate_json(version.bookings)
    earlier = select(VersionRow).filter_by(schedule_id=schedule.id, what_if=None)
    earlier = earlier.where(VersionRow.id <= version.id).order_by(VersionRow.id.desc())
    last = db.scalar(earlier.where(VersionRow.bookings.is_not(None)).limit(1))
    bookings = _kept(db, schedule, last) if last else []
    for each in reversed(db.scalars(earlier.where(VersionRow.id > (last.id if last else 0))).all()):
        bookings = list(_following(db, schedule, bookings, each))
    return bookings


def _following(
    db: Session, schedule: ScheduleRow, before: Iterable[Booking], version: VersionRow
) -> Iterator[Booking]:
    problem, plan = load_version(version)
    calls = {call.id: call for call in problem.calls}
    old = {(each.call, line_key(each.line)): each for each in before}
    stamp: dict[str, Any] = {"changed_in": version.number, "changed_at": version.published_at}
    for stay in plan.calls:
        last = old.pop((stay.call, line_key(calls[stay.call].line)), None)
        yield _revised(last, _booking(problem, calls[stay.call], stay, last, stamp))
    gone = {each.call for each in old.values() if each.is_in_plan} - calls.keys()
    rows = {row.call_id: row for row in calls_named(db, schedule, gone)}
    for last in old.values():
        if last.is_in_plan:
            has_sailed = last.call in gone and _has_sailed(last, rows.get(last.call), problem.start)
            ended = _sailed(last, rows.get(last.call)) if has_sailed else {"state": "cancelled"}
            yield last.model_copy(update=stamp | ended | {"was": last.slot})
        elif last.slot.unberth_at + TOLD_FOR > problem.start:
            yield last


def _booking(
    problem: Problem, call: Call, stay: Stay, last: Booking | None, stamp: dict[str, Any]
) -> Booking:
    berth_at, is_alongside = stay.berth_at, call.status == "alongside"
    if is_alongside:
        # An update shows her as berthing at its own start.
        berth_at = min(berth_at, call.berthed_at or (last.slot.berth_at if last else berth_at))
    slot = Slot(
        quay=stay.quay,
        berth=stay.berth,
        from_m=stay.position_m,
        to_m=stay.position_m + call.hull_m,
        bollards=bollards_in_words(problem.terminal.quay(stay.quay), call, stay.position_m),
        berth_at=berth_at,
        unberth_at=stay.unberth_at,
    )
    return Booking(
        call=call.id,
        **call.model_dump(include={"vessel", "line", "service", "voyage", "imo", "side"}),
        slot=slot,
        arrive_at=berth_at - timedelta(minutes=problem.terminal.channel.transit_min),
        state="alongside" if is_alongside else "planned",
        **stamp,
    )


def _revised(last: Booking | None, new: Booking) -> Booking:
    if last is None or not last.is_in_plan:
        return new
    if last.model_dump(exclude=_OF_THE_CHANGE) == new.model_dump(exclude=_OF_THE_CHANGE):
        return last
    return new.model_copy(update={"was": last.slot})


def _has_sailed(last: Booking, row: CallRow | None, start: datetime) -> bool:
    if row and (row.standing == "dropped" or row.actual.phase in ("berthed", "sailed")):
        return row.standing != "dropped"
    return last.state == "alongside" or last.slot.unberth_at <= start


def _sailed(last: Booking, row: CallRow | None) -> dict[str, Any]:
    said = row.actual.reported if row else None
    left = (said and said.unberthed_at) or last.slot.unberth_at
    came = min(left, (said and said.berthed_at) or last.slot.berth_at)
    slot = last.slot.model_copy(update={"berth_at": came, "unberth_at": left})
    return {"state": "sailed", "slot": slot}
