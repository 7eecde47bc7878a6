import numpy as np
import pytest

from quayline_worker.compare import significance
from quayline_worker.compare.comparison import Comparison
from quayline_worker.compare.indicators import Yardstick
from quayline_worker.compare.report import html_report
from quayline_worker.compare.runs import Run

# Scaled, these are (0, 1), (0.5, 0.5), (1, 0) and the lone (0.5, 1).
WHOLE = np.array([[0.0, 20], [5, 10], [10, 0]])
LONE = np.array([[5.0, 20]])


def runs(method, values):
    points = [np.array([[float(value)]]) for value in values]
    return [Run(method, seed, each, [(1.0, each)]) for seed, each in enumerate(points)]


def test_hypervolume_is_the_dominated_share_of_the_scaled_box():
    yardstick = Yardstick([WHOLE, LONE])
    assert yardstick.hypervolume(LONE) == pytest.approx(0.6 * 0.1 / 1.21)
    assert yardstick.hypervolume(WHOLE) == pytest.approx((0.05 + 0.3 + 0.11) / 1.21)


def test_gd_measures_nearness_and_igd_coverage():
    yardstick = Yardstick([WHOLE, LONE])
    assert yardstick.gd(LONE) == pytest.approx(0.5)
    assert yardstick.gd(WHOLE[:1]) == 0
    assert yardstick.igd(WHOLE[:1]) == pytest.approx((0.5**0.5 + 2**0.5) / 3)


def test_spacing_is_zero_only_for_even_gaps():
    yardstick = Yardstick([WHOLE])
    assert yardstick.spacing(WHOLE) == yardstick.spacing(LONE) == 0
    uneven = np.array([[0.0, 20], [1, 18], [10, 0]])
    assert yardstick.spacing(uneven) == pytest.approx(np.std([0.2, 0.2, 1.8], ddof=1))


def test_wilcoxon_corrects_for_the_number_of_pairs():
    samples = {"a": [1, 2, 3, 4], "b": [5, 6, 7, 8], "c": [9, 10, 11, 12]}
    # Two of the 70 ways to split eight values are this extreme.
    assert significance.wilcoxon(samples)["a", "b"] == pytest.approx(3 * 2 / 70)
    assert significance.kruskal_wallis(samples) < 0.01


def test_equal_results_do_not_differ():
    comparison = Comparison("p", ("cost",), runs("ga", [7] * 5) + runs("hsa", [7] * 5))
    assert comparison.kruskal_wallis == 1
    assert not comparison.beats("ga", "hsa")


def test_the_best_method_comes_first():
    comparison = Comparison("p", ("cost",), runs("ga", range(10, 20)) + runs("hsa", range(10)))
    assert list(comparison.scores) == ["hsa", "ga"]
    assert comparison.beats("hsa", "ga")
    assert not comparison.beats("ga", "hsa")


def test_fronts_are_ranked_by_the_chosen_indicator():
    done = [Run("knee", 0, np.array([[1.0, 1]])), Run("ends", 0, np.array([[0.0, 9], [9, 0]]))]
    best = {
        indicator: next(iter(Comparison("p", ("cranes", "cost"), done, indicator).scores))
        for indicator in ("hypervolume", "igd", "plans")
    }
    assert best == {"hypervolume": "knee", "igd": "ends", "plans": "ends"}


def test_a_maximised_objective_is_shown_and_ranked_the_right_way_up():
    comparison = Comparison("p", ("robustness",), runs("ga", [-0.2]) + runs("hsa", [-0.9]))
    assert list(comparison.scores.items()) == [("hsa", [0.9]), ("ga", [0.2])]


def test_the_report_names_failures_and_keeps_text_as_text():
    failed = Run("exact", 0, np.empty((0, 1)), failure="no plan for <i>Aurora</i>")
    comparison = Comparison("<b>week</b>", ("cost",), [*runs("ga", [1, 2]), failed])
    page = html_report([comparison], "One second")
    assert "exact: no plan for &lt;i&gt;Aurora&lt;/i&gt;" in page
    assert "&lt;b&gt;week&lt;/b&gt;" in page
