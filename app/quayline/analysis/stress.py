"""Stress tests: how a plan stands up to seeded delays."""

from collections.abc import Mapping, Sequence
from typing import Annotated

import numpy as np
from pydantic import Field

from quayline.analysis.delays import Course, Delay, propagate
from quayline.analysis.report import Report
from quayline.planning.check import check_plan
from quayline.planning.errors import InputError
from quayline.planning.handling import worked_min
from quayline.planning.measures import measure_times, sails_at
from quayline.planning.plan import Plan
from quayline.planning.prepared import Prepared, prepare
from quayline.planning.problem import Problem
from quayline.planning.record import Record
from quayline.planning.stays import Berthing, read_plan

# As in Rodriguez-Molins, Salido and Barber (2014), section 7: shares of the handling time.
OVERRUNS = (0.2, 0.5, 0.8, 1.0, 1.2)
# Keeps the arrays of one simulation under about 400 MB.
MAX_CALL_RUNS = 5_000_000
AT_RISK = 5
MAX_LATE_MEAN_H, MAX_SLOW_MEAN = 168, 2


class StressOptions(Record):
    """A `late_share` of the calls arrive late, by `late_mean_h` on average. Work takes longer by
    `slow_mean` times the call's risk on average. Both are drawn from exponential distributions.
    """

    seed: Annotated[int, Field(ge=0, lt=2**32)] = 0
    runs: Annotated[int, Field(ge=1, le=100_000)] = 1000
    late_share: Annotated[float, Field(ge=0, le=1)] = 0.3
    late_mean_h: Annotated[float, Field(ge=0, le=MAX_LATE_MEAN_H)] = 4
    slow_mean: Annotated[float, Field(ge=0, le=MAX_SLOW_MEAN)] = 0.1


class Absorbed(Report):
    """The share of single overruns, of up to `overrun` handling times, that delay nobody else."""

    overrun: float
    share: float


class PortTime(Report):
    """In hours, weighted by priority and counted from the planned ETAs, as the objective is."""

    planned: float
    median: float
    p90: float


class CallRisk(Report):
    """How much later it sails, and how often other calls hold it up or it misses its tide."""

    call: str
    vessel: str
    mean_delay_min: float
    p90_delay_min: float
    held_share: float
    missed_tide_share: float


class Stress(Report):
    """`past_tide_table` is the share of runs in which a call slips past the table's last window."""

    seed: int
    runs: int
    absorbed: list[Absorbed]
    port_time: PortTime
    past_tide_table: float
    calls: list[CallRisk]
    at_risk: list[str]


def stress(problem: Problem | Prepared, plan: Plan, options: StressOptions) -> Stress:
    prepared = prepare(problem)
    if broken := check_plan(prepared, plan):
        raise InputError(f"Only a valid plan can be stress-tested. {broken[0].message}")
    if options.runs * len(plan.calls) > MAX_CALL_RUNS:
        most = MAX_CALL_RUNS // len(plan.calls)
        raise InputError(f"A plan of {len(plan.calls)} calls allows at most {most} runs.")
    # In order of id, so that one seed gives two plans of a problem the same delays.
    stays = sorted(read_plan(prepared, plan), key=lambda stay: stay.id)
    absorbed = [_absorbed(prepared, stays, overrun, options) for overrun in OVERRUNS]
    courses = propagate(prepared, stays, _everyday_delays(stays, options))
    calls = [_risk(prepared, stay, courses[stay.id]) for stay in stays]
    # A ship that is only ever late by its own doing would be so in any plan.
    exposed = (call for call in calls if call.held_share or call.missed_tide_share)
    worst_first = sorted(exposed, key=lambda call: -call.mean_delay_min)
    return Stress(
        seed=options.seed,
        runs=options.runs,
        absorbed=absorbed,
        port_time=_port_time(prepared, stays, courses),
        past_tide_table=np.any([each.is_past_table for each in courses.values()], axis=0).mean(),
        calls=calls,
        at_risk=[call.call for call in worst_first[:AT_RISK]],
    )


def _absorbed(
    prepared: Prepared, stays: Sequence[Berthing], overrun: float, options: StressOptions
) -> Absorbed:
    """In each run one call overruns, by anything from one time step up to the limit."""
    worked = [stay for stay in stays if stay.work]
    if not worked:
        return Absorbed(overrun=overrun, share=1)
    random, none = np.random.default_rng(options.seed), np.zeros(options.runs)
    chosen, size = random.integers(len(worked), size=options.runs), random.random(options.runs)
    delays = dict.fromkeys((stay.id for stay in stays), Delay(none, none, none))
    for number, stay in enumerate(worked):
        planned = sum(worked_min(prepared, stay, spell) for spell in stay.work)
        most_steps = max(1, round(overrun * planned / prepared.step))
        minutes = (1 + np.floor(size * most_steps)) * prepared.step
        delays[stay.id] = Delay(none, none, np.where(chosen == number, minutes, 0))
    held = [course.is_held for course in propagate(prepared, stays, delays).values()]
    return Absorbed(overrun=overrun, share=1 - np.any(held, axis=0).mean())


def _everyday_delays(stays: Sequence[Berthing], options: StressOptions) -> dict[str, Delay]:
    random, runs, delays = np.random.default_rng(options.seed), options.runs, {}
    none = np.zeros(runs)
    for stay in stays:
        is_late = random.random(runs) < options.late_share
        late = is_late * random.exponential(60 * options.late_mean_h, runs)
        slow = random.exponential(options.slow_mean * stay.visit.call.risk, runs)
        delays[stay.id] = Delay(late, slow, none)
    return delays


def _risk(prepared: Prepared, stay: Berthing, course: Course) -> CallRisk:
    delay = course.sails - sails_at(prepared, stay)
    return CallRisk(
        call=stay.id,
        vessel=stay.visit.call.vessel,
        mean_delay_min=delay.mean(),
        p90_delay_min=np.percentile(delay, 90),
        held_share=course.is_held.mean(),
        missed_tide_share=course.misses_tide.mean(),
    )


def _port_time(
    prepared: Prepared, stays: Sequence[Berthing], courses: Mapping[str, Course]
) -> PortTime:
    planned = measure_times(prepared, stays)["port_time"]
    lost = sum(s.visit.call.priority * (courses[s.id].sails - sails_at(prepared, s)) for s in stays)
    median, p90 = planned + np.percentile(lost, [50, 90]) / 60
    return PortTime(planned=planned, median=median, p90=p90)
