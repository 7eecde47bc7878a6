"""Seeded small problems that mix every field and rule of the model. Nearly all can be planned."""

import math
from datetime import datetime, timedelta
from random import Random

from quayline.planning.problem import Problem

# Clocks in Madrid go forward a day later.
START = datetime.fromisoformat("2027-03-27T02:10:00+01:00")
HOUR, DAY = 60, 24 * 60
CHANNEL_DEPTH_M, SHALLOW_BERTH_M, DEEP_BERTH_M = 11, 10.5, 16


def random_problem(seed, calls=6, labour=False):
    """With `labour`, the same problem under shifts, gang limits, stoppages and crane sizes."""
    random = Random(seed)
    terminal = _terminal(random)
    document = {"start": _time(0), "terminal": terminal, "tide": _tide(random, days=12 + 3 * calls)}
    if document["tide"] is None and random.random() < 0.5:
        terminal["channel"]["depth_m"] = None
    is_tidal = document["tide"] is not None
    listed = [_call(random, number, calls, terminal, is_tidal) for number in range(calls)]
    if random.random() < 0.4:
        _bring_in(random, listed[:3], terminal)
    if random.random() < 0.5:
        _pin(random, [call for call in listed if "pin" not in call][-3:], terminal, calls)
    for call in listed:
        _wishes(random, call, terminal, calls)
    random.shuffle(listed)
    document |= {"calls": listed} | _obstacles(random, terminal)
    if labour:
        document |= _labour(random, terminal)
    return Problem.model_validate(document)


def _time(minute):
    return (START + timedelta(minutes=minute)).isoformat()


def _maybe(random, chance, value):
    return value if random.random() < chance else None


def _terminal(random):
    step = random.choice([1, 5, 5, 15, 30, 60])
    rules = {
        "time_step_min": step,
        "position_step_m": random.choice([1, 1, 5, 10, 25]),
        "margin_m": random.choice([0, 0, 7.5, 10]),
        "margin_fraction": random.choice([0, 0, 0.025]),
        "mooring_min": random.choice([0, 20, 30]),
        "unmooring_min": random.choice([0, 10, 45]),
        "crane_mode": random.choice(["dedicated", "constant", "flexible"]),
        "max_crane_change": random.choice([None, None, 0, 1, 1, 2]),
        "max_cranes": random.choice([None, 2, 4]),
        "crane_spacing_m": random.choice([None, 50, 80]),
        "moves_per_crane_hour": random.choice([None, 24.5, 40]),
        "interference": random.choice([1, 0.95, 0.8]),
        "slowdown_per_m": random.choice([0, 0, 0.0005, 0.002]),
        "tide_wait": random.choice(["berth", "anchorage"]),
        "loss_aversion": random.choice([None, 1.5]),
        "loss_exponent": random.choice([None, 1, 1.3]),
    }
    rates = ["waiting_hour", "late_hour", "late_call", "berth_hour", "crane_hour", "off_position_m"]
    return {
        "name": "Random",
        "time_zone": random.choice(["UTC", "Europe/Madrid", "Asia/Kolkata"]),
        "quays": [_quay(random, name) for name in "ABC"[: random.choice([1, 1, 2, 2, 3])]],
        "channel": {
            "transit_min": math.ceil(random.choice([0, 30, 60]) / step) * step,
            "depth_m": CHANNEL_DEPTH_M,
            "under_keel_fraction": random.choice([None, 0, 0.1]),
        },
        "rules": rules,
        "rates": {name: random.choice([0, 2.5, 40, 300]) for name in rates},
    }


def _quay(random, name):
    """Its first berth takes any call, and two cranes or more reach every hull."""
    berths, end = [], random.choice([0, 0, 13])
    for number in range(random.randint(2, 3)):
        length = random.randint(300, 360) if number == 0 else random.randint(150, 280)
        depth = random.choice([None, DEEP_BERTH_M, SHALLOW_BERTH_M if number else None])
        berths.append({"id": f"{name}{number}", "from_m": end, "to_m": end + length})
        berths[-1]["depth_m"] = depth
        end += length + random.choice([0, 0, 20])
    cranes = [{"id": f"{name}-QC{number}"} for number in range(random.randint(3, 7))]
    if random.random() < 0.5:
        for number, crane in enumerate(cranes):
            crane["from_m"] = max(0, end * (number - 2) // len(cranes)) or None
            crane["to_m"] = min(end, end * (number + 3) // len(cranes))
    quay = {"id": name, "length_m": end, "cranes": cranes}
    if random.random() < 0.35:
        return quay | {"layout": "discrete", "berths": berths}
    return quay | {"berths": _maybe(random, 0.6, berths)}


def _tide(random, days):
    if random.random() < 0.35:
        return None
    first = random.choice([-400, -97, 0, 130])
    if random.random() < 0.6:
        turns = range(days * DAY // 372)
        points = [(372 * n, 0.3 + 3.4 * (n % 2) + random.uniform(-0.4, 0.4)) for n in turns]
        kind = "extremes"
    else:
        points = [(m, 2 + 1.8 * math.sin(m / 118.6)) for m in range(0, days * DAY, 90)]
        kind = "series"
    listed = [{"time": _time(first + m), "height_m": round(height, 2)} for m, height in points]
    return {"kind": kind, "points": listed}


def _call(random, number, calls, terminal, is_tidal):
    deepest = 12 if is_tidal else 9.8
    call = {
        "id": f"C{number}",
        "vessel": f"Vessel {number}",
        "eta": _time(random.randint(-2 * HOUR, 3 * HOUR * calls)),
        "length_m": random.choice([random.randint(90, 240), round(random.uniform(90, 240), 1)]),
        "draft_m": _maybe(random, 0.8, round(random.uniform(8, deepest), 1)),
        "draft_out_m": _maybe(random, 0.3, round(random.uniform(8, deepest), 1)),
        "priority": random.choice([None, None, 0, 0.5, 2, 3]),
        "risk": random.choice([None, None, 0.5, 1.5]),
        "tolerance_min": random.choice([None, 45, 120]),
        "line": random.choice([None, "Alba", "Boreal"]),
    }
    if random.random() < 0.2:
        call |= {"service": "AE1", "voyage": "014W", "imo": "9321483", "side": "port"}
    return call | _work(random, terminal)


def _work(random, terminal):
    kind, minutes = random.random(), random.randint(2 * HOUR, 9 * HOUR)
    discrete = [quay for quay in terminal["quays"] if quay.get("layout")]
    if kind < 0.06:
        return {"moves": 0}
    if kind < 0.2:
        return {"handling_min": minutes, "min_cranes": random.choice([None, 0, 1, 2])}
    if kind < 0.35:
        fewest = random.randint(1, 2)
        counts = range(fewest, fewest + random.randint(1, 3))
        # More cranes are not always quicker.
        table = {n: round(2 * minutes / n**0.8 * random.uniform(0.8, 1.2)) for n in counts}
        return {"handling_min_by_cranes": table}
    if kind < 0.5 and discrete:
        first, *others = random.choice(discrete)["berths"]
        berths = [first, *(berth for berth in others if random.random() < 0.7)]
        table = {berth["id"]: minutes + random.randint(0, 200) for berth in berths}
        return {"handling_min_by_berth": table, "min_cranes": random.choice([None, 1])}
    return {
        "moves": random.randint(20, 500),
        "min_cranes": random.choice([None, None, 1, 2]),
        "max_cranes": random.choice([None, None, 2, 3, 5]),
        "moves_per_crane_hour": random.choice([None, None, None, 22]),
    }


def _side_by_side(random, calls, terminal):
    """Pins the calls' places along one quay: off the grid, and often hull to hull."""
    quay = random.choice(terminal["quays"])
    berths, position = list(quay.get("berths") or ()), random.choice([0, 3, 41])
    for call in calls:
        if "handling_min_by_berth" in call or (quay.get("layout") and not berths):
            continue
        hull, limit = math.ceil(call["length_m"]), quay["length_m"]
        if quay.get("layout"):
            berth = berths.pop(0)
            position, limit = berth["from_m"], berth["to_m"]
        if position + hull <= limit:
            call["pin"] = {"quay": quay["id"], "position_m": position}
            call["draft_m"], call["draft_out_m"] = 9.5, _maybe(random, 0.5, 9)
            position += hull + random.choice([0, 0, 4, 30])
            yield call


def _bring_in(random, calls, terminal):
    """Puts calls alongside or in the channel."""
    step, transit = terminal["rules"]["time_step_min"], terminal["channel"]["transit_min"]
    is_tidal = any((call["draft_m"] or 0) > 10 for call in calls)
    for call in _side_by_side(random, calls[: random.randint(1, 3)], terminal):
        call["eta"] = _time(-random.randint(HOUR, DAY))
        call["draft_out_m"] = _maybe(random, 0.5 * is_tidal, 10.4)
        if random.random() < 0.7:
            call["status"] = "alongside"
            if "moves" in call and random.random() < 0.25:
                call["moves"] = 0
        else:
            call["status"] = "inbound"
            call["pin"]["berth_at"] = _time(random.randint(0, transit // step) * step)


def _pin(random, calls, terminal, count):
    """Pins places, quays and times. The times come after the rush, and far apart."""
    list(_side_by_side(random, calls[: random.randint(0, 2)], terminal))
    for number, call in enumerate(calls):
        pin = call.setdefault("pin", {})
        if not pin and "handling_min_by_berth" not in call and random.random() < 0.4:
            pin["quay"] = random.choice(terminal["quays"])["id"]
        if random.random() < 0.4:
            pin["berth_at"] = _time((max(3 * count, 44) + 30 * number) * HOUR)
            call["draft_m"] = 9


def _wishes(random, call, terminal, count):
    """Adds what depends on the call's pin: its quays, position, limits and earlier place."""
    eta = (datetime.fromisoformat(call["eta"]) - START) // timedelta(minutes=1)
    pin, quay = call.get("pin", {}), random.choice(terminal["quays"])
    if "handling_min_by_berth" in call:
        wanted = next(iter(call["handling_min_by_berth"]))[0]
    else:
        wanted = pin.get("quay", quay["id"])
    if random.random() < 0.45:
        call["quays"] = [wanted]
        call["preferred_position_m"] = _maybe(random, 0.8, random.randint(-20, quay["length_m"]))
    elif random.random() < 0.2:
        call["quays"] = sorted({wanted, quay["id"]})
    call["due"] = _maybe(random, 0.6, _time(eta + random.randint(3 * HOUR, 20 * HOUR)))
    if "berth_at" not in pin and random.random() < 0.2:
        call["deadline"] = _time(max(eta, 0) + random.randint(2 * DAY, 3 * DAY) + count * HOUR)
    if random.random() < 0.4:
        call["previous"] = {
            "quay": wanted,
            "position_m": pin.get("position_m", random.choice([0, 25, 50, 203])),
            "berth_at": pin.get("berth_at", _time((eta // HOUR + random.randint(0, 5)) * HOUR)),
        }


def _obstacles(random, terminal):
    """Closures, outages and fog, all off the grid."""

    def period(earliest, longest):
        start = random.randint(earliest, earliest + 14 * HOUR)
        end = start + random.randint(20, longest)
        return {"start": _time(start), "end": _time(end), "reason": _maybe(random, 0.5, "Works")}

    closures, outages = [], []
    for quay in terminal["quays"]:
        if random.random() < 0.4:
            low = random.choice([None, 100, 250])
            metres = {"from_m": low, "to_m": _maybe(random, 0.7, (low or 0) + 120)}
            closures.append({"quay": quay["id"], **metres, **period(10 * HOUR, 10 * HOUR)})
        for _ in range(random.choice([0, 0, 1, 3])):
            crane = random.choice(quay["cranes"][1:-1] + quay["cranes"])
            outages.append({"crane": crane["id"], **period(-2 * HOUR, 20 * HOUR)})
    fog = [period(-HOUR, 5 * HOUR) for _ in range(random.choice([0, 0, 1, 2]))]
    return {"closures": closures, "outages": outages, "channel_closures": fog}


def _labour(random, terminal):
    """Changes the terminal, and gives stoppages and gang limits. Little of it is on the grid."""
    terminal["rules"]["idle_alongside"] = random.random() < 0.4
    terminal["shifts"] = _maybe(random, 0.8, list(_shifts(random)))
    for quay in terminal["quays"]:
        if len(quay["cranes"]) > 3 and random.random() < 0.4:
            crane = random.choice([quay["cranes"][-1], random.choice(quay["cranes"])])
            crane["max_vessel_m"] = random.choice([120, 180.5])

    def periods(longest):
        for _ in range(random.choice([0, 1, 1, 3])):
            start = random.randint(-2 * HOUR, 30 * HOUR)
            yield {"start": _time(start), "end": _time(start + random.randint(20, longest))}

    quays = [None, *(quay["id"] for quay in terminal["quays"])]
    wind = [{"quay": random.choice(quays), "reason": "Wind", **at} for at in periods(8 * HOUR)]
    limits = [{"gangs": random.randint(1, 6), **at} for at in periods(14 * HOUR)]
    return {"stoppages": wind, "gang_limits": limits}


def _shifts(random):
    """One to three a day. Some turn or rest in the hour that Madrid's clocks skip."""
    count, first = random.randint(1, 3), random.choice([6 * HOUR, 7 * HOUR + 20, 2 * HOUR + 30])
    length = DAY // count

    def span(start, minutes):
        start, end = (f"{at // HOUR % 24:02}:{at % HOUR:02}" for at in (start, start + minutes))
        return {"start": start, "end": end}

    for number in random.sample(range(count), count):
        start, minutes = first + number * length, length - random.choice([0, 0, 0, 10, length // 3])
        rests = [random.randrange(0, minutes - 45, 5) for _ in range(random.choice([0, 1, 1, 2]))]
        yield span(start, minutes) | {
            "name": f"Shift {number}",
            "days": _maybe(random, 0.3 * bool(number), ["mon", "tue", "wed", "thu", "fri", "sat"]),
            "gangs": random.choice([None, 2, 3, 4, 6]),
            "gang_cost": random.choice([None, 900, 1250.5]),
            "breaks": [span(start + rest, random.choice([20, 30, 45])) for rest in rests],
        }
