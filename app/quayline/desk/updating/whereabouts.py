"""How far each call has come: by its actuals, or else by the plan in force."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta

from quayline.desk.actuals import PLACE, Actual, in_words
from quayline.desk.situation import State, planned_state
from quayline.desk.updating.known import InForce, Known, planners_pin
from quayline.planning.call import Call, Pin
from quayline.planning.prepared import Prepared, prepare
from quayline.planning.stays import Berthing, read_plan


@dataclass
class Standing:
    """One call at "now". `stay` is in the minutes of `old`, the problem of the plan in force."""

    call: Call
    actual: Actual
    pin: Pin
    # The call as the schedule had it when the plan in force was made.
    then: Call | None
    old: Prepared | None
    stay: Berthing | None
    # Whether the plan in force has it alongside, and no other place has been reported since.
    is_settled: bool
    state: State = "expected"
    # Whether nothing but the plan, or the schedule's own times, says that it is in this state.
    is_assumed: bool = False
    berthed_at: datetime | None = None
    # The share of its work that is still to do.
    left: float = 1
    notes: list[str] = field(default_factory=list)

    @property
    def planned_at(self) -> datetime | None:
        """When the plan in force has it berth, or has it that it berthed."""
        if self.old is None or self.stay is None:
            return None
        return self.stay.visit.call.berthed_at or self.old.problem.time(self.stay.start)

    @property
    def was_alongside(self) -> bool:
        return self.stay is not None and self.stay.visit.call.status == "alongside"

    @property
    def is_displaced(self) -> bool:
        """Whether the plan in force has it alongside elsewhere than it is said to lie."""
        return bool(self.stay and self.was_alongside and not _lies_as_said(self.stay, self.actual))


def whereabouts(known: Known, in_force: InForce | None, now: datetime) -> list[Standing]:
    old = prepare(in_force.problem) if in_force else None
    stays = {stay.id: stay for stay in read_plan(old, in_force.plan)} if old and in_force else {}
    basis = in_force.basis if in_force else None
    earlier = {call.id: call for call in basis.problem.calls} if basis else {}
    standings = []
    for call in known.problem.calls:
        stay, then, actual = stays.get(call.id), earlier.get(call.id), known.actual(call.id)
        pin = planners_pin(call, then, stay.visit.call if stay else None, basis)
        is_settled = bool(stay and basis and _is_settled(stay, actual, basis.actual(call.id)))
        standing = Standing(call, actual, pin, then, old, stay, is_settled)
        _find(standing, known, now)
        standings.append(standing)
    if any(each.was_alongside and _is_corrected(each) for each in standings):
        # The report that crowded a ship out of its place may be the one that was wrong.
        for standing in standings:
            standing.is_settled &= not standing.is_displaced
    return standings


def _is_corrected(standing: Standing) -> bool:
    return standing.state == "expected" or not standing.is_settled


def _is_settled(stay: Berthing, actual: Actual, before: Actual) -> bool:
    if stay.visit.call.status != "alongside":
        return False
    said, was_said = actual.reported, before.reported
    is_old = all(getattr(said, name) in (None, getattr(was_said, name)) for name in PLACE)
    return is_old or _lies_as_said(stay, actual)


def _lies_as_said(stay: Berthing, actual: Actual) -> bool:
    said = actual.reported
    if said.quay not in (None, stay.quay.id) or said.position_m not in (None, stay.position_m):
        return False
    # A long ship with its lines takes two berths, and lists name now one and now the other.
    low, high = stay.space()
    return said.berth is None or any(
        berth.id == said.berth and berth.from_m < high and low < berth.to_m
        for berth in stay.quay.berths
    )


def _find(standing: Standing, known: Known, now: datetime) -> None:
    actual, terminal = standing.actual, known.problem.terminal
    phase = actual.reported.phase
    if phase == "arrived" and actual.status is None and actual.berthed_at:
        # An arrival that was entered late does not undo the berthing that followed it.
        phase = None
    if phase == "sailed" or actual.phase == "sailed":
        standing.state = "departed"
    elif phase == "berthed":
        transit = timedelta(minutes=terminal.channel.transit_min)
        soonest = (actual.arrived_at or standing.call.eta) + transit
        implied = min(max(standing.planned_at or soonest, soonest), actual.as_of or now, now)
        standing.state, standing.berthed_at = "alongside", actual.berthed_at or implied
    elif standing.old and standing.stay:
        _follow_plan(standing, standing.old, standing.stay, now, has_news=phase is not None)
    elif phase is None:
        _follow_schedule(standing, known.problem.start, now)
    ahead = actual.reported.unberthed_at or standing.berthed_at
    if ahead and ahead > now + timedelta(minutes=terminal.rules.time_step_min):
        what = "sailed" if standing.state == "departed" else "berthed"
        standing.notes.append(
            f"{standing.call.label} is said to have {what} at {in_words(ahead, terminal)}, "
            f"which is still to come. It counts as {what} already."
        )


def _follow_plan(
    standing: Standing, old: Prepared, stay: Berthing, now: datetime, *, has_news: bool
) -> None:
    """A later ETA shifts the planned stay, so a ship that came late is not started afresh."""
    minute, call = old.problem.minute(now), standing.call
    entered = (standing.planned_at or now) - timedelta(minutes=old.transit)
    eta = standing.actual.arrived_at or call.eta
    is_news = eta != (standing.then or stay.visit.call).eta
    late = max(0, (eta - entered) // timedelta(minutes=1)) if is_news else 0
    state = planned_state(old, stay, minute)
    if state == "expected" or (has_news and state != "inbound"):
        return
    if late:
        if has_news or entered + timedelta(minutes=late + old.transit) >= now:
            return
        state = "departed" if stay.end + late <= minute else "alongside"
    standing.state, standing.is_assumed = state, True
    if state != "inbound":
        standing.berthed_at = entered + timedelta(minutes=late + old.transit)


def _follow_schedule(standing: Standing, start: datetime, now: datetime) -> None:
    """For a call that no plan has, and no report tells of."""
    call = standing.call
    pin = call.pinned
    if call.status == "inbound" and pin.berth_at and pin.berth_at >= now:
        standing.state, standing.pin = "inbound", pin
    elif call.status != "expected":
        standing.state = "alongside"
        standing.berthed_at = call.berthed_at or pin.berth_at or start
        standing.actual = Actual(quay=pin.quay, position_m=pin.position_m)
    elif call.due and call.eta < call.due <= now and not _is_late_entry(standing):
        standing.state, standing.is_assumed = "departed", True


def _is_late_entry(standing: Standing) -> bool:
    """Whether it was added after the plan in force was made, for a time that the plan covers."""
    old = standing.old
    return old is not None and standing.call.eta >= old.problem.start
