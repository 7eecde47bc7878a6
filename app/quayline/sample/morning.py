"""The sample terminal's list as it might come on the next morning, whatever has been planned."""

import random
from collections.abc import Iterable
from datetime import datetime, time, timedelta

from quayline.planning.call import Call
from quayline.planning.plan import Plan, Stay
from quayline.planning.problem import Problem

_HEADER = ["Call", "Vessel", "LOA", "Moves", "ETA", "ETD", "Status", "Berth", "ATB", "ATD"]
_LIST_HOUR = 8
_SLIPPING = 3


def next_morning(calls: Iterable[Call], problem: Problem, plan: Plan) -> list[list[object]]:
    """Ships have berthed a little late, a few ETAs have slipped, and one call is new.

    `calls` are the schedule's, and `problem` and `plan` those in force.
    """
    zone = problem.terminal.zone
    day = problem.start.astimezone(zone).date() + timedelta(days=1)
    now, rng = datetime.combine(day, time(_LIST_HOUR), zone), random.Random(day.toordinal())
    stays = {stay.call: stay for stay in plan.calls}
    since = {call.id: call.berthed_at for call in problem.calls}
    listed = sorted(calls, key=lambda call: call.eta)
    coming = [call.id for call in listed if call.eta > now][: 3 * _SLIPPING]
    slipping = rng.sample(coming, min(_SLIPPING, len(coming)))
    rows: list[list[object]] = []
    for call in listed:
        slip = timedelta(hours=rng.randint(3, 9) if call.id in slipping else 0)
        news = _news(stays.get(call.id), since.get(call.id), now, rng)
        times = call.eta + slip, call.due and call.due + slip
        rows.append([call.id, call.vessel, call.length_m, call.moves, *times, *news])
    eta = now + timedelta(hours=14)
    extra = [f"X{day:%m%d}", f"Kestria Extra {day.day}", 165, 380, eta, eta + timedelta(hours=14)]
    rows.append([*extra, *_news(None, None, now, rng)])
    local = [[at.astimezone(zone) if isinstance(at, datetime) else at for at in r] for r in rows]
    return [[*_HEADER], *local]


def _news(
    stay: Stay | None, since: datetime | None, now: datetime, rng: random.Random
) -> list[object]:
    late = timedelta(minutes=rng.choice((0, 10, 25, 40)))
    if stay is None or (since is None and stay.berth_at + late >= now):
        return ["Expected", None, None, None]
    berthed, left = since or stay.berth_at + late, stay.unberth_at + late
    if left <= now:
        return ["Sailed", stay.berth, berthed, left]
    return ["Alongside", stay.berth, berthed, None]
