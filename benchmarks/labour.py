"""What shifts and gangs gain and cost in the engine: `python -m benchmarks.labour FOLDER`."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from datetime import datetime, timedelta
from pathlib import Path
from statistics import fmean
from typing import Annotated

from typer import Option

from benchmarks.cases import find_problems
from benchmarks.checkouts import THIS_CHECKOUT, Solver, solver_of
from benchmarks.command import Folder, Seeds, Threads, note, run_command
from benchmarks.tables import figure, markdown, per_cent
from quayline.planning.plan import Front, Plan
from quayline_worker.task import Limit

WITH_SHIFTS = ("labour-week", "labour-week-flexible", "two-shifts")
FLEXIBLE = "harbour-week-flexible"
WITHOUT_SHIFTS = ("harbour-week", FLEXIBLE, "congested-100", "service-50")
_RATE_ITERATIONS = 20_000


def main(
    folder: Folder,
    against: Annotated[
        Path | None, Option(exists=True, help="A checkout to compare speed and time in port with.")
    ] = None,
    seconds: float = 10,
    iterations: Annotated[int | None, Option(help="For every run, instead of --seconds.")] = None,
    threads: Threads = 2,
    seeds: Seeds = 3,
) -> None:
    """Print the gangs saved, the crane jobs under an hour, and the speed of the search."""
    paths, numbers = find_problems(folder), range(1, seeds + 1)
    limit = Limit(iterations=iterations) if iterations else Limit(seconds=seconds)
    with ExitStack() as stack:
        checkouts = [THIS_CHECKOUT, *([against] if against else [])]
        solvers = [stack.enter_context(solver_of(checkout)) for checkout in checkouts]

        def fronts(solver: Solver, name: str, *objectives: str) -> list[Front]:
            note(f"{name}: {', '.join(objectives)}")
            return [solver(paths[name], objectives, limit, n, threads).front for n in numbers]

        savings = [
            _savings_row(name, fronts(solvers[0], name, "port_time", "gang_shifts"))
            for name in WITH_SHIFTS
        ]
        print(
            markdown(("Problem", "Baseline's gang shifts", "No slower, by seed", "Worst"), savings)
        )
        jobs = [
            _jobs_row(checkout, [front.plans[0] for front in fronts(solver, FLEXIBLE, "port_time")])
            for checkout, solver in zip(("This checkout", "The other"), solvers, strict=False)
        ]
        print(markdown((FLEXIBLE, "port_time", "Crane jobs", "Under an hour", "Worst seed"), jobs))
        moves = Limit(iterations=iterations or _RATE_ITERATIONS)
        rates = _rate_rows(solvers, paths, moves, numbers)
        print(markdown(("Problem", "Iterations a CPU second", "Compared"), rates))


def _savings_row(name: str, fronts: Sequence[Front]) -> Sequence[str]:
    """The fewest gang shifts of a plan with no more time in port than the baseline."""
    assert fronts[0].baseline
    usual = fronts[0].baseline.objectives
    fewest = [
        min(
            plan.objectives["gang_shifts"]
            for plan in front.plans
            if plan.objectives["port_time"] <= usual["port_time"]
        )
        for front in fronts
    ]
    worst = per_cent(100 * (max(fewest) / usual["gang_shifts"] - 1))
    return name, figure(usual["gang_shifts"]), ", ".join(map(figure, fewest)), worst


def job_lengths(plan: Plan) -> list[timedelta]:
    """A job is one crane's unbroken work on one call."""
    jobs: dict[tuple[str, str], list[list[datetime]]] = defaultdict(list)
    for stay in plan.calls:
        for spell in stay.work:
            for own in (jobs[stay.call, crane] for crane in spell.cranes):
                start = own.pop()[0] if own and own[-1][1] == spell.start else spell.start
                own.append([start, spell.end])
    return [end - start for own in jobs.values() for start, end in own]


def _jobs_row(checkout: str, plans: Sequence[Plan]) -> Sequence[str]:
    jobs = [job_lengths(plan) for plan in plans]
    short = [100 * fmean(length < timedelta(hours=1) for length in each) for each in jobs]
    port_time = fmean(plan.objectives["port_time"] for plan in plans)
    shares = (f"{share:.1f} %" for share in (fmean(short), max(short)))
    return checkout, figure(port_time), figure(fmean(map(len, jobs))), *shares


def _rate_rows(
    solvers: Sequence[Solver], paths: dict[str, Path], limit: Limit, seeds: range
) -> Iterator[Sequence[str]]:
    def rate(solver: Solver, name: str) -> float:
        runs = (solver(paths[name], ["port_time"], limit, seed, 1) for seed in seeds)
        return fmean(run.iterations_a_cpu_second for run in runs)

    own = {}
    for name in WITHOUT_SHIFTS:
        own[name], *others = (rate(solver, name) for solver in solvers)
        ratios = (f"{own[name] / other:.2f} of the other checkout" for other in others)
        yield name, f"{own[name]:,.0f}", "".join(ratios)
    with_shifts = rate(solvers[0], "labour-week")
    share = f"{with_shifts / own['harbour-week']:.2f} of harbour-week"
    yield "labour-week", f"{with_shifts:,.0f}", share


if __name__ == "__main__":
    run_command(main)
