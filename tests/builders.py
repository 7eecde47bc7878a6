"""Small problems and plans in a line or two. Times are hours after START.

problem(call("A"), call("B", eta=2), rules={"margin_m": 10})
plan(stay("A", 0, 4), stay("B", 2, 6, position_m=300, cranes="Q3 Q4"))
"""

from datetime import UTC, datetime, timedelta

from quayline.planning.plan import Plan, Spell, Stay
from quayline.planning.problem import Problem

START = datetime(2027, 1, 4, tzinfo=UTC)
WORK_FIELDS = {"moves", "handling_min", "handling_min_by_cranes", "handling_min_by_berth"}


def at(hours):
    return START + timedelta(minutes=round(60 * hours))


def hours(time):
    return (time - START) / timedelta(hours=1)


def timed(fields):
    """The fields, with their times turned from hours into dates."""
    names = {"eta", "due", "deadline", "berth_at"}
    return {
        name: timed(value) if name in {"pin", "previous"} else at(value) if name in names else value
        for name, value in fields.items()
    }


def call(id, eta=0, length_m=200, **fields):
    """Unless it is given other work, 240 moves: four hours for two cranes."""
    work = {} if WORK_FIELDS & fields.keys() else {"moves": 240}
    return timed({"id": id, "vessel": id, "eta": eta, "length_m": length_m, **work, **fields})


def quay(id="Q", length_m=600, cranes=4, **fields):
    """`cranes` is a list, or a number of cranes Q1, Q2, … that reach the whole quay."""
    if isinstance(cranes, int):
        cranes = [{"id": f"{id}{number}"} for number in range(1, cranes + 1)]
    return {"id": id, "length_m": length_m, "cranes": cranes, **fields}


def berth(id, from_m, to_m, depth_m=None):
    return {"id": id, "from_m": from_m, "to_m": to_m, "depth_m": depth_m}


def period(start, end, **fields):
    """A closure, a channel closure, an outage, a stoppage or a gang limit."""
    return {"start": at(start), "end": at(end), **fields}


def shift(name, start, end, *breaks, **fields):
    """shift("Day", "06:00", "14:00", "10:00-10:30", gangs=3). START is a Monday."""
    rests = [dict(zip(("start", "end"), each.split("-"), strict=True)) for each in breaks]
    return {"name": name, "start": start, "end": end, "breaks": rests, **fields}


def tide(days=5, low_m=0, high_m=4):
    """Low water at 0, 12, 24, … hours and high water at 6, 18, …: half tide at 3, 9, 15, …"""
    heights = [high_m if turn % 2 else low_m for turn in range(4 * days + 1)]
    points = [{"time": at(6 * turn), "height_m": height} for turn, height in enumerate(heights)]
    return {"kind": "extremes", "points": points}


def problem(*calls, quays=None, rules=None, rates=None, channel=None, time_zone="UTC", **fields):
    terminal = {"name": "Test", "time_zone": time_zone, "quays": quays or [quay()]}
    terminal |= {"rules": rules, "rates": rates, "channel": channel}
    terminal["shifts"] = fields.pop("shifts", None)
    return Problem.model_validate({"start": START, "terminal": terminal, "calls": calls, **fields})


def tidal_problem(*calls, channel=None, **fields):
    """A 10 m channel under `tide()`: a 12 m draft floats from 3 to 9 hours, 15 to 21, …"""
    channel = {"depth_m": 10, "under_keel_fraction": 0} | (channel or {})
    return problem(*calls, channel=channel, **{"tide": tide()} | fields)


def spell(start, end, cranes="Q1 Q2"):
    return Spell(start=at(start), end=at(end), cranes=cranes.split())


def stay(call, start, end, position_m=0, cranes="Q1 Q2", work=None, quay="Q", berth=None):
    """Unless it is given `work`, it is worked throughout."""
    return Stay(
        call=call,
        quay=quay,
        berth=berth,
        position_m=position_m,
        berth_at=at(start),
        unberth_at=at(end),
        work=[spell(start, end, cranes)] if work is None else work,
    )


def plan(*stays):
    return Plan(calls=stays)


def stay_of(plan, call):
    return next(stay for stay in plan.calls if stay.call == call)
