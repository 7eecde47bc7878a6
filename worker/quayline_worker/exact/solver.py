"""Running CP-SAT within a task's limit, with progress and stopping."""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait

from ortools.sat.python import cp_model

from quayline_worker.exact.model import Model
from quayline_worker.exact.question import TooLargeError
from quayline_worker.task import Task

# CP-SAT counts its work in repeatable units of roughly a second.
ITERATIONS_PER_WORK_UNIT = 10_000
_SECONDS_BETWEEN_REPORTS = 0.1
_SOLVED = (cp_model.OPTIMAL, cp_model.FEASIBLE)
_COMPLETE_HINT = (
    "fix_variables_to_their_hinted_value: true stop_after_first_solution: true "
    "linearization_level: 0 cp_model_probing_level: 0"
)

Values = dict[str, float]


class Solver:
    """`report` is given the values of the best solution so far, if there is one."""

    def __init__(
        self, task: Task, report: Callable[[Values | None], None], settings: str | None
    ) -> None:
        self._task, self._report, self._settings = task, report, settings
        self.iterations = 0

    def solve(self, model: Model, until: float) -> tuple[float, cp_model.CpSolver | None]:
        """Search until that share of the task's limit is used. Gives a bound on the objective,
        infinite if the model has no solution, and the best solution found."""
        if model.cp_sat.validate():
            raise TooLargeError("its numbers overflow")
        is_hinted = bool(model.cp_sat.proto.solution_hint.vars)
        if is_hinted:
            self._complete_hint(model, until)
        own = _own_settings(self._task.threads, is_hinted)
        solver = self._configured(until, self._task.threads, self._settings or own)
        status = self._run(solver, model)
        if status == cp_model.INFEASIBLE:
            return math.inf, None
        bound = model.objective.value(max(0, solver.best_objective_bound))
        return bound, solver if status in _SOLVED else None

    def _complete_hint(self, model: Model, until: float) -> None:
        """CP-SAT builds on a hint only if it gives every variable."""
        solver = self._configured(until, 1, _COMPLETE_HINT)
        if self._run(solver, model) in _SOLVED:
            model.hint_values(dict(enumerate(solver.response_proto.solution)))

    def _configured(self, until: float, threads: int, settings: str) -> cp_model.CpSolver:
        monitor = self._task.monitor
        solver = cp_model.CpSolver()
        parameters = solver.parameters
        parameters.merge_text_format(settings)
        parameters.random_seed = self._task.seed % 2**31
        parameters.num_workers = threads
        parameters.catch_sigint_signal = False
        share = max(0, until - monitor.share(self.iterations))
        if (iterations := monitor.limit.iterations) is None:
            parameters.max_time_in_seconds = share * (monitor.limit.seconds or 0)
        else:
            parameters.max_deterministic_time = share * iterations / ITERATIONS_PER_WORK_UNIT
            # Threads that take turns are repeatable.
            parameters.interleave_search = threads > 1
        return solver

    def _run(self, solver: cp_model.CpSolver, model: Model) -> cp_model.CpSolverStatus:
        latest = _LatestSolution(model)
        with ThreadPoolExecutor(1) as thread:
            search = thread.submit(solver.solve, model.cp_sat, latest)
            try:
                while wait([search], _SECONDS_BETWEEN_REPORTS).not_done:
                    self._report(latest.values)
                    if self._task.monitor.is_stopped():
                        break
            finally:
                # A stop is lost if it comes before the search has begun, so ask until it ends.
                while not search.done():
                    solver.stop_search()
                    wait([search], _SECONDS_BETWEEN_REPORTS)
        status = search.result()
        self.iterations += max(1, math.ceil(solver.deterministic_time * ITERATIONS_PER_WORK_UNIT))
        return status


def _own_settings(threads: int, is_hinted: bool) -> str:
    """The linear relaxation of these models is weak; search by unsatisfiable cores proves most."""
    if threads == 1:
        return f"linearization_level: 0 optimize_with_core: {str(is_hinted).lower()}"
    # Threads beyond these search neighbourhoods of the best plan, which a good start needs less.
    return f"subsolvers: ['core', 'no_lp'] num_full_subsolvers: {min(2, threads - 1 + is_hinted)}"


class _LatestSolution(cp_model.CpSolverSolutionCallback):
    def __init__(self, model: Model) -> None:
        super().__init__()
        # The solutions of a relaxed model are not plans.
        self._sums = {} if model.is_relaxed else model.sums
        self.values: Values | None = None

    def on_solution_callback(self) -> None:
        self.values = {name: s.value(self.value(s.expression)) for name, s in self._sums.items()}
