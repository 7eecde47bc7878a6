"""What a schedule's file says has happened: its actual times, its statuses and its berths."""

import re
from collections.abc import Sequence
from typing import Any

from quayline.desk.actuals import NO_NEWS, Actual, out_of_order
from quayline.files.questions import counted, listing, quoted
from quayline.files.schedules.actual_columns import actual_event, speaks_of
from quayline.files.schedules.berths import Berths
from quayline.files.schedules.columns import Column, column_for
from quayline.files.schedules.options import ScheduleOptions
from quayline.files.schedules.rows import Row
from quayline.files.vocabulary import meanings, squash
from quayline.planning.terminal import Terminal

# Navis N4 numbers its phases, as in 40WORKING.
_NUMBER = re.compile(r"^\d+")
_TIMES = {"ata": "arrived_at", "atb": "berthed_at", "atd": "unberthed_at"}


class ActualsReader:
    """Sets each row's `actual`, and what its berth means for an expected call."""

    def __init__(
        self,
        rows: Sequence[Row],
        columns: list[Column],
        terminal: Terminal,
        options: ScheduleOptions,
    ) -> None:
        self._options = options
        self._berths = Berths(terminal)
        self._etas, etds = column_for("eta", columns), column_for("due", columns)
        self._read = {column.reads_as for column in columns if column.sample}
        self._etds_are_actual = etds is not None and actual_event(etds) == "atd"
        # A row with the model's own status is a plan's, not a report.
        listed = [row for row in rows if "status" not in row.values and not row.faults]
        self._words = {_word(row) for row in listed} - {None}
        has_times = any(not row.values.keys().isdisjoint(("ata", "atb")) for row in listed)
        self._gives_statuses = has_times or (
            bool(self._words) and "previous.berth_at" not in self._read
        )
        self._is_berth = self._arrived_is_berth()
        # How many rows say "arrived" where nothing tells what that means.
        self.unclear = 0
        for row in listed:
            row.actual = self._actual(row)
            self._berths.apply(row, options.file_berth)
        self.in_port = sum(row.actual.phase in ("arrived", "berthed") for row in listed)
        has_bollards = any(quay.bollards for quay in terminal.quays)
        self.places_by_bollard = self._berths.met_bollards and has_bollards
        self.notes = self._notes(listed)

    def _arrived_is_berth(self) -> bool | None:
        if self._options.arrived_means:
            return self._options.arrived_means == "berth"
        if "atb" in self._read:
            return False
        if "anchored" in self._words:
            return True
        etas = self._etas
        if etas and "ata" not in self._read and speaks_of(etas, "at_berth"):
            return True
        if (etas and speaks_of(etas, "off_port")) or "berthed" in self._words:
            return False
        return None

    def _actual(self, row: Row) -> Actual:
        values: dict[str, Any] = {_TIMES[n]: row.values[n] for n in _TIMES if n in row.values}
        if self._etds_are_actual and "due" in row.values:
            values.setdefault("unberthed_at", row.values["due"])
        if not (values or self._gives_statuses):
            return NO_NEWS
        if self._is_berth and "arrived_at" in values and _word(row) != "anchored":
            values.setdefault("berthed_at", values.pop("arrived_at"))
        status = self._status(row, values)
        if any(out_of_order(Actual(**values))):
            row.doubts["atd"] = "its actual times are out of order, so they are not taken"
            values = {}
        assumed = []
        if status in ("berthed", "sailed"):
            values |= self._berths.place(row)
            if "berthed_at" not in values:
                values["berthed_at"] = values.get("arrived_at", row.values["eta"])
                # A list keeps a ship's berthing time up to date, but not so its ETA.
                is_stated = self._etas and speaks_of(self._etas, "at_berth")
                assumed += [] if is_stated and "arrived_at" not in values else ["berthed_at"]
        if status == "sailed" and "unberthed_at" not in values and "due" in row.values:
            values["unberthed_at"] = row.values["due"]
            assumed.append("unberthed_at")
        reported = Actual(status=status, **{n: at for n, at in values.items() if n not in assumed})
        return reported.assuming(**{name: values[name] for name in assumed})

    def _status(self, row: Row, times: dict[str, Any]) -> Any:
        word = _word(row)
        if word == "complete":
            # Where lists tell of sailings too, it is only the work that is complete.
            word = "berthed" if "sailed" in self._words or "atd" in self._read else "sailed"
        if "unberthed_at" in times or word == "sailed":
            return "sailed"
        if "berthed_at" in times or word == "berthed":
            return "berthed"
        if word == "arrived" and self._is_berth:
            return "berthed"
        if word in ("arrived", "anchored") or times:
            self.unclear += word != "anchored" and self._is_berth is None
            return "arrived"
        return "expected"

    def _notes(self, rows: Sequence[Row]) -> list[str]:
        phases = [row.actual.phase for row in rows]
        told = {"berthed": "alongside", "arrived": "at the anchorage", "sailed": "sailed"}
        parts = [f"{phases.count(phase):,} {told[phase]}" for phase in told if phase in phases]
        notes = [f"By the file: {', '.join(parts)}."] if parts else []
        if self.unclear:
            notes.append(
                f"“Arrived” is read as at the anchorage for {counted(self.unclear, 'call')}. "
                "If this list means the berth, say so once: arrived_means is berth."
            )
        if unknown := self._berths.unknown:
            notes.append(f"The terminal has no berth {listing(map(quoted, sorted(unknown)))}.")
        if self._berths.met_bollards and not self.places_by_bollard:
            notes.append("The file gives bollards. To use them, add the quay's to the terminal.")
        return notes


def _word(row: Row) -> str | None:
    return meanings("phases").get(_NUMBER.sub("", squash(row.texts.get("status", ""))))
