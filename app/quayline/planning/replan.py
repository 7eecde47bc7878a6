"""Bringing a problem and its plan up to a new "now", with the news since."""

import math
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Annotated, Any, Literal

from pydantic import Field

from quayline.planning.berthing import Berthing, Shift, read_plan, write_plan
from quayline.planning.call import WORK_FIELDS, Call, Pin, Previous
from quayline.planning.editing import repinned
from quayline.planning.errors import InputError
from quayline.planning.plan import Plan
from quayline.planning.prepared import Prepared, prepare
from quayline.planning.problem import EPSILON, ChannelClosure, Closure, Outage, Problem
from quayline.planning.record import MAX_MINUTES, Name, Record, Time
from quayline.planning.report import Report
from quayline.planning.rules.work import share_done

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


class CallNow(Report):
    """`leaving` is unmooring. `remaining` is given for a call that is alongside."""

    call: str
    vessel: str
    state: State
    eta: datetime
    remaining: int | None
    unit: Literal["moves", "minutes"] | None


class Situation(Report):
    """Where the plan and the news put each call. `notes` say what was assumed."""

    start: datetime
    calls: list[CallNow]
    notes: list[str]


@dataclass(frozen=True)
class Replan:
    """`plan` is what is left of the old plan. The news may have made it break rules."""

    problem: Problem
    plan: Plan
    notes: list[str]


def situation(problem: Problem, plan: Plan, news: News) -> Situation:
    prepared = prepare(problem)
    now = _now(prepared, news)
    stays = read_plan(prepared, plan)
    calls = [_call_now(prepared, stay, now, news) for stay in stays]
    notes = [
        note for pair in zip(stays, calls, strict=True) if (note := _note(prepared, *pair, now))
    ]
    return Situation(start=problem.time(now), calls=calls, notes=notes)


def replan(problem: Problem, plan: Plan, news: News) -> Replan:
    prepared, seen = prepare(problem), situation(problem, plan, news)
    now = problem.minute(seen.start)
    calls, carried, closures = [], [], [*problem.closures, *news.closures]
    for stay, call in zip(read_plan(prepared, plan), seen.calls, strict=True):
        if call.state == "leaving":
            closures.append(_while_unmooring(problem, stay, now))
        elif call.state not in ("departed", "cancelled"):
            calls.append(_revised(prepared, stay, call, news))
            carried.append(_from_now(stay, now, call) if call.state == "alongside" else stay)
    if not calls and not news.new_calls:
        raise InputError(f"Every call has left by {prepared.clock(now)}: there is nothing to plan.")
    periods: dict[str, Any] = {
        "closures": closures,
        "channel_closures": problem.channel_closures + news.channel_closures,
        "outages": problem.outages + news.outages,
    }
    ahead = {
        kind: [each for each in listed if each.end > seen.start] for kind, listed in periods.items()
    }
    revised = problem.replace(start=seen.start, calls=[*calls, *news.new_calls], **ahead)
    return Replan(revised, write_plan(prepared, carried), seen.notes)


def _now(prepared: Prepared, news: News) -> int:
    for name in (*news.etas, *news.remaining, *news.cancelled, *news.unpin):
        if name not in prepared.visits:
            raise InputError(f"The plan has no call {name!r}.")
    now = prepared.problem.minute(news.now)
    if now < 0:
        raise InputError(f'"Now" cannot be before the plan\'s start, {prepared.clock(0)}.')
    return now - now % prepared.step


def _planned_state(prepared: Prepared, stay: Berthing, now: int) -> State:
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
    state = _planned_state(prepared, stay, now)
    if state in ("departed", "leaving") and news.remaining.get(stay.id):
        return "alongside"
    is_shut_in = state == "leaving" and any(
        prepared.water.meets(stay.end, prepared.problem.minutes(fog))
        for fog in news.channel_closures
    )
    return "alongside" if is_shut_in and prepared.rules.tide_wait == "berth" else state


def _call_now(prepared: Prepared, stay: Berthing, now: int, news: News) -> CallNow:
    call, state = stay.visit.call, _state(prepared, stay, now, news)
    if call.id in news.remaining and state in ("inbound", "expected"):
        raise InputError(
            f"{call.label} is not alongside yet, so it has no remaining work to correct."
        )
    # Rounding down counts a move under way as done, and so keeps the old plan valid.
    left = math.floor(_whole_work(prepared, stay) * (1 - share_done(prepared, stay, now)) + EPSILON)
    is_alongside = state == "alongside"
    return CallNow(
        call=call.id,
        vessel=call.vessel,
        state=state,
        eta=news.etas.get(call.id, call.eta),
        remaining=news.remaining.get(call.id, max(0, left)) if is_alongside else None,
        unit=("minutes" if call.moves is None else "moves") if is_alongside else None,
    )


def _whole_work(prepared: Prepared, stay: Berthing) -> float:
    """In moves, or else in minutes with the cranes that the plan gives it."""
    moves = stay.visit.call.moves
    if moves is not None:
        return moves
    cranes = min(max(stay.most_cranes, stay.visit.fewest_cranes), stay.visit.most_cranes)
    return prepared.handling_min(stay.visit, cranes, stay.position_m, stay.berth)


def _loses_time_pin(prepared: Prepared, stay: Berthing, call: CallNow) -> bool:
    pinned, ready = stay.visit.pinned_at, prepared.problem.minute(call.eta) + prepared.transit
    return call.state == "expected" and pinned is not None and ready > pinned


def _note(prepared: Prepared, stay: Berthing, call: CallNow, now: int) -> str | None:
    planned = _planned_state(prepared, stay, now)
    if call.state == "expected" != planned:
        return (
            f"{stay.label} would be {planned} by now, but its new ETA shows that it has not come."
        )
    if _loses_time_pin(prepared, stay, call):
        return f"{stay.label} is no longer pinned in time: its new ETA is too late for the pin."
    return None


def _revised(prepared: Prepared, stay: Berthing, now: CallNow, news: News) -> Call:
    call, berth_at = stay.visit.call, prepared.problem.time(stay.start)
    place = {"quay": stay.quay.id, "position_m": stay.position_m}
    changes = {
        "eta": now.eta,
        "status": now.state,
        "previous": Previous.model_validate(place | {"berth_at": berth_at}),
    }
    if now.state == "alongside":
        work = _work_left(prepared, stay, now.remaining or 0)
        return repinned(call, Pin.model_validate(place), **changes, **work)
    pin = Pin() if call.id in news.unpin or call.status == "alongside" else call.pinned
    if now.state == "inbound":
        pin = pin.replace(berth_at=berth_at)
    elif _loses_time_pin(prepared, stay, now):
        pin = pin.replace(berth_at=None)
    return repinned(call, pin, **changes)


def _work_left(prepared: Prepared, stay: Berthing, remaining: int) -> dict[str, Any]:
    call = stay.visit.call
    if call.moves is not None:
        return {"moves": remaining}
    cleared = dict.fromkeys(WORK_FIELDS)
    if not remaining:
        return cleared | {"moves": 0, "min_cranes": None, "max_cranes": None}
    if call.handling_min_by_cranes is None:
        return cleared | {"handling_min": remaining}
    share = remaining / _whole_work(prepared, stay)
    table = call.handling_min_by_cranes.items()
    return {"handling_min_by_cranes": {n: max(1, int(m * share + EPSILON)) for n, m in table}}


def _from_now(stay: Berthing, now: int, call: CallNow) -> Berthing:
    """What is left of a stay. A call that is still mooring counts as moored."""
    early = max(0, stay.work[0].start - now) if stay.work else 0
    work = tuple(
        Shift(max(now, start - early), end - early, cranes)
        for start, end, cranes in stay.work
        if end > now and call.remaining
    )
    return replace(stay, start=now, end=max(now, stay.end), work=work)


def _while_unmooring(problem: Problem, stay: Berthing, now: int) -> Closure:
    """As a call alongside it would start to unmoor afresh, and be late for the next vessel."""
    return Closure(
        quay=stay.quay.id,
        from_m=stay.position_m,
        to_m=stay.hull_end_m,
        start=problem.time(now),
        end=problem.time(stay.end),
        reason=f"{stay.visit.call.vessel} unmooring",
    )
