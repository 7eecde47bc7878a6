"""Lower bounds that see congestion, by Lagrangian relaxation.

Calls may overlap, but each pays for the metres, cranes and gangs that it uses, when it uses them.
A valid plan uses no more than there is. So at any prices, the sum of each call's cheapest stay,
less the worth of all that there is, is a value that no plan can beat.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from threading import Event

from quayline.planning.prepared import Prepared
from quayline_worker.congestion.ascent import ascend
from quayline_worker.congestion.relaxation import rates_of, relax
from quayline_worker.engine.core.build import build_port
from quayline_worker.task import Limit, Monitor

# Stays tried, for each second or iteration of a run: a few per cent of the search's own work.
_EFFORT_A_SECOND, _EFFORT_AN_ITERATION, _MOST_EFFORT = 3e6, 120, 2e9


@contextmanager
def bounding(
    prepared: Prepared, objectives: Iterable[str], monitor: Monitor
) -> Iterator[dict[str, float]]:
    """Work out the bounds beside a search. They are there on leaving.

    A run by the clock gets what is proved by then. One by iterations waits, to be repeatable.
    """
    bounds, is_over = dict[str, float](), Event()
    with ThreadPoolExecutor(1) as pool:
        found = pool.submit(congestion_bounds, prepared, objectives, monitor.limit, is_over.is_set)
        try:
            yield bounds
            while monitor.limit.iterations and not (found.done() or monitor.is_stopped()):
                wait([found], timeout=0.1)
        finally:
            is_over.set()
    bounds.update(found.result())


def congestion_bounds(
    prepared: Prepared,
    objectives: Iterable[str],
    limit: Limit,
    should_stop: Callable[[], bool] = lambda: False,
) -> dict[str, float]:
    """Bounds on those objectives that add up over the calls, with an effort that suits the run."""
    names = [name for name in objectives if any(rates_of(prepared.problem, name).values())]
    effort = (limit.seconds or 0) * _EFFORT_A_SECOND
    effort += (limit.iterations or 0) * _EFFORT_AN_ITERATION
    share, bounds = min(effort, _MOST_EFFORT) / max(1, len(names)), {}
    for name in names:
        port = build_port(prepared.problem)
        bound = ascend(port, *relax(prepared, port, name), share, should_stop)
        if math.isfinite(bound):
            bounds[name] = bound
    return bounds
