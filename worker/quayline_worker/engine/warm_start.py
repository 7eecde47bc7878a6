"""From a plan back to stays, so that a search can start from it."""

from quayline.planning.check import check_plan
from quayline.planning.plan import Plan, Stay
from quayline.planning.prepared import Prepared
from quayline.planning.problem import Problem
from quayline_worker.engine.core.layout import (
    FLEXIBLE,
    MAX_SPELLS,
    NEVER,
    NOWHERE,
    Port,
    Row,
    Rows,
    unplaced_stays,
)


def from_plan(prepared: Prepared, port: Port, plan: Plan) -> Rows:
    """The plan's stays, leaving unplaced every call that breaks a rule or that it lacks."""
    problem = prepared.problem
    numbers = {call.id: number for number, call in enumerate(problem.calls)}
    stays = unplaced_stays(len(numbers))
    for stay in _sound_stays(prepared, plan):
        _fill(prepared, port, numbers[stay.call], stay, stays[numbers[stay.call]])
    return stays


def _sound_stays(prepared: Prepared, plan: Plan) -> list[Stay]:
    sound = list({stay.call: stay for stay in plan.calls if stay.call in prepared.visits}.values())
    # The check stops after so many violations, so it is asked until it has no more.
    while sound:
        kept = {stay.call for stay in sound}
        calls = tuple(call for call in prepared.problem.calls if call.id in kept)
        part = Prepared(prepared.problem.model_copy(update={"calls": calls}))
        violations = check_plan(part, Plan(calls=tuple(sound)))
        if not violations:
            break
        broken = {call for violation in violations for call in violation.calls}
        sound = [stay for stay in sound if stay.call not in broken]
    return sound


def _fill(prepared: Prepared, port: Port, number: int, stay: Stay, row: Row) -> None:
    problem, call = prepared.problem, port.calls[number]
    step, quay = problem.terminal.rules.time_step_min, problem.terminal.quay(stay.quay)
    spells = _counts(problem, stay)
    index = _place(prepared, port, call, stay)
    draft = problem.calls[number].leaving_draft_m
    sails = prepared.water.next_transit(draft, problem.minute(stay.unberth_at))
    horizon = len(port.calendar.period_at) if port.rules["has_calendar"] else NEVER
    if index == NOWHERE or sails is None or len(spells) > MAX_SPELLS or sails // step >= horizon:
        return
    if port.rules["crane_mode"] != FLEXIBLE and len(spells) > 1:
        return
    place, position = port.places[index], stay.position_m
    row["place"], row["lane"], row["quay"] = index, place["lane"], place["quay"]
    row["position"] = position
    row["low"], row["high"] = position - place["below"], position + place["above"]
    row["start"] = problem.minute(stay.berth_at) // step
    moored = int(row["start"] + call["mooring"])
    row["begin"] = time = problem.minute(stay.work[0].start) // step if stay.work else moored
    for spell, (end, count) in enumerate(spells):
        row["spell_end"][spell], row["spell_cranes"][spell] = end, count
        row["crane_steps"] += (
            count * prepared.calendar.worked(quay.id, time * step, end * step) / step
        )
        row["cranes"], time = max(row["cranes"], count), end
    row["spells"], row["work_end"], row["release"] = len(spells), time, time
    row["unberth"] = row["clear"] = problem.minute(stay.unberth_at) // step
    row["sail"] = sails // step
    if stay.work and stay.work[0].cranes:
        block = [k for k, crane in enumerate(quay.cranes) if crane.id in stay.work[0].cranes]
        row["first_crane"], row["end_crane"] = block[0], block[-1] + 1


def _counts(problem: Problem, stay: Stay) -> list[tuple[int, int]]:
    """The step at which each number of cranes ends, with none in a pause."""
    step = problem.terminal.rules.time_step_min
    counts: list[tuple[int, int]] = []
    for spell in stay.work:
        begin, end = problem.minute(spell.start) // step, problem.minute(spell.end) // step
        if counts and counts[-1][0] < begin:
            counts.append((begin, 0))
        elif counts and counts[-1][1] == len(spell.cranes):
            counts.pop()
        counts.append((end, len(spell.cranes)))
    return counts


def _place(prepared: Prepared, port: Port, call: Row, stay: Stay) -> int:
    for index in range(call["first_place"], call["end_place"]):
        place = port.places[index]
        quay = prepared.problem.terminal.quays[place["quay"]]
        if (
            quay.id == stay.quay
            and place["min_position"] <= stay.position_m <= place["max_position"]
            and (place["berth"] == NOWHERE or quay.berths[place["berth"]].id == stay.berth)
        ):
            return index
    return NOWHERE
