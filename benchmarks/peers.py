"""The engine beside CP-SAT and pymoo's NSGA-II: `python -m benchmarks.peers FOLDER`."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from statistics import fmean
from typing import Annotated

import moocore
import numpy as np
from typer import Option

from benchmarks import pymoo_peer
from benchmarks.cases import ROBUST_FRONT, family, find_problems, read_problem
from benchmarks.command import Folder, Patterns, Seeds, Threads, note, run_command
from benchmarks.runs import checked_point
from benchmarks.tables import figure, markdown, per_cent
from quayline.planning.errors import InputError, NoPlanError
from quayline.planning.objectives import minimised
from quayline.planning.plan import Plan
from quayline.planning.problem import Problem
from quayline_worker.compare.indicators import Yardstick
from quayline_worker.compare.runs import Points
from quayline_worker.exact.search import Search
from quayline_worker.solve import solve
from quayline_worker.task import Limit, Monitor, Task

SAMPLE = (
    "genmb-40-1",
    "genmb-60-1",
    "genpk-40-3",
    "barcelona-36a-10",
    "kramer-200-1",
    "shanghai-18",
    "congested-50",
    "shifting-15",
    "tidal-20",
    "service-30",
)
# Those of each family's source; the last is the one compared alone. Others use port_time.
OWN_OBJECTIVES = {
    "genmb": ("cost",),
    "genpk": ("cost",),
    "shanghai": ("cranes", "port_time"),
    "congested": ROBUST_FRONT[::-1],
    "shifting": ("cost",),
    "service": ("dissatisfaction", "cost"),
}
CP_SAT_SETTINGS = (
    "subsolvers: ['no_lp'] num_full_subsolvers: 1",
    "subsolvers: ['core'] num_full_subsolvers: 1",
)

Method = Callable[[Task], Sequence[Plan]]


def engine(task: Task) -> Sequence[Plan]:
    limit = task.monitor.limit
    return solve(task.problem, task.objectives, limit, task.seed, threads=task.threads).plans


def cp_sat(settings: str, task: Task) -> Sequence[Plan]:
    """It is given the first come, first served plan, which shortens its horizon."""
    with suppress(NoPlanError):
        first_come = solve(task.problem, task.objectives, Limit(iterations=1), method="fcfs")
        task = replace(task, start_from=first_come.plans)
    task.monitor.start_clock()
    return Search(task, settings).run().plans


def nsga2(settings: pymoo_peer.Settings, task: Task) -> Sequence[Plan]:
    return pymoo_peer.run(task, settings).plans


@dataclass(frozen=True)
class Contest:
    name: str
    problem: Problem
    objectives: tuple[str, ...]
    seeds: range
    threads: int

    def fronts(self, method: Method, seconds: float) -> list[Points]:
        """For each seed, the checked plans that none beats, signed so that less is better."""
        fronts = []
        for seed in self.seeds:
            monitor = Monitor(Limit(seconds=seconds))
            plans: Sequence[Plan] = ()
            with suppress(NoPlanError, InputError):
                plans = method(Task(self.problem, self.objectives, monitor, seed, self.threads))
            points = [checked_point(self.problem, plan, self.objectives) for plan in plans]
            front = np.array([minimised(point, self.objectives) for point in points])
            fronts.append(front[moocore.is_nondominated(front)] if points else front)
        return fronts


def main(
    folder: Folder,
    patterns: Patterns = None,
    seconds: float = 10,
    short_seconds: Annotated[float, Option(help="The engine's time for the hypervolume.")] = 1,
    threads: Threads = 2,
    seeds: Seeds = 3,
    first_seed: int = 1,
    all_settings: Annotated[
        bool, Option(help="Try each peer with all its settings, and count its best.")
    ] = False,
    values: Annotated[bool, Option(help="Also compare the values on one objective.")] = True,
) -> None:
    """Run the engine and its peers one after another, on the same cores."""
    tried = None if all_settings else 1
    exact_peers = [partial(cp_sat, settings) for settings in CP_SAT_SETTINGS[:tried]]
    genetic_peers = [partial(nsga2, settings) for settings in pymoo_peer.SETTINGS[:tried]]
    value_rows, volume_rows = [], []
    for name, path in find_problems(folder, patterns or SAMPLE).items():
        own = OWN_OBJECTIVES.get(family(name), ("port_time",))
        whole = Contest(
            name, read_problem(path), own, range(first_seed, first_seed + seeds), threads
        )
        alone = replace(whole, objectives=own[-1:])
        genetic = [whole.fronts(peer, seconds) for peer in genetic_peers]
        volume_rows.append(_volume_row(whole, whole.fronts(engine, short_seconds), genetic))
        note(" ".join(volume_rows[-1]))
        if values:
            if len(own) > 1:
                genetic = [alone.fronts(peer, seconds) for peer in genetic_peers]
            exact = [alone.fronts(peer, seconds) for peer in exact_peers]
            value_rows.append(_value_row(alone, alone.fronts(engine, seconds), exact, genetic))
            note(" ".join(value_rows[-1]))
    if values:
        print(markdown(("Problem", "Objective", "Engine", "CP-SAT", "NSGA-II"), value_rows))
    times = f"Engine, {short_seconds:g} s", f"NSGA-II, {seconds:g} s"
    print(markdown(("Hypervolume", "Objectives", *times, "Higher"), volume_rows))


Fronts = list[Points]


def _value_row(contest: Contest, ours: Fronts, *peers: list[Fronts]) -> list[str]:
    """Means over the seeds, and by how much each peer's best settings are worse."""
    base = _mean_value(ours)
    row = [contest.name, contest.objectives[0], figure(base)]
    for by_settings in peers:
        best = min((v for v in map(_mean_value, by_settings) if v is not None), default=None)
        gap = f" ({per_cent(100 * (best / base - 1))})" if best and base else ""
        row.append(figure(best) + gap)
    return row


def _mean_value(fronts: Fronts) -> float | None:
    return fmean(front.min() for front in fronts) if all(map(len, fronts)) else None


def _volume_row(contest: Contest, ours: Fronts, by_settings: list[Fronts]) -> list[str]:
    found = [front for fronts in (ours, *by_settings) for front in fronts if len(front)]

    def volume(fronts: Fronts) -> float:
        return fmean(Yardstick(found).hypervolume(front) if len(front) else 0 for front in fronts)

    own, peer = round(volume(ours), 4), round(max(map(volume, by_settings)), 4)
    higher = "engine" if own > peer else "NSGA-II" if peer > own else "neither"
    return [contest.name, ", ".join(contest.objectives), f"{own:.4f}", f"{peer:.4f}", higher]


if __name__ == "__main__":
    run_command(main)
