"""The study in docs/papers.md: each paper's methods beside the engine, and Jiao's tide study.

python -m benchmarks.papers
"""

from collections.abc import Sequence
from concurrent.futures import Executor, ProcessPoolExecutor
from dataclasses import dataclass
from functools import cache, partial
from itertools import product
from pathlib import Path
from statistics import fmean
from typing import Annotated

import typer

from benchmarks.cases import ROBUST_FRONT, read_problem
from benchmarks.command import note, run_command
from benchmarks.tables import markdown
from quayline.planning.problem import Problem
from quayline_worker import generators
from quayline_worker.compare.comparison import Comparison, mean_and_deviation
from quayline_worker.compare.runs import Run, run_once
from quayline_worker.task import Limit

EXAMPLES = Path(__file__).parent.parent / "examples"
ENGINE = "engine"
GENERATED = {"shifting-30": partial(generators.shifting, calls=30, seed=0)}
# Shares of jumbos, mediums and feeders: Jiao's P1 to P4.
MIXES = ((1, 3, 6), (3, 3, 4), (5, 2, 3), (7, 2, 1))
WINDOW_HOURS = (0, 6, 12)


@dataclass(frozen=True)
class Paper:
    name: str
    methods: tuple[str, ...]
    # The paper finds the first of each pair better than the second.
    claims: tuple[tuple[str, str], ...]
    objectives: tuple[str, ...]
    problems: tuple[str, ...]


PAPERS = (
    Paper(
        "Zhong 2022",
        ("aemohco", "mohco"),
        (("aemohco", "mohco"),),
        ("cranes", "port_time"),
        ("shanghai-11", "shanghai-18"),
    ),
    Paper(
        "Rodriguez-Molins 2014",
        ("moga-sa", "spea2", "nsga2"),
        (("moga-sa", "spea2"), ("moga-sa", "nsga2"), ("spea2", "nsga2")),
        ROBUST_FRONT,
        ("congested-10", "congested-50"),
    ),
    Paper(
        "Hsu 2020", ("mpso", "pso"), (("mpso", "pso"),), ("cost",), ("shifting-15", "shifting-30")
    ),
    Paper(
        "Jiao 2018",
        ("hsa", "hpso", "ga"),
        (("hsa", "hpso"), ("hsa", "ga")),
        ("port_time",),
        ("tidal-6", "tidal-20", "tidal-40"),
    ),
    Paper(
        "Zhang 2025",
        ("imocs", "mocs"),
        (("imocs", "mocs"),),
        ("dissatisfaction", "cost"),
        ("service-20", "service-30", "service-50"),
    ),
)


@cache
def _problem(name: str) -> Problem:
    return GENERATED[name]() if name in GENERATED else read_problem(EXAMPLES / f"{name}.json")


def _run(name: str, objectives: tuple[str, ...], limit: Limit, turn: tuple[int, str]) -> Run:
    seed, method = turn
    return run_once(_problem(name), objectives, limit, method, seed)


def _paper_table(pool: Executor, paper: Paper, limit: Limit, seeds: int) -> str:
    methods, rows = (ENGINE, *paper.methods), []
    findings: dict[str, list[str]] = {}
    for name in paper.problems:
        note(name)
        turns = product(range(seeds), methods)
        runs = pool.map(partial(_run, name, paper.objectives, limit), turns)
        comparison = Comparison(name, paper.objectives, list(runs))
        scores = [mean_and_deviation(comparison.scores[method]) for method in methods]
        claims = "; ".join(_verdict(comparison, *claim) for claim in paper.claims)
        rows.append([name, *scores, claims, _verdict(comparison, ENGINE, _rival(comparison))])
        findings.setdefault(_finding(comparison, paper), []).append(name)
    header = ["Problem", *(f"`{method}`" for method in methods), "Paper's ranking", "Engine"]
    summary = "; ".join(f"{finding} on {', '.join(names)}" for finding, names in findings.items())
    return f"{markdown(header, rows)}\nThe paper's ranking {summary}.\n"


def _finding(comparison: Comparison, paper: Paper) -> str:
    if any(comparison.beats(other, one) for one, other in paper.claims):
        return "is contradicted"
    held = [comparison.beats(*claim) for claim in paper.claims]
    return "holds" if all(held) else "holds in part" if any(held) else "is not shown"


def _rival(comparison: Comparison) -> str:
    return next(method for method in comparison.scores if method != ENGINE)


def _verdict(comparison: Comparison, one: str, other: str) -> str:
    sign = ">" if comparison.beats(one, other) else "<" if comparison.beats(other, one) else "≈"
    return f"{one} {sign} {other}"


def _port_time(method: str, mix: Sequence[int], window: int, limit: Limit, seed: int) -> float:
    problem = generators.tidal(calls=30, seed=seed, window_hours=window, mix=mix)
    return float(run_once(problem, ("port_time",), limit, method, seed).points.min())


def _tide_table(pool: Executor, limit: Limit, seeds: int) -> str:
    rows = []
    for mix, method in product(MIXES, ("hsa", ENGINE)):
        note(f"tides, {mix}, {method}")
        free, *tidal = (
            fmean(pool.map(partial(_port_time, method, mix, window, limit), range(seeds)))
            for window in WINDOW_HOURS
        )
        rises = [f"{hours:.1f} ({100 * (hours / free - 1):+.1f} %)" for hours in tidal]
        rows.append([" : ".join(map(str, mix)), f"`{method}`", f"{free:.1f}", *rises])
    windows = [f"{hours}-hour windows" if hours else "No tide" for hours in WINDOW_HOURS]
    return markdown(["Jumbos : mediums : feeders", "Method", *windows], rows)


def main(
    seeds: Annotated[int, typer.Option(min=2)] = 10,
    seconds: Annotated[float, typer.Option(help="For each run; half for the tide study.")] = 1,
) -> None:
    """Print the tables of docs/papers.md. Two runs go at a time, on one thread each."""
    with ProcessPoolExecutor(2) as pool:
        for paper in PAPERS:
            table = _paper_table(pool, paper, Limit(seconds), seeds)
            print(f"### {paper.name}\n\n{table}", flush=True)
        print(f"### Tides\n\n{_tide_table(pool, Limit(seconds / 2), seeds)}")


if __name__ == "__main__":
    run_command(main)
