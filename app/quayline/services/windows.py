"""What is made from a terminal's weekly windows, and what they are made from."""

from collections import defaultdict
from datetime import date, datetime, timedelta
from typing import Annotated

from pydantic import Field
from sqlalchemy.orm import Session

from quayline.analysis.performance.calls import HOUR, call_performance
from quayline.analysis.performance.usual import FEWEST_CALLS, LATEST_CALLS
from quayline.analysis.report import Report
from quayline.analysis.stress import MAX_LATE_MEAN_H, StressOptions
from quayline.desk.actuals import PLACE, Facts
from quayline.desk.windows.lateness import Lateness
from quayline.desk.windows.layout import stretch_of
from quayline.desk.windows.pro_forma import pro_forma
from quayline.desk.windows.proposing import PastCall, Proposed, propose_windows
from quayline.desk.windows.slots import Setting
from quayline.files.questions import counted
from quayline.files.schedules.filling import FROM_WINDOW, GUESSES
from quayline.planning.call import WORK_FIELDS, Call
from quayline.planning.errors import InputError
from quayline.planning.plan import Stay
from quayline.planning.prepared import prepare
from quayline.planning.problem import Problem
from quayline.planning.record import FIRST_YEAR, LAST_YEAR, Name, Record
from quayline.planning.service_windows import WEEK, monday_of, service_key
from quayline.planning.terminal import Terminal
from quayline.services.actor import Actor
from quayline.services.audit import audit
from quayline.services.performance import logged_calls
from quayline.store.base import utc_now
from quayline.store.calls import append_rows
from quayline.store.record import recorded_calls, version_in_force
from quayline.store.schedule_rows import CallRow, ScheduleRow
from quayline.store.schedules import add_schedule, list_schedules
from quayline.store.terminals import TerminalRow
from quayline.store.versions import version_source
from quayline.store.windows import windows_of

# The record is read from the newest schedules only.
_MOST_SCHEDULES = 30


class Proposal(Report):
    """Nothing is kept until it is sent back. `faults` name the rows that could not be read."""

    windows: list[Proposed]
    notes: list[str]
    faults: list[str] = Field(default_factory=list)


class LateShips(Record):
    """Without `late_share` and `late_mean_h`, ships are as late as the record has them.

    Where that is too short, they are as late as the stress test supposes.
    """

    late_share: Annotated[float, Field(ge=0, le=1)] | None = None
    late_mean_h: Annotated[float, Field(ge=0, le=MAX_LATE_MEAN_H)] | None = None
    seed: Annotated[int, Field(ge=0, lt=2**32)] = 0


class ProFormaRequest(LateShips):
    """It starts on the Monday of the week of `first_day`, or else next Monday."""

    name: Name | None = None
    first_day: (
        Annotated[date, Field(ge=date(FIRST_YEAR + 1, 1, 1), lt=date(LAST_YEAR, 1, 1))] | None
    ) = None
    weeks: Annotated[int, Field(ge=1, le=24)] = 4


def proposal_from(db: Session, schedule: ScheduleRow) -> Proposal:
    terminal, rows = schedule.terminal.terminal, recorded_calls(db, schedule)
    named = [row for row in rows if service_key(row.document.get("service"))]
    if not named:
        raise InputError(f"No call of {schedule.name} names its service, so it shows no windows.")
    version = version_in_force(db, schedule.id)
    stays = {stay.call: stay for stay in version_source(version).plan.calls} if version else {}
    past = (_past_call(row, stays.get(row.call_id), terminal) for row in named)
    windows = propose_windows(past, terminal)
    notes = [f"From {counted(len(named), 'call')} of {schedule.name}."]
    if unnamed := len(rows) - len(named):
        notes.append(f"Left out for naming no service: {counted(unnamed, 'call')}.")
    if 2 * sum(each.calls == 1 for each in windows) > len(windows):
        notes.append("Most rest on one call, which may have been late: check them with the lines.")
    if 2 * sum(stretch_of(each.window, terminal) is None for each in windows) > len(windows):
        notes.append(
            "Most have no place. That comes from a published plan, or from the berths of a list "
            "that was uploaded with “Prefer it”."
        )
    return Proposal(windows=windows, notes=notes)


def _past_call(row: CallRow, stay: Stay | None, terminal: Terminal) -> PastCall:
    call, actual = row.call, row.actual.reported
    stay = Stay.model_validate(row.planned) if row.planned else stay
    transit = timedelta(minutes=terminal.channel.transit_min)
    # A ship is announced for its window, and slips from there.
    berths = min(row.first_eta or call.eta, call.eta) + transit
    spans = (
        (call.eta + transit, call.due),
        (actual.berthed_at, actual.unberthed_at),
        (stay.berth_at, stay.unberth_at) if stay else (None, None),
    )
    hours = next(
        ((end - start) / HOUR for start, end in spans if start and end and start < end), None
    )
    return PastCall(
        service=(call.service or "").strip()[:200],
        line=call.line,
        berths=berths,
        hours=hours or _usual_hours(call, terminal),
        length_m=None if row.filled.get("length_m") in GUESSES else call.length_m,
        moves=None if "moves" in row.filled else call.moves,
        place=_place(call, actual, stay),
    )


def _place(call: Call, actual: Facts, stay: Stay | None) -> Facts:
    """Where it lay, was wanted or was planned: the first of these that tells more than a quay."""
    only_quay = call.quays[0] if call.quays and not call.quays[1:] else None
    wanted_m = call.preferred_position_m
    places = [
        Facts(**actual.model_dump(include=set(PLACE))),
        Facts(quay=call.pinned.quay, position_m=call.pinned.position_m),
        Facts(quay=only_quay, position_m=wanted_m and max(0, wanted_m)),
        Facts(**stay.model_dump(include=set(PLACE))) if stay else Facts(),
    ]
    exact = (place for place in places if place.berth or place.position_m is not None)
    return next(exact, None) or max(places, key=lambda place: bool(place.quay))


def _usual_hours(call: Call, terminal: Terminal) -> float:
    alone = Problem.model_construct(start=call.eta, terminal=terminal, calls=(call,))
    berth = next(iter(call.handling_min_by_berth or ()), None)
    work = prepare(alone).visits[call.id].usual_handling_min(berth)
    return (work + terminal.rules.mooring_min + terminal.rules.unmooring_min) / 60


def lateness_of(db: Session, row: TerminalRow, asked: LateShips) -> Lateness:
    given = asked.model_dump(include={"late_share", "late_mean_h"}, exclude_none=True)
    supposed = StressOptions(**given)
    slips = [] if given else _slips(db, row)
    if len(slips) < FEWEST_CALLS:
        return Lateness(supposed.late_share, supposed.late_mean_h)
    by_service: dict[str, list[int]] = defaultdict(list)
    by_line: dict[str, list[int]] = defaultdict(list)
    for call, minutes in slips:
        for groups, name in ((by_service, call.service), (by_line, call.line)):
            if key := service_key(name):
                groups[key].append(minutes)
    return Lateness(slips=[at for _, at in slips], by_service=by_service, by_line=by_line)


def _slips(db: Session, row: TerminalRow) -> list[tuple[Call, int]]:
    """The minutes that the latest ships were behind their first ETA. A call counts once."""
    terminal = row.terminal
    slips: dict[tuple[str, datetime], tuple[Call, int]] = {}
    for schedule in list_schedules(db, row.id)[:_MOST_SCHEDULES]:
        for one in reversed(logged_calls(db, schedule)):
            slip_h = call_performance(terminal, one).eta_slip_h if one.is_reported else None
            if slip_h is not None:
                slips.setdefault((one.call.vessel, one.berthed_at), (one.call, round(60 * slip_h)))
            if len(slips) == LATEST_CALLS:
                return list(slips.values())
    return list(slips.values())


def setting_of(db: Session, row: TerminalRow, asked: LateShips) -> Setting:
    terminal = row.terminal
    return Setting(
        terminal=terminal,
        windows=windows_of(db, row.id),
        priority=row.window_priority,
        lateness=lateness_of(db, row, asked),
        monday=monday_of(utc_now().astimezone(terminal.zone).date()) + WEEK,
        seed=asked.seed,
    )


def store_pro_forma(
    db: Session, actor: Actor, row: TerminalRow, asked: ProFormaRequest
) -> ScheduleRow:
    setting = setting_of(db, row, asked)
    if not setting.windows:
        raise InputError(f"{row.name} has no weekly windows yet.")
    monday = monday_of(asked.first_day or setting.monday)
    ships = pro_forma(
        setting.windows, setting.terminal, monday, asked.weeks, setting.lateness, asked.seed
    )
    name = (
        asked.name or f"Pro forma, {counted(asked.weeks, 'week')} from {monday.day} {monday:%b %Y}"
    )
    notes = ["Made from the weekly windows alone.", setting.lateness.describe()]
    schedule = add_schedule(db, row, name, notes=notes)
    rows = [
        CallRow(
            call=call,
            first_eta=call.eta - match.late,
            filled={
                name: FROM_WINDOW for name in ("length_m", *WORK_FIELDS) if getattr(call, name)
            },
        )
        for call, match in ships
    ]
    append_rows(db, schedule, rows)
    audit(db, actor, "created", f"schedule {name} ({counted(len(rows), 'call')})", row.id)
    return schedule
