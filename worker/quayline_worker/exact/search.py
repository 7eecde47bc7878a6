"""Which questions to put to CP-SAT, and for how long."""

import math
from collections.abc import Iterator
from contextlib import suppress

from quayline.analysis.bounds import simple_bounds
from quayline.planning.errors import NoPlanError
from quayline.planning.objectives import minimised
from quayline.planning.plan import Plan
from quayline_worker.exact.findings import Caps, Findings, better_than, no_worse_than
from quayline_worker.exact.horizon import NoTimeError, narrowed
from quayline_worker.exact.model import Model
from quayline_worker.exact.options import options_for
from quayline_worker.exact.port import Port
from quayline_worker.exact.question import Question, TooLargeError
from quayline_worker.exact.reading import read_plan
from quayline_worker.exact.solver import Solver, Values
from quayline_worker.task import Outcome, Task

# They take few values, so capping one of them walks a front in the fewest questions.
_WHOLE_OBJECTIVES = ("cranes", "changes", "gang_shifts")
_FEWEST_QUESTIONS_A_PASS = 8
_SHARE_FOR_FIRST_PLAN = 0.1


class _OverError(Exception):
    """The limit is reached, or the run was stopped."""


class Search:
    """`settings` are CP-SAT parameters as text, to use in place of the method's own."""

    def __init__(self, task: Task, settings: str | None = None) -> None:
        self._task = task
        self._port = Port(task.problem)
        self._calls = [options_for(self._port, call) for call in task.problem.calls]
        self._findings = Findings(task.problem, task.objectives)
        self._solver = Solver(task, self._report, settings)
        self._refusal: TooLargeError | None = None
        self._has_answer = False
        for plan in task.start_from:
            self._findings.offer(plan)
        for name, bound in _flip_signs(simple_bounds(task.problem, task.objectives)).items():
            self._findings.prove(name, {}, bound)

    def run(self) -> Outcome:
        """Go over the open questions in passes, each with twice the time of the last."""
        share = 1.0
        if len(self._task.objectives) > 1:
            share /= max(_FEWEST_QUESTIONS_A_PASS, 2 * len(self._findings.front))
        with suppress(_OverError):
            if not self._findings.front:
                self._find_first_plan()
            while share < 1:
                self._go_over_questions(share)
                share *= 2
            self._go_over_questions(1)
        if self._refusal and not self._has_answer:
            raise self._refusal
        return self._outcome()

    def _find_first_plan(self) -> None:
        """Any plan narrows the horizon, and the model with dedicated cranes is small."""
        caps = {"port_time": math.inf}
        with suppress(NoTimeError, TooLargeError):
            calls = narrowed(self._port, self._calls, caps)
            question = Question(self._port, calls, "port_time", caps, "dedicated")
            self._ask(question, None, _SHARE_FOR_FIRST_PLAN)

    def _go_over_questions(self, share_each: float) -> None:
        for objective, caps in self._questions():
            try:
                self._settle(objective, caps, min(1, self._used + share_each))
            except TooLargeError as refusal:
                self._refusal = refusal

    def _questions(self) -> Iterator[tuple[str, Caps]]:
        """Each objective alone; then the least of one, under an ever lower cap on the other."""
        objectives = sorted(self._task.objectives, key=lambda name: name in _WHOLE_OBJECTIVES)
        yield from ((objective, {}) for objective in objectives)
        if len(objectives) == 2:
            free, capped = objectives
            caps: Caps = {}
            while best := self._findings.best(free, caps):
                caps = {capped: better_than(best.values[capped])}
                yield free, caps

    def _settle(self, objective: str, caps: Caps, until: float) -> None:
        """Work on one question until it is settled, or that share of the limit is used."""
        findings = self._findings
        delay = max(options.shortest_stay for options in self._calls) or 1
        while not findings.is_settled(objective, caps) and self._used < until:
            self._pause()
            best = findings.best(objective, caps)
            known = best.plan if best else None
            try:
                whole = self._question(objective, caps)
            except NoTimeError:
                self._prove(objective, caps, math.inf)
                return
            relaxed = whole.relaxed(delay, known)
            if 2 * relaxed.estimated_constraints() > whole.estimated_constraints():
                self._prove(objective, caps, self._ask(whole, known, until))
                return
            # Counting cranes up to a far horizon would swamp the search, so close in from both
            # sides with short delays, and allow longer ones only if that leaves a gap.
            self._prove(objective, caps, self._ask(relaxed, known, (self._used + until) / 2))
            if not findings.is_settled(objective, caps):
                with suppress(NoTimeError):
                    self._ask(whole.restricted(delay, known), known, until)
            delay *= 2

    def _question(self, objective: str, caps: Caps) -> Question:
        best = self._findings.best(objective, caps)
        caps = {**caps, objective: no_worse_than(best.values[objective] if best else math.inf)}
        calls = narrowed(self._port, self._calls, caps)
        return Question(self._port, calls, objective, caps, self._port.rules.crane_mode)

    def _ask(self, question: Question, known: Plan | None, until: float) -> float:
        """Keeps any plan found, and returns the bound on the question as it was put."""
        model = Model(question, self._pause)
        if known:
            model.hint(known)
        bound, solution = self._solver.solve(model, until)
        if solution and not question.is_relaxed:
            self._findings.offer(read_plan(model, solution))
        self._report(None)
        return bound

    def _prove(self, objective: str, caps: Caps, bound: float) -> None:
        best = self._findings.best(objective, caps)
        if best and bound > no_worse_than(best.values[objective]):
            raise AssertionError(f"the exact model excludes a valid plan: {best.values}")
        if bound == math.inf and not caps:
            raise NoPlanError("The exact method proved that no plan keeps every rule.")
        self._findings.prove(objective, caps, bound)
        self._has_answer = True

    @property
    def _used(self) -> float:
        return self._task.monitor.share(self._solver.iterations)

    def _pause(self) -> None:
        if self._task.monitor.is_over(self._solver.iterations):
            raise _OverError

    def _report(self, latest: Values | None) -> None:
        points = [found.values for found in self._findings.front]
        if latest and latest.keys() == set(self._task.objectives):
            points = [*points, latest] if len(latest) > 1 else [latest]
        self._task.monitor.report(self._solver.iterations, list(map(_flip_signs, points)))

    def _outcome(self) -> Outcome:
        findings = self._findings
        plans = [
            found.plan.model_copy(update={"proved_optimal": findings.is_optimal(found)})
            for found in findings.front
        ]
        bounds = {}
        for name in self._task.objectives:
            best, bound = findings.best(name, {}), findings.bound(name, {})
            if math.isfinite(bound):
                bounds[name] = (
                    best.values[name] if best and findings.is_settled(name, {}) else bound
                )
        return Outcome(plans, self._solver.iterations, _flip_signs(bounds))


def _flip_signs(values: Values) -> Values:
    """From natural values to minimised ones, or back."""
    return dict(zip(values, minimised(values, values), strict=True))
