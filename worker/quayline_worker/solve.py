"""The one way in to the solvers."""

import logging
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from importlib import import_module

from quayline.analysis.bounds import simple_bounds
from quayline.analysis.diagnosis import why_unplannable
from quayline.planning.errors import InputError, NoPlanError
from quayline.planning.judge import Judge
from quayline.planning.methods import DEFAULT_METHOD, choose_method, refuse_unkept_rules
from quayline.planning.objectives import OBJECTIVES, choose_objectives, minimised
from quayline.planning.plan import MAX_PLANS, Front, Plan, Search
from quayline.planning.prepared import Prepared
from quayline.planning.problem import Problem
from quayline_worker import methods
from quayline_worker.congestion import bounding
from quayline_worker.engine.engine import Engine
from quayline_worker.fronts import best_spread
from quayline_worker.jit import announcing_compilation
from quayline_worker.task import Limit, Monitor, Outcome, Progress, Task
from quayline_worker.warming import usable_cores, warm_up

__all__ = ["Limit", "Progress", "solve", "warm_up"]

MAX_THREADS = 256
# The exact method starts from what the engine finds in this share of the time, or so many moves.
_HEAD_START_SHARE = 0.15
_HEAD_START_MOVES = 5000

_log = logging.getLogger(__name__)


def solve(
    problem: Problem,
    objectives: Iterable[str],
    limit: Limit,
    seed: int = 0,
    method: str = DEFAULT_METHOD,
    *,
    threads: int | None = None,
    start_from: Sequence[Plan] = (),
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Front:
    """A front of checked plans, in order of the first objective.

    `threads` defaults to all the cores that this process may use. `start_from` are plans to
    improve on; they may break rules. Once `should_stop` is true, the best so far is returned.
    Raises InputError for a bad request, and NoPlanError if there is no valid plan to give.
    """
    chosen, method = choose_objectives(objectives), choose_method(method)
    threads = min(usable_cores(), MAX_THREADS) if threads is None else threads
    if not 1 <= threads <= MAX_THREADS:
        raise InputError(f"threads must be from 1 to {MAX_THREADS}")
    refuse_unkept_rules(method, problem, chosen)
    prepared = Prepared(problem)
    if reasons := why_unplannable(prepared):
        raise NoPlanError("\n".join(reasons))
    monitor = Monitor(limit, on_progress, should_stop)
    with announcing_compilation(monitor.report_compiling):
        warm_up()
    engine = Engine(prepared)
    if method == "exact":
        # Loading CP-SAT, an optional extra, takes a while and is not searching.
        import_module("quayline_worker.exact").refuse_unsupported(problem, chosen)
    elif method != "engine":
        threads = 1
    monitor.start_clock()
    # First come, first served takes no time, and should not wait for a bound.
    with bounding(prepared, () if method == "fcfs" else chosen, monitor) as congested:
        outcome = _run(method, Task(problem, chosen, monitor, seed, threads, start_from), engine)
        seconds = monitor.seconds
        plans = _checked(prepared, outcome.plans)
    search = Search(
        method=method,
        objectives=chosen,
        seed=seed,
        threads=threads,
        seconds=round(seconds, 3),
        iterations=outcome.iterations,
    )
    if not plans:
        raise NoPlanError(f"The method {method} found no valid plan.")
    kept = best_spread([minimised(plan.objectives, chosen) for plan in plans], MAX_PLANS)
    return Front(
        plans=tuple(plans[index] for index in kept),
        baseline=next(iter(_checked(prepared, engine.baseline())), None),
        bounds=_tightest(simple_bounds(prepared, chosen), congested, outcome.bounds),
        search=search,
    )


def _run(method: str, task: Task, engine: Engine) -> Outcome:
    if method == "engine":
        return engine.search(task)
    if method == "fcfs":
        return engine.serve_in_order()
    if method == "exact":
        return _run_exact(task, engine)
    return methods.run(method, task)


def _run_exact(task: Task, engine: Engine) -> Outcome:
    from quayline_worker import exact

    seconds = task.monitor.limit.seconds
    limit = Limit(seconds * _HEAD_START_SHARE) if seconds else Limit(iterations=_HEAD_START_MOVES)

    def relay(progress: Progress) -> None:
        task.monitor.report(0, progress.points)

    head_start = replace(task, monitor=Monitor(limit, relay, task.monitor.is_stopped))
    try:
        plans = engine.search(head_start).plans
    except NoPlanError:
        plans = ()
    return exact.run(replace(task, start_from=plans))


def _checked(prepared: Prepared, plans: Iterable[Plan]) -> list[Plan]:
    """The plans that pass the rules check, with all their objectives."""
    judge, passed = Judge(prepared), []
    for plan in plans:
        violations, measured = judge.verdict(plan)
        if violations:
            _log.error("A solver's plan broke a rule and was dropped: %s", violations[0].message)
        else:
            passed.append(measured)
    return passed


def _tightest(simple: dict[str, float], *others: dict[str, float]) -> dict[str, float]:
    return {
        name: (min if OBJECTIVES[name].maximised else max)(
            each.get(name, bound) for each in (simple, *others)
        )
        for name, bound in simple.items()
    }
