"""What running any of the algorithms takes: the clock, the archive and reports of progress."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from itertools import islice

import numpy as np

from quayline.planning.errors import NoPlanError
from quayline.planning.objectives import natural
from quayline.planning.plan import Plan
from quayline_worker.engine.core.rng import new_rng
from quayline_worker.generators import congested
from quayline_worker.jit import announcing_compilation
from quayline_worker.methods.archive import (
    Archive,
    Floats,
    Genome,
    Genomes,
    Ints,
    admit_all,
    new_archive,
)
from quayline_worker.methods.decoding.instance import Instance
from quayline_worker.methods.decoding.plan import PartialPlan
from quayline_worker.methods.population import Population, spreads
from quayline_worker.task import Limit, Monitor, Outcome, Task

REPORT_SECONDS = 0.25
LEAST_REPORTS = 20
# Decoding a genome takes time in about the square of its calls. So many squared calls take
# roughly a tenth of a second, after which the clock is read.
WORK_PER_SLICE = 2_000_000


@dataclass(frozen=True)
class Algorithm:
    """`decode` scores genomes, and leaves the last one's plan behind. `first_come` is the
    genome for serving by arrival with given cranes. `evolve` is one run of the published length,
    or endless without `has_end`, and yields after each generation."""

    decode: Callable[[PartialPlan, Genomes, Floats], None]
    first_come: Callable[[Instance, Ints], Genome]
    evolve: Callable[["Search"], Iterator[None]]
    has_end: bool = True


class _InterruptedError(Exception):
    """The time is up, or the run was stopped."""


class Search:
    def __init__(self, task: Task, algorithm: Algorithm) -> None:
        self.instance = Instance(task.problem, task.objectives)
        self.objectives = task.objectives
        self.random = np.random.default_rng(task.seed)
        self.rng = new_rng(self.random)
        # An iteration is one genome decoded.
        self.iterations = 0
        self._monitor = task.monitor
        self._algorithm = algorithm
        self._archive: Archive | None = None
        self._next_report = (0.0, 0.0)

    @property
    def share(self) -> float:
        return self._monitor.share(self.iterations)

    @property
    def archive(self) -> Archive:
        assert self._archive is not None, "the first evaluation makes the archive"
        return self._archive

    @property
    def front(self) -> Population:
        archive = self.archive
        return Population(archive.genomes, archive.scores)[np.arange(archive.size[0])]

    def evaluate(self, genomes: Genomes) -> Population:
        """Score the genomes, and offer them to the archive."""
        if self._archive is None:
            self._archive = new_archive(genomes, len(self.objectives))
        genomes = np.ascontiguousarray(genomes)
        scores = np.empty((len(genomes), len(self.objectives)))
        for part in self.slices(len(genomes)):
            self._score(genomes[part], scores[part])
            if self.iterations == 0 and not self.archive.size[0]:
                self._serve_by_arrival(genomes[:1], scores[:1])
        return Population(genomes, scores)

    def draw_weights(self, sample: Population) -> Floats:
        """For an algorithm made for one objective: fitness is `scores @ weights`, in the units of
        the first. Each run draws new weights, so the archive gathers a front."""
        scales = spreads(sample.scores)
        return np.asarray(self.random.dirichlet(np.ones(len(scales))) * scales[0] / scales)

    def _serve_by_arrival(self, genomes: Genomes, scores: Floats) -> None:
        """The papers know no deadlines, and random genomes may never keep them all."""
        most, fewest = self.instance.most_cranes, self.instance.fewest_cranes
        for cranes in (most, (most + fewest) // 2):
            genomes[0] = self._algorithm.first_come(self.instance, cranes)
            self._score(genomes, scores)
            if self.archive.size[0]:
                return

    def _score(self, genomes: Genomes, scores: Floats) -> None:
        self._algorithm.decode(self.instance.plan, genomes, scores)
        admit_all(self.archive, genomes, scores)

    def slices(self, decodings: int) -> Iterator[slice]:
        """Splits a long piece of work, so that the search can end between two slices."""
        size = max(1, WORK_PER_SLICE // self.instance.size**2)
        for first in range(0, decodings, size):
            yield slice(first, first + size)
            self.iterations += min(size, decodings - first)
            self._check_clock()

    def _check_clock(self) -> None:
        seconds, share = self._monitor.seconds, self.share
        is_over = self._monitor.is_over(self.iterations)
        if is_over or seconds >= self._next_report[0] or share >= self._next_report[1]:
            self._next_report = seconds + REPORT_SECONDS, share + 1 / LEAST_REPORTS
            self._monitor.report(self.iterations, self._points())
        if is_over:
            raise _InterruptedError

    def _points(self) -> list[dict[str, float]]:
        points = self.archive.scores[: self.archive.size[0]].tolist()
        return [natural(point, self.objectives) for point in points]

    def outcome(self) -> Outcome:
        if not len(front := self.front):
            raise NoPlanError(
                f"none of this method's {self.iterations:,} tries kept every pin, deadline and "
                "tide; give it longer, or use the engine"
            )
        return Outcome([self.plan(genome) for genome in front.genomes], self.iterations)

    def plan(self, genome: Genome) -> Plan:
        scores = np.empty((1, len(self.objectives)))
        self._algorithm.decode(self.instance.plan, genome[None], scores)
        return self.instance.write_plan()


def run_search(task: Task, algorithm: Algorithm) -> Outcome:
    """Every restart adds to the same archive."""
    with announcing_compilation(task.monitor.report_compiling):
        _load_kernels(algorithm)
    search = Search(task, algorithm)
    task.monitor.start_clock()
    with suppress(_InterruptedError):
        while True:
            for _ in algorithm.evolve(search):
                pass
            if not task.monitor.limit.restarts:
                break
    task.monitor.stop_clock()
    return search.outcome()


@cache
def _load_kernels(algorithm: Algorithm) -> None:
    """Two generations on a small problem call every kernel, before the clock starts."""
    endless = Monitor(Limit(iterations=10**9))
    search = Search(Task(congested(calls=4), ("port_time",), endless), algorithm)
    list(islice(algorithm.evolve(search), 2))
