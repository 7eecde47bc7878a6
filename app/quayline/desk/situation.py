"""Where each call stands at a new "now", by the plan and the news since."""

import math
from datetime import datetime
from typing import Annotated, Literal

from pydantic import Field

from quayline.analysis.report import Report
from quayline.planning.call import Call
from quayline.planning.errors import InputError
from quayline.planning.handling import share_done
from quayline.planning.plan import Plan
from quayline.planning.prepared import Prepared, prepare
from quayline.planning.problem import (
    EPSILON,
    ChannelClosure,
    Closure,
    GangLimit,
    Outage,
    Problem,
    Stoppage,
)
from quayline.planning.record import MAX_MINUTES, Name, Record, Time
from quayline.planning.stays import Berthing, read_plan

State = Literal["departed", "leaving", "alongside", "inbound", "expected", "cancelled"]


class News(Record):
    """`remaining` corrects the work left on a call: in moves, or else in minutes."""

    now: Time
    etas: dict[Name, Time] = Field(default_factory=dict)
    remaining: dict[Name, Annotated[int, Field(ge=0, le=MAX_MINUTES)]] = Field(default_factory=dict)
    cancelled: tuple[Name, ...] = ()
    unpin: tuple[Name, ...] = ()
    new_calls: tuple[Call, ...] = ()
    closures: tuple[Closure, ...] = ()
    channel_closures: tuple[ChannelClosure, ...] = ()
    outages: tuple[Outage, ...] = ()
    stoppages: tuple[Stoppage, ...] = ()
    gang_limits: tuple[GangLimit, ...] = ()


class CallNow(Report):
    """`leaving` is unmooring. `remaining`, in `unit`, is given for a call that is alongside."""

    call: str
    vessel: str
    state: State
    eta: datetime
    remaining: int | None
    unit: Literal["moves", "minutes"]


class Situation(Report):
    """Where the plan and the news put each call. `notes` say what was assumed."""

    start: datetime
    calls: list[CallNow]
    notes: list[str]


def situation(problem: Problem, plan: Plan, news: News) -> Situation:
    prepared = prepare(problem)
    now = _now(prepared, news)
    stays = read_plan(prepared, plan)
    calls = [
        _call_now(prepared, stay, now, news, _state(prepared, stay, now, news)) for stay in stays
    ]
    notes = [
        note for pair in zip(stays, calls, strict=True) if (note := _note(prepared, *pair, now))
    ]
    return Situation(start=problem.time(now), calls=calls, notes=notes)


def _now(prepared: Prepared, news: News) -> int:
    for name in (*news.etas, *news.remaining, *news.cancelled, *news.unpin):
        if name not in prepared.visits:
            raise InputError(f"The plan has no call {name!r}.")
    now = prepared.problem.minute(news.now)
    if now < 0:
        raise InputError(f'"Now" cannot be before the plan\'s start, {prepared.clock(0)}.')
    return now - now % prepared.step


def planned_state(prepared: Prepared, stay: Berthing, now: int) -> State:
    if stay.start < now or stay.visit.call.status == "alongside":
        if stay.end <= now:
            return "departed"
        return "leaving" if stay.end - prepared.unmooring < now else "alongside"
    has_entered = stay.start - prepared.transit < now or stay.visit.call.status == "inbound"
    return "inbound" if has_entered else "expected"


def _state(prepared: Prepared, stay: Berthing, now: int, news: News) -> State:
    """As planned, unless the news shows otherwise."""
    if stay.id in news.cancelled:
        return "cancelled"
    minute, eta = prepared.problem.minute, news.etas.get(stay.id)
    if eta and eta != stay.visit.call.eta and minute(eta) > stay.start - prepared.transit:
        return "expected"
    state = planned_state(prepared, stay, now)
    if state in ("departed", "leaving") and news.remaining.get(stay.id):
        return "alongside"
    is_shut_in = state == "leaving" and any(
        prepared.water.meets(stay.end, prepared.problem.minutes(fog))
        for fog in news.channel_closures
    )
    return "alongside" if is_shut_in and prepared.rules.tide_wait == "berth" else state


def _call_now(prepared: Prepared, stay: Berthing, now: int, news: News, state: State) -> CallNow:
    call = stay.visit.call
    if call.id in news.remaining and state in ("inbound", "expected"):
        raise InputError(
            f"{call.label} is not alongside yet, so it has no remaining work to correct."
        )
    # Rounding down counts a move under way as done, and so keeps the old plan valid.
    left = math.floor(whole_work(prepared, stay) * (1 - share_done(prepared, stay, now)) + EPSILON)
    return CallNow(
        call=call.id,
        vessel=call.vessel,
        state=state,
        eta=news.etas.get(call.id, call.eta),
        remaining=news.remaining.get(call.id, max(0, left)) if state == "alongside" else None,
        unit="minutes" if call.moves is None else "moves",
    )


def whole_work(prepared: Prepared, stay: Berthing) -> float:
    """In moves, or else in minutes with the cranes that the plan gives it."""
    moves = stay.visit.call.moves
    if moves is not None:
        return moves
    cranes = min(max(stay.most_cranes, stay.visit.fewest_cranes), stay.visit.most_cranes)
    return prepared.handling_min(stay.visit, cranes, stay.position_m, stay.berth)


def loses_time_pin(prepared: Prepared, stay: Berthing, call: CallNow) -> bool:
    pinned, ready = stay.visit.pinned_at, prepared.problem.minute(call.eta) + prepared.transit
    return call.state == "expected" and pinned is not None and ready > pinned


def _note(prepared: Prepared, stay: Berthing, call: CallNow, now: int) -> str | None:
    planned = planned_state(prepared, stay, now)
    if call.state == "expected" != planned:
        return (
            f"{stay.label} would be {planned} by now, but its new ETA shows that it has not come."
        )
    if loses_time_pin(prepared, stay, call):
        return f"{stay.label} is no longer pinned in time: its new ETA is too late for the pin."
    return None
