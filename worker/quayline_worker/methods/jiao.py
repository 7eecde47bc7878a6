"""What the methods of Jiao 2018 share (sections 5.1 and 5.2): genes of order and handling time,
the two greedy algorithms that decode them, and the genetic operators."""

import numpy as np

from quayline_worker.engine.core.rng import happens
from quayline_worker.engine.core.timing import steps_for
from quayline_worker.jit import helper, kernel
from quayline_worker.jit.reference import by_reference
from quayline_worker.methods import shifts
from quayline_worker.methods.archive import Floats, Genome, Genomes, Ints
from quayline_worker.methods.board import Board, follow_order
from quayline_worker.methods.orders import (
    CALL,
    GenePool,
    any_row,
    cross_all,
    gene_pool,
    redraw,
    swap_two,
)
from quayline_worker.methods.placing import place_all_earliest
from quayline_worker.methods.population import Population
from quayline_worker.methods.scoring import score_plan
from quayline_worker.methods.search import Search
from quayline_worker.methods.site import Site

HANDLING = 1
PATIENCE = 50
# The paper's time step. On a finer grid cranes are still shared out hourly, and at each event.
SHARING_MIN = 60


def first_come(site: Site, cranes: Ints) -> Genome:
    calls = site.board.arrivals
    return np.column_stack([calls, site.handling(cranes)[calls]])


@kernel
def decode(whole_board: Board, genomes: Genomes, scores: Floats) -> None:
    board = by_reference(whole_board)
    for member in range(len(genomes)):
        will_shift = shifts.allow(board)
        _lay_out(board, genomes[member])
        if will_shift and not _schedule_cranes(board):
            shifts.forbid(board)
            _lay_out(board, genomes[member])
        score_plan(board, scores[member])


@helper
def _lay_out(board: Board, genome: Genome) -> None:
    """Algorithm 1, bottom-left: the earliest time that the tide allows, then the lowest place."""
    for genes in genome:
        wish = board.wishes[genes[CALL]]
        wish.aim, wish.not_before, wish.handling = 0, 0, genes[HANDLING]
        wish.cranes = _fewest_cranes_in_time(board, genes[CALL], genes[HANDLING])
    follow_order(board, genome[:, CALL])
    place_all_earliest(board)


@helper
def _fewest_cranes_in_time(board: Board, number: int, handling: int) -> int:
    call, speeds = board.port.calls[number], board.port.speeds[number]
    work, cranes = board.port.places[call.first_place].work, call.min_cranes
    while cranes < call.max_cranes and steps_for(work, speeds[cranes]) > handling:
        cranes += 1
    return int(cranes)


@helper
def _schedule_cranes(board: Board) -> bool:
    """Algorithm 2. The paper discards a plan in which a call overruns its handling time; here
    the call stays until it is done."""
    state, hour = board.state, max(1, SHARING_MIN // board.port.rules.step_min)
    for number, call in enumerate(board.port.calls):
        board.wishes[number].cranes = call.min_cranes
    for lane in range(len(board.port.lanes)):
        shifts.open_lane(board, lane)
        while shifts.advance(board):
            spare = state.rail
            for number in board.working[: state.working]:
                spare -= board.gangs[number].fewest
            shifts.berth_arrivals(board, spare)
            if _share_out(board):
                state.wake = min(state.wake, (state.now // hour + 1) * hour)
            shifts.put_to_work(board)
    return shifts.went_well(board)


@helper
def _share_out(board: Board) -> bool:
    """Lines 13 to 32: in proportion to work left over time left. False if no call wants any."""
    working, total, dealt = board.working[: board.state.working], 0.0, 0
    for number in working:
        gang, begin = board.gangs[number], board.stays[number].begin
        crane_steps = gang.left * gang.most / board.port.speeds[number, gang.most]
        steps = begin + board.wishes[number].handling - max(begin, board.state.now)
        gang.demand = crane_steps / max(1, steps)
        total += gang.demand
    if total <= 0:
        return False
    for number in working:
        gang = board.gangs[number]
        share = int(board.state.rail * gang.demand / total + 0.5)
        gang.cranes = max(gang.fewest, min(share, gang.most))
        dealt += gang.cranes
    # Rounding can deal out more than there are.
    for _ in range(dealt - board.state.rail):
        board.gangs[_best_off(board)].cranes -= 1
    return True


@helper
def _best_off(board: Board) -> int:
    chosen, surplus = 0, -np.inf
    for number in board.working[: board.state.working]:
        gang = board.gangs[number]
        if gang.cranes > gang.fewest and gang.cranes - gang.demand > surplus:
            chosen, surplus = number, gang.cranes - gang.demand
    return chosen


@helper
def mutate(pool: GenePool, genome: Genome) -> None:
    """Two calls change places, or one gets a new handling time."""
    if happens(pool.rng, 0.5):
        swap_two(pool.rng, genome)
    else:
        redraw(pool, genome[any_row(pool.rng, genome)])


@kernel
def _mutate_some(pool: GenePool, genomes: Genomes, rate: float) -> None:
    for genome in genomes:
        if happens(pool.rng, rate):
            mutate(pool, genome)


class Breeder:
    def __init__(self, search: Search) -> None:
        self._search = search
        self.pool = gene_pool(search.rng, search.site.handling_range())

    def random_population(self, size: int) -> Population:
        return self._search.evaluate(self.pool.random_genomes(size, self._search.random))

    def breed(
        self, parents: Genomes, mates: Genomes, crossover_rate: float, mutation_rate: float
    ) -> Population:
        children = np.empty_like(parents)
        cross_all(self.pool, parents, mates, crossover_rate, children)
        _mutate_some(self.pool, children, mutation_rate)
        return self._search.evaluate(children)


class Patience:
    """A run ends after 50 generations without improvement."""

    def __init__(self) -> None:
        self._best, self._stalled = np.inf, 0

    def runs_out(self, best: float) -> bool:
        self._stalled = 0 if best < self._best else self._stalled + 1
        self._best = min(self._best, best)
        return self._stalled >= PATIENCE
