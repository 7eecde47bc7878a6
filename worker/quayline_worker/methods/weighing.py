"""One fitness from several objectives, for the algorithms that were made for one."""

import numpy as np

from quayline_worker.methods.archive import INVALID, Floats
from quayline_worker.methods.population import Population
from quayline_worker.methods.search import Search


def spreads(scores: Floats) -> Floats:
    """The range of each objective among the valid scores; 1 where there is none."""
    valid = scores[scores[:, 0] < INVALID]
    ranges = np.ptp(valid, axis=0) if len(valid) else np.zeros(scores.shape[1])
    return np.where(ranges > 0, ranges, 1.0)


def draw_weights(search: Search, sample: Population) -> Floats:
    """Fitness is `scores @ weights`, in the units of the first objective. Each run draws new
    weights, so the archive gathers a front. A single objective has the weight 1."""
    scales = spreads(sample.scores)
    return np.asarray(search.random.dirichlet(np.ones(len(scales))) * scales[0] / scales)
