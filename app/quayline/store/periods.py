"""A schedule's closures, outages, stoppages and gang limits, edited row by row."""

from sqlalchemy.orm import Session

from quayline.planning.errors import InputError
from quayline.planning.problem import MAX_PERIODS, PERIOD_TYPES, Closure, Outage, Stoppage
from quayline.planning.record import Period
from quayline.store.errors import NotFoundError
from quayline.store.schedule_rows import PeriodRow, ScheduleRow, save_schedule

_KINDS = {model: kind for kind, model in PERIOD_TYPES.items()}


def add_period(db: Session, schedule: ScheduleRow, period: Period) -> PeriodRow:
    row = PeriodRow(kind=_KINDS[type(period)], document=period.to_document())
    if len(list_periods(schedule, row.kind)) >= MAX_PERIODS:
        raise InputError(f"a schedule holds at most {MAX_PERIODS:,} {row.kind.replace('_', ' ')}")
    _require_in_terminal(schedule, period)
    schedule.periods.append(row)
    save_schedule(db, schedule)
    return row


def list_periods(schedule: ScheduleRow, kind: str) -> list[PeriodRow]:
    return [row for row in schedule.periods if row.kind == kind]


def get_period(schedule: ScheduleRow, kind: str, row_id: int) -> PeriodRow:
    for row in list_periods(schedule, kind):
        if row.id == row_id:
            return row
    raise NotFoundError(f"there is no {PeriodRow.noun} {row_id}")


def change_period(db: Session, schedule: ScheduleRow, row: PeriodRow, period: Period) -> bool:
    """Whether that changed anything."""
    _require_in_terminal(schedule, period)
    if period == row.period:
        return False
    row.kind, row.document = _KINDS[type(period)], period.to_document()
    save_schedule(db, schedule)
    return True


def remove_period(db: Session, schedule: ScheduleRow, row: PeriodRow) -> None:
    db.delete(row)
    save_schedule(db, schedule)


def _require_in_terminal(schedule: ScheduleRow, period: Period) -> None:
    quays = {quay.id: quay for quay in schedule.terminal.terminal.quays}
    if isinstance(period, Closure | Stoppage) and period.quay and period.quay not in quays:
        raise InputError(f"there is no quay {period.quay!r}")
    if isinstance(period, Closure):
        low, high = period.metres(quays[period.quay])
        if high <= low:
            raise InputError("to_m must be above from_m")
    cranes = {crane.id for quay in quays.values() for crane in quay.cranes}
    if isinstance(period, Outage) and period.crane not in cranes:
        raise InputError(f"there is no crane {period.crane!r}")
