"""Seeded days at random terminals, with reports that heed neither the plan nor each other."""

from datetime import timedelta
from random import Random

from quayline.desk.actuals import NO_NEWS, amended, impossible
from quayline.desk.updating.known import InForce, Known
from quayline.desk.updating.update import update
from tests.random_problems import random_problem

ROUNDS = 4


def hearsay_days(seed, make_plan, calls=8):
    """Each update with what it knew and the plan in force. `make_plan` takes an update."""
    random = Random(seed)
    known = Known(problem=random_problem(seed, calls, labour=seed % 2 == 1))
    now, in_force = known.problem.start, None
    for _ in range(ROUNDS):
        made = update(known, in_force, now, random.choice([0, 3, 12]))
        yield known, in_force, made
        in_force = InForce(made.problem, make_plan(made), made.basis)
        now += timedelta(minutes=random.randint(1, 500))
        known = _with_hearsay(random, known, made.basis.sailed, now)


def _with_hearsay(random, known, sailed, now):
    problem, actuals = known.problem, dict(known.actuals)
    first, *others = [call for call in problem.calls if call.id not in sailed]
    # One call stays far enough ahead that there is always something to plan.
    calls = [first.replace(eta=max(first.eta, now + timedelta(hours=1)), due=None)]
    for call in others:
        if random.random() < 0.25:
            call = call.replace(eta=call.eta + timedelta(minutes=random.randint(-200, 600)))
        if random.random() < 0.4:
            actual = amended(actuals.get(call.id, NO_NEWS), _report(random, problem, call, now))
            if not impossible(call, actual, problem.terminal):
                actuals[call.id] = actual
        calls.append(call)
    outages = list(problem.outages)
    if random.random() < 0.4:
        end = now + timedelta(minutes=random.randint(30, 900))
        cranes = random.choice(problem.terminal.quays).cranes
        out = random.sample(cranes, random.randint(1, len(cranes)))
        outages += [{"crane": crane.id, "start": now, "end": end} for crane in out]
    problem = problem.replace(calls=calls, outages=outages, **_mishap(random, problem, now))
    return Known(problem=problem, actuals=actuals)


def _mishap(random, problem, now):
    """It may have begun already, and may close the quay under a ship."""
    start = now + timedelta(minutes=random.randint(-200, 200))
    during = {"start": start, "end": start + timedelta(minutes=random.randint(30, 900))}
    particulars = {
        "stoppages": {},
        "channel_closures": {},
        "gang_limits": {"gangs": random.randint(1, 2)},
        "closures": {"quay": random.choice(problem.terminal.quays).id},
    }
    kinds = random.sample(list(particulars), random.choice([0, 0, 1, 2]))
    return {kind: [*getattr(problem, kind), during | particulars[kind]] for kind in kinds}


def _report(random, problem, call, now):
    time = now - timedelta(minutes=random.randint(-60, 600))
    quay = random.choice(problem.terminal.quays)
    places = [
        {},
        {"quay": quay.id},
        {"quay": quay.id, "position_m": random.randrange(quay.length_m)},
    ]
    places += [{"berth": berth.id} for berth in quay.berths[:2]]
    return random.choice(
        [
            {"arrived_at": time},
            {"status": random.choice(["expected", "arrived", "berthed"])},
            {"moves_done": random.randint(0, 500), "as_of": now},
            {"berthed_at": None},
            {"unberthed_at": time},
            *[{"berthed_at": time} | random.choice(places)] * 5,
        ]
    )
