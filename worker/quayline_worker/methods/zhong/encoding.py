"""What the methods of Zhong 2022 share: real-coded genes, and the hydrologic cycle.

A call has a berth gene and a crane gene, each rounded up as in Figure 3: 2.3 and 3.8 mean the
third berth that suits it, and four cranes. On a continuous quay a stretch of deep enough water
counts as a berth, and the gene's fraction gives the position in it.
"""

import math
from collections.abc import Callable

import numpy as np

from quayline_worker.engine.core.layout import NEVER
from quayline_worker.jit import helper, kernel
from quayline_worker.jit.reference import by_reference
from quayline_worker.methods.archive import Floats, Ints
from quayline_worker.methods.decoding.insertion import (
    all_places,
    begin_plan,
    find_position,
    first_start,
    only,
    place_earliest,
)
from quayline_worker.methods.decoding.instance import Instance
from quayline_worker.methods.decoding.plan import PartialPlan, add_to_timeline
from quayline_worker.methods.decoding.scoring import score_plan
from quayline_worker.methods.population import Population, dominating
from quayline_worker.methods.search import Search

BERTH, CRANES = 0, 1
POPULATION, GENERATIONS, FLOWS, EVAPORATION_RATE = 50, 3000, 3, 0.25
# The paper leaves its Gaussian mutation open: this share of the genes, by this share of a range.
RAIN_GENES, RAIN_DEVIATION = 0.1, 1 / 3


def first_come(instance: Instance, cranes: Ints) -> Floats:
    """The berths take turns."""
    turns = instance.plan.arrivals.argsort() % [len(places) for places in instance.places]
    return np.column_stack([turns + 1e-9, cranes])


@kernel
def decode(whole_plan: PartialPlan, genomes: Floats, scores: Floats) -> None:
    """The plan's order never changes: by arrival, and then by most containers."""
    plan = by_reference(whole_plan)
    for member in range(len(genomes)):
        genome = genomes[member]
        for number, request in enumerate(plan.requests):
            place = plan.port.places[_own_berth(plan, number, genome[number, BERTH])]
            room = place.max_position - place.min_position
            request.target = place.min_position + int(room * (1 - -genome[number, BERTH] % 1))
            request.cranes = math.ceil(genome[number, CRANES])
        begin_plan(plan)
        for number in plan.order[plan.state.fixed_calls :]:
            _serve(plan, number, _own_berth(plan, number, genome[number, BERTH]))
        score_plan(plan, scores[member])


@helper
def _own_berth(plan: PartialPlan, number: int, gene: float) -> int:
    return int(plan.port.calls[number].first_place + math.ceil(gene) - 1)


@helper
def _serve(plan: PartialPlan, number: int, berth: int) -> None:
    """On arrival at its own berth; or reassigned to a vacant one; or it waits for its own."""
    start = first_start(plan, number)
    choices = (only(berth), all_places(plan.port.calls[number]))
    for places in choices:
        if start < NEVER and find_position(plan, number, places, start):
            add_to_timeline(plan, number)
            return
    for places in choices:
        if place_earliest(plan, number, places):
            return


class Cycle:
    """A population of water drops, and the three operators of Algorithm 1."""

    def __init__(self, search: Search) -> None:
        instance = search.instance
        berths = [len(places) for places in instance.places]
        self._search, self._random = search, search.random
        self.high = np.column_stack([berths, instance.most_cranes]).astype(float)
        self.low = np.column_stack([np.zeros(instance.size), instance.fewest_cranes - 1]) + 1e-9
        self.drops = self._evaluate(self.random_genomes(POPULATION))

    def random_genomes(self, count: int) -> Floats:
        return self._random.uniform(self.low, self.high, (count, *self.low.shape))

    def _evaluate(self, genomes: Floats) -> Population:
        return self._search.evaluate(genomes.clip(self.low, self.high))

    def flow(self, move_optimal: Callable[[Floats], Floats]) -> None:
        """Equation 15. A drop flows toward one that dominates it, and on while it improves."""
        drops, moving = self.drops, np.arange(POPULATION)
        for _ in range(FLOWS):
            here = drops[moving]
            is_below = dominating(drops.scores, here.scores[:, None])
            downhill = drops.genomes[(is_below * self._random.random(is_below.shape)).argmax(1)]
            there = here.genomes + (downhill - here.genomes) * self._random.random(downhill.shape)
            is_optimal = ~is_below.any(axis=1)
            there[is_optimal] = move_optimal(here.genomes[is_optimal])
            flowed = self._evaluate(there)
            is_better = dominating(flowed.scores, here.scores)
            moving = moving[is_better]
            drops[moving] = flowed[is_better]
            if not len(moving):
                return

    def infiltrate(self) -> Population:
        """Line 14: some of each drop's genes move toward or away from another drop's."""
        genomes, random = self.drops.genomes, self._random
        is_moved = random.random(genomes.shape) < random.random((POPULATION, 1, 1))
        gaps = genomes - genomes[random.permutation(POPULATION)]
        return self._evaluate(genomes + is_moved * gaps * random.uniform(-1, 1, genomes.shape))

    def evaporate_and_precipitate(self) -> None:
        """Line 19: a drop that evaporates falls anywhere, or near a plan of the archive."""
        random, front = self._random, self._search.front
        evaporated = np.flatnonzero(random.random(POPULATION) < EVAPORATION_RATE)
        rain = self.random_genomes(len(evaporated))
        if len(front):
            noise = random.normal(0, RAIN_DEVIATION, rain.shape) * (self.high - self.low)
            near = front.genomes[random.integers(len(front), size=len(rain))]
            near += noise * (random.random(rain.shape) < RAIN_GENES)
            rain = np.where(random.random((len(rain), 1, 1)) < 0.5, rain, near)
        self.drops[evaporated] = self._evaluate(rain)
