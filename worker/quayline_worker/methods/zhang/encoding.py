"""What the methods of Zhang 2025 share, as far as its outline shows: a nest gives each call a
berthing time, a position and a number of cranes, and Algorithm 1 makes that a plan."""

import moocore
import numpy as np

from quayline_worker.jit import kernel
from quayline_worker.jit.reference import by_reference
from quayline_worker.methods.archive import Floats, Genome, Ints
from quayline_worker.methods.decoding.insertion import place_all_earliest
from quayline_worker.methods.decoding.instance import Instance
from quayline_worker.methods.decoding.plan import PartialPlan, follow_order
from quayline_worker.methods.decoding.scoring import score_plan
from quayline_worker.methods.search import Search

TIME, POSITION, CRANES = 0, 1, 2
NESTS = 50


def first_come(instance: Instance, cranes: Ints) -> Genome:
    return np.column_stack([instance.earliest, instance.port.calls["preferred"], cranes])


@kernel
def decode(whole_plan: PartialPlan, genomes: Floats, scores: Floats) -> None:
    """The call with the earliest berthing time goes next, with the nearest free cranes. If it
    would overlap another or cross its cranes it moves along the quay, or else waits."""
    plan = by_reference(whole_plan)
    for member in range(len(genomes)):
        genome = genomes[member]
        for number, request in enumerate(plan.requests):
            request.not_before = int(np.rint(genome[number, TIME]))
            request.target = int(np.rint(genome[number, POSITION]))
            request.cranes = int(np.rint(genome[number, CRANES]))
        by_time = np.argsort(genome[:, TIME][plan.arrivals], kind="mergesort")
        follow_order(plan, plan.arrivals[by_time])
        place_all_earliest(plan)
        score_plan(plan, scores[member])


class Colony:
    """The nests, best first, and the range of each gene."""

    def __init__(self, search: Search) -> None:
        self._search, self._random = search, search.random
        instance = search.instance
        lowest, highest = instance.position_range()
        # A time before a call's arrival only moves it up the order.
        leeway = 2 * instance.handling_range()[1].max()
        self.low = np.column_stack(
            [instance.earliest - leeway, lowest, instance.fewest_cranes - 0.49]
        )
        self.high = np.column_stack(
            [instance.earliest + leeway, highest, instance.most_cranes + 0.49]
        )
        self.nests = search.evaluate(self._first_nests()).best(NESTS)

    def _first_nests(self) -> Floats:
        """About half of the positions are the preferred ones."""
        calls = self._search.instance.port.calls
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
