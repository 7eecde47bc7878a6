"""Can we take another service? Each time of the week, by what it would cost the others."""

import math
import random
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal, NamedTuple

from quayline.analysis.figures import ON_ARRIVAL_MIN
from quayline.analysis.report import Report
from quayline.desk.windows.lateness import PUNCTUAL, Lateness
from quayline.desk.windows.pro_forma import UsualCall, pro_forma, usual_calls
from quayline.desk.windows.rehearsal import MOST_EFFORT, Rehearsal
from quayline.planning.calendar import DatedShift
from quayline.planning.errors import NoPlanError
from quayline.planning.gangs import gangs_to_order
from quayline.planning.measures import gang_cost, wait_min
from quayline.planning.prepared import Prepared
from quayline.planning.record import Name, Record, Text
from quayline.planning.service_windows import (
    DEFAULT_GRACE_H,
    WEEK,
    WEEK_MIN,
    GraceHours,
    ServiceWindow,
    WindowHours,
    WindowLength,
    WindowMoves,
    day_and_time,
)
from quayline.planning.shifts import ClockSpan, Shift
from quayline.planning.stays import Berthing
from quayline.planning.terminal import Terminal

# More weeks are played while the effort allows, so that a large or full terminal answers as soon.
HORIZONS = (1, 2, 4, 8, 13)
USUAL_EFFORT = MOST_EFFORT // 3
_MOST_NAMED = 3
# Gangs are counted by these where the terminal has no shifts. They stop no work.
_ROUND_THE_CLOCK = [
    Shift(name=start, start=start, end=end)
    for start, end in (("06:00", "14:00"), ("14:00", "22:00"), ("22:00", "06:00"))
]


class NewService(Record):
    """Without `hours`, it gets what a middling number of cranes needs."""

    service: Name = "New service"
    line: Text | None = None
    length_m: WindowLength
    moves: WindowMoves
    hours: WindowHours | None = None
    grace_h: GraceHours = DEFAULT_GRACE_H
    every_h: Literal[2, 4, 6, 8, 12, 24] = 4


class Slot(Report):
    """What a week with it has more than a week without.

    It `is_free` if the window has a place and cranes while every other ship is on time. `delay_h`
    is how much later the other ships leave: their `wait_h`, and slower work for want of cranes.
    `delayed` names the services that bear most of it. `gang_shifts` include the new ship's own.
    """

    window: ServiceWindow
    is_free: bool
    delay_h: float
    wait_h: float
    gang_shifts: float
    cost: float | None
    own_wait_h: float
    delayed: dict[str, float]


class Ranking(Report):
    """The best slot is first. `usual_wait_h` is a week's waiting without the new service."""

    slots: list[Slot]
    weeks: int
    usual_wait_h: float
    notes: list[str]


@dataclass(frozen=True)
class Setting:
    terminal: Terminal
    windows: Sequence[ServiceWindow]
    priority: float
    lateness: Lateness
    monday: date
    seed: int = 0


class Played(NamedTuple):
    """A slot's figures, and the valid plan from which they come."""

    slot: Slot
    stays: list[Berthing]


class Trial(NamedTuple):
    prepared: Prepared
    weeks: int
    without: list[Berthing]
    gang_order: dict[DatedShift, int]
    played: list[Played]


def rank_slots(setting: Setting, new: NewService) -> Ranking:
    trial, terminal = try_slots(setting, new), setting.terminal
    slots = sorted((each.slot for each in trial.played), key=_demerit)
    notes = [setting.lateness.describe()]
    if not terminal.rates.waiting_hour:
        notes.append("The terminal has no rate for waiting, so delay counts first, and then gangs.")
    if not terminal.shifts:
        notes.append("With no shifts, gangs are counted in three of 8 hours, from 06:00.")
    if idle := sorted({window.service for window in setting.windows if not window.moves}):
        notes.append(f"Without usual moves, these take no cranes: {', '.join(idle)}.")
    if trial.weeks < HORIZONS[-2]:
        notes.append(
            "The terminal is large or full, so few weeks were played: near figures are ties."
        )
    waited = sum(wait_min(trial.prepared, stay) for stay in trial.without)
    usual_wait_h = round(waited / 60 / (trial.weeks + 2), 2)
    return Ranking(slots=slots, weeks=trial.weeks, usual_wait_h=usual_wait_h, notes=notes)


def _demerit(slot: Slot) -> tuple[float, ...]:
    # A slot costs the others nothing if its ship only waits until they have gone.
    is_in_name_only = slot.own_wait_h > max(slot.window.grace_h, ON_ARRIVAL_MIN / 60)
    costs = slot.cost or 0, slot.delay_h, slot.gang_shifts, slot.own_wait_h
    return not slot.is_free, is_in_name_only, *costs


def try_slots(setting: Setting, new: NewService) -> Trial:
    """Every slot meets the same late ships, so that only the slot makes the difference."""
    terminal = setting.terminal.replace(shifts=setting.terminal.shifts or _ROUND_THE_CLOCK)
    _require_capacity(setting, new)
    offers = _offers(setting, terminal, new)
    # A week on either side, as late ships and long stays reach round the end of the week.
    usual = pro_forma(
        setting.windows, terminal, setting.monday, HORIZONS[-1] + 2, setting.lateness, setting.seed
    )
    late_min = setting.lateness.draw(offers[0][0], HORIZONS[-1], random.Random(-1 - setting.seed))
    newcomers = [
        usual_calls(window, f"N{number}", setting.monday + WEEK, late_min, terminal)
        for number, (window, _) in enumerate(offers)
    ]
    ships = (*usual, *(ship for own in newcomers for ship in own))
    rehearsal = Rehearsal(terminal, setting.monday, ships, setting.priority)
    trial = None
    for weeks in HORIZONS:
        if trial and rehearsal.effort * weeks / trial.weeks > USUAL_EFFORT:
            break
        until = setting.monday + (weeks + 2) * WEEK
        others = [ship.call.id for ship in usual if ship.match.turn.opens.date() < until]
        prepared, without = rehearsal.prepared, rehearsal.play(others)
        trial = Trial(prepared, weeks, without, gangs_to_order(prepared, without), [])
        for (window, is_free), own in zip(offers, newcomers, strict=True):
            stays = rehearsal.play([*others, *(ship.call.id for ship in own[:weeks])], without)
            trial.played.append(Played(_slot(trial, stays, window, is_free), stays))
    assert trial
    return trial


def _require_capacity(setting: Setting, new: NewService) -> None:
    """A rehearsal would show this too, but slowly."""
    terminal = setting.terminal
    cranes = sum(len(quay.cranes) for quay in terminal.quays)
    most = cranes * terminal.rules.moves_per_crane_hour * _working_min(terminal) / 60
    moves = new.moves + sum(window.moves or 0 for window in setting.windows)
    if cranes and moves > most:
        raise NoPlanError(
            f"No slot will do: a week would have {moves:,} moves, "
            f"and the cranes can make {most:,.0f} at most."
        )


def _offers(
    setting: Setting, terminal: Terminal, new: NewService
) -> list[tuple[ServiceWindow, bool]]:
    """The window at each time, with a place if one is free while all ships are on time."""
    given = new.model_dump(exclude={"every_h"}) | {"hours": new.hours or _usual_hours(setting, new)}
    times = range(0, WEEK_MIN, 60 * new.every_h)
    windows = [ServiceWindow.model_validate(given | day_and_time(at)) for at in times]
    usual = pro_forma(setting.windows, terminal, setting.monday, 3, PUNCTUAL)
    probes: list[UsualCall] = [
        usual_calls(window, f"N{number}", setting.monday + WEEK, [0], terminal)[0]
        for number, window in enumerate(windows)
    ]
    rehearsal = Rehearsal(terminal, setting.monday, (*usual, *probes), setting.priority)
    stays = rehearsal.play(ship.call.id for ship in usual)
    offers = []
    for window, probe in zip(windows, probes, strict=True):
        if (place := rehearsal.room_for(probe.call.id, stays)) is None:
            offers.append((window, False))
        elif place.berth:
            offers.append((window.replace(berth=place.berth), True))
        else:
            offers.append((window.replace(quay=place.quay.id, position_m=place.position_m), True))
    return offers


def _usual_hours(setting: Setting, new: NewService) -> float:
    terminal, rules = setting.terminal, setting.terminal.rules
    on_rail = max(len(quay.cranes) for quay in terminal.quays)
    most = min(rules.max_cranes, new.length_m // rules.crane_spacing_m, on_rail or math.inf)
    cranes = max(1, math.ceil((1 + most) / 2))
    work_h = new.moves / (rules.moves_per_crane_hour * cranes**rules.interference)
    # Breaks and nights stretch the work.
    hours = (
        work_h * WEEK_MIN / _working_min(terminal) + (rules.mooring_min + rules.unmooring_min) / 60
    )
    return float(min(168, math.ceil(hours)))


def _working_min(terminal: Terminal) -> int:
    """In a week."""
    each = (len(s.days) * (_length(s) - sum(map(_length, s.breaks))) for s in terminal.shifts)
    return sum(each) or WEEK_MIN


def _length(span: ClockSpan) -> int:
    start, end = span.minutes()
    return end - start


def _slot(trial: Trial, stays: list[Berthing], window: ServiceWindow, is_free: bool) -> Slot:
    prepared, before = trial.prepared, {stay.id: stay for stay in trial.without}
    delays: Counter[str] = Counter()
    waited = own_wait = 0
    for stay in stays:
        if was := before.get(stay.id):
            # What a displaced ship gains by chance is no merit of the slot.
            delays[stay.visit.call.service or ""] += max(0, stay.end - was.end)
            waited += max(0, stay.start - was.start)
        else:
            own_wait += wait_min(prepared, stay)
    order, usual_order = gangs_to_order(prepared, stays), trial.gang_order
    rate = prepared.problem.terminal.rates.waiting_hour
    cost = rate * delays.total() / 60 + gang_cost(order) - gang_cost(usual_order)

    def weekly(amount: float) -> float:
        return round(amount / trial.weeks, 2)

    return Slot(
        window=window,
        is_free=is_free,
        delay_h=weekly(delays.total() / 60),
        wait_h=weekly(waited / 60),
        gang_shifts=weekly(sum(order.values()) - sum(usual_order.values())),
        cost=weekly(cost) if rate else None,
        own_wait_h=weekly(own_wait / 60),
        delayed={name: weekly(at / 60) for name, at in delays.most_common(_MOST_NAMED) if at > 0},
    )
