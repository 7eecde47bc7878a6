"""What people outside the terminal may know of a plan's problem."""

from collections.abc import Collection

from quayline.analysis.review import Review, review_plan
from quayline.planning.plan import Plan
from quayline.planning.problem import Problem

_TERMS_OF_A_CALL = ("priority", "tolerance_min", "due", "deadline", "risk", "previous")
_IN_EVERYONES_WAY = ("closures", "channel_closures", "outages", "stoppages")


def without_commercial_terms(problem: Problem) -> Problem:
    """An agent may see where every ship lies, but not the rates, nor what a rival was promised.

    When work stops is public. What gangs cost, and how many there are, is not.
    """
    calls = [call.replace(**dict.fromkeys(_TERMS_OF_A_CALL)) for call in problem.calls]
    shifts = [shift.replace(gangs=None, gang_cost=None) for shift in problem.terminal.shifts]
    terminal = problem.terminal.replace(rates=None, shifts=shifts)
    return problem.replace(terminal=terminal, calls=calls, gang_limits=None)


def of_calls_alone(problem: Problem, plan: Plan, own: Collection[str]) -> tuple[Problem, Review]:
    """As if there were no other calls, so that no figure or sentence can tell of one.

    It is built from named parts, so whatever a problem gains later is left out. Reasons go too,
    as a planner may have named a ship in one.
    """
    public = without_commercial_terms(problem)
    periods = {
        kind: [period.replace(reason=None) for period in getattr(public, kind)]
        for kind in _IN_EVERYONES_WAY
    }
    calls = [call for call in public.calls if call.id in own]
    parts = {"start": public.start, "terminal": public.terminal, "tide": public.tide}
    alone = Problem.model_validate(parts | periods | {"calls": calls})
    review = review_plan(alone, Plan(calls=tuple(s for s in plan.calls if s.call in own)))
    # Without the other ships, the reason for a wait would be a wrong one.
    notes = [note.model_copy(update={"holds": [], "reason": ""}) for note in review.calls]
    return alone, review.model_copy(update={"calls": notes, "violations": []})
