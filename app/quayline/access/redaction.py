"""What people outside the terminal may know of a plan's problem."""

from quayline.planning.problem import Problem

_TERMS_OF_A_CALL = ("priority", "tolerance_min", "due", "deadline", "risk", "previous")


def without_commercial_terms(problem: Problem) -> Problem:
    """An agent may see where every ship lies, but not the rates, nor what a rival was promised.

    When work stops is public. What gangs cost, and how many there are, is not.
    """
    calls = [call.replace(**dict.fromkeys(_TERMS_OF_A_CALL)) for call in problem.calls]
    shifts = [shift.replace(gangs=None, gang_cost=None) for shift in problem.terminal.shifts]
    terminal = problem.terminal.replace(rates=None, shifts=shifts)
    return problem.replace(terminal=terminal, calls=calls, gang_limits=None)
