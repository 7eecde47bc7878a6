"""What the methods of Hsu 2020 share: a position ranks the calls in order of placing, and the
second stage (section 4.2.3) turns it into a plan."""

import numpy as np

from quayline_worker.engine.core.layout import NEVER
from quayline_worker.engine.core.prices import price
from quayline_worker.engine.core.timing import next_berthing
from quayline_worker.jit import helper, kernel
from quayline_worker.jit.reference import by_reference
from quayline_worker.methods import shifts
from quayline_worker.methods.archive import Floats, Genome, Genomes, Ints
from quayline_worker.methods.board import EITHER_END, PRESET, Board, follow_order, settle
from quayline_worker.methods.placing import (
    all_places,
    begin_plan,
    find_spot,
    first_start,
    is_waiting_cheaper,
)
from quayline_worker.methods.scoring import score_plan
from quayline_worker.methods.site import Site

RANK = 0
PARTICLES, ITERATIONS = 64, 20


def rank_order(positions: Floats) -> Genomes:
    """Section 4.2.1, counting from 0: [0.2, 0.6, 0.7, 0.4] gives [0, 2, 3, 1]."""
    return np.asarray(positions.argsort(axis=1, kind="stable").argsort(axis=1), np.int64)


def first_come(site: Site, _cranes: Ints) -> Genome:
    return site.board.arrivals.argsort()[:, None]


@kernel
def decode(whole_board: Board, genomes: Genomes, scores: Floats) -> None:
    board = by_reference(whole_board)
    for member in range(len(genomes)):
        will_shift = shifts.allow(board)
        _lay_out(board, genomes[member])
        if will_shift and not _play_events(board):
            shifts.forbid(board)
            _lay_out(board, genomes[member])
        score_plan(board, scores[member])


@helper
def _lay_out(board: Board, genome: Genome) -> None:
    """Each call wants to berth on arrival, at its preferred position, with all its cranes."""
    for number, call in enumerate(board.port.calls):
        wish = board.wishes[number]
        wish.aim = call.preferred if call.has_preferred else EITHER_END
        wish.cranes, wish.not_before = call.max_cranes, 0
        board.waiting[genome[number, RANK]] = number
    follow_order(board, board.waiting)
    begin_plan(board)
    for number in board.order[board.state.fixed_calls :]:
        _resolve_overlaps(board, number)


@helper
def _resolve_overlaps(board: Board, number: int) -> None:
    """Up the quay, down the quay or later: whichever costs least (equations 18 to 21)."""
    port, call, tariff = board.port, board.port.calls[number], board.tariffs[0]
    stay, start = board.stays[number], first_start(board, number)
    best_start, least = NEVER, np.inf
    while start < NEVER:
        is_found = _find_spot_with_most_cranes(board, number, start)
        if is_found and price(port, tariff, call, stay) < least:
            best_start, least = start, price(port, tariff, call, stay)
        start = next_berthing(port, call, board.state.retry)
        if is_found and not is_waiting_cheaper(board, number, start):
            break
    if best_start == NEVER:
        return
    if best_start != stay.start:
        # Waiting did not pay after all.
        board.state.first_live = 0
        _find_spot_with_most_cranes(board, number, best_start)
    settle(board, number)


@helper
def _find_spot_with_most_cranes(board: Board, number: int, start: int) -> bool:
    """Where cranes cannot shift later on, the call takes as many as are free now."""
    call = board.port.calls[number]
    fewest = call.max_cranes if board.state.crane_rule == PRESET else call.min_cranes
    for cranes in range(call.max_cranes, fewest - 1, -1):
        board.wishes[number].cranes = cranes
        if find_spot(board, number, all_places(call), start):
            return True
    return False


@helper
def _play_events(board: Board) -> bool:
    """At each event, released cranes go to the calls at work, and the rest to those waiting."""
    for lane in range(len(board.port.lanes)):
        shifts.open_lane(board, lane)
        while shifts.advance(board):
            working, spare = board.working[: board.state.working], board.state.rail
            for number in working:
                spare -= board.gangs[number].cranes
            for number in working:
                gang = board.gangs[number]
                handed_on = min(spare, gang.most - gang.cranes)
                gang.cranes, spare = gang.cranes + handed_on, spare - handed_on
            shifts.berth_arrivals(board, spare)
            shifts.put_to_work(board)
    return shifts.went_well(board)
