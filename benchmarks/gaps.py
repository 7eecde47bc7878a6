"""Runs set against their reference values, as Markdown."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from statistics import fmean

from benchmarks.cases import ROBUST_FRONT, Case, Reference, family
from benchmarks.runs import Run
from benchmarks.tables import figure, markdown, per_cent
from quayline.planning.objectives import minimised

# Families that are one published set, and are summed up together.
SETS = {"genmb": "genmb, genpk", "genpk": "genmb, genpk"}

Gaps = Sequence[float | None]


@dataclass(frozen=True)
class Result:
    """A case and its runs, one a seed."""

    case: Case
    runs: Sequence[Run]

    def values(self, objective: str, at_most_cranes: int | None = None) -> list[float | None]:
        return [_best(run, objective, at_most_cranes) for run in self.runs]

    def gaps(self, known: Reference) -> Gaps:
        values = self.values(known.objective, known.at_most_cranes)
        return [None if value is None else known.gap(value) for value in values]


def report(results: Sequence[Result]) -> str:
    singles = [result for result in results if len(result.case.objectives) == 1]
    fronts = [result for result in results if len(result.case.objectives) == 2]
    robust = [result for result in results if result.case.objectives == ROBUST_FRONT]
    sections = [
        (_SINGLE, [_single_row(result) for result in singles]),
        (_POINT, [row for result in fronts for row in _missed_points(result)]),
        (_FAMILY, _family_rows(singles)),
        (_FRONT, [_front_row(result) for result in fronts]),
        (_ROBUST, [_robust_row(result) for result in robust]),
    ]
    return "\n".join(markdown(header, rows) for header, rows in sections if rows)


def progress_line(case: Case, run: Run) -> str:
    result = Result(case, [run])
    gaps = [result.gaps(known)[0] for known in case.references]
    if len(case.objectives) == 1:
        found = figure(result.values(case.objectives[0])[0])
    else:
        found = f"{len(run.points)} plans, {_reached(gaps)} of {len(gaps)} points"
    gap = f" ({per_cent(_over(fmean, gaps))})" if gaps else ""
    return (
        f"{case.name} {','.join(case.objectives)} seed {run.seed}: {found}{gap}, "
        f"{run.seconds:.1f} s, {run.iterations:,} iterations"
    )


_SINGLE = ("Problem", "Objective", "Reference", "Mean", "Mean gap", "Best", "Worst", "Seconds")


def _single_row(result: Result) -> Sequence[str]:
    case = result.case
    mean = figure(_over(fmean, result.values(case.objectives[0])))
    seconds = f"{fmean(run.seconds for run in result.runs):.1f}"
    if not case.references:
        return case.name, case.objectives[0], "", mean, "", "", "", seconds
    known = case.references[0]
    reference = figure(known.value) + (" (proved)" if known.proved else "")
    gaps = (per_cent(_over(summary, result.gaps(known))) for summary in (fmean, min, max))
    return case.name, known.objective, reference, mean, *gaps, seconds


_FAMILY = (
    "Problems",
    "Rows",
    "Reached in a run",
    "Reached by the mean",
    "Mean gap",
    "Worst row",
)


def _family_rows(results: Sequence[Result]) -> list[Sequence[object]]:
    groups: dict[str, dict[str, list[Gaps]]] = {}
    for result in results:
        for known in result.case.references:
            name = family(known.problem)
            kinds = groups.setdefault(SETS.get(name, name), {})
            kinds.setdefault("proved" if known.proved else "open", []).append(result.gaps(known))
    rows = []
    for name, kinds in groups.items():
        rows.append(_family_row(name, [gaps for kind in kinds.values() for gaps in kind]))
        if len(kinds) > 1:
            rows += [_family_row(f"{name}: {kind}", gaps) for kind, gaps in kinds.items()]
    return rows


def _family_row(name: str, rows: Sequence[Gaps]) -> Sequence[object]:
    means = [_over(fmean, gaps) for gaps in rows]
    in_a_run = sum(_reached(gaps) / len(gaps) for gaps in rows)
    summaries = (per_cent(_over(summary, means)) for summary in (fmean, max))
    return name, len(rows), figure(in_a_run), _reached(means), *summaries


_FRONT = ("Front", "Reference points", "Reached, by seed", "Mean gap", "Worst gap")


def _front_row(result: Result) -> Sequence[object]:
    by_point = [result.gaps(known) for known in result.case.references]
    reached = ", ".join(str(_reached(gaps)) for gaps in zip(*by_point, strict=True))
    every = [gap for gaps in by_point for gap in gaps]
    summaries = (per_cent(_over(summary, every)) for summary in (fmean, max))
    return result.case.name, len(by_point), reached, *summaries


_POINT = ("Missed point", "At most cranes", "Reference", "Gap, by seed")


def _missed_points(result: Result) -> Iterable[Sequence[object]]:
    for known in result.case.references:
        gaps = result.gaps(known)
        if _reached(gaps) < len(gaps):
            by_seed = ", ".join(map(per_cent, gaps))
            yield known.problem, known.at_most_cranes, figure(known.value), by_seed


_ROBUST = ("Three-objective front", "Plans", "Least port_time", "Gap", "Highest robustness")


def _robust_row(result: Result) -> Sequence[object]:
    robustness = _over(fmean, result.values("robustness"))
    return (
        result.case.name,
        figure(fmean(len(run.points) for run in result.runs)),
        figure(_over(fmean, result.values("port_time"))),
        ", ".join(per_cent(_over(fmean, result.gaps(known))) for known in result.case.references),
        "none" if robustness is None else f"{robustness:.4f}",
    )


def _best(run: Run, objective: str, at_most_cranes: int | None) -> float | None:
    points = [p for p in run.points if at_most_cranes is None or p["cranes"] <= at_most_cranes]
    return min(points, key=lambda p: minimised(p, [objective]))[objective] if points else None


def _over(summary: Callable[[list[float]], float], values: Gaps) -> float | None:
    """A summary of the values, or None if a run lacks one: a failure must not flatter a mean."""
    present = [value for value in values if value is not None]
    return summary(present) if len(present) == len(values) else None


def _reached(gaps: Gaps) -> int:
    return sum(gap is not None and gap <= 0 for gap in gaps)
