"""What the exports hold: a plan as tables of plain values, a header row first."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import datetime
from typing import Any

from quayline.analysis.gang_order import gang_order
from quayline.analysis.waits import recommended_arrivals
from quayline.planning.bollards import lie_of
from quayline.planning.call import Call
from quayline.planning.measures import late_min, measure, wait_min
from quayline.planning.objectives import OBJECTIVES, objectives_for
from quayline.planning.plan import Plan, Stay
from quayline.planning.prepared import Prepared
from quayline.planning.problem import Problem
from quayline.planning.stays import read_plan
from quayline.planning.terminal import Terminal

Sheet = list[list[Any]]
# By call, all the moves of those for which the problem has only what is left.
Moves = Mapping[str, int] | None

_CALL_COLUMNS = (
    *("call", "vessel", "line", "quay", "berth", "position_m", "end_m", "length_m"),
    *("eta", "recommended_arrival", "berth_at", "work_start", "work_end", "unberth_at", "due"),
    *("waiting_min", "late_min", "moves", "crane_count", "cranes"),
)
_GANG_COLUMNS = (
    *("shift", "shift_start", "shift_end", "gangs_to_order", "gangs_available", "idle_hours"),
    *("cost", "call", "vessel", "quay", "cranes", "gangs_on_ship", "work_start", "work_end"),
    *("moves", "worked_hours"),
)


def calls_sheet(problem: Problem, plan: Plan, whole_moves: Moves = None) -> Sheet:
    """In order of berthing. After the usual columns come any other fields that the calls set,
    and then the bollards."""
    prepared = Prepared(problem)
    berthings = {berthing.id: berthing for berthing in read_plan(prepared, plan)}
    arrivals = recommended_arrivals(prepared, plan)
    records: list[dict[str, Any]] = []
    for stay in sorted(plan.calls, key=lambda stay: (stay.berth_at, stay.quay, stay.position_m)):
        call, berthing = prepared.visits[stay.call].call, berthings[stay.call]
        figures = {
            "end_m": stay.position_m + call.hull_m,
            "recommended_arrival": arrivals.get(call.id),
            "waiting_min": wait_min(prepared, berthing),
            "late_min": late_min(berthing),
        }
        records.append(_own_fields(call) | _placing(stay) | figures)
        if call.status == "alongside" and call.berthed_at:
            waited = problem.minute(call.berthed_at) - prepared.transit - berthing.visit.eta
            records[-1] |= {"berth_at": call.berthed_at, "waiting_min": max(0, waited)}
        if whole_moves and call.id in whole_moves:
            records[-1] |= {"moves": whole_moves[call.id], "moves_left": call.moves}
    records.sort(key=lambda record: record["berth_at"])
    header = list(dict.fromkeys([*_CALL_COLUMNS, *(name for one in records for name in one)]))
    header += _lie_columns(problem.terminal)
    for one in records:
        call = prepared.visits[one["call"]].call
        one.update(_lie(problem.terminal, call, one["quay"], one["position_m"]))
    return [header, *(_local(problem, [one.get(name) for name in header]) for one in records)]


def cranes_sheet(problem: Problem, plan: Plan) -> Sheet:
    jobs: dict[str, list[tuple[datetime, datetime, Stay]]] = defaultdict(list)
    for stay in plan.calls:
        for spell in stay.work:
            for own in (jobs[crane] for crane in spell.cranes):
                goes_on = own and own[-1][1:] == (spell.start, stay)
                own.append((own.pop()[0] if goes_on else spell.start, spell.end, stay))
    calls = {call.id: call for call in problem.calls}
    rows: Sheet = [["crane", "quay", "start", "end", "hours", "call", "vessel", "from_m", "to_m"]]
    rows[0] += (lie_columns := _lie_columns(problem.terminal))
    for crane in (crane.id for quay in problem.terminal.quays for crane in quay.cranes):
        for start, end, stay in sorted(jobs[crane], key=lambda job: job[0]):
            call, hours = calls[stay.call], round((end - start).total_seconds() / 3600, 2)
            hull = (stay.position_m, stay.position_m + call.hull_m)
            row = [crane, stay.quay, start, end, hours, call.id, call.vessel, *hull]
            lie = _lie(problem.terminal, call, stay.quay, stay.position_m)
            rows.append(_local(problem, [*row, *map(lie.get, lie_columns)]))
    return rows


def gangs_sheet(problem: Problem, plan: Plan) -> Sheet:
    """A row for each ship in each shift. Only a shift's first row has its own figures, so that
    every column can be summed."""
    prepared = Prepared(problem)
    rows: Sheet = [list(_GANG_COLUMNS)]
    for order in gang_order(prepared, read_plan(prepared, plan)):
        records: list[dict[str, Any]] = [
            {
                "call": ship.call,
                "vessel": prepared.visits[ship.call].call.vessel,
                "quay": ship.quay,
                "cranes": " ".join(ship.cranes),
                "gangs_on_ship": ship.gangs,
                "work_start": ship.start,
                "work_end": ship.end,
                "moves": ship.moves,
                "worked_hours": round(ship.worked_h, 2),
            }
            for ship in order.ships
        ] or [{}]
        records[0] |= {
            "gangs_to_order": order.gangs,
            "gangs_available": order.available,
            "idle_hours": round(order.idle_h, 2),
            "cost": order.cost,
        }
        shift = {"shift": order.shift, "shift_start": order.start, "shift_end": order.end}
        rows += [_local(problem, list(map((shift | one).get, _GANG_COLUMNS))) for one in records]
    return rows


def summary_sheet(problem: Problem, plan: Plan) -> Sheet:
    values = measure(problem, plan)
    return [
        ["Item", "Value"],
        ["Terminal", problem.terminal.name],
        ["Time zone", problem.terminal.time_zone],
        _local(problem, ["Start of the plan", problem.start]),
        ["Calls", len(plan.calls)],
        *(
            [f"{one.label} ({one.unit})" if one.unit else one.label, round(values[name], 3)]
            for name, one in OBJECTIVES.items()
            if name in objectives_for(problem.terminal)
        ),
    ]


def _lie_columns(terminal: Terminal) -> list[str]:
    if any(quay.bollards for quay in terminal.quays):
        return ["from_bollard", "to_bollard", "bow_bollard", "stern_bollard", "bow_m", "stern_m"]
    return ["bow_m", "stern_m"] if any(quay.zero_mark for quay in terminal.quays) else []


def _lie(terminal: Terminal, call: Call, quay: str, position_m: int) -> dict[str, Any]:
    low, high, bow, stern = lie_of(terminal.quay(quay), call, position_m)
    fields: dict[str, Any] = {"from_bollard": low.bollard, "to_bollard": high.bollard}
    if bow and stern:
        fields |= {"bow_bollard": bow.bollard, "stern_bollard": stern.bollard}
        fields |= {"bow_m": bow.at_m, "stern_m": stern.at_m}
    return fields


def _placing(stay: Stay) -> dict[str, Any]:
    cranes = dict.fromkeys(crane for spell in stay.work for crane in spell.cranes)
    return stay.model_dump(exclude={"work"}) | {
        "work_start": stay.work[0].start if stay.work else None,
        "work_end": stay.work[-1].end if stay.work else None,
        "crane_count": max((len(spell.cranes) for spell in stay.work), default=0),
        "cranes": " ".join(cranes) or None,
    }


def _own_fields(call: Call) -> dict[str, Any]:
    fields = call.model_dump(exclude_defaults=True, exclude={"id", "pin", "previous"})
    for name, value in fields.items():
        if isinstance(value, dict):
            fields[name] = "; ".join(f"{key}={minutes}" for key, minutes in value.items())
        elif isinstance(value, tuple):
            fields[name] = "; ".join(value)
    # With a status beside it, a zero is read as no work and not as unknown.
    if call.moves == 0:
        fields["status"] = call.status
    pin = call.pinned.model_dump(exclude_none=True)
    return fields | {f"pin_{name}": value for name, value in pin.items()}


def _local(problem: Problem, row: list[Any]) -> list[Any]:
    zone = problem.terminal.zone
    return [value.astimezone(zone) if isinstance(value, datetime) else value for value in row]
