"""Where a tide table's dates do not meet the calls'. A deep ship can pass only within them."""

from collections.abc import Sequence
from datetime import datetime

from quayline.planning.call import Call
from quayline.planning.problem import Problem
from quayline.planning.water import Water

_MOST_NAMED = 5


def tide_notes(problem: Problem) -> list[str]:
    """A sentence for the calls that come before the table, and one for those that outlast it."""
    if problem.tide is None:
        return []
    first, last = problem.tide.points[0].time, problem.tide.points[-1].time
    early = [call for call in problem.calls if _in_port(problem, call)[0] < first]
    late = [call for call in problem.calls if _in_port(problem, call)[1] > last]
    sides = [
        (early, f"begins on {_moment(problem, first)}", "before", "would wait until it begins"),
        (late, f"ends on {_moment(problem, last)}", "after", "cannot pass once it has ended"),
    ]
    return [
        f"The tide table {edge}, but {_calls_and_dates(problem, calls, side)}. "
        f"{_consequence(problem, calls, fate)}"
        for calls, edge, side, fate in sides
        if calls
    ]


def _in_port(problem: Problem, call: Call) -> tuple[datetime, datetime]:
    """As far as is known without a plan."""
    arrives = max(call.eta, problem.start)
    return arrives, max(arrives, call.pinned.berth_at or arrives, call.due or arrives)


def _calls_and_dates(problem: Problem, calls: Sequence[Call], side: str) -> str:
    times = [time for call in calls for time in _in_port(problem, call)]
    first, last = _day(problem, min(times)), _day(problem, max(times))
    who = "1 call is" if len(calls) == 1 else f"{len(calls):,} calls are"
    when = f"on {first}" if first == last else f"from {first} to {last}"
    return f"{who} in port {side} that, {when}"


def _consequence(problem: Problem, calls: Sequence[Call], fate: str) -> str:
    water = Water(problem)
    deep = [call.label for call in calls if water.tide_needed_m(call.deepest_draft_m) is not None]
    if not deep:
        return "No call among them needs the tide."
    more = f" and {len(deep) - _MOST_NAMED:,} more" if len(deep) > _MOST_NAMED else ""
    names, need = ", ".join(deep[:_MOST_NAMED]) + more, "needs" if len(deep) == 1 else "need"
    return f"{names} {need} the tide, and {fate}: use a table that covers those dates."


def _day(problem: Problem, time: datetime) -> str:
    local = time.astimezone(problem.terminal.zone)
    return f"{local.day} {local:%b %Y}"


def _moment(problem: Problem, time: datetime) -> str:
    return f"{_day(problem, time)} at {time.astimezone(problem.terminal.zone):%H:%M}"
