"""How close the plans come to the reference values: `python -m benchmarks.quality FOLDER`."""

from collections.abc import Sequence
from fnmatch import fnmatch
from pathlib import Path
from typing import Annotated

from typer import Option

from benchmarks.cases import (
    REFERENCES,
    ROBUST_FRONT,
    Case,
    Reference,
    cases_with_references,
    find_problems,
    read_references,
    usual_objective,
)
from benchmarks.command import Folder, Patterns, Seeds, Threads, note, run_command
from benchmarks.gaps import Result, progress_line, report
from benchmarks.runs import Settings, append_run, read_runs, run_case
from quayline.planning.errors import InputError
from quayline_worker.task import Limit


def main(
    folder: Folder,
    patterns: Patterns = None,
    reference: Annotated[
        Path | None, Option(exists=True, help="Default: the folder's reference.csv, or ours.")
    ] = None,
    seconds: float = 10,
    iterations: Annotated[int | None, Option(help="Instead of --seconds.")] = None,
    threads: Threads = 2,
    seeds: Seeds = 3,
    first_seed: int = 1,
    method: str = "engine",
    robust_front: Annotated[
        str, Option(help="Problems to run also on port_time, robustness and its spread.")
    ] = "congested-100",
    unreferenced: Annotated[bool, Option(help="Also run problems without a reference.")] = False,
    stop_at_optimum: Annotated[bool, Option(help="End a run at a proved optimum.")] = False,
    results: Annotated[Path | None, Option(help="Append each run here as a JSON line.")] = None,
    resume: Annotated[bool, Option(help="Reuse the runs that --results holds.")] = False,
) -> None:
    """Solve each problem over several seeds, check every plan, and print the gaps."""
    if resume and not results:
        raise InputError("--resume needs --results")
    own = folder / "reference.csv"
    references = read_references(reference or (own if own.exists() else REFERENCES))
    problems = find_problems(folder, patterns or ())
    cases = _cases(problems, references, robust_front, unreferenced)
    limit = Limit(iterations=iterations) if iterations else Limit(seconds=seconds)
    settings = Settings(limit, threads, method)
    earlier = read_runs(results) if results and resume else []
    done = {
        (run.name, run.objectives, run.seed): run for run in earlier if run.settings == settings
    }

    def result_of(case: Case) -> Result:
        runs = []
        for seed in range(first_seed, first_seed + seeds):
            run = done.get((case.name, case.objectives, seed))
            if run is None:
                run = run_case(case, seed, settings, stop_at_optimum=stop_at_optimum)
                note(progress_line(case, run))
                if results:
                    append_run(results, run)
            runs.append(run)
        return Result(case, runs)

    print(report([result_of(case) for case in cases]))


def _cases(
    problems: dict[str, Path],
    references: Sequence[Reference],
    robust_front: str,
    unreferenced: bool,
) -> list[Case]:
    cases = cases_with_references(problems, references)
    if unreferenced or not cases:
        known = {case.name for case in cases}
        cases += [
            Case(name, path, (usual_objective(path),))
            for name, path in problems.items()
            if name not in known
        ]
    return cases + [
        Case(case.name, case.path, ROBUST_FRONT, case.references)
        for case in cases
        if case.objectives == ("port_time",) and fnmatch(case.name, robust_front)
    ]


if __name__ == "__main__":
    run_command(main)
