"""When a call may come and go."""

from collections.abc import Iterator

from quayline.planning.prepared import Prepared
from quayline.planning.stays import Berthing


def grid_faults(prepared: Prepared, stay: Berthing) -> Iterator[str]:
    step = prepared.step
    if stay.start % step:
        yield f"berths at {prepared.clock(stay.start)}, off the {step}-minute grid"
    if stay.end % step:
        yield f"unberths at {prepared.clock(stay.end)}, off the {step}-minute grid"
    if any(spell.start % step or spell.end % step for spell in stay.work):
        yield f"has work that starts or ends off the {step}-minute grid"


def deadline_faults(prepared: Prepared, stay: Berthing) -> Iterator[str]:
    deadline = stay.visit.deadline
    if deadline is not None and stay.end > deadline:
        leaves, limit = prepared.clock(stay.end), prepared.clock(deadline)
        yield f"unberths at {leaves}, after its deadline of {limit}"


def way_in_faults(prepared: Prepared, stay: Berthing) -> Iterator[str]:
    eta, status = stay.visit.eta, stay.visit.call.status
    if status == "inbound" and stay.start < 0:
        yield f"cannot berth before the plan starts, at {prepared.clock(0)}"
    if status == "alongside" and stay.start == stay.visit.pinned_at != 0:
        yield f"is alongside already, so its stay must begin at {prepared.clock(0)}"
    if status != "expected" or stay.start - prepared.transit >= max(eta, 0):
        return
    cause = "its ETA is" if eta >= 0 else "the plan starts at"
    transit = f" and the way in takes {prepared.transit} min" if prepared.transit else ""
    yield (
        f"cannot berth at {prepared.clock(stay.start)}: "
        f"{cause} {prepared.clock(max(eta, 0))}{transit}"
    )


def way_out_faults(prepared: Prepared, stay: Berthing) -> Iterator[str]:
    done = stay.work_end
    if stay.end < done + prepared.unmooring:
        leaves, ready = prepared.clock(stay.end), prepared.clock(done + prepared.unmooring)
        yield f"unberths at {leaves}, but is not ready to leave until {ready}"


def water_faults(prepared: Prepared, stay: Berthing) -> Iterator[str]:
    call, water = stay.visit.call, prepared.water
    enters = stay.start - prepared.transit
    if call.status == "expected" and not _may_pass(prepared, call.draft_m, enters):
        yield f"cannot enter the channel at {_obstacle(prepared, call.draft_m, enters)}"
    draft = call.leaving_draft_m
    if prepared.rules.tide_wait == "berth":
        if not _may_pass(prepared, draft, stay.end):
            yield f"cannot sail at {_obstacle(prepared, draft, stay.end)}"
    elif water.next_transit(draft, stay.end) is None:
        yield f"cannot sail at or after {_obstacle(prepared, draft, stay.end)}"


def _may_pass(prepared: Prepared, draft_m: float | None, minute: int) -> bool:
    # A time off the grid is another rule's fault.
    return prepared.water.next_transit(draft_m, minute) == prepared.problem.round_up(minute)


def channel_closure_at(prepared: Prepared, minute: int) -> str | None:
    """What shuts the channel to a transit that begins then, if anything does."""
    for closure in prepared.channel_closures.meeting(minute, minute + max(1, prepared.transit)):
        return f"the channel is closed{f' ({closure.reason})' if closure.reason else ''}"
    return None


def _obstacle(prepared: Prepared, draft_m: float | None, minute: int) -> str:
    water, when = prepared.water, prepared.clock(minute)
    minute = prepared.problem.round_up(minute)
    cause = channel_closure_at(prepared, minute)
    if cause is None:
        if water.table is None:
            cause = f"the channel is too shallow for its {draft_m:g} m draft without a tide"
        elif water.table[0] <= minute <= water.table[1] - prepared.transit:
            cause = f"the tide is too low for its {draft_m:g} m draft"
        else:
            cause = f"its {draft_m:g} m draft needs the tide, which the table does not give then"
    chance = water.next_transit(draft_m, minute)
    later = "" if chance is None else f"; the next chance is {prepared.clock(chance)}"
    return f"{when}: {cause}{later}"
