"""The HTML report: one file that needs no network, with tables, fronts and convergence."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import combinations
from statistics import median

import numpy as np
from jinja2 import Environment, PackageLoader, StrictUndefined
from plotly import graph_objects as go
from plotly.colors import qualitative
from plotly.offline import get_plotlyjs

from quayline.planning.objectives import OBJECTIVES
from quayline_worker.compare.comparison import Comparison
from quayline_worker.compare.runs import Run

CURVE_POINTS = 40
# Safe for colour-blind readers; enough for every method.
COLOURS = [*qualitative.Safe, *qualitative.Dark2]


def html_report(comparisons: Sequence[Comparison], setting: str, unit: str = "seconds") -> str:
    pages = Environment(
        loader=PackageLoader(__package__, "."), autoescape=True, undefined=StrictUndefined
    )
    sections = [(comparison, _charts(comparison, unit)) for comparison in comparisons]
    return pages.get_template("report.html").render(
        sections=sections, setting=setting, plotly=get_plotlyjs()
    )


def _charts(comparison: Comparison, unit: str) -> list[str]:
    if not comparison.solved:
        return []
    pairs = combinations(range(len(comparison.objectives)), 2)
    results = [_fronts(comparison, *pair) for pair in pairs] or [_spread(comparison)]
    config = {"displaylogo": False, "showSendToCloud": False}
    return [
        figure.to_html(full_html=False, include_plotlyjs=False, config=config)
        for figure in (*results, _convergence(comparison, unit))
    ]


def _fronts(comparison: Comparison, across: int, up: int) -> go.Figure:
    objectives = [OBJECTIVES[name] for name in comparison.objectives]
    labels = [f"{each.label} ({each.unit})" if each.unit else each.label for each in objectives]
    signs = [each.sign for each in objectives]
    figure = _figure("Front of each method's median run", labels[across], labels[up])
    for method, colour in _colours(comparison):
        points = comparison.typical_run(method).points * signs
        figure.add_scatter(
            x=points[:, across], y=points[:, up], name=method, mode="markers", marker_color=colour
        )
    return figure


def _spread(comparison: Comparison) -> go.Figure:
    figure = _figure("Result of each seed", "", comparison.indicators[0].label)
    for method, colour in _colours(comparison):
        scores = comparison.scores[method]
        figure.add_box(y=scores, name=method, boxpoints="all", marker_color=colour)
    return figure


def _convergence(comparison: Comparison, unit: str) -> go.Figure:
    indicator = comparison.indicators[0]
    figure = _figure("Convergence, median of the seeds", unit.capitalize(), indicator.label)
    for method, colour in _colours(comparison):
        runs = comparison.solved[method]
        # From when every run has a plan, so that the median is always of the same runs.
        first, last = (max(run.history[end][0] for run in runs) for end in (0, -1))
        times = np.linspace(first, last, CURVE_POINTS)
        scores = [median(_score_at(comparison, run, time) for run in runs) for time in times]
        figure.add_scatter(x=times, y=scores, name=method, line={"color": colour, "shape": "hv"})
    return figure


def _score_at(comparison: Comparison, run: Run, used: float) -> float:
    reports = bisect_right(run.history, used, key=lambda report: report[0])
    return comparison.indicators[0].of(run.history[reports - 1][1])


def _colours(comparison: Comparison) -> list[tuple[str, str]]:
    methods = list(dict.fromkeys(run.method for run in comparison.runs))
    return [(method, COLOURS[methods.index(method)]) for method in comparison.solved]


def _figure(title: str, across: str, up: str) -> go.Figure:
    return go.Figure().update_layout(
        template="simple_white",
        title={"text": title, "font": {"size": 15}},
        xaxis_title=across,
        yaxis_title=up,
        height=380,
        margin={"l": 70, "r": 20, "t": 50, "b": 50},
    )
