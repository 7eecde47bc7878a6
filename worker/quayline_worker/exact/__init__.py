"""The exact method: the whole planning model, given to CP-SAT."""

from collections.abc import Sequence

from quayline.planning.errors import InputError
from quayline.planning.problem import Problem
from quayline_worker.exact.question import TooLargeError
from quayline_worker.exact.search import Search
from quayline_worker.task import Outcome, Task

__all__ = ["refuse_unsupported", "run"]

MAX_CALLS = 300


def refuse_unsupported(problem: Problem, objectives: Sequence[str]) -> None:
    """Raise InputError for what is known, before any search, to be beyond the method."""
    if "robustness_spread" in objectives:
        raise InputError("the exact method cannot optimise robustness_spread")
    if len(objectives) > 2:
        raise InputError("the exact method takes one or two objectives, not three")
    if len(problem.calls) > MAX_CALLS:
        raise TooLargeError(f"{len(problem.calls)} calls, and the most is {MAX_CALLS}")


def run(task: Task) -> Outcome:
    """The best plans found, never worse than the valid ones in `task.start_from`."""
    refuse_unsupported(task.problem, task.objectives)
    return Search(task).run()
