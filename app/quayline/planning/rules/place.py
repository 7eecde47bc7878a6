"""Where a call may lie."""

from collections.abc import Iterator

from quayline.planning.prepared import Closed, Prepared
from quayline.planning.problem import EPSILON
from quayline.planning.stays import Berthing
from quayline.planning.terminal import Berth


def quay_faults(prepared: Prepared, stay: Berthing) -> Iterator[str]:
    call = stay.visit.call
    if call.quays is not None and stay.quay.id not in call.quays:
        yield f"may not use quay {stay.quay.id}, only {', '.join(call.quays)}"
    if call.handling_min_by_berth and not (
        stay.quay.is_discrete and stay.berth in call.handling_min_by_berth
    ):
        yield f"can be worked only at berth {', '.join(call.handling_min_by_berth)}"


def pin_faults(prepared: Prepared, stay: Berthing) -> Iterator[str]:
    visit, pin = stay.visit, stay.visit.call.pinned
    held = "lies alongside" if visit.call.status == "alongside" else "is pinned"
    if pin.quay not in (None, stay.quay.id):
        yield f"{held} at quay {pin.quay}, but is planned at quay {stay.quay.id}"
    if pin.position_m not in (None, stay.position_m):
        yield f"{held} at {pin.position_m} m, but is planned at {stay.position_m} m"
    if visit.pinned_at is not None and visit.pinned_at != stay.start:
        fixed, planned = prepared.clock(visit.pinned_at), prepared.clock(stay.start)
        yield f"{held} at {fixed}, but is planned to berth at {planned}"


def fit_faults(prepared: Prepared, stay: Berthing) -> Iterator[str]:
    berth = prepared.berths.get((stay.quay.id, stay.berth or ""))
    if stay.berth is not None and berth is None:
        yield f"is at berth {stay.berth}, which quay {stay.quay.id} does not have"
    elif not stay.quay.is_discrete:
        yield from _continuous_faults(prepared, stay, berth)
    elif berth is None:
        yield f"needs a berth at quay {stay.quay.id}"
    elif stay.position_m != berth.from_m:
        yield f"must lie at the start of berth {berth.id}, {berth.from_m} m"
    elif stay.hull_end_m > berth.to_m:
        room = berth.to_m - berth.from_m
        yield f"is {stay.visit.hull_m} m long, too long for berth {berth.id} ({room} m)"


def _continuous_faults(prepared: Prepared, stay: Berthing, berth: Berth | None) -> Iterator[str]:
    visit, quay, step = stay.visit, stay.quay, prepared.rules.position_step_m
    margin = visit.end_margin_m
    beyond = max(margin - stay.position_m, stay.hull_end_m + margin - quay.length_m)
    if beyond > 0:
        counting = f", counting its {margin} m margin" if margin else ""
        yield f"runs {beyond} m past the end of quay {quay.id}{counting}"
    if stay.position_m % step and not visit.is_place_pinned:
        yield f"lies at {stay.position_m} m, off the {step} m grid"
    if berth and not _touches(stay, berth):
        yield f"is listed at berth {berth.id}, but does not lie there"


def depth_faults(prepared: Prepared, stay: Berthing) -> Iterator[str]:
    draft = stay.visit.call.deepest_draft_m
    if not draft or stay.visit.call.status == "alongside":
        return
    for berth in stay.quay.berths:
        if berth.depth_m is not None and draft > berth.depth_m + EPSILON and _touches(stay, berth):
            yield f"draws {draft:g} m, too deep for berth {berth.id} ({berth.depth_m:g} m)"


def _touches(stay: Berthing, berth: Berth) -> bool:
    return berth.from_m < stay.hull_end_m and stay.position_m < berth.to_m


def closures_met(prepared: Prepared, stay: Berthing) -> list[Closed]:
    if not prepared.closures[stay.quay.id] or stay.visit.call.status == "alongside":
        return []
    low, high = stay.space()
    closures = prepared.closures_in(stay.quay.id, stay.start, stay.end)
    return [closed for closed in closures if closed.low_m < high and low < closed.high_m]


def closure_faults(prepared: Prepared, stay: Berthing) -> Iterator[str]:
    for closed in closures_met(prepared, stay):
        reason = f" ({closed.closure.reason})" if closed.closure.reason else ""
        yield (
            f"lies where quay {stay.quay.id} is closed{reason}: {closed.low_m} to {closed.high_m} m"
            f", from {prepared.clock(closed.start)} to {prepared.clock(closed.end)}"
        )


def collision(prepared: Prepared, first: Berthing, second: Berthing) -> str | None:
    """Why two calls that are alongside together are in each other's way, if they are."""
    if not first.is_in_way_of(second):
        return None
    both = f"{first.label} and {second.label}"
    start, end = max(first.start, second.start), min(first.end, second.end)
    when = f"from {prepared.clock(start)} to {prepared.clock(end)}"
    if first.quay.is_discrete:
        return f"{both} are both at berth {second.berth} {when}"
    gap = max(first.position_m, second.position_m) - min(first.hull_end_m, second.hull_end_m)
    if gap < 0:
        return f"{both} overlap by {-gap} m at quay {first.quay.id} {when}"
    needed = first.visit.margin_m + second.visit.margin_m
    return f"{both} lie {gap} m apart at quay {first.quay.id} {when}, and need {needed} m"
