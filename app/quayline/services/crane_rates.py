"""Planning from now on with a crane rate that the record has shown."""

from sqlalchemy.orm import Session

from quayline.planning.errors import InputError
from quayline.services.actor import Actor
from quayline.services.audit import audit
from quayline.store.calls import put_call
from quayline.store.schedule_rows import CallRow, ScheduleRow, save_schedule
from quayline.store.terminals import change_terminal


def calls_to_rate(schedule: ScheduleRow, line: str | None) -> list[CallRow]:
    """The line's calls that have yet to berth, and whose work is in moves."""
    return [
        row
        for row in schedule.calls
        if row.document.get("line") == line and row.document.get("moves")
        if row.actual.phase not in ("berthed", "sailed")
    ]


def use_crane_rate(
    db: Session, actor: Actor, schedule: ScheduleRow, rate: float, line: str | None
) -> None:
    """As the terminal's rate, or as that of a line's coming calls. Lock the schedule first."""
    if line is None:
        terminal = schedule.terminal.terminal
        rules = terminal.rules.replace(moves_per_crane_hour=rate)
        change_terminal(db, schedule.terminal, terminal.replace(rules=rules))
        subject = f"terminal {terminal.name}"
    else:
        if not (rows := calls_to_rate(schedule, line)):
            raise InputError(f"No call of {line} is still to berth.")
        for row in rows:
            put_call(row, row.call.replace(moves_per_crane_hour=rate))
        save_schedule(db, schedule)
        subject = f"the coming calls of {line} in schedule {schedule.name}"
    audit(db, actor, "edited", f"{subject} (crane rate {rate:g})", schedule.terminal_id)
