"""The schedule page's one form: the schedule's own settings and its four tables."""

from collections.abc import Mapping, Sequence
from typing import Any

from sqlalchemy.orm import Session

from quayline.planning.errors import InputError
from quayline.planning.problem import PERIOD_TYPES
from quayline.planning.record import Name, Record, Time
from quayline.store.problems import plan_start, supplies_to, tide_for
from quayline.store.schedule_rows import CallRow, ScheduleRow
from quayline.store.schedules import change_schedule
from quayline.store.tides import list_tides
from quayline.web.forms.entry import Entry, Field, Mistake
from quayline.web.forms.kinds import WHOLE, LocalTime
from quayline.web.forms.sheets import CallSheet, PeriodSheet, Sheet


class _Settings(Record):
    name: Name
    start: Time | None = None
    tide_id: int | None = None


class ScheduleForm:
    def __init__(
        self, db: Session, schedule: ScheduleRow, shown: Sequence[CallRow], typed: Mapping[str, str]
    ) -> None:
        self._schedule = schedule
        stored = {name: getattr(schedule, name) for name in _Settings.model_fields}
        self.settings = Entry("schedule", "Schedule", _fields(db, schedule), stored, typed)
        self.sheets: list[Sheet[Any]] = [
            CallSheet(schedule, shown, typed, supplies_to(db, schedule)),
            *(PeriodSheet(schedule, kind, typed) for kind in PERIOD_TYPES),
        ]

    def save(self, db: Session) -> list[tuple[str, str]]:
        """What was done to what. If there are `mistakes`, the caller must roll back."""
        done = [step for sheet in self.sheets for step in sheet.save(db, self._schedule)]
        if self.settings.changes and (settings := self.settings.build(_Settings)):
            try:
                if change_schedule(db, self._schedule, **dict(settings)):
                    done.append(("edited", f"the settings ({self.settings.summary()})"))
            except InputError as error:
                self.settings.refuse(str(error))
        return done

    def mistakes(self) -> list[Mistake]:
        entries = [self.settings, *(line.entry for sheet in self.sheets for line in sheet.lines)]
        return [mistake for entry in entries for mistake in entry.mistakes()]


def _fields(db: Session, schedule: ScheduleRow) -> tuple[Field, ...]:
    time = LocalTime(schedule.terminal.terminal.zone)
    start = None if schedule.start else plan_start(schedule)
    usual_start = f"{time.show(start)} (first call's day)" if start else "The first call's day"
    tides = {str(tide.id): tide.name for tide in list_tides(db, schedule.terminal_id)}
    tide = None if schedule.tide_id else tide_for(db, schedule)
    usual_tide = f"Automatic: {tide.name}" if tide else "Automatic" if tides else "None uploaded"
    return (
        Field("name", "Name"),
        Field("start", "The plan starts", time, when_empty=usual_start),
        Field("tide_id", "Tide table", WHOLE, options={"": usual_tide} | tides),
    )
