"""The runs on one problem, summed up and ranked."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean, median, stdev

from quayline.planning.objectives import OBJECTIVES
from quayline_worker.compare import significance
from quayline_worker.compare.indicators import Indicator, front_indicators
from quayline_worker.compare.runs import Run

# Coarser than floating-point error, which would otherwise decide ties.
DECIMALS = 6


@dataclass(frozen=True)
class Comparison:
    name: str
    objectives: tuple[str, ...]
    runs: Sequence[Run]
    rank_by: str = "hypervolume"
    # What the reader should know about a method before judging it.
    notes: Sequence[str] = ()

    @cached_property
    def solved(self) -> dict[str, list[Run]]:
        """The runs that gave plans, by method."""
        by_method: dict[str, list[Run]] = {}
        for run in self.runs:
            if not run.failure:
                by_method.setdefault(run.method, []).append(run)
        return by_method

    @property
    def failures(self) -> dict[str, str]:
        return {run.method: run.failure for run in self.runs if run.failure}

    @cached_property
    def indicators(self) -> list[Indicator]:
        """The first ranks the methods. With one objective it is that objective's value."""
        if len(self.objectives) > 1:
            fronts = [run.points for runs in self.solved.values() for run in runs]
            return sorted(front_indicators(fronts), key=lambda i: i.label.lower() != self.rank_by)
        objective = OBJECTIVES[self.objectives[0]]
        label, sign = objective.label, objective.sign
        return [Indicator(label, lambda points: sign * points.min(), objective.maximised)]

    def sample(self, method: str, indicator: Indicator) -> list[float]:
        return [round(float(indicator.of(run.points)), DECIMALS) for run in self.solved[method]]

    @cached_property
    def scores(self) -> dict[str, list[float]]:
        """Each method's values of the first indicator, the best method first."""
        scores = {method: self.sample(method, self.indicators[0]) for method in self.solved}
        ranked = sorted(scores, key=lambda method: self._merit(scores[method]), reverse=True)
        return {method: scores[method] for method in ranked}

    def _merit(self, scores: Sequence[float]) -> float:
        return fmean(scores) if self.indicators[0].maximised else -fmean(scores)

    @property
    def kruskal_wallis(self) -> float:
        return significance.kruskal_wallis(self.scores)

    @cached_property
    def wilcoxon(self) -> dict[tuple[str, str], float]:
        """By pair of methods, the better one first."""
        return significance.wilcoxon(self.scores)

    def beats(self, one: str, other: str) -> bool:
        return self.wilcoxon.get((one, other), 1.0) < significance.LEVEL

    def typical_run(self, method: str) -> Run:
        """The method's run with the median score."""
        scores = self.scores[method]
        middle = median(scores)
        nearest = min(range(len(scores)), key=lambda index: abs(scores[index] - middle))
        return self.solved[method][nearest]

    def summary_table(self) -> tuple[list[str], list[list[str]]]:
        header = ["Method", "Solved", *(each.label for each in self.indicators)]
        rows = [
            [
                method,
                f"{len(self.solved[method])} of {sum(run.method == method for run in self.runs)}",
                *(mean_and_deviation(self.sample(method, each)) for each in self.indicators),
            ]
            for method in self.scores
        ]
        return header, rows

    def effort_table(self) -> tuple[list[str], list[list[str]]]:
        rows = [
            [
                method,
                f"{fmean(run.iterations for run in self.solved[method]):,.0f}",
                f"{fmean(run.seconds for run in self.solved[method]):,.2f}",
            ]
            for method in self.scores
        ]
        return ["Mean effort", "Iterations", "Seconds"], rows

    def tests_table(self) -> tuple[list[str], list[list[str]]]:
        rows = [
            [f"{one} against {other}", f"{p:.2g}", one if self.beats(one, other) else "not shown"]
            for (one, other), p in self.wilcoxon.items()
        ]
        return ["Wilcoxon rank-sum test", "p (Bonferroni)", "Better"], rows


def mean_and_deviation(values: Sequence[float]) -> str:
    mean = fmean(values)
    decimals = 3 if abs(mean) < 10 else 1 if abs(mean) < 10_000 else 0
    deviation = f" ± {stdev(values):,.{decimals}f}" if len(values) > 1 else ""
    return f"{mean:,.{decimals}f}{deviation}"
