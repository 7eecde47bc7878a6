"""Choosing "now" for an update when the planner has not said."""

from collections.abc import Iterable
from datetime import datetime, timedelta

from quayline.desk.actuals import Actual
from quayline.planning.call import Call

# For this long after its last call, a schedule is still today's.
_STILL_CURRENT = timedelta(days=2)
_LONGEST_GUESS = timedelta(hours=6)
_CLOCK_SLACK = timedelta(hours=1)
_ROUND_TO_MIN = 15


def likely_now(
    calls: Iterable[tuple[Call, Actual]],
    earliest: datetime,
    sailed: datetime | None,
    clock: datetime,
) -> tuple[datetime, bool]:
    """The time, and whether it is the clock's. `sailed` is the last sailing of any other call.

    For a schedule of other days it is when the latest news was given: after the last thing that
    has happened, and halfway to the next thing that has not.
    """
    past, coming, last = [earliest, sailed or earliest], [], earliest
    for call, actual in calls:
        said = actual.reported
        times = (said.arrived_at, said.berthed_at, said.as_of, said.unberthed_at)
        past += filter(None, (*times, actual.berthed_at if said.status == "berthed" else None))
        if said.phase == "expected":
            coming.append(call.eta)
        elif said.phase == "berthed" and call.due:
            coming.append(call.due)
        last = max(last, call.due or call.eta)
    latest = max(past)
    # A clock that is a little behind a report is still the better guide.
    if max(earliest, latest - _CLOCK_SLACK) <= clock <= max(last, latest) + _STILL_CURRENT:
        return clock.replace(second=0, microsecond=0), True
    if latest == earliest:
        return earliest, False
    gap = min((time - latest for time in coming if time > latest), default=timedelta())
    step = timedelta(minutes=_ROUND_TO_MIN)
    return latest + min(gap / 2, _LONGEST_GUESS) // step * step, False
