"""Decoding in two stages, as Hsu and Jiao do: lay the calls out with no thought of cranes, then
simulate the plan event by event while cranes move between the calls at work."""

from collections.abc import Callable

from quayline_worker.engine.core.layout import MAX_SPELLS, NEVER, NOWHERE
from quayline_worker.engine.core.spells import sum_up_spells
from quayline_worker.engine.core.timing import (
    leave,
    next_berthing,
    work_ends,
    work_needed,
    working_steps,
)
from quayline_worker.jit import helper, template
from quayline_worker.methods.archive import Floats, Genome, Genomes
from quayline_worker.methods.decoding.feasibility import meets_closure
from quayline_worker.methods.decoding.insertion import find_position, is_waiting_cheaper, only
from quayline_worker.methods.decoding.plan import PRESET, SIMULATED, PartialPlan, add_to_timeline
from quayline_worker.methods.decoding.scoring import score_plan

LayOut = Callable[[PartialPlan, Genome], None]
# At an event: calls `berth_arrivals`, and sets each job's cranes between its fewest and most.
AssignCranes = Callable[[PartialPlan], None]


@template
def decode_in_two_stages(
    plan: PartialPlan, genomes: Genomes, scores: Floats, lay_out: LayOut, assign: AssignCranes
) -> None:
    """Where cranes may not move, or moving them broke a rule, each call keeps its own."""
    state = plan.state
    for member in range(len(genomes)):
        if state.cranes_can_vary:
            state.crane_rule = PRESET
            lay_out(plan, genomes[member])
            for lane in range(len(plan.port.lanes)):
                _open_lane(plan, lane)
                while _advance(plan):
                    assign(plan)
                    _put_to_work(plan)
        if not (state.cranes_can_vary and _is_valid(plan)):
            state.crane_rule = state.steady_rule
            lay_out(plan, genomes[member])
        score_plan(plan, scores[member])


@helper
def _open_lane(plan: PartialPlan, lane: int) -> None:
    state = plan.state
    state.crane_rule, state.rail = SIMULATED, plan.port.lanes[lane].cranes
    state.now = state.next_event = state.waiting = state.working = 0
    state.placed = state.first_live = 0
    for number in plan.order:
        stay, request = plan.stays[number], plan.requests[number]
        if stay.place != NOWHERE and stay.lane == lane:
            request.target, request.not_before = stay.position, stay.start
            # Until it berths, so that a call that never does is seen.
            stay.sail = NEVER
            plan.waiting[state.waiting] = number
            state.waiting += 1


@helper
def _advance(plan: PartialPlan) -> bool:
    """Move on to the next event, if there is one."""
    state, still_working = plan.state, 0
    if state.next_event >= NEVER:
        return False
    for number in plan.working[: state.working]:
        stay, job = plan.stays[number], plan.jobs[number]
        if stay.work_end > state.next_event:
            begin = max(state.now, stay.begin)
            worked = working_steps(plan.port, stay, begin, max(begin, state.next_event))
            job.left = max(0.0, job.left - worked * plan.port.speeds[number, job.cranes])
            _limit_change(plan, number, state.next_event)
            plan.working[still_working] = number
            still_working += 1
    state.now, state.next_event, state.working = state.next_event, NEVER, still_working
    return True


@helper
def _limit_change(plan: PartialPlan, number: int, now: int) -> None:
    call, stay, job = plan.port.calls[number], plan.stays[number], plan.jobs[number]
    change = plan.port.rules.max_crane_change if stay.spells < MAX_SPELLS else 0
    if now <= stay.begin:
        change = call.max_cranes
    job.fewest = max(call.min_cranes, job.cranes - change)
    job.most = min(call.max_cranes, job.cranes + change)


@helper
def berth_arrivals(plan: PartialPlan, spare: int) -> None:
    """Berth each call that is due, if there is room and its fewest cranes are spare."""
    state, still_waiting = plan.state, 0
    for number in plan.waiting[: state.waiting]:
        call, request = plan.port.calls[number], plan.requests[number]
        if request.not_before <= state.now:
            request.not_before = next_berthing(plan.port, call, state.now)
        if request.not_before > state.now:
            state.next_event = min(state.next_event, request.not_before)
        elif spare >= call.min_cranes and _berth(plan, number, min(spare, request.cranes)):
            spare -= plan.jobs[number].cranes
            continue
        plan.waiting[still_waiting] = number
        still_waiting += 1
    state.waiting = still_waiting


@helper
def _berth(plan: PartialPlan, number: int, cranes: int) -> bool:
    """Another call may still be in the way: this one then moves along the quay, or waits."""
    state, stay, request = plan.state, plan.stays[number], plan.requests[number]
    wanted, request.cranes = request.cranes, cranes
    has_position = find_position(plan, number, only(stay.place), state.now)
    later = next_berthing(plan.port, plan.port.calls[number], state.retry)
    will_wait = not has_position or is_waiting_cheaper(plan, number, later)
    request.cranes = wanted
    if will_wait:
        stay.sail, state.next_event = NEVER, min(state.next_event, later)
        return False
    add_to_timeline(plan, number)
    call, job = plan.port.calls[number], plan.jobs[number]
    job.left = work_needed(call, plan.port.places[stay.place], stay.position)
    job.cranes, job.fewest, job.most = cranes, call.min_cranes, call.max_cranes
    if stay.spells > 0:
        plan.working[state.working] = number
        state.working += 1
    return True


@helper
def _put_to_work(plan: PartialPlan) -> None:
    """Begin a new spell wherever a job's cranes have changed. A call that is done before its
    preset handling time is up keeps its place, and cranes, until then."""
    state = plan.state
    for number in plan.working[: state.working]:
        stay, job = plan.stays[number], plan.jobs[number]
        is_changed = job.cranes != stay.spell_cranes[stay.spells - 1]
        preset_end = stay.begin + plan.requests[number].handling
        if is_changed or stay.work_end < preset_end:
            begin = max(state.now, stay.begin)
            if begin > stay.begin:
                stay.spell_end[stay.spells - 1] = begin
                stay.spells += 1
            end = work_ends(plan.port, number, stay, job.cranes, begin, job.left)
            end = min(NEVER, max(begin + 1, end, preset_end))
            stay.spell_end[stay.spells - 1], stay.spell_cranes[stay.spells - 1] = end, job.cranes
            leave(plan.port, plan.port.calls[number], stay, end)
            sum_up_spells(plan.port, stay)
        state.next_event = min(state.next_event, stay.work_end)


@helper
def _is_valid(plan: PartialPlan) -> bool:
    """False if a call missed its pinned time or last tide, or overran into a closure."""
    for number in plan.order:
        call, stay = plan.port.calls[number], plan.stays[number]
        if stay.place == NOWHERE or stay.sail >= NEVER or meets_closure(plan, call, stay):
            return False
    return True
