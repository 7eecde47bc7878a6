"""What to say when a run starts: things that look wrong, although they do not stop it."""

from collections.abc import Iterable

from quayline.analysis.tide_dates import tide_notes
from quayline.planning.problem import Problem

_ZHONG, _HSU, _JIAO = ("aemohco", "mohco"), ("mpso", "pso"), ("ga", "hpso", "hsa")
_RODRIGUEZ = ("moga-sa", "nsga2", "spea2")
_BY_TIME = ("port_time", "waiting", "lateness", "makespan", "cost", "dissatisfaction")


def run_notes(method: str, problem: Problem, objectives: Iterable[str]) -> list[str]:
    return [*tide_notes(problem), *steering_notes(method, problem, objectives)]


def steering_notes(method: str, problem: Problem, objectives: Iterable[str]) -> list[str]:
    """Where a paper's genes and decoder, made for other aims, cannot steer these objectives."""
    rules, chosen = problem.terminal.rules, list(objectives)
    by_position: tuple[str, ...] = ()
    if any(call.preferred_position_m is not None for call in problem.calls):
        priced = ("cost",) if problem.terminal.rates.off_position_m else ()
        by_position = _BY_TIME if rules.slowdown_per_m else priced
    has_choice = any(len(set(problem.crane_range(call))) > 1 for call in problem.calls)
    by_cranes = ("cranes",) if has_choice else ()
    habits = [
        (_HSU, "always takes the most cranes that are free", by_cranes),
        (_JIAO if rules.crane_mode == "flexible" else (), "shares out all the cranes", by_cranes),
        (_RODRIGUEZ + _JIAO, "ignores preferred positions", by_position),
        (_ZHONG + _HSU + _JIAO, "leaves no buffers", ("robustness", "robustness_spread")),
        (_ZHONG + _RODRIGUEZ + _JIAO, "ignores the earlier plan", ("changes",)),
        (_HSU, "starts from each call's arrival, not from the earlier plan", ("changes",)),
    ]
    return [
        f"The method {method} {habit}, so it has little hold on {' or '.join(affected)}."
        for methods, habit, names in habits
        if method in methods and (affected := [name for name in chosen if name in names])
    ]
