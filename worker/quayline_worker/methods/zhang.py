"""What the methods of Zhang 2025 share, as far as its outline shows: a nest gives each call a
berthing time, a position and a number of cranes, and Algorithm 1 makes that a plan."""

import moocore
import numpy as np

from quayline_worker.jit import helper, kernel
from quayline_worker.jit.reference import by_reference
from quayline_worker.methods.archive import Floats, Genome, Ints
from quayline_worker.methods.board import Board
from quayline_worker.methods.placing import place_all_earliest
from quayline_worker.methods.scoring import score_plan
from quayline_worker.methods.search import Search
from quayline_worker.methods.site import Site

TIME, POSITION, CRANES = 0, 1, 2
NESTS = 50


def first_come(site: Site, cranes: Ints) -> Genome:
    return np.column_stack([site.earliest, site.port.calls["preferred"], cranes])


@kernel
def decode(whole_board: Board, genomes: Floats, scores: Floats) -> None:
    """The call with the earliest berthing time goes next, with the nearest free cranes. If it
    would overlap another or cross its cranes it moves along the quay, or else waits."""
    board = by_reference(whole_board)
    for member in range(len(genomes)):
        genome = genomes[member]
        for number, wish in enumerate(board.wishes):
            wish.not_before = int(np.rint(genome[number, TIME]))
            wish.aim = int(np.rint(genome[number, POSITION]))
            wish.cranes = int(np.rint(genome[number, CRANES]))
        _order_by_time(board, genome)
        place_all_earliest(board)
        score_plan(board, scores[member])


@helper
def _order_by_time(board: Board, genome: Genome) -> None:
    """Insertion sort from the order of arrival, which is nearly right."""
    order, first = board.order, board.state.fixed_calls
    for turn in range(first, len(order)):
        number, slot = board.arrivals[turn], turn
        while slot > first and genome[order[slot - 1], TIME] > genome[number, TIME]:
            order[slot] = order[slot - 1]
            slot -= 1
        order[slot] = number


class Colony:
    """The nests, best first, and the range of each gene."""

    def __init__(self, search: Search) -> None:
        self._search, self._random = search, search.random
        site = search.site
        lowest = [places["min_position"].min() for places in site.places]
        highest = [places["max_position"].max() for places in site.places]
        # A time before a call's arrival only moves it up the order.
        leeway = 2 * site.handling_range()[1].max()
        self.low = np.column_stack([site.earliest - leeway, lowest, site.fewest_cranes - 0.49])
        self.high = np.column_stack([site.earliest + leeway, highest, site.most_cranes + 0.49])
        self.nests = search.evaluate(self._first_nests()).best(NESTS)

    def _first_nests(self) -> Floats:
        """About half of the positions are the preferred ones."""
        calls = self._search.site.port.calls
        nests = self._random.uniform(self.low, self.high, (NESTS, *self.low.shape))
        nests[:, :, TIME] = (nests[:, :, TIME] + self.low[:, TIME]) / 2
        is_preferred = calls["has_preferred"] & (self._random.random(nests.shape[:2]) < 0.5)
        nests[:, :, POSITION] = np.where(is_preferred, calls["preferred"], nests[:, :, POSITION])
        return nests.clip(self.low, self.high)

    def lay(self, eggs: Floats) -> None:
        """The best of the old and the new stay, by Pareto rank and crowding."""
        laid = self._search.evaluate(eggs.clip(self.low, self.high))
        self.nests = (laid + self.nests).best(NESTS)

    def worst(self, share: float) -> Floats:
        return self.nests.genomes[-round(share * NESTS) :]

    def elites(self, count: int) -> Floats:
        """Drawn from the nests that none dominates."""
        undominated = np.flatnonzero(moocore.is_nondominated(self.nests.scores))
        return self.nests[self._random.choice(undominated, count)].genomes

    def differences(self, count: int) -> Floats:
        """Each between two nests drawn at random."""
        one, other = self.nests.genomes[self._random.integers(NESTS, size=(2, count))]
        return np.asarray(one - other)
