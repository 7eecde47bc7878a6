"""A peer: pymoo's NSGA-II over the compiled greedy decoders of the papers' methods.

A genome has a row for each call: a time that orders it, its cranes, and a third gene that is the
decoder's own. pymoo's stock mating loops over individuals in Python, so here it works on arrays.
"""

from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from functools import cache, partial
from multiprocessing import get_context

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.population import Population
from pymoo.core.problem import Problem as PymooProblem
from pymoo.core.termination import NoTermination

from quayline.planning.errors import NoPlanError
from quayline.planning.problem import Problem
from quayline_worker.methods.archive import Floats, Ints
from quayline_worker.methods.decoding.instance import Instance
from quayline_worker.methods.decoding.plan import PartialPlan
from quayline_worker.methods.jiao import encoding as jiao
from quayline_worker.methods.rodriguez import encoding as rodriguez
from quayline_worker.methods.search import Algorithm, Search, run_search
from quayline_worker.methods.zhang import encoding as zhang
from quayline_worker.task import Monitor, Outcome, Task

TIME, CRANES, OWN = range(3)
CROSSOVER_RATE = 0.7


@dataclass(frozen=True)
class Settings:
    population: int
    # The mean number of genes that a mutation changes.
    mutations: float


SETTINGS = (Settings(100, 2), Settings(40, 2), Settings(250, 2))


@dataclass(frozen=True)
class Encoding:
    decode: Callable[[PartialPlan, Floats, Floats], None]
    # For each call, the least, the first and the greatest value of the decoder's own gene.
    own_gene: Callable[[Instance], tuple[Ints, Ints, Ints]]


def run(task: Task, settings: Settings) -> Outcome:
    """Python runs one thread at a time, so each core evolves a population in its own process."""
    islands = [
        replace(task, monitor=Monitor(task.monitor.limit), seed=task.seed * task.threads + island)
        for island in range(task.threads)
    ]
    with ProcessPoolExecutor(task.threads, get_context("spawn")) as pool:
        outcomes = list(pool.map(partial(run_island, settings=settings), islands))
    plans = [plan for outcome in outcomes for plan in outcome.plans]
    return Outcome(plans, sum(outcome.iterations for outcome in outcomes))


def run_island(task: Task, settings: Settings) -> Outcome:
    try:
        return run_search(task, _algorithm(_encoding_for(task.problem), settings))
    except NoPlanError:
        return Outcome([])


def _encoding_for(problem: Problem) -> Encoding:
    if problem.terminal.rules.crane_mode == "flexible":
        return Encoding(_decode_shifting, _handling)
    if any(call.preferred_position_m is not None for call in problem.calls):
        return Encoding(_decode_aiming, _position)
    return Encoding(_decode_packing, _buffer)


def _decode_shifting(plan: PartialPlan, genomes: Floats, scores: Floats) -> None:
    jiao.decode(plan, _in_order(genomes, [OWN]), scores)


def _decode_aiming(plan: PartialPlan, genomes: Floats, scores: Floats) -> None:
    zhang.decode(plan, np.ascontiguousarray(genomes[:, :, [TIME, OWN, CRANES]]), scores)


def _decode_packing(plan: PartialPlan, genomes: Floats, scores: Floats) -> None:
    rodriguez.decode(plan, _in_order(genomes, [CRANES, OWN]), scores)


def _in_order(genomes: Floats, genes: list[int]) -> Ints:
    order = genomes[:, :, [TIME]].argsort(axis=1)
    values = np.take_along_axis(np.rint(genomes[:, :, genes]).astype(np.int64), order, axis=1)
    return np.ascontiguousarray(np.concatenate([order, values], axis=2))


def _handling(instance: Instance) -> tuple[Ints, Ints, Ints]:
    shortest, longest = instance.handling_range()
    return shortest, shortest, longest


def _position(instance: Instance) -> tuple[Ints, Ints, Ints]:
    low, high = instance.position_range()
    return low, instance.port.calls["preferred"].clip(low, high), high


def _buffer(instance: Instance) -> tuple[Ints, Ints, Ints]:
    full = instance.full_buffers()
    return 0 * full, 0 * full, full


@cache
def _algorithm(encoding: Encoding, settings: Settings) -> Algorithm:
    def evolve(search: Search) -> Iterator[None]:
        nsga2 = _Nsga2(_Breeder(search, encoding, settings), settings.population)
        seed = int(search.random.integers(2**31))
        nsga2.setup(_Berthing(search), termination=NoTermination(), seed=seed)
        while True:
            nsga2.next()
            yield

    def first_come(instance: Instance) -> Floats:
        return np.column_stack(
            [instance.earliest, instance.most_cranes, encoding.own_gene(instance)[1]]
        )

    return Algorithm(encoding.decode, first_come, evolve)


class _Breeder:
    def __init__(self, search: Search, encoding: Encoding, settings: Settings) -> None:
        self._instance: Instance = search.instance
        self.random, self._settings = search.random, settings
        instance = search.instance
        least, self._first, most = encoding.own_gene(instance)
        if encoding.own_gene is _buffer and "robustness" not in search.objectives:
            most = least
        self._usual_stay = instance.handling_range()[0].mean()
        self._spreads_own_gene = "robustness" in search.objectives
        no_limit = np.full(instance.size, np.inf)
        self._low = np.column_stack([-no_limit, instance.fewest_cranes, least])
        self._high = np.column_stack([no_limit, instance.most_cranes, most])

    def first_genomes(self) -> Floats:
        """Dispatch rules, from first come to shortest first, with few cranes to many."""
        instance, size = self._instance, self._settings.population
        work = instance.handling(instance.fewest_cranes) / np.maximum(
            instance.port.calls["priority"], 0.01
        )
        weights = 10 ** self.random.uniform(-3, 1.5, (size, 1))
        genomes = np.empty((size, instance.size, 3))
        genomes[:, :, TIME] = instance.earliest + weights * (work - work.max())
        shares = self.random.random((size, 1)) + self.random.normal(0, 0.2, (size, instance.size))
        genomes[:, :, CRANES] = instance.fewest_cranes + shares * (
            instance.most_cranes - instance.fewest_cranes
        )
        shares = self.random.uniform(-0.5, 1.5, (size, 1)) * self._spreads_own_gene
        genomes[:, :, OWN] = self._first + shares * (self._high[:, OWN] - self._first)
        return genomes.clip(self._low, self._high)

    def children(self, parents: Floats, mates: Floats) -> Floats:
        """The mate gives the genes of the calls that arrive in one stretch of time."""
        random, instance, size = self.random, self._instance, len(parents)
        first, last = np.sort(random.choice(instance.earliest, (2, size, 1)), axis=0)
        crosses = random.random((size, 1)) < CROSSOVER_RATE
        from_mate = crosses & (first <= instance.earliest) & (instance.earliest <= last)
        genomes = np.where(from_mate[:, :, None], mates, parents)
        is_free = self._high > self._low
        mutates = random.random(genomes.shape) < self._settings.mutations / is_free.sum()
        members, calls, genes = np.nonzero(mutates)
        span = (self._high - self._low)[calls, genes]
        sizes = np.choose(genes, [self._usual_stay, 1, np.nan_to_num(span, posinf=0) / 10])
        genomes[members, calls, genes] += sizes * random.standard_cauchy(len(genes))
        return genomes.clip(self._low, self._high)


class _Berthing(PymooProblem):  # type: ignore[misc]
    def __init__(self, search: Search) -> None:
        super().__init__(n_var=3 * search.instance.size, n_obj=len(search.objectives))
        self._search = search

    def _evaluate(self, x: Floats, out: dict[str, Floats], *_: object, **__: object) -> None:
        out["F"] = self._search.evaluate(x.reshape(len(x), -1, 3)).scores


class _Nsga2(NSGA2):  # type: ignore[misc]
    def __init__(self, breeder: _Breeder, size: int) -> None:
        first = breeder.first_genomes().reshape(size, -1)
        super().__init__(pop_size=size, sampling=first, eliminate_duplicates=False)
        self._breeder = breeder

    def _infill(self) -> Population:
        """Binary tournaments by rank, then crowding."""
        genomes, rank, crowding = self.pop.get("X", "rank", "crowding")
        size = len(genomes)
        genomes = genomes[np.lexsort((-crowding, rank))].reshape(size, -1, 3)
        parents, mates = self._breeder.random.integers(size, size=(2, 2, size)).min(axis=0)
        children = self._breeder.children(genomes[parents], genomes[mates])
        return Population.new("X", children.reshape(size, -1))
