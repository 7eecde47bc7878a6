"""Whether samples differ by more than chance. SciPy comes with the extra `compare`."""

from collections.abc import Mapping, Sequence
from importlib.util import find_spec
from itertools import chain, combinations

from quayline.planning.errors import InputError

LEVEL = 0.05

Samples = Mapping[str, Sequence[float]]


def require_scipy() -> None:
    if find_spec("scipy") is None:
        raise InputError("comparing methods needs SciPy: install the extra quayline[compare]")


def kruskal_wallis(samples: Samples) -> float:
    """The p-value for all the samples coming from one distribution."""
    from scipy.stats import kruskal

    if len(samples) < 2 or _are_all_equal(*samples.values()):
        return 1.0
    return float(kruskal(*samples.values()).pvalue)


def wilcoxon(samples: Samples) -> dict[tuple[str, str], float]:
    """The rank-sum test's p-value for each pair, with Bonferroni's correction."""
    pairs = list(combinations(samples, 2))
    return {
        (one, other): min(1.0, len(pairs) * _rank_sum(samples[one], samples[other]))
        for one, other in pairs
    }


def _rank_sum(one: Sequence[float], other: Sequence[float]) -> float:
    # The same test as `ranksums`, but it allows for ties, and seeds often tie.
    from scipy.stats import mannwhitneyu

    return 1.0 if _are_all_equal(one, other) else float(mannwhitneyu(one, other).pvalue)


def _are_all_equal(*samples: Sequence[float]) -> bool:
    return len(set(chain(*samples))) == 1
