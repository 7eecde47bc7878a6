"""What the methods of Jiao 2018 share (sections 5.1 and 5.2): genes of order and handling time,
the two greedy algorithms that decode them, and the genetic operators."""

import numpy as np

from quayline_worker.engine.core.layout import NEVER
from quayline_worker.engine.core.rng import happens
from quayline_worker.engine.core.timing import steps_for
from quayline_worker.jit import helper, kernel
from quayline_worker.jit.reference import by_reference
from quayline_worker.methods.archive import Floats, Genome, Genomes, Ints
from quayline_worker.methods.decoding.insertion import place_all_earliest
from quayline_worker.methods.decoding.instance import Instance
from quayline_worker.methods.decoding.plan import PartialPlan, follow_order
from quayline_worker.methods.decoding.simulation import berth_arrivals, decode_in_two_stages
from quayline_worker.methods.operators import (
    CALL,
    GenePool,
    any_row,
    cross,
    gene_pool,
    redraw,
    swap_two,
    two_rows,
)
from quayline_worker.methods.population import Population
from quayline_worker.methods.search import Search

HANDLING = 1
PATIENCE = 50
# The paper's time step. On a finer grid cranes are still shared out hourly, and at each event.
SHARING_MIN = 60


def first_come(instance: Instance, cranes: Ints) -> Genome:
    calls = instance.plan.arrivals
    return np.column_stack([calls, instance.handling(cranes)[calls]])


@kernel
def decode(plan: PartialPlan, genomes: Genomes, scores: Floats) -> None:
    plan.state.sidesteps = NEVER
    decode_in_two_stages(by_reference(plan), genomes, scores, _lay_out, _schedule_cranes)


@helper
def _lay_out(plan: PartialPlan, genome: Genome) -> None:
    """Algorithm 1, bottom-left: the earliest time that the tide allows, then the lowest place."""
    for genes in genome:
        request = plan.requests[genes[CALL]]
        request.target, request.not_before, request.handling = 0, 0, genes[HANDLING]
        request.cranes = _fewest_cranes_in_time(plan, genes[CALL], genes[HANDLING])
    follow_order(plan, genome[:, CALL])
    place_all_earliest(plan)
    # In the simulation a call berths with its fewest cranes, until they are shared out.
    for number, call in enumerate(plan.port.calls):
        plan.requests[number].cranes = call.min_cranes


@helper
def _fewest_cranes_in_time(plan: PartialPlan, number: int, handling: int) -> int:
    call, speeds = plan.port.calls[number], plan.port.speeds[number]
    work, cranes = plan.port.places[call.first_place].work, call.min_cranes
    while cranes < call.max_cranes and steps_for(work, speeds[cranes]) > handling:
        cranes += 1
    return int(cranes)


@helper
def _schedule_cranes(plan: PartialPlan) -> None:
    """Algorithm 2. The paper discards a plan in which a call overruns its handling time; here
    the call stays until it is done."""
    state, hour = plan.state, max(1, SHARING_MIN // plan.port.rules.step_min)
    spare = state.rail
    for number in plan.working[: state.working]:
        spare -= plan.jobs[number].fewest
    berth_arrivals(plan, spare)
    if _share_out(plan):
        state.next_event = min(state.next_event, (state.now // hour + 1) * hour)


@helper
def _share_out(plan: PartialPlan) -> bool:
    """Lines 13 to 32: in proportion to work left over time left. False if no call has any."""
    working, total, dealt = plan.working[: plan.state.working], 0.0, 0
    for number in working:
        job, begin = plan.jobs[number], plan.stays[number].begin
        crane_steps = job.left * job.most / plan.port.speeds[number, job.most]
        steps = begin + plan.requests[number].handling - max(begin, plan.state.now)
        job.demand = crane_steps / max(1, steps)
        total += job.demand
    for number in working:
        job = plan.jobs[number]
        share = int(plan.state.rail * job.demand / total + 0.5) if total > 0 else 0
        job.cranes = max(job.fewest, min(share, job.most))
        dealt += job.cranes
    # Rounding can deal out more than there are.
    for _ in range(dealt - plan.state.rail):
        plan.jobs[_best_off(plan)].cranes -= 1
    return dealt > 0


@helper
def _best_off(plan: PartialPlan) -> int:
    chosen, surplus = 0, -np.inf
    for number in plan.working[: plan.state.working]:
        job = plan.jobs[number]
        if job.cranes > job.fewest and job.cranes - job.demand > surplus:
            chosen, surplus = number, job.cranes - job.demand
    return chosen


@helper
def mutate(pool: GenePool, genome: Genome) -> None:
    """Two calls change places, or one gets a new handling time."""
    if happens(pool.rng, 0.5):
        swap_two(pool.rng, genome)
    else:
        redraw(pool, genome[any_row(pool.rng, genome)])


@kernel
def _breed(
    pool: GenePool, parents: Genomes, mates: Genomes, crossover_rate: float, mutation_rate: float
) -> Genomes:
    children = parents.copy()
    for member, child in enumerate(children):
        if happens(pool.rng, crossover_rate):
            cross(pool, parents[member], mates[member], child, two_rows(pool.rng, child))
        if happens(pool.rng, mutation_rate):
            mutate(pool, child)
    return children


class Breeder:
    def __init__(self, search: Search) -> None:
        self._search = search
        self.pool = gene_pool(search.rng, search.instance.handling_range())

    def random_population(self, size: int) -> Population:
        return self._search.evaluate(self.pool.random_genomes(size, self._search.random))

    def breed(
        self, parents: Genomes, mates: Genomes, crossover_rate: float, mutation_rate: float
    ) -> Population:
        children = _breed(self.pool, parents, mates, crossover_rate, mutation_rate)
        return self._search.evaluate(children)


class Patience:
    """A run ends after 50 generations without improvement."""

    def __init__(self) -> None:
        self._best, self._stalled = np.inf, 0

    def runs_out(self, best: float) -> bool:
        self._stalled = 0 if best < self._best else self._stalled + 1
        self._best = min(self._best, best)
        return self._stalled >= PATIENCE
