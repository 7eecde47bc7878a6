"""A schedule's tables. Two planners' edits merge, unless they are of the same cell."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import Any, Generic, TypeVar

from sqlalchemy.orm import Session

from quayline.files.schedules.filling import FROM_WINDOW
from quayline.planning.call import WORK_FIELDS, Call
from quayline.planning.errors import InputError
from quayline.planning.problem import PERIOD_TYPES
from quayline.planning.terminal import Terminal
from quayline.store.base import fingerprint
from quayline.store.calls import add_call, call_ids, change_call, remove_call
from quayline.store.periods import add_period, change_period, list_periods, remove_period
from quayline.store.schedule_rows import (
    CallRow,
    PeriodRow,
    ScheduleRow,
    save_schedule,
)
from quayline.store.window_calls import Supply
from quayline.web.forms.entry import Entry, Field, row_keys
from quayline.web.forms.schedule_fields import call_fields, period_fields

Stored = TypeVar("Stored", CallRow, PeriodRow)

_PERIOD_NOUNS = {
    "closures": "quay closure",
    "channel_closures": "channel closure",
    "outages": "crane outage",
    "stoppages": "stoppage",
    "gang_limits": "gang limit",
}


@dataclass
class Line(Generic[Stored]):
    entry: Entry
    row: Stored | None = None
    is_removed: bool = False
    filled: Mapping[str, str] = field(default_factory=dict)
    supply: Supply | None = None


class Sheet(ABC, Generic[Stored]):
    def __init__(self, name: str, noun: str, fields: Sequence[Field], total: int) -> None:
        self.name, self.noun, self.fields, self.total = name, noun, fields, total
        self.lines: list[Line[Stored]] = []
        self.blank: Line[Stored] = Line(Entry(f"{name}.blank", f"New {noun}", fields, {}, {}))

    def save(self, db: Session, schedule: ScheduleRow) -> Iterator[tuple[str, str]]:
        """Store each valid change, and say what was done to what."""
        # Removals come first, so that a new row may take a removed one's id.
        for line in sorted(self.lines, key=lambda line: not line.is_removed):
            entry = line.entry
            if line.is_removed and line.row and entry.confirm_removal():
                self._remove(db, schedule, line.row)
                yield "removed", entry.title
            elif entry.changes and not line.is_removed:
                try:
                    if self._store(db, schedule, line):
                        action = "edited" if line.row else "added"
                        yield action, f"{entry.title} ({entry.summary()})"
                except InputError as error:
                    entry.refuse(str(error))

    @abstractmethod
    def _store(self, db: Session, schedule: ScheduleRow, line: Line[Stored]) -> bool:
        """Whether that changed anything."""

    @abstractmethod
    def _remove(self, db: Session, schedule: ScheduleRow, row: Stored) -> None: ...

    def _add_line(
        self,
        key: object,
        title: str,
        stored: Mapping[str, Any],
        typed: Mapping[str, str],
        beside: str = "",
    ) -> Line[Stored]:
        entry = Entry(f"{self.name}.{key}", title, self.fields, stored, typed, beside)
        self.lines.append(Line(entry, is_removed=entry.input_name("remove") in typed))
        return self.lines[-1]

    def _add_new_lines(self, typed: Mapping[str, str]) -> None:
        known = {line.entry.prefix for line in self.lines}
        keys = [key for key in row_keys(typed, self.name) if f"{self.name}.{key}" not in known]
        for number, key in enumerate(keys, 1):
            is_gone = key.isdigit()
            title = f"A {self.noun} removed meanwhile" if is_gone else f"New {self.noun} {number}"
            line = self._add_line(key, title, {}, typed)
            if is_gone and (line.is_removed or not line.entry.edits):
                self.lines.pop()
            elif line.entry.changed_meanwhile:
                line.entry.offer_again()


class CallSheet(Sheet[CallRow]):
    def __init__(
        self,
        schedule: ScheduleRow,
        shown: Sequence[CallRow],
        typed: Mapping[str, str],
        supplies: Mapping[str, Supply],
    ) -> None:
        self._terminal = schedule.terminal.terminal
        super().__init__("calls", "call", call_fields(self._terminal), len(schedule.calls))
        keys = {*row_keys(typed, self.name), *(str(row.id) for row in shown)}
        for row in schedule.calls:
            if str(row.id) in keys:
                call = row.call
                actuals = fingerprint(row.actual.reported)
                supply = supplies.get(row.call_id)
                given = supply.values if supply else {}
                line = self._add_line(row.id, call.label, call.model_dump() | given, typed, actuals)
                line.row, line.supply = row, supply
                line.filled = row.filled | dict.fromkeys(given, FROM_WINDOW)
        self._add_new_lines(typed)

    def _store(self, db: Session, schedule: ScheduleRow, line: Line[CallRow]) -> bool:
        entry = line.entry
        supplied = set(line.supply.values if line.supply else ())
        # A position that is typed is one on the quay that was shown.
        taken = {*entry.changes, *(["quays"] if entry.changes.get("preferred_position_m") else [])}
        # The rest of what the window supplies is only shown, so that it follows the window.
        parts = {name: getattr(line.row.call, name) for name in supplied - taken if line.row}
        if not line.row and not entry.text("id"):
            parts["id"] = _free_id(db, schedule)
        if any(entry.changes.get(name) for name in WORK_FIELDS):
            # Work that the planner knows replaces work that was only filled in.
            guesses = line.filled.keys() & WORK_FIELDS
            parts |= dict.fromkeys(guesses - entry.changes.keys())
        call = entry.build(Call, **parts)
        if call is None:
            return False
        entry.errors |= _misfits(call, self._terminal)
        if line.row:
            if declined := supplied & taken:
                line.row.declined = sorted({*(line.row.declined or ()), *declined})
                line.row.filled = {n: how for n, how in line.row.filled.items() if n not in taken}
                save_schedule(db, schedule)
            return change_call(db, schedule, line.row, call) or bool(declined)
        add_call(db, schedule, call)
        return True

    def _remove(self, db: Session, schedule: ScheduleRow, row: CallRow) -> None:
        remove_call(db, schedule, row)


class PeriodSheet(Sheet[PeriodRow]):
    def __init__(self, schedule: ScheduleRow, kind: str, typed: Mapping[str, str]) -> None:
        rows = list_periods(schedule, kind)
        fields = period_fields(schedule.terminal.terminal, kind)
        super().__init__(kind, _PERIOD_NOUNS[kind], fields, len(rows))
        for number, row in enumerate(rows, 1):
            title = f"{self.noun.capitalize()} {number}"
            self._add_line(row.id, title, row.period.model_dump(), typed).row = row
        self._add_new_lines(typed)

    def _store(self, db: Session, schedule: ScheduleRow, line: Line[PeriodRow]) -> bool:
        period = line.entry.build(PERIOD_TYPES[self.name])
        if period is None:
            return False
        if line.row:
            return change_period(db, schedule, line.row, period)
        add_period(db, schedule, period)
        return True

    def _remove(self, db: Session, schedule: ScheduleRow, row: PeriodRow) -> None:
        remove_period(db, schedule, row)


def _free_id(db: Session, schedule: ScheduleRow) -> str:
    taken = call_ids(db, schedule)
    return next(name for n in count(len(taken) + 1) if (name := f"C{n:02}") not in taken)


def _misfits(call: Call, terminal: Terminal) -> dict[str, str]:
    """By field, where the call asks for what the terminal does not have."""
    quays = [quay.id for quay in terminal.quays]
    berths = [berth.id for quay in terminal.quays for berth in quay.berths]
    errors = {
        path: f"there is no {noun} “{name}”; the terminal has {', '.join(known) or 'none'}"
        for path, noun, names, known in (
            ("quays", "quay", call.quays, quays),
            ("pin.quay", "quay", [call.pinned.quay], quays),
            ("handling_min_by_berth", "berth", call.handling_min_by_berth, berths),
        )
        for name in names or ()
        if name and name not in known
    }
    has_one_quay = call.pinned.quay or len(set(call.quays or quays)) == 1
    if call.preferred_position_m is not None and not has_one_quay:
        errors.setdefault("quays", "name one quay, since the call has a preferred position")
    return errors
