"""Problems so tiny that every plan can be listed, judged by the rules check alone."""

from itertools import combinations, product
from random import Random

from quayline.planning.check import Check, check_plan
from quayline.planning.measures import measure_stays
from quayline.planning.plan import Plan
from quayline.planning.prepared import Prepared
from quayline.planning.problem import Problem
from quayline.planning.stays import read_stay
from tests.builders import at, berth, call, period, problem, quay, shift, spell, stay


def tiny_problem(seed, calls=2, hours=5):
    """Hourly, on one or two short quays; every call must be gone after so many hours."""
    random = Random(seed)
    pick = random.choice
    quays = [_quay(random, "Q", 3), *[_quay(random, "R", 1)] * (random.random() < 0.2)]
    rules = {
        "time_step_min": 60,
        "position_step_m": 100,
        "margin_m": pick([0, 0, 0, 10]),
        "mooring_min": pick([0, 0, 0, 20]),
        "unmooring_min": pick([0, 0, 0, 20]),
        "crane_mode": pick(["dedicated", "constant", "flexible"]),
        "max_crane_change": pick([None, 0, 1]),
        "interference": pick([1, 0.8]),
        "slowdown_per_m": pick([0, 0.002]),
        "tide_wait": pick(["berth", "anchorage"]),
    }
    prices = [
        "waiting_hour",
        "late_hour",
        "late_call",
        "berth_hour",
        "crane_hour",
        "off_position_m",
    ]
    points = [{"time": at(hour), "height_m": pick([0, 4, 4, 4, 4])} for hour in range(hours + 2)]

    def some_hours(**fields):
        start = pick([0, 0.5, 1, 2, 3])
        return period(start, start + pick([0.25, 1, 2]), **fields)

    return problem(
        *(_call(random, number, quays[0], hours) for number in range(calls)),
        quays=quays,
        rules=rules,
        rates={name: pick([0, 1.5, 70]) for name in prices},
        channel={"depth_m": 10, "transit_min": pick([0, 0, 0, 60])},
        tide={"kind": "series", "points": points},
        closures=[some_hours(quay="Q", from_m=pick([0, 200]), to_m=250)] * pick([0, 0, 1]),
        channel_closures=[some_hours()] * pick([0, 0, 0, 1]),
        outages=[some_hours(crane=pick(["Q1", "Q2", "Q2"])) for _ in range(pick([0, 1, 2]))],
    )


def under_labour_rules(seed, hours=5):
    """A tiny problem with shifts, gang limits, stoppages, small cranes or idling."""
    tiny, random = tiny_problem(seed, hours=hours).to_document(), Random(-seed)
    pick, terminal = random.choice, tiny["terminal"]
    turn = pick(["02:00", "02:20", "03:00"])
    shifts = [
        shift("First", pick(["22:00", "00:30"]), turn, *pick([[], ["01:10-01:40"]])),
        shift("Second", pick([turn, "03:00"]), "09:00"),
    ]
    labour = ({"gangs": pick([None, 2, 3]), "gang_cost": pick([0, 35])} for _ in shifts)
    terminal["shifts"] = [each | next(labour) for each in shifts] * pick([0, 1, 1])
    terminal["rules"]["idle_alongside"] = random.random() < 0.3
    pick(terminal["quays"][0]["cranes"])["max_vessel_m"] = pick([None, 144.5])
    start = pick([0, 0.5, 1, 1.75])
    tiny["stoppages"] = [period(start, start + pick([0.5, 1]), quay=pick([None, "Q"]))]
    tiny["stoppages"] *= pick([0, 1])
    tiny["gang_limits"] = [period(1, pick([1.25, 3]), gangs=pick([1, 2, 3]))] * pick([0, 1])
    return Problem.model_validate(tiny)


def _quay(random, name, cranes):
    reaches = [{}, {}, {}, {"to_m": 150}, {"from_m": 200}]
    rail = [{"id": f"{name}{n + 1}"} | random.choice(reaches) for n in range(cranes)]
    berths = [berth(f"{name}A", 0, 190), berth(f"{name}B", random.choice([150, 200]), 380, 10)]
    layout = random.choice(["continuous", "continuous", "discrete"])
    return quay(name, 390, rail, layout=layout, berths=berths)


def _call(random, number, home, hours):
    pick = random.choice
    works = [
        {"moves": pick([0, 25, 40, 55]), "max_cranes": pick([2, 3])},
        {"moves": pick([70, 100]), "min_cranes": 2, "max_cranes": 3},
        {"handling_min": pick([50, 100]), "min_cranes": pick([0, 1, 2])},
        {
            "handling_min_by_cranes": pick(
                [{1: 170, 2: 70}, {0: 180, 1: 100}, {1: 150, 2: 140, 3: 50}]
            )
        },
    ]
    if home["layout"] == "discrete":
        works.append({"handling_min_by_berth": {"QA": 110, "QB": 45}})
    pin = {"quay": "Q", "position_m": home["berths"][number % 2]["from_m"]}
    extras = [
        {"due": pick([0.5, 2, 2.75])},
        {"draft_m": pick([8, 9, 11]), "draft_out_m": pick([None, 8, 10])},
        {"priority": pick([0, 2.5]), "risk": pick([0.7, 1.5]), "tolerance_min": 40},
        {"quays": ["Q"], "preferred_position_m": pick([0, 130, 200])},
        {"previous": {"quay": "Q", "position_m": pick([0, 100]), "berth_at": pick([-1, 1])}},
        pick([{"pin": pin}, {"pin": pin, "status": "alongside"}, {"pin": {"berth_at": 1}}]),
    ]
    fields = {k: v for extra in extras if random.random() < 0.45 for k, v in extra.items()}
    eta, length = pick([-1, 0, 0, 0.5, 1]), pick([90, 145, 180])
    return call(f"C{number}", eta, length, deadline=hours, **pick(works), **fields)


def values_of_every_plan(tiny, hours=5):
    alone = [list(_valid_stays(tiny.replace(calls=[one]), hours)) for one in tiny.calls]
    prepared = Prepared(tiny)
    check, read = Check(prepared), ([read_stay(prepared, one) for one in each] for each in alone)
    return [
        measure_stays(prepared, stays) for stays in product(*read) if not any(check.stays(stays))
    ]


def _valid_stays(alone, hours):
    """Every stay of a call alone in the port, but for those with needless steps of work."""
    prepared, (one,), rules = Prepared(alone), alone.calls, alone.terminal.rules
    mooring = int(rules.mooring_min > 0 and one.status != "alongside")
    may_idle = rules.idle_alongside or one.status != "expected"

    def broken_rules(one_stay):
        return {violation.rule for violation in check_plan(prepared, Plan(calls=[one_stay]))}

    def stays_from(on, slot, position, start, begin, work):
        def leaving_at(end):
            return stay(one.id, start, end, position, work=work, quay=on.id, berth=slot)

        broken = broken_rules(leaving_at(begin))
        if not broken <= {"work", "way_out", "water"}:
            return
        if "work" not in broken:
            stays = map(leaving_at, range(begin, hours + 1))
            yield from (each for each in stays if not broken_rules(each))
        elif begin < hours:
            if may_idle and (not work or rules.crane_mode == "flexible"):
                yield from stays_from(on, slot, position, start, begin + 1, work)
            for cranes in _crane_sets(alone, on, work):
                longer = [*work, spell(begin, begin + 1, " ".join(cranes))]
                yield from stays_from(on, slot, position, start, begin + 1, longer)

    for on in alone.quays_for(one):
        for (slot, position), start in product(_places(on, one), range(hours + 1)):
            yield from stays_from(on, slot, position, start, start + mooring, [])


def _places(on, one):
    if on.is_discrete:
        return [(slot.id, slot.from_m) for slot in on.berths]
    pinned = one.pinned.position_m
    return [(None, m) for m in (range(0, on.length_m, 100) if pinned is None else [pinned])]


def _crane_sets(alone, on, work):
    if work and alone.terminal.rules.crane_mode == "dedicated":
        return [work[0].cranes]
    fewest, most = alone.crane_range(alone.calls[0])
    names = [crane.id for crane in on.cranes]
    return [cranes for count in range(fewest, most + 1) for cranes in combinations(names, count)]
