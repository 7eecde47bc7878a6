"""Saying which calls stand between a search and a valid plan."""

from quayline.planning.errors import NoPlanError
from quayline.planning.problem import Problem
from quayline_worker.engine.core.layout import NOWHERE, Port, Rows

_MOST_NAMED = 5


def faults(problem: Problem, port: Port, stays: Rows) -> list[str]:
    found, lacking = (
        [],
        "room, cranes or gangs" if port.rules["has_calendar"] else "room or no cranes",
    )
    for call, row, stay in zip(problem.calls, port.calls, stays, strict=False):
        if stay["place"] == NOWHERE and row["time_is_fixed"]:
            found.append(f"{call.label} finds no {lacking} at its fixed time")
        elif stay["place"] == NOWHERE:
            late = " before the tide table ends" if problem.tide and call.draft_m else ""
            found.append(f"{call.label} finds no {lacking}{late}")
        elif stay["unberth"] > row["deadline"]:
            found.append(f"{call.label} misses its deadline")
    return found


def no_plan(opening: str, found: list[str]) -> NoPlanError:
    more = f"; and {len(found) - _MOST_NAMED} more" if len(found) > _MOST_NAMED else ""
    return NoPlanError(f"{opening} {'; '.join(found[:_MOST_NAMED])}{more}.")
